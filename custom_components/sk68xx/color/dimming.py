"""The dimming curve, and the whole levels on which a solid colour comes to rest."""

from functools import cached_property, lru_cache
from itertools import product
from operator import ge

import numpy as np

from .color import LinearLight
from .colorimetry import Matrix, chromaticity

_PERCENTS = np.arange(101.0)
# Home Assistant rounds percent to brightness; this undoes it exactly.
_PERCENT_OF = np.interp(range(256), np.round(255 * _PERCENTS / 100), _PERCENTS).tolist()
# Above this level plain rounding keeps the hue well enough.
_SEARCHED_STEPS = 32


def curve(percent: float, peak: float = 255) -> float:
    """Return the level of a colour's strongest die, which is `peak` at 100%.

    The linear part gives every percent a level of its own. With the quartic part the
    upper half follows CIE lightness, which alone would be too flat at the dark end.
    """
    share = percent / 100
    return min(peak, 100) * share + max(peak - 100, 0) * share**4


@lru_cache(256)
def _curve_table(peak: float) -> Matrix:
    return np.array([curve(percent, peak) for percent in range(101)])


def percent_at(level: float, peak: float = 255) -> float:
    """Return where on the curve a level lies."""
    return float(np.interp(level, _curve_table(peak), _PERCENTS))


def dimmed(brightness: int, peak: float = 255) -> int:
    """Return the whole level for a brightness from 1 to 255. What is on is lit."""
    if not peak:
        return 0
    return max(1, int(curve(_PERCENT_OF[brightness], peak) + 0.5))


class SolidLevels:
    """A colour in whole levels, one step for each level of its strongest die.

    Each step is the nearest in chromaticity on which no die is below the step before.
    """

    def __init__(self, light: LinearLight, dies_xyz: Matrix) -> None:
        column: list[float] = light[:, 0].tolist()
        self.peak = max(column)
        self._shares = [level / (self.peak or 1) for level in column]
        self._dies_xyz = dies_xyz

    @cached_property
    def _dim_steps(self) -> list[list[float]]:
        ideal = np.outer(np.arange(1, _SEARCHED_STEPS + 1), self._shares).round(4)
        round_up = np.array(list(product((False, True), repeat=ideal.shape[1])))
        options = np.where(round_up, np.ceil(ideal)[:, None], np.floor(ideal)[:, None])
        wanted = chromaticity(self._dies_xyz @ ideal[-1])
        error = ((chromaticity(options @ self._dies_xyz.T) - wanted) ** 2).sum(axis=2)
        ranked = np.take_along_axis(options, error.argsort()[..., None], axis=1)
        steps = [[0.0] * ideal.shape[1]]
        for best_first in ranked.tolist():
            steps.append(
                next(o for o in best_first if all(map(ge, o, steps[-1], strict=True)))
            )
        return steps

    def levels(self, step: int) -> Matrix:
        """Return a step as a column."""
        levels = [(share * step + 0.5) // 1 for share in self._shares]
        # The search is slow, and cannot matter once every die is past its reach.
        reach = [share * _SEARCHED_STEPS for share in self._shares]
        if 0 < step <= _SEARCHED_STEPS:
            levels = self._dim_steps[step]
        elif step and not all(map(ge, levels, reach, strict=True)):
            levels = list(map(max, levels, self._dim_steps[-1], strict=True))
        return np.array(levels)[:, None]
