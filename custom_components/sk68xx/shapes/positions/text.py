"""What all forms share as text: its limits, its odd characters, and quoting it."""

import re

from ...outputs import OutputError

MAX_LENGTH = 2_000_000
# Eight for each pixel of the longest strip. It bounds the work on very short entries.
MAX_ENTRIES = 65_536
_QUOTED_LENGTH = 40
# What word processors, web pages and other keyboards put in place of plain characters.
_PLAIN = str.maketrans(
    dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", "")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\uff0d", "-")
    | dict.fromkeys("\u00a0\u2009\u202f\u3000", " ")
    | dict.fromkeys("\r\u2028\u2029", "\n")
    | {"\uff0c": ",", "\uff1b": ";"}
)
# What is copied from a forum comes between two of these lines.
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


def cleaned(text: str) -> str:
    """Return a text with plain characters, and with its lines numbered as before."""
    return _CODE_FENCE.sub("", text.replace("\r\n", "\n").translate(_PLAIN))


def excerpt(text: str) -> str:
    """Return the start of a text in quotes, on one line and with nothing unprintable."""
    text = text.strip()
    start = " ".join(text[:_QUOTED_LENGTH].split())
    return repr(f"{start}…" if len(text) > _QUOTED_LENGTH else start)


def too_long() -> OutputError:
    """Return the error for more text than the positions of any strip take."""
    return OutputError("positions_too_long", most=MAX_LENGTH, entries=MAX_ENTRIES)


def broken_at(text: str, line: int, column: int) -> OutputError:
    """Return the error for JSON or XML that goes wrong in a line, which counts from 1."""
    whole = text.split("\n", line)[line - 1]
    near = whole[max(column - _QUOTED_LENGTH // 2, 0) :]
    return OutputError("positions_broken", line=line, text=excerpt(near))
