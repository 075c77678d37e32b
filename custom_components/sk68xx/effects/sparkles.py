"""Single pixels that come and go."""

import numpy as np

from ..color.color import LinearLight
from ..shapes.views import Canvas
from .events import pixel_events
from .registry import effect
from .signals import bump, random_for
from .surface import Surface, per_surface


@effect(
    "Twinkle", intensity="number of stars", has_background=True, canvas=Canvas.POINTS
)
def twinkle(s: Surface, t: float) -> LinearLight:
    """Fade stars in and out of the dark."""
    keys, age = pixel_events(s).at(t / 3.5)
    return s.base * (bump(2 * age - 1) ** 2 * (random_for(keys) < s.share(0.12, 1)))


@per_surface
def _bulbs(s: Surface) -> LinearLight:
    """Return strings of bulbs, each hung half a gap along from the one above."""
    spacing = round(s.vary(7, 1.2))
    string, between = np.divmod(np.arange(s.count) // s.width, max(spacing - 1, 1))
    place = s.index + (string * (spacing + spacing // 2)).astype(np.float32)
    bulbs: LinearLight = s.loop(place, 0.4 / spacing) * (place % spacing + between == 0)
    return bulbs


@effect(
    "Fairy Lights",
    palette="Vintage",
    intensity="how close the bulbs are",
    has_background=True,
    canvas=Canvas.POINTS,
)
def fairy_lights(s: Surface, t: float) -> LinearLight:
    """Hang coloured bulbs that each dip gently now and then."""
    age = pixel_events(s).ages(t / 4)
    light: LinearLight = _bulbs(s) * (1 - 0.85 * bump(3 * age - 1.5))
    return light


@effect(
    "Sparkle", intensity="number of glints", has_background=True, canvas=Canvas.POINTS
)
def sparkle(s: Surface, t: float) -> LinearLight:
    """Scatter white glints over a dimmed colour."""
    keys, age = pixel_events(s).at(t / 1.5)
    glint = bump(8 * age - 1) * (random_for(keys) < s.share(0.06, 0.9))
    rest = 0 if s.has_background else 0.2
    return s.base * (rest - rest * glint) + s.white(6500) * glint


@effect(
    "Confetti",
    palette="Party",
    intensity="amount of confetti",
    has_background=True,
    canvas=Canvas.POINTS,
)
def confetti(s: Surface, t: float) -> LinearLight:
    """Pop dots of every colour, which then fade."""
    keys, age = pixel_events(s).at(t / 2.2)
    left = 1 - age
    level = np.minimum(age * 25, left * left) * (random_for(keys) < s.share(0.25, 1))
    light: LinearLight = s.loop(random_for(keys, 3)) * level
    return light
