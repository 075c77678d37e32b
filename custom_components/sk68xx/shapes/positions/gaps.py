"""Positions for the pixels that a file says nothing about."""

import numpy as np
from numpy.typing import NDArray

from ..shape import Points


def filled_in(points: Points, pixels: NDArray[np.intp], count: int) -> Points:
    """Return points for `count` pixels from those of some, which may be in any order.

    The others lie evenly between their neighbours, or at an end on the nearest one.
    """
    order = pixels.argsort()
    return np.array(
        [np.interp(np.arange(count), pixels[order], axis[order]) for axis in points]
    )
