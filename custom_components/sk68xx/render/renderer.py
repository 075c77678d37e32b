"""One strip's frames: lights, then a stream, indicators, alerts and the last guard."""

from collections import deque
from collections.abc import Sequence
from math import inf

import numpy as np

from ..color.color import Color, LinearLight
from ..color.dimming import dimmed, percent_at
from ..color.mixer import Mixer
from ..looks.alerts import RunningAlerts
from ..looks.fades import highest
from ..looks.inputs import Inputs
from ..looks.layout import STRIP, Layout, PixelRun
from ..looks.timeline import Timeline, Timelines
from ..protocol.order import Levels
from ..sound.history import SoundHistory
from .alerts import AlertLayer
from .clocks import SharedClocks
from .composition import Composition
from .current_limit import OVERLAY_RELEASE, STREAM_RELEASE, CurrentLimiter, LimiterState
from .demand import Demand, allowance
from .formulas import Home
from .frame import Frame
from .indicators import Indicator, IndicatorLayer
from .light import Light, drawn_layers
from .source import Faults
from .source_factory import SourceFactory

STREAM_FADE_SECONDS = 1.0


class Renderer:
    """Draws what it was last given. It decides no fade, and belongs to one thread."""

    def __init__(
        self,
        layout: Layout,
        mixer: Mixer,
        max_current_ma: float,
        clocks: SharedClocks | None = None,
        *,
        dims_streams: bool = True,
        dark_pixels: int = 0,
        sound_delay: float = 0,
    ) -> None:
        """Keep in step with the other renderers that have the same `clocks`.

        `dark_pixels` are on the wire but not in the layout, and draw their idle current.
        """
        dies, count = mixer.chip.die_count, layout.strip.length
        self.faults = faults = Faults()
        self.layout = layout
        self.mixer = mixer
        self._dims_streams = dims_streams
        self._limiter = CurrentLimiter(mixer.chip, count, max_current_ma, dark_pixels)
        self._home = home = Home()
        self._sources = SourceFactory(
            mixer, count, clocks or SharedClocks(), faults, home, sound_delay
        )
        demand = Demand(layout, self._limiter)
        self._lights = Composition(layout, dies, self._sources, demand)
        self._indicators: IndicatorLayer | None = None
        self._alerts = AlertLayer(
            layout, SourceFactory(mixer, count, SharedClocks(), faults, home)
        )
        self._light = np.zeros((dies, count), np.float32)
        self._stream: LinearLight | None = None
        self._stream_ended = inf
        self._drawn_at = -inf
        # For each frame that was rendered ahead: its moment, and the state before it.
        self._ahead: deque[tuple[float, float, LimiterState]] = deque()

    def show(self, timelines: Timelines, now: float) -> None:
        """Show the lights by these timelines."""
        lights = self._lights
        ends = [
            t.ends for z, t in timelines.items() if t.goal != lights.timelines[z].goal
        ]
        if ends:
            self._limiter.forget_peaks(now, max(max(ends) - now, 0))
        lights.timelines, lights.next_arrangement = timelines, -inf

    def take_inputs(self, inputs: Inputs, _now: float) -> None:
        """Take the latest values of all that the contents follow."""
        self._home.inputs = inputs
        if inputs.entities != self._lights.inputs.entities:
            self._lights.inputs, self._lights.next_arrangement = inputs, -inf

    def hear(self, history: SoundHistory, _now: float) -> None:
        """Take the latest sound. Unlike other inputs, it needs no new arrangement."""
        self._sources.hearing.take(history)

    def show_alerts(self, alerts: RunningAlerts, _now: float) -> None:
        """Show these alerts and no others."""
        self._alerts.show(alerts)

    def indicate(self, lit: Sequence[Indicator], _now: float) -> None:
        """Show these indicators and no others."""
        shape, light_of = self._light.shape, self._sources.color
        self._indicators = IndicatorLayer(lit, shape, light_of) if lit else None

    def stream(self, pixels: Levels | None, now: float) -> None:
        """Show a streamed frame, which has its gamma already, or None at the end."""
        if pixels is None:
            self._stream_ended = min(self._stream_ended, now)
            self._limiter.forget_peaks(now, STREAM_FADE_SECONDS)
        else:
            self._stream = self.mixer.mix(pixels.astype(np.float32))
            self._stream_ended = inf

    def clear_overlays(self, now: float) -> None:
        """Drop the stream, the indicators and the alerts at once."""
        self._alerts.showing = []
        self._stream = self._indicators = None
        self._limiter.forget_peaks(now, 0)

    def as_painting(
        self, zone_id: str, brightness: int | None, now: float
    ) -> list[Color]:
        """Return the colours that paint what a light is headed for.

        They do so at a brightness, or with None at that of each light that shows.
        """
        layout, lights = self.layout, self._lights
        zone, picture = layout.zones[zone_id], np.zeros_like(self._light)
        own = [PixelRun(each.start, each.stop, (zone_id,)) for each in zone.stretches]
        for run in layout.runs if zone_id == STRIP else own:
            for each in run.zones:
                goal = Timeline.at_rest(lights.timelines[each].goal)
                if goal.is_opaque:
                    inputs, pixels = (
                        lights.inputs.settled(inf),
                        slice(run.start, run.stop),
                    )
                    layers = drawn_layers(
                        goal, each, layout, inputs, self._sources, now
                    )
                    gain = 255 / dimmed(brightness or goal.level.target)
                    light = Light(goal, list(layers), pixels).light(now)
                    picture[:, pixels] = light * gain
                    break
        firsts = zone.members[np.unique(zone.positions, return_index=True)[1]]
        return self.mixer.colors_of(picture[:, firsts])

    def render(self, now: float) -> Frame:
        """Return the frame for the present."""
        self.reach(now)
        return self._draw(now)

    def render_ahead(self, moment: float) -> Frame:
        """Return the frame for a later moment, in a way that `drop_ahead` can undo."""
        self._ahead.append((moment, self._drawn_at, self._limiter.save()))
        return self._draw(moment)

    def reach(self, now: float) -> None:
        """Take in what has changed, and let go of all that has ended by the present."""
        while self._ahead and self._ahead[0][0] <= now:
            self._ahead.popleft()
        if now >= self._lights.next_arrangement:
            self._lights.arrange(now)
        if now >= self._stream_ended + STREAM_FADE_SECONDS:
            self._stream, self._stream_ended = None, inf
        if self._alerts.showing:
            self._alerts.expire(min(now, self._drawn_at))

    def drop_ahead(self, now: float) -> None:
        """Forget the frames that are not yet due. This comes before any change."""
        for moment, drawn_at, limiter_state in reversed(self._ahead):
            if moment > now:
                self._drawn_at = drawn_at
                self._limiter.restore(limiter_state)
        self._ahead.clear()

    def _draw(self, now: float) -> Frame:
        lights, light, limiter = self._lights, self._light, self._limiter
        is_limited = lights.draw(light, now) < 1
        is_dancing = now < min(
            lights.follows_sound_until, self._sources.hearing.calm_at
        )
        is_quick = is_dancing or now < lights.quick_until
        release, share, stream = None, 1.0, self._stream
        stream_gain = 0 if stream is None else self._draw_stream(stream, now)
        if stream_gain:
            release, share = STREAM_RELEASE, allowance(percent_at(255 * stream_gain))
            is_quick |= self._stream_ended < inf
        if self._indicators:
            self._indicators.draw(light, now)
            is_quick |= self._indicators.is_moving
            contents_move = is_dancing or now < lights.contents_move_until
            if self._indicators.is_moving or contents_move:
                release = OVERLAY_RELEASE
        if self._alerts.showing:
            if self._alerts.any_ends(self._drawn_at, now):
                limiter.forget_peaks(now, 0)
            if self._alerts.draw(light, now):
                release, is_quick, share = OVERLAY_RELEASE, True, 1

        self._drawn_at = now
        levels, milliamps = limiter.round(light, now, release, share)
        return Frame(
            now,
            levels.astype(np.uint8),
            milliamps,
            limiter.gain < 1 or (is_limited and not stream_gain),
            is_quick or now < lights.moves_until or limiter.is_recovering,
            not is_quick,
            is_dancing or now < lights.live_until,
            stream_gain > 0,
        )

    def _draw_stream(self, stream: LinearLight, now: float) -> float:
        """Draw the stream where the lights are on, and return its highest gain."""
        gone = max(now - self._stream_ended, 0) / STREAM_FADE_SECONDS
        if gone >= 1:
            return 0
        most = 0.0
        for pixels, gain in self._lights.stream_gains(now, dims=self._dims_streams):
            view = self._light[:, pixels]
            np.add(view * gone, stream[:, pixels] * (gain * (1 - gone)), out=view)
            most = max(most, highest(gain))
        return most
