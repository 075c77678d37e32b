"""The lowest levels, at which a strip is a night light."""

from itertools import pairwise, permutations

import numpy as np
import pytest

from custom_components.sk68xx.looks.zone import Zone
from tests.color.test_whites import dies
from tests.helpers.model import Model
from tests.helpers.rig import DARK, RED, segment

LUMINANCE = dies("sk6812_rgbw", 2850)[:, 1]
BY_PIXELS = {"dim_by_pixels": True}


def kinds(frames):
    return {tuple(pixel) for frame in frames for pixel in np.asarray(frame).tolist()}


@pytest.mark.parametrize("is_even", [False, True])
@pytest.mark.parametrize("style", ["fade", "wipe_forward"])
@pytest.mark.parametrize("ending", ["off", "black"])
@pytest.mark.parametrize("chip", ["sk6812_rgbw", "sk6812"])
@pytest.mark.parametrize("color", [(2200,), (4000,), (255, 140, 40)])
def test_fading_out_passes_only_through_resting_colors(
    chip, color, ending, style, is_even
):
    model = Model(chip, 40, even_whites=is_even)
    resting = kinds(model.on(color, each).frame() for each in range(1, 9))
    model.on(transition_style=style)
    if ending == "off":
        model.off(100)
    else:
        model.on((0, 0, 0), seconds=100)
    film = model.film(101, 200)
    assert kinds(film) == resting | {DARK[: len(film[0][0])]}
    assert (np.diff(film, axis=0) <= 0).all()
    assert len({frame.sum() for frame in film}) > 30


async def test_warm_white_fades_off_without_red_pixels(rig):
    await rig.add(pixel_count=60)
    await rig.on(color_temp_kelvin=2200, brightness_pct=3)
    await rig.off(transition=20)
    lit = kinds([await rig.wire_after(1) for _ in range(20)]) - {DARK}
    assert len(lit) > 1
    assert all(white for *_, white in lit)


@pytest.mark.parametrize("brightnesses", [(1, 5), (5, 1), (1, 1), (1, 40), (40, 1)])
def test_no_pixel_goes_dark_between_lit_colors(brightnesses):
    for colors in permutations([(255, 0, 0), (0, 255, 0), (0, 0, 255), (2850,)], 3):
        model = Model().on(colors[0], brightnesses[0])
        film = model.on(colors[1], brightnesses[1], seconds=10).film(5, 25)
        steps = np.diff(film, axis=0)
        assert ((steps >= 0).all(axis=0) | (steps <= 0).all(axis=0)).all()
        film += model.on(colors[2], 1, seconds=10).film(10, 50)
        assert DARK not in kinds(film), colors


def test_no_pixel_goes_dark_as_a_segment_covers_another():
    model = Model(segments=[Zone("wide", 0, 59), Zone("narrow", 10, 49)])
    model.on((255, 0, 0), 1, zone="wide").on((0, 255, 0), 5, seconds=10, zone="narrow")
    film = model.film(10, 50)
    assert DARK not in kinds(film)
    assert kinds(film[-1:]) == {(1, 0, 0, 0), (0, 2, 0, 0)}


@pytest.mark.parametrize("limit", [0, 120 + 850])
@pytest.mark.parametrize("color", [{"rgbw_color": RED}, {"color_temp_kelvin": 2200}])
async def test_dim_by_pixels(rig, color, limit):
    await rig.add(pixel_count=120, max_current_ma=limit, options=BY_PIXELS)
    await rig.on(brightness=4, **color)
    (lowest,) = set(await rig.wire())
    for brightness, count in (3, 60), (2, 30), (1, 15):
        await rig.on(brightness=brightness)
        frame = await rig.wire()
        assert set(frame) == {lowest, DARK}
        lit = np.flatnonzero(np.any(frame, axis=1))
        assert len(lit) == count
        assert np.diff(lit).max() < 2 * 120 / count
        assert await rig.wire_after(100) == frame
    await rig.restart()
    assert await rig.wire() == frame


async def test_without_the_option_all_pixels_stay_lit(rig):
    await rig.add()
    await rig.on(rgbw_color=RED, brightness=1)
    assert await rig.wire() == [(1, 0, 0, 0)] * 10


async def test_short_segment_keeps_a_lit_pixel(rig):
    parts = [segment(f"S{n}", 2 * n, 2 * n + 1) for n in range(5)]
    await rig.add(segments=parts, options=BY_PIXELS)
    for n in range(5):
        await rig.off()
        await rig.on(f"light.s{n}", rgbw_color=RED, brightness=1)
        assert (await rig.wire()).count((1, 0, 0, 0)) == 1


@pytest.mark.parametrize("options", [{}, {"even_whites": True} | BY_PIXELS])
@pytest.mark.parametrize(
    ("brightness", "limit"), [(1, 0), (8, 0), (255, 0), (77, 600 + 850)]
)
@pytest.mark.parametrize(
    "look",
    [
        {"rgbw_color": RED},
        {"rgb_color": (0, 0, 255)},
        {"color_temp_kelvin": 2200},
        {"color_temp_kelvin": 5000},
        {"effect": "Embers"},
    ],
)
async def test_sunset_only_ever_dims(rig, look, brightness, limit, options):
    async def light():
        return np.mean(await rig.pixels(), axis=0) @ LUMINANCE

    parts = [segment("A", 0, 99)]
    strip = {"pixel_count": 600, "max_current_ma": limit, "output": "virtual"}
    await rig.add(segments=parts, options=options, **strip)
    await rig.on(brightness=brightness, **look)
    curve = [await light()]
    await rig.on(effect="Sunset", transition=200)
    for step in range(21):
        curve.append(await light())
        await rig.wait(10)
        if step == 2:
            await rig.reload()
    await rig.wait(200)
    assert rig.state() == "off"
    assert curve[1] > 0.3 * curve[0] > 0
    # One pixel may round the other way.
    slack = 3 * LUMINANCE.max() / 600
    assert all(after <= before + slack for before, after in pairwise(curve)), curve
