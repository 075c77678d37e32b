"""Sources of light at full brightness: effects, paintings, bars, text and pictures."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from math import inf
from weakref import WeakValueDictionary

import numpy as np

from ..color.color import Color, LinearLight
from ..color.mixer import Mixer
from ..effects import EFFECTS, Effect, Surface
from ..effects.palettes import PALETTES, Palette, UserPalette, mix_palette
from ..effects.signals import clip_unit
from ..looks.effect_names import ENDED_EFFECTS
from ..looks.layout import Zone
from ..looks.look import IMAGE, PAINTED, PROGRESS, TEXT, Look, Progress
from ..pictures.picture import Picture
from .paintings import painted_light
from .pictures import PictureFrames
from .source import Source
from .texts import TextLayout

# The speed doubles with each of these steps: from an eighth to eight times.
_SPEED_DOUBLING = 50 / 3

_BLACK = Color((0, 0, 0))

type _Colors = str | UserPalette | Color


class _Clock:
    """An effect's time, which goes on from where it is when the speed changes."""

    def __init__(self, rate: float, origin: float) -> None:
        self._rate = rate
        self._origin = origin
        self._time_at_origin = 0.0

    def set_rate(self, rate: float, now: float) -> None:
        if rate != self._rate:
            self._time_at_origin, self._origin, self._rate = self(now), now, rate

    def __call__(self, now: float) -> float:
        return self._time_at_origin + (now - self._origin) * self._rate


@dataclass(frozen=True, slots=True)
class _EffectInputs:
    """All that an effect's picture depends on, apart from the time."""

    zone: Zone
    effect: Effect
    intensity: int
    colors: _Colors
    background: Color | None


