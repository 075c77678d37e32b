"""Make the source of light for each kind of content."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from weakref import WeakValueDictionary

import numpy as np

from ..color.color import BLACK, Color, LinearLight
from ..color.mixer import Mixer
from ..effects import Surface
from ..effects.palettes import PALETTES, Palette, UserPalette, mix_palette
from ..effects.signals import clip_unit
from ..looks.content import Bar, Effect, Image, Painting, Solid, Text
from ..looks.cues import Stage
from ..looks.layout import Zone
from ..looks.look import Timing
from ..pictures.picture import Picture
from .clocks import Clock, SharedClocks
from .paintings import painted_light
from .pictures import PictureFrames
from .source import (
    SAMPLES,
    Draw,
    MovingSource,
    SolidSource,
    Source,
    StillSource,
    on_strip,
    spread,
)
from .texts import TextLayout

# Of an effect's own time, in which its peak current is looked for.
_SAMPLED_SECONDS = 600
# A flash is so short that few samples would hit one.
_FLASH_SAMPLES = 8 * SAMPLES

type _Colors = str | UserPalette | Color


class SourceFactory:
    """Makes sources, and hands out the same one for as long as anything shows it."""

    def __init__(self, mixer: Mixer, pixel_count: int, clocks: SharedClocks) -> None:
        self.user_palettes: Mapping[str, UserPalette] = {}
        self.color = lru_cache(256)(mixer.light)
        self.solid = lru_cache(128)(lambda c: SolidSource(self.color(c), mixer.xyz))
        self.nothing = StillSource(self.color(BLACK), covers=False)
        self._mixer = mixer
        self.pixel_count = pixel_count
        self._shared_clocks = clocks
        self._palette = lru_cache(32)(partial(mix_palette, mixer=mixer))
        self._white = lru_cache(16)(lambda kelvin: mixer.light(Color.white(kelvin)))
        self._clocks: WeakValueDictionary[Hashable, Clock] = WeakValueDictionary()
        self._live: WeakValueDictionary[Hashable, Source] = WeakValueDictionary()

    def get(self, zone: Zone, stage: Stage, now: float) -> Source:
        """Return the source of a stage that is drawn on a zone."""
        match content := stage.content:
            case Solid(color):
                return self.solid(color)
            case Effect():
                colors: _Colors | None = (
                    self._chosen_palette(content) or content.spec.palette
                )
                return self._effect(zone, content, colors or content.color, stage, now)
            case Painting(pixels):
                return self._shared(self._painted, zone, pixels)
            case Bar():
                return self._shared(self._bar, zone, content)
            case Text(text, color, speed):
                clock = self._own_clock((zone.id, text), speed, now)
                ink = self._chosen_palette(content) or color
                behind = content.background or BLACK
                return self._shared(self._text, zone, text, ink, behind, clock)
            case Image(picture=None):
                return self.solid(BLACK)
            case Image(picture=Picture() as picture):
                clock = self._own_clock((zone.id, picture), content.speed, now)
                return self._shared(self._picture, zone, picture, content.tint, clock)
        return self.nothing

    def still(self, zone: Zone, light: LinearLight) -> Source:
        """Return a source that never changes."""
        return StillSource(on_strip(zone.spread(light), zone, self.pixel_count))

    def _chosen_palette(self, content: Effect | Text) -> str | UserPalette | None:
        """Return a content's palette. A user's hides one added in a later release."""
        built_in = content.palette if content.palette in PALETTES else None
        return self.user_palettes.get(content.palette, built_in)

    def _own_clock(self, key: Hashable, speed: int, now: float) -> Clock:
        clock = self._clocks.setdefault(key, Clock(speed, now))
        clock.set_speed(speed, now)
        return clock

    def _shared[*Ts](self, make: Callable[[*Ts], Source], *arguments: *Ts) -> Source:
        key = (make.__name__, arguments)
        if (source := self._live.get(key)) is None:
            source = self._live[key] = make(*arguments)
        return source

    def _painted(self, zone: Zone, pixels: bytes) -> Source:
        return self.still(zone, painted_light(pixels, zone.count, self._mixer))

    def _bar(self, zone: Zone, bar: Bar) -> Source:
        width, light = zone.columns, self.color(bar.color)
        columns = np.arange(zone.count, dtype=np.float32) % width
        edge = max(1, width / 50)

        def draw(now: float) -> LinearLight:
            lead = bar.fraction(now) * (width + edge - 1) - columns
            return light * clip_unit(lead / edge)

        if not bar.per_second:
            return self.still(zone, draw(0))
        return MovingSource(
            zone, self.pixel_count, draw, [bar.arrives], moves_until=bar.arrives
        )

    def _text(
        self, zone: Zone, text: str, colors: _Colors, background: Color, clock: Clock
    ) -> Source:
        layout, light = TextLayout(text, zone), self._mixed(colors)
        if isinstance(light, Palette):
            # Many palettes begin too dark to read.
            light = Surface(zone.count, 0, light, self._white, 0, zone.width).ramp(
                0.25
                + 0.75 * (np.arange(zone.count) % zone.columns + 0.5) / zone.columns
            )
        behind = self.color(background)
        contrast = light - behind

        def draw(seconds: float) -> LinearLight:
            return behind + contrast * layout.ink(seconds)

        if layout.scrolls:
            return MovingSource(
                zone, self.pixel_count, draw, spread(layout.pass_seconds), clock
            )
        return self.still(zone, draw(0))

    def _picture(
        self, zone: Zone, picture: Picture, tint: Color | None, clock: Clock
    ) -> Source:
        frames = PictureFrames(
            picture, zone, self._mixer, self.color(tint) if tint else None
        )
        if frames.is_still:
            return self.still(zone, frames.frame(0))
        return MovingSource(zone, self.pixel_count, frames.frame, frames.starts, clock)

    def _effect(
        self,
        zone: Zone,
        effect: Effect,
        colors: _Colors | None,
        stage: Stage,
        now: float,
    ) -> Source:
        assert colors
        # Only what shows is in the key, so that nothing else starts a cross-fade.
        effect, pace = replace(effect, color=None, palette=""), effect.spec.pace
        if effect.runs_once:
            return self._shared(self._once, zone, effect, colors, stage.timing)
        if pace in ("once", "still"):
            return self._shared(self._standing, zone, effect, colors)
        key = effect.effect if pace == "from_start" else None
        clock = self._shared_clocks.get(key, effect.speed, now)
        return self._shared(self._running, zone, effect, colors, clock)

    def _mixed(self, colors: _Colors) -> LinearLight | Palette:
        return (
            self.color(colors) if isinstance(colors, Color) else self._palette(colors)
        )

    def _drawer(self, zone: Zone, effect: Effect, colors: _Colors) -> Draw:
        """Return the effect as a function of its own time, over its background."""
        mixed = self._mixed(colors)
        surface = Surface(
            zone.count,
            effect.intensity / 100,
            mixed,
            self._white,
            zone.first * 31,
            zone.width,
        )
        draw = partial(effect.spec.draw, surface)
        if effect.background is None:
            return draw
        surface.has_background = True
        background = self.color(effect.background)
        full = 255 if isinstance(mixed, Palette) else max(float(mixed.max()), 1)

        def draw_over(time: float) -> LinearLight:
            light = draw(time)
            uncovered = np.maximum(1 - light.max(axis=0) / full, 0)
            result: LinearLight = light + background * uncovered
            return result

        return draw_over

    def _standing(self, zone: Zone, effect: Effect, colors: _Colors) -> Source:
        return self.still(zone, self._drawer(zone, effect, colors)(effect.has_ended))

    def _running(
        self, zone: Zone, effect: Effect, colors: _Colors, clock: Clock
    ) -> Source:
        times = spread(
            _SAMPLED_SECONDS, _FLASH_SAMPLES if effect.spec.flashes else SAMPLES
        )
        return MovingSource(
            zone, self.pixel_count, self._drawer(zone, effect, colors), times, clock
        )

    def _once(
        self, zone: Zone, effect: Effect, colors: _Colors, timing: Timing
    ) -> Source:
        started, duration = timing.started, timing.duration
        return MovingSource(
            zone,
            self.pixel_count,
            self._drawer(zone, effect, colors),
            np.linspace(0, 1, SAMPLES).tolist(),
            lambda now: min(max(now - started, 0) / duration, 1),
            started + duration,
        )
