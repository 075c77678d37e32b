"""The stored form of a content and of a look."""

from dataclasses import fields, replace
from typing import Any

import probatio as vol

from ..effects import EFFECTS
from ..looks.content import (
    Bar,
    Content,
    Effect,
    Image,
    Painting,
    Playing,
    SavedEffect,
    Solid,
    Style,
    Text,
)
from ..looks.look import Level, Look, Looks, Timing
from ..looks.painting import PIXEL_BYTES
from ..names import MAX_TEXT_LENGTH
from ..shapes.directions import DIRECTIONS, FORWARD
from .digest_files import DIGEST
from .values import (
    COLOR,
    Fields,
    Reading,
    base64,
    dump_fields,
    dump_moment,
    dump_value,
    finite,
    optional,
    whole,
)


def _pixels(text: Any) -> bytes:
    if len(pixels := base64(text)) % PIXEL_BYTES:
        raise vol.Invalid("expected whole pixels")
    return pixels


_DIGEST = vol.Schema(vol.Match(DIGEST))
_TEXT_OR_NONE = optional(str)
_ENTITY: dict[Any, Any] = {
    vol.Optional("source"): _TEXT_OR_NONE,
    vol.Optional("first_source"): str,
}
# The stored keys that differ from their fields' names.
_FIELD_OF = {"source": "entity_id", "first_source": "first_entity_id"}
_DETAILS: dict[type[Content], Fields] = {
    Solid: Fields({}),
    Effect: Fields({"effect": vol.In(list(EFFECTS)), "has_ended": bool}),
    SavedEffect: Fields({"effect": str}),
    Painting: Fields({"pixels": _pixels}),
    Bar: Fields({"value": finite, "minimum": finite, "maximum": finite} | _ENTITY),
    Text: Fields({"text": vol.All(str, vol.Length(max=MAX_TEXT_LENGTH))} | _ENTITY),
    Image: Fields({"digest": optional(_DIGEST)} | _ENTITY),
    Playing: Fields({"playlist": str}),
}
_KINDS = {kind.KIND: kind for kind in _DETAILS}
LOOK_FIELDS: dict[Any, Any] = {
    "on": bool,
    "brightness": whole(1, 255),
    "resume": bool,
    "color": COLOR,
    "speed": whole(0, 100),
    "intensity": whole(0, 100),
    "palette": str,
    "background": optional(COLOR),
    vol.Optional("direction", default=FORWARD): vol.In(DIRECTIONS),
    "content": dict,
    "whole_strip": bool,
    "started": finite,
    "duration": finite,
    "shuffle_seed": int,
    vol.Optional("first_light"): vol.All(
        [vol.All(finite, vol.Range(0))], vol.Length(3, 4)
    ),
    "preset": _TEXT_OR_NONE,
}
_PLAIN_LOOK = Fields(LOOK_FIELDS)


def dump_content(content: Content) -> dict[str, Any]:
    """Return a content's kind and details as JSON."""
    details = {
        key: dump_value(getattr(content, _FIELD_OF.get(key, key)))
        for key in _DETAILS[type(content)].names
    }
    if details.get("first_source") is None:
        details.pop("first_source", None)
    return {"kind": content.KIND} | details


def load_content(data: Any, reading: Reading) -> Content:
    """Return a content, or raise Invalid."""
    match data:
        case {"kind": str(name), **details} if name in _KINDS:
            values = _DETAILS[_KINDS[name]].load(details, reading)
            content = _KINDS[name](
                **{_FIELD_OF.get(k, k): v for k, v in values.items()}
            )
        case _:
            raise vol.Invalid("expected a kind of content")
    match content:
        case Bar() if content.minimum == content.maximum:
            raise vol.Invalid("the bar has no range")
        case Image(digest=str(digest)):
            return replace(content, picture=reading.picture(digest))
    return content


def _names(record: Any) -> list[str]:
    return [field.name for field in fields(record)]


def dump_look(look: Look) -> dict[str, Any]:
    """Return a look as JSON."""
    stored = {
        **dump_fields(look.level, _names(Level)),
        **dump_fields(look.style, _names(Style)),
        **dump_fields(look.timing, _names(Timing)),
        **dump_fields(look, ("whole_strip", "preset")),
        "content": dump_content(look.content),
        "started": dump_moment(look.timing.started),
    }
    if not look.timing.first_light:
        del stored["first_light"]
    if look.style.direction == FORWARD:
        del stored["direction"]
    return stored


def look_of(values: dict[str, Any], reading: Reading) -> Look:
    """Return the look in some values that have been checked against `LOOK_FIELDS`."""
    values["started"] = reading.moment(values["started"])
    values["first_light"] = tuple(values.get("first_light", ()))
    style, level, timing = (
        {name: values[name] for name in _names(kind)} for kind in (Style, Level, Timing)
    )
    content = load_content(values["content"], reading)
    if content.runs_once and values["duration"] <= 0:
        raise vol.Invalid("the effect has no duration")
    return Look(
        Style(**style),
        content.styled(Style(**style)),
        Level(**level),
        values["whole_strip"],
        Timing(**timing),
        values["preset"],
    )


def load_look(data: Any, reading: Reading) -> Look:
    """Return a look, or raise Invalid."""
    return look_of(_PLAIN_LOOK.load(data, reading), reading)


def load_looks(data: Any, reading: Reading) -> Looks:
    """Return looks by zone, from the digest of their file or from themselves."""
    if isinstance(data, dict):
        return {zone: load_look(look, reading) for zone, look in data.items()}
    if (looks := reading.looks(_DIGEST(data))) is None:
        raise vol.Invalid("the file of the looks is missing")
    return looks
