"""A picture of each example formula, on the shape that it was written for."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from custom_components.sk68xx.formula import parse
from custom_components.sk68xx.formula.examples import EXAMPLES, Example
from custom_components.sk68xx.shapes import forms
from custom_components.sk68xx.shapes.shape import Shape
from tests.helpers.model import Model

from .gallery import PIXELS, dots, on_screen

_GAP = 6
_CELL = 7
_BAR_HEIGHT = 20
_FILM_FRAMES = 150
_FILM_SECONDS = 6
_WARM_WHITE = (3000,)


class Scene(NamedTuple):
    """One part of a picture."""

    seconds: float = 0
    """Since the effect began."""
    hour: float = 12
    states: Mapping[str, float] = {}
    """By attribute, or else by entity. Others have their default."""


class Plate(NamedTuple):
    """An example's picture, and what the manual says of it."""

    caption: str
    shape: Shape
    draw: Callable[[Shape, Model], Image.Image]
    scenes: tuple[Scene, ...]


def _cells(shape: Shape, model: Model) -> Image.Image:
    picture = on_screen(model.frame().reshape(-1, shape.panel_width, 4))
    size = picture.width * _CELL, picture.height * _CELL
    return picture.resize(size, Image.Resampling.NEAREST)


def _dots(shape: Shape, model: Model) -> Image.Image:
    return dots(shape, model.frame(), darkest=24)


def _bar(shape: Shape, model: Model) -> Image.Image:
    size = shape.count * _CELL, _BAR_HEIGHT
    return on_screen(model.frame()[None]).resize(size, Image.Resampling.NEAREST)


def _film(shape: Shape, model: Model) -> Image.Image:
    frames = np.array(model.film(_FILM_SECONDS, _FILM_FRAMES))
    size = _FILM_FRAMES, 2 * shape.count
    return on_screen(frames.swapaxes(0, 1)[::-1]).resize(size, Image.Resampling.NEAREST)


def _moments(*seconds: float) -> tuple[Scene, ...]:
    return tuple(map(Scene, seconds))


def _hours(*hours: float) -> tuple[Scene, ...]:
    return tuple(Scene(hour=hour) for hour in hours)


def _states(name: str, *values: float) -> tuple[Scene, ...]:
    return tuple(Scene(states={name: value}) for value in values)


_STRIP, _SQUARE = forms.line(PIXELS), forms.panel(16, 16)
_FILMS = f"Each film is {_FILM_SECONDS} s of a strip, with its start at the bottom"

PLATES = {
    "northern_lights": Plate(
        "Green curtains with violet tips, here on a panel of 32 by 16.",
        forms.panel(32, 16),
        _cells,
        _moments(2, 12),
    ),
    "ring_clock": Plate(
        "The hour is orange, the minute blue and the second white. "
        "This ring of 60 shows 10:08:35, 3:00:40 and 6:45:10.",
        forms.ring(60),
        _dots,
        _hours(10 + 515 / 3600, 3 + 40 / 3600, 6 + 2710 / 3600),
    ),
    "thermometer": Plate(
        "A column that rises from blue to red, here at -3, 12, 24 and 37 degrees.",
        _STRIP,
        _bar,
        _states("sensor.outdoors", -3, 12, 24, 37),
    ),
    "aquarium_day": Plate(
        "Light that plays through water, from dawn to moonlight: "
        "at 8:00, 14:00, 19:30 and 23:00.",
        _SQUARE,
        _cells,
        tuple(Scene(seconds=hour, hour=hour) for hour in (8, 14, 19.5, 23)),
    ),
    "solar_flow": Plate(
        "Power runs from the roof to the house, the faster the more there is. "
        f"{_FILMS}: at 400, 2,000 and 5,000 W.",
        _STRIP,
        _film,
        _states("sensor.solar", 400, 2000, 5000),
    ),
    "barbers_pole": Plate(
        "Stripes that wind up a tree, here a cone of 800 pixels.",
        forms.cone(800, 28),
        _dots,
        _moments(0, 1, 2),
    ),
    "bass_glow": Plate(
        "A warm glow that swells with the bass of a [source of sound](sound.md). "
        f"{_FILMS}, to made-up music.",
        _STRIP,
        _film,
        _moments(0, 6, 12),
    ),
    "fireflies": Plate(
        "Sparks that come and go over dark grass.",
        _SQUARE,
        _cells,
        _moments(0, 1, 2, 3),
    ),
    "wind_waves": Plate(
        f"A sea that is as rough as your weather. {_FILMS}: at 5, 25 and 60 km/h.",
        _STRIP,
        _film,
        _states("wind_speed", 5, 25, 60),
    ),
    "daylight": Plate(
        "A window for a room that has none: "
        "in the morning, at noon, at sunset and at night.",
        _STRIP,
        _bar,
        tuple(
            Scene(states={"elevation": elevation, "azimuth": azimuth})
            for elevation, azimuth in ((10, 95), (50, 180), (1, 280), (-30, 0))
        ),
    ),
    "battery": Plate(
        "Four cells that turn from red to green as they fill. "
        f"{_FILMS}: at 15%, charging at 50%, and at 90%.",
        _STRIP,
        _film,
        tuple(
            Scene(states={"sensor.battery": percent, "switch.charger": is_charging})
            for percent, is_charging in ((15, 0), (50, 1), (90, 0))
        ),
    ),
    "lighthouse": Plate(
        "A beam that sweeps over a dark sea, here in warm white.",
        _SQUARE,
        _cells,
        _moments(0.5, 2.5, 4.5, 6.5),
    ),
}


def _showing(example: Example, shape: Shape, scene: Scene) -> Model:
    readings = {
        read: scene.states[name]
        for read in parse(example.formula).reads
        if (name := read.argument or read.entity_id) in scene.states
    }
    model = Model("sk6812_rgbw", shape.count, shape=shape, white_kelvin=6500)
    model.on(_WARM_WHITE)
    model.formula(example.formula, example.palette, readings, scene.hour * 3600)
    model.now += scene.seconds
    return model


def _picture(example: Example) -> Image.Image:
    """Draw its scenes: bars one under the other, and all else side by side."""
    _, shape, draw, scenes = PLATES[example.id]
    parts = [draw(shape, _showing(example, shape, scene)) for scene in scenes]
    width, height = parts[0].size
    across, down = (0, height + _GAP) if draw is _bar else (width + _GAP, 0)
    last = len(parts) - 1
    sheet = Image.new("RGBA", (width + across * last, height + down * last))
    for number, part in enumerate(parts):
        sheet.paste(part, (number * across, number * down))
    return sheet


def example_picture(example: Example) -> str:
    """Return the path of an example's picture, within the manual."""
    return f"images/formulas/{example.id.replace('_', '-')}.png"


def write_example_pictures(docs: Path) -> None:
    """Write the picture of each example."""
    (docs / "images/formulas").mkdir(exist_ok=True)
    for example in EXAMPLES:
        _picture(example).save(docs / example_picture(example), optimize=True)
