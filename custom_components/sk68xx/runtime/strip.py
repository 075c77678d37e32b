"""A running strip: its looks, its engine, and what follows from a change."""

import asyncio
from collections.abc import Callable, Collection, Sequence
from functools import cached_property, partial
import logging
from math import inf
from typing import Any
from zlib import crc32

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.hass_dict import HassKey
import numpy as np
from numpy.typing import NDArray

from .. import clock
from ..color.color import Color
from ..const import DOMAIN
from ..engine.engine import LastFrame
from ..engine.sender import Sender
from ..ha.event_loop import on_loop, weakly
from ..ha.issues import StripIssues
from ..looks.alerts import Alert
from ..looks.batch import apply_commands
from ..looks.changes import Start
from ..looks.commands import Command, StopFade
from ..looks.layout import STRIP, Layout
from ..looks.lights import Lights
from ..looks.playlists import Playlist
from ..looks.presets import Preset
from ..looks.renames import EntityRename, PaletteRename, Rename
from ..looks.saved import SavedItems
from ..looks.sound_use import sound_shows_until
from ..looks.transitions import Transitions, has_changed
from ..looks.zone import Zone
from ..outputs import Output, OutputError, Problem
from ..protocol.chips import Chip
from ..render.clocks import SharedClocks
from ..render.renderer import Renderer
from ..setup.settings import Settings
from ..storage.catalog import Catalog, Edits
from ..storage.effect_library import EFFECT_LIBRARY
from ..storage.palette_library import PALETTE_LIBRARY
from ..storage.stores import ItemStore
from ..storage.strip_stores import StripStores
from .alerts import Alerts
from .bridges import BridgeRequests
from .command_queue import CommandQueue, LightCommand
from .dimmer import Dimmer
from .display import Display
from .handover import Handover
from .health import OutputHealth
from .indicators import Indicators
from .power_on import PowerOn
from .readings import Readings
from .scene_calls import async_listen_to_scenes
from .scene_looks import SceneLooks
from .scene_plan import ScenePlanner
from .scenes import Scenes
from .stream_input import StreamInput
from .strip_power import StripPower
from .strip_sound import StripSound
from .sunsets import note_first_light
from .supply import async_get_supplies

_LOGGER = logging.getLogger(__name__)

_WRITE_SECONDS = 2
_CLOCKS: HassKey[SharedClocks] = HassKey(f"{DOMAIN}_clocks")

type Listener = Callable[[Context | None], None]
"""It is given the call that made the change, if any."""
type StripEntry = ConfigEntry[Strip]


