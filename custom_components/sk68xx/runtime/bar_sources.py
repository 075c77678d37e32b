"""Read a progress bar from the entity that it follows."""

from dataclasses import replace
from datetime import timedelta
from math import isfinite

from homeassistant.core import State
from homeassistant.util import dt as dt_util

from ..looks.content import Bar

TIMER = "timer"


def number_in(state: State) -> float | None:
    """Return an entity's state if it is a number."""
    try:
        value = float(state.state)
    except ValueError:
        return None
    return value if isfinite(value) else None


def _seconds(state: State, attribute: str) -> float:
    period = dt_util.parse_duration(str(state.attributes.get(attribute)))
    return (period or timedelta()).total_seconds()


def _timer_bar(bar: Bar, state: State, now: float) -> Bar | None:
    """Return the percent of a timer that has passed."""
    duration = _seconds(state, "duration")
    if state.state == "idle":
        return replace(
            bar, value=100 * (state.attributes.get("last_transition") == "finished")
        )
    if state.state == "paused" and duration:
        return replace(bar, value=100 * (1 - _seconds(state, "remaining") / duration))
    finishes_at = dt_util.parse_datetime(str(state.attributes.get("finishes_at")))
    if not (finishes_at and duration):
        return None
    ends = now + (finishes_at - dt_util.utcnow()).total_seconds()
    return replace(bar, value=100, arrives=ends, per_second=100 / duration)


def read_bar(bar: Bar, state: State, now: float) -> Bar | None:
    """Return a bar with its source's value, or None while that has none."""
    if state.domain == TIMER:
        return _timer_bar(bar, state, now)
    value = number_in(state)
    return None if value is None else replace(bar, value=value)
