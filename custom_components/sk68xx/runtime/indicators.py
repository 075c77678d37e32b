"""Light a strip's indicators while their entities are in the chosen states."""

from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import (
    CALLBACK_TYPE,
    CoreState,
    Event,
    HomeAssistant,
    callback,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.helpers.start import async_at_started

from ..color.color import Color
from ..const import INDICATOR
from ..errors import finite_number
from ..names import name_key
from ..outputs import Problem
from ..render.indicators import Indicator
from .entity_readers import in_words
from .issues import StripIssues
from .settings import subentries_of


class Indicators:
    """Keeps `lit` current, follows renamed entities, and reports missing ones."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        issues: StripIssues,
        on_change: Callable[[], None],
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._issues = issues
        self._on_change = on_change
        self._subentries = subentries_of(entry, INDICATOR)
        self._entity_ids = {each.data["entity_id"] for each in self._subentries}
        self._missing: list[str] | None = None
        self._cancels: list[CALLBACK_TYPE] = []
        self.lit = self._lit_now()

    @callback
    def async_start(self) -> None:
        """Follow the entities."""
        hass, entity_ids = self._hass, self._entity_ids
        self._cancels = [
            async_track_state_change_event(hass, entity_ids, self._async_update),
            async_track_entity_registry_updated_event(
                hass, entity_ids, self._async_follow_rename
            ),
            async_at_started(hass, self._async_update),
        ]
        self._async_update()

    @callback
    def async_stop(self) -> None:
        """Follow nothing."""
        while self._cancels:
            self._cancels.pop()()

    def _lit_now(self) -> list[Indicator]:
        return [_indicator(each) for each in self._subentries if self._is_lit(each)]

    def _is_lit(self, subentry: ConfigSubentry) -> bool:
        state = self._hass.states.get(subentry.data["entity_id"])
        if state is None:
            return False
        keys = {_state_key(state.state), _state_key(in_words(self._hass, state))}
        # An entity's own choices may differ in nothing but case or a hyphen.
        choices = state.attributes.get("options")
        exact = choices if isinstance(choices, list | tuple) else ()
        return any(
            typed == state.state if typed in exact else _state_key(typed) in keys
            for typed in subentry.data["states"]
        )

    @callback
    def _async_update(self, _: object = None) -> None:
        # Until Home Assistant has started, an entity may simply not be there yet.
        has_started = self._hass.state is CoreState.running
        missing = sorted(
            e for e in self._entity_ids if has_started and not self._hass.states.get(e)
        )
        if missing != self._missing:
            self._missing = missing
            names = ", ".join(f"`{entity_id}`" for entity_id in missing)
            problem = Problem("indicator_entity_missing", {"entities": names})
            self._issues.async_show("indicator", problem if missing else None)
        if (lit := self._lit_now()) != self.lit:
            self.lit = lit
            self._on_change()

    @callback
    def _async_follow_rename(
        self, event: Event[er.EventEntityRegistryUpdatedData]
    ) -> None:
        old_id = event.data.get("old_entity_id")
        for subentry in subentries_of(self._entry, INDICATOR):
            if subentry.data["entity_id"] == old_id:
                data = {**subentry.data, "entity_id": event.data["entity_id"]}
                self._hass.config_entries.async_update_subentry(
                    self._entry, subentry, data=data
                )


def _state_key(state: str) -> float | str:
    """Return what all spellings of a state share. A number keeps its sign."""
    number = finite_number(state)
    return (name_key(state) or state) if number is None else number


def _indicator(subentry: ConfigSubentry) -> Indicator:
    data = subentry.data
    return Indicator(
        data["first"], data["last"], Color(tuple(data["color"])), data["pattern"]
    )
