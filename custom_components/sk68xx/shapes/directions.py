"""The directions in which things can move over a shape."""

from math import tau
from typing import NamedTuple

import numpy as np

from .shape import Kind, Places, Shape

FORWARD, BACKWARD = "forward", "backward"
UP, DOWN, RIGHT, LEFT = "up", "down", "right", "left"
OUTWARD, INWARD, AROUND = "outward", "inward", "around"
DIRECTIONS = [FORWARD, BACKWARD, UP, DOWN, RIGHT, LEFT, OUTWARD, INWARD, AROUND]

_OPPOSITES = {BACKWARD: FORWARD, DOWN: UP, LEFT: RIGHT, INWARD: OUTWARD}
# Two directions look alike if no pixel's turn differs by this share of the way.
_ALIKE = 0.1


class Course(NamedTuple):
    """Each pixel's place in a direction, and to the right of it, in the shape's unit."""

    along: Places
    across: Places
    lap: float = 0
    """If it comes back to its start, the length of one round."""

    @property
    def shares(self) -> Places:
        """Return how far each pixel has come, from 0 to 1, to the middle of its cell."""
        if self.lap:
            return self.along / self.lap
        result: Places = (self.along - self.along.min() + 0.5) / (
            np.ptp(self.along) + 1
        )
        return result


def course_of(shape: Shape, direction: str) -> Course:
    """Return a direction on a shape. Where that has no height, up is forward, and so on."""
    if direction in _OPPOSITES:
        along, across, lap = course_of(shape, _OPPOSITES[direction])
        return Course(lap - 1 - along if lap else -along, -across, lap)
    x, y, _ = shape.points
    width, height, _ = shape.extent
    if direction == UP and height >= 1:
        return Course(-y, x)
    if direction == RIGHT and width >= 1:
        return Course(x, y)
    has_middle = shape.kind not in (Kind.RING, Kind.ARC) and min(width, height) >= 1
    if direction in (OUTWARD, AROUND) and has_middle:
        angles, radii = shape.polar
        lap = max(tau * float(radii.mean()), 2)
        if direction == OUTWARD:
            return Course(radii, angles * lap)
        return Course(angles * lap, y if shape.has_depth else -radii, lap)
    forward = _forward(shape)
    if direction == OUTWARD:
        return Course(abs(forward.along - forward.along.max() / 2), forward.across)
    return forward


def _forward(shape: Shape) -> Course:
    """Return the way across a grid, and along the wire of anything else."""
    x, y, _ = shape.points
    if shape.is_grid:
        return Course(x, y) if shape.extent[0] else Course(y, x)
    lap = shape.count if shape.kind is Kind.RING else 0
    return Course(np.arange(shape.count, dtype=np.float64), np.zeros(shape.count), lap)


def directions_on(shape: Shape) -> list[str]:
    """Return the directions that differ on a shape. Of two alike, the first stays."""
    found: dict[str, Places] = {}
    for direction in DIRECTIONS:
        shares = course_of(shape, direction).shares
        if all(abs(shares - other).max() >= _ALIKE for other in found.values()):
            found[direction] = shares
    return list(found)
