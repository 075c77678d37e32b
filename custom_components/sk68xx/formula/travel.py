"""The running totals of `travel`, which are all that a formula remembers."""

from collections import defaultdict, deque
from math import fmod, isfinite
from typing import NamedTuple

import numpy as np

from .arithmetic import Values
from .given import Moment
from .graph import Operation

MAX_RATE = 1e6
# Twice the frames that are rendered ahead, and then may be dropped.
_REMEMBERED = 128
# Up to here, a total resolves a hundred-thousandth. It is a whole number of waves.
_LARGEST_TOTAL = 2.0**36


class _Point(NamedTuple):
    now: float
    total: float
    rate: float
    """At which it goes on from here."""


class Travel:
    """The totals of one light's `travel` calls, by their order in the text."""

    def __init__(self) -> None:
        self._paths: defaultdict[int, deque[_Point]] = defaultdict(
            lambda: deque(maxlen=_REMEMBERED)
        )

    def advance(self, call: int, now: float, rate: float) -> float:
        """Return a call's total, which goes on from now at a new rate.

        What was drawn for a later moment is taken back first.
        """
        path = self._paths[call]
        while len(path) > 1 and path[-1].now > now:
            path.pop()
        total = path[-1].total + path[-1].rate * (now - path[-1].now) if path else 0
        if path and path[-1].now >= now:
            path.pop()
        total = fmod(total, _LARGEST_TOTAL) if isfinite(total) else 0
        path.append(_Point(now, total, rate))
        return total


def _travelled(travel: Travel, moment: Moment, call: int, rate: Values) -> Values:
    held = min(max(float(rate), -MAX_RATE), MAX_RATE) if isfinite(rate) else 0
    return np.float64(travel.advance(call, moment.now, held * moment.rate))


TRAVELLED = Operation(_travelled, 20)
