"""Each input, operator and function gives what the manual says."""

import gc
from math import atan2, cos, e, exp, log, nan, pi, sin, sqrt
import weakref

import numpy as np
import pytest

from custom_components.sk68xx.effects.palettes import mix_palette
from custom_components.sk68xx.formula import (
    FUNCTIONS,
    INPUTS,
    EntityRead,
    Place,
    Program,
    Travel,
    parse,
)
from custom_components.sk68xx.sound.groove import groove
from custom_components.sk68xx.sound.history import COLUMNS, SoundHistory
from custom_components.sk68xx.sound.sound import Sound
from tests.helpers.formulas import (
    INTENSITY,
    ORANGE,
    draw,
    mixer_of,
    moment_at,
    numbers,
    pixels_of,
    program_of,
)

WIND = EntityRead("state", "sensor.wind", None)


def near(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-6)


def test_the_names_are_a_promise():
    assert " ".join(INPUTS) == (
        "x y z along angle radius width height i n t hour minute second weekday "
        "intensity color level bass mid treble beat beats pi"
    )
    assert " ".join(FUNCTIONS) == (
        "rgb rgbw hsv kelvin palette gradient mix wave triangle square noise random sin "
        "cos atan2 hypot sqrt exp log abs min max floor round frac clamp smoothstep "
        "travel spectrum state since is_state"
    )
    assert FUNCTIONS["smoothstep"] == ("low", "high", "v")


@pytest.mark.parametrize(
    "name", ["x", "y", "z", "along", "angle", "radius", "i", "n", "width", "height"]
)
def test_inputs_of_the_pixels(name):
    assert numbers(name) == near(getattr(pixels_of(4), name))


def test_inputs_of_the_time():
    wednesday = 2 * 86400 + 18 * 3600 + 30 * 60 + 45
    expected = {"weekday": 2, "hour": 18.5125, "minute": 30.75, "second": 45, "t": 7.5}
    for name, value in expected.items():
        assert numbers(name, 7.5, week_seconds=wednesday) == near(value), name


# `u` is 1, in turn as a constant, as a number of the frame, and for each pixel.
VALUES = {
    "pi * u": pi, "intensity * u": INTENSITY,
    "u + 2 * 3 - 4 / 8": 6.5, "-u": -1, "+u": 1, "- -u": 1,
    "7 * u // 2": 3, "-7 * u // 2": -4, "7 * u % 3": 1, "-7 * u % 3": 2, "7 * u % -3": -2,
    "5.5 * u % 2": 1.5, "(2 * u) ** 3": 8, "(-2 * u) ** 5": -32, "(2 * u) ** 1": 2,
    "-(2 * u) ** 2": -4, "(9 * u) ** 0.5": 3, "(4 * u) ** 1.5": 8, "(2 * u) ** -1": 0.5,
    "(3 * u) ** 0": 1, "2 ** 3 ** (2 * u)": 512, "2 ** (3 * u) == 8": 1,
    "u < 2": 1, "u < 1": 0, "u <= 1": 1, "u > 1": 0, "u >= 1": 1, "u == 1": 1,
    "u != 1": 0, "0 < u < 2": 1, "0 < u < 1": 0, "(u > 0) + (u > 0)": 2, "-(u > 0)": -1,
    "True * u": 1, "false * u": 0, "not u": 0, "not u - 1": 1, "not u > 2": 1,
    "u and 5": 5, "u - 1 and 5": 0, "3 * u or 5": 3, "u - 1 or 0 or 5": 5,
    "u > 0 and u > 2": 0, "u > 0 or u > 2": 1, "u > 0 and 7": 7,
    "2 if u else 3": 2, "2 if u > 1 else 3 if u > 0 else 4": 3,
    "1_000 / 8 * u": 125, ".5 * u": 0.5, "5. * u": 5, "25E-1 * u": 2.5, "08 * u": 8,
    "mix(2, 4, u / 4)": 2.5, "mix(2, 4, 3 * u)": 4, "mix(2, 4, -u)": 2,
    "wave(u)": 0, "wave(u / 4)": 0.5, "wave(u / 2)": 1, "wave(-u / 6)": 0.25,
    "triangle(u)": 0, "triangle(u / 8)": 0.25, "triangle(1.5 * u)": 1,
    "triangle(-u / 8)": 0.25, "square(u)": 1, "square(u / 2)": 0, "square(-0.6 * u)": 1,
    "square(0.2 * u, 0.1)": 0, "square(0.7 * u, duty=0.8)": 1,
    "sin(u)": sin(1), "cos(100 * u)": cos(100), "atan2(u, -2)": atan2(1, -2),
    "atan2(0 * u, 0)": 0, "hypot(3 * u, 4)": 5, "hypot(u, 2, 2)": 3,
    "sqrt(2 * u)": sqrt(2), "exp(u)": e, "exp(-3 * u)": exp(-3), "log(5 * u)": log(5),
    "log(8 * u, 2)": 3, "abs(-2 * u)": 2, "min(u, 2)": 1, "min(u, 2, -3)": -3,
    "max(u, 2)": 2, "max(u, 5, 3)": 5, "floor(-1.5 * u)": -2, "round(2.5 * u)": 2,
    "round(2.6 * u)": 3, "round(1.26 * u, 1)": 1.3, "frac(-0.25 * u)": 0.75,
    "clamp(2 * u)": 1, "clamp(-u)": 0, "clamp(u / 2)": 0.5, "clamp(u, 2, 3)": 2,
    "clamp(9 * u, 2, 3)": 3, "clamp(high=3, low=2, v=9 * u)": 3,
    "smoothstep(0, 4, u)": 0.15625, "smoothstep(2, 4, u)": 0, "smoothstep(-1, 0, u)": 1,
    "smoothstep(4, 0, u)": 0.84375, "smoothstep(0, 0, u)": 1,
}  # fmt: skip


