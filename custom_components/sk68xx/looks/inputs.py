"""What contents read of the home, as one frozen snapshot."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..formula import EntityRead
from ..pictures.picture import Size
from .content import Content, Following
from .fades import Fade
from .layout import Layout
from .resolved import ResolvedContent

type Details = Mapping[str, Any]
"""The fields of a content that its entity decides, such as a bar's `value`."""


class Followed(NamedTuple):
    """An entity as one kind of content reads it, for a light of some size."""

    kind: type[Content]
    entity_id: str
    size: Size


def followed_by(
    resolved: ResolvedContent, zone_id: str, layout: Layout
) -> Followed | None:
    """Return what a light's content follows, if anything."""
    content = resolved.content
    if not (isinstance(content, Following) and content.entity_id):
        return None
    size = layout.zones[resolved.drawn_on(zone_id)].size
    return Followed(type(content), content.entity_id, size)


@dataclass(frozen=True, slots=True)
class Inputs:
    """A change makes a new one, and the renderer takes only the latest."""

    entities: Mapping[Followed, Fade[Details]] = field(default_factory=dict)
    """Each entity's present value, fading in from those before."""
    readings: Mapping[EntityRead, float] = field(default_factory=dict)
    """What formulas read of entities. These do not fade."""
    week_seconds: Callable[[float], float] = float
    """Turns a moment on the render clock into local time since the start of Monday."""

    def settled(self, now: float) -> Inputs:
        """Return it without the values that have faded out."""
        entities = {key: fade.settled(now) for key, fade in self.entities.items()}
        return replace(self, entities=entities)
