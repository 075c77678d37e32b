"""What formulas cost: a frame of them, and the preview of a draft."""

from functools import partial
from statistics import median
import time

from custom_components.sk68xx.formula import parse
from custom_components.sk68xx.formula.examples import EXAMPLES, Example
from custom_components.sk68xx.looks.goals import palette_of_formula
from custom_components.sk68xx.looks.layout import STRIP
from custom_components.sk68xx.looks.samples import HomeSample
from custom_components.sk68xx.render.drafts import Draft, render_draft
from custom_components.sk68xx.shapes import forms
from tests.helpers.formulas import dearest_formula
from tests.helpers.model import Model

from . import pipeline
from .rows import Row, at_most
from .timing import PIXELS, costs

_RAINBOWS = ("hsv(x - t / 8, 1, 1)", "palette(x - t / 8)")
_MOST_PIXELS = 8192
_DRAFTS = 9
# A preview is due 300 ms after the last key, and the card waits 50 of them.
_DRAFT_MILLISECONDS = 250


def _against_rainbow() -> list[Row]:
    shapes = {
        "line": forms.line(PIXELS),
        "panel": forms.panel(32, 32),
        "ring": forms.ring(PIXELS),
        "cone": forms.cone(PIXELS, 20),
    }
    examples = {
        f"{each.name} on a {kind}": partial(
            pipeline.formula, each.formula, each.palette, shape=shape
        )
        for each in EXAMPLES
        for kind, shape in shapes.items()
    }
    found = costs(
        {"Rainbow": partial(pipeline.effect, "Rainbow")}
        | {text: partial(pipeline.formula, text) for text in _RAINBOWS}
        | examples
    )
    rainbow, dearest = found["Rainbow"], max(examples, key=found.__getitem__)
    written = max(found[text] for text in _RAINBOWS)
    return [
        at_most("A rainbow as a formula", written / rainbow, 2, "Rainbow"),
        at_most(
            f"The dearest example, {dearest}", found[dearest] / rainbow, 6, "Rainbow"
        ),
    ]


def _at_the_limits() -> list[Row]:
    text = dearest_formula()
    found = costs(
        {
            f"{count:,}": partial(pipeline.formula, text, pixel_count=count)
            for count in (PIXELS, _MOST_PIXELS)
        }
    )
    return [
        (
            f"The dearest formula within the limits, on {count} pixels",
            f"{microseconds / 1000:.1f} ms a frame",
            "",
            None,
        )
        for count, microseconds in found.items()
    ]


def _draft_milliseconds(example: Example) -> float:
    """Return the CPU time from a text to its clip."""
    model = Model("sk6812", PIXELS, panel_width=32)
    zone, style = model.lights.layout.strip, model.lights.looks[STRIP].style
    palette = palette_of_formula(style.palette, example.palette, model.lights)
    samples = []
    for _ in range(_DRAFTS):
        started = time.thread_time()
        draft = Draft(parse(example.formula), zone, style, palette, HomeSample())
        render_draft(draft, model.mixer)
        samples.append(time.thread_time() - started)
    return median(samples) * 1000


def _draft() -> Row:
    milliseconds, name = max((_draft_milliseconds(e), e.name) for e in EXAMPLES)
    return (
        f"The server's part of a draft's preview, at worst ({name})",
        f"{milliseconds:.0f} ms",
        f"{_DRAFT_MILLISECONDS} or less",
        milliseconds <= _DRAFT_MILLISECONDS,
    )


def rows() -> list[Row]:
    """Return the rows for a rainbow, the examples, the limits and a draft."""
    return [*_against_rainbow(), *_at_the_limits(), _draft()]
