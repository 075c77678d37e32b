"""What each light tells Home Assistant.

A scene replays only on or off, a brightness, one colour and an effect, for all its
lights at once and in any order. So each report must determine that light's pixels
whatever the others are, and the effect's name carries the rest.
"""

from collections import Counter
from dataclasses import dataclass

from ..color.color import Color
from .content import Solid
from .effect_names import SEGMENTS, between_segments_name, whole_strip_name
from .layout import STRIP, Layout, as_shown
from .look import Looks


@dataclass(frozen=True, slots=True)
class LightReport:
    """A light's state, apart from its colour."""

    on: bool
    brightness: int
    effect: str


def is_uniform(layout: Layout, looks: Looks) -> bool:
    """Return whether every opaque segment is just its part of the strip's look."""
    strip = looks[STRIP]
    return all(
        (look := looks[segment.id]).on == strip.on
        and look.brightness == strip.brightness
        and (look.whole_strip or isinstance(look.content, Solid))
        and as_shown(looks, segment.id) == strip.content
        for segment in layout.opaque_segments
    )


def report(layout: Layout, looks: Looks, zone_id: str) -> LightReport:
    """Return a light's state, without regard to presets."""
    look = looks[zone_id]
    if look.whole_strip:
        return LightReport(look.on, look.brightness, whole_strip_name(look.content))
    only_overlays = not look.on and any(looks[zone].on for zone in layout.overlays)
    if zone_id != STRIP or (is_uniform(layout, looks) and not only_overlays):
        return LightReport(look.on, look.brightness, look.content.name)
    if look.on and layout.has_gaps:
        return LightReport(True, look.brightness, between_segments_name(look.content))
    lit = [looks[s.id].brightness for s in layout.segments if looks[s.id].on]
    return LightReport(bool(lit), max(lit, default=look.brightness), SEGMENTS)


def own_tint(layout: Layout, looks: Looks, zone_id: str) -> Color | None:
    """Return a light's colour if sending it another would change its own pixels."""
    is_hidden = report(layout, looks, zone_id).effect == SEGMENTS
    return None if is_hidden else looks[zone_id].content.tint


def reported_color(layout: Layout, looks: Looks, zone_id: str) -> Color:
    """Return a light's own colour, or for a strip that hides it, that of most pixels.

    Where no colour shows it is still the light's own, since a scene skips a light group
    that has none.
    """
    own = looks[zone_id].style.color
    if zone_id != STRIP or own_tint(layout, looks, STRIP):
        return own
    pixels: Counter[Color] = Counter()
    for run in layout.runs:
        owner = run.shown_zone(looks) or next(
            (zone for zone in run.overlays if looks[zone].on), None
        )
        if owner and (color := as_shown(looks, owner).shown_color):
            pixels[color] += run.length
    return own if own in pixels else max(pixels, key=pixels.__getitem__, default=own)
