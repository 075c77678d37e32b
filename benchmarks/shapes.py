"""What effects cost on a custom shape."""

from functools import partial

import numpy as np

from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.shapes.forms import custom, panel
from tests.helpers.shapes import scanned_tree

from . import pipeline
from .rows import Row, at_most
from .timing import PIXELS, costs


def rows() -> list[Row]:
    """Return the row for the effect and direction that a scanned tree slows the most."""
    right, back, up = scanned_tree(PIXELS)
    shapes = {"tree": custom(np.array([right, -up, back])), "panel": panel(32, 32)}
    cases = [(name, way) for name in EFFECTS for way in ("forward", "up")]
    found = costs(
        {
            f"{name} {way} {kind}": partial(pipeline.effect, name, PIXELS, shape, way)
            for name, way in cases
            for kind, shape in shapes.items()
        }
    )
    ratios = {
        f"{name}, {way}": found[f"{name} {way} tree"] / found[f"{name} {way} panel"]
        for name, way in cases
    }
    worst = max(ratios, key=ratios.__getitem__)
    return [
        at_most(f"A scanned tree, at worst ({worst})", ratios[worst], 1.5, "32 by 32")
    ]
