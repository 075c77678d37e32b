"""Events that spread from a point."""

from math import tau

import numpy as np

from ..color.color import LinearLight
from ..shapes.views import Canvas
from .events import Keys, PreparedEvents, lanes_of, pixel_events
from .registry import effect
from .signals import ONE, ZERO, Curve, Row, bump, clip_unit, random_for
from .surface import Surface, per_surface

# An event that does not show is this far from every pixel.
_NOWHERE = np.float32(100)
_RAYS = 10
_RINGS = Curve(lambda behind: bump(behind) + 0.5 * bump(behind - 3), -1, 4)
_RING_STRENGTH = Curve(lambda age: np.minimum(age * 14, 1.1 - 1.1 * age))
_TRAIL = Curve(lambda out: clip_unit(np.minimum(0.04 + 2 * out**3, 6 - 6 * out)))
_SHELL_LIFE = Curve(
    lambda age: np.array(
        [np.minimum(age * 25, 1 - age), 1 - (1 - age) ** 5, (1 - age) ** 12, 3 * age]
    )
)


def _distances(s: Surface, keys: Keys, share: float) -> Row:
    lanes = lanes_of(s)
    is_shown = (random_for(keys) < share).take(lanes.lane)
    return np.where(is_shown, np.abs(lanes.from_events(keys)), _NOWHERE)


@per_surface
def _stones(s: Surface) -> PreparedEvents[Row]:
    share = s.share(0.5, 1)
    return PreparedEvents(lanes_of(s).count, s.seed, lambda k: _distances(s, k, share))


@effect(
    "Ripple",
    palette="Lagoon",
    intensity="number of drops",
    has_background=True,
    canvas=Canvas.PLANE,
)
def ripple(s: Surface, t: float) -> LinearLight:
    """Drop stones in a pond and let the rings spread."""
    lanes = lanes_of(s)
    distance, age = _stones(s).at(t / 3.5)
    rings = _RINGS.at((age.take(lanes.lane) - distance) / max(0.09, lanes.pixel))
    rings *= _RING_STRENGTH.at(age).take(lanes.lane)
    height = np.add.reduce(rings)
    light: LinearLight = s.ramp(height) * np.minimum(height + 0.15, ONE)
    return light


@per_surface
def _shells(s: Surface) -> PreparedEvents[tuple[Row, Row, LinearLight, LinearLight]]:
    lanes = lanes_of(s)

    def prepare(keys: Keys) -> tuple[Row, Row, LinearLight, LinearLight]:
        distance = _distances(s, keys, s.share(0.4, 1))
        rays: Row = np.ones(1, np.float32)
        if s.is_plane:
            turn = random_for(keys, 6).take(lanes.lane)
            ray = np.angle(lanes.from_events(keys)) * (_RAYS / tau) + turn
            aside = (ray % 1 - 0.5) * distance * (tau / _RAYS / lanes.pixel)
            rays = bump(aside / max(1, 0.07 / lanes.pixel))
        hues = s.loop(random_for(keys, 3))
        return distance, rays, hues, s.white(5000) - hues

    return PreparedEvents(lanes.count, s.seed, prepare)


@effect(
    "Fireworks",
    palette="Party",
    intensity="number of rockets",
    has_background=True,
    canvas=Canvas.PLANE,
)
def fireworks(s: Surface, t: float) -> LinearLight:
    """Burst shells that flash white, open in colour and crackle out."""
    lanes = lanes_of(s)
    (distance, rays, hues, to_white), age = _shells(s).at(t / 3)
    alive, radius, flash, decay = _SHELL_LIFE.at(age)
    out = distance / np.maximum(radius, 2 * lanes.pixel).take(lanes.lane)
    if s.is_plane:
        # Seen whole, a shell is sparks that fly outwards with a trail behind them.
        level: Row = _TRAIL.at(out) * rays
        alive, decay = np.minimum(1.8 * alive, 1), decay * age * 0.7
    else:
        level = bump(out)
    crackle = ONE - decay.take(lanes.lane) * pixel_events(s).ages(t * 1.6)
    level *= np.maximum(crackle, ZERO)
    shells = ((hues + to_white * flash) * alive).take(lanes.lane, axis=1)
    shells *= level
    light: LinearLight = np.maximum.reduce(shells, axis=1)
    return light
