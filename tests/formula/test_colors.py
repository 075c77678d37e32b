"""A formula's colours are those that the mixer gives the same values."""

from colorsys import hsv_to_rgb

import numpy as np
import pytest

from custom_components.sk68xx.color.color import Color
from tests.helpers.formulas import ORANGE, draw, mixer_of, palette_of, pixels_of


@pytest.fixture(
    params=[
        ("sk6812",),
        ("sk6812", 1, (255, 200, 150)),
        ("sk6812_rgbw",),
        ("sk6812_rgbw", 2.8, (240, 255, 200), 0.004),
        ("skc6812_rgby",),
    ],
    ids=str,
)
def mixer(request):
    return mixer_of(*request.param)


def assert_shows(mixer, text, expected, within=0.01, count=4):
    light = draw(text, count=count, mixer=mixer)
    np.testing.assert_allclose(
        light, np.broadcast_to(expected, light.shape), atol=within
    )


@pytest.mark.parametrize("zero", ["0", "t", "x * 0"])
def test_values_are_on_the_scale_of_rgb_color(mixer, zero):
    for text, values in {
        "rgb(1, 0.6 + o, 0.2)": (255, 153, 51),
        "rgb(1, 1, 1 + o)": (255, 255, 255),
        "rgb(255, -1, o)": (255, 0, 0),
        "rgb(sqrt(o - 1), 1 / o, 0)": (0, 255, 0),
        "rgbw(0.2, o, 0.8, 0.4)": (51, 0, 204, 102),
        "rgbw(-1, o, sqrt(-1), 0.4)": (0, 0, 0, 102),
        "hsv(1 / 3 + o, 1, 1)": (0, 255, 0),
        "hsv(-0.5 + o, 0.4, 1)": (153, 255, 255),
        "hsv(0, 7 + o, 0.6)": (153, 0, 0),
        "hsv(0.3, -1, 100 + o)": (255, 255, 255),
        "hsv(sqrt(o - 1), 0.5, 1)": (0, 0, 0),
        "kelvin(2700 + o)": (2700,),
        "kelvin(o)": (1700,),
        "kelvin(1 / o)": (9000,),
        "kelvin(o / 0)": (0, 0, 0),
    }.items():
        assert_shows(mixer, f"o = {zero}\n{text}", mixer.light(Color(values)))


@pytest.mark.parametrize("saturation", ["0.7", "0.7 + t", "0.7 + 0 * x"])
def test_all_hues(mixer, saturation):
    pixels = pixels_of(500)
    values = [hsv_to_rgb(h, 0.7, v) for h, v in zip(pixels.x, pixels.y, strict=True)]
    expected = mixer.mix(mixer.linear(255 * np.transpose(values)))
    assert_shows(mixer, f"hsv(x - 3, {saturation}, y)", expected, 0.7, 500)


def test_all_whites(mixer):
    expected = np.hstack([mixer.light(Color.white(1700 + 37 * i)) for i in range(198)])
    assert_shows(mixer, "kelvin(1700 + 37 * i)", expected, 1, 198)


def test_palette_goes_round_and_gradient_stops(mixer):
    palette = palette_of(mixer)
    assert_shows(mixer, "palette(i * 0.75 - 1)", palette.loop[:, [0, 1536, 1024, 512]])
    assert_shows(mixer, "gradient(i * 0.75 - 1)", palette.ramp[:, [0, 0, 1024, -1]])
    assert_shows(mixer, "gradient(1)", palette.ramp[:, -1:])
    assert_shows(mixer, "gradient(1 / (x * 0))", palette.ramp[:, -1:])
    assert_shows(mixer, "palette(log(-x)) + gradient(log(-x))", 0)


def test_colours_are_dimmed_and_added_in_linear_light(mixer):
    own, blue = mixer.light(ORANGE), mixer.light(Color((0, 0, 255)))
    for text, expected in {
        "color": own,
        "color * 0.5": own / 2,
        "x * color": own * pixels_of(4).x,
        "color / 4": own / 4,
        "color * (i == 1)": own * [0, 1, 0, 0],
        "color * 0.5 + blue * 0.5": (own + blue) / 2,
        "mix(color, blue, 0.25)": 0.75 * own + 0.25 * blue,
        "mix(color, blue, 5)": blue,
        "mix(0, blue, 0.25)": blue / 4,
        "0 + blue": blue,
        "color if i % 2 else blue": np.hstack([blue, own, blue, own]),
        "color if t else 0": 0,
        "0.5": own / 2,
        "i - 1": own * [0, 0, 1, 1],
        "i > 2": own * [0, 0, 0, 1],
        "color * -1": 0,
    }.items():
        assert_shows(mixer, f"blue = rgb(0, 0, 1)\n{text}", expected)


def test_too_much_light_keeps_the_white_balance():
    mixer = mixer_of("sk6812", 2.2, (255, 200, 150))
    assert_shows(mixer, "rgb(1, 1, 1) * (2 + i)", [[255], [200], [150]])


@pytest.mark.parametrize(
    "text", ["palette(x + t)", "gradient(x + t)", "hsv(x + t, 0.9, 1)"]
)
def test_a_table_is_never_above_full(mixer, text):
    assert draw(text, count=4096, mixer=mixer).max() <= 255
