"""The row or grid that something draws, and the table from each pixel to its cell."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from math import sqrt

import numpy as np
from numpy.typing import NDArray

from .directions import (
    BACKWARD,
    DOWN,
    FORWARD,
    INWARD,
    OUTWARD,
    RIGHT,
    UP,
    Course,
    course_of,
)
from .shape import Kind, Places, Shape

type Cells = NDArray[np.intp]

# A grid has at most so many cells, or one for each pixel. One with gaps may have two.
_MOST_CELLS = 1024


class Canvas(Enum):
    """What an effect draws."""

    ROW = auto()
    """One row, which every shape lays along the direction."""
    BANDS = auto()
    """A grid, but a row in a named direction, where its bands would otherwise slant."""
    PLANE = auto()
    """A grid. Around a ring it is a row."""
    TEXTURE = auto()
    """A grid also on a ring, where its row would show a seam."""
    POINTS = auto()
    """Single pixels, of which no two share a cell."""


@dataclass(frozen=True, slots=True)
class Drawing:
    """What an effect draws, and which way that moves before a direction turns it."""

    canvas: Canvas = Canvas.ROW
    heading: str = RIGHT
    """On a grid: right, up, down or outward."""
    falls: bool = False
    """Whether in a row it moves towards the first cell."""


ROW = Drawing()


@dataclass(frozen=True, slots=True, eq=False)
class View:
    """Cells, counted row by row from the top left, and the one that each pixel shows."""

    width: int
    height: int
    cells: Cells | None
    """None if each pixel shows the cell of its own number."""
    is_closed: bool = False
    """Whether the row's ends meet."""

    @property
    def count(self) -> int:
        """Return the number of cells."""
        return self.width * self.height

    @property
    def table(self) -> Cells:
        """Return each pixel's cell."""
        return np.arange(self.count) if self.cells is None else self.cells

    def lay[T: np.generic](self, drawn: NDArray[T]) -> NDArray[T]:
        """Return a column for each pixel, from one for each cell. A single one stays."""
        if self.cells is None or drawn.shape[1] == 1:
            return drawn
        return drawn.take(self.cells, axis=1, mode="clip")

    def flipped(self) -> View:
        """Return it with a row the other way round, and a grid upside down."""
        return replace(self, cells=self.count - 1 - self.table)


def _view(width: int, height: int, cells: Cells, *, is_closed: bool = False) -> View:
    is_in_order = np.array_equal(cells, np.arange(width * height))
    return View(width, height, None if is_in_order else cells, is_closed)


def _steps(places: Places, most: float) -> tuple[int, Cells]:
    """Return how many cells some places take up, and the cell of each."""
    length = float(np.ptp(places))
    count = max(min(round(length) + 1, int(most)), 1)
    scale = (count - 1) / (length or 1)
    # Rounded first, so that pixels that mirror each other get the same cell.
    return count, np.rint(((places - places.min()) * scale).round(6)).astype(np.intp)


def _most_cells(shape: Shape) -> int:
    return max(shape.count * (2 if shape.kind is Kind.GRID else 1), _MOST_CELLS)


def _grid(across: Places, down: Places, most: int) -> View:
    """Return the finest grid of square cells that has no more than so many."""
    width, height = (round(np.ptp(places)) + 1 for places in (across, down))
    scale = min(sqrt(most / (width * height)), 1)
    height, rows = _steps(down, min(round(height * scale), most))
    width, columns = _steps(across, min(round(width * scale), most // height))
    return _view(width, height, rows * width + columns)


def upright(shape: Shape, most_cells: int | None = None) -> View:
    """Return a shape as it is seen from the front."""
    return _grid(shape.points[0], shape.points[1], most_cells or _most_cells(shape))


def _row(course: Course, most: int) -> View:
    if not course.lap:
        width, cells = _steps(course.along, most)
        return _view(width, 1, cells)
    width = min(round(course.lap), most)
    cells = np.floor(course.shares * width + 1e-6).astype(np.intp) % width
    return _view(width, 1, cells, is_closed=True)


def _turned(shape: Shape, direction: str, heading: str) -> View | None:
    """Return the grid on which what moves one way takes another, if there is one."""
    if direction in (FORWARD, heading):
        return upright(shape)
    if heading == OUTWARD:
        return _inside_out(shape) if direction == INWARD else None
    along, across, _ = course_of(shape, direction)
    turned = {RIGHT: (along, across), UP: (across, -along), DOWN: (-across, along)}
    return _grid(*turned[heading], _most_cells(shape))


def _inside_out(shape: Shape) -> View:
    """Return the front with its middle and its edge swapped."""
    half = np.array(shape.extent[:2])[:, None] / 2
    from_middle = shape.points[:2] - half
    reach = (abs(from_middle) / np.maximum(half, 0.5)).max(axis=0)
    across, down = from_middle * ((1 - reach) / np.maximum(reach, 1e-9))
    return _grid(across, down, _most_cells(shape))


def _takes_grid(shape: Shape, direction: str, drawing: Drawing) -> bool:
    is_forward = direction == FORWARD
    match drawing.canvas:
        case Canvas.POINTS:
            return is_forward and shape.is_grid
        case Canvas.BANDS:
            return is_forward and shape.kind not in (Kind.RING, Kind.ARC)
        case Canvas.PLANE:
            return not (is_forward and shape.kind in (Kind.RING, Kind.ARC))
    return drawing.canvas is Canvas.TEXTURE


def view_of(shape: Shape, direction: str, drawing: Drawing = ROW) -> View:
    """Return what to draw for a direction.

    Forward is each drawing's own way: Fire rises and Snow falls. Backward flips that.
    The other directions say where it moves.
    """
    if direction == BACKWARD:
        return view_of(shape, FORWARD, drawing).flipped()
    if shape.kind is Kind.LINE and direction == FORWARD:
        return View(shape.count, 1, None)
    is_weather = drawing.falls and drawing.canvas is Canvas.PLANE
    if is_weather and direction == FORWARD and shape.kind is Kind.RING:
        # On a grid it would only flash where it crosses the ring.
        return view_of(shape, DOWN).flipped()
    if _takes_grid(shape, direction, drawing):
        view = _turned(shape, direction, drawing.heading)
        if view and min(view.width, view.height) > 1:
            return view
        if (
            direction == FORWARD
            and shape.kind is Kind.FREE
            and drawing.heading != RIGHT
        ):
            # A pole is too thin for a grid, but it has an up and a down.
            direction = drawing.heading
    if drawing.heading == OUTWARD and direction in (OUTWARD, INWARD):
        return _from_middle(shape, is_inward=direction == INWARD)
    course = course_of(shape, direction)
    if drawing.canvas is Canvas.POINTS:
        return _view(shape.count, 1, course.along.argsort(kind="stable").argsort())
    view = _row(course, _most_cells(shape))
    return view.flipped() if drawing.falls and direction != FORWARD else view


def _from_middle(shape: Shape, *, is_inward: bool) -> View:
    """Return a row for what spreads from its middle. Inward, each half is turned round."""
    view = view_of(shape, FORWARD)
    if not is_inward:
        return view
    half = view.width // 2
    return replace(view, cells=(half - 1 - view.table) % view.width)
