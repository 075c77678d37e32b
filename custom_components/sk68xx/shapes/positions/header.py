"""Which of a table's columns hold what, from the names in its header."""

from collections.abc import Sequence
from dataclasses import dataclass
import re

from ...outputs import OutputError
from .rows import Line, Row, split_cells

_LONGEST_HEADER = 1000
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]xyzXYZ]*\]")
_WORDS = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|#")
_NUMBER_WORDS = {
    *("#", "i", "id", "idx", "index", "n", "no", "nr", "num", "number"),
    *("led", "light", "node", "pixel"),
}
# Other names for x and y. The first pair is that of marimapper's single views.
_CAMERA_AXES = ("u", "v")
_FLAT_AXES = (_CAMERA_AXES, ("col", "row"), ("column", "row"))
_MARIMAPPER = {"index", "x", "y", "z", "xn", "yn", "zn"}


@dataclass(frozen=True, slots=True)
class Header:
    """Columns, which count from 0."""

    width: int
    axes: list[int]
    """Those of x, y and perhaps z."""
    number: int | None
    """That of the pixels' numbers."""
    is_marimapper: bool


def unclear_columns(line: Line) -> OutputError:
    """Return the error for a table whose columns could mean several things."""
    return OutputError("positions_columns", **line.details)


def find_header(titles: Sequence[Line], rows: Sequence[Row]) -> Header | None:
    """Return the last of the lines above the rows that names columns, if one does."""
    width = max(len(row.cells) for row in rows)
    for line in reversed(titles):
        names = _names(line.text[:_LONGEST_HEADER])
        numbers = _number_columns(names, rows[0])
        axes = _axis_columns(names)
        if axes is None:
            # Read as a plain list, the pixels' numbers would be taken for x.
            if len(names) == width and numbers and all(names):
                raise unclear_columns(line)
            continue
        if len(names) > width or len(numbers) > 1 or any(len(a) > 1 for a in axes):
            raise unclear_columns(line)
        exact = {"".join(name) for name in names}
        return Header(
            len(names),
            [column for (column,) in axes],
            numbers[0] if numbers else None,
            exact >= _MARIMAPPER or exact == {"index", *_CAMERA_AXES},
        )
    return None


def _names(text: str) -> list[list[str]]:
    """Return the words in each column's name: "PosX (mm)" has "pos" and "x"."""
    text = re.sub(r"^\s*# +(?=\w)", "", text)
    text = text.strip("() ") if text.count("(") == 1 and text[0] == "(" else text
    text = _UNIT.sub("", text)
    separator = next((each for each in ";,\t" if each in text), " ")
    names = [
        [word.lower() for word in _WORDS.findall(cell)] or ([cell] if cell else [])
        for cell in split_cells(text, separator)
    ]
    while names and not names[-1]:
        names.pop()
    return names


def _number_columns(names: Sequence[list[str]], first: Row) -> list[int]:
    found = [n for n, name in enumerate(names) if name and set(name) <= _NUMBER_WORDS]
    # A data frame saves its index first, and gives it no name.
    is_unnamed = names and not names[0] and first.cells[0].isdecimal()
    return found or ([0] if is_unnamed else [])


def _axis_columns(names: Sequence[list[str]]) -> list[list[int]] | None:
    """Return the columns that could be each axis, or None without both x and y."""

    def columns(axis: str) -> list[int]:
        exact = [n for n, name in enumerate(names) if name == [axis]]
        return exact or [n for n, name in enumerate(names) if axis in name]

    for axes in (("x", "y", "z"), *_FLAT_AXES):
        found = [columns(axis) for axis in axes]
        if all(found[:2]) and found[0] != found[1]:
            return list(filter(None, found))
    return None
