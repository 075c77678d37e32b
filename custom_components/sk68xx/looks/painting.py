"""Painted pixels, kept as the colours that were asked for.

A pixel is five bytes: the number of values in its Color, then the values. Those of a
colour temperature or of xy take two bytes each, high first. Five zeros are an unpainted
pixel.
"""

from collections.abc import Iterable
import struct

import numpy as np
from numpy.typing import NDArray

from ..color.color import Color
from .content import Painting, Solid
from .layout import STRIP, Layout, as_shown
from .look import Look, Looks

PIXEL_BYTES = 5

type Canvas = NDArray[np.uint8]
"""A painting with one column a pixel."""


def _form(size: int) -> str:
    return f">B{size}{'H' if size <= 2 else 'B'}"


def pack(colors: Iterable[Color]) -> bytes:
    """Return colours in the stored form."""
    return b"".join(
        struct.pack(_form(len(c.values)), len(c.values), *c.values).ljust(
            PIXEL_BYTES, b"\0"
        )
        for c in colors
    )


def unpack(painting: bytes) -> list[Color]:
    """Return the colours of the stored form. An unpainted pixel is black."""
    return [
        Color(struct.unpack_from(_form(min(painting[at], 4) or 3), painting, at)[1:])
        for at in range(0, len(painting), PIXEL_BYTES)
    ]


def to_canvas(painting: bytes, count: int) -> Canvas:
    """Return a painting cut or padded to a light that may have changed its length."""
    size = count * PIXEL_BYTES
    fitted = painting[:size].ljust(size, b"\0")
    return np.frombuffer(fitted, np.uint8).reshape(count, PIXEL_BYTES).T


def is_black(painting: bytes) -> bool:
    """Return whether a painting lights no pixel."""
    canvas = to_canvas(painting, len(painting) // PIXEL_BYTES)
    return not (canvas[1:].any() or (canvas[0] == 2).any())


def _seen(layout: Layout, looks: Looks, zone_id: str) -> Canvas:
    """Return a lit zone's `pixels` as they lie on the strip; effects count as dark."""
    zone, look = layout.zones[zone_id], looks[zone_id]
    if look.whole_strip and isinstance(shown := as_shown(looks, zone_id), Painting):
        whole = to_canvas(shown.pixels, layout.strip.count)
        return whole[:, zone.pixels]
    own = zone.spread(to_canvas(_own_background(look, zone.count), zone.count))
    return np.broadcast_to(own, (PIXEL_BYTES, len(zone.spread_positions)))


def _own_background(look: Look, count: int) -> bytes:
    match look.content:
        case Painting(pixels):
            return pixels
        case Solid(color) if look.on:
            return pack([color]) * count
    return b""


def background(layout: Layout, looks: Looks, zone_id: str) -> bytes:
    """Return what a light shows now as a painting, for new strokes to go on."""
    zone, look = layout.zones[zone_id], looks[zone_id]
    canvas = to_canvas(_own_background(look, zone.count), zone.count).copy()
    if zone_id == STRIP:
        for run in layout.runs:
            if owner := run.shown_zone(looks):
                skip = run.start - layout.zones[owner].pixels.start
                seen = _seen(layout, looks, owner)
                canvas[:, run.start : run.stop] = seen[:, skip : skip + run.length]
            elif look.on:
                canvas[:, run.start : run.stop] = 0
    elif look.whole_strip:
        seen = _seen(layout, looks, zone_id)
        canvas[:, zone.positions] = seen[:, zone.members - zone.pixels.start]
    return canvas.T.tobytes()


def paint(painting: bytes, start: int, colors: Iterable[Color]) -> bytes:
    """Return a painting with colours put on it from one pixel on."""
    stroke = pack(colors)
    offset = start * PIXEL_BYTES
    return painting[:offset] + stroke + painting[offset + len(stroke) :]
