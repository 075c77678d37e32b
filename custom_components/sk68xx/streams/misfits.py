"""Work out why a strip can use none of the packets that arrive."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from math import inf

# Long enough to see a whole frame of a sender that only repeats it once a second.
WATCH_SECONDS = 1.2
# A stray datagram, such as a port scan's, is not a stream.
_FEWEST_UNUSABLE = 5


class Cause(IntEnum):
    """What is wrong, the most telling first."""

    WRONG_START_CHANNEL = 0
    WRONG_UNIVERSE = 1
    UNKNOWN_SENDER = 2
    UNUSABLE_PACKETS = 3


@dataclass(frozen=True, slots=True, order=True)
class Misfit:
    """A cause, and the start channel or first universe that would fit."""

    cause: Cause
    value: int
    protocol: str
    sender: str


class MisfitWatch:
    """Reports the best guess after a while, and None once a packet has been used."""

    def __init__(self, report: Callable[[Misfit | None], None]) -> None:
        self.deadline = inf
        self._report = report
        self._best: Misfit | None = None
        self._count = 0
        self._reported: Misfit | None = None

    def note(self, misfit: Misfit, now: float) -> None:
        """Note a packet that could not be used."""
        if self._best is None:
            self.deadline, self._count = now + WATCH_SECONDS, 0
        self._best = min(self._best or misfit, misfit)
        self._count += 1

    def conclude(self) -> None:
        """Report, now that the deadline has passed."""
        best, self._best, self.deadline = self._best, None, inf
        if best and (
            best.cause is not Cause.UNUSABLE_PACKETS or self._count >= _FEWEST_UNUSABLE
        ):
            self._change(best)

    def clear(self) -> None:
        """Forget it all."""
        self._best, self.deadline = None, inf
        self._change(None)

    def _change(self, misfit: Misfit | None) -> None:
        if misfit != self._reported:
            self._reported = misfit
            self._report(misfit)
