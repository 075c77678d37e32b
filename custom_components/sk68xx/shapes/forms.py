"""The ways to make a shape, and a segment's part of one."""

from functools import lru_cache
from math import tau

import numpy as np
from numpy.typing import NDArray

from .shape import Kind, Points, Shape, has_depth

# A cone is one and a half times as tall as it is wide, and its tip is cut off.
_CONE_HEIGHT = 3
_CONE_TIP = 0.05
_CONE_STEPS = 4096
# A file's grid that is emptier than this is only the paper that a figure was drawn on.
_LEAST_FILLED_GRID = 0.2
_LEAST_FILLED_LATTICE = 0.5
_LATTICE_SLACK = 0.02
# The share of the pixels that get a cell to themselves. Front and back share theirs.
_OWN_CELLS_FLAT, _OWN_CELLS_DEEP = 0.85, 0.6
_SEARCH_STEPS = 12


def _flat(across: NDArray[np.number], down: NDArray[np.number]) -> Points:
    return np.array([across, down, np.zeros(len(across))], np.float64)


@lru_cache(128)
def line(count: int) -> Shape:
    """Return a straight strip from left to right."""
    return Shape(Kind.LINE, _flat(np.arange(count), np.zeros(count)))


def panel(width: int, height: int) -> Shape:
    """Return full rows."""
    rows, columns = np.divmod(np.arange(width * height), width)
    return Shape(Kind.PANEL, _flat(columns, rows))


def ring(count: int) -> Shape:
    """Return a circle that runs clockwise from the top."""
    angles, radius = np.arange(count) * (tau / count), count / tau
    return Shape(Kind.RING, _flat(np.sin(angles), -np.cos(angles)) * radius)


def cone(count: int, turns: float) -> Shape:
    """Return a string that is wound up a cone, with even gaps along it.

    It starts at the front, and goes to the right. The lower turns have more pixels.
    """

    def spiral(heights: NDArray[np.float64]) -> Points:
        radii, angles = 1 - (1 - _CONE_TIP) * heights, heights * turns * tau
        return np.array(
            [radii * np.sin(angles), -_CONE_HEIGHT * heights, -radii * np.cos(angles)]
        )

    fine = np.linspace(0, 1, _CONE_STEPS)
    steps = np.linalg.norm(np.diff(spiral(fine)), axis=0)
    lengths = np.concatenate([[0], steps.cumsum()])
    return _free(spiral(np.interp(np.linspace(0, lengths[-1], count), lengths, fine)))


def custom(points: Points, *, is_grid: bool = False) -> Shape:
    """Return points in any unit, or with `is_grid` in whole cells."""
    points = points - points.min(axis=1, keepdims=True)
    if is_grid:
        is_one_row = not points[1].any()
        if is_one_row or _filled_share(points) >= _LEAST_FILLED_GRID:
            return Shape(Kind.GRID, points)
    elif (cells := _lattice(points)) is not None:
        return Shape(Kind.GRID, cells)
    return _free(points)


def _filled_share(cells: Points) -> float:
    return float(cells.shape[1] / np.prod(cells[:2].max(axis=1) + 1))


def _lattice(points: Points) -> Points | None:
    """Return the cells of points that lie in rows and columns, as a matrix's do."""
    if points[2].any() or not points[0].any():
        return None
    size = points.max()
    gaps = np.concatenate([np.diff(np.unique(axis)) for axis in points[:2]])
    # Numbers that were rounded for the file leave the smallest gap a little short.
    cells = points * (round(size / max(gaps.min(), size / points.size)) / size)
    whole = np.rint(cells)
    is_even = abs(cells - whole).max() < _LATTICE_SLACK
    return whole if is_even and _filled_share(whole) >= _LEAST_FILLED_LATTICE else None


def _free(points: Points) -> Shape:
    """Return points in the largest unit at which most have a cell to themselves."""
    front = points[:2] - points[:2].min(axis=1, keepdims=True)
    if not (size := front.max()):
        return line(points.shape[1])

    def cells_taken(side: float) -> int:
        columns, rows = np.rint(front * (side / size))
        return len(np.unique(rows * (side + 2) + columns))

    coarse, fine = 1.0, 2.0 * points.shape[1]
    share = _OWN_CELLS_DEEP if has_depth(points) else _OWN_CELLS_FLAT
    wanted = share * cells_taken(fine)
    for _ in range(_SEARCH_STEPS):
        middle = (coarse * fine) ** 0.5
        coarse, fine = (
            (coarse, middle) if cells_taken(middle) >= wanted else (middle, fine)
        )
    return Shape(Kind.FREE, points * (fine / size))


def part_of(shape: Shape, pixels: NDArray[np.intp], *, is_reversed: bool) -> Shape:
    """Return some neighbours along the wire as a shape of their own.

    Reversed, its first pixel is their last, and a grid is upside down.
    """
    count, width = len(pixels), shape.panel_width
    if shape.kind is Kind.LINE or (width and (pixels[0] % width or count % width)):
        return line(count)
    points = shape.points[:, pixels[::-1] if is_reversed else pixels]
    if is_reversed and shape.is_grid:
        points = -points
    is_arc = shape.kind is Kind.RING and count < shape.count
    return Shape(Kind.ARC if is_arc else shape.kind, points)
