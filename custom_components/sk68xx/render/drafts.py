"""The preview of a formula that is being written. It is drawn for a few pixels only."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import NDArray

from ..color.mixer import Mixer
from ..effects.palettes import UserPalette, mix_palette
from ..formula import Formula, Program, Travel
from ..looks.content import Style
from ..looks.samples import HomeSample
from ..looks.zone import Zone
from .clocks import Clock
from .formulas import Home, Moments, pixels_of
from .hearing import Hearing
from .previews import FPS, MUSIC, OVERLAP_FRAMES, Clip, evenly, looped

_MOST_PIXELS = 512
_FRAMES = 4 * FPS


@dataclass(frozen=True, slots=True)
class Draft:
    """A formula, and all else that decides how it looks on a light."""

    formula: Formula
    zone: Zone
    style: Style
    palette: str | UserPalette
    home: HomeSample


def picked_pixels(zone: Zone) -> tuple[NDArray[np.intp], int]:
    """Return those of a light's pixels that a preview has, and on a panel its width."""
    if not (width := zone.shape.panel_width):
        return evenly(min(zone.length, _MOST_PIXELS), zone.length), 0
    height, scale = zone.length // width, min(sqrt(_MOST_PIXELS / zone.length), 1)
    rows = evenly(min(max(int(height * scale), 1), _MOST_PIXELS), height)
    columns = evenly(min(width, _MOST_PIXELS // len(rows)), width)
    return (rows[:, None] * width + columns).ravel(), len(columns)


def render_draft(draft: Draft, mixer: Mixer) -> Clip:
    """Return a loop with one row, which has the pixels that `picked_pixels` names."""
    zone, style = draft.zone, draft.style
    picked = zone.positions[picked_pixels(zone)[0]]
    program = Program(
        draft.formula,
        pixels_of(zone.shape, style.direction, picked),
        mixer,
        mixer.light(style.color),
        mix_palette(draft.palette, mixer),
        style.intensity / 100,
    )
    home, hearing, travel = Home(), Hearing(), Travel()
    home.inputs = draft.home.inputs()
    hearing.take(MUSIC)
    moments = Moments(draft.formula, Clock(style.speed, 0), home, hearing)
    shape = _FRAMES + OVERLAP_FRAMES, 1, len(picked), mixer.chip.die_count
    levels = np.empty(shape, np.float32)
    for number, frame in enumerate(levels):
        frame[0] = program.draw(moments(number / FPS), travel).T
    return looped([levels], mixer, has_formula=True)
