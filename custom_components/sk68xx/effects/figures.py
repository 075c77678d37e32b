"""Figures made for a plane. A strip shows the line through their middle."""

from math import tau

import numpy as np

from ..color.color import LinearLight
from ..shapes.directions import OUTWARD
from ..shapes.views import Canvas
from .dots import dots
from .events import Events
from .registry import effect
from .signals import HALF, Curve, Row, clip_unit, matrix_product, random_for, wave
from .surface import Surface, per_surface

_COURSES = 1500
_APPROACH = Curve(lambda age: np.array([1 / (4 - 3.4 * age), 1.6 * age * age]))
_BELL = Curve(lambda distance: np.exp(-distance * distance), -4, 4)
_BODY = Curve(lambda total: clip_unit(total * 2.2 - 0.4) ** 2)


@per_surface
def _arms(s: Surface) -> tuple[Row, Row, Row]:
    """Return each pixel's place in the two arms and in the palette, and their depth."""
    right, down = s.index - (s.width - 1) / 2, (s.y - 0.5) * s.height
    radius = np.hypot(right, down)
    turns = radius / max(s.span * s.vary(0.6, 0.12), 3)
    # The arms meet in the middle, where they would only flicker.
    depth = clip_unit(0.2 + radius / 2)
    return turns + np.arctan2(down, right) * (2 / tau), radius / s.span, depth


@effect(
    "Spiral",
    palette="Party",
    intensity="how tightly it is wound",
    has_background=True,
    canvas=Canvas.PLANE,
    heading=OUTWARD,
)
def spiral(s: Surface, t: float) -> LinearLight:
    """Turn two arms about the middle, with colours that flow outwards."""
    arms, radius, depth = _arms(s)
    level = 1 - depth * wave(arms, 1, -t / 2)
    return s.loop(radius, 1.1, -t / 11) * (level * level)


@per_surface
def _stars(s: Surface) -> tuple[Events, Row, Row]:
    """Return the stars, the middle, and for each key a course that ends out of sight."""
    keys = np.arange(_COURSES)
    heading = random_for(keys) * tau
    courses = np.array([np.cos(heading), np.sin(heading) * s.is_plane])
    courses *= (0.6 + 0.6 * random_for(keys, 5)) / abs(courses).max(axis=0)
    sides = np.array([[s.width], [s.height]], np.float32)
    count = max(round(s.count**0.75 * s.vary(0.15, 0.9)), 2)
    return Events(count, s.seed), (sides - 1) / 2, courses * (sides + 1) / 2


@effect(
    "Starfield",
    palette="Ice",
    intensity="number of stars",
    has_background=True,
    canvas=Canvas.PLANE,
    heading=OUTWARD,
)
def starfield(s: Surface, t: float) -> LinearLight:
    """Fly through stars, which brighten and speed up as they pass."""
    stars, middle, courses = _stars(s)
    keys, age = stars.at(t / 3.5)
    out, brightness = _APPROACH.at(age)
    x, y = middle + courses.take(keys % _COURSES, axis=1) * out
    level = dots(s, x, y, brightness)
    return s.ramp(level + HALF) * level


class _Blobs:
    """Balls that each cross the surface and come back at a pace of their own.

    A ball is a bell across the columns times a bell down the rows. Arrays hold both axes.
    """

    def __init__(self, s: Surface) -> None:
        short, long = sorted((s.width, s.height))
        self.count = min(3 + long // max(2 * short, 16), 5)
        self.hues: Row = np.arange(self.count, dtype=np.float32) / self.count
        keys = np.arange(2 * self.count).reshape(-1, 2) + s.seed
        room = (s.count / self.count) ** (0.5 if s.is_plane else 1)
        size = s.vary(0.17, 0.5) * (0.8 + 0.4 * random_for(keys[:, :1], 3))
        radius = np.maximum(room * size, 1)
        self._sides = np.array([s.width, s.height])
        margin = np.minimum(radius / 2, (self._sides - 1) / 4)
        self._travel = (self._sides - 1 - 2 * margin) / radius
        self._start = 2 * random_for(keys, 1).astype(float)
        pace = (0.6 + 0.8 * random_for(keys, 2)) * max(s.span, long / 2) / 9
        self._rate = pace / (self._sides + 3)
        pixels = np.r_[: s.width, : s.height] - margin.repeat(self._sides, axis=1)
        self._pixels = (pixels / radius).astype(np.float32)

    def at(self, t: float) -> Row:
        """Return how much each ball has of each column, and then of each row."""
        there = abs((self._start + self._rate * t) % 2 - 1) * self._travel
        middles = there.astype(np.float32).repeat(self._sides, axis=1)
        return _BELL.at(self._pixels - middles)


_blobs = per_surface(_Blobs)


@effect(
    "Blobs",
    palette="Party",
    intensity="size of the blobs",
    has_background=True,
    canvas=Canvas.PLANE,
)
def blobs(s: Surface, t: float) -> LinearLight:
    """Bounce blobs off the edges, and let them melt together where they meet."""
    balls = _blobs(s)
    bells = balls.at(t)
    columns, rows = bells[:, : s.width], bells[:, s.width :].T
    total = rows.dot(columns).ravel()
    colors = s.loop(balls.hues, 1, t / 40)
    mixed = matrix_product((rows * colors[:, None]).reshape(-1, balls.count), columns)
    light: LinearLight = mixed.reshape(-1, s.count) * (_BODY.at(total) / total)
    return light
