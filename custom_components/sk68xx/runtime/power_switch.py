"""The switch that feeds a strip's power supply."""

import asyncio
from collections.abc import Callable
from datetime import datetime
import logging

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, STATE_OFF, STATE_ON
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
    split_entity_id,
)
from homeassistant.helpers.event import async_call_later, async_track_state_change_event
from homeassistant.helpers.start import async_at_started
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..engine.engine import Engine
from ..outputs import Problem
from .issues import StripIssues

_LOGGER = logging.getLogger(__name__)

OFF_DELAY_SECONDS = 5
ANSWER_SECONDS = 8

_SWITCHES: HassKey[set[PowerSwitch]] = HassKey(f"{DOMAIN}_power_switches")


class PowerSwitch:
    """Switches on for light and off after it, and holds data back while it is off.

    A switch that is on as the strip starts counts as needed, so it goes off if all is dark.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        entity_id: str,
        engine: Engine,
        issues: StripIssues,
        is_lit: Callable[[], bool],
        settle_seconds: float,
    ) -> None:
        self.entity_id = entity_id
        self.is_needed = False
        self._hass = hass
        self._entry = entry
        self._engine = engine
        self._issues = issues
        self._is_lit = is_lit
        # Data that comes before the supply's voltage can harm the first pixel.
        self._settle_seconds = settle_seconds
        self._has_seen_state = False
        self._changed = asyncio.Event()
        self._task: asyncio.Task[None] | None = None
        self._timers: dict[str, CALLBACK_TYPE] = {}
        self._has_failed = False
        engine.power_wait_seconds += settle_seconds
        engine.set_powered(self._state == STATE_ON)

    @property
    def _state(self) -> str | None:
        state = self._hass.states.get(self.entity_id)
        return state.state if state and state.state in (STATE_ON, STATE_OFF) else None

    @callback
    def async_start(self) -> None:
        """Follow the switch."""
        self._hass.data.setdefault(_SWITCHES, set()).add(self)
        self._timers["state"] = async_track_state_change_event(
            self._hass, self.entity_id, self._async_state_changed
        )
        self._timers["started"] = async_at_started(self._hass, self._async_started)
        self._adopt()

    def _adopt(self) -> None:
        if self._state and not self._has_seen_state:
            self._has_seen_state = True
            self.is_needed |= self._state == STATE_ON

    async def async_stop(self, *, is_dark: bool) -> None:
        """Stop following, and switch off behind a strip that has been left dark."""
        while self._timers:
            self._timers.popitem()[1]()
        self._hass.data[_SWITCHES].discard(self)
        if self._task:
            self._task.cancel()
        if is_dark and self.is_needed and not self._is_needed_by_others():
            await self._async_call(STATE_OFF, seconds=1)

    @property
    def is_off(self) -> bool:
        """Return whether the supply is known to be off."""
        return self._state == STATE_OFF

    @callback
    def async_need(self) -> None:
        """Have the supply on, since something is about to be lit."""
        self._cancel("off")
        self.is_needed = True
        if self._state or not self._hass.is_running:
            self._engine.expect_power()
        self._switch()

    @callback
    def async_rested(self) -> None:
        """Start the wait to switch off, if the strip has come to rest in the dark."""
        if self.is_needed and self._is_idle() and "off" not in self._timers:
            self._timers["off"] = async_call_later(
                self._hass, OFF_DELAY_SECONDS, self._async_release
            )

    def _is_idle(self) -> bool:
        return not self._is_lit() and self._engine.is_dark

    def _is_needed_by_others(self) -> bool:
        return any(
            other.is_needed and other.entity_id == self.entity_id
            for other in self._hass.data[_SWITCHES] - {self}
        )

    def _cancel(self, timer: str) -> None:
        if cancel := self._timers.pop(timer, None):
            cancel()

    @callback
    def _async_started(self, _: HomeAssistant) -> None:
        if self.is_needed:
            self._switch()

    @callback
    def _async_release(self, _: datetime) -> None:
        del self._timers["off"]
        if self._is_idle():
            self.is_needed = False
            if not self._is_needed_by_others():
                self._switch()

    @callback
    def _async_settled(self, _: datetime) -> None:
        del self._timers["settle"]
        self._engine.set_powered(True)

    @callback
    def _async_state_changed(self, event: Event[EventStateChangedData]) -> None:
        before, after = event.data["old_state"], event.data["new_state"]
        if before and after and before.state == after.state:
            return
        self._adopt()
        self._changed.set()
        self._cancel("settle")
        if self._state == STATE_ON:
            self._timers["settle"] = async_call_later(
                self._hass, self._settle_seconds, self._async_settled
            )
        else:
            self._engine.set_powered(False)
        # Whoever switches it off by hand means it, so that is not undone.
        if before and before.state == STATE_ON and self._state == STATE_OFF:
            self._report(None)
        elif self.is_needed and self._is_lit():
            self._switch()
        elif self._state:
            self._report(None)

    def _switch(self) -> None:
        if self._task is None or self._task.done():
            self._task = self._entry.async_create_background_task(
                self._hass, self._async_follow_need(), "sk68xx supply"
            )

    async def _async_follow_need(self) -> None:
        wanted = None
        while wanted != (wanted := STATE_ON if self.is_needed else STATE_OFF):
            if self._state is None and not self._hass.is_running:
                return  # Its integration may not have started yet.
            self._report(
                None if self._state == wanted else await self._async_set(wanted)
            )

    async def _async_set(self, wanted: str) -> str | None:
        """Switch, wait until the state follows, and return the error if there is one."""
        if self._state is None:
            return "unavailable"
        self._engine.set_powered(False)
        error = await self._async_call(wanted, ANSWER_SECONDS)
        if self._state == STATE_ON and "settle" not in self._timers:
            self._engine.set_powered(True)
        return error

    async def _async_call(self, wanted: str, seconds: float) -> str | None:
        domain, data = (
            split_entity_id(self.entity_id)[0],
            {ATTR_ENTITY_ID: self.entity_id},
        )
        try:
            async with asyncio.timeout(seconds):
                await self._hass.services.async_call(
                    domain, f"turn_{wanted}", data, blocking=True
                )
                while self._state != wanted and "state" in self._timers:
                    self._changed.clear()
                    await self._changed.wait()
        except Exception as error:  # noqa: BLE001 (another integration may raise anything)
            return repr(error)
        return None

    def _report(self, error: str | None) -> None:
        if error:
            if not self._has_failed:
                _LOGGER.warning("Could not switch %s: %s", self.entity_id, error)
            details: dict[str, object] = {"switch": self.entity_id, "error": error}
            self._issues.async_show("supply", Problem("power_switch", details))
        elif self._has_failed:
            self._issues.async_show("supply")
        self._has_failed = bool(error)
