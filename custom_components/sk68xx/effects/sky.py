"""The sun, which rises or sets once over the transition."""

import numpy as np

from ..color.color import LinearLight
from ..shapes.directions import DOWN, UP
from ..shapes.views import Canvas
from .registry import effect
from .signals import Row, clip_unit, ease
from .surface import Surface


def _sun(s: Surface, altitude: float) -> Row:
    """Return the sun's disc on a plane, 1, in a halo. The top edge is an altitude of 1."""
    short = min(s.width, s.height)
    right, up = (s.x - 0.5) * s.width, (s.up - altitude) * s.height
    outside = np.sqrt(right * right + up * up) - short / 4
    halo = clip_unit(1 - outside * (1.6 / short))
    sun: Row = 0.6 * clip_unit(0.5 - 0.7 * outside) + 0.4 * halo * halo
    return sun


@effect(
    "Sunrise",
    palette="Dawn",
    pace="once",
    intensity="how narrow the first glow is",
    canvas=Canvas.TEXTURE,
    heading=UP,
)
def sunrise(s: Surface, t: float) -> LinearLight:
    """Spread a red glow from the middle until all is warm daylight, and stay."""
    away = np.abs(s.x - 0.5)
    if s.is_plane:
        away = np.sqrt(away * away + s.up * s.up) * 0.8
    delay = away * s.vary(0.1, 0.8)
    height = clip_unit((t - delay) / (1 - delay))
    if s.is_plane:
        height = height * (0.5 + 0.5 * t) + _sun(s, 1.1 * t - 0.3) * min(1.5 * t, 0.5)
    day = ease((t - 0.65) / 0.35)
    glow = s.ramp(0.04 + height) * (0.25 + 0.5 * t) * ease(t * 50)
    return glow * (1 - day) + s.white(3500) * day


@effect(
    "Sunset",
    palette="Sunset",
    pace="once",
    ends_dark=True,
    intensity="how much longer the far end glows",
    canvas=Canvas.TEXTURE,
    heading=DOWN,
)
def sunset(s: Surface, t: float) -> LinearLight:
    """Sink from what shows through gold and violet, then turn the light off."""
    height = clip_unit(
        1 - t * (1 + (s.up if s.is_plane else 1 - s.x) * s.vary(0.1, 0.9))
    )
    if s.is_plane:
        height = clip_unit(0.8 * height + _sun(s, 0.9 - 1.3 * t) * (0.8 * (1 - t)))
    day = 1 - ease(t / 0.3)
    first = s.white(2700) if s.first_light is None else s.first_light
    light: LinearLight = s.ramp(height * 1.2) * (height * (1 - day)) + first * day
    return light