@pytest.mark.parametrize("one", ["1", "t", "x * 0 + 1"])
def test_operators_and_functions(one):
    for expression, value in VALUES.items():
        assert numbers(expression, 1, before=f"u = {one}") == near(value), expression


def test_each_pixel_chooses_for_itself():
    assert numbers("10 if i < 1 else i * 2 if i % 2 else t", 7) == near([10, 2, 7, 6])
    assert numbers("sin(x if t > 1 else pi / 2)") == near(1)


def test_a_name_hides_a_built_in_one_from_the_next_line_on():
    assert numbers("x + wave", before="x = i * 2\nwave = wave(0.5)") == near(
        [1, 3, 5, 7]
    )
    assert numbers("a + b", before="a = 1\nb = a\na = a + 5") == near(7)
    assert parse("bass = 1\nt = 2\nbass * t").uses == {"color"}


def test_states():
    attribute = EntityRead("state", "climate.hall", "Target")
    at_home = EntityRead("is_state", "person.ann", "Ann\u2019s Work")
    door = EntityRead("since", "binary_sensor.door", None)
    readings = {WIND: 12.5, attribute: 21, at_home: 1, door: 100}
    for expression, known, unknown in [
        ('state("Sensor.Wind")', 12.5, 0),
        ('state("sensor.wind", default=-3)', 12.5, -3),
        ('state("sensor.wind", default=i) + 1', 13.5, [1, 2, 3, 4]),
        ('state("sensor.wind", default=t)', 12.5, 5),
        ('state("climate.hall", "Target", default=20)', 21, 20),
        ('is_state("person.ann", "Ann\u2019s Work")', 1, 0),
        ('min(since("binary_sensor.door"), 999)', 30, 999),
    ]:
        assert numbers(expression, 5, now=130, readings=readings) == near(known)
        assert numbers(expression, 5, now=130) == near(unknown)
    assert numbers('state("sensor.wind", default=2)', readings={WIND: nan}) == near(2)
    assert numbers('since("binary_sensor.door")', now=99, readings=readings) == near(0)


@pytest.mark.parametrize("time", ["", " + t"])
def test_a_program_follows_its_readings(time):
    program = program_of(f'state("sensor.wind") * x{time}', count=1)
    for wind in (1, 0.5, 0.5, 2):
        moment = moment_at(readings={WIND: wind})
        for _ in range(2):
            assert program.draw(moment, Travel())[0] == near(255 * wind / 2)


@pytest.mark.parametrize("text", ["color", "palette(x)", "palette(t)", "rgb(x, 0, t)"])
def test_the_caller_may_change_a_frame(text):
    program = program_of(text)
    first = program.draw(moment_at(), Travel())
    expected, first[:] = first.copy(), -1
    assert (program.draw(moment_at(), Travel()) == expected).all()


def test_levels_and_beats():
    sound = Sound(groove(10, 12), 11.1)
    deep = sound.expanded
    expected = {
        "level": deep.level, "bass": deep.bass, "mid": deep.mid, "treble": deep.treble,
        "beat": 0.64, "beats": sound.beat_count,
    }  # fmt: skip
    for name, value in expected.items():
        assert value > 0
        assert numbers(name, sound=sound) == near(value), name
        assert numbers(name) == near(0), name


