"""Fire, sparks and waves that the sound stirs. They need no beat."""

from math import tau

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from ..shapes.directions import UP
from ..shapes.views import Canvas
from ..sound.history import BASS
from .flames import flames_of
from .noise_fields import drifting
from .registry import effect
from .signals import (
    ONE,
    RANDOM_COUNT,
    ZERO,
    Row,
    clip_unit,
    matrix_product,
    noise,
    random_for,
    wave,
)
from .surface import Surface, per_surface

_BASS = slice(BASS, BASS + 1)
_SURGE_STEPS = 64
# Sparks one after another: each step's light, and how loud it must be for that to show.
_SPARK_STEPS = 64
_SPARK_AGES = np.linspace(0, 1, _SPARK_STEPS, dtype=np.float32)
_SPARK_LIGHT = np.resize(
    np.minimum(_SPARK_AGES * 30, (1 - _SPARK_AGES) ** 3), RANDOM_COUNT
)
# A spark is full once the sound is a twelfth above its threshold.
_SPARK_EDGE = 12
_SPARK_THRESHOLDS = _SPARK_EDGE * random_for(np.arange(RANDOM_COUNT) // _SPARK_STEPS)
# Of the bass, the middle and the treble.
_WAVE_COUNTS = np.array([[1], [1.7], [3.1]], np.float32)
_WAVE_HEIGHTS = np.array([[0.55], [0.42], [0.28]], np.float32)
_WAVE_RATES = np.array([[0.5], [-0.8], [1.3]])
_WAVE_HUES = np.array([0, 1 / 3, 2 / 3], np.float32)


@per_surface
def _surges(s: Surface) -> tuple[Row, NDArray[np.intp]]:
    """Return how long ago the fuel at some heights was fed, and each pixel's height."""
    places = np.linspace(0, 0.14, _SURGE_STEPS, dtype=np.float32)
    heights = s.up
    if s.is_plane:
        # Some columns lag, or a surge would rise as one straight line.
        heights = 0.6 * heights + 0.39 * noise(s.index, 0.35, s.seed)
    return places, (heights * _SURGE_STEPS).astype(np.intp)


@effect(
    "Bass Fire",
    palette="Fire",
    intensity="height of the flames",
    canvas=Canvas.TEXTURE,
    heading=UP,
    follows_sound=True,
)
def bass_fire(s: Surface, t: float) -> LinearLight:
    """Feed a low fire with the bass, so that each note sends a flame up."""
    tongues, bed, cooling = flames_of(s)
    places, heights = _surges(s)
    fuel = s.sound.expanded.trail(places, _BASS)[:, 0]
    heat = tongues.at(-t * 3.1, 30 - t * 4.9)
    heat -= cooling * (1 / (0.3 + 1.1 * fuel * fuel)).take(heights)
    heat += bed - 0.2 + 0.25 * s.sound.recent_level
    return s.ramp(heat)


@per_surface
def _first_spark_steps(s: Surface) -> NDArray[np.intp]:
    return (random_for(np.arange(s.count) + s.seed, 1) * RANDOM_COUNT).astype(np.intp)


@effect(
    "Treble Sparks",
    palette="Ocean",
    intensity="number of sparks",
    canvas=Canvas.POINTS,
    follows_sound=True,
)
def treble_sparks(s: Surface, t: float) -> LinearLight:
    """Strike white sparks with cymbals and voices, over a glow that the bass swells."""
    sound = s.sound.expanded
    steps = (_first_spark_steps(s) + int(t * _SPARK_STEPS)) & (RANDOM_COUNT - 1)
    drive = max(sound.treble, 0.6 * sound.mid) ** 2 * s.share(0.18, 0.8)
    sparks = clip_unit(_SPARK_EDGE * drive - _SPARK_THRESHOLDS.take(steps))
    sparks *= _SPARK_LIGHT.take(steps)
    swell = drifting(s, (3, 1)).at(t / 3) * (0.25 + 0.65 * sound.bass)
    bed = s.ramp(swell) * (0.12 + 0.2 * sound.bass)
    return bed + (s.white(6500) - bed) * sparks


@per_surface
def _wave_angles(s: Surface) -> Row:
    """Return each wave's angle in each column."""
    if s.is_plane:
        across = s.index[: s.width] / max(s.width * 0.8, 1.3 * s.height)
    else:
        across = s.index / max(s.span / 2, 20)
    return _WAVE_COUNTS * across * (tau * s.vary(0.5, 2))


@per_surface
def _wave_swings(s: Surface) -> tuple[Row, Row, Row]:
    """Return each wave's greatest height and slope by column, and each pixel's height.

    Heights count in thicknesses of a line.
    """
    heights = np.sin(s.x[: s.width] * (tau / 2)) ** 0.5 * (_WAVE_HEIGHTS * s.height)
    slopes = heights * np.diff(_wave_angles(s)[:, :2])
    rows = s.rise[:: s.width, None] - (s.height - 1) / 2
    thickness = max(1, s.height / 16)
    return heights / thickness, slopes, rows.repeat(s.width, axis=1) / thickness


@per_surface
def _wave_colors(s: Surface) -> LinearLight:
    return s.loop(_WAVE_HUES) * np.ones_like(_WAVE_HUES)


def _wave_lines(s: Surface, angles: Row, sizes: Row) -> Row:
    """Return each wave as a line on a panel, as thick where it is steep as elsewhere."""
    heights, slopes, rows = _wave_swings(s)
    heights = np.sin(angles) * heights * sizes
    thickness = np.hypot(np.cos(angles) * slopes * sizes, ONE)
    away = (rows - heights[:, None]) / thickness[:, None]
    lines: Row = np.maximum(ONE - abs(away), ZERO)
    return lines.reshape(3, -1)


@effect(
    "Sound Waves",
    palette="Neon",
    intensity="number of waves",
    has_background=True,
    canvas=Canvas.PLANE,
    follows_sound=True,
)
def sound_waves(s: Surface, t: float) -> LinearLight:
    """Cross a long wave for the bass with shorter ones for the middle and the treble."""
    sound = s.sound.expanded
    angles = _wave_angles(s) - (_WAVE_RATES * t % 1 * tau).astype(np.float32)
    sizes = np.array([[sound.bass], [sound.mid], [sound.treble]], np.float32)
    if s.is_plane:
        shapes, levels = _wave_lines(s, angles, sizes), 0.15 + 0.85 * sizes
    else:
        crests = np.maximum(np.sin(angles), ZERO) ** 2
        shapes, levels = crests * crests, 0.05 + 0.95 * sizes * sizes
    light = matrix_product(_wave_colors(s) * levels.T, shapes)
    return np.minimum(light, 255, out=light)


@effect(
    "Music Flow",
    palette="Aurora",
    intensity="fineness of the swirls",
    canvas=Canvas.TEXTURE,
    follows_sound=True,
)
def music_flow(s: Surface, _: float) -> LinearLight:
    """Let colours flow as fast as the music is loud, and brighten as it swells."""
    sound, detail = s.sound.expanded, s.vary(1.2, 6)
    moved = s.sound.travel
    field = drifting(s, (detail, 1), (2.1 * detail, 0.5)).at(-1.3 * moved, 0.9 * moved)
    crests = wave(field, 1.5, -moved / 2)
    level = crests * crests * (0.08 + 0.89 * sound.slow_level) + 0.03
    return s.loop(field, 0.6, moved / 12) * level
