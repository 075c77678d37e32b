"""No number breaks a frame, and time stays smooth."""

from itertools import product

import numpy as np
import pytest

from custom_components.sk68xx.formula import FUNCTIONS, Travel
from custom_components.sk68xx.sound.groove import groove
from custom_components.sk68xx.sound.sound import Sound
from tests.helpers.formulas import draw, mixer_of, moment_at, numbers, program_of

ODD = ["1/0", "-1/0", "sqrt(-1)", "1e300", "-1e19", "5e-324", "0"]
LATE = 400 * 86400 * 8
OF_NUMBERS = [name for name in FUNCTIONS if name not in ("state", "since", "is_state")]
FORMS = [
    *(f"{name}({', '.join('abab'[: len(FUNCTIONS[name])])})" for name in OF_NUMBERS),
    *(f"a {sign} b" for sign in ("/", "//", "%", "**", "<", "and")),
    "color * a + color / b",
    "mix(color * a, color, b)",
    "noise(a) + spectrum(b)",
]


@pytest.mark.parametrize("form", FORMS)
def test_any_number_gives_a_fit_frame(form):
    mixer, sound = mixer_of("sk6812_rgbw"), Sound(groove(1, 2), 1)
    for a, b, by in product(ODD, ODD, ("1", "t" if "travel" in form else "x")):
        draw(f"a = {a} * {by}\nb = {b} * {by}\n{form}", 1, mixer=mixer, sound=sound)


@pytest.mark.parametrize(
    ("text", "red"),
    [
        ("1/0", 255), ("-1/0", 0), ("0/0", 0), ("sqrt(-1)", 0), ("9**9**9", 255),
        ("1e999", 255), ("9" * 4900, 255), ("(-8) ** (1/3)", 0), ("log(0)", 0),
        ("1 % 0", 0), ("1 // 0", 255), ("clamp(0/0)", 0), ("min(0/0, 1)", 0),
        ("color * 1e300", 255), ("color * sqrt(-x)", 0), ("exp(1e9)", 255),
    ],
    ids=lambda value: str(value)[:20],
)  # fmt: skip
def test_no_number_is_dark_and_too_much_is_full(text, red):
    assert (draw(text)[0] == red).all()


@pytest.mark.parametrize(
    ("text", "slope"),
    [
        ("wave(x - t)", 3.2), ("triangle(x + t)", 2), ("0.5 + sin(t * 50) / 2", 25),
        ("0.5 + sin(x + t * 50) / 2", 25), ("noise(x, t)", 3), ("noise(x + t)", 3),
        ("noise(x, y, t)", 3), ("noise(y, x - t)", 3), ("hsv(x - t, 1, 1)", 14),
        ("palette(x - t)", 14), ("abs((x + t) % 2 - 1)", 1),
    ],
)  # fmt: skip
def test_time_is_smooth_after_400_days_at_the_top_speed(text, slope):
    program, step = program_of(text, count=16), 0.02 / slope
    moments = [moment_at(LATE + step * k) for k in range(100)]
    frames = np.array([program.draw(moment, Travel()) for moment in moments]) / 255
    changes = abs(np.diff(frames, axis=0)).max(axis=(1, 2))
    assert changes.min() > 0
    assert changes.max() < 0.021


def test_random_is_as_good_after_400_days():
    one, same, other = (
        numbers("random(i, floor(t))", LATE + t, 2000) for t in (0.1, 0.9, 1.1)
    )
    assert (one == same).all()
    assert abs(np.corrcoef(one, other)[0, 1]) < 0.08