def test_spectrum_has_a_band_for_each_sixteenth():
    sound = Sound(groove(10, 12), 11.1)
    bands = sound.expanded.bands
    assert numbers("spectrum(x)", count=16, sound=sound) == near(bands)
    assert numbers("spectrum(i - 1, 0)", sound=sound) == near(bands[[0, 0, 15, 15]])
    for between in ("spectrum(1 / 16)", "spectrum(1 / 16, t)"):
        assert numbers(between, sound=sound) == pytest.approx(
            bands[:2].mean(), abs=0.13
        )
    assert numbers("spectrum(x, i)") == near(0)


@pytest.mark.parametrize("rate", [0.125, 1, 8])
def test_spectrum_looks_back_by_real_seconds(rate):
    moments = np.arange(0, 10, 0.02)
    values = np.zeros((len(moments), COLUMNS), np.float32)
    values[(moments > 5.9) & (moments < 6.1), 0] = 1
    values[(moments > 4.9) & (moments < 5.1), 15] = 1
    sound = Sound(SoundHistory(moments, values, moments), 10, rate)
    bass = numbers("spectrum(0, i)", count=7, sound=sound, rate=rate)
    treble = numbers("spectrum(1, i)", count=7, sound=sound, rate=rate)
    assert list(bass > 0.2) == [0, 0, 0, 0, 1, 0, 0]
    # Further back than it remembers, it holds the oldest.
    assert list(treble > 0.2) == [0, 0, 0, 0, 0, 1, 1]


def test_what_a_formula_tells_of_itself():
    text = (
        'unused = bass + since("Sensor.B") + state("sensor.c", default=1)\n'
        'a = (state("sensor.a", "v", default=0) if state("sensor.b", default=0)\n'
        '     else state("sensor.a"))\n'
        "wave(a + t)"
    )
    formula = parse(text)
    assert formula.text == text
    assert formula.reads == {
        ("since", "sensor.b", None),
        ("state", "sensor.b", None),
        ("state", "sensor.c", None),
        ("state", "sensor.a", "v"),
        ("state", "sensor.a", None),
    }
    assert list(formula.entities.items()) == [
        ("sensor.b", Place(1, 23, 10)),
        ("sensor.c", Place(1, 43, 10)),
        ("sensor.a", Place(2, 12, 10)),
    ]
    assert formula.required_entities == {"sensor.a", "sensor.b"}
    assert formula.uses == {"state", "wave", "t", "color"}
    assert not formula.follows_sound
    assert parse("hsv(x, 1, spectrum(x))").uses == {"hsv", "x", "spectrum"}
    assert all(parse(each).follows_sound for each in ("spectrum(x)", "a = beats\na"))


def test_a_formula_is_its_text():
    assert parse("x") == parse("x") != parse("X")
    assert len({parse("x"), parse("x")}) == 1
    assert repr(parse("x")) == "Formula(text='x')"
    with pytest.raises(AttributeError):
        parse("x").text = "y"


def test_renaming_an_entity_touches_nothing_else():
    text = (
        "# sensor.a é\r\nState(\u201c{}\u201d)+is_state('sensor.ab', 'sensor.a')"
        "*since( '{}' )"
    )
    formula = parse(text.format("Sensor.A", "sensor.a"))
    renamed = formula.with_entity_renamed("sensor.a", "sensor.longer")
    assert renamed == text.format("sensor.longer", "sensor.longer")


def test_a_light_may_have_no_pixels_to_draw():
    text = "rgb(x, 0, t) + hsv(x, y, noise(x, y, t)) * spectrum(x, y) + kelvin(x)"
    assert draw(text, count=0).shape == (3, 0)


def test_a_program_is_freed_without_the_garbage_collector():
    mixer = mixer_of.__wrapped__()
    color, palette = mixer.light(ORANGE), mix_palette("Fire", mixer)
    formula = parse("kelvin(x + travel(1)) + hsv(x, 1, t) + palette(t)")
    program = Program(formula, pixels_of(4), mixer, color, palette, 0)
    program.draw(moment_at(), Travel())
    references = weakref.ref(program), weakref.ref(mixer)
    gc.disable()
    try:
        del program, mixer
        assert [reference() for reference in references] == [None, None]
    finally:
        gc.enable()
