"""Make the source of light for each kind of content."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from math import inf
from typing import cast
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np

from ..color.color import BLACK, Color, LinearLight
from ..color.mixer import Mixer
from ..effects import Surface
from ..effects.palettes import Palette, UserPalette, mix_palette
from ..effects.signals import clip_unit
from ..formula import Formula, Program, Travel
from ..looks.content import Bar, Effect, Image, Painting, SavedEffect, Solid, Text
from ..looks.look import Timing
from ..looks.resolved import ResolvedContent
from ..looks.zone import Zone
from ..pictures.picture import Picture
from ..shapes.directions import FORWARD
from ..shapes.views import view_of
from .clocks import Clock, Scroll, SharedClocks
from .dither import thresholds
from .effects import EffectDrawer, full_level
from .flash_guard import FlashGuard
from .formulas import (
    FormulaDrawer,
    Home,
    Moments,
    affordable_samples,
    made_up_moments,
    pixels_of,
)
from .hearing import Heard, Hearing, SoundDrawer, loud_samples
from .paintings import PaintedSource
from .pictures import PictureFrames
from .solids import SolidSource
from .source import Faults, MovingSource, Source, StillSource
from .texts import TextLayout

# An effect's peak current is looked for in so many frames, over so long a time.
_SAMPLES = 32
_SAMPLED_SECONDS = 600
# A flash is so short that few samples would hit one.
_FLASH_SAMPLES = 8 * _SAMPLES
_GOLDEN = (5**0.5 - 1) / 2

type Part = tuple[MovingSource, slice]
"""A source, and the pixels that show it."""
type _Colors = str | UserPalette | Color
type _Family = tuple[int, Effect, _Colors, Clock]
"""What neighbours must share to be drawn as one, beginning with their length."""


def _sample_times(seconds: float, count: int = _SAMPLES) -> list[float]:
    """Return times that cover any cycle evenly, which equal steps might not."""
    return [n * _GOLDEN % 1 * seconds for n in range(count)]


def _glowing[S: Source](source: S, colors: LinearLight | Palette) -> S:
    """Have a source hide what is beneath only as far as it is lit. Pictures hide it all."""
    source.hiding_level = full_level(colors)
    return source


class SourceFactory:
    """Makes sources, and hands out the same one for as long as anything shows it."""

    def __init__(
        self,
        mixer: Mixer,
        pixel_count: int,
        clocks: SharedClocks,
        faults: Faults,
        home: Home,
        sound_delay: float = 0,
    ) -> None:
        self._home = home
        self._travels: WeakValueDictionary[Hashable, Travel] = WeakValueDictionary()
        self.color = color = mixer.light
        self.thresholds = order = thresholds(pixel_count)
        self._solid = lru_cache(128)(
            lambda each: SolidSource(
                mixer.steps(each), order, dims_by_pixels=mixer.dims_by_pixels
            )
        )
        self._white = lambda kelvin: color(Color.white(kelvin))
        self._palette = lru_cache(32)(partial(mix_palette, mixer=mixer))
        self._text_layout = lru_cache(32)(TextLayout)
        self.hearing = Hearing(sound_delay)
        self._mixer = mixer
        self._faults = faults
        self._shared_clocks = clocks
        self._clocks: WeakValueDictionary[Hashable, Clock] = WeakValueDictionary()
        self._scrolls: WeakValueDictionary[Hashable, Scroll] = WeakValueDictionary()
        self._in_use: WeakValueDictionary[Hashable, Source] = WeakValueDictionary()
        self._families: WeakKeyDictionary[Source, _Family] = WeakKeyDictionary()

    def get(
        self,
        zone: Zone,
        resolved: ResolvedContent,
        now: float,
        *,
        is_latest: bool = True,
    ) -> Source:
        """Return the source of a content on a zone, or darkness if making it fails.

        Of the texts that an entity has had, only the latest sets how far they scroll.
        """
        try:
            return self._make(zone, resolved, now, is_latest)
        except Exception as error:  # noqa: BLE001 (a content may raise anything)
            assert resolved.content
            self._faults.report(resolved.content.label, error)
            return self._solid(BLACK)

    def still(self, zone: Zone, light: LinearLight) -> Source:
        """Return a source that never changes."""
        return StillSource(zone, self._mixer.chip.die_count, light)

    def moving[T](
        self,
        name: str,
        zone: Zone,
        draw: Callable[[T], LinearLight],
        sample_times: Sequence[T],
        clock: Callable[[float], T],
        until: float = inf,
    ) -> MovingSource[T]:
        """Return a source that is drawn for each frame. The log knows it by its name."""
        dies, report = self._mixer.chip.die_count, partial(self._faults.report, name)
        return MovingSource(zone, dies, draw, report, sample_times, clock, until)

    def joined(self, parts: Iterable[Part]) -> Iterator[Part]:
        """Yield some sources, with one in place of neighbours that can be drawn as one."""
        rows: list[tuple[_Family, list[Zone]]] = []
        for source, pixels in parts:
            family, zone = self._families.get(source), source.zone
            if not family or pixels != zone.pixels:
                yield source, pixels
            elif rows and (rows[-1][0], rows[-1][1][-1].last + 1) == (
                family,
                zone.first,
            ):
                rows[-1][1].append(zone)
            else:
                rows.append((family, [zone]))
        for (_, effect, colors, clock), zones in rows:
            source = self._shared(self._running, tuple(zones), effect, colors, clock)
            yield source, source.zone.pixels

    def _make(
        self, zone: Zone, resolved: ResolvedContent, now: float, is_latest: bool
    ) -> Source:
        match content := resolved.content:
            case Solid(color):
                return self._solid(color)
            case Effect():
                return self._effect(zone, content, resolved, now)
            case SavedEffect() if resolved.formula and resolved.palette:
                clock = self._shared_clocks.get(None, content.speed, now)
                return self._shared(
                    self._formula,
                    zone,
                    content,
                    resolved.formula,
                    resolved.palette,
                    clock,
                )
            case Painting(pixels):
                return self._shared(self._painted, zone, pixels)
            case Bar():
                return self._shared(self._bar, zone, content)
            case Text(text, color, speed):
                key = zone.id, content.code or text
                scroll = self._scrolls.setdefault(key, Scroll(speed, now))
                scroll.set_speed(speed, now)
                if is_latest and (layout := self._text_layout(text, zone)).scrolls:
                    scroll.set_length(layout.pass_seconds, now)
                ink, behind = resolved.palette or color, content.background or BLACK
                return self._shared(self._text, zone, text, ink, behind, scroll)
            case Image(picture=Picture() as picture, speed=speed):
                clock = self._clocks.setdefault((zone.id, picture), Clock(speed, now))
                clock.set_speed(speed, now)
                return self._shared(self._picture, zone, picture, content.tint, clock)
        return self._solid(BLACK)

    def _shared[S: Source, *Ts](self, make: Callable[[*Ts], S], *arguments: *Ts) -> S:
        key = (make.__name__, arguments)
        if (source := self._in_use.get(key)) is None:
            source = self._in_use[key] = make(*arguments)
        return cast(S, source)

    def _painted(self, zone: Zone, pixels: bytes) -> Source:
        return PaintedSource(zone, pixels, self._mixer)

    def _bar(self, zone: Zone, bar: Bar) -> Source:
        row, light = view_of(zone.shape, bar.direction), self.color(bar.color)
        width, columns = row.width, row.table.astype(np.float32)
        edge = max(1, width / 50)

        def draw(now: float) -> LinearLight:
            lead = bar.fraction(now) * (width + edge - 1) - columns
            return light * clip_unit(lead / edge)

        if not bar.per_second:
            return _glowing(self.still(zone, draw(0)), light)
        moving = self.moving(bar.label, zone, draw, [bar.arrives], float, bar.arrives)
        return _glowing(moving, light)

    def _text(
        self, zone: Zone, text: str, colors: _Colors, background: Color, scroll: Scroll
    ) -> Source:
        layout, light = self._text_layout(text, zone), self._mixed(colors)
        front = zone.front
        if isinstance(light, Palette):
            # Many palettes begin too dark to read, so their first quarter is left out.
            surface = Surface(front.count, 0, light, self._white, 0, front.width)
            light = surface.ramp(0.25 + 0.75 * surface.x)
        behind = self.color(background)
        contrast = light - behind

        def draw(seconds: float) -> LinearLight:
            return front.lay(behind + contrast * layout.ink(seconds))

        if not layout.scrolls:
            return self.still(zone, draw(0))
        times = _sample_times(layout.pass_seconds)
        return self.moving(Text.KIND, zone, draw, times, scroll)

    def _picture(
        self, zone: Zone, picture: Picture, tint: Color | None, clock: Clock
    ) -> Source:
        frames = PictureFrames(
            picture, zone, self._mixer, self.color(tint) if tint else None
        )
        if frames.is_still:
            return self.still(zone, frames.frame(0))
        return self.moving(Image.KIND, zone, frames.frame, frames.starts, clock)

    def _effect(
        self, zone: Zone, effect: Effect, resolved: ResolvedContent, now: float
    ) -> Source:
        colors: _Colors | None = resolved.palette or effect.color
        assert colors
        effect, pace = replace(effect, color=None, palette=""), effect.spec.pace
        if effect.runs_once:
            return self._shared(self._once, zone, effect, colors, resolved.timing)
        if pace in ("once", "still"):
            return self._shared(self._standing, zone, effect, colors)
        key = effect.effect if pace == "from_start" else None
        clock = self._shared_clocks.get(key, effect.speed, now)
        if effect.spec.follows_sound:
            return self._shared(self._dancing, zone, effect, colors, clock)
        return self._shared(self._running, (zone,), effect, colors, clock)

    def _mixed(self, colors: _Colors) -> LinearLight | Palette:
        return (
            self.color(colors) if isinstance(colors, Color) else self._palette(colors)
        )

    def _drawer(self, zone: Zone, effect: Effect, colors: _Colors) -> EffectDrawer:
        background = self.color(effect.background) if effect.background else None
        return EffectDrawer(zone, effect, self._mixed(colors), background, self._white)

    def _standing(self, zone: Zone, effect: Effect, colors: _Colors) -> Source:
        drawer = self._drawer(zone, effect, colors)
        return _glowing(self.still(zone, drawer.draw(effect.has_ended)), drawer.colors)

    def _dancing(
        self, zone: Zone, effect: Effect, colors: _Colors, clock: Clock
    ) -> Source:
        drawer, hearing = self._drawer(zone, effect, colors), self.hearing
        source = self.moving(
            effect.label,
            zone,
            SoundDrawer(drawer, self._mixer.xyz[1]),
            loud_samples(clock.rate),
            lambda now: Heard(clock(now), hearing.at(now, clock.rate), now),
            -inf,
        )
        source.follows_sound = True
        return _glowing(source, drawer.colors)

    def _running(
        self, zones: tuple[Zone, ...], effect: Effect, colors: _Colors, clock: Clock
    ) -> MovingSource:
        count = _FLASH_SAMPLES if effect.spec.flashes else _SAMPLES
        times = _sample_times(_SAMPLED_SECONDS, count)
        zone, *neighbours = zones
        drawer = self._drawer(zone, effect, colors)
        if neighbours:
            zone = replace(zone, last=neighbours[-1].last)
            drawer.take_on([self._drawer(each, effect, colors) for each in neighbours])
        source = self.moving(effect.label, zone, drawer.draw, times, clock)
        is_straight = zone.is_plain and zone.is_line and effect.direction == FORWARD
        if effect.spec.is_pointwise and is_straight:
            self._families[source] = zone.length, effect, colors, clock
        return _glowing(source, drawer.colors)

    def _formula(
        self,
        zone: Zone,
        effect: SavedEffect,
        formula: Formula,
        palette: str | UserPalette,
        clock: Clock,
    ) -> Source:
        pixels = pixels_of(zone.shape, effect.direction)
        color = self.color(effect.color)
        program = Program(
            formula,
            pixels,
            self._mixer,
            color,
            self._palette(palette),
            effect.intensity / 100,
        )
        # What has been travelled outlasts a new speed, colour or text.
        travel = self._travels.setdefault((zone.id, effect.effect), Travel())
        guard = FlashGuard(self._mixer.xyz[1]) if formula.follows_sound else None
        count = affordable_samples(formula, zone.count, _SAMPLES)
        times = _sample_times(_SAMPLED_SECONDS, count)
        moments = Moments(formula, clock, self._home, self.hearing)
        source = self.moving(
            effect.label,
            zone,
            FormulaDrawer(program, travel, guard),
            list(made_up_moments(formula, sorted(times))),
            moments,
            inf if moments.has_time else -inf,
        )
        source.is_slow = not moments.is_quick
        source.follows_sound = formula.follows_sound
        source.hiding_level = full_level(color) if effect.tint else 255
        return source

    def _once(
        self, zone: Zone, effect: Effect, colors: _Colors, timing: Timing
    ) -> Source:
        started, duration = timing.started, timing.duration
        drawer = self._drawer(zone, effect, colors)
        if len(timing.first_light) == self._mixer.chip.die_count:
            first_light = np.array(timing.first_light, np.float32)[:, None]
            drawer.surface.start_from(first_light, self._mixer.xyz[1])
        source = self.moving(
            effect.label,
            zone,
            drawer.draw,
            np.linspace(0, 1, _SAMPLES).tolist(),
            lambda now: min(max(now - started, 0) / duration, 1),
            started + duration,
        )
        return _glowing(source, drawer.colors)
