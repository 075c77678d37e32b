"""How a command wants a light to reach its new look."""

from dataclasses import dataclass, replace
from enum import StrEnum

from ..shapes.directions import FORWARD
from .layout import STRIP, as_shown
from .look import FADE, Looks


class Part(StrEnum):
    """The two things about a light that fade independently."""

    LEVEL = "level"
    CONTENT = "content"


@dataclass(frozen=True, slots=True)
class Transition:
    """How the parts of one light that have changed get there. The other runs on."""

    seconds: float = 0
    urgent: frozenset[Part] = frozenset()
    """The parts that must arrive within this time, even if their goal is unchanged."""
    is_variation: bool = False
    """Whether it changes a setting or a step, and lets a running cross-fade go on."""
    style: str = FADE
    along: str = STRIP
    """The light over whose pixels a wipe travels."""
    direction: str = FORWARD

    def shortens(self, part: Part, remaining: float) -> bool:
        """Return whether it replaces a slower fade that leads to the same goal."""
        return part in self.urgent and remaining > self.seconds + 0.001


type Transitions = dict[str, Transition]
"""A transition for every zone."""

# For a new speed, palette or followed value: long enough to hide the jump.
SETTINGS_FADE = Transition(0.5, is_variation=True)


def default_transition(asked: Transitions) -> Transition:
    """Return the transition of the lights that a call changes without naming them.

    A segment that shows its part of the strip's effect is one, if the strip gets a
    new speed.
    """
    longest = max((each.seconds for each in asked.values()), default=None)
    return SETTINGS_FADE if longest is None else replace(SETTINGS_FADE, seconds=longest)


def has_changed(before: Looks, after: Looks, zone_id: str) -> bool:
    """Return whether a light's level or content differs."""
    old, new = before[zone_id], after[zone_id]
    if old is new and not new.whole_strip:
        return False
    return (
        old.level.shown != new.level.shown
        or (old.whole_strip, old.timing) != (new.whole_strip, new.timing)
        or as_shown(before, zone_id) != as_shown(after, zone_id)
    )
