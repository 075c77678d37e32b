"""The pixels of one light: the whole strip or a segment."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..shapes.directions import directions_on
from ..shapes.forms import line
from ..shapes.shape import Shape
from ..shapes.views import View, upright


@dataclass(frozen=True)
class Zone:
    """A range of the strip's pixels. On a ring it may go on past the end, from 0."""

    id: str
    first: int
    last: int
    reverse: bool = False
    mirror: bool = False
    grouping: int = 1
    transparent: bool = False
    own_shape: Shape | None = None
    """None where effects see a line."""
    wraps_at: int = 0
    """The strip's length, if it crosses a ring's seam."""

    @property
    def length(self) -> int:
        """Return the number of pixels on the strip."""
        return self.last + self.wraps_at - self.first + 1

    @cached_property
    def stretches(self) -> tuple[slice, ...]:
        """Return where on the strip it lies: in one piece, or in two across a seam."""
        if self.wraps_at:
            return slice(self.first, self.wraps_at), slice(0, self.last + 1)
        return (self.pixels,)

    @cached_property
    def pixels(self) -> slice:
        """Return the shortest piece of the strip that holds all of it."""
        if self.wraps_at:
            return slice(0, self.wraps_at)
        return slice(self.first, self.last + 1)

    @cached_property
    def members(self) -> NDArray[np.intp]:
        """Return the strip's number of each of its pixels, from `first` to `last`."""
        return np.asarray(np.r_[self.stretches], np.intp)

    def has(self, pixel: int) -> bool:
        """Return whether a pixel of the strip is one of its own."""
        return any(each.start <= pixel < each.stop for each in self.stretches)

    @property
    def count(self) -> int:
        """Return the number of pixels that effects and paintings see."""
        half = (self.length + 1) // 2 if self.mirror else self.length
        return -(-half // self.grouping)

    @property
    def is_line(self) -> bool:
        """Return whether it has no rows, for a text or a picture."""
        return self.own_shape is None

    @property
    def shape(self) -> Shape:
        """Return where those `count` pixels are."""
        return self.own_shape or line(self.count)

    @cached_property
    def front(self) -> View:
        """Return the upright grid on which text and pictures are drawn."""
        return upright(self.own_shape) if self.own_shape else View(self.count, 1, None)

    @property
    def size(self) -> tuple[int, int]:
        """Return the width and height that text and pictures have. A line is one row."""
        return self.front.width, self.front.height

    @cached_property
    def directions(self) -> list[str]:
        """Return the directions that differ on it."""
        return directions_on(self.shape)

    @cached_property
    def is_plain(self) -> bool:
        """Return whether effects and paintings lie on the strip pixel for pixel."""
        return not (self.reverse or self.mirror or self.grouping > 1 or self.wraps_at)

    @cached_property
    def positions(self) -> NDArray[np.intp]:
        """Return which of the `count` pixels each of its `members` shows."""
        index = np.arange(self.length)
        if self.mirror:
            index = np.minimum(index, index[::-1])
        if self.reverse:
            index = index.max() - index
        return index // self.grouping

    @cached_property
    def spread_positions(self) -> NDArray[np.intp]:
        """Return the same for all of `pixels`. Those between its stretches get 0."""
        positions = np.zeros(self.pixels.stop - self.pixels.start, np.intp)
        positions[self.members - self.pixels.start] = self.positions
        return positions

    def spread[T: np.generic](self, columns: NDArray[T]) -> NDArray[T]:
        """Return `count` columns laid out on `pixels`. A single one stays single."""
        if self.is_plain or columns.shape[1] == 1:
            return columns
        return columns.take(self.spread_positions, axis=1)
