"""Palettes that stand still."""

from ..color.color import LinearLight
from .registry import effect
from .surface import Surface


@effect("Gradient", palette="Sunset", pace="still", intensity="steepness")
def gradient(s: Surface, _: float) -> LinearLight:
    """Lay the palette out from end to end."""
    return s.ramp((s.x - 0.5) * s.vary(0.25, 4) + 0.5)


@effect("Pattern", palette="Party", pace="still", intensity="width of the blocks")
def pattern(s: Surface, _: float) -> LinearLight:
    """Repeat your own palette's colours in blocks, or three of a built-in one."""
    blocks = s.index // round(s.vary(1, 16))
    if s.has_own_palette:
        own: LinearLight = s.stops.take(blocks.astype(int) % s.stops.shape[1], axis=1)
        return own
    return s.ramp(blocks % 3 * 0.34 + 0.16)
