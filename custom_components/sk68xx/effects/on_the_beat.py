"""Effects that keep the beat. Where there is none, they follow how loud it is."""

from itertools import islice

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from ..shapes.directions import UP
from ..shapes.views import Canvas
from .registry import effect
from .signals import ONE, Curve, Row, bump, ease, random_at, random_for
from .surface import Surface, per_surface

_BEATS_A_BAR = 4
# Steps of this size round a palette or along a light never come back to one place.
_GOLDEN = (5**0.5 - 1) / 2
# Neighbours take their turns apart, or the tiles would seem to run one way.
_TURNS = np.array([0, 2, 1, 3])
_MOST_RINGS = 3
_RING_SECONDS = 1.3
# A sharp front, and a long wake behind it.
_RING = Curve(
    lambda behind: np.where(behind < 0, bump(behind), bump(behind / 2.5) ** 2), -1, 2.5
)
_NEEDLE = Curve(bump, -1, 1)


def _pulse(s: Surface) -> float:
    """Return how hard the latest beat struck, falling to 0 before the next."""
    latest = next(s.sound.beats(60), None)
    return s.sound.beat * latest.strength if latest else 0


@effect("Beat", intensity="depth of the pulse", flashes=True, follows_sound=True)
def beat(s: Surface, _: float) -> LinearLight:
    """Pulse the whole light on each beat. With a palette, each has another colour."""
    rest = s.vary(0.3, 0.005) * (0.5 + 2 * s.sound.level_peak**2)
    color = s.loop(s.x, 0.12, s.sound.beat_count * _GOLDEN / 3)
    return color * (rest + (1 - rest) * _pulse(s))


@per_surface
def _pond(s: Surface) -> tuple[Row, Row, float]:
    """Return the columns, the rows and how far a ring spreads, all in pixels."""
    reach = (s.width + s.height) * (0.36 if s.is_plane else 0.45)
    return s.index[: s.width], s.rise[:: s.width, None], max(reach, 3)


@effect(
    "Beat Ripples",
    palette="Rainbow",
    intensity="width of the rings",
    has_background=True,
    canvas=Canvas.PLANE,
    follows_sound=True,
)
def beat_ripples(s: Surface, _: float) -> LinearLight:
    """Drop a stone on each beat, in a new place and a new colour."""
    sound = s.sound
    columns, rows, reach = _pond(s)
    width = max(reach * s.vary(0.03, 0.2), 0.7 + 0.6 * s.intensity)
    # Once the last ring has gone, the pond shows how loud it is.
    latest = next(sound.beats(2 * _RING_SECONDS), None)
    stillness = ease(latest.age / _RING_SECONDS - 1) if latest else 1
    light = s.base * (s.glow + 0.15 * sound.recent_level * stillness)
    beats = islice(sound.beats(_RING_SECONDS), _MOST_RINGS)
    for back, (age, strength, number) in enumerate(beats):
        # At a low speed a ring is still young when it has to make room for a new one.
        left = min(1 - age / _RING_SECONDS, _MOST_RINGS - back - sound.beat_phase)
        across = columns - (0.1 + 0.8 * (number * _GOLDEN % 1)) * (s.width - 1)
        if s.is_plane:
            down = rows - (0.2 + 0.6 * random_at(number)) * (s.height - 1)
            distance = np.sqrt(across * across + down * down).ravel()
        else:
            distance = abs(across)
        radius = width + reach * (age / _RING_SECONDS) ** 0.8
        color = s.loop_at(number * _GOLDEN / 2) * (left * strength**0.5)
        light = np.maximum(light, color * _RING.at((radius - distance) / width))
    return light


@per_surface
def _tiles(s: Surface) -> tuple[NDArray[np.intp], NDArray[np.intp], Row]:
    """Return each pixel's tile, the tiles' numbers, and the turn of each in a bar."""
    side = max(round(s.span * s.vary(0.05, 0.25)), 1)
    if not s.is_plane:
        side = max(min(side, s.count // _BEATS_A_BAR), 1)
    row, column = (each // side for each in np.divmod(np.arange(s.count), s.width))
    tile = row * (column.max() + 1) + column
    turns = np.zeros(tile.max() + 1, np.intp)
    place = 2 * (column % 2) + (row + column) % 2 if s.is_plane else column % 4
    turns[tile] = _TURNS[place]
    return tile, np.arange(len(turns)), turns


@effect(
    "Dance Floor",
    palette="Party",
    intensity="size of the tiles",
    has_background=True,
    canvas=Canvas.PLANE,
    follows_sound=True,
)
def dance_floor(s: Surface, _: float) -> LinearLight:
    """Light other tiles on each beat, and change their colours with each bar."""
    sound = s.sound
    tile, numbers, turns = _tiles(s)
    bars, beats_ago = np.divmod(sound.beat_count - turns, _BEATS_A_BAR)
    # A tile takes two beats to fade, so one set fades while the next is bright.
    loudness, fresh = 0.15 + 0.85 * sound.level_peak, sound.beat
    levels = np.array([0.4 + 0.6 * fresh, 0.06 + 0.34 * fresh, 0, 0], np.float32)
    hues = (bars * (_GOLDEN / 2) % 1).astype(np.float32) + 0.15 * random_for(
        numbers + bars
    )
    tiles: LinearLight = s.loop(hues) * np.maximum(levels * loudness, s.glow).take(
        beats_ago
    )
    return tiles.take(tile, axis=1)


@per_surface
def _swing(s: Surface) -> tuple[Row, Row]:
    """Return each pixel's place in the swing, and how many half needles that is long."""
    if not s.is_plane:
        half_width = max(s.count * s.vary(0.04, 0.25), 1 + s.intensity)
        return s.x, ONE * (s.count / half_width)
    # The needle turns about a point below the panel, and reaches both upper corners.
    right, up = s.index - (s.width - 1) / 2, s.rise + s.width / 4
    widest = np.arctan2(s.width / 2, s.height * 0.6 + s.width / 4)
    arc = np.hypot(right, up) * (2 * widest)
    half_width = max(s.span * s.vary(0.03, 0.12), 1 + s.intensity)
    return (0.5 + np.arctan2(right, up) / (2 * widest)).astype(np.float32), (
        arc / half_width
    ).astype(np.float32)


@effect(
    "Metronome",
    palette="Vintage",
    intensity="width of the needle",
    has_background=True,
    canvas=Canvas.PLANE,
    heading=UP,
    follows_sound=True,
)
def metronome(s: Surface, _: float) -> LinearLight:
    """Swing from end to end in time with the music, and strike each end on a beat."""
    sound, count = s.sound, s.sound.beat_count
    places, sharpness = _swing(s)
    if count % 2:
        places = ONE - places
    ahead = places - (0.04 + 0.92 * sound.beat_phase)
    needle = _NEEDLE.at(ahead * sharpness) * (0.3 + 0.7 * sound.level_peak)
    # The end that was struck glows, in the colour that the needle came with.
    struck = _NEEDLE.at(places * 2.5) * (0.8 * _pulse(s)) + s.glow
    hue = count * _GOLDEN / 4
    return np.maximum(s.loop_at(hue) * needle, s.loop_at(hue - _GOLDEN / 4) * struck)
