"""The fields of each action."""

from collections.abc import Callable, Mapping
from datetime import timedelta
from typing import Any

from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType
import probatio as vol

from ..const import MAX_PIXELS, MAX_TRANSITION_SECONDS
from ..errors import finite_number, invalid_call
from ..looks.content import NO_EFFECT
from ..looks.playlists import MAX_ENTRIES

MAX_ALERT_SECONDS = 3600
MAX_ENTRY_SECONDS = 86_400
_LONGEST_VALUE = 255


def _effect(value: Any) -> str:
    # YAML reads a bare off as false, and a template makes None of the word.
    return NO_EFFECT if value is False or value is None else cv.string(value)


def _short(value: Any) -> Any:
    if isinstance(value, str) and len(value) > _LONGEST_VALUE:
        raise vol.Invalid("the text is too long")
    return value


def _finite(value: Any) -> float:
    if (number := finite_number(_short(value))) is None:
        raise vol.Invalid("expected a finite number")
    return number


def _seconds(value: Any) -> float:
    """Read a number of seconds, or a period in any of Home Assistant's forms."""
    if isinstance(value, dict | timedelta) or (
        isinstance(_short(value), str) and ":" in value
    ):
        try:
            period: timedelta = cv.time_period(value)
        except (OverflowError, ValueError) as error:
            raise vol.Invalid("the period is out of range") from error
        return period.total_seconds()
    return _finite(value)


def _fade_seconds(value: Any) -> float:
    """Read a transition. Home Assistant's own check would cut it to 6,553 s in silence."""
    if (seconds := _seconds(value)) > MAX_TRANSITION_SECONDS:
        raise invalid_call("transition_too_long", most=MAX_TRANSITION_SECONDS)
    return max(seconds, 0.0)


def _number(low: float, high: float) -> Callable[[Any], float]:
    return vol.All(_finite, vol.Range(low, high))


def _whole(low: int, high: int) -> Callable[[Any], float]:
    return vol.All(_number(low, high), round)


_ANY_NUMBER = _number(-1e15, 1e15)
_ENTRY_SECONDS = vol.All(_seconds, _number(1, MAX_ENTRY_SECONDS))
_ENTRY = vol.Schema(
    {
        vol.Required("effect"): _effect,
        vol.Optional("duration"): _ENTRY_SECONDS,
        vol.Optional("transition"): _fade_seconds,
    }
)


def _entries(value: Any) -> list[dict[str, Any]]:
    """Read names, or names with their times. One past the limit is enough to refuse."""
    items = (
        value.split(",", MAX_ENTRIES)
        if isinstance(value, str)
        else cv.ensure_list(value)
    )
    return [
        _ENTRY(item if isinstance(item, dict) else {"effect": item})
        for item in items[: MAX_ENTRIES + 1]
    ]


def read_brightness(data: Mapping[str, Any]) -> int | None:
    """Return a call's brightness from 1 to 255, in whichever way it was given."""
    if "brightness_pct" in data:
        if "brightness" in data:
            raise invalid_call("two_brightnesses")
        return max(1, round(255 * float(data["brightness_pct"]) / 100))
    return data.get("brightness")


_ENTITY_ID = vol.All(_short, cv.entity_id)
# The media selector gives a dict.
_PLACE = vol.All(
    lambda value: value.get("media_content_id") if isinstance(value, dict) else value,
    cv.string,
)
_BRIGHTNESS: VolDictType = {
    vol.Optional("brightness"): _whole(1, 255),
    vol.Optional("brightness_pct"): vol.All(
        _finite, vol.Range(0, 100, min_included=False)
    ),
}
_NAME: VolDictType = {vol.Required("name"): cv.string}
_RENAME: VolDictType = {**_NAME, vol.Required("new_name"): cv.string}
# Colours are read by the handlers, whose errors can be translated.
_STYLE: VolDictType = {vol.Optional("color"): cv.match_all, **_BRIGHTNESS}
_TRANSITION: VolDictType = {vol.Optional("transition"): _fade_seconds}

SCHEMAS: dict[str, VolDictType] = {
    "set_effect": {
        vol.Optional("effect"): _effect,
        vol.Optional("speed"): _whole(0, 100),
        vol.Optional("intensity"): _whole(0, 100),
        vol.Optional("palette"): cv.string,
        vol.Optional("direction"): cv.string,
        vol.Optional("background"): cv.match_all,
        **_STYLE,
        **_TRANSITION,
    },
    "set_pixels": {
        vol.Required("colors"): cv.match_all,
        vol.Optional("start", default=0): _whole(0, MAX_PIXELS - 1),
        **_TRANSITION,
    },
    "stop_fade": {},
    "get_pixels": {},
    "notify": {
        **_STYLE,
        vol.Optional("effect"): _effect,
        vol.Optional("text"): cv.string,
        vol.Optional("duration"): vol.All(_seconds, _number(0, MAX_ALERT_SECONDS)),
    },
    "show_progress": {
        vol.Optional("value"): _ANY_NUMBER,
        vol.Optional("source"): _ENTITY_ID,
        vol.Optional("minimum"): _ANY_NUMBER,
        vol.Optional("maximum"): _ANY_NUMBER,
        **_STYLE,
    },
    "show_text": {
        vol.Optional("source"): _ENTITY_ID,
        vol.Optional("text"): cv.string,
        **_STYLE,
        **_TRANSITION,
    },
    "show_image": {
        vol.Optional("media"): _PLACE,
        vol.Optional("path"): _PLACE,
        vol.Optional("source"): _ENTITY_ID,
        **_BRIGHTNESS,
        **_TRANSITION,
    },
    "save_preset": _NAME,
    "rename_preset": _RENAME,
    "delete_preset": _NAME,
    "save_playlist": {
        **_NAME,
        vol.Required("entries"): _entries,
        vol.Optional("duration", default=30): _ENTRY_SECONDS,
        vol.Optional("transition", default=1): _fade_seconds,
        vol.Optional("shuffle", default=False): vol.All(_short, cv.boolean),
        vol.Optional("repeat", default=True): vol.All(_short, cv.boolean),
    },
    "rename_playlist": _RENAME,
    "delete_playlist": _NAME,
    "save_palette": {
        **_NAME,
        vol.Required("colors"): cv.match_all,
        vol.Optional("blend", default=True): vol.All(_short, cv.boolean),
    },
    "rename_palette": _RENAME,
    "delete_palette": _NAME,
    "save_effect": {
        **_NAME,
        vol.Required("formula"): cv.string,
        vol.Optional("palette"): cv.string,
    },
    "delete_effect": _NAME,
}
