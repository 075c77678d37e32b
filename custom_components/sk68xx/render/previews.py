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
_OVERLAP_FRAMES = 6
_SCREEN_GAMMA = 2.2
_MUSIC = groove(0, (_LOOP_FRAMES + _OVERLAP_FRAMES) / FPS)


@dataclass(frozen=True, slots=True)
class Clip:
    """sRGB by frame, row and column, and the frame to show when it stands still."""

    frames: NDArray[np.uint8]
    poster: int


def _picked_pixels(zone: Zone) -> NDArray[np.intp]:
    """Return the pixel for each row and column of a preview, or -1 where there is none."""

    def spread(picks: int, count: int) -> NDArray[np.intp]:
        return np.asarray((2 * np.arange(picks) + 1) * count // (2 * picks), np.intp)

    small = miniature(zone).strip
    if small.is_line:
        return spread(small.count, zone.count)[None]
    if width := zone.shape.panel_width:
        rows = spread(small.front.height, zone.front.height)
        return rows[:, None] * width + spread(small.front.width, width)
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
    renderer.hear(_MUSIC, 0)
    picked = _picked_pixels(strip)
    frames = [renderer.render(n / FPS).levels.T[picked] for n in range(count)]
    return np.array(frames, np.float32) * (picked >= 0)[..., None]


def _on_screen(levels: NDArray[np.float32], mixer: Mixer) -> NDArray[np.uint8]:
    """Return each pixel's hue, as bright as its brightest die."""
    linear = np.maximum(levels @ mixer.screen_matrix().T, 0)
    linear /= np.maximum(linear.max(axis=-1, keepdims=True), 1e-9)
    linear *= levels.max(axis=-1, keepdims=True) / 255
    return np.asarray(np.rint(255 * linear ** (1 / _SCREEN_GAMMA)), np.uint8)


def render_clip(samples: Sequence[Sample], mixer: Mixer) -> Clip:
    """Return a loop that shows samples in turn, or one frame if nothing moves."""
    length = _LOOP_FRAMES // len(samples)
    parts = [_render(each, mixer, length + _OVERLAP_FRAMES) for each in samples]
    share = np.linspace(0, 1, _OVERLAP_FRAMES, endpoint=False)[:, None, None, None]
    for before, part in zip([parts[-1], *parts], parts, strict=False):
        head = part[:_OVERLAP_FRAMES]
        head += (before[length:] - head) * (1 - share)
    frames = _on_screen(np.concatenate([part[:length] for part in parts]), mixer)
    if (frames == frames[0]).all():
        return Clip(frames[:1].copy(), 0)
    # A flashing effect is dark for most of the time.
    flashes = any(content_flashes(goal.content.content) for goal in samples[0].goals)
    by_light = np.argsort(frames[_OVERLAP_FRAMES:length].sum(axis=(1, 2, 3)))
    poster = by_light[-1 if flashes else len(by_light) * 2 // 3]
    return Clip(frames, _OVERLAP_FRAMES + int(poster))
