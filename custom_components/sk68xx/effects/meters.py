"""Effects that show the sound as a measuring instrument would."""

from math import tau

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from ..shapes.directions import DOWN, OUTWARD, UP
from ..shapes.views import Canvas
from ..sound.history import BAND_COUNT, BASS, TREBLE
from .registry import effect
from .signals import HALF, ONE, Row, clip_unit
from .surface import Surface, per_surface

_BANDS = slice(0, BAND_COUNT)
_THIRDS = slice(BASS, TREBLE + 1)
_THIRD_HUES = np.array([0.1, 0.4, 0.8], np.float32)
# A waterfall is worked out at no more moments than this, however many pixels it has.
_MOST_MOMENTS = 128
_OUTLINE_POINTS = 128


@per_surface
def _first_bands(s: Surface) -> NDArray[np.intp]:
    return np.arange(s.width) * BAND_COUNT // s.width


def _by_column[T: np.number](s: Surface, bands: NDArray[T]) -> NDArray[T]:
    """Return each column's band. One that has to stand for several shows the loudest."""
    if s.width >= BAND_COUNT:
        return bands.take(_first_bands(s), axis=-1)
    loudest: NDArray[T] = np.maximum.reduceat(bands, _first_bands(s), axis=-1)
    return loudest


@per_surface
def _stretches(s: Surface) -> tuple[float, Row]:
    """Return half the pixels of a band, and how far each lies outside its middle one."""
    half = s.width / BAND_COUNT / 2
    from_middle = abs((s.index + 0.5) % (2 * half) - half)
    return half, np.maximum(from_middle - 0.5, 0) - 1


@per_surface
def _heights(s: Surface) -> Row:
    return s.rise.reshape(s.height, s.width)


@per_surface
def _peak_light(s: Surface) -> LinearLight:
    return s.white(5000) * 0.35


@effect(
    "Spectrum",
    palette="Rainbow",
    intensity="height of the bars",
    has_background=True,
    canvas=Canvas.PLANE,
    heading=UP,
    follows_sound=True,
)
def spectrum(s: Surface, _: float) -> LinearLight:
    """Show how loud each pitch is, with the bass at the start. A panel has bars."""
    sound, curve = s.sound.expanded, s.vary(2, 0.5)
    if not s.is_plane:
        bands = _by_column(s, sound.bands**curve)
        half, outside = _stretches(s)
        level = clip_unit(bands * half - outside) * clip_unit(1.6 * bands * bands)
        line: LinearLight = s.base * np.maximum(level, s.glow)
        return line
    # The bottom row is always lit.
    reach = s.height - 1
    bars = clip_unit(_by_column(s, sound.bands**curve * reach + ONE) - _heights(s))
    light = s.base * (bars * bars).ravel()
    peaks = _by_column(s, (sound.band_peaks**curve * reach + HALF).astype(np.intp))
    columns = peaks.nonzero()[0]
    light[:, (reach - peaks[columns]) * s.width + columns] = _peak_light(s)
    return light


@per_surface
def _scale(s: Surface) -> tuple[LinearLight, LinearLight]:
    """Return the lit scale and its peak mark. On a panel it is a wedge."""
    wedge = clip_unit(s.x * s.height + 1 - s.rise) if s.is_plane else ONE
    return s.base * wedge, s.white(5000) * wedge


@effect(
    "Level Meter",
    palette="Aurora",
    intensity="how far it swings",
    has_background=True,
    canvas=Canvas.BANDS,
    follows_sound=True,
)
def level_meter(s: Surface, _: float) -> LinearLight:
    """Fill the light as far as it is loud, with a peak mark that waits and then falls."""
    sound, curve, reach = s.sound.expanded, s.vary(3.2, 0.8), s.width - 1
    lit, mark = _scale(s)
    bar = clip_unit(sound.slow_level**curve * reach + 1 - s.index)
    half_width = max(s.width / 100, 0.5)
    peak = clip_unit(half_width + 0.5 - abs(sound.level_peak**curve * reach - s.index))
    light: LinearLight = lit * np.maximum(bar * bar, s.glow)
    return light + (mark - light) * peak


