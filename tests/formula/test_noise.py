"""Noise and random numbers look random, and are the same everywhere."""

import numpy as np
import pytest

from tests.helpers.formulas import numbers

SIDE = 128


def plane(expression):
    grid = f"a = i % {SIDE}\nb = i // {SIDE}"
    return numbers(expression, count=SIDE**2, before=grid).reshape(SIDE, SIDE)


def likeness(values):
    """Return the correlation of a plane with itself, for each shift."""
    power = abs(np.fft.fft2(values - values.mean())) ** 2
    shifted = np.fft.ifft2(power).real
    return shifted / shifted[0, 0]


@pytest.mark.parametrize(
    "expression", ["random(a, b)", "random(i)", "random(a / 1000, -b)", "random(7, i)"]
)
def test_random_is_even_and_has_no_pattern(expression):
    values = plane(expression)
    counts, _ = np.histogram(values, 16, (0, 1))
    assert abs(counts / values.size * 16 - 1).max() < 0.12
    assert abs(likeness(values).ravel()[1:]).max() < 0.04
    assert abs(np.corrcoef(values.ravel(), values.T.ravel())[0, 1]) < 0.05


@pytest.mark.parametrize(
    "form", ["noise({}, {})", "noise({}, 3, {})", "noise(3, {}, {})"]
)
def test_noise_has_no_repeats_and_no_direction(form):
    values = plane(form.format("a / 2", "b / 2"))
    assert 0 <= values.min() < 0.05
    assert 0.95 < values.max() <= 1
    assert values.mean() == pytest.approx(0.5, abs=0.03)
    alike = likeness(values)
    assert alike[0, 1] == pytest.approx(alike[1, 0], abs=0.05)
    assert 0.55 < alike[0, 1] < 0.8
    near = np.arange(-3, 4)
    alike[np.ix_(near, near)] = 0
    assert abs(alike).max() < 0.12


def test_noise_neither_pauses_nor_pales_as_time_passes():
    frames = np.array([numbers("noise(i, t)", k / 10, 1500) for k in range(30)])
    contrast, speed = frames.std(axis=1), np.diff(frames, axis=0).std(axis=1)
    assert contrast.min() > 0.85 * contrast.max()
    assert speed.min() > 0.8 * speed.max()


@pytest.mark.parametrize(
    ("form", "value"),
    [
        ("random(a)", 0.979570),
        ("random(a, b)", 0.397236),
        ("noise(a)", 0.543562),
        ("noise(a, b)", 0.458936),
        ("noise(a, b, a)", 0.367131),
    ],
)
def test_saved_formulas_keep_their_pattern(form, value):
    for a in ("1.5", "1.5 + t", "1.5 + 0 * x"):
        for b in ("-7.25", "-7.25 + 0 * x"):
            drawn = numbers(form, before=f"a = {a}\nb = {b}")
            assert drawn == pytest.approx(value, abs=1e-6)


def test_zero_has_no_sign():
    assert (numbers("random(-x * 0)") == numbers("random(0, 0)")).all()
