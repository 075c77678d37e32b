"""Shapes that travel. Their edges fall between pixels, so they glide."""

from math import cos, tau

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from ..shapes.views import Canvas
from .noise_fields import drifting
from .registry import effect
from .signals import Row, bump, clip_unit, ease, random_for, wave
from .surface import Surface, per_surface


@effect(
    "Wipe", pace="from_start", intensity="softness of the edge", has_background=True
)
def wipe(s: Surface, t: float) -> LinearLight:
    """Fill the strip from the start, hold, and empty it the same way."""
    edge = max(s.count * s.vary(0.01, 0.3), 1)
    half, part = divmod(t / 4, 1)
    front = min(part * 1.3, 1) * (s.count + edge)
    passed = clip_unit((front - s.index) / edge)
    return s.base * (1 - passed if half % 2 else passed) ** 2


@effect("Scanner", intensity="width of the beam", has_background=True)
def scanner(s: Surface, t: float) -> LinearLight:
    """Sweep a beam from end to end and back."""
    middle = (0.5 - 0.5 * cos(t / 4 * tau)) * (s.count + 1) - 1
    width = max(s.count * s.vary(0.03, 0.35), 1.5)
    return s.base * bump((s.index - middle) / width)


@effect("Comet", intensity="length of the tail", has_background=True)
def comet(s: Surface, t: float) -> LinearLight:
    """Circle a white-hot head with a long, smooth tail."""
    lap = max(s.count, 4)
    reached = t / 4 % 1 * lap
    behind = reached - s.index
    behind[int(reached) + 1 :] += lap  # Those ahead are in the last lap's tail.
    tail = np.maximum(1 - behind / (lap * s.vary(0.25, 1)), 0)
    tail *= tail * tail
    head = 0.7 * bump(behind / max(lap / 40, 1.5) - 1)
    light: LinearLight = (
        s.base * (np.minimum(behind, tail) * (1 - head)) + s.white(5000) * head
    )
    return light


@effect(
    "Meteor",
    palette="Fire",
    intensity="how long the debris glows",
    has_background=True,
    falls=True,
)
def meteor(s: Surface, t: float) -> LinearLight:
    """Shoot a fireball down the strip, leaving debris that burns out."""
    shot, part = divmod(t / 3.5, 1)
    since = (part * 3.2 - 1) + s.x
    debris = random_for(np.arange(s.count), int(shot) % 997)
    life = s.vary(0.5, 2) * (0.25 + 0.85 * debris * debris)
    heat = np.minimum(since * min(s.count, 40), 1 - since / life)
    return s.ramp(heat) * clip_unit(heat * 4)


@effect(
    "Theater Chase",
    intensity="gap between the lights",
    has_background=True,
    is_pointwise=True,
)
def theater_chase(s: Surface, t: float) -> LinearLight:
    """Step every few bulbs along, like a cinema sign."""
    gap = round(s.vary(3, 8))
    step, part = divmod(t * 2.5, 1)
    offset = (s.index - (step % gap + ease(part * 3) - 1)) % gap
    light: LinearLight = s.base * np.maximum(1 - np.abs(offset - 1), 0)
    return light


@per_surface
def _stripes(s: Surface) -> tuple[Row, NDArray[np.intp], float]:
    """Return the pixels of one round of stripes, each pixel's among those, and a width."""
    colors, width = s.stops.shape[1], round(s.vary(1, 16))
    if not s.is_closed:
        repeat = np.arange(colors * width, dtype=np.float32)
        return repeat, np.arange(s.count) % len(repeat), width
    rounds = max(round(s.count / colors / width), 1)
    return s.index, np.arange(s.count), max(s.count / colors / rounds, 1)


@effect("Stripes", palette="Christmas", intensity="width of the stripes")
def stripes(s: Surface, t: float) -> LinearLight:
    """March the palette's colours along in turn, like a candy cane."""
    (repeat, pixels, width), colors = _stripes(s), s.stops
    count = colors.shape[1]
    # A stripe passes in the same time at any width, so narrow ones do not flicker.
    whole, part = np.divmod(repeat / width - t / 1.5 % count, 1)
    # A pixel on an edge shows each stripe by its share, so that the edge glides.
    of_next = clip_unit((part - 1) * width + 1)
    stripe = whole.astype(np.intp)
    light: LinearLight = colors.take(stripe % count, axis=1)
    light += (colors.take((stripe + 1) % count, axis=1) - light) * of_next
    return light.take(pixels, axis=1)


@effect(
    "Running Lights",
    intensity="number of waves",
    has_background=True,
    is_pointwise=True,
)
def running_lights(s: Surface, t: float) -> LinearLight:
    """Run soft waves of light along the strip."""
    crests = wave(s.distance, s.seamless(s.vary(1.2, 7)), -t / 1.6)
    return s.base * (0.01 + 0.99 * crests**3)


@effect(
    "Clouds",
    palette="Ice",
    intensity="cloud cover",
    canvas=Canvas.TEXTURE,
    is_pointwise=True,
)
def clouds(s: Surface, t: float) -> LinearLight:
    """Blow white clouds across a blue sky."""
    cover = drifting(s, (4, 1), (11, 0.6)).at(-t / 3, -t / 2.1)
    return s.ramp(np.maximum(cover - 0.95 + 0.8 * s.intensity, 0) * 0.95 + 0.18)
