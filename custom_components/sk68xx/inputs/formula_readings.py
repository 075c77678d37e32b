"""What formulas read of the home: its entities as numbers, and its local time."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from math import inf

from homeassistant.const import STATE_UNKNOWN
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers.state import state_as_number
from homeassistant.util import dt as dt_util

from .. import clock
from ..errors import finite_number
from ..formula import EntityRead, Formula
from ..looks.samples import HomeSample
from ..render.formulas import LOCAL_TIME
from .entity_readers import state_key, state_keys

# A sensor may change 50 times a second, and each change has the light drawn anew.
_PAUSE_SECONDS = 0.15


def week_seconds(moment: float) -> float:
    """Return the local time of a moment on the render clock. Any thread may ask."""
    local = dt_util.as_local(dt_util.utcnow() + timedelta(seconds=moment - clock.now()))
    minutes = (local.weekday() * 24 + local.hour) * 60 + local.minute
    return minutes * 60 + local.second + local.microsecond / 1e6


def _as_number(state: State, attribute: str | None) -> float | None:
    value = state.state if attribute is None else state.attributes.get(attribute)
    if (number := finite_number(value)) is not None:
        return number
    if isinstance(value, str) and value != STATE_UNKNOWN:
        # It knows on and off, and also open, home and the like.
        with suppress(ValueError):
            word = State(state.entity_id, value[:20], validate_entity_id=False)
            return finite_number(state_as_number(word))
    return None


def _read(
    hass: HomeAssistant, read: EntityRead, state: State, now: float, utc: datetime
) -> float | None:
    if read.function == "since":
        return now - max((utc - state.last_changed).total_seconds(), 0)
    if read.function == "is_state":
        return float(state_key(read.argument or "") in state_keys(hass, state))
    return _as_number(state, read.argument)


def sample_home(hass: HomeAssistant, formulas: Iterable[Formula]) -> HomeSample:
    """Return what some formulas read now, coarsely enough for a preview to be kept."""
    utc, readings, has_time = dt_util.utcnow(), {}, False
    for formula in formulas:
        has_time |= not formula.uses.isdisjoint(LOCAL_TIME)
        for read in formula.reads:
            state = hass.states.get(read.entity_id)
            if state and (value := _read(hass, read, state, 0, utc)) is not None:
                readings[read] = round(value) if read.function == "since" else value
    moment = week_seconds(clock.now()) // 1 if has_time else 0
    return HomeSample(tuple(sorted(readings.items(), key=str)), moment)


class FormulaReadings:
    """Keeps `values` current for some formulas, when it is told to look."""

    def __init__(self, hass: HomeAssistant) -> None:
        self.values: Mapping[EntityRead, float] = {}
        self.reads: frozenset[EntityRead] = frozenset()
        self._hass = hass
        self._new_ids: dict[str, str] = {}
        self._changed: dict[EntityRead, datetime] = {}
        self._paused_until = -inf

    @property
    def entity_ids(self) -> set[str]:
        """Return the entities that it reads."""
        return self.renamed(each.entity_id for each in self.reads)

    def renamed(self, entity_ids: Iterable[str]) -> set[str]:
        """Return the ids that some entities have now."""
        return {self._new_ids.get(each, each) for each in entity_ids}

    def follow(self, formulas: Iterable[Formula]) -> None:
        """Read for these formulas and no others."""
        reads = frozenset(read for formula in formulas for read in formula.reads)
        if not reads <= self.reads:
            self._paused_until = -inf
        self.reads, named = reads, {each.entity_id for each in reads}
        self._new_ids = {old: new for old, new in self._new_ids.items() if old in named}

    def rename(self, old_id: str, new_id: str) -> None:
        """Go on reading an entity for the texts that still have its old id."""
        self._new_ids = self._new_ids | {old_id: new_id}
        self._new_ids.pop(new_id, None)

    def update(self, now: float, utc: datetime) -> float | None:
        """Read the entities, or return the moment until which a change has to wait."""
        values, changed = {}, {}
        for read in self.reads:
            entity_id = self._new_ids.get(read.entity_id, read.entity_id)
            if (state := self._hass.states.get(entity_id)) is None:
                continue
            if read.function == "since":
                changed[read] = state.last_changed
                # Worked out again, the same moment would come out a little different.
                if self._changed.get(read) == state.last_changed:
                    values[read] = self.values[read]
                    continue
            if (value := _read(self._hass, read, state, now, utc)) is not None:
                values[read] = value
        if values == self.values:
            return None
        if now < self._paused_until:
            return self._paused_until
        self.values, self._changed = values, changed
        self._paused_until = now + _PAUSE_SECONDS
        return None
