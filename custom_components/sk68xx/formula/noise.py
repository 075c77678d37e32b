"""Random numbers and smooth noise, from a hash, so that all machines agree.

Along its first argument, noise is one long table. Each step of a later argument moves to
a random other part of that table, and three such rows are blended at a time. The blend
is a quadratic B-spline, scaled to keep the contrast. With two rows, the whole light
would stand still at each whole number, and fade to grey in between.
"""

from math import isfinite
from typing import NamedTuple

import numpy as np

from .arithmetic import Values
from .graph import Kind, Operation

# Those of SplitMix64.
_GOLDEN, _FIRST, _SECOND = (
    np.array(number, np.uint64)
    for number in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB)
)
_SHIFT_11, _SHIFT_27, _SHIFT_30, _SHIFT_31 = (
    np.array(bits, np.uint64) for bits in (11, 27, 30, 31)
)

# At this density, values that are a unit apart have little in common.
_KNOTS_A_UNIT = 1.3
_KNOTS = 1 << 11
_STEP_BITS = 8
_STEPS = 1 << _STEP_BITS
_ROWS = 1 << 14
_CONTRAST = 0.6
_SCALE = _KNOTS_A_UNIT * _STEPS
_HALF = np.array(0.5)
_NEIGHBORS = np.arange(3)[:, None]


def _scrambled(bits: Values) -> Values:
    bits = bits + _GOLDEN
    bits ^= bits >> _SHIFT_30
    bits *= _FIRST
    bits ^= bits >> _SHIFT_27
    bits *= _SECOND
    bits ^= bits >> _SHIFT_31
    return bits


def _key(value: Values) -> Values:
    # Adding 0 makes -0.0 the same as 0.0.
    return _scrambled((value + 0.0).view(np.uint64))


def _random(first: Values, second: Values) -> Values:
    """Return a number from 0 to 1 for two keys, and another for the two swapped."""
    bits = first + second * _GOLDEN
    bits ^= bits >> _SHIFT_31
    bits *= _FIRST
    return (bits >> _SHIFT_11).view(np.int64) * 2.0**-53


def _series(count: int, seed: float) -> Values:
    keys = _key(np.arange(count, dtype=np.float64))
    return _random(keys, _key(np.array([seed])))


def _spline(along: Values) -> Values:
    weights = np.array([(1 - along) ** 2, 1 + 2 * along * (1 - along), along**2])
    return weights / np.sqrt((weights**2).sum(axis=0))


def _spline_weights() -> Values:
    """Return them in steps of equal change, so that the noise keeps a steady pace."""
    along = np.linspace(0, 1, _STEPS + 1)
    changes = np.sqrt((np.diff(_spline(along)) ** 2).sum(axis=0))
    gone = np.concatenate([[0], changes.cumsum()])
    return _spline(np.interp(along[:-1], gone / gone[-1], along)).astype(np.float32)


def _first_axis() -> Values:
    # Evenly spread over this width, numbers have a variance of 1.
    knots = ((_series(_KNOTS, 0.25) - 0.5) * 12**0.5 * _CONTRAST).astype(np.float32)
    return sum(np.outer(np.roll(knots, -at), _WEIGHTS[at]).ravel() for at in range(3))


def _row_starts(seed: float) -> Values:
    starts = (_series(_ROWS, seed) * _TABLE.size).astype(np.intp)
    return np.concatenate([starts, starts[:2]])


_WEIGHTS = _spline_weights()
_TABLE = _first_axis()
_ROW_STARTS = (_row_starts(0.5), _row_starts(0.75))


class _Rows(NamedTuple):
    """The three rows around a later argument: a column for each pixel, or one for all."""

    starts: Values
    weights: Values


def _steps(value: Values) -> Values:
    if value.ndim:
        return (value * _SCALE).astype(np.int64)
    steps = float(value) * _SCALE
    return int(steps) if isfinite(steps) else 0


def _place(value: Values) -> Values:
    return _steps(value) & (_TABLE.size - 1)


def _rows(value: Values, axis: int) -> _Rows:
    steps = _steps(value)
    row, between = (steps >> _STEP_BITS) & (_ROWS - 1), steps & (_STEPS - 1)
    if value.ndim:
        return _Rows(
            _ROW_STARTS[axis].take(row + _NEIGHBORS, mode="clip"),
            _WEIGHTS.take(between, axis=1, mode="clip"),
        )
    return _Rows(_ROW_STARTS[axis][row : row + 3, None], _WEIGHTS[:, between, None])


def _blended(values: Values, weights: Values) -> Values:
    """Return the weighted sum along the first axis, of values that may be changed."""
    values *= weights
    total = values[0] + values[1]
    total += values[2]
    return total


def _spread(values: Values) -> Values:
    """Return values around 0 as numbers from 0 to 1."""
    result = np.tanh(values).astype(np.float64)
    result *= _HALF
    result += _HALF
    return result[0] if result.shape == (1,) else result


def _noise_1(place: Values) -> Values:
    return _spread(_TABLE.take(place))


def _noise_2(place: Values, second: _Rows) -> Values:
    values = _TABLE.take(place + second.starts, mode="wrap")
    return _spread(_blended(values, second.weights))


def _noise_3(place: Values, second: _Rows, third: _Rows) -> Values:
    values = _TABLE.take(place + second.starts + third.starts[:, None], mode="wrap")
    planes = _blended(values, third.weights[:, None])
    return _spread(_blended(planes, second.weights))


KEY = Operation(_key, 25, Kind.OTHER)
RANDOM = Operation(_random, 25)
PLACE = Operation(_place, 10, Kind.OTHER)
ROWS = Operation(_rows, 80, Kind.OTHER, rows=5)
NOISE = (Operation(_noise_1, 40), Operation(_noise_2, 150), Operation(_noise_3, 400))
"""For one, two and three arguments."""
