"""Draw formulas with no strip. The benchmarks use this too, so it needs no pytest."""

from functools import cache

import numpy as np

from custom_components.sk68xx.color.color import Color
from custom_components.sk68xx.color.mixer import Mixer
from custom_components.sk68xx.effects.palettes import mix_palette
from custom_components.sk68xx.formula import (
    FormulaError,
    Moment,
    Pixels,
    Program,
    Travel,
    parse,
)
from custom_components.sk68xx.protocol.chips import CHIPS
from custom_components.sk68xx.sound.history import SILENCE
from custom_components.sk68xx.sound.sound import Sound

ORANGE = Color((255, 128, 0))
INTENSITY = 0.25


@cache
def mixer_of(chip="sk6812", gamma=2.2, balance=(255, 255, 255), tint=0):
    return Mixer(CHIPS[chip], 4000, gamma, balance, tint=tint)


@cache
def palette_of(mixer, name="Sunset"):
    return mix_palette(name, mixer)


def pixels_of(count):
    """Return pixels whose inputs all differ from each other."""
    i = np.arange(count, dtype=float)
    x = (i + 0.5) / count
    y, z, angle = (x * 7 + 0.01) % 1, x * x, (x + 0.26) % 1
    return Pixels(x, y, z, 1 - x, angle, abs(2 * x - 1), i, count, 1.0, 0.75)


def moment_at(t=0.0, **others):
    quiet = Moment(t, t, 1.0, 0.0, {}, Sound(SILENCE, t))
    return quiet._replace(**others)


def program_of(text, count=4, mixer=None):
    mixer = mixer or mixer_of()
    color, palette = mixer.light(ORANGE), palette_of(mixer)
    return Program(parse(text), pixels_of(count), mixer, color, palette, INTENSITY)


def draw(text, t=0.0, count=4, mixer=None, **moment):
    """Return a frame with a column for each pixel, having checked that it is fit."""
    mixer = mixer or mixer_of()
    light = program_of(text, count, mixer).draw(moment_at(t, **moment), Travel())
    dies = mixer.chip.die_count
    assert light.dtype == np.float32
    assert light.shape in ((dies, count), (dies, 1))
    assert ((light >= 0) & (light <= 255)).all()
    return np.broadcast_to(light, (dies, count))


def numbers(expression, t=0.0, count=4, before="", most=1000, **moment):
    """Return a number for each pixel, to about a ten-millionth of `most`.

    Red shows what is above 0, and green what is below.
    """
    shown = f"rgb(1, 0, 0) * (v_ / {most}) + rgb(0, 1, 0) * (-v_ / {most})"
    red, green, _ = draw(f"{before}\nv_ = {expression}\n{shown}", t, count, **moment)
    return (red.astype(float) - green) * most / 255


def dearest_formula():
    """Return the slowest text that is known within the limits.

    Its powers underflow, which takes the longest for what they count. Noise fills the
    rest of the work that is allowed.
    """
    lines = ["a = (x + frac(t)) * 1e-310", "b = 0"]
    for term in ("a ** {}.5", "noise(a, b + {}, b)", "sin(b + {})"):
        while True:
            line = f"b = b + {term.format(len(lines))}"
            try:
                parse("\n".join([*lines, line, "palette(b)"]))
            except FormulaError:
                break
            lines.append(line)
    return "\n".join([*lines, "palette(b)"])
