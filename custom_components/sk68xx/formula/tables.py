"""Functions as tables, which any number can be looked up in."""

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from .arithmetic import Values


class Table:
    """Has a column for each step of a place, and is dark where that is no number."""

    def __init__(self, columns: LinearLight, scale: float, start: float = 0) -> None:
        """`place * scale + start`, rounded down, is the column of a place."""
        # As an index, nan is 0 or below, depending on the processor.
        dark = np.zeros_like(columns[..., :1])
        self._columns = np.concatenate([dark, columns], axis=-1, dtype=np.float32)
        # The mixer's rounding can leave a die a hair above full.
        np.minimum(self._columns, 255, out=self._columns)
        self._scale, self._start = np.array(float(scale)), np.array(start + 1.0)
        self._first, self._last = np.array(1.0), np.array(float(columns.shape[-1]))

    @classmethod
    def of_samples(cls, samples: LinearLight, low: float = 0, high: float = 1) -> Table:
        """Return a table that gives the nearest of evenly spaced samples."""
        scale = (samples.shape[-1] - 1) / (high - low)
        return cls(samples, scale, 0.5 - low * scale)

    def at(self, place: Values) -> LinearLight:
        """Return a column for each place. Beyond its ends, the table holds them."""
        steps = np.atleast_1d(place) * self._scale
        steps += self._start
        steps.clip(self._first, self._last, out=steps)
        return self._take(steps)

    def around(self, place: Values) -> LinearLight:
        """Return a column for each place, going round once for each unit."""
        if not place.ndim:
            place = place[None]
        steps = place - np.floor(place)
        steps *= self._scale
        steps += self._start
        return self._take(steps)

    def _take(self, steps: NDArray[np.float64]) -> LinearLight:
        return self._columns.take(steps.astype(np.intp), axis=-1, mode="clip")
