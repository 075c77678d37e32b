"""Drive a strip that has not been set up yet."""

import asyncio
from datetime import datetime

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CALLBACK_TYPE, Event, HomeAssistant
from homeassistant.helpers.event import async_call_later

from ..engine.engine import Engine
from ..engine.sender import HUNG_SECONDS
from ..looks.layout import Layout
from ..outputs import Host, OutputError, Problem
from ..render.alerts import Alert
from ..runtime.event_loop import on_loop
from ..runtime.settings import Settings

# A closed browser tab does not end a flow, and must not hold the device for ever.
PATTERN_SECONDS = 600


class TrialStrip:
    """Shows one pattern at a time. It borrows the device from `entry` if there is one."""

    def __init__(
        self, hass: HomeAssistant, host: Host, entry: ConfigEntry | None
    ) -> None:
        self._hass = hass
        self._host = host
        self._entry = entry
        self._has_borrowed = False
        self._lock = asyncio.Lock()
        self._engine: Engine | None = None
        self._cancels: list[CALLBACK_TYPE] = []

    async def async_show(self, settings: Settings, pattern: Alert) -> None:
        """Show a pattern, or raise OutputError."""
        hass = self._hass
        status: asyncio.Queue[Problem | None] = asyncio.Queue()
        report = on_loop(hass, status.put_nowait)
        async with self._lock:
            await self._async_stop()
            await self._async_borrow()
            output = await hass.async_add_executor_job(settings.make_output, self._host)
            engine = settings.make_engine(output, Layout(settings.light_count), report)
            engine.submit(lambda renderer, now: renderer.alert(pattern, now - 1))
            engine.start()
            self._engine = engine
            self._cancels = [
                async_call_later(hass, PATTERN_SECONDS, self.async_close),
                hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_stop),
            ]
        try:
            problem = await asyncio.wait_for(status.get(), HUNG_SECONDS)
        except TimeoutError:
            problem = Problem("write_hangs")
        if problem:
            raise OutputError.of(problem)

    async def _async_borrow(self) -> None:
        entry = self._entry
        if entry and not entry.disabled_by and not self._has_borrowed:
            self._has_borrowed = True
            if entry.state is ConfigEntryState.LOADED:
                entry.runtime_data.leave_dark = True
            await self._hass.config_entries.async_unload(entry.entry_id)

    async def _async_stop(self, _: Event | None = None) -> None:
        engine, self._engine = self._engine, None
        while self._cancels:
            self._cancels.pop()()
        if engine:
            engine.stop(dark=True)
            await self._hass.async_add_executor_job(engine.join)

    async def async_close(self, _: datetime | None = None) -> None:
        """Leave the strip dark, free the device and give it back."""
        async with self._lock:
            await self._async_stop()
            entries, entry = self._hass.config_entries, self._entry
            if self._has_borrowed and entry and entries.async_get_entry(entry.entry_id):
                await entries.async_reload(entry.entry_id)
            self._has_borrowed = False
