"""Add up a strip's estimated current over time."""

from math import isfinite


class EnergyMeter:
    """Counts charge from each frame's current. One thread records while another reads."""

    def __init__(self, now: float) -> None:
        # The charge up to a moment, that moment, and the mA since. It is replaced whole.
        self._flow = 0.0, now, 0.0
        self._read = 0.0, now
        self._was_limited = False

    def record(self, milliamps: float, is_limited: bool, now: float) -> None:
        """Note what flows from now on."""
        if not isfinite(milliamps):  # One such frame would spoil the total for good.
            milliamps = 0
        charge, since, flowing = self._flow
        self._flow = charge + flowing * (now - since), now, milliamps
        if is_limited:
            self._was_limited = True

    def _charge(self, now: float) -> float:
        charge, since, flowing = self._flow
        return charge + flowing * max(now - since, 0)

    def milliamp_hours(self, now: float) -> float:
        """Return the charge since the start."""
        return self._charge(now) / 3600

    def read(self, now: float) -> tuple[float, bool]:
        """Return the mean mA since the last reading, and whether any was limited."""
        (before, read_at), self._read = self._read, (self._charge(now), now)
        passed = now - read_at
        mean = (self._read[0] - before) / passed if passed > 0 else self._flow[2]
        was_limited, self._was_limited = self._was_limited, False
        return mean, was_limited
