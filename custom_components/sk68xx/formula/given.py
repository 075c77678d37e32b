"""What a formula is given to draw with."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..sound.sound import Sound

type EntityFunction = Literal["state", "since", "is_state"]


class EntityRead(NamedTuple):
    """One thing that a formula asks about an entity."""

    function: EntityFunction
    entity_id: str
    argument: str | None
    """The attribute, or the state that is compared with."""


@dataclass(frozen=True, eq=False)
class Pixels:
    """The inputs of those names, for the pixels to draw. They may be fewer than `n`."""

    x: NDArray[np.float64]
    y: NDArray[np.float64]
    z: NDArray[np.float64]
    along: NDArray[np.float64]
    angle: NDArray[np.float64]
    radius: NDArray[np.float64]
    i: NDArray[np.float64]
    n: int
    width: float
    height: float


class Moment(NamedTuple):
    """All that can differ from one frame to the next."""

    t: float
    """Seconds, scaled by the speed."""
    now: float
    """Real seconds on the render clock."""
    rate: float
    """The speed's factor."""
    week_seconds: float
    """The local time since Monday 00:00."""
    readings: Mapping[EntityRead, float]
    """Without what is unknown or unavailable. For `since`, the `now` of the change.

    It must be a new object whenever a value has changed.
    """
    sound: Sound