class Sources:
    """Makes sources, and hands out the same one for as long as anything shows it."""

    def __init__(self, mixer: Mixer) -> None:
        self._mixer = mixer
        self.user_palettes: Mapping[str, UserPalette] = {}
        self.color = lru_cache(256)(mixer.light)
        self._palette = lru_cache(32)(partial(mix_palette, mixer=mixer))
        self._white = lru_cache(16)(lambda kelvin: mixer.light(Color.white(kelvin)))
        self._clocks: WeakValueDictionary[Hashable, _Clock] = WeakValueDictionary()
        self._live: WeakValueDictionary[Hashable, Source] = WeakValueDictionary()

    def get(self, zone: Zone, look: Look, gain: float, now: float) -> Source:
        """Return the source for a look that has an effect, to be shown at `gain`."""
        source = self._source(zone, look, now)
        if source.moves_until > -inf:
            return source
        return self._shared(self._on_whole_levels, zone, source, gain)

    @staticmethod
    def _on_whole_levels(zone: Zone, still: Source, gain: float) -> Source:
        """Return a still picture on whole levels at `gain`, so equal pixels stay equal."""
        first, stop = zone.first, zone.last + 1

        def draw(now: float) -> LinearLight:
            light: LinearLight = np.rint(still.light(now, first, stop) * gain) / gain
            return light

        return Source(Zone(zone.id, first, zone.last), draw)

    def _source(self, zone: Zone, look: Look, now: float) -> Source:
        if look.effect == PAINTED:
            return self._shared(self._painted, zone, look.painting)
        if look.effect == PROGRESS:
            return self._shared(self._bar, zone, look.progress, look.color)
        if look.effect == TEXT:
            colors = self._chosen_palette(look) or look.color
            clock = self._clock((zone.id, TEXT, look.text), look.speed, now, now)
            return self._shared(
                self._text, zone, look.text, colors, look.background, clock
            )
        if look.effect == IMAGE:
            picture = look.image.picture if look.image else None
            clock = self._clock((zone.id, picture), look.speed, now, now)
            return self._shared(self._picture, zone, picture, clock)
        effect = ENDED_EFFECTS.get(str(look.effect)) or EFFECTS[str(look.effect)]
        inputs = _EffectInputs(
            zone,
            effect,
            look.intensity,
            self._chosen_palette(look) or effect.palette or look.color,
            look.background if effect.has_background else None,
        )
        if look.effect in ENDED_EFFECTS:
            return self._shared(self._standing, inputs, 1)
        if effect.pace == "once":
            return self._shared(self._once, inputs, look.started, look.duration)
        if effect.pace == "still":
            return self._shared(self._standing, inputs, 0)
        origin = now if effect.pace == "from_start" else 0
        clock = self._clock((zone.id, effect.name), look.speed, origin, now)
        return self._shared(self._running, inputs, clock)

    def _chosen_palette(self, look: Look) -> str | UserPalette | None:
        """Return the look's palette. A user's hides one added in a later release."""
        built_in = look.palette if look.palette in PALETTES else None
        return self.user_palettes.get(look.palette, built_in)

    def _clock(self, key: Hashable, speed: int, origin: float, now: float) -> _Clock:
        rate = 2 ** ((speed - 50) / _SPEED_DOUBLING)
        clock = self._clocks.setdefault(key, _Clock(rate, origin))
        clock.set_rate(rate, now)
        return clock

    def _shared[*Ts](self, make: Callable[[*Ts], Source], *arguments: *Ts) -> Source:
        key = (make.__name__, arguments)
        if (source := self._live.get(key)) is None:
            source = self._live[key] = make(*arguments)
        return source

    def _painted(self, zone: Zone, pixels: bytes) -> Source:
        return Source.still(zone, painted_light(pixels, zone.count, self._mixer))

    def _bar(self, zone: Zone, bar: Progress, color: Color) -> Source:
        width, light = zone.columns, self.color(color)
        columns = np.arange(zone.count, dtype=np.float32) % width
        edge = max(1, width / 50)

        def draw(now: float) -> LinearLight:
            lead = bar.fraction(now) * (width + edge - 1) - columns
            return light * clip_unit(lead / edge)

        return Source(zone, draw, bar.arrives)

    def _text(
        self,
        zone: Zone,
        text: str,
        colors: _Colors,
        background: Color | None,
        clock: _Clock,
    ) -> Source:
        layout, light = TextLayout(text, zone), self._mixed(colors)
        if isinstance(light, Palette):
            # Many palettes begin too dark to read.
            light = Surface(zone.count, 0, light, self._white, 0, zone.width).ramp(
                0.25
                + 0.75 * (np.arange(zone.count) % zone.columns + 0.5) / zone.columns
            )
        behind = self.color(background or _BLACK)
        contrast = light - behind
        return Source(
            zone,
            lambda now: behind + contrast * layout.ink(clock(now)),
            inf if layout.scrolls else -inf,
        )

    def _picture(self, zone: Zone, picture: Picture | None, clock: _Clock) -> Source:
        if picture is None:
            return Source.still(zone, self.color(_BLACK))
        frames = PictureFrames(picture, zone, self._mixer)
        if frames.is_still:
            return Source.still(zone, frames.frame(0))
        return Source(zone, lambda now: frames.frame(clock(now)), inf)

    def _mixed(self, colors: _Colors) -> LinearLight | Palette:
        return (
            self.color(colors) if isinstance(colors, Color) else self._palette(colors)
        )

    def _drawer(self, inputs: _EffectInputs) -> Callable[[float], LinearLight]:
        """Return the effect as a function of its own time, over its background."""
        zone, colors = inputs.zone, self._mixed(inputs.colors)
        surface = Surface(
            zone.count,
            inputs.intensity / 100,
            colors,
            self._white,
            zone.first * 31,
            zone.width,
        )
        draw = partial(inputs.effect.draw, surface)
        if inputs.background is None:
            return draw
        surface.has_background = True
        background = self.color(inputs.background)
        full = 255 if isinstance(colors, Palette) else max(float(colors.max()), 1)

        def draw_over(time: float) -> LinearLight:
            light = draw(time)
            uncovered = np.maximum(1 - light.max(axis=0) / full, 0)
            result: LinearLight = light + background * uncovered
            return result

        return draw_over

    def _standing(self, inputs: _EffectInputs, time: float) -> Source:
        return Source.still(inputs.zone, self._drawer(inputs)(time))

    def _running(self, inputs: _EffectInputs, clock: _Clock) -> Source:
        draw = self._drawer(inputs)
        return Source(inputs.zone, lambda now: draw(clock(now)), inf)

    def _once(self, inputs: _EffectInputs, started: float, duration: float) -> Source:
        draw = self._drawer(inputs)
        return Source(
            inputs.zone,
            lambda now: draw(min(max(now - started, 0) / duration, 1)),
            started + duration,
        )
