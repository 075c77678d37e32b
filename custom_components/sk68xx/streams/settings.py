"""What a strip's options say of streams."""

from dataclasses import dataclass

from ..protocol import artnet
from ..protocol.packets import (
    DATA_LOSS_SECONDS,
    WHOLE_PIXEL_CHANNELS,
    StreamProtocol,
    universe_bytes,
    universes_of,
)


@dataclass(frozen=True, slots=True)
class StreamSettings:
    """Where a strip lies in a show. With no senders listed, anyone may send."""

    name: str
    pixel_count: int
    die_count: int
    channels: int | None = None
    """Bytes a pixel, for packets that do not say."""
    start_channel: int = 1
    first_universe: int = 1
    senders: tuple[str, ...] = ()
    timeout: float = DATA_LOSS_SECONDS
    artnet_universe: int | None = None
    universe_size: int = WHOLE_PIXEL_CHANNELS

    @property
    def universe_bytes(self) -> int:
        """Return how much of each universe is pixels. RGBW always fills one."""
        return max(self.universe_size, universe_bytes(self.channels or 3))

    def universes(self, protocol: StreamProtocol) -> range:
        """Return the universes that the strip takes."""
        first = self.first_universe
        if protocol is artnet.PROTOCOL and self.artnet_universe is not None:
            first = self.artnet_universe
        return universes_of(
            first, self.pixel_count, self.channels or 3, self.universe_bytes
        )

    def timeout_for(self, protocol: StreamProtocol) -> float:
        """Return the silence that ends a stream. A shortened one holds as it is."""
        is_shortened = self.timeout < DATA_LOSS_SECONDS
        return (
            self.timeout
            if is_shortened
            else max(self.timeout, protocol.longest_silence)
        )

    @property
    def handover_seconds(self) -> float:
        """Return the silence after which a source gives way to any other."""
        return min(self.timeout, DATA_LOSS_SECONDS)
