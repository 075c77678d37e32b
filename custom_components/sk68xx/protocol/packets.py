"""What the stream protocols' packets say, in words that all of them share."""

from collections.abc import Callable
from dataclasses import dataclass

UNIVERSE_CHANNELS = 512
WHOLE_PIXEL_CHANNELS = 510
DATA_LOSS_SECONDS = 2.5
# A sequence number this far behind the last is a sender that has started again.
_LATE_PACKETS = 20


class PacketError(ValueError):
    """A packet that cannot be shown. The argument names the counter for it."""


class OtherMessageError(PacketError):
    """A sound packet that was never meant to carry pixels, such as a query."""

    def __init__(self) -> None:
        super().__init__("unsupported")


# Not frozen: there is one for every packet, and freezing doubles the cost of making it.
@dataclass(slots=True)
class Pixels:
    """Pixel bytes. `position` is a universe, or with DDP a byte offset."""

    position: int
    payload: bytes
    sequence: int | None = None
    sync_address: int = 0
    """The `Sync` that this waits for, once such packets come. 0 is none."""
    source: bytes | None = None
    """The sender's id, where there is more to go by than its address."""
    priority: int = 0
    is_terminated: bool = False
    channels: int | None = None
    """Bytes a pixel, if the sender says."""
    push: bool = False


@dataclass(frozen=True, slots=True)
class Sync:
    """The order to show what has been sent, which holds data back for `seconds`."""

    address: int
    seconds: float
    source: bytes | None = None


@dataclass(frozen=True, slots=True)
class Poll:
    """A question for whoever takes one of these universes."""

    universes: range


def is_late(last: int, sequence: int) -> bool:
    """Return whether a packet's number is behind the last one's, or repeats it."""
    return (last - sequence) % 256 < _LATE_PACKETS


@dataclass(frozen=True, slots=True, eq=False)
class StreamProtocol:
    """A protocol's name, usual port and parser, and its universes if it has any."""

    name: str
    port: int
    parse: Callable[[bytes], Pixels | Sync | Poll]
    universes: range = range(0)
    multicast_group: Callable[[int], str] | None = None
    is_late: Callable[[int, int], bool] = is_late
    longest_silence: float = DATA_LOSS_SECONDS
    """For how long a sender whose picture stands still may say nothing."""
    shares_port: bool = False
    """Whether its senders bind the port too."""


def universe_bytes(channels: int) -> int:
    """Return how much of a universe whole pixels fill: 170 of RGB or 128 of RGBW."""
    return UNIVERSE_CHANNELS - UNIVERSE_CHANNELS % channels


def universes_of(first: int, pixel_count: int, channels: int, size: int = 0) -> range:
    """Return the universes that a strip takes, with whole pixels or `size` bytes each."""
    size = size or universe_bytes(channels)
    return range(first, first - (-pixel_count * channels // size))


def by_universe(pixels: bytes, channels: int, first: int) -> list[tuple[int, bytes]]:
    """Return a frame's universes, each with its data."""
    size = universe_bytes(channels)
    return [
        (first + start // size, pixels[start : start + size])
        for start in range(0, len(pixels), size)
    ]
