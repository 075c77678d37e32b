"""Each mistake has its text and its place, and the limits hold."""

import ast
import re
import tracemalloc
from unittest.mock import patch

import pytest

from custom_components.sk68xx.formula import (
    MAX_ENTITIES,
    MAX_LENGTH,
    MAX_NESTING,
    MAX_OPERATIONS,
    MAX_WORK,
    FormulaError,
    Place,
    parse,
)
from tests.helpers.formulas import dearest_formula, draw, numbers
from tests.helpers.rig import ENGLISH, INTEGRATION


def sum_of(term, count):
    return "\n".join(
        ["a = 0", *(f"a = a + {term.format(k)}" for k in range(count)), "a"]
    )


# The place of each mistake is between ⟦ and ⟧. Some of the details follow.
MISTAKES = {
    "empty": ["⟦#⟧ff8800"],
    "no_result": [("a = 1\n⟦Glow⟧ = a", {"name": "Glow"})],
    "unused_line": ["⟦a == 1⟧\nx", "⟦x⟧; y"],
    "character": [
        "x⟦[⟧0]", "⟦{⟧1}", "hour > 18⟦:⟧30", "x ⟦@⟧ y", "⟦~⟧x", "⟦🌈⟧", "wave(x)⟦.⟧",
        "x ⟦\\⟧ 2", ("x # ⟦\0⟧", {"value": "U+0000"}), "x + ⟦\ue000⟧",
        ('state("a.b", "⟦\ud800⟧")', {"value": "U+D800"}),
    ],
    "open_quote": ['state(⟦"⟧sensor.a)\nx', "state(⟦\u201c⟧sensor.a')"],
    "open_bracket": ["a = wave⟦(⟧x\nrgb(1, 0, 0)"],
    "extra_bracket": ["wave(x)⟦)⟧"],
    "unexpected": [
        "x * ⟦*⟧ 2", "⟦*⟧ x", "1 + ⟦not⟧ x", "x <⟦<⟧ 1", "clamp(v=1, ⟦x⟧)", "⟦=⟧ 1",
        "rgb(⟦*⟧x)", "⟦,⟧",
    ],
    "incomplete": ["a = x ⟦+⟧\n1", "a ⟦=⟧\nx", "50⟦%⟧", "⟦(⟧)", "rgb(1⟦,⟧, 0)"],
    "missing_operator": [
        ("2⟦x⟧", {"before": "'2'"}), "2⟦(⟧x)", "(x)⟦(⟧y)", "rgb(1 ⟦0⟧ 0)", "0⟦xff⟧",
        "1⟦j⟧", "Warm ⟦waves⟧\nx", 'f⟦"a"⟧', "x ⟦not⟧ y", "1.2⟦.3⟧",
    ],
    "write_instead": [
        ("x ⟦^⟧ 2", {"instead": "**"}), ("x⟦²⟧", {"instead": "** 2"}),
        ("x ⟦&&⟧ y", {"instead": "and"}), ("x ⟦||⟧ y", {"instead": "or"}),
        ("⟦!⟧x", {"instead": "not"}), ("x ⟦=>⟧ 1", {"instead": ">="}),
        ("⟦Math.sin⟧(x)", {"instead": "sin"}), ("⟦//⟧ waves\nx", {"instead": "#"}),
        ("a = 1\na ⟦+=⟧ 1\na", {"instead": "a = a + b"}), "rgb(1⟦;⟧0;0)",
    ],
    "decimal_comma": [
        ("x * ⟦0,5⟧", {"instead": "0.5"}), "wave(⟦0,5⟧)", "a = ⟦1,25⟧\na", "(⟦2,5⟧) * x",
        "rgb(1,⟦0,5⟧,0)", "hsv(x, ⟦0,5⟧, 1)", "noise(x*⟦0,5⟧)", "noise(x * ⟦1,5⟧, t)",
        "max(x, ⟦0,5⟧)", "random(⟦1,05⟧)", 'state("a.b", default=⟦20,5⟧)',
    ],
    "comma": ["(255⟦,⟧0,0)", "x⟦,⟧ y", "x⟦,⟧"],
    "equals": ["1 if i ⟦=⟧ 2 else 0", "a = b ⟦=⟧ 1\na", "1 ⟦=⟧ x", "wave(x) ⟦=⟧ 1\nx"],
    "choice": [
        "⟦If⟧ x > 1 then 1 else 0", "1 ⟦if⟧ x", "1 ⟦else⟧ 0", "x > 1 ⟦?⟧ 1 : 0",
        "if x > 1⟦:⟧\n  color", "⟦if⟧(x, 1, 0)", "wave(1 ⟦if⟧ x)", "x ⟦then⟧ 1",
        "1 if x ⟦if⟧ y else 2 else 3", "1 if x ⟦elif⟧ y", "min(1 ⟦if⟧ x, 2)",
    ],
    "reserved_word": [
        "⟦import⟧ os", "⟦Lambda⟧ = 2\nx", "x ⟦in⟧ y", "⟦None⟧", "⟦True⟧ = 1\nx",
        "⟦or⟧ = 1\nx", "(x ⟦for⟧ x in y)",
    ],
    "return": ["a = 1\n  ⟦Return⟧ a"],
    "dotted_name": ["state(⟦sensor.wind⟧)", "⟦color.r⟧", "⟦x.__class__⟧"],
    "unknown_name": ["⟦qqq⟧", "⟦__import__⟧(1)", f"⟦{'q' * 2000}⟧"],
    "unknown_name_near": [
        ("⟦Nosie⟧(x)", {"suggestion": "noise", "value": "'Nosie'"}),
        ("⟦rbg⟧(1, 0, 0)", {"suggestion": "rgb"}), ("⟦colour⟧", {"suggestion": "color"}),
        ("glow = 1\n⟦glo⟧", {"suggestion": "glow"}), ("⟦time⟧", {"suggestion": "t"}),
        ("⟦red⟧ * x", {"suggestion": "rgb(1, 0, 0)"}),
        "# 🌈\r\nGröße = 2\r\n\r\n\tgröße \xd7 ⟦hieght⟧",
        'a = is_state("a.b", "日本🌈") + ⟦hieght⟧\na', "x = 1\r⟦hieght⟧",
    ],
    "name_set_later": ["a = ⟦b⟧\nb = 1\na", "a = ⟦a⟧ + 1\na"],
    "not_a_function": ["⟦x⟧(2)", "wave = 1\n⟦wave⟧(x)"],
    "needs_call": [("⟦noise⟧ * 2", {"usage": "noise(a) / noise(a, b) / noise(a, b, c)"})],
    "arguments": [
        ("⟦rgb(1,0)⟧", {"usage": "rgb(r, g, b)"}), "⟦random()⟧", "⟦clamp(x, 1)⟧",
        ("⟦min(x)⟧", {"usage": "min(a, b, …)"}), "⟦wave(x, 2)⟧", "⟦noise(x, c=1)⟧",
        '⟦is_state("a.b")⟧', "a = ⟦wave(x,⟧\n2)\na",
    ],
    "named_argument": [
        'since("a.b", ⟦default⟧=0)', "wave(x, ⟦p⟧=1)", "wave(p=1, ⟦p⟧=1)",
        "mix(0, 1, ⟦i⟧ = 3)",
    ],
    "needs_number": [
        "wave(⟦color⟧)", "-⟦color⟧", "⟦color⟧ > 1", "1 if ⟦color⟧ else 0", "not ⟦color⟧",
        "x and ⟦color⟧", "max(⟦rgb(1, 0, 0)⟧, color)", "mix(0, 1, ⟦color⟧)",
    ],
    "needs_color": ["mix(color, ⟦0.5⟧, x)", "⟦x⟧ if t else color"],
    "color_operator": [
        "(color) ⟦+⟧ 1", "color ⟦*⟧ color", "color ⟦-⟧ color", "1 ⟦/⟧ color",
        "color ⟦**⟧ 2",
    ],
    "needs_text": ["state(⟦wind⟧)", 'state("a.b", ⟦20⟧)', 'since(⟦"a." + "b"⟧)'],
    "stray_text": [
        ('state("a.b") == ⟦"on"⟧', {"value": "'on'"}), 'a = ⟦"a.b"⟧\nstate(a)',
        '⟦"#ff8800"⟧', 'state("a.b", default=⟦"0"⟧)',
    ],
    "bad_entity_id": [
        'state(⟦"wind"⟧)', 'state(⟦""⟧)', 'since(⟦"sensor.wind speed"⟧)',
        ('state(⟦"a\u202eb"⟧)', {"value": "'a?b'"}),
        'state(⟦"sensor.a.b"⟧)', 'state(⟦"sensor._a"⟧)', f'state(⟦"a.{"b" * 300}"⟧)',
    ],
    "travel_by_pixel": ["a = x + 1\nb = travel(⟦a * 2⟧)\n1"],
    "too_long": ["x" + " " * (MAX_LENGTH - 1) + "⟦ ⟧" + "(" * 10**6],
    "too_deep": [
        "(" * MAX_NESTING + "⟦(⟧" + "(" * 1000,
        "⟦" + "-" * MAX_OPERATIONS + "x⟧",
        "⟦" + "not " * MAX_OPERATIONS + "x⟧",
        "⟦x" + "+x" * MAX_OPERATIONS + "⟧",
        "⟦x" + "**x" * MAX_OPERATIONS + "⟧",
        "⟦" + "x if x else " * 400 + "x⟧",
    ],
    "too_many_operations": ["a=1\n" * MAX_OPERATIONS + "a⟦+⟧1"],
    "too_many_entities": [sum_of('state("a.b{}")', MAX_ENTITIES) + '+state(⟦"a.c"⟧)'],
    "too_much_work": [
        sum_of("x ** {}.1", 20)[:-1] + "⟦a⟧",
        sum_of("noise(x, y, t + {})", 40)[:-1] + "⟦a⟧",
        "⟦max(t, " + ",".join(f"x*{k}" for k in range(1, 120)) + ")⟧",
    ],
}  # fmt: skip
CASES = [
    (f"formula_{key}", *(case if isinstance(case, tuple) else (case, {})))
    for key, cases in MISTAKES.items()
    for case in cases
]


