"""Colour that flows without edges."""

from math import cos, sin, tau

import numpy as np

from ..color.color import LinearLight
from ..shapes.directions import UP
from ..shapes.views import Canvas
from .noise_fields import drifting
from .registry import effect
from .signals import Row, clip_unit, noise, noise_at, wave
from .surface import Surface, per_surface


@per_surface
def _diagonal(s: Surface) -> Row:
    """Return each pixel's place from the top left corner, 0, to the opposite one, 1."""
    return (s.index + s.down * s.span + 0.5) / (s.width + s.height - 1)


@effect(
    "Rainbow", palette="Rainbow", intensity="number of rainbows", canvas=Canvas.BANDS
)
def rainbow(s: Surface, t: float) -> LinearLight:
    """Slide the whole spectrum along the strip."""
    count = s.vary(0.25, 4)
    return s.loop(_diagonal(s), max(round(count), 1) if s.is_closed else count, -t / 8)


@effect("Color Loop", palette="Rainbow", intensity="how long each colour lingers")
def color_loop(s: Surface, t: float) -> LinearLight:
    """Take the whole strip through the palette together."""
    sixths = t / 4
    return s.loop_at((sixths - s.intensity * sin(sixths * tau) / tau) / 6)


@effect("Breathe", intensity="depth of each breath")
def breathe(s: Surface, t: float) -> LinearLight:
    """Swell and sink like slow breathing."""
    exhaled = 0.5 - 0.5 * cos(t / 5 * tau)
    return s.base * (1 - (0.4 + 0.6 * s.intensity) * exhaled) ** 2


@effect("Color Waves", palette="Sunset", intensity="number of waves", is_pointwise=True)
def color_waves(s: Surface, t: float) -> LinearLight:
    """Roll bright crests one way while the colours drift the other."""
    crests = wave(s.distance, s.seamless(s.vary(1, 6)), 0.5 * sin(t / 3) - t / 4)
    return s.loop(s.distance, s.seamless(0.6), t / 15) * (0.06 + 0.94 * crests * crests)


@effect(
    "Plasma",
    palette="Galaxy",
    intensity="fineness of the swirls",
    canvas=Canvas.TEXTURE,
    is_pointwise=True,
)
def plasma(s: Surface, t: float) -> LinearLight:
    """Let waves interfere, so that bands of colour bloom, split and merge."""
    detail = s.vary(0.4, 2.5)
    one = other = s.along
    if s.is_plane:
        # One wave meanders, and the other spreads in rings from a point that roams.
        one = s.along + 0.3 * wave(s.down, 1.6 * detail, t / 11)
        right = (s.x - 0.5 - 0.4 * sin(t / 4.3)) * (s.width / s.span)
        down = (s.y - 0.5 - 0.4 * cos(t / 3.1)) * (s.height / s.span)
        other = np.sqrt(right * right + down * down)
    field = wave(one, detail, t / 7) + wave(other, 1.7 * detail, -t / 9)
    return s.loop(field, 0.7, t / 13)


@effect(
    "Aurora",
    palette="Aurora",
    intensity="how much of the sky is lit",
    canvas=Canvas.TEXTURE,
    heading=UP,
    is_pointwise=True,
)
def aurora(s: Surface, t: float) -> LinearLight:
    """Hang shimmering curtains in a dark sky."""
    sway, along = 1.2 * noise_at(t / 5), s.along[: s.width]
    curtains = noise(along, 3.5, sway + t / 9) + noise(along, 2.1, 40 - t / 7)
    glow = clip_unit(curtains - (0.85 - 0.7 * s.intensity))
    glow *= 0.6 + 0.4 * noise(along, 22, 6 * sway)
    hue = noise(along, 1.6, 90 + t / 6) ** 2
    if s.is_plane:
        # A curtain is brightest at its waving hem, and changes colour as it fades above.
        hem = 0.05 + 0.45 * noise(along, 4, 20 + t / 3 - sway)
        above = s.up[:: s.width, None] - hem
        veil = clip_unit(np.minimum(1 + above * 6, 1 - above * 1.05))
        glow, hue = (np.sqrt(glow) * veil).ravel(), (0.3 * hue + 1.2 * above).ravel()
    return s.ramp(hue) * (glow * glow + 0.004)


@effect(
    "Ocean",
    palette="Ocean",
    intensity="height of the swell",
    canvas=Canvas.TEXTURE,
    is_pointwise=True,
)
def ocean(s: Surface, t: float) -> LinearLight:
    """Wash blue swells in and out, with foam where they meet."""
    surge = 0.45 * sin(t * tau / 7)
    depth = drifting(s, (5, 1)).at(t / 3)
    # On a plane the swells come in at a slant, and bend over the shallows.
    front = 0.6 * s.along - 1.3 * s.down + 0.12 * depth if s.is_plane else s.along
    swell = wave(front, 1.7, surge - t / 11) * (0.4 + depth)
    swell += drifting(s, (13, 0.35)).at(5 * surge - t / 2)
    return s.ramp(swell * (0.35 + 0.6 * s.intensity) + 0.08)
