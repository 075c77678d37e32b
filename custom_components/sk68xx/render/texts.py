"""Text on a panel, standing or scrolling."""

from collections.abc import Iterator
import re

import numpy as np

from ..effects.signals import Row
from ..looks.zone import Zone
from ..pictures.font import FONT_ROWS, Mask, scale_for, text_mask

# At the normal speed. A letter is about five dots wide.
_DOTS_PER_SECOND = 14
_LEGIBLE_ROWS = 5
# Where a second line may begin, the best first. No word or number is cut.
_BREAKS = (
    re.compile(r"\s+"),
    re.compile(r"(?<=\d:)(?=\d)|(?<=\d)(?=[°%]|[^\W\d])|(?<=[^\W\d]-)(?=\w)"),
)


def _stacked(upper: Mask, lower: Mask) -> Mask:
    """Return two lines, each centred, with a blank row between them."""
    rows, width = len(upper), max(upper.shape[1], lower.shape[1])
    both = np.zeros((2 * rows + 1, width), np.bool_)
    for top, line in ((0, upper), (rows + 1, lower)):
        left = (width - line.shape[1]) // 2
        both[top : top + rows, left : left + line.shape[1]] = line
    return both


def _tighter(text: str, width: int, rows: int) -> Iterator[Mask]:
    """Yield the forms of a text that is too wide, the best first."""
    if rows < _LEGIBLE_ROWS:
        return
    line = text_mask(text, min(rows, FONT_ROWS), narrow=True)
    yield line
    height = min((rows - 1) // 2, FONT_ROWS)
    # Trying every break of a long text would take long, and none can fit.
    if height < _LEGIBLE_ROWS or line.shape[1] > 3 * width:
        return
    for pattern in _BREAKS:
        halves = [
            (text[: at.start()], text[at.end() :]) for at in pattern.finditer(text)
        ]
        for narrow in (False, True):
            forms = (
                _stacked(*(text_mask(half, height, narrow=narrow) for half in pair))
                for pair in halves
            )
            yield from sorted(forms, key=lambda form: form.shape[1])[:1]


class TextLayout:
    """A text in the largest letters that let it stand still, or else scrolling."""

    def __init__(self, text: str, zone: Zone) -> None:
        self._width, rows = zone.size
        letters = text_mask(text, min(rows, FONT_ROWS))
        if letters.shape[1] > self._width:
            forms = _tighter(text.strip(), self._width, rows)
            letters = next((f for f in forms if f.shape[1] <= self._width), letters)
        largest = min(scale_for(rows), scale_for(self._width), rows // len(letters))
        fitting = self._width // max(letters.shape[1], 1)
        self.scrolls = fitting == 0
        self._scale: int = min(fitting or largest, largest)
        self._letters = letters.repeat(self._scale, axis=0)
        self._top = (rows - len(self._letters) + 1) // 2
        self._rows = rows
        self._length: int = letters.shape[1] * self._scale

    @property
    def pass_seconds(self) -> float:
        """Return how long it takes to scroll in and out at the normal speed."""
        return (self._length + self._width) / (_DOTS_PER_SECOND * self._scale)

    def ink(self, seconds: float) -> Row:
        """Return 1 for each pixel of a letter, and 0 for the rest."""
        left = (self._width - self._length) // 2
        if self.scrolls:
            # By whole pixels, since letters blur between them.
            moved = int(seconds * _DOTS_PER_SECOND * self._scale)
            left = self._width - 1 - moved % (self._length + self._width)
        first, stop = max(left, 0), min(left + self._length, self._width)
        dots = np.arange(first - left, stop - left) // self._scale
        ink = np.zeros((self._rows, self._width), np.float32)
        ink[self._top : self._top + len(self._letters), first:stop] = self._letters[
            :, dots
        ]
        return ink.ravel()