@pytest.mark.parametrize(
    ("key", "marked", "details"), CASES, ids=[ascii(case[1][:30]) for case in CASES]
)
def test_mistake(key, marked, details):
    before, part, after = re.split("[⟦⟧]", marked)
    with pytest.raises(FormulaError) as caught:
        parse(before + part + after)
    error, lines = caught.value, f"{before}|".splitlines()
    assert error.key == key
    assert error.place == Place(len(lines), len(lines[-1]), len(part))
    assert details.items() <= error.details.items()
    text = ENGLISH["exceptions"][key]["message"]
    message = text.format(**error.place._asdict(), **error.details)
    assert message.startswith(f"Line {len(lines)}, column {len(lines[-1])}: ")
    assert message.isprintable()
    assert len(message) < 300


def test_every_key_is_tested():
    keys = {
        node.value
        for path in INTEGRATION.glob("formula/*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Constant) and str(node.value).startswith("formula_")
    }
    assert keys == {key for key, _, _ in CASES}


@pytest.mark.parametrize("text", ["", " \n\t", "```\n```"])
def test_nothing_is_a_mistake_at_the_start(text):
    with pytest.raises(FormulaError) as caught:
        parse(text)
    assert (caught.value.key, caught.value.place) == ("formula_empty", (1, 1, 1))


@pytest.mark.parametrize("failure", [SyntaxError, MemoryError, RecursionError])
def test_pythons_own_errors_do_not_get_out(failure):
    with patch("ast.parse", side_effect=failure), pytest.raises(FormulaError):
        parse("x")


def test_the_limits_can_be_reached():
    draw("x" + " " * (MAX_LENGTH - 1))
    draw("abs(" * MAX_NESTING + "x" + ")" * MAX_NESTING)
    draw("x" + "+x" * MAX_NESTING)
    draw(sum_of('state("a.b{}")', MAX_ENTITIES))
    assert numbers(
        "a", before="a = t\n" + "a = a + 1\n" * 230
    ).tolist() == pytest.approx([230] * 4)


def test_the_dearest_formula_is_at_the_limit():
    assert 0.99 * MAX_WORK < parse(dearest_formula()).plan.work <= MAX_WORK


@pytest.mark.parametrize(
    "text",
    [
        dearest_formula(),
        "max(t, " + ",".join(f"x*{k}" for k in range(1, 95)) + ")",
        sum_of("noise(x, y + {}, t)", 17),
        sum_of("hsv(x + t, 0.{}1, 1)", 30),
    ],
    ids=["dearest", "kept values", "kept noise", "kept hues"],
)
def test_a_formula_takes_a_few_megabytes_at_most(text):
    tracemalloc.start()
    try:
        draw(text, count=8192)
        assert tracemalloc.get_traced_memory()[1] < 9e6
    finally:
        tracemalloc.stop()