@per_surface
def _moments(s: Surface) -> tuple[Row, Row, NDArray[np.intp]]:
    """Return places in the trail, their fading, and the one of each pixel or row."""
    length = s.height if s.is_plane else s.count
    count = min(length, _MOST_MOMENTS)
    # A few pixels show less time, or each drum would be only one of them.
    places = np.arange(count, dtype=np.float32) / max(count, 32)
    fading = 1 - 0.7 * np.linspace(0, 1, count, dtype=np.float32) ** 2
    return places, fading, np.arange(length) * count // length


@effect(
    "Waterfall",
    palette="Party",
    intensity="how much of the soft sound shows",
    has_background=True,
    canvas=Canvas.PLANE,
    heading=DOWN,
    follows_sound=True,
)
def waterfall(s: Surface, _: float) -> LinearLight:
    """Pour the sound along the strip, coloured by pitch, or its spectrum down a panel."""
    places, fading, spread = _moments(s)
    sound, curve = s.sound.expanded, s.vary(5, 1.4)
    if s.is_plane:
        bands = sound.trail(places, _BANDS) ** curve
        bands = clip_unit(bands * 3.5 + s.glow) * fading[:, None]
        return s.base * _by_column(s, bands).take(spread, axis=0).ravel()
    thirds = sound.trail(places, _THIRDS).T ** curve
    level = clip_unit(thirds.sum(axis=0) + s.glow) * fading
    # The loudest of the three decides the colour, which would otherwise hardly change.
    thirds *= thirds
    total = thirds.sum(axis=0) + 1e-20
    return (s.ramp(_THIRD_HUES.dot(thirds) / total) * level).take(spread, axis=1)


@per_surface
def _petals(s: Surface) -> tuple[Row, Row, NDArray[np.intp], float]:
    """Return the outline's shares of the bands, and each pixel's radius and point on it.

    The last is how sharp the edge is.
    """
    # Bass to treble and back, twice round.
    pitch = abs(np.arange(_OUTLINE_POINTS) / _OUTLINE_POINTS * 4 % 2 - 1) * 15
    shares = np.exp(-(((pitch[:, None] - np.arange(BAND_COUNT)) / 1.3) ** 2))
    shares /= shares.sum(axis=1, keepdims=True)
    right, down = 2 * s.x - 1, 2 * s.y - 1
    points = (np.arctan2(down, right) * (_OUTLINE_POINTS / tau)).astype(np.intp)
    edge = min(s.width, s.height if s.is_plane else 24) / 2
    return shares.astype(np.float32), np.hypot(right, down), points, edge


@effect(
    "Sound Bloom",
    palette="Sunset",
    intensity="size of the bloom",
    has_background=True,
    canvas=Canvas.PLANE,
    heading=OUTWARD,
    follows_sound=True,
)
def sound_bloom(s: Surface, t: float) -> LinearLight:
    """Open from the middle with the bass, around a heart that the treble lights."""
    sound, size = s.sound.expanded, s.vary(0.5, 1.4)
    shares, radius, points, edge = _petals(s)
    reach: Row | float = (0.28 + 0.75 * sound.bass) * size
    if s.is_plane:
        outline = (shares.dot(sound.bands) + (0.25 + 0.7 * sound.bass)) * (0.85 * size)
        turn = int(t / 14 % 1 * _OUTLINE_POINTS)
        reach = outline.take(points + turn, mode="wrap")
    inside = reach - radius
    level = clip_unit(inside * edge + 0.5)
    heat = inside / reach * (0.5 + 0.6 * sound.treble) + 0.1 * sound.mid
    light: LinearLight = s.ramp(heat) * np.maximum(level * level, s.glow)
    return light
