"""The operations on numbers.

They run with numpy's warnings off, and as float64, so that 1/0 is infinite, sqrt(-1) is
nan, and a time of many days is still fine enough.
"""

from math import pi, tau
import operator
from typing import Any

import numpy as np

from .graph import Kind, Operation

type Values = Any
"""A numpy scalar for all pixels, or an array with a value for each."""

# With an array, these take less time than a Python number does.
_ZERO, _ONE, _TWO, _THREE, _TURNS = map(np.array, (0.0, 1.0, 2.0, 3.0, 1 / tau))
_HALF_TURN, _TURN = np.array(pi, np.float32), np.array(tau, np.float32)
_TINY = 1e-100
_LARGEST_EXPONENT = 700.0


def _as_number(truth: Values) -> Values:
    return truth.astype(np.float64)


def _is_true(value: Values) -> Values:
    return value != 0


def choose(test: Values, yes: Values, no: Values) -> Values:
    """Return for each pixel one of two numbers or colours."""
    if test.ndim:
        return np.where(test, yes, no)
    return yes if test else no


def _floor_divide(a: Values, b: Values) -> Values:
    return np.floor(a / b)


def _remainder(a: Values, b: Values) -> Values:
    # numpy's own takes longer the larger a number is, and time is large.
    return a - np.floor(a / b) * b


def _fraction(value: Values) -> Values:
    return value - np.floor(value)


def within_unit(value: Values) -> Values:
    """Return a value held between 0 and 1. nan stays."""
    if value.ndim:
        return value.clip(_ZERO, _ONE)
    return np.float64(min(max(value, 0), 1))


def _ease(value: Values) -> Values:
    value = within_unit(value)
    return value * value * (_THREE - _TWO * value)


def _angle(turns: Values, radians: Values) -> Values:
    """Return an angle without its whole turns, as float32, whose sine is far quicker."""
    angle = (turns - np.rint(turns)).astype(np.float32)
    angle *= radians
    return angle


def _sin(value: Values) -> Values:
    if not value.ndim:
        return np.sin(value)
    return np.sin(_angle(value * _TURNS, _TURN)).astype(np.float64)


def _cos(value: Values) -> Values:
    if not value.ndim:
        return np.cos(value)
    return np.cos(_angle(value * _TURNS, _TURN)).astype(np.float64)


def _ordinary(value: Values) -> Values:
    """Return a value with the tiniest numbers as 0, and without the largest."""
    return (value + _TINY - _TINY).clip(-1 / _TINY, 1 / _TINY)


def _atan2(y: Values, x: Values) -> Values:
    # Near the ends of float64 it takes a hundred times as long, and so does exp.
    return np.arctan2(_ordinary(y), _ordinary(x))


def _exp(value: Values) -> Values:
    return np.exp(value.clip(-_LARGEST_EXPONENT, _LARGEST_EXPONENT))


def _wave(place: Values) -> Values:
    sine = np.sin(_angle(place, _HALF_TURN) if place.ndim else place % 1 * pi)
    sine *= sine
    return sine.astype(np.float64)


def _triangle(place: Values) -> Values:
    return abs(place - np.rint(place)) * _TWO


AS_NUMBER = Operation(_as_number, 4)
IS_TRUE = Operation(_is_true, 4, Kind.TRUTH)
NOT = Operation(np.logical_not, 2, Kind.TRUTH)
BOTH = Operation(operator.and_, 2, Kind.TRUTH)
EITHER = Operation(operator.or_, 2, Kind.TRUTH)
CHOOSE = Operation(choose, 30)
LESS = Operation(operator.lt, 4, Kind.TRUTH)
AT_MOST = Operation(operator.le, 4, Kind.TRUTH)
GREATER = Operation(operator.gt, 4, Kind.TRUTH)
AT_LEAST = Operation(operator.ge, 4, Kind.TRUTH)
EQUAL = Operation(operator.eq, 4, Kind.TRUTH)
UNEQUAL = Operation(operator.ne, 4, Kind.TRUTH)

NEGATE = Operation(operator.neg, 4)
ADD = Operation(operator.add, 4)
SUBTRACT = Operation(operator.sub, 4)
MULTIPLY = Operation(operator.mul, 4)
DIVIDE = Operation(operator.truediv, 7)
FLOOR_DIVIDE = Operation(_floor_divide, 10)
REMAINDER = Operation(_remainder, 16)
POWER = Operation(operator.pow, 650)

SIN = Operation(_sin, 25)
COS = Operation(_cos, 25)
ATAN2 = Operation(_atan2, 120)
SQRT = Operation(np.sqrt, 15)
EXP = Operation(_exp, 25)
LOG = Operation(np.log, 50)
ABS = Operation(abs, 4)
MIN = Operation(np.minimum, 8)
MAX = Operation(np.maximum, 8)
FLOOR = Operation(np.floor, 4)
ROUND = Operation(np.rint, 4)
FRACTION = Operation(_fraction, 7)
WITHIN_UNIT = Operation(within_unit, 6)
EASE = Operation(_ease, 18)
WAVE = Operation(_wave, 25)
TRIANGLE = Operation(_triangle, 13)
