"""Plan the current: one steady share for all lights, so that their sliders keep working.

Lights that fit the budget at 100% are left alone. Otherwise 100% gets the budget, each
tenth below gets a little less, and a level that is under its ceiling stays as it is.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import inf, sumprod
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from ..color.dimming import percent_at
from ..looks.layout import Layout
from .current_limit import CurrentLimiter
from .source import GAIN_PER_TENTH, SAMPLES, Source

_BISECTIONS = 12
# The mean of so many of the heaviest samples is the peak. The limiter shaves rarer ones.
_PEAK_SAMPLES = 3

type _Currents = NDArray[np.float64]


def _tenths_down(percent: float) -> float:
    # The ceiling falls no further in the first tenth, where night lights are.
    return (100 - max(percent, 10)) / 10


def allowance(percent: float) -> float:
    """Return the share of the budget that a brightness may use."""
    return float(GAIN_PER_TENTH ** -_tenths_down(percent))


@dataclass(frozen=True, slots=True)
class Share:
    """What all lights' levels may be scaled by, and how far their sliders are down."""

    top: float = inf
    tenths: float = 0


@dataclass(frozen=True, slots=True)
class Load:
    """A source at the level that it would have with no limit."""

    source: Source
    level: float

    def limited(self, share: Share) -> float:
        """Return its level within the limit."""
        if share.top == inf:
            return self.level
        return min(self.level, self.source.below(self.level * share.top, share.tenths))


type Loads = Mapping[str, Load]
"""The lights that are on."""


def _peak(milliamps: _Currents | int) -> float:
    heaviest: list[float] = sorted(np.ravel(milliamps).tolist())[-_PEAK_SAMPLES:]
    return sum(heaviest) / len(heaviest)


class Budget:
    """Knows what each source draws in each of the layout's runs."""

    def __init__(self, layout: Layout, limiter: CurrentLimiter) -> None:
        self._layout = layout
        self._limiter = limiter
        self._ma_per_level = np.array(limiter.ma_per_level, np.float32)
        self._rounding_ma = sum(limiter.ma_per_level) * layout.strip.length
        self._starts = np.array([run.start for run in layout.runs])
        self._lengths = np.array([run.length for run in layout.runs])
        self._profiles: WeakKeyDictionary[Source, _Currents] = WeakKeyDictionary()

    def share(self, loads: Loads) -> Share:
        """Return what the limit leaves to some lights."""
        if self._limiter.headroom_ma == inf:
            return Share()
        runs = self._runs_by_load(loads)
        at_full = {k: self._profile(k.source)[:, runs[k]].sum(axis=1) for k in runs}

        def current(level_of: Callable[[Load], float]) -> _Currents | int:
            """Return each sample's current, with what stands still on whole levels."""
            return sum(
                self._by_run(amount)[runs[load]].sum()
                if isinstance(amount := load.source.amount(level_of(load)), np.ndarray)
                else at_full[load] * amount
                for load in runs
            )

        allows, ideal = self._limiter.allows, float(np.max(sum(at_full.values())))
        if allows(ideal + self._rounding_ma) or (
            allows(ideal - self._rounding_ma)
            and allows(float(np.max(current(lambda load: round(load.source.full)))))
        ):
            return Share()
        wanted = {k: ma * (k.level / k.source.full) for k, ma in at_full.items()}
        if not (peak := _peak(sum(wanted.values()))):
            return Share()
        top = self._limiter.headroom_ma / peak

        def at_top(load: Load) -> float:
            return min(load.source.below(load.level * top, 0), round(load.source.full))

        while not allows(_peak(current(at_top))):
            top *= 0.99
        weights = [float(ma.max()) for ma in wanted.values()]
        percents = [percent_at(load.level, load.source.full) for load in wanted]
        percent = sumprod(percents, weights) / sum(weights)
        return Share(top, _tenths_down(round(percent)))

    def unlimited(self, shown: Loads, others: Loads) -> dict[str, Load]:
        """Return what some lights must be asked for, to show as they do beside others."""

        def asked(gain: float) -> dict[str, Load]:
            return {
                zone: Load(load.source, min(load.level * gain, load.source.full))
                for zone, load in shown.items()
            }

        def is_enough(gain: float) -> bool:
            loads = asked(gain)
            share = self.share({**others, **loads})
            return sum(loads[z].limited(share) - k.level for z, k in shown.items()) >= 0

        if is_enough(low := 1.0):
            return dict(shown)
        high = 1 / max(load.level / load.source.full for load in shown.values())
        for _ in range(_BISECTIONS):
            middle = (low * high) ** 0.5
            low, high = (low, middle) if is_enough(middle) else (middle, high)
        return asked(high)

    def _runs_by_load(self, loads: Loads) -> dict[Load, list[int]]:
        runs = defaultdict(list)
        for number, run in enumerate(self._layout.runs):
            for zone in run.zones:
                if (load := loads.get(zone)) and load.source.covers:
                    runs[load].append(number)
                    break
        return runs

    def _by_run(self, light: LinearLight) -> _Currents:
        milliamps = self._ma_per_level @ light
        if len(milliamps) == 1:
            result: _Currents = self._lengths * float(milliamps[0])
            return result
        return np.add.reduceat(milliamps, self._starts, dtype=np.float64)

    def _profile(self, source: Source) -> _Currents:
        """Return the current at 100%, with a row a sample and a column a run."""
        if (profile := self._profiles.get(source)) is None:
            rows = np.array([self._by_run(each) for each in source.samples()])
            if len(rows) > 1:
                # The heaviest stand for more, and fewer are repeated.
                kept = np.sort(rows.sum(axis=1).argsort()[-SAMPLES:])
                rows = rows[np.resize(kept, SAMPLES)]
            profile = self._profiles[source] = rows
        return profile
