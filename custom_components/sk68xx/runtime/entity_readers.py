"""Read a bar or a text from the entity that it follows."""

from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from homeassistant.components.sensor import SensorDeviceClass, async_rounded_state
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
from ..names import MAX_TEXT_LENGTH, clean_text

type Details = dict[str, Any]
"""The fields of a content that its source decides."""

TIMER = "timer"
# The difference of two such numbers is still finite.
_LARGEST = 1e300
_NO_VALUE = "--"
# fmt: off
_DECIMAL_COMMA = (
    "bg", "ca", "cs", "da", "de", "el", "es", "et", "fi", "fr", "hr", "hu", "it", "lt",
    "lv", "nb", "nl", "nn", "pl", "pt", "ro", "ru", "sk", "sl", "sr", "sv", "tr", "uk",
)
# fmt: on
_SPACE_BEFORE_PERCENT = ("cs", "de", "fi", "fr", "sk", "sv")


def bar_number(reported: object) -> float | None:
    """Return an entity's state or attribute if it is a finite number."""
    value = finite_number(reported)
    return None if value is None else min(max(value, -_LARGEST), _LARGEST)


def _seconds(state: State, attribute: str) -> float:
    period = dt_util.parse_duration(str(state.attributes.get(attribute)))
    return (period or timedelta()).total_seconds()


def _timer_bar(state: State, now: float) -> Details | None:
    """Return the percent of a timer that has passed."""
    duration = _seconds(state, "duration")
    if state.state == "idle":
        return {"value": 100 * (state.attributes.get("last_transition") == "finished")}
    if state.state == "paused" and duration:
        return {"value": 100 * (1 - _seconds(state, "remaining") / duration)}
    finishes_at = dt_util.parse_datetime(str(state.attributes.get("finishes_at")))
    if not (finishes_at and duration):
        return None
    ends = now + (dt_util.as_utc(finishes_at) - dt_util.utcnow()).total_seconds()
    return {"value": 100, "arrives": ends, "per_second": 100 / duration}


def read_bar(state: State | None, now: float) -> Details | None:
    """Return a bar's value, or None while its source has none."""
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


def _quantity(hass: HomeAssistant, state: State, number: float) -> str:
    """Return a number and its unit, rounded and spaced as the dashboard has them."""
    text = async_rounded_state(hass, state.entity_id, state)
    step = finite_number(state.attributes.get("step"))
    if step and step.is_integer() and number.is_integer():
        text = f"{number:.0f}"
    language = hass.config.language.partition("-")[0]
    if language in _DECIMAL_COMMA:
        text = text.replace(".", ",")
    unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) or ""
    is_tight = unit == "°" or (unit == "%" and language not in _SPACE_BEFORE_PERCENT)
    return f"{text}{'' if is_tight else ' '}{unit}"


def read_text(hass: HomeAssistant, state: State | None) -> Details:
    """Return what a panel writes for a state. It never keeps one that is out of date."""
    if state is None or state.state in (STATE_UNAVAILABLE, STATE_UNKNOWN):
        return {"text": _NO_VALUE}
    text = in_words(hass, state)
    if (number := finite_number(state.state)) is not None:
        text = _quantity(hass, state, number)
    elif state.attributes.get(ATTR_DEVICE_CLASS) == SensorDeviceClass.TIMESTAMP:
        with suppress(OverflowError, ValueError):
            text = f"{dt_util.as_local(datetime.fromisoformat(text)):%Y-%m-%d %H:%M}"
    return {"text": clean_text(text[:MAX_TEXT_LENGTH])}
