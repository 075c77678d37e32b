"""A saved effect on one light: its pixels' places, and the moments that it is drawn for."""

from collections.abc import Iterator
from math import floor

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from ..const import MAX_PIXELS
from ..formula import MAX_WORK, EntityRead, Formula, Moment, Pixels, Program, Travel
from ..looks.inputs import Inputs
from ..shapes.directions import course_of
from ..shapes.shape import Shape
from ..sound.history import SILENCE
from ..sound.sound import Sound
from .clocks import Clock
from .flash_guard import FlashGuard
from .hearing import Hearing, loud_samples

LOCAL_TIME = frozenset(("hour", "minute", "second", "weekday"))
# What reads only these changes gradually, and is drawn so many times a second.
_SLOW_NAMES = frozenset(("hour", "minute", "weekday", "since"))
_QUICK_NAMES = frozenset(("t", "second", "travel"))
_SLOW_FRAMES_A_SECOND = 4
_SILENCE = Sound(SILENCE, 0)
# For the current limit: a switch, a temperature, a percentage, a power and so on.
_MADE_UP_STATES = (1, 100, 0, 22, 1e4, 5, 50, -10, 1000, 0.5, 35)
_MADE_UP_AGES = (0, 1e6, 1, 0.2, 30)
# As much as six frames of the dearest formula on the longest strip.
_SAMPLED_WORK = 6 * MAX_WORK
_WEEK_SECONDS = 7 * 86_400
_GOLDEN = (5**0.5 - 1) / 2


class Home:
    """The latest of what formulas read. A change does not make their sources anew."""

    inputs = Inputs()


def pixels_of(
    shape: Shape, direction: str, picked: NDArray[np.intp] | slice = slice(None)
) -> Pixels:
    """Return what a formula knows of a shape's pixels, or of some of them."""
    sides = np.array(shape.extent) + 1
    x, y, z = ((shape.points + 0.5) / sides[:, None])[:, picked]
    angles, radii = shape.polar
    width, height = (sides[:2] / sides[:2].max()).tolist()
    return Pixels(
        x=x,
        y=y,
        z=z,
        along=course_of(shape, direction).shares[picked],
        angle=angles[picked],
        radius=(radii / (radii.max() or 1))[picked],
        i=np.arange(shape.count, dtype=np.float64)[picked],
        n=shape.count,
        width=width,
        height=height,
    )


class Moments:
    """Gives a formula its moment. While nothing that it reads has changed, the same one."""

    def __init__(
        self, formula: Formula, clock: Clock, home: Home, hearing: Hearing
    ) -> None:
        self.is_quick = bool(formula.uses & _QUICK_NAMES)
        self.has_time = self.is_quick or bool(formula.uses & _SLOW_NAMES)
        self._formula = formula
        self._reads_local_time = bool(formula.uses & LOCAL_TIME)
        self._clock = clock
        self._home = home
        self._hearing = hearing if formula.follows_sound else None
        self._last: tuple[object, Moment] | None = None

    def __call__(self, now: float) -> Moment:
        """Return what the formula reads at a moment on the render clock."""
        if self.is_quick or self._hearing:
            return self._at(now)
        tick = floor(now * _SLOW_FRAMES_A_SECOND) if self.has_time else 0
        readings = self._home.inputs.readings
        key = tick, [readings.get(each) for each in self._formula.reads]
        if self._last is None or self._last[0] != key:
            self._last = key, self._at(now)
        return self._last[1]

    def _at(self, now: float) -> Moment:
        inputs, rate = self._home.inputs, self._clock.rate
        return Moment(
            self._clock(now),
            now,
            rate,
            inputs.week_seconds(now) if self._reads_local_time else 0,
            inputs.readings,
            self._hearing.at(now, rate) if self._hearing else _SILENCE,
        )


def affordable_samples(formula: Formula, pixel_count: int, wanted: int) -> int:
    """Return how many frames to draw for the current limit, while the first one waits."""
    work = formula.plan.work * pixel_count / MAX_PIXELS
    return min(int(_SAMPLED_WORK / work), wanted)


def made_up_moments(formula: Formula, times: list[float]) -> Iterator[Moment]:
    """Yield moments of many homes, among which a formula's peak is likely to be.

    The peak then holds whatever its entities do, so the limit does not pump with them.
    """
    sounds = [each.sound for each in loud_samples(1)]
    reads = sorted(formula.reads, key=str)

    def made_up(read: EntityRead, turn: int, now: float) -> float:
        if read.function == "since":
            return now - _MADE_UP_AGES[turn % len(_MADE_UP_AGES)]
        if read.function == "is_state":
            return 1 - turn % 2
        return _MADE_UP_STATES[turn % len(_MADE_UP_STATES)]

    for number, time in enumerate(times):
        # At first all entities are alike, and then ever further apart in their lists.
        apart = number // len(_MADE_UP_STATES)
        readings = {
            r: made_up(r, number + n * apart, time) for n, r in enumerate(reads)
        }
        day = number * _GOLDEN % 1 / 7 + number % 7 / 7
        sound = sounds[number % len(sounds)]
        yield Sampled(time, time, 1, day * _WEEK_SECONDS, readings, sound)


class Sampled(Moment):
    """A moment that never shows, and so must leave no trace."""


class FormulaDrawer:
    """Draws a formula, and holds one that follows sound to three flashes a second."""

    def __init__(
        self, program: Program, travel: Travel, guard: FlashGuard | None
    ) -> None:
        self._program = program
        self._travel = travel
        self._sampled_travel = Travel()
        self._guard = guard

    def __call__(self, moment: Moment) -> LinearLight:
        """Return the light of the zone's `count` pixels."""
        if isinstance(moment, Sampled):
            return self._program.draw(moment, self._sampled_travel)
        light = self._program.draw(moment, self._travel)
        return self._guard(light, moment.now) if self._guard else light
