"""What an effect has to work with."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cached_property, wraps
from typing import Any

import numpy as np

from ..color.color import LinearLight
from ..sound.history import SILENCE
from ..sound.sound import Sound
from .palettes import STEPS, Palette
from .signals import CELLS, Row

_STEPS = np.array(STEPS, np.float32)
_SILENCE = Sound(SILENCE, 0)
_PAUSE_GLOW = 0.04
_SOFT_LEVEL = 0.3
_LAST_STEP = np.array(STEPS - 1, np.intp)


class Surface:
    """One light's pixels, colour, palette and intensity (0 to 1).

    Pixels count row by row from the top left. A strip is one row, and so is a panel of
    one column.
    """

    def __init__(
        self,
        count: int,
        intensity: float,
        colors: LinearLight | Palette,
        white: Callable[[int], LinearLight],
        seed: int,
        width: int = 0,
    ) -> None:
        self.count = count
        self.width = width if width > 1 else count
        self.height = count // self.width
        self.is_plane = self.height > 1
        self.intensity = intensity
        self.white = white
        self.seed = seed
        self.has_background = False
        """Whether a background colour will show where the effect is dark."""
        self.is_closed = False
        """Whether it is a row whose ends meet, as around a ring."""
        self.first_light: LinearLight | None = None
        """What the light showed before, for an effect that must only ever dim it."""
        self.sound = _SILENCE
        """What is heard in this frame, for an effect that follows sound."""
        self._colors = colors
        self._number = np.zeros((), np.float32)
        self.kept: dict[Hashable, Any] = {}
        """The results of `per_surface` functions."""
        rows, columns = np.divmod(np.arange(count, dtype=np.float32), self.width)
        self.index: Row = columns
        """Each pixel's column."""
        self.x: Row = (columns + 0.5) / self.width
        """From 0 to 1 across the light."""
        self.y: Row = (rows + 0.5) / self.height
        """From 0 to 1 down the light."""
        self.rise: Row = self.height - 1 - rows if self.is_plane else columns
        """Pixels above the bottom row. A strip stands on its first pixel."""
        self.up: Row = 1 - self.y if self.is_plane else self.x
        """The same from 0 to 1."""
        self.span = min(max(2 * count**0.5 if self.is_plane else count, 16), 90)
        self.distance: Row = columns / self.span
        """One unit for a short light; more for a long one, so detail keeps its size."""
        self.along: Row = self.distance + seed % 97
        """The same from a start that differs by light, for what is random by nature."""
        self.down: Row = rows / self.span
        """From 0 at the top row, in the units of `along`."""
        self.seeds: Row = np.full(count, seed % CELLS, np.float32)
        """The seed of each pixel's light, as a place in the noise."""

    @staticmethod
    def side_by_side(strips: Sequence[Surface]) -> Surface:
        """Return one surface for strips that differ only in their seeds.

        A pointwise effect draws on it what it would draw on each.
        """
        first, count = strips[0], sum(each.count for each in strips)
        whole = Surface(count, first.intensity, first._colors, first.white, 0)  # noqa: SLF001
        whole.span, whole.has_background = first.span, first.has_background
        for name, value in vars(first).items():
            if isinstance(value, np.ndarray) and value.ndim == 1:
                setattr(whole, name, np.concatenate([vars(s)[name] for s in strips]))
        return whole

    def start_from(self, light: LinearLight, luminances: Row) -> None:
        """Set `first_light`, and dim the palette until no colour of it is brighter."""
        self.first_light = light = light * (255 / max(float(light.max()), 255))
        if isinstance(colors := self._colors, Palette):
            brightest = max(float(luminances.dot(colors.ramp).max()), 1e-9)
            gain = min(float(luminances.dot(light)[0]) / brightest, 1)
            self._colors = replace(
                colors, ramp=colors.ramp * gain, loop=colors.loop * gain
            )

    @cached_property
    def base(self) -> LinearLight:
        """Return the light's colour, or the palette laid out from end to end."""
        return self.ramp(self.x)

    @property
    def glow(self) -> float:
        """Return the level of an effect's dark parts, which rises as the sound pauses."""
        if self.has_background:
            return 0
        return _PAUSE_GLOW * max(1 - self.sound.recent_level / _SOFT_LEVEL, 0)

    def vary(self, low: float, high: float) -> float:
        """Return a value for the intensity, in equal ratios from low to high."""
        return float(low * (high / low) ** self.intensity)

    def seamless(self, waves: float) -> float:
        """Return about so many waves a unit of `distance`, and whole ones round a ring."""
        lap = self.width / self.span
        return max(round(waves * lap), 1) / lap if self.is_closed else waves

    @property
    def stops(self) -> LinearLight:
        """Return the colours that the palette was made of, a column each."""
        return self._colors.stops if isinstance(self._colors, Palette) else self._colors

    @property
    def has_own_palette(self) -> bool:
        """Return whether a user chose those colours."""
        return isinstance(self._colors, Palette) and self._colors.is_own

    def share(self, low: float, high: float) -> float:
        """Return the share of events that show, enough that a short light is not dark."""
        return max(self.vary(low, high), 1 / (self.count + 0.5))

    def ramp(self, place: Row) -> LinearLight:
        """Return the palette from 0 to 1; beyond that, its ends."""
        if not isinstance(self._colors, Palette):
            return self._colors
        steps = (place * _STEPS).astype(np.intp)
        return self._colors.ramp.take(steps, axis=1, mode="clip")

    def loop(self, place: Row, scale: float = 1, shift: float = 0) -> LinearLight:
        """Return the palette going round once for each unit of `place * scale + shift`."""
        if not isinstance(self._colors, Palette):
            return self._colors
        number = self._number
        number[()] = scale * STEPS
        turned = place * number
        number[()] = shift % 1 * STEPS
        turned += number
        steps = turned.astype(np.intp)
        steps &= _LAST_STEP
        return self._colors.loop.take(steps, axis=1, mode="clip")

    def loop_at(self, place: float) -> LinearLight:
        """Return one colour of the looped palette."""
        if not isinstance(self._colors, Palette):
            return self._colors
        return self._colors.loop[:, int(place * STEPS) % STEPS, None]


def per_surface[*Ts, T](
    make: Callable[[Surface, *Ts], T],
) -> Callable[[Surface, *Ts], T]:
    """Keep a function's result with the surface, for what does not change with time."""

    @wraps(make, updated=())
    def kept(s: Surface, /, *arguments: *Ts) -> T:
        key = (make, arguments)
        if key not in s.kept:
            s.kept[key] = make(s, *arguments)
        result: T = s.kept[key]
        return result

    return kept
