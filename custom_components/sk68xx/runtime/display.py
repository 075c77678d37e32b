"""Keep the engine supplied with the lights' timelines and with what they follow."""

import asyncio
from collections.abc import Callable, Collection
import logging
from math import inf

from homeassistant.core import HomeAssistant, callback

from .. import clock
from ..color.color import BLACK, Color
from ..engine.engine import Engine
from ..formula import Formula
from ..ha.event_loop import Alarm, on_loop, weakly
from ..ha.issues import StripIssues
from ..inputs.followed import FollowedEntities
from ..looks.alerts import RunningAlerts
from ..looks.changes import effect_end
from ..looks.commands import FadePosition
from ..looks.content import Painting, Solid
from ..looks.fader import Fader
from ..looks.inputs import followed_by
from ..looks.layout import STRIP, PixelRun
from ..looks.lights import Lights, entities_in
from ..looks.painting import background, unpack
from ..looks.stopping import fade_position
from ..looks.transitions import SETTINGS_FADE, Transitions
from ..render.renderer import Renderer

_LOGGER = logging.getLogger(__name__)

_ANSWER_SECONDS = 10
_AFTER_ERROR_SECONDS = 1


class Display:
    """Calls `on_due` when a playlist's step, a sunrise or a long fade is over."""

    def __init__(
        self,
        hass: HomeAssistant,
        lights: Lights,
        engine: Engine,
        issues: StripIssues,
        on_due: Callable[[], None],
    ) -> None:
        self.followed = FollowedEntities(hass, issues, engine.take_inputs)
        self._hass = hass
        self._lights = lights
        self._engine = engine
        self._on_due = on_due
        self._fader = Fader(lights, engine.mixer)
        self._alarm = Alarm(hass, weakly(self._async_due))
        self._has_failed = False
        self._entities_of_presets: set[str] = set()
        self._alerts: RunningAlerts = ()

    @callback
    def async_start(self) -> None:
        """Show the stored looks, with long fades as far on as they should be."""
        now = clock.now()
        self._lights.end_effects(now)
        self._fader.start(now)
        self.async_note_presets()
        self._hand_over()

    @callback
    def async_stop(self) -> None:
        """End the short fades, so that the last frame is the one that a restart shows."""
        self.followed.async_stop()
        self._alarm.async_set(None)
        self._fader.stop(clock.now())
        self._engine.submit(Renderer.show, self._lights.timelines)

    def is_overdue(self, now: float) -> bool:
        """Return whether a playlist's next step is only waiting for its timer."""
        return any(step.ends <= now for step in self._fader.steps.values())

    @callback
    def async_note_presets(self) -> None:
        """Take note of the entities that the presets follow, for the next change."""
        each_preset = (
            entities_in(self._lights.filled_in(preset.looks))
            for preset in self._lights.presets
        )
        self._entities_of_presets = set().union(*each_preset)

    @callback
    def async_show_alerts(self, alerts: RunningAlerts) -> None:
        """Show these alerts and no others."""
        self._alerts = alerts
        if self._formulas_of_alerts():
            self._hand_over()
        self._engine.submit(Renderer.show_alerts, alerts)

    def _formulas_of_alerts(self) -> dict[Formula, float]:
        """Return those that still show, each with its end."""
        return {
            effect.formula: each.ends
            for each in sorted(self._alerts, key=lambda each: each.ends)
            if (effect := each.alert.effect)
            and effect.formula
            and clock.now() < each.ends
        }

    @callback
    def async_show(
        self,
        transitions: Transitions,
        now: float,
        *,
        is_asked: bool,
        from_dark: Collection[str] = (),
    ) -> None:
        """Head for the present looks. Unless someone asked, a playlist sets the pace."""
        self._fader.darken(from_dark)
        self._fader.change(transitions, now, is_asked=is_asked)
        self._hand_over()

    @callback
    def async_fade_in(self, transitions: Transitions) -> None:
        """Have some lights start their fades again, from darkness."""
        unchanged = dict.fromkeys(self._lights.looks, SETTINGS_FADE)
        self.async_show(
            unchanged | transitions, clock.now(), is_asked=True, from_dark=transitions
        )

    def fade_positions(self, zone_id: str) -> dict[str, FadePosition]:
        """Return how far a light is if it fades, and a strip's segments too."""
        lights, now, frame = self._lights, clock.now(), self._engine.frame
        is_limited = bool(frame and frame.is_limited)
        positions = {
            zone: fade_position(
                lights, zone, self._engine.mixer, now, is_limited=is_limited
            )
            for zone in (lights.looks if zone_id == STRIP else [zone_id])
        }
        return {zone: position for zone, position in positions.items() if position}

    async def async_as_painting(
        self, zone_id: str, *, keeps_brightness: bool
    ) -> list[Color]:
        """Return a light's pixels, as asked for where that is known.

        They are meant for its brightness, or for that which each segment keeps.
        """
        layout, looks = self._lights.layout, self._lights.looks
        zone, shown = layout.zones[zone_id], self._lights.report(zone_id)
        if not shown.on:
            return [BLACK] * zone.count
        asked = unpack(background(layout, looks, zone_id))
        brightness = None if keeps_brightness else shown.brightness
        drawn = await self._async_ask(
            lambda renderer, now: renderer.as_painting(zone_id, brightness, now)
        )
        runs = (
            layout.runs if zone_id == STRIP else [PixelRun(0, zone.count, (zone_id,))]
        )
        for run in runs:
            if (shown_zone := run.shown_zone(looks)) and not (
                isinstance(looks[shown_zone].content, Solid | Painting)
                and brightness in (None, looks[shown_zone].brightness)
            ):
                asked[run.start : run.stop] = drawn[run.start : run.stop]
        return asked

    async def _async_ask[T](self, question: Callable[[Renderer, float], T]) -> T:
        answer: asyncio.Future[T] = self._hass.loop.create_future()

        def take(result: T) -> None:
            if not answer.done():
                answer.set_result(result)

        reply = on_loop(self._hass, take)
        self._engine.ask(lambda renderer, now: reply(question(renderer, now)))
        async with asyncio.timeout(_ANSWER_SECONDS):
            return await answer

    def _hand_over(self) -> None:
        lights, fader = self._lights, self._fader
        moments = [step.ends for step in fader.steps.values() if not step.is_last]
        moments += filter(None, map(effect_end, lights.looks.values()))
        shown, formulas = set(), self._formulas_of_alerts()
        moments += formulas.values()
        for zone, timeline in lights.timelines.items():
            followed = {followed_by(c, zone, lights.layout) for c in timeline.contents}
            shown |= (followed := followed - {None})
            own = {c.formula: inf for c in timeline.contents if c.formula}
            formulas |= own
            # A long fade that is over must leave the file, or a wrong date at boot would
            # repeat it. And an entity that has faded out need not be handed on.
            moments += [
                e.ends for e in timeline.easings if e.is_long or followed or own
            ]
        ready = (
            followed_by(g.content, z, lights.layout) for z, g in fader.goals.items()
        )
        # Before the timelines, so that no frame has a content without its input.
        self.followed.async_follow(
            list(filter(None, shown)),
            filter(None, ready),
            formulas,
            self._entities_of_presets | entities_in(lights.looks),
        )
        self._engine.submit(Renderer.show, lights.timelines)
        self._alarm.async_set(min(moments, default=None))

    @callback
    def _async_due(self) -> None:
        try:
            self._on_due()
        except Exception:
            # Nothing else would set the alarm again, and playlists would stand still.
            if not self._has_failed:
                _LOGGER.exception("Could not go on to what shows next")
            self._has_failed = True
            self._alarm.async_set(clock.now() + _AFTER_ERROR_SECONDS)
        else:
            self._has_failed = False
