"""The list of effects."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ..color.color import LinearLight
from ..shapes.directions import RIGHT
from ..shapes.views import ROW, Canvas, Drawing
from .surface import Surface

type Draw = Callable[[Surface, float], LinearLight]

type Pace = Literal["loop", "from_start", "once", "still"]
"""What the time passed to an effect is.

loop: seconds, scaled by the speed, in step with every other light.
from_start: the same, but from 0 when it begins on the first of those lights.
once: from 0 to 1 over the transition.
still: always 0.
"""


@dataclass(frozen=True, slots=True)
class EffectSpec:
    """A function of time. With no palette of its own, it uses the light's colour."""

    name: str
    draw: Draw
    intensity: str
    palette: str | None = None
    pace: Pace = "loop"
    ends_dark: bool = False
    has_background: bool = False
    """Whether it leaves pixels dark, so that a background colour can show there."""
    flashes: bool = False
    """Whether all of it brightens suddenly, which a preview must not do unasked."""
    drawing: Drawing = ROW
    is_pointwise: bool = False
    """Whether it reads only each pixel's own places, and not `count`, `width` or `seed`.

    Then neighbouring segments of one length are drawn in one call.
    """
    follows_sound: bool = False
    """Whether it reads `Surface.sound`. It is offered on strips that have a source."""

    @property
    def uses_plane(self) -> bool:
        """Return whether it draws all rows of a panel, and not one that is repeated."""
        return self.drawing.canvas is not Canvas.ROW


EFFECTS: dict[str, EffectSpec] = {}


def effect(
    name: str,
    *,
    intensity: str,
    palette: str | None = None,
    pace: Pace = "loop",
    ends_dark: bool = False,
    has_background: bool = False,
    flashes: bool = False,
    canvas: Canvas = Canvas.ROW,
    heading: str = RIGHT,
    falls: bool = False,
    is_pointwise: bool = False,
    follows_sound: bool = False,
) -> Callable[[Draw], Draw]:
    """Register an effect. Its docstring and `intensity` go into the manual."""

    def register(draw: Draw) -> Draw:
        EFFECTS[name] = EffectSpec(
            name,
            draw,
            intensity,
            palette,
            pace,
            ends_dark,
            has_background,
            flashes,
            Drawing(canvas, heading, falls),
            is_pointwise,
            follows_sound,
        )
        return draw

    return register
