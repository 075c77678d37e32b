"""An effect on one light: turned to its direction, over its background."""

from collections.abc import Callable, Sequence

import numpy as np

from ..color.color import LinearLight
from ..effects import Surface
from ..effects.palettes import Palette
from ..looks.content import Effect
from ..looks.zone import Zone
from ..shapes.views import view_of


def full_level(colors: LinearLight | Palette) -> float:
    """Return the level of the strongest die where an effect is fully lit."""
    return 255 if isinstance(colors, Palette) else max(float(colors.max()), 1)


class EffectDrawer:
    """Has an effect draw its row or grid, and gives each pixel its cell."""

    def __init__(
        self,
        zone: Zone,
        effect: Effect,
        colors: LinearLight | Palette,
        background: LinearLight | None,
        white: Callable[[int], LinearLight],
    ) -> None:
        self.colors = colors
        self.view = view = view_of(zone.shape, effect.direction, effect.spec.drawing)
        self.surface = Surface(
            view.count,
            effect.intensity / 100,
            colors,
            white,
            zone.first * 31,
            view.width,
        )
        self.surface.has_background = background is not None
        self.surface.is_closed = view.is_closed
        self._draw = effect.spec.draw
        self._background = background
        self._full = full_level(colors)

    def take_on(self, neighbours: Sequence[EffectDrawer]) -> None:
        """Also draw the straight lights that follow, for an effect that is pointwise."""
        self.surface = Surface.side_by_side(
            [each.surface for each in (self, *neighbours)]
        )

    def draw(self, time: float) -> LinearLight:
        """Return the light of the zone's `count` pixels, at the effect's own time."""
        light = self._draw(self.surface, time)
        if self._background is not None:
            uncovered = np.maximum(1 - light.max(axis=0) / self._full, 0)
            light = light + self._background * uncovered
        return self.view.lay(light)
