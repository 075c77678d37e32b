"""Things that burn and glow."""

import numpy as np

from ..color.color import LinearLight
from ..shapes.directions import UP
from ..shapes.views import Canvas
from .events import pixel_events
from .noise_fields import Layer, NoiseField, drifting, rising
from .registry import effect
from .signals import Row, clip_unit, noise_at
from .surface import Surface, per_surface


@effect(
    "Candle",
    palette="Candle",
    intensity="how draughty the room is",
    canvas=Canvas.TEXTURE,
)
def candle(s: Surface, t: float) -> LinearLight:
    """Burn steadily, and gutter when a draught passes."""
    draught = s.vary(0.6, 2) * (0.4 + 0.6 * noise_at(t / 1.7 + s.seed))
    flutter = drifting(s, (1.1, 1), (2.3, 1)).at(t * 4.2, 60 - t * 1.7)
    return s.ramp(1.08 - flutter * (0.75 * draught))


@per_surface
def flames_of(s: Surface) -> tuple[NoiseField, Row, Row]:
    """Return the tongues, the heat of the fire's bed, and how much each pixel cools."""
    if s.is_plane:
        # Taller than they are wide, and in proportion to the flames' height.
        up, across = s.up[:: s.width], s.index[: s.width] / max(s.height, 12)
        layers = (
            Layer(up * 1.8 + s.seeds[0], across * 4.5, 0.55),
            Layer(up * 4 + 200, across * 8, 0.33),
        )
    else:
        line = s.down[:1]
        layers = Layer(s.x * 5 + s.seeds, line, 0.36), Layer(s.along * 13, line, 0.216)
    bed = np.array(0.4 if s.is_plane else 0.62, np.float32)
    return (
        NoiseField(layers, is_vertical=s.is_plane),
        bed,
        s.up * (0.95 / s.vary(0.5, 2.2)),
    )


@effect(
    "Fire",
    palette="Fire",
    intensity="height of the flames",
    canvas=Canvas.TEXTURE,
    heading=UP,
    is_pointwise=True,
)
def fire(s: Surface, t: float) -> LinearLight:
    """Send flames up from the first pixel, cooling as they rise."""
    tongues, bed, cooling = flames_of(s)
    heat = tongues.at(-t * 3.1, 30 - t * 4.9)
    heat -= cooling / (0.8 + 0.4 * noise_at(t * 0.9))
    heat += bed
    return s.ramp(heat)


@effect("Embers", palette="Embers", intensity="heat of the coals", canvas=Canvas.POINTS)
def embers(s: Surface, t: float) -> LinearLight:
    """Let single coals brighten and cool as air moves over them."""
    age = pixel_events(s).ages(t / 6)
    coals = age * (1 - age)
    air = drifting(s, (4, 1)).at(t / 4)
    return s.ramp(coals * (0.25 + air) * s.vary(1.5, 4.5))


@effect(
    "Lava",
    palette="Lava",
    intensity="size of the blobs",
    canvas=Canvas.TEXTURE,
    heading=UP,
    is_pointwise=True,
)
def lava(s: Surface, t: float) -> LinearLight:
    """Drift molten blobs past each other, joining and parting."""
    blobs = rising(s, (7, 1), (5, 1)).at(t / 2.6, 70 - t / 3)
    body = clip_unit((blobs - (1.2 - 0.6 * s.intensity)) * 4)
    return s.ramp(body * blobs * 0.52 + 0.12)
