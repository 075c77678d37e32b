"""The one model of a fade: from a mix of values to one value, at some pace.

Brightness, contents and followed entities all fade like this. If a fade from red to
blue is interrupted after a quarter, the next one starts from 75% red and 25% blue.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from math import inf
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from ..color.dimming import curve
from .wipes import Wipe

type Value = float | LinearLight
"""One number for all pixels, or an array with a column for each pixel or one for all."""
type Mix[T] = tuple[tuple[T, Value], ...]
"""Values with their shares, which add up to 1. After a wipe, shares differ by pixel."""

# A shorter fade would be over before Home Assistant is back from a restart.
LONG_FADE_SECONDS = 5
# Without a cap, commands that keep interrupting a fade would pile up running effects.
MOST_MIXED = 12
ALL_PIXELS = slice(None)
# Of full brightness, this is a fortieth of one level.
_UNSEEN_SHARE = 1e-4
_TINY = 1e-6


def part_of(value: Value, pixels: slice | NDArray[np.intp]) -> Value:
    """Return some pixels of a value that covers the whole strip."""
    if isinstance(value, np.ndarray) and value.shape[-1] > 1:
        return value[..., pixels]
    return value


def highest(value: Value) -> float:
    """Return a value at the pixel where it is highest."""
    return float(value.max()) if isinstance(value, np.ndarray) else value


def at_least(value: Value, floor: float) -> Value:
    """Return a value that is nowhere below a floor."""
    if isinstance(value, np.ndarray):
        return np.maximum(value, floor)
    return max(value, floor)


def share_of(part: Value, whole: Value) -> Value:
    """Return a quotient that is 0 where both are."""
    return part / at_least(whole, _TINY)


@dataclass(frozen=True, eq=False)
class Easing:
    """When a fade runs, and how far it has come at each moment."""

    began: float
    seconds: float
    percents: tuple[float, float] = (0, 0)
    """Where its ends lie on the dimming curve. It follows that curve between them."""
    wipe: Wipe | None = None
    joined: float | None = None
    """The moment from which the change is counted, if that is later than `began`."""
    _last_answer: list[tuple[float, Value]] = field(
        default_factory=lambda: [(-inf, 1)], init=False, repr=False
    )

    @property
    def ends(self) -> float:
        """Return when the fade arrives."""
        return self.began + self.seconds

    @property
    def is_long(self) -> bool:
        """Return whether it goes on after a restart."""
        return self.seconds >= LONG_FADE_SECONDS

    def remaining(self, now: float) -> Value:
        """Return the share of the change that is still to come, from 1 down to 0."""
        # Every light and every content in the fade asks this for each frame.
        moment, share = self._last_answer[0]
        if moment != now:
            share = self._remaining_of_all(now)
            if self.joined is not None:
                share = share_of(share, self._remaining_of_all(min(self.joined, now)))
            self._last_answer[0] = now, share
        return share

    def _remaining_of_all(self, now: float) -> Value:
        if now >= self.ends:
            return 0
        elapsed = max(now - self.began, 0) / self.seconds
        first, last = self.percents
        if abs(last - first) <= 1:
            return self.wipe.remaining(elapsed) if self.wipe else 1 - elapsed
        if self.wipe:
            # The eye sees more at the dark side of the edge, so that side is gentler.
            share = self.wipe.remaining(elapsed)
            return share * (2 - share if last > first else share)
        end = curve(last)
        return (end - curve(first + (last - first) * elapsed)) / (end - curve(first))


OVER = Easing(-inf, 0)
NEVER = Easing(inf, 1)
"""A fade with this easing stands still at its origin."""


@dataclass(frozen=True, slots=True, eq=False)
class Ramp:
    """A number or a light that moves in a straight line, at the pace of an easing."""

    easing: Easing
    end: Value
    excess: Value = 0
    """Its start, less its end."""
    pixels: slice = ALL_PIXELS

    def at(self, now: float) -> Value:
        """Return its value at a moment."""
        if now >= self.easing.ends:
            return self.end
        return self.end + self.excess * part_of(self.easing.remaining(now), self.pixels)


@dataclass(frozen=True, slots=True, eq=False)
class Fade[T]:
    """The way from `origin` to `target`. With no origin it has arrived."""

    target: T
    origin: Mix[T] = ()
    easing: Easing = OVER

    @property
    def values(self) -> list[T]:
        """Return all that it mixes, with the target last."""
        return [*(value for value, _ in self.origin), self.target]

    def shares(self) -> list[tuple[T, Ramp]]:
        """Return each value's share over time, with the target last."""
        return [
            *((value, Ramp(self.easing, 0, share)) for value, share in self.origin),
            (self.target, Ramp(self.easing, 1, -1)),
        ]

    def mix(self, now: float) -> Mix[T]:
        """Return what shows at a moment."""
        return tuple((value, share.at(now)) for value, share in self.shares())

    def ramp(self, value_of: Callable[[T], Value], pixels: slice = ALL_PIXELS) -> Ramp:
        """Return the course of something that each value has, such as its light."""
        end = value_of(self.target)
        if not self.origin:
            return Ramp(OVER, end)
        start = sum(value_of(v) * part_of(share, pixels) for v, share in self.origin)
        return Ramp(self.easing, end, start - end, pixels)

    def towards(self, target: T, easing: Easing, now: float) -> Fade[T]:
        """Return a new fade that starts from what this one shows."""
        return fade_from(self.mix(now), target, easing, now)

    def settled(self, now: float) -> Self:
        """Return it without its origin, if it has arrived."""
        has_arrived = self.origin and now >= self.easing.ends
        return replace(self, origin=(), easing=OVER) if has_arrived else self

    def mapped(self, change: Callable[[T], T]) -> Fade[T]:
        """Return the same fade between changed values."""
        origin = tuple((change(value), share) for value, share in self.origin)
        return Fade(change(self.target), origin, self.easing)


def fade_from[T](
    shown: Iterable[tuple[T, Value]], target: T, easing: Easing, now: float
) -> Fade[T]:
    """Return a fade that starts from a mix, whose oldest value comes first."""
    if now >= easing.ends:
        return Fade(target)
    values: list[T] = []
    shares: list[Value] = []
    for value, share in shown:
        if value in values:
            known = values.index(value)
            shares[known] = shares[known] + share
        elif highest(share) >= _UNSEEN_SHARE:
            values.append(value)
            shares.append(share)
    while len(values) > MOST_MIXED:
        # The faintest gives its share to the value that followed it, which is likely
        # to be the most similar.
        faintest = min(range(len(values) - 1), key=lambda n: highest(shares[n]))
        del values[faintest]
        given = shares.pop(faintest)
        shares[faintest] = shares[faintest] + given
    return Fade(target, tuple(zip(values, shares, strict=True)), easing)
