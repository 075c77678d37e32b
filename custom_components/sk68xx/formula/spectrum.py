"""The operations that read the sound's bands."""

import numpy as np

from ..sound.history import BAND_COUNT, MEMORY_SECONDS
from .arithmetic import Values
from .given import Moment
from .graph import Kind, Operation

MOST_SECONDS_AGO = MEMORY_SECONDS - 1
_ROWS_A_SECOND = 50
_AGES = (
    np.arange(MOST_SECONDS_AGO * _ROWS_A_SECOND + 1, dtype=np.float32) / _ROWS_A_SECOND
)
_BANDS = np.arange(BAND_COUNT, dtype=np.float64)


def _band(place: Values) -> Values:
    """Return a place in bands. Each has the same width, and is exact in its middle."""
    return np.fmin(np.fmax(place * BAND_COUNT - 0.5, 0), BAND_COUNT - 1)


def _age(seconds: Values) -> Values:
    """Return the row of the past that lies so long ago."""
    held = np.fmin(np.fmax(seconds, 0), MOST_SECONDS_AGO)
    return np.rint(held * _ROWS_A_SECOND).astype(np.intp)


def _present(moment: Moment, band: Values) -> Values:
    return np.interp(band, _BANDS, moment.sound.expanded.bands)


def _past(moment: Moment, band: Values, age: Values) -> Values:
    rows = moment.sound.expanded.past_bands(_AGES[: age.max(initial=0) + 1])
    lower = band.astype(np.intp)
    cells = age * BAND_COUNT + lower
    below, above = rows.take(cells, mode="clip"), rows.take(cells + 1, mode="clip")
    return below + (above - below) * (band - lower)


BAND = Operation(_band, 20, Kind.OTHER)
AGE = Operation(_age, 20, Kind.OTHER)
PRESENT = Operation(_present, 200)
PAST = Operation(_past, 200, is_table=True)
