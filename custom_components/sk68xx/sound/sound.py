"""What an effect hears at one moment."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property, lru_cache
from math import inf
from typing import NamedTuple, override

import numpy as np
from numpy.typing import NDArray

from .history import (
    BAND_COUNT,
    BASS,
    COLUMNS,
    LEVEL,
    MID,
    TREBLE,
    SoundHistory,
    Values,
)

type Row = NDArray[np.floating]

# A value stands for so long, which bridges the gap to the next step.
_STEP_SECONDS = 0.05
_FALL_SECONDS = 0.4
_SLOW_FALL_SECONDS = 0.8
_RECENT_SECONDS = 0.5
_PEAK_HOLD_SECONDS = 0.35
_PEAK_FALL_SECONDS = 1.5
_NOTHING = np.zeros(COLUMNS, np.float32)
_ZERO = np.zeros((), np.float32)
_ALL, _LEVEL = slice(None), slice(LEVEL, LEVEL + 1)
# The speed scales a trail by its square root, so that the slowest still fits the memory.
_TRAIL_SECONDS = 1.75
_TRAIL_FALL = 0.2
# The expander takes the range of so many seconds.
_RANGE_SECONDS = 3
# Rounding must not make a variance negative, nor a range empty.
_LEAST_VARIANCE = np.array(1e-5, np.float32)
# The range begins a standard deviation and this margin below the mean, so that the
# wavering of a held note stays small. It ends so many deviations above the mean.
_BOTTOM_MARGIN = np.array(0.04, np.float32)
_TOP_DEVIATIONS = np.array(1.5, np.float32)
_DEEPEST_DIP = np.array(0.3, np.float32)
_ONE = np.ones((), np.float32)


class PastBeat(NamedTuple):
    """A beat that has been."""

    age: float
    strength: float
    number: int


class Sound:
    """All values run from 0 to 1. They rise at once, and fall at the light's speed.

    `rate` is that speed, with 1 as the default. All seconds are scaled by it.
    """

    def __init__(self, history: SoundHistory, moment: float, rate: float = 1) -> None:
        self.calm = history.calm(moment)
        """How far a silence has faded the effect to its still picture."""
        self._history = history
        self._moment = moment
        self._rate = rate

    @cached_property
    def _steps(self) -> int:
        """Return how many steps have been reached. A delayed strip has more waiting."""
        return int(self._history.moments.searchsorted(self._moment, "right"))

    def _rows(self, steps: slice, columns: slice = _ALL) -> Values:
        return self._history.values[steps, columns]

    @cached_property
    def expanded(self) -> Sound:
        """Return the same sound with deeper dips, and peaks as high as they were.

        Recorded music is compressed: its level may never leave the top third.
        """
        return _Expanded(self._history, self._moment, self._rate)

    def _falling(
        self, hold_seconds: float, fall_seconds: float, columns: slice = _ALL
    ) -> Values:
        """Return for each column the highest of its past values, as each has fallen."""
        moments, fall = self._history.moments, fall_seconds / self._rate
        held_since = self._moment - _STEP_SECONDS - hold_seconds / self._rate
        steps = slice(moments.searchsorted(held_since - fall), self._steps)
        if steps.start >= steps.stop:
            return _NOTHING[columns]
        drops = ((held_since - moments[steps, None]) / fall).astype(np.float32)
        fallen = self._rows(steps, columns) - np.maximum(drops, _ZERO, out=drops)
        highest: Values = np.maximum.reduce(fallen, initial=0)
        return highest

    @cached_property
    def _values(self) -> Values:
        return self._falling(0, _FALL_SECONDS)

    @property
    def bands(self) -> Row:
        """Return the 16 bands, with the bass first."""
        return self._values[:BAND_COUNT]

    @property
    def level(self) -> float:
        """Return how loud it is."""
        return self._values.item(LEVEL)

    @cached_property
    def slow_level(self) -> float:
        """Return the level with a slower fall, for what moves much of a light."""
        return self._falling(0, _SLOW_FALL_SECONDS, _LEVEL).item()

    @property
    def recent_level(self) -> float:
        """Return the mean level of the last half second. The speed has no say."""
        history = self._history
        first = history.moments.searchsorted(self._moment - _RECENT_SECONDS)
        if first >= self._steps:
            return 0
        gone = history.travel.item(self._steps - 1) - history.travel.item(first)
        return min(gone / _RECENT_SECONDS, 1)

    @property
    def bass(self) -> float:
        """Return how loud it is below 216 Hz."""
        return self._values.item(BASS)

    @property
    def mid(self) -> float:
        """Return how loud it is between the bass and the treble."""
        return self._values.item(MID)

    @property
    def treble(self) -> float:
        """Return how loud it is above 2,412 Hz."""
        return self._values.item(TREBLE)

    @cached_property
    def band_peaks(self) -> Row:
        """Return each band's latest peak, which stays a moment and then sinks."""
        return self._falling(_PEAK_HOLD_SECONDS, _PEAK_FALL_SECONDS)[:BAND_COUNT]

    @cached_property
    def level_peak(self) -> float:
        """Return the level's latest peak."""
        return self._falling(_PEAK_HOLD_SECONDS, _PEAK_FALL_SECONDS, _LEVEL).item()

    def trail(self, places: Row, columns: slice) -> Values:
        """Return a row of some columns for each place, from now at 0 to 1.75 s ago at 1.

        Each peak has a short tail, so that it cannot slip between two pixels.
        """
        seconds = _TRAIL_SECONDS / self._rate**0.5
        asked = places * (-1 / _TRAIL_FALL)
        return self._past(asked, seconds, seconds * _TRAIL_FALL, columns)

    def past_bands(self, ages: Row) -> Values:
        """Return the bands of some rising ages, in seconds. The speed has no say."""
        asked = ages * (-1 / _FALL_SECONDS)
        return self._past(asked, ages.item(-1), _FALL_SECONDS, slice(BAND_COUNT))

    def _past(self, asked: Row, seconds: float, fall: float, columns: slice) -> Values:
        """Return a row for each time that is asked for, all within the last seconds.

        Times count in falls from now, so a value sinks by as much as time passes.
        """
        moments = self._history.moments
        first = moments.searchsorted(self._moment - seconds - fall)
        if first >= self._steps:
            return np.zeros((len(asked), COLUMNS), np.float32)[:, columns]
        steps = slice(first, self._steps)
        times = ((moments[steps] - self._moment) / fall).astype(np.float32)
        raised = np.full((len(times) + 1, COLUMNS), -inf, np.float32)[:, columns]
        np.maximum.accumulate(
            self._rows(steps, columns) + times[:, None], out=raised[1:]
        )
        rows: Values = raised.take(times.searchsorted(asked, "right"), axis=0)
        rows -= asked[:, None]
        return np.maximum(rows, _ZERO, out=rows)

    @cached_property
    def travel(self) -> float:
        """Return seconds that pass only as fast as it is loud, to move things by."""
        history = self._history
        if not self._steps:
            return history.travel.item(0) * self._rate if len(history.travel) else 0
        last = self._steps - 1
        ahead = min(self._moment - history.moments.item(last), _STEP_SECONDS)
        level = history.values.item(last, LEVEL)
        return float(history.travel.item(last) + level * ahead) * self._rate

    @cached_property
    def _beats_reached(self) -> int:
        return bisect_right(self._history.beats, (self._moment, inf))

    @property
    def beat_count(self) -> int:
        """Return how many beats there have been."""
        return self._history.beat_count - len(self._history.beats) + self._beats_reached

    def beats(self, seconds: float) -> Iterator[PastBeat]:
        """Yield the beats of the last so many seconds, the newest first."""
        reached = reversed(self._history.beats[: self._beats_reached])
        for back, (moment, strength) in enumerate(reached):
            if (age := (self._moment - moment) * self._rate) > seconds:
                return
            yield PastBeat(age, strength, self.beat_count - back)

    @property
    def beat_phase(self) -> float:
        """Return 0 on a beat, rising to 1 when the next is due. The speed has no say."""
        if not self._beats_reached:
            return 1
        latest = self._history.beats[self._beats_reached - 1]
        return min((self._moment - latest.moment) / self._history.beat_seconds, 1)

    @property
    def beat(self) -> float:
        """Return 1 on a beat, falling to 0 before the next."""
        return float((1 - self.beat_phase) ** (2 * self._rate))


