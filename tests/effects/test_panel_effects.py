"""Effects in two dimensions."""

import numpy as np
import pytest

from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.looks.content import Bar
from custom_components.sk68xx.looks.zone import Zone
from tests.helpers.model import Model
from tests.helpers.other_cores import wakings

ON_A_PLANE = """Fire, Rain, Plasma, Lava, Clouds, Aurora, Ocean, Ripple, Fireworks, Rainbow,
Sunrise, Sunset, Spiral, Snow, Starfield, Blobs, Candle, Embers, Twinkle, Sparkle, Confetti,
Fairy Lights, Spectrum, Level Meter, Waterfall, Sound Bloom, Beat Ripples, Dance Floor,
Metronome, Bass Fire, Treble Sparks, Sound Waves, Music Flow""".replace(
    "\n", " "
).split(", ")
both_panels = pytest.mark.parametrize("size", [(32, 8), (16, 16)])


def film(name, size, seconds=20, count=100):
    """Return each frame's brightness, in rows and columns."""
    width, height = size
    model = Model("sk6812", width * height, panel_width=width).on(effect=name)
    return np.array(model.film(seconds, count)).sum(axis=2).reshape(-1, height, width)


def travel(frames, axis):
    """Return 1 if things move to higher numbers along an axis, and -1 if to lower."""
    frames = np.moveaxis(frames - frames.mean(axis=0), axis, 1)
    on = (frames[:-1, :-1] * frames[1:, 1:]).sum()
    back = (frames[:-1, 1:] * frames[1:, :-1]).sum()
    return np.sign(on - back)


@both_panels
@pytest.mark.parametrize("name", ON_A_PLANE)
def test_uses_both_dimensions_and_is_no_folded_strip(name, size):
    frames = film(name, size, 500 if EFFECTS[name].pace == "once" else 20)
    assert frames.std(axis=1).mean() > 3
    assert frames.std(axis=2).mean() > 3
    if name not in ("Twinkle", "Sparkle", "Confetti"):
        folded = film(name, (256, 1), 500 if EFFECTS[name].pace == "once" else 20)
        assert abs(frames - folded.reshape(frames.shape)).mean() > 3


@pytest.mark.parametrize("name", [name for name in EFFECTS if name not in ON_A_PLANE])
def test_the_others_run_across_the_width(name):
    # Each of three dies may round the other way.
    assert abs(film(name, (32, 8)) - film(name, (32, 1))).max() <= 3


@both_panels
@pytest.mark.parametrize(
    ("name", "axis", "direction"),
    [("Fire", 1, -1), ("Rain", 1, 1), ("Snow", 1, 1), ("Clouds", 2, 1)],
)
def test_things_move_the_natural_way(name, axis, direction, size):
    assert travel(film(name, size, 20, 400), axis) == direction


@pytest.mark.parametrize("name", ["Rain", "Snow"])
def test_on_a_strip_things_fall_to_the_first_pixel(name):
    assert travel(film(name, (60, 1), 20, 400), 2) == -1


@pytest.mark.parametrize("size", [(32, 8), (16, 16), (60, 1)])
def test_stars_fly_outwards(size):
    left, right = np.split(film("Starfield", size, 20, 400), 2, axis=2)
    assert (travel(left, 2), travel(right, 2)) == (-1, 1)


@both_panels
def test_fire_burns_at_the_bottom(size):
    rows = film("Fire", size).mean(axis=(0, 2))
    assert (np.diff(rows) > 0).all()
    assert rows[0] < rows[-1] / 10


@both_panels
@pytest.mark.parametrize(("name", "direction"), [("Sunrise", -1), ("Sunset", 1)])
def test_the_sun_moves_and_leaves_an_even_sky(name, direction, size):
    frames = film(name, size, 600, 10)
    early, late = (frames[moment, :, size[0] // 2].argmax() for moment in (3, 6))
    assert np.sign(late - early) == direction
    assert np.ptp(frames[-1]) <= 3


@pytest.mark.parametrize("size", [(32, 8), (16, 16), (8, 32)])
@pytest.mark.parametrize("name", ["Ripple", "Fireworks", "Blobs", "Snow", "Starfield"])
def test_reaches_every_edge(name, size):
    swing = np.ptp(film(name, size, 120, 600), axis=0)
    assert min(swing.max(axis=0).min(), swing.max(axis=1).min()) > 100


def test_a_segment_of_whole_rows_is_a_panel_of_its_own():
    model = Model("sk6812", 256, [Zone("top", 0, 127)], panel_width=16)
    frame = model.on(effect="Fire", zone="top").frame(1).sum(axis=1)
    assert abs(frame[:128] - film("Fire", (16, 8), 1, 1).ravel()).max() <= 3


def test_a_single_column_is_a_strip():
    assert (film("Comet", (1, 20)).ravel() == film("Comet", (20, 1)).ravel()).all()


def test_a_bar_runs_across_the_width():
    model = Model("sk6812", 256, panel_width=32)
    model.on(effect=Bar(25))
    assert (model.frame().any(axis=1).reshape(8, 32) == (np.arange(32) < 8)).all()


def test_no_effect_wakes_another_core():
    imports = (
        "from custom_components.sk68xx.effects import EFFECTS\n"
        "from tests.helpers.model import Model"
    )
    code = """
for width in (0, 2, 128, 512, 4096):
    model = Model(pixel_count=8192, panel_width=width, max_current_ma=20000)
    for name in EFFECTS:
        model.on(effect=name, intensity=100).frame(1)
"""
    assert wakings(imports, code) == 0
