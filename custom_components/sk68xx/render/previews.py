"""Short loops from the renderer, as a screen would show them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..color.mixer import Mixer
from ..looks.layout import Layout
from ..looks.look import Timing
from ..looks.samples import PLANE_PIXELS, Sample, content_flashes, miniature
from ..looks.timeline import Timeline
from ..looks.zone import Zone
from ..shapes.views import upright
from ..sound.groove import groove
from .renderer import Renderer

FPS = 15
_LOOP_FRAMES = 6 * FPS
# Each part of a loop fades in from the one before, so that there is no jump.
OVERLAP_FRAMES = 6
_SCREEN_GAMMA = 2.2
# From one frame to the next, on a screen's scale.
_FLASH_STEP = 64
MUSIC = groove(0, (_LOOP_FRAMES + OVERLAP_FRAMES) / FPS)


@dataclass(frozen=True, slots=True)
class Clip:
    """sRGB by frame, row and column, and the frame to show when it stands still."""

    frames: NDArray[np.uint8]
    poster: int
    flashes: bool = False
    """Whether a formula in it brightens or darkens all at once."""


def evenly(picks: int, count: int) -> NDArray[np.intp]:
    """Return some of the numbers below a count, evenly spread."""
    return np.asarray((2 * np.arange(picks) + 1) * count // (2 * picks), np.intp)


def _picked_pixels(zone: Zone) -> NDArray[np.intp]:
    """Return the pixel for each row and column of a preview, or -1 where there is none."""
    small = miniature(zone).strip
    if small.is_line:
        return evenly(small.count, zone.count)[None]
    if width := zone.shape.panel_width:
        rows = evenly(small.front.height, zone.front.height)
        return rows[:, None] * width + evenly(small.front.width, width)
    front = upright(zone.shape, PLANE_PIXELS)
    nearest_first = zone.shape.points[2].argsort(kind="stable")
    cells, firsts = np.unique(front.table[nearest_first], return_index=True)
    picked = np.full(front.count, -1, np.intp)
    picked[cells] = nearest_first[firsts]
    return picked.reshape(front.height, front.width)


def _render(sample: Sample, mixer: Mixer, count: int) -> NDArray[np.float32]:
    """Return die levels by frame, row, column and die."""
    strip, *segments = sample.zones
    renderer = Renderer(Layout(strip.count, segments, strip.shape), mixer, 0)
    timing = Timing(duration=count / FPS)
    timelines = {
        zone.id: Timeline.at_rest(
            replace(goal, content=replace(goal.content, timing=timing))
        )
        for zone, goal in zip(sample.zones, sample.goals, strict=True)
    }
    renderer.show(timelines, 0)
    renderer.hear(MUSIC, 0)
    renderer.take_inputs(sample.home.inputs(), 0)
    picked = _picked_pixels(strip)
    frames = [renderer.render(n / FPS).levels.T[picked] for n in range(count)]
    return np.array(frames, np.float32) * (picked >= 0)[..., None]


def _on_screen(levels: NDArray[np.float32], mixer: Mixer) -> NDArray[np.uint8]:
    """Return each pixel's hue, as bright as its brightest die."""
    linear = np.maximum(levels @ mixer.screen_matrix().T, 0)
    linear /= np.maximum(linear.max(axis=-1, keepdims=True), 1e-9)
    linear *= levels.max(axis=-1, keepdims=True) / 255
    return np.asarray(np.rint(255 * linear ** (1 / _SCREEN_GAMMA)), np.uint8)


def _jumps(frames: NDArray[np.uint8]) -> bool:
    """Return whether the light as a whole changes much from one frame to the next."""
    # Only cells that are ever lit count, as a ring has few.
    lit = frames[:, frames.any(axis=(0, 3))]
    steps = np.diff(lit.sum(axis=1, dtype=np.intp), axis=0)
    return bool(abs(steps).max() > _FLASH_STEP * lit.shape[1])


def render_clip(samples: Sequence[Sample], mixer: Mixer) -> Clip:
    """Return a loop that shows samples in turn, or one frame if nothing moves."""
    count = _LOOP_FRAMES // len(samples) + OVERLAP_FRAMES
    return looped(
        [_render(each, mixer, count) for each in samples],
        mixer,
        has_formula=any(each.formulas for each in samples),
        is_mostly_dark=any(
            content_flashes(g.content.content) for g in samples[0].goals
        ),
    )


def looped(
    parts: Sequence[NDArray[np.float32]],
    mixer: Mixer,
    *,
    has_formula: bool,
    is_mostly_dark: bool = False,
) -> Clip:
    """Return parts of one length as a loop. Each part's last frames fade into the next."""
    # Before the parts are joined, as a fade between two opposite pictures is sudden too.
    flashes = has_formula and any(_jumps(_on_screen(part, mixer)) for part in parts)
    length = len(parts[0]) - OVERLAP_FRAMES
    share = np.linspace(0, 1, OVERLAP_FRAMES, endpoint=False)[:, None, None, None]
    for before, part in zip([parts[-1], *parts], parts, strict=False):
        head = part[:OVERLAP_FRAMES]
        head += (before[length:] - head) * (1 - share)
    frames = _on_screen(np.concatenate([part[:length] for part in parts]), mixer)
    if (frames == frames[0]).all():
        return Clip(frames[:1].copy(), 0)
    by_light = np.argsort(frames[OVERLAP_FRAMES:length].sum(axis=(1, 2, 3)))
    poster = by_light[-1 if flashes or is_mostly_dark else len(by_light) * 2 // 3]
    return Clip(frames, OVERLAP_FRAMES + int(poster), flashes)
