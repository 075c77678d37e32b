"""Things that fall: down a plane, or to the first pixel of a strip."""

from math import tau

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from ..shapes.directions import DOWN
from ..shapes.views import Canvas
from .dots import dots
from .events import Events
from .registry import effect
from .signals import HALF, ONE, RANDOM_COUNT, Row, random_for
from .surface import Surface, per_surface

_DROP_PIXELS = 9
# A place in the rain is a whole number: the drop, and in the low bits how far behind it.
_DROP_BITS = 16
_DROP_STEPS = 1 << _DROP_BITS


_BEHIND = (np.arange(_DROP_STEPS, dtype=np.float32) + 0.5) / _DROP_STEPS
_DROP = np.minimum(_BEHIND * _DROP_PIXELS, np.maximum(1.2 - 1.8 * _BEHIND, 0) ** 3)
_NEAR_AND_FAR = np.array([1, 0.3], np.float32)


@per_surface
def _rain(s: Surface) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """Return each pixel's place in the near and the far rain, and which drops fall."""
    places = s.rise.astype(float) / _DROP_PIXELS + np.array([[0], [5000]])
    share = s.vary(0.15, 0.9)
    if s.is_plane:
        places += random_for(s.index.astype(np.intp) + np.array([[0], [500]])) * 4000
        share /= 2
    falls = random_for(np.arange(RANDOM_COUNT), s.seed) < share
    return np.rint(places * _DROP_STEPS).astype(np.intp), falls


@effect(
    "Rain",
    palette="Ice",
    intensity="heaviness of the rain",
    has_background=True,
    canvas=Canvas.PLANE,
    heading=DOWN,
    falls=True,
)
def rain(s: Surface, t: float) -> LinearLight:
    """Run drops down to the first pixel, the near ones faster and brighter."""
    places, falls = _rain(s)
    moved = [int(t * pace % RANDOM_COUNT * _DROP_STEPS) for pace in (1.5, 0.825)]
    fallen = places + np.array(moved, np.intp)[:, None]
    drops = _DROP.take(fallen & (_DROP_STEPS - 1))
    drops *= falls.take(fallen >> _DROP_BITS, mode="wrap")
    level: Row = np.minimum(_NEAR_AND_FAR.dot(drops) + 0.008, ONE)
    return s.ramp(level) * level


@per_surface
def _flakes(s: Surface) -> tuple[Events, Row, int]:
    """Return the flakes, how near each is, and how many pixels they fall."""
    drop = s.height if s.is_plane else s.count
    count = max(round(s.count * s.vary(0.02, 0.12) * (1 if s.is_plane else 2)), 2)
    flakes = Events(count, s.seed)
    return flakes, ((flakes.rates.astype(np.float32) - 0.5) / 0.7) ** 2, drop + 1


@effect(
    "Snow",
    palette="Ice",
    intensity="number of flakes",
    has_background=True,
    canvas=Canvas.PLANE,
    heading=DOWN,
    falls=True,
)
def snow(s: Surface, t: float) -> LinearLight:
    """Let flakes drift down and sway, the near ones faster and whiter."""
    flakes, nearness, drop = _flakes(s)
    keys, age = flakes.at(t * (2 + s.height / 12) / drop)
    fallen = age * drop
    if s.is_plane:
        column = random_for(keys) * s.width
        sway = np.sin(column * 40 + t / 4 % 1 * tau)
        level = dots(s, column + sway - HALF, fallen - ONE, nearness)
    else:
        level = dots(s, s.count - fallen, fallen, nearness)
    return s.ramp(level + HALF) * level
