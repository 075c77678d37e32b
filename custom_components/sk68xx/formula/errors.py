"""A mistake in a formula, and where it is."""

import re
from typing import NamedTuple

_LINE_BREAK = re.compile(r"\r\n?|\n")
_LONGEST_QUOTED = 40


class Place(NamedTuple):
    """A part of one line. It counts from 1, in characters of the text as typed."""

    line: int
    column: int
    length: int


class FormulaError(Exception):
    """`key` names a text under `exceptions`, which takes the place and the details."""

    def __init__(self, key: str, place: Place, **details: object) -> None:
        super().__init__(key, place, details)
        self.key = key
        self.place = place
        self.details = details


class Span(NamedTuple):
    """A part of a formula's text."""

    text: str
    start: int
    end: int

    @property
    def typed(self) -> str:
        """Return that part."""
        return self.text[self.start : self.end]

    @property
    def quoted(self) -> str:
        """Return that part on one short line, for a message."""
        return f"'{shortened(' '.join(self.typed.split()))}'"

    @property
    def place(self) -> Place:
        """Return where it begins, and how much of it is on that line."""
        before = _LINE_BREAK.split(self.text[: self.start])
        first_line = _LINE_BREAK.split(self.typed)[0]
        return Place(len(before), len(before[-1]) + 1, max(len(first_line), 1))

    def through(self, last: Span) -> Span:
        """Return the text from this part to the end of a later one."""
        return Span(self.text, self.start, last.end)


def mistake(key: str, span: Span, **details: object) -> FormulaError:
    """Return the error for a part of the text, which its message may quote as `value`."""
    return FormulaError(key, span.place, **{"value": span.quoted} | details)


def shortened(text: str) -> str:
    """Return as much of what someone typed as fits a message, and can be shown."""
    shown = "".join(c if c.isprintable() else "?" for c in text[:_LONGEST_QUOTED])
    return shown if len(text) <= _LONGEST_QUOTED else f"{shown}…"
