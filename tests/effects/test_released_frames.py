"""Strips show what they showed in release 1.0.0.

`released_frames.npz` holds `sample` of each effect, as that release rendered it.
"""

from pathlib import Path

import numpy as np
import pytest

from custom_components.sk68xx.looks.zone import Zone
from tests.helpers.model import Model

with np.load(Path(__file__).with_name("released_frames.npz")) as file:
    RELEASED = dict(file)


# These once took their phase from a segment's first pixel, so equal segments differed.
NOW_IN_STEP = ("Color Waves", "Running Lights")


def sample(name):
    frames = []
    for chip, first, count, now, settings in (
        ("sk6812_rgbw", 0, 60, 1000.0, {}),
        ("sk6812", 5, 7, 3.0, {"intensity": 90, "palette": "Party"}),
        ("sk6812", 0, 1, 50.0, {}),
        ("sk6812", 11, 150, 3e7, {"intensity": 20, "speed": 70}),
    ):
        segment = Zone("segment", first, first + count - 1)
        model = Model(chip, first + count, [segment], now)
        model.on(effect=name, zone=segment.id, **settings)
        frames += [frame[first:].ravel() for frame in model.film(571.3, 6)]
    return np.concatenate(frames)


@pytest.mark.parametrize("name", RELEASED)
def test_a_strip_shows_what_it_did(name):
    """A level may round the other way on another CPU."""
    difference = abs(sample(name) - RELEASED[name])
    if name in NOW_IN_STEP:
        difference = difference[: 6 * 60 * 4]
    assert difference.max() <= 1
    assert difference.mean() < 0.02
