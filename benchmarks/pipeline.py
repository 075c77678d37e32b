"""What a frame costs us, from a moment in time to the bytes for the kernel."""

import tracemalloc

from custom_components.sk68xx.color.color import Color
from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.effects.palettes import DEFAULT_PALETTE
from custom_components.sk68xx.formula import parse
from custom_components.sk68xx.looks.commands import TurnOn
from custom_components.sk68xx.looks.zone import Zone
from custom_components.sk68xx.protocol.chips import CHIPS
from custom_components.sk68xx.protocol.encoder import Encoder
from custom_components.sk68xx.render.indicators import Indicator
from custom_components.sk68xx.shapes.shape import Shape
from custom_components.sk68xx.sound.groove import groove
from tests.helpers.model import Model

from .timing import PIXELS, SECONDS, Pipeline

_LONG_FADE = 6000
_SEGMENTS = 16
_NOON = 12 * 3600


def _model(
    pixel_count: int = PIXELS,
    segments: list[Zone] | None = None,
    shape: Shape | None = None,
) -> Model:
    # A budget of a quarter of full white, so that the limiter has work to do.
    return Model(
        "sk6812",
        pixel_count,
        segments or (),
        shape=shape,
        max_current_ma=16 * pixel_count,
    )


def _frames_of(model: Model) -> Pipeline:
    encoder = Encoder(CHIPS["sk6812"], model.lights.layout.strip.length, "GRB")
    return lambda moment: encoder.encode(
        model.renderer.render(model.now + moment).levels
    )


def effect(
    name: str,
    pixel_count: int = PIXELS,
    shape: Shape | None = None,
    direction: str = "forward",
) -> Pipeline:
    """Return the pipeline for one effect on a whole strip."""
    model = _model(pixel_count, shape=shape).on(effect=name, direction=direction)
    if EFFECTS[name].follows_sound:
        model.renderer.hear(groove(model.now, model.now + SECONDS), model.now)
    return _frames_of(model)


def formula(
    text: str,
    palette: str = DEFAULT_PALETTE,
    pixel_count: int = PIXELS,
    shape: Shape | None = None,
) -> Pipeline:
    """Return the pipeline for a saved effect on a whole strip, at noon."""
    model = _model(pixel_count, shape=shape)
    model.formula(text, palette, week_seconds=_NOON)
    if parse(text).follows_sound:
        model.renderer.hear(groove(model.now, model.now + SECONDS), model.now)
    return _frames_of(model)


def segments(*, between_effects: bool) -> Pipeline:
    """Return the pipeline for 16 segments that all fade, each with its own effect.

    They are every second one of the effects that move by themselves. They fade in
    brightness, or from the other half of those effects, which runs 32 at once.
    """
    size = PIXELS // _SEGMENTS
    zones = [Zone(str(n), n * size, (n + 1) * size - 1) for n in range(_SEGMENTS)]
    names = [
        name
        for name, each in EFFECTS.items()
        if each.pace != "still" and not each.follows_sound
    ]
    model = _model(segments=zones)
    for index, zone in enumerate(zones):
        model.on(
            effect=names[2 * index - between_effects], zone=zone.id, brightness=100
        )
    model.apply(
        *(
            TurnOn(zone.id, 255, effect=names[2 * index], transition=_LONG_FADE)
            for index, zone in enumerate(zones)
        )
    )
    return _frames_of(model)


def color_change(style: str) -> Pipeline:
    """Return the pipeline for the middle of a change from one colour to another."""
    model = (
        _model()
        .on((255, 0, 0))
        .on((0, 0, 255), seconds=_LONG_FADE, transition_style=style)
    )
    model.now += _LONG_FADE / 2
    return _frames_of(model)


def indicators() -> Pipeline:
    """Return the pipeline for Rainbow under 64 steady indicators."""
    model = _model().on(effect="Rainbow")
    model.renderer.indicate(
        [
            Indicator(16 * n, 16 * n + 1, Color((255, n, 0)), "steady")
            for n in range(64)
        ],
        model.now,
    )
    return _frames_of(model)


def peak_bytes(pixel_count: int) -> int:
    """Return the most memory that building and running a rainbow takes."""
    tracemalloc.start()
    pipeline = effect("Rainbow", pixel_count)
    for frame in range(10):
        pipeline(frame / 60)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
