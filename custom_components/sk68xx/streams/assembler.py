"""Put the pieces of a stream together into frames, whatever the protocol."""

import numpy as np

from ..protocol.order import Levels

# How long a frame that does not fill the strip waits for more: briefly if the one
# before had the same pieces, and otherwise until the next would have replaced it.
_USUAL_WAIT_SECONDS = 0.05
_UNUSUAL_WAIT_SECONDS = 0.25
_MOST_SKIPPED = 3


class FrameAssembler:
    """Collects one strip's frames. Pixels that a frame leaves out keep their value.

    While `is_held`, the sender says when a frame is whole, and the caller flushes it.
    Otherwise a frame ends when it fills the strip, or when the offsets start over.
    """

    def __init__(self, pixel_count: int, die_count: int) -> None:
        self.is_held = False
        self._pixel_count = pixel_count
        self._die_count = die_count
        self._bytes = bytearray(4 * pixel_count)
        self._channels: int | None = None
        self._offsets: set[int] = set()
        self._offsets_before: set[int] | None = None
        self._filled = self._end = self._skipped = 0

    @property
    def wait(self) -> float | None:
        """Return the silence after which to flush, if data waits and nobody will ask."""
        if self.is_held or not self._offsets:
            return None
        is_usual = self._offsets == self._offsets_before
        return _USUAL_WAIT_SECONDS if is_usual else _UNUSUAL_WAIT_SECONDS

    def capacity(self, channels: int | None) -> int:
        """Return how many bytes the strip can use."""
        return self._pixel_count * (channels or self._die_count)

    def add(
        self,
        offset: int,
        payload: bytes,
        span: int,
        channels: int | None,
        is_same_frame: bool = False,
    ) -> Levels | None:
        """Take a piece that starts within the strip, and return any frame that it ends.

        It stands for `span` bytes. With `is_same_frame` it may come out of order.
        """
        finished = None
        if (
            offset < self._end
            and not self.is_held
            and (not is_same_frame or offset in self._offsets)
        ):
            finished = self._cut_short()
        capacity, end = self.capacity(channels), offset + span
        if end > capacity:
            span = capacity - offset
            payload = payload[:span]
        self._bytes[offset : offset + len(payload)] = payload
        self._channels = channels
        if end > self._end:
            self._end = end
        if offset not in self._offsets:
            self._offsets.add(offset)
            self._filled += span
        if self._filled >= capacity and not self.is_held:
            return self.flush()
        return finished

    def overrun(self, end: int) -> None:
        """Note that the sender's frame goes on beyond the strip."""
        if self._offsets:
            self._end = max(self._end, end)

    def _cut_short(self) -> Levels | None:
        """End a frame that has gaps. One that seems to have lost a packet would tear."""
        is_torn = not self._offsets >= (self._offsets_before or {0})
        if is_torn and self._skipped < _MOST_SKIPPED:
            self._skipped += 1
            self._start_over()
            return None
        return self.flush()

    def flush(self) -> Levels | None:
        """Return the frame as it stands, with three or four rows, if any of it is new."""
        if not self._offsets:
            return None
        count = self._pixel_count
        # Untyped data is RGBW only if it is too long to be RGB, and fits as RGBW.
        channels = self._channels or (
            4 if 3 * count < self._end <= self.capacity(None) else 3
        )
        self._skipped = 0
        self._start_over()
        data = np.frombuffer(self._bytes, np.uint8, count * channels)
        return data.reshape(-1, channels).T.copy()

    def _start_over(self) -> None:
        self._offsets_before, self._offsets = self._offsets, set()
        self._filled = self._end = 0
