"""Turn a file's points so that they stand upright and face the viewer."""

from dataclasses import dataclass
from math import atan2, cos, sin

import numpy as np

from ..shape import Points

AUTO = "auto"
UP_AXES = [AUTO, "x", "y", "z", "-x", "-y", "-z"]

# What runs to the right, downwards and to the back. All are turns, and none mirrors.
_TURNS = {
    "x": ((0, 1, 0), (-1, 0, 0), (0, 0, 1)),
    "y": ((1, 0, 0), (0, -1, 0), (0, 0, -1)),
    "z": ((1, 0, 0), (0, 0, -1), (0, 1, 0)),
    "-x": ((0, -1, 0), (1, 0, 0), (0, 0, 1)),
    "-y": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "-z": ((1, 0, 0), (0, 0, 1), (0, -1, 0)),
}
_HALF_TURN = ((-1, 0, 0), (0, -1, 0), (0, 0, 1))
# A scan of a flat thing is never quite flat. A low roofline must not count as lying.
_LYING_HEIGHT = 0.05
_WALL_THICKNESS = 0.15


@dataclass(frozen=True, slots=True)
class Figure:
    """Points as a file has them: a row each for its x, y and z."""

    points: Points
    up_axis: str = "-y"
    """The axis that points up in files of this form."""
    has_front: bool = False
    """Whether z is known to point away from the viewer, as a camera's does."""
    is_grid: bool = False


def fitted(points: Points) -> Points:
    """Return points from 0 to 1 in their own proportions, whatever their size was."""
    # Their differences could overflow before the first division.
    points = points / (abs(points).max() or 1)
    points = _from_zero(points)
    result: Points = points / (points.max() or 1)
    return result


def upright(figure: Figure, up_axis: str) -> Points:
    """Return a figure's points to the right, downwards and to the back, each from 0."""
    if up_axis not in _TURNS or (figure.is_grid and up_axis.endswith("z")):
        up_axis = figure.up_axis
    turn = np.array(
        _HALF_TURN if figure.has_front and up_axis == "y" else _TURNS[up_axis]
    )
    if figure.is_grid:
        return _from_zero(turn @ figure.points)
    return fitted(_facing(_from_zero(turn @ fitted(figure.points))))


def _from_zero(points: Points) -> Points:
    result: Points = points - points.min(axis=1, keepdims=True)
    return result


def _facing(points: Points) -> Points:
    """Return a flat figure turned to show its face, and any other as it is."""
    right, down, back = points
    if down.max() <= min(_LYING_HEIGHT * back.max(), right.max()):
        return np.array([right, back, -down])
    # The direction in which it spreads most, as seen from above.
    covariance = float(np.mean((right - right.mean()) * (back - back.mean())))
    angle = atan2(2 * covariance or 0.0, right.var() - back.var()) / 2
    # Rounded, a quarter turn leaves a flat figure exactly flat.
    c, s = round(cos(angle), 12), round(sin(angle), 12)
    along, through = c * right + s * back, c * back - s * right
    is_wall = np.ptp(through) <= _WALL_THICKNESS * np.ptp(along)
    return np.array([along, down, through]) if is_wall else points
