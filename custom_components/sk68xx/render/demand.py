"""The current limit, as one gain for all lights after they have been mixed.

    gain = min(1, budget * allowance(percent) / demand)

The demand is what the lights would draw at their contents' peaks. So it does not change
as an effect moves, and nothing pumps. The allowance shrinks with the brightness, so
that the slider keeps working. docs/power.md has an example.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

from ..color.color import LinearLight
from ..color.dimming import percent_at
from ..color.even_whites import EvenLevels
from ..looks.fades import Value, highest
from ..looks.layout import Layout
from .current_limit import CurrentLimiter
from .light import DrawnLayer, Light, Stack, visible_shares
from .solids import SolidSource
from .source import MovingSource, Source

# A step of light that is plain to see, for each tenth of the slider.
_GAIN_PER_TENTH = 1.1
# Samples miss an effect's very highest frames. With this, few have to be rounded twice.
_PEAK_MARGIN = 1.01


def allowance(percent: float) -> float:
    """Return the share of the budget that a brightness may use."""
    # It falls no further in the first tenth, where night lights are.
    return float(_GAIN_PER_TENTH ** ((max(percent, 10) - 100) / 10))


@dataclass(frozen=True, slots=True)
class _Load:
    """What one layer draws on its light's pixels."""

    layer: DrawnLayer
    samples: Value
    """The mA at 100%: one number, or for what moves one for each sampled frame."""
    peak: float
    dimming: Callable[[float], Value]
    """The share of that current which its level leaves at a moment."""


@dataclass(slots=True)
class _Total:
    milliamps: float = 0
    by_sample: dict[Source, Value] = field(default_factory=dict)
    """Of sources that several lights show parts of. A comet is in one part at a time."""
    weights: float = 0
    weighted_percents: float = 0


class Demand:
    """Works out the gain for one arrangement of lights at a time."""

    def __init__(self, layout: Layout, limiter: CurrentLimiter) -> None:
        self._limiter = limiter
        self._ma_per_level = np.array(limiter.ma_per_level, np.float32)
        self._edges = [run.start for run in layout.runs]
        self._profiles: WeakKeyDictionary[Source, LinearLight] = WeakKeyDictionary()
        self._loads: dict[Light, list[_Load]] = {}
        self._split: set[Source] = set()
        self._resting = _Total()
        self._fading: Sequence[Stack] = ()

    def arrange(self, resting: Sequence[Stack], fading: Sequence[Stack]) -> None:
        """Take the lights that show, apart by whether their demand can change."""
        self._resting, self._fading = _Total(), ()
        if not self._limiter.has_limit:
            return
        self._loads = {
            light: self._loads.get(light)
            or [self._load(layer, light) for layer in light.layers]
            for stack in (*resting, *fading)
            for light in stack
        }
        loads = [load for each in self._loads.values() for load in each]
        # Content that fits at 100% is left alone, however its levels are rounded.
        if not self._limiter.allows(sum(load.peak for load in loads)):
            uses = Counter(load.layer.loudest for load in loads)
            self._split = {source for source, count in uses.items() if count > 1}
            self._fading = fading
            for stack in resting:
                self._add(self._resting, stack, 0)

    def gain(self, now: float) -> float:
        """Return what the lights are multiplied by."""
        total = replace(self._resting, by_sample=dict(self._resting.by_sample))
        for stack in self._fading:
            self._add(total, stack, now)
        if not total.weights:
            return 1
        demand = total.milliamps + sum(map(highest, total.by_sample.values()))
        percent = total.weighted_percents / total.weights
        return min(self._limiter.headroom_ma * allowance(percent) / demand, 1)

    def _add(self, total: _Total, stack: Stack, now: float) -> None:
        terms: list[tuple[_Load, Value, float]] = []
        for light, visible in zip(stack, visible_shares(stack, now), strict=True):
            percent = percent_at(highest(light.level.at(now)))
            for load in self._loads[light]:
                weight = load.layer.share(now) * (visible * load.dimming(now))
                terms.append((load, weight, percent * load.layer.content.scale / 255))
        dearest = None
        for load, weight, percent in terms:
            if isinstance(weight, np.ndarray):
                # A wipe counts as if all pixels were like the one that draws most.
                # Otherwise those that it has passed would dim as it moves on.
                if dearest is None:
                    dearest = np.asarray(sum(w * k.peak for k, w, _ in terms)).argmax()
                weight = float(weight[dearest])  # noqa: PLW2901
            milliamps = weight * load.peak
            total.weights += milliamps
            total.weighted_percents += milliamps * percent
            if (source := load.layer.loudest) in self._split:
                before = total.by_sample.get(source, 0)
                total.by_sample[source] = before + weight * load.samples
            else:
                total.milliamps += milliamps

    def _load(self, layer: DrawnLayer, light: Light) -> _Load:
        source, content, pixels = layer.loudest, layer.content, light.pixels
        if isinstance(source, MovingSource):
            first, stop = np.searchsorted(self._edges, (pixels.start, pixels.stop))
            samples = self._profile(source)[:, first:stop].sum(axis=1)
            dimming = layer.level.ramp(lambda each: content.level(each) / 255)
            return _Load(layer, samples, highest(samples), dimming.at)

        count = pixels.stop - pixels.start
        if isinstance(source, SolidSource) and isinstance(
            white := source.steps, EvenLevels
        ):
            level_of = partial(source.level, content)
            # A white that is fading out keeps its old brightness and loses its share.
            # It is planned by the brightness that the light has come to.
            own, present = (
                layer.level.ramp(level_of),
                light.timeline.level.ramp(level_of),
            )
            peak = white.highest_current * count
            return _Load(
                layer,
                peak,
                peak,
                lambda t: (
                    white.own_current(own.at(t))
                    * white.planning_factor(present.at(t))
                    / white.highest_current
                ),
            )

        def milliamps(drawn: Source, level: float) -> float:
            amount = source.amount(level, pixels)
            shown = np.asarray(drawn.draw(amount, 0, pixels))
            # One colour has one column for all its pixels.
            repeats: float = count / shown.shape[1]
            return self._limiter.draw_ma(shown) * repeats

        peak = milliamps(source, round(source.full))
        dimming = layer.level.ramp(
            lambda each: (
                milliamps(source.unrounded, source.level(content, each)) / (peak or 1)
            )
        )
        return _Load(layer, peak, peak, dimming.at)

    def _profile(self, source: MovingSource) -> LinearLight:
        """Return the mA at 100%, with a row a sample and a column for each of the runs."""
        if (profile := self._profiles.get(source)) is None:
            pixels = source.zone.pixels
            first, stop = np.searchsorted(self._edges, (pixels.start, pixels.stop))
            starts = np.array(self._edges[first:stop]) - pixels.start
            rows = [
                np.add.reduceat(self._ma_per_level.dot(light), starts)
                for light in source.samples()
            ]
            profile = np.zeros((len(rows), len(self._edges)), np.float32)
            profile[:, first:stop] = np.array(rows) * _PEAK_MARGIN
            self._profiles[source] = profile
        return profile
