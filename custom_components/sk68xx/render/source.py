"""A content's light, which a level scales. A level is that of the strongest die."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import ceil, floor, inf
from typing import override

import numpy as np

from ..color.color import LinearLight
from ..color.colorimetry import Matrix
from ..color.dimming import SolidLevels
from ..looks.layout import Zone
from .ramps import ALL, Value

type Draw = Callable[[float], LinearLight]

SAMPLES = 32
"""How many frames of what moves are looked at for its peak current."""
_GOLDEN = (5**0.5 - 1) / 2
GAIN_PER_TENTH = 1.1
"""A step of the slider that is plain to see."""
# So that a frame seldom has to be rounded a second time.
_ROUNDING_MARGIN = 0.99
# Below this, whole levels are too few for each tenth of the slider to get its own.
_FINE_LEVEL = 5
_LEAST_WHOLE_GAIN = 1.081


def spread(seconds: float, count: int = SAMPLES) -> list[float]:
    """Return times within a span that fall evenly on any cycle."""
    return [n * _GOLDEN % 1 * seconds for n in range(count)]


def on_strip(light: LinearLight, zone: Zone, pixel_count: int) -> LinearLight:
    """Return a zone's light in an array as long as the strip. A column stays one."""
    if light.shape[1] in (1, pixel_count):
        return light
    whole = np.zeros((len(light), pixel_count), np.float32)
    whole[:, zone.pixels] = light
    return whole


class Source(ABC):
    """Light for some of a strip's pixels."""

    full = 255.0
    """The level at 100%."""
    is_black = False
    is_flat = False
    """Whether it is one unchanging colour."""
    covers = True
    """Whether it hides the lights beneath."""
    moves_until = -inf

    @abstractmethod
    def amount(self, level: float) -> Value:
        """Return what `draw` needs for a level. Amounts add and scale as light does."""

    @abstractmethod
    def draw(self, amount: Value, now: float, pixels: slice) -> Value:
        """Return the light of some pixels, given their part of an amount."""

    @abstractmethod
    def samples(self) -> Iterator[LinearLight]:
        """Yield frames at 100% that are likely to hold its peak."""

    def frozen(self, amount: Value, now: float) -> Value:
        """Return its light of a moment as the amount of a still source."""
        return self.draw(amount, now, ALL)

    def below(self, top: float, tenths: float) -> float:
        """Return the level that is some tenths of the slider below a top one."""
        return float(_ROUNDING_MARGIN * top / GAIN_PER_TENTH**tenths)


class StillSource(Source):
    """A picture as long as the strip, or one column. It rests on whole levels."""

    def __init__(self, light: LinearLight, *, covers: bool = True) -> None:
        self.covers = covers
        self.is_flat = light.shape[1] == 1
        self._full_total = float(light.sum())
        self.is_black = not self._full_total
        self._light = light
        self._totals: dict[float, float] = {}

    def amount(self, level: float) -> Value:
        """Return the light itself. At a whole level, equal pixels stay equal."""
        light = self._light * (level / self.full)
        return light if level % 1 else np.rint(light)

    @override
    def draw(self, amount: Value, now: float, pixels: slice) -> Value:
        """Return the amount."""
        return amount

    def samples(self) -> Iterator[LinearLight]:
        """Yield its one frame."""
        yield self._light

    def below(self, top: float, tenths: float) -> float:
        """Go down by whole levels, until those are too coarse and must be spread out."""
        if self.is_black or top > self.full * GAIN_PER_TENTH**tenths * 1.5:
            return top
        upper = floor(top) if top >= _FINE_LEVEL else top
        for _ in range(floor(tenths)):
            upper = self._tenth_below(upper)
        if not (part := tenths % 1):
            return upper
        lower = self._tenth_below(upper)
        if lower % 1:
            total = self._total(upper) * (1 - part) + self._total(lower) * part
            return self._spread_out(total)
        return round(upper + (lower - upper) * part)

    def _tenth_below(self, level: float) -> float:
        total = self._total(level)
        # Each whole step overshoots, so less is asked of it.
        most = total / _LEAST_WHOLE_GAIN
        steps = range(
            min(floor(self._spread_out(most)) + 2, ceil(level) - 1), _FINE_LEVEL - 1, -1
        )
        whole = (step for step in steps if self._total(step) <= most)
        return next(whole, 0) or self._spread_out(total / GAIN_PER_TENTH)

    def _spread_out(self, total: float) -> float:
        return total * self.full / self._full_total

    def _total(self, level: float) -> float:
        if level % 1:
            return self._full_total * level / self.full
        if level not in self._totals:
            self._totals[level] = float(np.sum(self.amount(level)))
        return self._totals[level]


class SolidSource(StillSource):
    """One colour, whose whole levels keep its hue."""

    def __init__(self, light: LinearLight, dies_xyz: Matrix) -> None:
        super().__init__(light)
        levels = SolidLevels(light, dies_xyz)
        self.full = levels.peak or self.full
        self._step = lru_cache(8)(lambda step: levels.levels(step).astype(np.float32))

    def amount(self, level: float) -> Value:
        """Return the dies' levels."""
        if level % 1 or self.is_black:
            return super().amount(level)
        return self._step(int(level))


class MovingSource(Source):
    """A zone's light as a function of its own time, which a clock gives."""

    def __init__(
        self,
        zone: Zone,
        pixel_count: int,
        draw: Draw,
        sample_times: Sequence[float],
        clock: Callable[[float], float] = float,
        moves_until: float = inf,
    ) -> None:
        self.moves_until = moves_until
        self._zone = zone
        self._pixel_count = pixel_count
        self._draw = draw
        self._sample_times = sample_times
        self._clock = clock
        self._drawn: tuple[float, LinearLight] | None = None

    def amount(self, level: float) -> Value:
        """Return the gain."""
        return level / self.full

    def light(self, now: float, pixels: slice) -> LinearLight:
        """Return some of its pixels at 100%, or one column that holds for all."""
        moment = min(now, self.moves_until)
        if self._drawn is None or self._drawn[0] != moment:
            self._drawn = moment, self._zone.spread(self._draw(self._clock(moment)))
        light, first = self._drawn[1], self._zone.first
        if light.shape[1] in (1, pixels.stop - pixels.start):
            return light
        return light[:, pixels.start - first : pixels.stop - first]

    def draw(self, amount: Value, now: float, pixels: slice) -> Value:
        """Return its light times the gain."""
        return self.light(now, pixels) * amount

    def frozen(self, amount: Value, now: float) -> Value:
        """Return its light of a moment, as long as the strip."""
        light = self.light(now, self._zone.pixels)
        return on_strip(light, self._zone, self._pixel_count) * amount

    def samples(self) -> Iterator[LinearLight]:
        """Yield the same frames whatever the moment and the speed."""
        for time in self._sample_times:
            light = self._zone.spread(self._draw(time))
            yield on_strip(light, self._zone, self._pixel_count)
