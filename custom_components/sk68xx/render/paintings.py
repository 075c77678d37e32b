"""Paintings as light."""

from typing import override

import numpy as np

from ..color.color import Color, LinearLight
from ..color.mixer import Mixer
from ..looks.painting import to_canvas, unpack
from ..looks.zone import Zone
from .source import StillSource

# Each takes a search for its levels. Rarer ones dim as the other colours do.
_MOST_EVEN_WHITES = 8


class PaintedSource(StillSource):
    """Its even whites are as bright as they are on a plain light."""

    def __init__(self, zone: Zone, painting: bytes, mixer: Mixer) -> None:
        canvas = to_canvas(painting, zone.count)
        light = np.zeros((mixer.chip.die_count, zone.count), np.float32)
        for size in (3, 4):
            chosen = canvas[0] == size
            light[:, chosen] = mixer.mix(mixer.linear(canvas[1 : size + 1, chosen]))
        whites = []
        for packed in np.unique(canvas[:, np.isin(canvas[0], (1, 2))], axis=1).T:
            (color,) = unpack(packed.tobytes())
            color = Color.white(color.values[0]) if color.is_white else color
            chosen = (packed == canvas.T).all(axis=1)
            light[:, chosen] = mixer.light(color)
            if mixer.is_even(color):
                whites.append((chosen[zone.spread_positions], color))
        whites.sort(key=lambda each: -each[0].sum())
        self._whites = [(at, mixer.steps(c)) for at, c in whites[:_MOST_EVEN_WHITES]]
        super().__init__(zone, mixer.chip.die_count, light)

    @override
    def amount(self, level: float, pixels: slice) -> LinearLight:
        amount = super().amount(level, pixels)
        for is_white, steps in self._whites:
            chosen = is_white[pixels.start - self._first : pixels.stop - self._first]
            amount[:, chosen] = steps.levels(int(level))
        return amount