@lru_cache(16)
def _equal_weights(count: int) -> Values:
    return np.full(count, 1 / count, np.float32)


class _Expanded(Sound):
    """Stretches each column's recent range down to 0."""

    @cached_property
    def _range(self) -> tuple[Values, Values]:
        """Return the bottom of each range, and the gain that leaves its top in place."""
        first = self._history.moments.searchsorted(self._moment - _RANGE_SECONDS)
        rows = self._history.values[min(first, self._steps - 1) : self._steps]
        weights = _equal_weights(len(rows))
        mean = weights.dot(rows)
        deviation = np.sqrt(weights.dot(rows * rows) - mean * mean + _LEAST_VARIANCE)
        bottom = np.maximum(mean - deviation - _BOTTOM_MARGIN, _ZERO)
        top = np.minimum(mean + _TOP_DEVIATIONS * deviation, _ONE)
        return bottom, top / (top - bottom)

    @override
    def _rows(self, steps: slice, columns: slice = _ALL) -> Values:
        bottom, gain = self._range
        rows = super()._rows(steps, columns)
        stretched = rows - bottom[columns]
        stretched *= gain[columns]
        np.maximum(stretched, rows * _DEEPEST_DIP, out=stretched)
        np.minimum(stretched, rows, out=stretched)
        return stretched
