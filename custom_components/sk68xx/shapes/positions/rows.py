"""Split a text into rows of cells, and read the numbers in them."""

from collections import Counter
from collections.abc import Iterator, Sequence
import csv
from itertools import islice
from math import isfinite
import re
from typing import NamedTuple

from ...outputs import OutputError
from .text import MAX_ENTRIES, excerpt, too_long

_MOST_TITLE_LINES = 20
_LONGEST_ROW = 1000
_ROWS_SAMPLED = 25
_COMMENT = re.compile(r"//.*")
# A spreadsheet saves an empty row as its separators alone.
_FILLED_LINE = re.compile(r'^[^\S\n,;"]*+[,;"\t ]*+[^\s,;"].*', re.MULTILINE)
_BRACKETED = re.compile(r"[\[(]([^\[\]()]*+)[\])]")
_STRAY = re.compile(r"[^\s,;\[\]()]")
_WORD = re.compile(r'[^\s,;"\[\]()]+')
_NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:e[-+]?\d++)?", re.IGNORECASE)
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|infinity)", re.IGNORECASE)
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_HUNDREDS = re.compile(r"[-+]?[1-9]\d\d")
# The first that is found separates the cells. A comma is last: it may be a decimal one.
_SEPARATORS = {
    ";": re.compile(r";\s*+[^\s;]"),
    "\t": re.compile(r"[^\s,] *+\t\s*+[^\s,]"),
    " ": re.compile(r"[\d.] ++[-+.\d]"),
}


class Line(NamedTuple):
    """A line of the text, or one pair of brackets in it. The first is number 1."""

    number: int
    text: str

    @property
    def details(self) -> dict[str, object]:
        """Return the placeholders with which an error names it."""
        return {"line": self.number, "text": excerpt(self.text)}


class Row(NamedTuple):
    """What a text says of one pixel."""

    line: Line
    cells: list[str]


def bad_line(line: Line) -> OutputError:
    """Return the error for a line that is no pixel's position."""
    return OutputError("positions_bad_line", **line.details)


def split_rows(text: str) -> tuple[list[Line], list[Row]]:
    """Return the lines above the first numbers, and the rows from there on."""
    lines = _bounded(_filled_lines(_COMMENT.sub("", text)))
    if not lines:
        raise OutputError("positions_empty")
    starts = (n for n, each in enumerate(lines[:_MOST_TITLE_LINES]) if _is_data(each))
    if (start := next(starts, None)) is None:
        raise bad_line(lines[0])
    body = [each for each in lines[start:] if not each.text.lstrip().startswith("#")]
    if is_bracketed := body[0].text.lstrip().startswith(("[", "(")):
        body = _bounded(_bracketed(body))
    if not body:
        raise OutputError("positions_empty")
    contents = [each.text[1:-1] if is_bracketed else each.text for each in body]
    for line in body:
        if len(line.text) > _LONGEST_ROW:
            raise bad_line(line)
    votes = Counter(map(_separator_of, contents[:_ROWS_SAMPLED]))
    separator = max(votes, key=votes.__getitem__)
    return lines[:start], [
        Row(line, split_cells(content, separator))
        for line, content in zip(body, contents, strict=True)
    ]


def _bounded(lines: Iterator[Line]) -> list[Line]:
    found = list(islice(lines, MAX_ENTRIES + 1))
    if len(found) > MAX_ENTRIES:
        raise too_long()
    return found


def _filled_lines(text: str) -> Iterator[Line]:
    number, counted = 1, 0
    for found in _FILLED_LINE.finditer(text):
        number += text.count("\n", counted, found.start())
        counted = found.start()
        yield Line(number, found[0])


def _is_data(line: Line) -> bool:
    """Return whether a line is meant as numbers, although one may be mistyped."""
    text = line.text.lstrip()[:_LONGEST_ROW]
    if text.startswith("#"):
        return False
    are_numbers = [
        bool(_NUMBER.fullmatch(word) or _NOT_FINITE.fullmatch(word))
        for word in _WORD.findall(text)
    ]
    return all(are_numbers[:1]) or sum(are_numbers) * 2 > len(are_numbers)


def _bracketed(lines: Sequence[Line]) -> Iterator[Line]:
    """Yield the innermost brackets. Many may share a line, or one take several."""
    text = "\n".join(each.text for each in lines)
    index = counted = end = 0

    def line_at(place: int) -> int:
        nonlocal index, counted
        index += text.count("\n", counted, place)
        counted = place
        return lines[index].number

    def refuse_stray(until: int) -> None:
        if stray := _STRAY.search(text, end, until):
            rest = text[stray.start() :].partition("\n")[0]
            raise bad_line(Line(line_at(stray.start()), rest))

    for found in _BRACKETED.finditer(text):
        refuse_stray(found.start())
        end = found.end()
        # Indenting may make up most of it.
        yield Line(line_at(found.start()), re.sub(r"\s+", " ", found[0]))
    refuse_stray(len(text))


def _separator_of(text: str) -> str:
    return next((each for each, sign in _SEPARATORS.items() if sign.search(text)), ",")


def split_cells(text: str, separator: str) -> list[str]:
    """Return a row's cells, without the quotes and spaces around them."""
    if separator != "\t":
        # Whatever separates the cells, code may end a row with either.
        text = text.strip().rstrip(",;" if separator == " " else ";,".strip(separator))
    if separator == " ":
        text = " ".join(text.split())
    if '"' in text:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    else:
        cells = text.split(separator)
    return [cell.strip() for cell in cells]


def read_numbers(rows: Sequence[Row]) -> list[list[float]]:
    """Return the cells of each row as finite numbers, or raise OutputError."""
    numbers = []
    for line, cells in rows:
        if not all(map(_NUMBER.fullmatch, cells)):
            raise bad_line(line)
        numbers.append([float(cell.replace(",", ".")) for cell in cells])
        if not all(map(isfinite, numbers[-1])):
            raise bad_line(line)
    _check_decimal_marks(rows)
    return numbers


def _check_decimal_marks(rows: Sequence[Row]) -> None:
    """Refuse a comma or a point that may as well set off thousands."""
    cells = [cell for row in rows for cell in row.cells]
    commas, points = ([cell for cell in cells if mark in cell] for mark in ",.")
    marked = min(commas, points, key=len) or commas or points
    # Next to 950, is 1.050 a little more or nearly nothing?
    is_unclear = (commas and points) or (
        all(map(_MAYBE_THOUSANDS.fullmatch, marked))
        and any(map(_HUNDREDS.fullmatch, cells))
    )
    if marked and is_unclear:
        line = next(row.line for row in rows if marked[0] in row.cells)
        raise OutputError(
            "positions_unclear", line=line.number, text=excerpt(marked[0])
        )
