"""The names that a formula can read."""

from collections.abc import Callable
from math import pi
from operator import attrgetter

import numpy as np

from . import colors
from .given import Moment
from .graph import BY_PIXEL, GIVEN, Graph, Node, Operation

type Input = Callable[[Graph], Node]

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400


def _of_each_pixel(name: str) -> Input:
    read = attrgetter(name)
    operation = Operation(
        lambda pixels: np.asarray(read(pixels), np.float64), 1, varies=BY_PIXEL, rows=0
    )
    return lambda graph: graph.apply(operation, GIVEN.pixels)


def _of_the_light(name: str) -> Input:
    read = attrgetter(name)
    operation = Operation(lambda pixels: np.float64(read(pixels)), 1)
    return lambda graph: graph.apply(operation, GIVEN.pixels)


def _of_the_moment(read: Callable[[Moment], float], cost: int = 1) -> Input:
    operation = Operation(lambda moment: np.float64(read(moment)), cost)
    return lambda graph: graph.apply(operation, GIVEN.moment)


# Recorded music hardly leaves the top third, so the levels are the expanded ones.
_SOUND_INPUTS = {
    "level": _of_the_moment(attrgetter("sound.expanded.level"), 100),
    "bass": _of_the_moment(attrgetter("sound.expanded.bass"), 100),
    "mid": _of_the_moment(attrgetter("sound.expanded.mid"), 100),
    "treble": _of_the_moment(attrgetter("sound.expanded.treble"), 100),
    "beat": _of_the_moment(attrgetter("sound.beat"), 10),
    "beats": _of_the_moment(attrgetter("sound.beat_count"), 10),
}
INPUT_TABLE: dict[str, Input] = {
    "x": _of_each_pixel("x"),
    "y": _of_each_pixel("y"),
    "z": _of_each_pixel("z"),
    "along": _of_each_pixel("along"),
    "angle": _of_each_pixel("angle"),
    "radius": _of_each_pixel("radius"),
    "width": _of_the_light("width"),
    "height": _of_the_light("height"),
    "i": _of_each_pixel("i"),
    "n": _of_the_light("n"),
    "t": _of_the_moment(attrgetter("t")),
    "hour": _of_the_moment(lambda moment: moment.week_seconds % _DAY / _HOUR),
    "minute": _of_the_moment(lambda moment: moment.week_seconds % _HOUR / _MINUTE),
    "second": _of_the_moment(lambda moment: moment.week_seconds % _MINUTE),
    "weekday": _of_the_moment(lambda moment: moment.week_seconds // _DAY % 7),
    "intensity": lambda _: GIVEN.intensity,
    "color": lambda graph: graph.apply(colors.COLOR, GIVEN.colors),
    **_SOUND_INPUTS,
    "pi": lambda graph: graph.number(pi),
}
SOUND_NAMES = frozenset({*_SOUND_INPUTS, "spectrum"})
