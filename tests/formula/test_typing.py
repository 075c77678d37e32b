"""A formula reads the same, however it was typed or pasted."""

import pytest

from custom_components.sk68xx.formula import EntityRead, parse
from tests.helpers.formulas import draw

PLAIN = """\
wind = state("sensor.wind") / 20
glow = wave(x * 3 - t) if x <= 0.7 and not i == 0 else pi / 9
palette(wind) * glow"""
READINGS = {EntityRead("state", "sensor.wind", None): 7}


def quoted_with(opening, closing):
    return PLAIN.replace('("', f"({opening}").replace('")', f"{closing})")


FORMS = {
    "capitals": PLAIN.upper(),
    "each word": PLAIN.title(),
    "turkish": PLAIN.replace(" i ", " \u0130 "),
    "curly": quoted_with("\u201c", "\u201d"),
    "curly single": quoted_with("\u2018", "\u2019"),
    "german": quoted_with("\u201e", "\u201c"),
    "french": quoted_with("\xab\xa0", "\xa0\xbb"),
    "half curly": quoted_with('"', "\u201d"),
    "signs": PLAIN.translate(str.maketrans("*-/", "\xd7\u2212\xf7")),
    "dash": PLAIN.replace("-", "\u2013").replace("<=", "≤").replace("pi", "π"),
    "full width": PLAIN.translate({ord(c): ord(c) + 0xFEE0 for c in "()*=x3"}),
    "crlf": PLAIN.replace("\n", "\r\n") + "\r\n",
    "cr": PLAIN.replace("\n", "\r"),
    "line separator": PLAIN.replace("\n", "\u2028"),
    "blank lines": "\n\n" + PLAIN.replace("\n", "\n \n\n") + "\n\n",
    "indented": "  " + PLAIN.replace("\n", "\n\t "),
    "hard spaces": PLAIN.replace(" ", "\xa0"),
    "invisible": "\ufeff" + PLAIN.replace(" ", "\u200b ") + "\u200e",
    "comments": "# It's \"(🌈\n" + PLAIN.replace("\n", " # ^ 0,5 \\\n"),
    "in brackets": PLAIN.replace("(", "(  # why\n").replace(")", ",\r\n)"),
    "backslash": PLAIN.replace(" if", " \\\r\n if"),
    "semicolons": PLAIN.replace("\n", "; ") + ";",
    "fence": f"```python\r\n{PLAIN}\n```\n",
    "backticks": f"`{PLAIN}`",
    "accents": PLAIN.replace("glow", "Glühen", 1).replace("glow", "glu\u0308hen"),
    "other scripts": PLAIN.replace("glow", "चमक")
    .replace("wind ", "风 ")
    .replace("(wind", "(风"),
    "tight": PLAIN.replace("0.7 and", "0.7and").replace("0 else", "0else"),
}


@pytest.mark.parametrize("form", FORMS)
def test_reads_the_same(form, recwarn):
    expected = draw(PLAIN, 0.3, readings=READINGS)
    assert expected.any()
    assert (draw(FORMS[form], 0.3, readings=READINGS) == expected).all()
    assert parse(FORMS[form]).text == FORMS[form]
    assert not recwarn


def test_a_text_has_no_escapes_and_no_comments(recwarn):
    (read,) = parse(r'is_state("sensor.a", "C:\dir #1")').reads
    assert read.argument == r"C:\dir #1"
    assert not recwarn


@pytest.mark.parametrize(
    "text",
    ["rgb(1,0,0)", "rgb(0,1, 0)", "hsv(x - t/8,1,1)", "clamp(x, 0,1)", "max(0,1-x)"],
)
def test_commas_need_no_spaces(text):
    assert (draw(text) == draw(text.replace(",", ", "))).all()
