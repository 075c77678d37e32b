"""Tell the forms apart, and stand what was read upright."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...outputs import OutputError
from .ledmap import bare_ledmap, ledmap_cells, parse_ledmap
from .orientation import Figure, upright
from .tables import read_table
from .text import MAX_LENGTH, cleaned, too_long
from .xmodel import read_xmodel

_MOST_CELLS_A_SIDE = 16_384


@dataclass(frozen=True, eq=False)
class Positions:
    """A light's pixels in space, in the light's order."""

    points: NDArray[np.float64]
    """Three rows, each from 0: to the right, downwards and to the back."""
    places: tuple[int, ...]
    """The place on the wire of each of those pixels."""
    is_grid: bool
    """Whether the points are whole cells of one plane. Others reach 1 at most."""


def read_positions(
    text: str, places: Sequence[int], pixel_count: int, up_axis: str, panel_width: int
) -> Positions:
    """Return the positions of the pixels at `places` on a wire, or raise OutputError.

    Only a ledmap can leave some of them out. If it has no width, it takes the panel's.
    """
    if len(text) > MAX_LENGTH:
        raise too_long()
    text = cleaned(text)
    start = text.lstrip()[:1]
    figure: Figure
    if start == "<":
        figure = read_xmodel(text, len(places))
    elif ledmap := (
        parse_ledmap(text) if start == "{" else bare_ledmap(text, pixel_count, places)
    ):
        figure, places = ledmap_cells(ledmap, places, pixel_count, panel_width)
    else:
        figure = read_table(text, len(places))
    points = upright(figure, up_axis)
    if points.max() >= _MOST_CELLS_A_SIDE:
        raise OutputError("positions_too_wide", most=_MOST_CELLS_A_SIDE)
    points.flags.writeable = False
    return Positions(points, tuple(places), figure.is_grid)
