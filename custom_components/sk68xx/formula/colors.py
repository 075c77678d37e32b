"""The operations on colours, which are light on one strip's dies from the start."""

from functools import cached_property
from math import isnan
import operator
from weakref import WeakKeyDictionary

import numpy as np

from ..color.color import MAX_KELVIN, MIN_KELVIN, Color, LinearLight
from ..color.mixer import Mixer
from ..effects.palettes import Palette
from .arithmetic import Values, choose, within_unit
from .graph import Kind, Operation
from .tables import Table

# Multiples of 255 and of 6, so that 8-bit values and the pure hues are exact.
_VALUE_STEPS = 255 * 32
_HUE_STEPS = 6 * 1024
_KELVIN_STEP = 25

_SIXTHS = np.linspace(0, 6, _HUE_STEPS + 1)
# How much red, green and blue each pure hue lacks.
_LACKING = np.clip(2 - abs((_SIXTHS - np.array([[0], [2], [4]])) % 6 - 3), 0, 1)
_LACKING_TABLE = Table.of_samples(_LACKING)
# Mixing them takes milliseconds, so all of a strip's programs share them.
_WHITES: WeakKeyDictionary[Mixer, Table] = WeakKeyDictionary()


class Colors:
    """One light's colour, palette and mixer, with the tables that its formula needs."""

    def __init__(
        self, mixer: Mixer, color: LinearLight, palette: Palette, count: int
    ) -> None:
        self.color = color
        self._mixer = mixer
        self._palette = palette
        self._count = count
        # A die is full at what the white balance leaves of it.
        alone = mixer.mix(255 * np.eye(mixer.chip.die_count, dtype=np.float32))
        self._full = alone.diagonal()[:, None]

    @cached_property
    def black(self) -> LinearLight:
        """Return no light."""
        return np.zeros_like(self._full)

    @cached_property
    def loop(self) -> Table:
        """Return the palette as it goes round."""
        return Table(self._palette.loop, self._palette.loop.shape[1])

    @cached_property
    def ramp(self) -> Table:
        """Return the palette from end to end."""
        return Table(self._palette.ramp, self._palette.ramp.shape[1])

    @cached_property
    def whites(self) -> Table:
        """Return the white of each kelvin."""
        if (table := _WHITES.get(self._mixer)) is None:
            known = range(MIN_KELVIN, MAX_KELVIN + 1, _KELVIN_STEP)
            dies = np.hstack([self._mixer.light(Color.white(each)) for each in known])
            kelvins = np.arange(MIN_KELVIN, MAX_KELVIN + 1)
            samples = np.array([np.interp(kelvins, known, die) for die in dies])
            table = Table.of_samples(samples, MIN_KELVIN, MAX_KELVIN)
            _WHITES[self._mixer] = table
        return table

    @cached_property
    def _gamma(self) -> Table:
        values = np.linspace(0, 255, _VALUE_STEPS + 1)
        return Table.of_samples(self._mixer.linear(values))

    @cached_property
    def _bounds(self) -> tuple[LinearLight, LinearLight]:
        """Return dark and full as whole arrays, which numpy compares much faster."""
        full = self._full.repeat(self._count, axis=1)
        return np.zeros_like(full), full

    def white(self, kelvin: Values) -> LinearLight:
        """Return one white."""
        return self.black if isnan(kelvin) else self._mixer.light(Color.white(kelvin))

    def from_values(self, *values: Values) -> LinearLight:
        """Return red, green, blue and perhaps a fourth value, from 0 to 1, as light."""
        rows = np.empty((len(values), np.broadcast(*values).size))
        for row, value in enumerate(values):
            rows[row] = value
        if len(rows) > self._mixer.chip.die_count:
            # As in `Color.for_dies`, it is added before the gamma.
            np.fmax(rows, 0, out=rows)
            rows = rows[:3] + rows[3]
        return self._mixer.mix(self._gamma.at(rows))

    def hues(self, saturation: Values) -> Table:
        """Return the light of all hues at one saturation."""
        values = 1 - _LACKING * within_unit(saturation)
        return Table.of_samples(self._mixer.mix(self._gamma.at(values)))

    def from_hue(self, hue: Values, saturation: Values) -> LinearLight:
        """Return the light of hues whose saturation varies."""
        # hue - hue is nan where the hue is no number, and so leaves that dark.
        values = 1 + (hue - hue) - _LACKING_TABLE.around(hue) * within_unit(saturation)
        return self._mixer.mix(self._gamma.at(values))

    def share_of_light(self, value: Values) -> Values:
        """Return by how much a value from 0 to 1 dims a colour."""
        return self._gamma.at(value) * np.float32(1 / 255)

    def finish(self, light: LinearLight) -> LinearLight:
        """Return a copy with each die between dark and full. nan is dark."""
        dark, full = self._bounds if light.shape[1] > 1 else (self.black, self._full)
        finished: LinearLight = np.fmax(light, dark)
        return np.fmin(finished, full, out=finished)


def _dim(light: LinearLight, factor: Values) -> LinearLight:
    dimmed: LinearLight = light * factor.astype(np.float32, copy=False)
    return dimmed


COLOR = Operation(operator.attrgetter("color"), 1, Kind.COLOR)
BLACK = Operation(operator.attrgetter("black"), 1, Kind.COLOR)
LOOP = Operation(operator.attrgetter("loop"), 1, Kind.OTHER)
RAMP = Operation(operator.attrgetter("ramp"), 1, Kind.OTHER)
WHITES = Operation(operator.attrgetter("whites"), 1, Kind.OTHER)
HUES = Operation(Colors.hues, 200, Kind.OTHER, rows=2, is_table=True)
SHARE_OF_LIGHT = Operation(Colors.share_of_light, 30, Kind.OTHER)

AT = Operation(Table.at, 45, Kind.COLOR, rows=2, is_finished=True)
AROUND = Operation(Table.around, 45, Kind.COLOR, rows=2, is_finished=True)
WHITE = Operation(Colors.white, 50, Kind.COLOR, rows=0, is_table=True)
FROM_VALUES = Operation(Colors.from_values, 200, Kind.COLOR, rows=2)
FROM_HUE = Operation(Colors.from_hue, 250, Kind.COLOR, rows=2)
DIM = Operation(_dim, 12, Kind.COLOR, rows=2)
ADD = Operation(operator.add, 8, Kind.COLOR, rows=2)
SUBTRACT = Operation(operator.sub, 8, Kind.COLOR, rows=2)
CHOOSE = Operation(choose, 50, Kind.COLOR, rows=2)
FINISH = Operation(Colors.finish, 12, Kind.COLOR, rows=2, is_finished=True)
