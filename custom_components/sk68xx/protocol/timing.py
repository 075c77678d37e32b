"""Choose an SPI speed and bit patterns that fit a chip's windows on every Pi."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations

from .chips import Timing

# What feeds the SPI divider: Pi 3 (250, 400), Pi 4 (500, 550) and Pi 5 (200).
PI_5_CLOCK_HZ = 200_000_000
PI_CLOCKS_HZ = (250_000_000, 400_000_000, 500_000_000, 550_000_000, PI_5_CLOCK_HZ)

# The most that the WS2812B's windows leave at four slots a bit.
MARGIN_NS = 10
# Every chip is rated for 800 kbit/s, which the newer sheets put as a 1.2 µs floor.
# The older ones' windows admit more speed than their rating, so the floor holds for all.
SHORTEST_BIT_NS = 1200
_LONGEST_BIT_NS = 1850
_SPEED_STEP_HZ = 10_000
# Without DMA the line holds its level between bytes, so every byte must end low.
# Only a whole number of bits to the byte ensures that.
_SLOT_COUNTS = (4, 8)


@dataclass(frozen=True, slots=True)
class Pulses:
    """What an output puts on the wire, in ns."""

    t0h: float
    t1h: float
    period: float
    reset: float

    def lengths(self) -> dict[str, float]:
        """Return each pulse under the name of its window."""
        return {
            "t0h": self.t0h,
            "t1h": self.t1h,
            "t0l": self.period - self.t0h,
            "t1l": self.period - self.t1h,
            "period": self.period,
        }

    def margins(self, timing: Timing) -> dict[str, float]:
        """Return how far inside its window each pulse is."""
        return {
            name: getattr(timing, name).margin(length)
            for name, length in self.lengths().items()
        }

    def fit(self, timing: Timing) -> bool:
        """Return whether every pulse is inside its window."""
        return min(self.margins(timing).values()) >= 0


def slot_ns(clock_hz: int, speed_hz: int) -> float:
    """Return the length of one SPI bit after a Pi has rounded its divider up to even."""
    divider = -(-clock_hz // speed_hz)
    return (divider + divider % 2) * 1e9 / clock_hz


@dataclass(frozen=True, slots=True)
class Waveform:
    """An LED bit as `slots` SPI bits, of which the first `zero` or `one` are high."""

    speed_hz: int
    slots: int
    zero: int
    one: int

    def pulses(self, clock_hz: int, reset_bytes: int = 0) -> Pulses:
        """Return what the divider makes of this waveform at one clock."""
        return self.with_slot(slot_ns(clock_hz, self.speed_hz), reset_bytes)

    def with_slot(self, slot: float, reset_bytes: int = 0) -> Pulses:
        """Return the pulses when an SPI bit takes so many ns."""
        return Pulses(
            self.zero * slot, self.one * slot, self.slots * slot, reset_bytes * 8 * slot
        )


def _fitting(timing: Timing, slots: int) -> Iterator[tuple[float, float, Waveform]]:
    """Yield each waveform that fits, after its bit length and its lack of margin."""
    fastest = slots * 10**9 // SHORTEST_BIT_NS // _SPEED_STEP_HZ * _SPEED_STEP_HZ
    for speed in range(fastest, slots * 10**9 // _LONGEST_BIT_NS, -_SPEED_STEP_HZ):
        for zero, one in combinations(range(1, slots), 2):
            waveform = Waveform(speed, slots, zero, one)
            pulses = [waveform.pulses(clock) for clock in PI_CLOCKS_HZ]
            margins = [each.margins(timing) for each in pulses]
            if all(min(each.values()) >= MARGIN_NS for each in margins):
                on_ones = min(each["t1h"] for each in margins)
                yield sum(each.period for each in pulses), -on_ones, waveform


@cache
def solve(timing: Timing) -> Waveform:
    """Return the waveform with the fewest bytes, then the shortest bit, that fits."""
    for slots in _SLOT_COUNTS:
        if found := list(_fitting(timing, slots)):
            return min(found, key=lambda fit: (*fit[:2], fit[2].speed_hz))[2]
    raise ValueError(f"No SPI waveform fits {timing}")
