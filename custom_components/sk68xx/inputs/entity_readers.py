"""Read a bar or a text from the entity that it follows."""

from contextlib import suppress
from datetime import datetime, timedelta
from math import ceil

from homeassistant.components.sensor import (
    ATTR_STATE_CLASS,
    SensorDeviceClass,
    async_rounded_state,
)
from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    ATTR_UNIT_OF_MEASUREMENT,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
)
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.translation import async_translate_state
from homeassistant.util import dt as dt_util

from ..errors import finite_number
from ..looks.inputs import Details
from ..names import MAX_TEXT_LENGTH, clean_text, name_key

TIMER = "timer"
# The difference of two such numbers is still finite.
_LARGEST = 1e300
_NO_VALUE = "--"
# fmt: off
_DECIMAL_COMMA = (
    "bg", "ca", "cs", "da", "de", "el", "es", "et", "fi", "fr", "hr", "hu", "it", "lt",
    "lv", "nb", "nl", "nn", "pl", "pt", "ro", "ru", "sk", "sl", "sr", "sv", "tr", "uk",
)
# The domains whose state is a moment, such as that of a button's last press.
_MOMENT_DOMAINS = (
    "ai_task", "button", "conversation", "datetime", "event", "image", "infrared",
    "input_button", "notify", "radio_frequency", "scene", "stt", "tag", "tts",
    "wake_word",
)
# fmt: on
_SPACE_BEFORE_PERCENT = ("cs", "de", "fi", "fr", "sk", "sv")
_WORDY_CLASSES = (None, SensorDeviceClass.DATE, SensorDeviceClass.ENUM)
_TIME_OF_DAY_DOMAINS = ("input_datetime", "time")
# For each unit of a duration: the next smaller one, and how many of those it has.
_SMALLER_UNITS = {"d": ("h", 24), "h": ("min", 60), "min": ("s", 60)}


def bar_number(reported: object) -> float | None:
    """Return an entity's state or attribute if it is a finite number."""
    value = finite_number(reported)
    return None if value is None else min(max(value, -_LARGEST), _LARGEST)


def _seconds(state: State, attribute: str) -> float:
    period = dt_util.parse_duration(str(state.attributes.get(attribute)))
    return (period or timedelta()).total_seconds()


def _until_finished(timer: State, moment: datetime) -> float | None:
    """Return the seconds that a running timer has left at a moment."""
    finishes_at = dt_util.parse_datetime(str(timer.attributes.get("finishes_at")))
    if finishes_at is None:
        return None
    return (dt_util.as_utc(finishes_at) - moment).total_seconds()


def _timer_bar(state: State, now: float) -> Details | None:
    """Return the percent of a timer that has passed."""
    duration = _seconds(state, "duration")
    if state.state == "idle":
        return {"value": 100 * (state.attributes.get("last_transition") == "finished")}
    if state.state == "paused" and duration:
        return {"value": 100 * (1 - _seconds(state, "remaining") / duration)}
    left = _until_finished(state, dt_util.utcnow())
    if left is None or not duration:
        return None
    return {"value": 100, "arrives": now + left, "per_second": 100 / duration}


def read_bar(state: State | None, now: float) -> Details | None:
    """Return a bar's value, or None while its entity has none."""
    if state is None:
        return None
    if state.domain == TIMER:
        try:
            return _timer_bar(state, now)
        except OverflowError, ValueError:  # A period or a date that cannot be.
            return None
    value = bar_number(state.state)
    return None if value is None else {"value": value}


def in_words(hass: HomeAssistant, state: State) -> str:
    """Return a state in Home Assistant's words, such as Open for a door's on."""
    entity = er.async_get(hass).async_get(state.entity_id)
    return async_translate_state(
        hass,
        state.state,
        state.domain,
        entity.platform if entity else None,
        entity.translation_key if entity else None,
        state.attributes.get(ATTR_DEVICE_CLASS),
    )


def state_key(state: str) -> float | str:
    """Return what all spellings of a state share. A number keeps its sign."""
    number = finite_number(state)
    return (name_key(state) or state) if number is None else number


def state_keys(hass: HomeAssistant, state: State) -> set[float | str]:
    """Return the keys by which someone may name a state: its own, and its word's."""
    return {state_key(state.state), state_key(in_words(hass, state))}


def _is_quantity(state: State) -> bool:
    """Tell a number from a text that looks like one, such as the date 24.12."""
    attributes = state.attributes
    return bool(
        attributes.get(ATTR_UNIT_OF_MEASUREMENT)
        or attributes.get(ATTR_STATE_CLASS)
        or attributes.get("step")  # Numbers and counters have one.
        or (
            state.domain == "sensor"
            and attributes.get(ATTR_DEVICE_CLASS) not in _WORDY_CLASSES
        )
    )


