"""A pixel a row: plain lists of numbers, and tables with a header."""

from collections import Counter
from collections.abc import Sequence
import re

import numpy as np

from ...outputs import OutputError
from ..shape import Points
from .gaps import filled_in
from .header import Header, find_header, unclear_columns
from .orientation import Figure, fitted
from .rows import Row, bad_line, read_numbers, split_rows

_WHOLE_NUMBER = re.compile(r"(\d{1,9})(?:[.,]0*)?")
# A camera may miss a few pixels at either end. More than that is another strip's table.
_FEW_PIXELS, _FEW_SHARE = 3, 0.1


def read_table(text: str, count: int) -> Figure:
    """Return the positions of `count` pixels, or raise OutputError."""
    titles, rows = split_rows(text)
    header = find_header(titles, rows)
    coordinates = _named_cells(rows, header) if header else _plain_cells(rows)
    is_deep = len(coordinates[0].cells) == 3
    if header and header.number is not None:
        numbers = _pixel_numbers(rows, header.number)
        points = _numbered_points(coordinates, numbers, count, header)
    else:
        points = _points(coordinates)
        if len(rows) != count:
            raise OutputError("positions_count", found=len(rows), count=count)
    if header and header.is_marimapper:
        # It turns its camera's pictures upside down, so that y points up in a scan.
        return Figure(points, "y" if is_deep else "-y", has_front=True)
    return Figure(points, "z" if is_deep else "-y")


def _trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _plain_cells(rows: Sequence[Row]) -> list[Row]:
    """Return rows that all have two cells, or all three."""
    # A sheet may begin in its second column.
    indent = int(not any(row.cells[0] for row in rows))
    rows = [Row(line, _trimmed(cells[indent:])) for line, cells in rows]
    ((width, _),) = Counter(len(row.cells) for row in rows).most_common(1)
    for line, cells in rows:
        if len(cells) != width or width < 2:
            raise bad_line(line)
    if width > 3:
        raise unclear_columns(rows[0].line)
    return rows


def _named_cells(rows: Sequence[Row], header: Header) -> list[Row]:
    """Return rows with only their coordinates, which may be empty."""
    for line, cells in rows:
        if any(cells[header.width :]):
            raise bad_line(line)
    return [
        Row(line, [cells[n] if n < len(cells) else "" for n in header.axes])
        for line, cells in rows
    ]


def _points(rows: Sequence[Row]) -> Points:
    points = np.zeros((3, len(rows)))
    points[: len(rows[0].cells)] = np.transpose(read_numbers(rows))
    return points


def _pixel_numbers(rows: Sequence[Row], column: int) -> list[int]:
    numbers: dict[int, None] = {}
    for line, cells in rows:
        if not (
            found := column < len(cells) and _WHOLE_NUMBER.fullmatch(cells[column])
        ):
            raise bad_line(line)
        if (number := int(found[1])) in numbers:
            raise OutputError("positions_repeat", line=line.number, number=number)
        numbers[number] = None
    return list(numbers)


def _numbered_points(
    rows: Sequence[Row], numbers: Sequence[int], count: int, header: Header
) -> Points:
    """Return the points of all pixels, of which some have no row, or an empty one."""
    seen = [n for n, row in enumerate(rows) if any(row.cells)]
    if not seen:
        raise OutputError("positions_empty")
    points = fitted(_points([rows[n] for n in seen]))
    first, last = min(numbers), max(numbers)
    start = int(first > 0 and last >= count and not header.is_marimapper)
    if last - start >= count:
        raise OutputError("positions_count", found=last - start + 1, count=count)
    missing = max(first - start, count - 1 - (last - start))
    if missing > _FEW_PIXELS and missing >= _FEW_SHARE * count:
        raise OutputError("positions_range", first=first, last=last, count=count)
    return filled_in(points, np.array(numbers)[seen] - start, count)
