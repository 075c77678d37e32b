"""Work out why a strip can use none of the packets that arrive, or shows them wrongly."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from math import inf

from ..protocol import artnet
from ..protocol.packets import (
    UNIVERSE_CHANNELS,
    WHOLE_PIXEL_CHANNELS,
    Pixels,
    StreamProtocol,
)
from .settings import StreamSettings

# Long enough to see a whole frame of a sender that only repeats it once a second.
WATCH_SECONDS = 1.2
# A stray datagram, such as a port scan's, is not a stream.
_FEWEST_UNUSABLE = 5
# A wrong size shows only in some colours, so a sign of it counts for a while.
_SIGN_SECONDS = 60


class Cause(IntEnum):
    """What is wrong, the most telling first."""

    WRONG_START_CHANNEL = 0
    WRONG_UNIVERSE = 1
    WRONG_ARTNET_UNIVERSE = 2
    WRONG_UNIVERSE_SIZE = 3
    UNKNOWN_SENDER = 4
    UNUSABLE_PACKETS = 5


def wrong_universe(protocol: StreamProtocol) -> Cause:
    """Return the cause that names a protocol's option for its first universe."""
    is_artnet = protocol is artnet.PROTOCOL
    return Cause.WRONG_ARTNET_UNIVERSE if is_artnet else Cause.WRONG_UNIVERSE


@dataclass(frozen=True, slots=True, order=True)
class Misfit:
    """A cause, and the option's value that would fit."""

    cause: Cause
    value: int
    protocol: str
    sender: str


class PlacementCheck:
    """Looks for signs that the universes which show are shifted, or of another size."""

    def __init__(self, settings: StreamSettings, protocol: StreamProtocol) -> None:
        self._protocol = protocol
        self._universes = universes = settings.universes(protocol)
        self._last, self._size = universes[-1], settings.universe_bytes
        self._is_size_in_doubt = settings.channels != 4 and len(universes) > 1
        # What is left for the last universe if the others are full, also made even.
        rest = 3 * settings.pixel_count - UNIVERSE_CHANNELS * (len(universes) - 1)
        self._rests_of_full = rest, rest + rest % 2
        self._is_full = self._has_heard_last = False
        self._missized_until = -inf
        self._earlier: tuple[int, float] | None = None

    def note_used(self, packet: Pixels, now: float) -> None:
        """Note one of the strip's universes."""
        length = len(packet.payload)
        if packet.position == self._last:
            self._has_heard_last = True
            is_sign = self._is_full and length in self._rests_of_full
        elif self._size == UNIVERSE_CHANNELS:
            is_sign = length == WHOLE_PIXEL_CHANNELS
        else:
            # Padding is zeros.
            self._is_full = length == UNIVERSE_CHANNELS
            is_sign = self._is_full and any(packet.payload[WHOLE_PIXEL_CHANNELS:])
        if is_sign and self._is_size_in_doubt:
            self._missized_until = now + _SIGN_SECONDS

    def note_unused(self, universe: int, now: float) -> None:
        """Note a universe that no strip takes."""
        lowest, since = self._earlier or (universe, now)
        if 0 < self._universes.start - universe < len(self._universes):
            self._earlier = min(lowest, universe), since

    def misfit(self, sender: str, now: float) -> Misfit | None:
        """Return what seems wrong."""
        name, earlier = self._protocol.name, self._earlier
        if earlier and not self._has_heard_last and now >= earlier[1] + WATCH_SECONDS:
            return Misfit(wrong_universe(self._protocol), earlier[0], name, sender)
        if now < self._missized_until:
            other = UNIVERSE_CHANNELS + WHOLE_PIXEL_CHANNELS - self._size
            return Misfit(Cause.WRONG_UNIVERSE_SIZE, other, name, sender)
        return None


class MisfitWatch:
    """Reports the best guess after a while, and None once all is well."""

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

    def settle(self, misfit: Misfit | None) -> None:
        """Forget the unused packets, since others show, rightly or not."""
        self._best, self.deadline = None, inf
        self._change(misfit)

    def _change(self, misfit: Misfit | None) -> None:
        if misfit != self._reported:
            self._reported = misfit
            self._report(misfit)
