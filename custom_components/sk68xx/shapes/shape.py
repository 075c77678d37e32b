"""A light's pixels as points in space."""

from enum import Enum, auto
from functools import cached_property
from hashlib import blake2b
from math import tau

import numpy as np
from numpy.typing import NDArray

type Points = NDArray[np.float64]
"""Three rows: to the right, downwards and to the back. A column is a pixel."""
type Places = NDArray[np.float64]
"""One number for each pixel."""

# A scan of a flat thing is never quite flat.
_FLAT_DEPTH = 0.15


class Kind(Enum):
    """What decides which way is forward on a shape."""

    LINE = auto()
    PANEL = auto()
    """Full rows, numbered from the top left."""
    GRID = auto()
    """Cells of rows and columns, in any order and with gaps."""
    RING = auto()
    ARC = auto()
    """A part of a ring."""
    FREE = auto()
    """Points anywhere, such as those of a cone or a scanned tree."""


class Shape:
    """Points from 0 on each axis, in a unit that is about the gap between neighbours."""

    def __init__(self, kind: Kind, points: Points) -> None:
        self.kind = kind
        self.points: Points = points - points.min(axis=1, keepdims=True)
        self.points.flags.writeable = False
        self.count: int = points.shape[1]
        self._digest = blake2b(self.points.tobytes(), digest_size=16).hexdigest()

    def __eq__(self, other: object) -> bool:
        """Return whether another has the same kind and points."""
        return isinstance(other, Shape) and (
            (self.kind, self._digest) == (other.kind, other._digest)
        )

    def __hash__(self) -> int:
        """Return a hash of the points."""
        return hash(self._digest)

    def __repr__(self) -> str:
        """Return a text that tells it from other shapes."""
        return f"Shape({self.kind.name}, {self._digest})"

    @cached_property
    def extent(self) -> tuple[float, float, float]:
        """Return how far the outermost pixels are apart: across, down and in depth."""
        across, down, depth = self.points.max(axis=1).tolist()
        return across, down, depth

    @property
    def panel_width(self) -> int:
        """Return the pixels in each row of a panel, or else 0."""
        return round(self.extent[0]) + 1 if self.kind is Kind.PANEL else 0

    @property
    def is_grid(self) -> bool:
        """Return whether its pixels lie in rows and columns."""
        return self.kind in (Kind.PANEL, Kind.GRID)

    @property
    def has_depth(self) -> bool:
        """Return whether it has a back, as a tree does."""
        return has_depth(self.points)

    @cached_property
    def polar(self) -> tuple[Places, Places]:
        """Return each pixel's angle, from 0 to 1, and its distance from the middle.

        On a flat shape the angle runs clockwise from the top. With depth, both go around
        the upright axis: from the back, and from left to right along the front.
        """
        x, y, z = self.points
        if self.has_depth:
            # Unlike the middle of the outline, the mean does not follow one long branch.
            sine, cosine = x.mean() - x, z - z.mean()
        elif self.kind is Kind.RING:
            sine, cosine = x - x.mean(), y.mean() - y
        else:
            sine, cosine = x - self.extent[0] / 2, self.extent[1] / 2 - y
        # Rounded, so that a pixel at the very top has 0 and not nearly 1.
        turns = (np.arctan2(sine, cosine) / tau).round(9)
        return turns % 1, np.hypot(sine, cosine)


def has_depth(points: Points) -> bool:
    """Return whether some points reach far enough back to have a front and a back."""
    sides = np.ptp(points, axis=1)
    return bool(sides[2] > _FLAT_DEPTH * min(sides[:2].max(), 2 * sides[0]))
