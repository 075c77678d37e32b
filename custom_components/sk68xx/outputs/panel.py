"""A panel's geometry, as the order of its pixels along the wire."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

CORNERS = ["top_left", "top_right", "bottom_left", "bottom_right"]


@dataclass(frozen=True, slots=True)
class Panel:
    """How pixels are wired. A tile's size of 0 is the panel's own.

    All tiles are wired alike. They follow one another row by row, from the same corner.
    """

    pixel_count: int
    width: int
    start: str
    serpentine: bool
    vertical: bool
    tile_width: int
    tile_height: int

    @property
    def height(self) -> int:
        """Return the number of rows."""
        return self.pixel_count // self.width

    def wire_order(self) -> NDArray[np.intp]:
        """Return the pixel, counted row by row, at each place along the wire."""
        grid = np.arange(self.pixel_count).reshape(self.height, self.width)
        if self.start.startswith("bottom"):
            grid = grid[::-1]
        if self.start.endswith("right"):
            grid = grid[:, ::-1]
        height, width = self.tile_height or self.height, self.tile_width or self.width
        tiles = grid.reshape(-1, height, self.width // width, width).swapaxes(1, 2)
        lines = (tiles.swapaxes(2, 3) if self.vertical else tiles).copy()
        if self.serpentine:
            lines[:, :, 1::2] = lines[:, :, 1::2, ::-1].copy()
        return lines.ravel()
