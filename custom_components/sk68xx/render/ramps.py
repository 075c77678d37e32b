"""Values on their way from one to another, everywhere at once or pixel by pixel."""

from dataclasses import dataclass
from math import inf

import numpy as np

from ..color.color import LinearLight
from ..color.dimming import curve, percent_at
from .sweeps import Sweep

type Value = float | LinearLight
"""A number, a column for all pixels, or an array as long as the strip."""

ALL = slice(None)
TINY = 1e-6


def part_of(value: Value, pixels: slice) -> Value:
    """Return a value for some pixels only."""
    if isinstance(value, np.ndarray) and value.shape[-1] > 1:
        return value[..., pixels]
    return value


def most(value: Value) -> float:
    """Return a value where it is highest."""
    return float(value.max()) if isinstance(value, np.ndarray) else value


def at_least(value: Value, floor: float) -> Value:
    """Return a value that is nowhere below a floor."""
    return (
        np.maximum(value, floor) if isinstance(value, np.ndarray) else max(value, floor)
    )


class Course:
    """The pace of a change between two levels, which follows the dimming curve.

    With a sweep, each pixel changes as the edge passes it.
    """

    def __init__(
        self,
        began: float,
        seconds: float,
        sweep: Sweep | None = None,
        levels: tuple[float, float] = (0, 0),
    ) -> None:
        self.seconds = seconds
        self.ends = began + seconds
        self._began = began
        self._sweep = sweep
        self._first, self._last = map(percent_at, levels)
        self._known: tuple[float, slice, Value] = (-inf, ALL, 0)

    def remaining(self, now: float, pixels: slice = ALL) -> Value:
        """Return the share of the change that is still to come, before its end."""
        if self._known[0] != now or self._known[1] is not pixels:
            self._known = now, pixels, self._remaining(now, pixels)
        return self._known[2]

    def _remaining(self, now: float, pixels: slice) -> Value:
        elapsed = max(now - self._began, 0) / self.seconds
        first, last = self._first, self._last
        if self._sweep:
            share = self._sweep.remaining(elapsed, pixels)
            # Squared towards the dark side, so that the edge looks even.
            if last > first + 1:
                share *= 2 - share
            elif last < first - 1:
                share *= share
            return share
        if abs(last - first) < 1:
            return 1 - elapsed
        reached = curve(first + (last - first) * elapsed)
        return (curve(last) - reached) / (curve(last) - curve(first))


_OVER = Course(-inf, 0)


@dataclass(frozen=True, slots=True, eq=False)
class Ramp:
    """A straight line to `end`, on which every die only ever moves one way."""

    end: Value
    excess: Value = 0
    """How far from the end it began."""
    course: Course = _OVER

    @classmethod
    def through(cls, present: Value, end: Value, course: Course, now: float) -> Ramp:
        """Return the ramp that has a value now, on a course that may have begun."""
        if now >= course.ends:
            return cls(end)
        remaining = course.remaining(now)
        if isinstance(remaining, np.ndarray) and not remaining.all():
            # Where a wipe has passed already, there is no way left to go.
            end = np.where(remaining > 0, end, present).astype(np.float32)
        return cls(end, (present - end) / at_least(remaining, TINY), course)

    def towards(self, end: Value, course: Course, now: float) -> Ramp:
        """Return a ramp from this one's present value."""
        return Ramp.through(self.at(now), end, course, now)

    def at(self, now: float, pixels: slice = ALL) -> Value:
        """Return the value at a moment."""
        end = part_of(self.end, pixels)
        if now >= self.course.ends:
            return end
        return end + part_of(self.excess, pixels) * self.course.remaining(now, pixels)


ZERO, ONE = Ramp(0), Ramp(1)
