"""Lay the lights' tracks on the strip."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import groupby
from math import inf

import numpy as np

from ..color.color import LinearLight
from ..looks.layout import Layout, PixelRun
from ..looks.transitions import LONG_FADE_SECONDS
from .ramps import TINY, Value, at_least
from .source import MovingSource
from .track import Track

type _Stack = tuple[Track, ...]
"""The tracks that show in some pixels, the topmost first."""


def _stack(run: PixelRun, tracks: Mapping[str, Track], now: float) -> _Stack:
    stack = []
    for zone in run.zones:
        if now < (track := tracks[zone]).dark_at:
            stack.append(track)
            is_on = now >= track.cover.course.ends
            if is_on and all(layer.content.source.covers for layer in track.layers):
                break
    return tuple(stack)


def _stacked(
    stack: _Stack, value_of: Callable[[Track], Value], now: float, pixels: slice
) -> Value:
    """Return the sum in which each track counts as far as it is more on than those above.

    So of two that fade out together, the lower one never shows.
    """
    if len(stack) == 1:
        return value_of(stack[0])
    total: Value = 0
    above: Value = 0
    for track in stack:
        cover = track.covering(now, pixels)
        free = at_least(cover - above, 0)
        total = total + value_of(track) * (free / at_least(cover, TINY))
        above = above + free
    return total


class Composition:
    """The strip from a moment on. Neighbours with the same tracks are drawn as one."""

    def __init__(self, layout: Layout, tracks: Mapping[str, Track], now: float) -> None:
        self._painters: list[Callable[[LinearLight, float], object]] = []
        self._spans: list[tuple[slice, _Stack]] = []
        stacks = [(run, _stack(run, tracks, now)) for run in layout.runs]
        for _, group in groupby(stacks, key=lambda pair: [t.key for t in pair[1]]):
            (first, stack), *others = group
            pixels = slice(first.start, (others[-1][0] if others else first).stop)
            self._spans.append((pixels, stack))
            self._painters.append(_painter(pixels, stack))

        shown = {track for _, stack in self._spans for track in stack}
        courses = [(c, min(c.ends, t.dark_at)) for t in shown for c in t.courses]
        sources = [
            (layer.content.source.moves_until, min(layer.gone_at, track.dark_at))
            for track in shown
            for layer in track.layers
        ]
        self.effects_move_until = max(map(min, sources), default=-inf)
        self.moves_until = max([self.effects_move_until, *(end for _, end in courses)])
        self.quick_until = max(
            [
                -inf,
                *(end for c, end in courses if c.seconds < LONG_FADE_SECONDS),
                *(end for moves_until, end in sources if moves_until == inf),
            ]
        )
        ends = (c.ends for track in tracks.values() for c in track.courses)
        self.next_arrival = min((end for end in ends if end > now), default=inf)

    def draw(self, out: LinearLight, now: float) -> None:
        """Write the light of every pixel."""
        for paint in self._painters:
            paint(out, now)

    def gains(self, now: float, *, is_dimmed: bool) -> Iterator[tuple[slice, Value]]:
        """Yield each span, and what its lights make of a stream."""
        for pixels, stack in self._spans:

            def gain(track: Track, pixels: slice = pixels) -> Value:
                return (track.gain if is_dimmed else track.cover).at(now, pixels)

            yield pixels, _stacked(stack, gain, now, pixels)


def _painter(pixels: slice, stack: _Stack) -> Callable[[LinearLight, float], object]:
    if len(stack) == 1 and stack[0].ends == -inf:
        layer = stack[0].layers[0]
        if isinstance(source := layer.content.source, MovingSource):
            # The usual case, which is worth a short cut. numpy is slow to take a number.
            gain = np.array(layer.rest, np.float32)
            return lambda out, now: np.multiply(
                source.light(now, pixels), gain, out[:, pixels]
            )

    def paint(out: LinearLight, now: float) -> None:
        light_of = partial(Track.light, now=now, pixels=pixels)
        out[:, pixels] = _stacked(stack, light_of, now, pixels)

    return paint
