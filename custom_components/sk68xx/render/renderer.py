"""One strip's frames: lights, then a stream, indicators, alerts and the current limit."""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from math import inf

import numpy as np

from ..color.color import Color, LinearLight
from ..color.dimming import dimmed, percent_at
from ..color.mixer import Mixer
from ..effects.palettes import UserPalette
from ..looks.cues import Cues
from ..looks.layout import STRIP, Layout, PixelRun
from ..looks.transitions import Transitions
from ..protocol.order import Levels
from .alerts import Alert, Alerts
from .budget import Budget, allowance
from .clocks import SharedClocks
from .composition import Composition
from .current_limit import OVERLAY_RELEASE, STREAM_RELEASE, CurrentLimiter, LimiterState
from .desk import Desk
from .frame import Frame
from .indicators import Indicator, IndicatorLayer
from .ramps import most, part_of
from .source_factory import SourceFactory

STREAM_FADE_SECONDS = 1.0


class Renderer:
    """Holds what is shown. It belongs to one thread."""

    def __init__(
        self,
        layout: Layout,
        mixer: Mixer,
        max_current_ma: float,
        clocks: SharedClocks | None = None,
        *,
        dims_streams: bool = True,
        dark_pixels: int = 0,
    ) -> None:
        """Keep in step with the other renderers that have the same `clocks`.

        `dark_pixels` are on the wire but not in the layout, and draw their idle current.
        """
        count = layout.strip.length
        self._layout = layout
        self._mixer = mixer
        self._dims_streams = dims_streams
        self._limiter = CurrentLimiter(mixer.chip, count, max_current_ma, dark_pixels)
        self._sources = SourceFactory(mixer, count, clocks or SharedClocks())
        self._desk = Desk(layout, self._sources, Budget(layout, self._limiter))
        self._picture = Composition(layout, self._desk.tracks, -inf)
        self._indicators: IndicatorLayer | None = None
        self._alerts = Alerts(layout, SourceFactory(mixer, count, SharedClocks()))
        self._light = np.zeros((mixer.chip.die_count, count), np.float32)
        self._stream: LinearLight | None = None
        self._stream_ended = inf
        self._drawn_at = -inf
        # Each frame that is still to come, with the state from before it.
        self._ahead: deque[tuple[float, float, LimiterState]] = deque()

    def use_palettes(self, palettes: Mapping[str, UserPalette]) -> None:
        """Take the users' palettes, for the cues that follow."""
        self._sources.user_palettes = palettes

    def show(self, cues: Cues, transitions: Transitions, now: float) -> None:
        """Head for new cues from whatever is shown."""
        if changed := self._desk.show(cues, transitions, now):
            self._limiter.forget_peaks(
                now, max(transitions[z].seconds for z in changed)
            )
        self._picture = Composition(self._layout, self._desk.tracks, now)

    def darken(self, zone_ids: Iterable[str]) -> None:
        """Note that some lights show nothing, so that their next change fades in."""
        self._desk.darken(zone_ids)

    def midway(
        self, zones: Mapping[str, bool], now: float
    ) -> dict[str, tuple[int, Color | None]]:
        """Return what would hold each of some lights as it shows, if it is fading.

        That is a brightness, and a colour if it is between two. `zones` says of each
        whether it has been asked for a plain colour.
        """
        return self._desk.midway(zones, self._mixer.color_of, now)

    def as_painting(self, zone_id: str, brightness: int, now: float) -> list[Color]:
        """Return the colours that show at a brightness what a light is headed for."""
        zone, light = self._layout.zones[zone_id], np.zeros_like(self._light)
        own = [PixelRun(zone.first, zone.last + 1, (zone_id,))]
        for run in self._layout.runs if zone_id == STRIP else own:
            pixels = slice(run.start, run.stop)
            for goal in (self._desk.tracks[each].goal for each in run.zones):
                if goal.brightness and (source := goal.content.source).covers:
                    level = goal.content.load(goal.brightness).level
                    amount = source.amount(level * 255 / dimmed(brightness))
                    light[:, pixels] = source.draw(part_of(amount, pixels), now, pixels)
                    break
        firsts = np.unique(zone.positions, return_index=True)[1]
        return self._mixer.colors_of(light[:, zone.first + firsts])

    def alert(self, alert: Alert, now: float) -> None:
        """Start an alert."""
        self._alerts.add(alert, now)

    def indicate(self, lit: Sequence[Indicator]) -> None:
        """Show these indicators and no others."""
        shape, light_of = self._light.shape, self._sources.color
        self._indicators = IndicatorLayer(lit, shape, light_of) if lit else None

    def stream(self, pixels: Levels | None, now: float) -> None:
        """Show a streamed frame, which has its gamma already, or None at the end."""
        if pixels is None:
            self._stream_ended = min(self._stream_ended, now)
            self._limiter.forget_peaks(now, STREAM_FADE_SECONDS)
        else:
            self._stream = self._mixer.mix(pixels.astype(np.float32))
            self._stream_ended = inf

    def finish(self, now: float, *, dark: bool) -> None:
        """Drop everything passing, so that the next frame is fit to stay."""
        self._picture = Composition(
            self._layout, self._desk.finish(now, dark=dark), now
        )
        self._alerts.showing = []
        self._stream = self._indicators = None
        self._limiter.forget_peaks(now, 0)

    def render(self, now: float) -> Frame:
        """Return the frame for the present."""
        frame = self._draw(now)
        self.reach(now)
        return frame

    def render_ahead(self, moment: float) -> Frame:
        """Return the frame for a later moment, in a way that `drop_ahead` can undo."""
        self._ahead.append((moment, self._drawn_at, self._limiter.save()))
        return self._draw(moment)

    def reach(self, now: float) -> None:
        """Let go of all that has ended by the present."""
        while self._ahead and self._ahead[0][0] <= now:
            self._ahead.popleft()
        if now >= self._picture.next_arrival:
            self._picture = Composition(self._layout, self._desk.settle(now), now)
        if now >= self._stream_ended + STREAM_FADE_SECONDS:
            self._stream, self._stream_ended = None, inf
        if self._alerts.showing:
            self._alerts.expire(min(now, self._drawn_at))

    def drop_ahead(self, now: float) -> None:
        """Go back to the present. This comes before any change."""
        self.reach(now)
        if self._ahead:
            _, self._drawn_at, limiter_state = self._ahead[0]
            self._limiter.restore(limiter_state)
            self._ahead.clear()

    def _draw(self, now: float) -> Frame:
        picture, light, limiter = self._picture, self._light, self._limiter
        picture.draw(light, now)
        is_moving, is_quick = now < picture.moves_until, now < picture.quick_until
        release, share, stream = None, 1.0, self._stream
        gain = 0 if stream is None else self._draw_stream(stream, now)
        if gain:
            release, share = STREAM_RELEASE, allowance(percent_at(255 * gain))
            is_quick |= self._stream_ended < inf
        if self._indicators:
            self._indicators.draw(light, now)
            is_quick |= self._indicators.is_moving
            if self._indicators.is_moving or now < picture.effects_move_until:
                release = OVERLAY_RELEASE
        if self._alerts.showing:
            if self._alerts.any_ends(self._drawn_at, now):
                limiter.forget_peaks(now, 0)
            if self._alerts.draw(light, now):
                release, is_quick, share = OVERLAY_RELEASE, True, 1

        self._drawn_at = now
        is_moving |= is_quick
        levels, milliamps = limiter.round(
            light, now, release, not (is_moving or release), share
        )
        return Frame(
            now,
            levels.astype(np.uint8),
            milliamps,
            limiter.gain < 1 or (self._desk.is_limited and not gain),
            is_moving or limiter.is_recovering,
            not is_quick,
            gain > 0,
        )

    def _draw_stream(self, stream: LinearLight, now: float) -> float:
        """Draw the stream where the lights are on, and return its highest gain."""
        gone = max(now - self._stream_ended, 0) / STREAM_FADE_SECONDS
        if gone >= 1:
            return 0
        highest = 0.0
        for pixels, gain in self._picture.gains(now, is_dimmed=self._dims_streams):
            view = self._light[:, pixels]
            np.add(view * gone, stream[:, pixels] * (gain * (1 - gone)), out=view)
            highest = max(highest, most(gain))
        return highest
