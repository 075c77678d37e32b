"""Sources draw a content's light. Whatever a content returns or raises ends here."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
import logging
from math import inf
from typing import Any, override

import numpy as np

from ..color.color import LinearLight
from ..looks.fades import Value
from ..looks.resolved import ResolvedContent
from ..looks.zone import Zone

_LOGGER = logging.getLogger(__name__)


@lru_cache(16)
def _bounds(shape: tuple[int, ...]) -> tuple[LinearLight, LinearLight]:
    """Return 0 and 255 as whole arrays, which numpy compares twice as fast as numbers."""
    return np.zeros(shape, np.float32), np.full(shape, 255, np.float32)


def clip_light(light: LinearLight) -> LinearLight:
    """Bring a content's light between 0 and 255, in place. nan becomes 0."""
    dark, full = _bounds(light.shape)
    np.fmax(light, dark, light)
    np.fmin(light, full, light)
    return light


class Faults:
    """Counts the contents that have raised, and logs each name once."""

    def __init__(self) -> None:
        self.count = 0
        self._logged: set[str] = set()

    def report(self, name: str, error: Exception) -> None:
        """Note that a content cannot be drawn."""
        self.count += 1
        if name not in self._logged:
            self._logged.add(name)
            _LOGGER.error("Could not draw %r, so it stays dark", name, exc_info=error)


class Source(ABC):
    """Light for the pixels of a zone. `pixels` always counts from the strip's start."""

    full = 255.0
    """The level of its strongest die at 100%."""
    moves_until = -inf
    """Until when it moves by itself. Sound and entities may move it after that."""
    is_slow = False
    """Whether it moves so gradually that a few frames a second will do."""
    follows_sound = False
    hiding_level = 1.0
    """On a transparent segment, a pixel with a die at this level hides all beneath it."""

    @property
    def unrounded(self) -> Source:
        """Return what to draw where the current limit's gain will be rounded anyway."""
        return self

    def level(self, resolved: ResolvedContent, brightness: int) -> float:
        """Return its level at a brightness. 0 is off."""
        return resolved.level(brightness, self.full)

    @abstractmethod
    def amount(self, level: float, pixels: slice) -> Value:
        """Return what `draw` needs for a level. A fade moves from one amount to another."""

    def draw(self, amount: Value, now: float, pixels: slice, share: Value = 1) -> Value:  # noqa: ARG002
        """Return a share of some pixels' light. What stands still has it as its amount."""
        return amount * share

    def cover(self, now: float, pixels: slice) -> Value:
        """Return from 0 to 1 how much some pixels hide, whatever their brightness."""
        strongest = np.max(self._at_full(now, pixels), axis=0)
        cover: LinearLight = np.minimum(strongest / self.hiding_level, 1)
        return cover

    def _at_full(self, now: float, pixels: slice) -> LinearLight:
        return np.asarray(self.draw(self.amount(round(self.full), pixels), now, pixels))


class StillSource(Source):
    """A picture. It rests on whole levels, so that equal pixels stay equal."""

    def __init__(self, zone: Zone, die_count: int, light: LinearLight) -> None:
        self._first = zone.pixels.start
        self._light = np.empty((die_count, len(zone.spread_positions)), np.float32)
        self._light[:] = zone.spread(light)
        clip_light(self._light)

    @override
    def amount(self, level: float, pixels: slice) -> LinearLight:
        amount: LinearLight = np.rint(self._at_full(0, pixels) * (level / 255))
        return amount

    @override
    def _at_full(self, now: float, pixels: slice) -> LinearLight:
        return self._light[:, pixels.start - self._first : pixels.stop - self._first]


class MovingSource[T = Any](Source):
    """A function of a content's own time, which `clock` gives. Its amount is a gain.

    For an effect that follows sound, that time comes with what is heard.
    """

    def __init__(
        self,
        zone: Zone,
        die_count: int,
        draw: Callable[[T], LinearLight],
        on_error: Callable[[Exception], None],
        sample_times: Sequence[T],
        clock: Callable[[float], T],
        moves_until: float = inf,
    ) -> None:
        self.zone = zone
        self.moves_until = moves_until
        # What comes to an end by itself is a sunrise or a timer.
        self.is_slow = -inf < moves_until < inf
        self._die_count = die_count
        self._draw = draw
        self._on_error = on_error
        self._sample_times = sample_times
        self._clock = clock
        self._drawn: tuple[T, LinearLight] | None = None

    @override
    def amount(self, level: float, pixels: slice) -> Value:
        return level / 255

    @override
    def draw(self, amount: Value, now: float, pixels: slice, share: Value = 1) -> Value:
        light = self._at_full(now, pixels)
        return np.multiply(light, amount * share, light)

    def write(self, out: LinearLight, now: float, pixels: slice) -> None:
        """Write some pixels at 100%. They have yet to go through `clip_light`."""
        self._write(out, self._clock(now), pixels)

    def samples(self) -> Iterator[LinearLight]:
        """Yield frames of its zone at 100%, among which its peak is likely to be."""
        light = self._blank(self.zone.pixels)
        for time in self._sample_times:
            self._write(light, time, self.zone.pixels)
            yield clip_light(light)

    @override
    def _at_full(self, now: float, pixels: slice) -> LinearLight:
        light = self._blank(pixels)
        self.write(light, now, pixels)
        return clip_light(light)

    def _blank(self, pixels: slice) -> LinearLight:
        return np.empty((self._die_count, pixels.stop - pixels.start), np.float32)

    def _write(self, out: LinearLight, time: T, pixels: slice) -> None:
        zone = self.zone
        try:
            if pixels == zone.pixels and not (zone.transparent or self.is_slow):
                out[...] = zone.spread(self._draw(time))
                return
            # It is asked again: for other parts, for its cover, or before it has moved.
            if self._drawn is None or self._drawn[0] != time:
                self._drawn = time, self._blank(zone.pixels)
                self._drawn[1][...] = zone.spread(self._draw(time))
            first = zone.pixels.start
            out[...] = self._drawn[1][:, pixels.start - first : pixels.stop - first]
        except Exception as error:  # noqa: BLE001 (a content may raise anything)
            out[...] = 0
            self._draw, self._drawn = _darkness, None
            self._on_error(error)


def _darkness(_: object) -> LinearLight:
    return np.zeros((1, 1), np.float32)
