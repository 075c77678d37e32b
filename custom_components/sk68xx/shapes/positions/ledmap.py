"""WLED's ledmap.json: cells, row by row, that each hold a place on the wire."""

from collections.abc import Sequence
import json
import re
from typing import NamedTuple

import numpy as np

from ...outputs import OutputError
from .orientation import Figure
from .text import broken_at, excerpt

# A ledmap has two. This keeps the parser from going deep.
_MOST_BRACKETS = 100
_TRAILING_COMMA = re.compile(r",(?=\s*+[\]}])")
_BARE_LIST = re.compile(
    r"\s*+(\[)?+((?:[\s,;]*+(?:-1|\d{1,9}+)(?![^\s,;\]]))++)[\s,;]*+(?(1)\][\s,;]*+)"
)
_WHOLE_NUMBER = re.compile(r"-?\d+")


class Ledmap(NamedTuple):
    """A negative cell is a gap. A width of 0 is none."""

    cells: list[int]
    width: int = 0


def parse_ledmap(text: str) -> Ledmap:
    """Return the content of a whole file, or raise OutputError."""
    if text.count("[") + text.count("{") > _MOST_BRACKETS:
        raise OutputError("ledmap_no_map")
    try:
        # WLED reads the list by hand, and does not mind a comma at its end.
        content = json.loads(_TRAILING_COMMA.sub(" ", text), parse_int=_short_int)
    except json.JSONDecodeError as error:
        raise broken_at(text, error.lineno, error.colno) from None
    cells = content.get("map")
    if not isinstance(cells, list):
        raise OutputError("ledmap_no_map")
    width, height = (content.get(key) or 0 for key in ("width", "height"))
    for value in (*cells, width, height):
        if type(value) is not int:
            raise _bad_value(json.dumps(value, ensure_ascii=False))
    if (least := min(width, height)) < 0:
        raise _bad_value(str(least))
    if 0 < width * height < len(cells):
        raise OutputError("ledmap_size", cells=len(cells), width=width, height=height)
    return Ledmap(cells, width)


def _short_int(text: str) -> int:
    if len(text) > 9:
        raise _bad_value(text)
    return int(text)


def _bad_value(text: str) -> OutputError:
    return OutputError("ledmap_bad_value", value=excerpt(text))


def bare_ledmap(text: str, pixel_count: int, places: Sequence[int]) -> Ledmap | None:
    """Return a ledmap's list that was copied by itself, or None for any other text."""
    if not (found := _BARE_LIST.fullmatch(text)):
        return None
    cells = [int(each[0]) for each in _WHOLE_NUMBER.finditer(found[2])]
    first_line, _, more_lines = found[2].strip().partition("\n")
    starts_with_a_point = len(_WHOLE_NUMBER.findall(first_line[:100])) in (2, 3)
    if found[1]:
        is_ledmap = not (starts_with_a_point and len(places) == 1)
    else:
        # Lines of coordinates have more numbers than the strip has pixels.
        is_too_many = more_lines and sum(cell >= 0 for cell in cells) > pixel_count
        is_ledmap = not (starts_with_a_point or is_too_many)
    return Ledmap(cells) if is_ledmap else None


def ledmap_cells(
    ledmap: Ledmap, places: Sequence[int], pixel_count: int, panel_width: int
) -> tuple[Figure, list[int]]:
    """Return the cells of those places that a ledmap has, and those places."""
    highest = max(ledmap.cells, default=-1)
    if highest >= pixel_count:
        raise OutputError("ledmap_outside", found=highest + 1, count=pixel_count)
    cell_of: dict[int, int] = {}
    for cell, place in enumerate(ledmap.cells):
        if place >= 0 and cell_of.setdefault(place, cell) != cell:
            raise OutputError("ledmap_repeats", position=place)
    if not (kept := [place for place in places if place in cell_of]):
        raise OutputError("positions_empty")
    if highest < max(places):
        raise OutputError(
            "ledmap_short", found=highest + 1, count=max(places) + 1, last=highest
        )
    width = ledmap.width or panel_width or len(ledmap.cells)
    rows, columns = np.divmod([cell_of[place] for place in kept], width)
    points = np.array([columns, rows, np.zeros(len(kept))], np.float64)
    return Figure(points, has_front=True, is_grid=True), kept
