"""What effects cost on panels."""

from functools import partial

from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.shapes.forms import panel

from . import pipeline
from .rows import Row, at_most
from .timing import costs

_SMALL, _LARGE = 32, 64


def rows() -> list[Row]:
    """Return the rows for the dearest effect, and for the one that grows the most."""
    found = costs(
        {"strip": partial(pipeline.effect, "Rainbow")}
        | {
            f"{name} {side}": partial(
                pipeline.effect, name, side * side, panel(side, side)
            )
            for name in EFFECTS
            for side in (_SMALL, _LARGE)
        }
    )
    rainbows = {name: found[f"{name} {_SMALL}"] / found["strip"] for name in EFFECTS}
    growth = {n: found[f"{n} {_LARGE}"] / found[f"{n} {_SMALL}"] for n in EFFECTS}
    slowest = max(rainbows, key=rainbows.__getitem__)
    steepest = max(growth, key=growth.__getitem__)
    return [
        at_most(
            f"The slowest effect on 32 by 32, {slowest}",
            rainbows[slowest],
            5,
            "Rainbow",
        ),
        at_most(f"64 by 64, at worst ({steepest})", growth[steepest], 4, "32 by 32"),
    ]
