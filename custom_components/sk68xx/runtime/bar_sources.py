"""Read a progress bar from the entity that it follows."""

from dataclasses import replace
from datetime import timedelta

from homeassistant.core import State
from homeassistant.util import dt as dt_util

from ..errors import finite_number
from ..looks.content import Bar

TIMER = "timer"
# The difference of two such numbers is still finite.
_LARGEST = 1e300


def bar_number(reported: object) -> float | None:
    """Return an entity's state or attribute if it is a finite number."""
    value = finite_number(reported)
    return None if value is None else min(max(value, -_LARGEST), _LARGEST)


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
    ends = now + (dt_util.as_utc(finishes_at) - dt_util.utcnow()).total_seconds()
    return replace(bar, value=100, arrives=ends, per_second=100 / duration)


def read_bar(bar: Bar, state: State, now: float) -> Bar | None:
    """Return a bar with its source's value, or None while that has none."""
    if state.domain == TIMER:
        try:
            return _timer_bar(bar, state, now)
        except OverflowError, ValueError:  # A period or a date that cannot be.
            return None
    value = bar_number(state.state)
    return None if value is None else replace(bar, value=value)