class Strip:
    """Everything of one config entry. It belongs to the event loop."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: StripEntry,
        output: Output,
        issues: StripIssues,
        lights: Lights,
        stores: StripStores,
        handover: Handover,
        power_on: PowerOn,
    ) -> None:
        self.entry = entry
        self.settings = settings = Settings.of(entry)
        self.output = output
        self.issues = issues
        self.lights = lights
        lights.has_sound = settings.has_sound
        self.stores = stores
        self.power_on = power_on
        self.palettes = hass.data[PALETTE_LIBRARY]
        self.effects = hass.data[EFFECT_LIBRARY]
        self.revision = 0
        """Counts the changes to looks, presets, playlists, palettes and saved effects."""
        self.is_running = False
        """Whether it has started and not yet stopped."""
        self.commands = CommandQueue(hass, weakly(self._apply), lights.layout.overlays)
        self._hass = hass
        self._handover = handover
        self._on_stop: LastFrame = "dark" if settings.on_stop == "off" else "lights"
        self._alerts = handover.alerts.fitting(lights.layout)
        self._waiting_fades: Transitions = {}
        self._listeners: dict[Listener, None] = {}
        self.presets = self._catalog(stores.presets, lights.presets)
        self.playlists = self._catalog(stores.playlists, lights.playlists)
        stores.on_problem = weakly(self._show_storage_problem)

        notify = weakly(self.async_notify)
        note_visibility = weakly(self._note_visibility)
        self.health = OutputHealth(hass, entry.title, issues, note_visibility)
        self.engine = engine = settings.make_engine(
            output,
            lights.layout,
            on_loop(hass, self.health.async_report),
            on_loop(hass, weakly(self._async_rested)),
            hass.data.setdefault(_CLOCKS, SharedClocks()),
        )
        self.readings = Readings(hass, engine.sender, notify, settings.watts)
        self.stream = StreamInput(
            hass, entry.title, settings, engine, issues, note_visibility
        )
        self.sound = StripSound(hass, settings, engine, issues, notify)
        self.indicators = Indicators(hass, entry, issues, weakly(self._show_indicators))
        self._display = Display(hass, lights, engine, issues, weakly(self._change))
        self.images = self._display.followed.images
        planner = ScenePlanner(hass, entry.entry_id, lights, self.chip.die_count)
        self._scenes = Scenes(hass, planner, lights, weakly(self._apply_scene))
        self.scene_looks = SceneLooks(
            hass, lights.snapshots, weakly(self._save_looks_soon)
        )
        self.dimmer = Dimmer(
            hass, entry.entry_id, lights, engine, settings.default_transition
        )
        self._bridges = BridgeRequests(hass, entry.entry_id, lights)
        consumer = async_get_supplies(hass).async_connect(
            entry.entry_id, settings.power_switch, settings.power_on_delay
        )
        self._power = StripPower(
            hass,
            consumer,
            engine,
            issues,
            weakly(self._end_wait),
            weakly(self._ask_for_sound),
        )

    async def async_start(self) -> None:
        """Show the stored look, or raise OutputError and leave nothing running."""
        self._take_libraries()
        self._display.async_start()
        self._show_indicators()
        if not self._power.is_awaited:
            self._alerts = self._alerts.released(clock.now())
        self._display.async_show_alerts(self._alerts.running)
        if self._handover.streamed:
            self.stream.async_hold(*self._handover.streamed)
        # Before the first frame, which after a reload goes on with the dance.
        self.sound.async_start()
        self._ask_for_sound()
        self.engine.start()
        try:
            if problem := await self.health.async_first_problem():
                raise OutputError.of(problem)
        except BaseException:
            await self.stream.async_stop()
            await self.sound.async_stop()
            await self._async_stop_engine(self._on_stop)
            raise
        self._handover.unsaved = self._handover.streamed = None
        self.is_running = True
        self.health.async_watch(self.sender)
        self.health.async_time_wire(self.sender, self.output)
        for unlisten in (
            *async_listen_to_scenes(self._hass, self._scenes.async_take),
            *self.dimmer.calls.async_listen(),
            *self._bridges.calls.async_listen(),
        ):
            self.entry.async_on_unload(unlisten)
        for library in (self.palettes, self.effects):
            self.entry.async_on_unload(library.async_listen(self._use_libraries))
        # Again, since they may have changed while the first frame went out.
        self._take_libraries()
        self.indicators.async_start()
        self._change()
        self._power.async_start()
        self._ask_for_power()
        self.readings.async_start()

    async def async_stop(self, last_frame: LastFrame | None = None) -> None:
        """Send a last frame, end the threads and save. The options say which by default.

        With `everything`, as for a reload, the stream, sound and alerts are handed on.
        """
        if not self.is_running:
            return
        self.commands.async_flush()
        self.is_running = False
        self.health.async_stop()
        self.readings.async_stop()
        self.indicators.async_stop()
        self.scene_looks.async_stop()
        last_frame = last_frame or self._on_stop
        streamed = self.stream.frame
        await self.stream.async_stop()
        if last_frame == "everything" and streamed is not None:
            self.engine.stream(streamed)
            self._handover.streamed = streamed, clock.now()
        self._handover.alerts = self._alerts if last_frame == "everything" else Alerts()
        await self._async_stop_engine(last_frame)
        await self.sound.async_stop(
            Settings.of(self.entry) if last_frame == "everything" else None
        )
        lights = self.lights
        is_lit = lights.report(STRIP).on or lights.is_dimming(clock.now())
        self._power.async_stop(stays_lit=is_lit and last_frame != "dark")
        await self.presets.async_settle()
        await self.playlists.async_settle()
        await self.stores.async_close()
        self._handover.unsaved = self.stores.unsaved

    async def _async_stop_engine(self, last_frame: LastFrame) -> None:
        self._display.async_stop()
        self.engine.stop(last_frame)
        if not await self._hass.async_add_executor_job(self.engine.join):
            _LOGGER.warning(
                "%r has been left with a write that hangs", self.entry.title
            )

    @property
    def chip(self) -> Chip:
        """Return the chip that the strip is made of."""
        return self.output.wiring.chip

    @property
    def layout(self) -> Layout:
        """Return where the strip's lights lie."""
        return self.lights.layout

    @property
    def sender(self) -> Sender:
        """Return the thread that writes."""
        return self.engine.sender

    @property
    def is_available(self) -> bool:
        """Return whether frames reach the device."""
        return self.is_running and self.health.problem is None

    @callback
    def async_listen(self, listener: Listener) -> CALLBACK_TYPE:
        """Call a listener whenever anything may have changed."""
        self._listeners[listener] = None
        return lambda: self._listeners.pop(listener)

    @callback
    def async_notify(self, context: Context | None = None) -> None:
        """Tell the listeners."""
        for listener in list(self._listeners):
            listener(context)

    def _apply(self, commands: list[LightCommand], context: Context | None) -> None:
        """Carry out one call: one change to the renderer, one save, one report."""
        if not self.is_running:
            # An action that was loading a picture can outlast its strip.
            raise HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key="strip_stopped",
                translation_placeholders={"strip": self.entry.title},
            )
        zone_ids = list(self.layout.zones)
        alerts = [each for each in commands if isinstance(each, Alert)]
        for alert in sorted(alerts, key=lambda alert: zone_ids.index(alert.zone_id)):
            must_wait = self._power.is_awaited
            self._show_alerts(
                self._alerts.with_new(alert, clock.now(), must_wait=must_wait)
            )
        if alerts:
            self._ask_for_power(insists=True)
        changes = [each for each in commands if not isinstance(each, Alert)]
        changes, kept = self._scenes.sift(changes, context)
        if changes:
            self._change(changes, context, kept)

    def _change(
        self,
        commands: Sequence[Command] = (),
        context: Context | None = None,
        kept: Collection[str] = (),
    ) -> None:
        lights, now = self.lights, clock.now()
        if commands and self._display.is_overdue(now):
            self._change()
        # From the call, so that all its strips shuffle alike.
        before, start = (
            lights.looks,
            Start(now, crc32(context.id.encode()) if context else 0),
        )
        is_rewound = self._bridges.rewind(commands, context, now)
        commands = self.dimmer.correct(commands, context, now, is_rewound=is_rewound)
        commands = self._bridges.join(commands)
        transitions = apply_commands(
            lights, commands, start, self.settings.default_transition, kept
        )
        lights.end_effects(now)
        if commands:
            inputs = self._display.followed.inputs
            make = partial(self.settings.make_renderer, self.layout, self.engine.mixer)
            note_first_light(lights, before, inputs, make, now)
        # With the supply off, a fade must not start from what would have shown.
        from_dark = {
            zone: transitions[zone]
            for zone in before
            if self._power.is_cut and has_changed(before, lights.looks, zone)
        }
        if commands and self._power.is_awaited:
            self._waiting_fades |= from_dark
        self._display.async_show(
            transitions, now, is_asked=bool(commands), from_dark=from_dark
        )
        self.revision += lights.looks != before
        self.stores.async_save_looks_soon(lights)
        self._ask_for_power(insists=bool(commands))
        self._ask_for_sound()
        self.async_notify(context)

    def _apply_scene(self, context: Context, commands: Sequence[Command]) -> None:
        # Home Assistant skips lights that are unavailable, too.
        if self.is_available:
            self.commands.async_apply(context, commands)

    def _save_looks_soon(self) -> None:
        self.stores.async_save_looks_soon(self.lights)

    async def async_stop_fade(self, zone_id: str, context: Context) -> None:
        """Hold a light as it shows."""
        self.commands.async_begin_call(context)
        # Without power nothing shows, and a fade that waits for it has not begun.
        if self.sender.is_powered or self.lights.report(zone_id).on:
            positions = self._display.fade_positions(zone_id)
            for zone in self._waiting_fades:
                positions.pop(zone, None)
            if positions:
                await self.commands.async_submit(context, StopFade(zone_id, positions))

    async def async_as_painting(
        self, zone_id: str, *, keeps_brightness: bool = False
    ) -> list[Color]:
        """Return a colour for each pixel that paints what a light shows."""
        return await self._display.async_as_painting(
            zone_id, keeps_brightness=keeps_brightness
        )

    async def async_rename(self, rename: Rename) -> None:
        """Put a new name into the looks, presets and snapshots, and store them."""
        # A preset that is being saved may hold the old name.
        await self.presets.async_settle()
        if self.is_running:
            await self.presets.async_edit(self._rename(rename))
            await self.stores.async_save_looks(self.lights)

    def _rename(self, rename: Rename) -> Edits[Preset]:
        self._bridges.forget()
        edits = self.lights.rename(rename)
        if isinstance(rename, EntityRename):
            self._display.followed.async_rename(rename.old, rename.new)
        # In use at once, so that a preset that shows goes on matching its look.
        self._commit(self.lights.presets, edits)
        return edits

    @callback
    def async_rename_soon(self, rename: Rename) -> None:
        """Follow a rename that has happened, also if that cannot be stored."""
        if self.is_running:
            self.presets.edit(self._rename(rename))

    def _show_alerts(self, alerts: Alerts) -> None:
        self._alerts = alerts
        self._display.async_show_alerts(alerts.running)

    def _show_indicators(self) -> None:
        lit = self.indicators.lit
        self.engine.submit(Renderer.indicate, lit)
        self._ask_for_power(insists=bool(lit))

    def _ask_for_power(self, *, insists: bool = False) -> None:
        is_lit = self.indicators.lit or self.lights.report(STRIP).on
        until = inf if is_lit else max(self.lights.fades_end(), self._alerts.until)
        self._power.async_need(until, insists=insists)

    def _ask_for_sound(self) -> None:
        if self.settings.has_sound:
            is_dark = self.health.problem or not self.sender.is_powered
            self.sound.async_show_until(
                -inf
                if is_dark or self.stream.is_live
                else sound_shows_until(self.layout, self.lights.timelines)
            )

    def _note_visibility(self) -> None:
        """Take a change of the stream or the device, which may hide the lights."""
        self._ask_for_sound()
        self.async_notify()

    def _end_wait(self, has_power: bool) -> None:
        """Begin the fades and alerts that have waited for the supply, to be seen whole."""
        fades, self._waiting_fades = self._waiting_fades, {}
        if not self.is_running:
            return
        if has_power and fades:
            self._display.async_fade_in(fades)
            self.stores.async_save_looks_soon(self.lights)
        self._show_alerts(self._alerts.released(clock.now()))
        self._ask_for_power()

    def _catalog[T: (Preset, Playlist)](
        self, store: ItemStore[T], saved: SavedItems[T]
    ) -> Catalog[T]:
        commit = partial(weakly(self._commit), saved)
        return Catalog(self._hass, store, saved.by_key, commit)

    def _commit(self, saved: SavedItems[Any], edits: Edits[Any]) -> None:
        saved.edit(edits)
        self.revision += 1
        if self.is_running:
            self._display.async_note_presets()
            self.power_on.async_show_problems()
            self._change()

    def _take_libraries(self) -> None:
        self.lights.palettes = self.palettes.palettes
        self.lights.use_effects(self.effects.effects)
        self._display.async_note_presets()

    def _use_libraries(self, renames: list[PaletteRename]) -> None:
        if self.is_running:
            self._take_libraries()
            self.power_on.async_show_problems()
            self.revision += 1
            # A palette that is only missing, as after damage to its file, keeps its place.
            for rename in renames:
                self.async_rename_soon(rename)
            self._change()

    def _show_storage_problem(self, details: dict[str, str] | None) -> None:
        self.issues.async_show(
            "storage", Problem("not_stored", {**details}) if details else None
        )

    def pixels(self, zone: Zone) -> NDArray[np.uint8]:
        """Return a light's part of the last frame, a row a pixel. Unpowered, it is dark."""
        sender = self.sender
        if sender.is_powered and (written := sender.written):
            return written[1].take(zone.members, axis=1).T
        return np.zeros((zone.length, self.chip.die_count), np.uint8)

    @cached_property
    def screen_matrix(self) -> list[list[float]]:
        """Return what each die (columns) adds to linear sRGB (rows)."""
        return list(self.engine.mixer.screen_matrix().round(4).tolist())

    async def async_written(self) -> None:
        """Wait until every change so far is on the wire, or raise TimeoutError."""
        if self.sender.is_powered:
            written = asyncio.Event()
            self.engine.when_written(on_loop(self._hass, written.set))
            async with asyncio.timeout(_WRITE_SECONDS):
                await written.wait()

    @callback
    def _async_rested(self) -> None:
        if self.is_running:
            self.readings.async_note_rest()
