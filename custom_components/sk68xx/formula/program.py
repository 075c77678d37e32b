"""Draw a formula on one light."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..color.color import LinearLight
from ..color.mixer import Mixer
from ..effects.palettes import Palette
from .colors import Colors
from .formula import Formula
from .given import Moment, Pixels
from .graph import GIVEN
from .plan import Step
from .travel import Travel

_PIXELS, _COLORS, _INTENSITY, _READINGS, _MOMENT, _TRAVEL = range(len(GIVEN))


@np.errstate(all="ignore")
def _run(steps: Iterable[Step], slots: list[Any]) -> None:
    for run, arguments, slot in steps:
        slots[slot] = run(*arguments(slots))


class Program:
    """Keeps all that does not change from frame to frame. It belongs to one thread."""

    def __init__(
        self,
        formula: Formula,
        pixels: Pixels,
        mixer: Mixer,
        color: LinearLight,
        palette: Palette,
        intensity: float,
    ) -> None:
        self._plan = formula.plan
        self._result = formula.plan.each_frame[-1].slot
        self._slots = slots = list(formula.plan.slots)
        slots[_PIXELS] = pixels
        slots[_COLORS] = Colors(mixer, color, palette, len(pixels.x))
        slots[_INTENSITY] = np.float64(intensity)
        _run(formula.plan.once, slots)

    def draw(self, moment: Moment, travel: Travel) -> LinearLight:
        """Return a new array of light, with a column for each pixel or one for all."""
        plan, slots = self._plan, self._slots
        if moment.readings is not slots[_READINGS]:
            slots[_READINGS] = moment.readings
            if plan.on_readings:
                _run(plan.on_readings, slots)
        slots[_MOMENT], slots[_TRAVEL] = moment, travel
        _run(plan.each_frame, slots)
        light: LinearLight = slots[self._result]
        return light