def _language(hass: HomeAssistant) -> str:
    return hass.config.language.partition("-")[0]


def _in_two_units(whole: float, parts: int, unit: str, language: str) -> str:
    """Return a count of a unit, and of the next smaller one if there are any."""
    text = f"{whole:.0f}{unit}"
    if parts:
        text += f" {parts}{_SMALLER_UNITS[unit][0]}"
    return text.replace("min", "m") if language == "en" else text


def _duration(amount: float, unit: str, language: str) -> str:
    """Return 1.5 hours as 1h 30m. Like the dashboard, it rounds down."""
    whole, rest = divmod(amount, 1)
    return _in_two_units(whole, int(rest * _SMALLER_UNITS[unit][1]), unit, language)


def _is_uptime(state: State) -> bool:
    return state.attributes.get(ATTR_DEVICE_CLASS) == SensorDeviceClass.UPTIME


def _seconds_up(uptime: State, moment: datetime) -> float:
    """Return how long a device has run. The state is the moment at which it started."""
    return (
        moment - dt_util.as_utc(datetime.fromisoformat(uptime.state))
    ).total_seconds()


def _uptime_text(seconds: float, language: str) -> str:
    """Return 5m, 3h 5m or 2d 3h. A start in the future, by a wrong clock, gives 0m."""
    hours, minutes = divmod(int(max(seconds, 0) // 60), 60)
    if hours >= 24:
        return _in_two_units(*divmod(hours, 24), "d", language)
    if hours:
        return _in_two_units(hours, minutes, "h", language)
    return _in_two_units(minutes, 0, "min", language)


def _quantity(hass: HomeAssistant, state: State, number: float) -> str:
    """Return a number and its unit, rounded and spaced as the dashboard has them."""
    text = async_rounded_state(hass, state.entity_id, state)
    step = finite_number(state.attributes.get("step"))
    if step and step.is_integer() and number.is_integer():
        text = f"{number:.0f}"
    language = _language(hass)
    unit = str(state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) or "")
    is_duration = state.attributes.get(ATTR_DEVICE_CLASS) == SensorDeviceClass.DURATION
    if is_duration and unit in _SMALLER_UNITS and number >= 0:
        return _duration(float(text), unit, language)
    if language in _DECIMAL_COMMA:
        text = text.replace(".", ",")
    is_tight = unit == "°" or (unit == "%" and language not in _SPACE_BEFORE_PERCENT)
    return f"{text}{'' if is_tight else ' '}{unit}"


def _clock_face(seconds: float) -> str:
    """Return a timer's time as 1:05:00, 4:59 or 59. A second that has begun counts."""
    hours, rest = divmod(max(ceil(seconds), 0), 3600)
    return f"{hours}:{rest // 60:02}:{rest % 60:02}".lstrip("0:") or "0"


def _timer_text(timer: State, words: str, moment: datetime) -> str:
    if timer.state == "paused":
        return f"{_clock_face(_seconds(timer, 'remaining'))} ({words})"
    left = _until_finished(timer, moment)
    return words if left is None else _clock_face(left)


def _state_text(hass: HomeAssistant, state: State, moment: datetime) -> str:
    number, words = finite_number(state.state), in_words(hass, state)
    if number is not None and _is_quantity(state):
        return _quantity(hass, state, number)
    with suppress(OverflowError, ValueError):  # A period or a date that cannot be.
        if state.domain == TIMER:
            return _timer_text(state, words, moment)
        if _is_uptime(state):
            return _uptime_text(_seconds_up(state, moment), _language(hass))
        if (
            state.domain in _MOMENT_DOMAINS
            or state.attributes.get(ATTR_DEVICE_CLASS) == SensorDeviceClass.TIMESTAMP
        ):
            local = dt_util.as_local(datetime.fromisoformat(state.state))
            return f"{local:%Y-%m-%d %H:%M}"
    if state.domain in _TIME_OF_DAY_DOMAINS:
        return ":".join(words.split(":")[:2])  # Without the seconds.
    return words


def read_text(hass: HomeAssistant, state: State | None, moment: datetime) -> Details:
    """Return what a panel writes for a state. It never keeps one that is out of date."""
    if state is None or state.state in (STATE_UNAVAILABLE, STATE_UNKNOWN):
        return {"text": _NO_VALUE}
    return {"text": clean_text(_state_text(hass, state, moment)[:MAX_TEXT_LENGTH])}


def text_lasts(state: State | None, moment: datetime) -> float | None:
    """Return the seconds until a state's text changes by itself, as a timer's does."""
    if state is None:
        return None
    with suppress(OverflowError, ValueError):
        if state.domain == TIMER and (left := _until_finished(state, moment) or 0) > 0:
            return left % 1 or 1
        if _is_uptime(state):
            return 60 - _seconds_up(state, moment) % 60
    return None
