"""Light a strip's indicators while their entities are in the chosen states."""

from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import HomeAssistant, callback

from ..color.color import Color
from ..const import INDICATOR
from ..ha.event_loop import weakly
from ..ha.issues import StripIssues
from ..inputs.entity_readers import state_key, state_keys
from ..inputs.entity_watch import EntityWatch
from ..render.indicators import Indicator
from ..setup.settings import subentries_of


class Indicators:
    """Keeps `lit` current."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        issues: StripIssues,
        on_change: Callable[[], None],
    ) -> None:
        self._hass = hass
        self._on_change = on_change
        self._subentries = subentries_of(entry, INDICATOR)
        self._watch = EntityWatch(hass, issues, "indicator", weakly(self._async_update))
        self.lit = self._lit_now()

    @callback
    def async_start(self) -> None:
        """Follow the entities."""
        self._watch.async_watch(each.data["entity_id"] for each in self._subentries)
        self._async_update()

    @callback
    def async_stop(self) -> None:
        """Follow nothing."""
        self._watch.async_stop()

    def _lit_now(self) -> list[Indicator]:
        return [_indicator(each) for each in self._subentries if self._is_lit(each)]

    def _is_lit(self, subentry: ConfigSubentry) -> bool:
        state = self._hass.states.get(subentry.data["entity_id"])
        if state is None:
            return False
        keys = state_keys(self._hass, state)
        # An entity's own choices may differ in nothing but case or a hyphen.
        choices = state.attributes.get("options")
        exact = choices if isinstance(choices, list | tuple) else ()
        return any(
            typed == state.state if typed in exact else state_key(typed) in keys
            for typed in subentry.data["states"]
        )

    @callback
    def _async_update(self) -> None:
        if (lit := self._lit_now()) != self.lit:
            self.lit = lit
            self._on_change()


def _indicator(subentry: ConfigSubentry) -> Indicator:
    data = subentry.data
    return Indicator(
        data["first"], data["last"], Color(tuple(data["color"])), data["pattern"]
    )
