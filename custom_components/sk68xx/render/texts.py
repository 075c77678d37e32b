"""Text on a panel, standing or scrolling."""

import numpy as np

from ..effects.signals import Row
from ..looks.layout import Zone
from ..pictures.font import FONT_ROWS, scale_for, text_mask

# At the normal speed. A letter is about five dots wide.
_DOTS_PER_SECOND = 14


class TextLayout:
    """A text in the largest letters that let it stand still, or else scrolling."""

    def __init__(self, text: str, zone: Zone) -> None:
        self._width, rows = zone.size
        letters = text_mask(text, min(rows, FONT_ROWS))
        largest = min(scale_for(rows), scale_for(self._width))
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
