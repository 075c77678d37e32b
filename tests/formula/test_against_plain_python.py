"""Random formulas give what a plain evaluator gives, one pixel at a time."""

from colorsys import hsv_to_rgb
import math
import operator
import random

import numpy as np
import pytest

from custom_components.sk68xx.color.color import Color
from custom_components.sk68xx.formula import EntityRead, Travel
from tests.helpers.formulas import (
    INTENSITY,
    ORANGE,
    mixer_of,
    moment_at,
    palette_of,
    pixels_of,
    program_of,
)

COUNT = 5
SEEDS = 150
WIND = EntityRead("state", "sensor.wind", None)
STATE = 'state("sensor.wind")'


def unit(value):
    return min(max(value, 0), 1)


def smoothstep(low, high, value):
    share = unit((value - low) / (high - low))
    return 3 * share**2 - 2 * share**3


NUMBER_FORMS = {
    "({} + {})": operator.add, "({} - {})": operator.sub, "({} * {})": operator.mul,
    "({} / {})": operator.truediv, "({} // {})": operator.floordiv,
    "({} % {})": operator.mod, "({} ** {})": math.pow, "({} ** 3)": lambda a: a**3,
    "(-{})": operator.neg, "(not {})": operator.not_, "({} < {})": operator.lt,
    "({} >= {})": operator.ge, "({} == {})": operator.eq, "({} != {})": operator.ne,
    "({} <= {} > {})": lambda a, b, c: a <= b > c,
    "({} and {})": lambda a, b: a and b, "({} or {})": lambda a, b: a or b,
    "({} if {} else {})": lambda a, test, b: a if test else b,
    "mix({}, {}, {})": lambda a, b, p: a * (1 - unit(p)) + b * unit(p),
    "wave({})": lambda p: (1 - math.cos(math.tau * p)) / 2,
    "triangle({})": lambda p: 1 - abs(2 * (p % 1) - 1),
    "square({}, {})": lambda p, duty: p % 1 < duty,
    "sin({})": math.sin, "cos({})": math.cos, "atan2({}, {})": math.atan2,
    "hypot({}, {})": math.hypot, "sqrt({})": math.sqrt, "exp({})": math.exp,
    "log({})": math.log, "abs({})": abs, "min({}, {})": min, "max({}, {}, {})": max,
    "floor({})": math.floor, "round({})": round, "frac({})": lambda v: v % 1,
    "clamp({})": unit, "clamp({}, {}, {})": lambda v, low, high: min(max(v, low), high),
    "smoothstep({}, {}, {})": smoothstep,
}  # fmt: skip


def color_forms(mixer):
    """Return each form's function, and its operands: n is a number and c a colour."""
    palette = palette_of(mixer)

    def rgb(*values):
        return mixer.mix(mixer.linear([[255 * unit(value)] for value in values]))[:, 0]

    def step(table, place):
        return table[:, min(int(place * 2048), 2047)]

    return {
        "rgb({}, {}, {})": (rgb, "nnn"),
        "hsv({}, {}, {})": (
            lambda h, s, v: rgb(*hsv_to_rgb(h % 1, unit(s), unit(v))),
            "nnn",
        ),
        "kelvin(3000 * {})": (lambda k: mixer.light(Color.white(3000 * k))[:, 0], "n"),
        "palette({})": (lambda p: step(palette.loop, p % 1), "n"),
        "gradient({})": (lambda p: step(palette.ramp, unit(p)), "n"),
        "({} * clamp({}))": (lambda color, v: color * unit(v), "cn"),
        "({} + {})": (operator.add, "cc"),
        "mix({}, {}, {})": (lambda a, b, p: a * (1 - unit(p)) + b * unit(p), "ccn"),
        "({} if {} else {})": (lambda a, test, b: a if test else b, "cnc"),
    }


class RandomFormula:
    """Its lines are trees of (form, function, operands), with texts as leaves."""

    def __init__(self, seed, mixer):
        self._random = random.Random(seed)
        self._forms = {
            "n": {
                form: (f, "n" * form.count("{}")) for form, f in NUMBER_FORMS.items()
            },
            "c": color_forms(mixer),
        }
        self._leaves = {
            "n": ["x", "y", "i", "n", "t", "t", "intensity", STATE, "1", "2", "0.37"],
            "c": ["color"],
        }
        self.lines = {}
        for number, kind in enumerate(self._random.choices("nnc", k=seed % 4)):
            self.lines[f"v{number}"] = self._tree(kind, 2)
            self._leaves[kind] += [f"v{number}"] * 4
        self.result = self._tree(self._random.choice("nc"), 3)

    def _tree(self, kind, depth):
        if not depth or self._random.random() < 0.1:
            return self._random.choice(self._leaves[kind])
        form, (function, kinds) = self._random.choice(list(self._forms[kind].items()))
        return form, function, [self._tree(each, depth - 1) for each in kinds]

    @property
    def text(self):
        def written(tree):
            return (
                tree
                if isinstance(tree, str)
                else tree[0].format(*map(written, tree[2]))
            )

        lines = [f"{name} = {written(tree)}" for name, tree in self.lines.items()]
        return "\n".join([*lines, written(self.result)])

    def light(self, inputs, error=0):
        """Return one pixel's light, with each operand off by up to `error`."""

        def off(value):
            return value + error * self._random.uniform(-1, 1) * (1 + abs(value))

        def value(tree):
            if not isinstance(tree, str):
                return tree[1](*(off(value(each)) for each in tree[2])) * 1.0
            if tree in self.lines:
                return value(self.lines[tree])
            return inputs[tree] if tree in inputs else float(tree)

        result = value(self.result)
        if np.ndim(result):
            return np.clip(result, 0, 255)
        return inputs["color"] * unit(result)


def expected_light(formula, inputs):
    """Return None where Python has no result, or where rounding decides it."""
    try:
        exact = formula.light(inputs)
        nearby = [formula.light(inputs, 1e-6) for _ in range(12)]
    except ArithmeticError, ValueError:
        return None
    return exact if abs(nearby - exact).max() < 0.5 else None


@pytest.mark.parametrize(("chip", "first_seed"), [("sk6812", 0), ("sk6812_rgbw", 1000)])
def test_random_formulas(chip, first_seed):
    mixer, pixels, compared = mixer_of(chip), pixels_of(COUNT), 0
    fixed = {"n": COUNT, "intensity": INTENSITY, "color": mixer.light(ORANGE)[:, 0]}
    for seed in range(first_seed, first_seed + SEEDS):
        formula = RandomFormula(seed, mixer)
        program = program_of(formula.text, COUNT, mixer)
        calm, windy = {WIND: 0.21}, {WIND: -1.7}
        for t, readings in ((0.63, calm), (2.9, calm), (1.3, windy)):
            light = program.draw(moment_at(t, readings=readings), Travel())
            for i in range(COUNT):
                own = {"x": pixels.x.item(i), "y": pixels.y.item(i), "i": i}
                inputs = fixed | own | {"t": t, STATE: readings[WIND]}
                if (expected := expected_light(formula, inputs)) is not None:
                    compared += 1
                    drawn = light[:, min(i, light.shape[1] - 1)]
                    assert abs(drawn - expected).max() < 1.5, (formula.text, inputs)
    assert compared > SEEDS * 3 * COUNT * 0.6
