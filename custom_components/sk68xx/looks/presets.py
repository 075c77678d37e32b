"""Named looks. A strip's preset holds its segments' looks too."""

from dataclasses import dataclass, replace

from . import changes, painting
from .changes import Start
from .content import Painting, Playing, replace_if_changed
from .layout import STRIP, Layout, as_shown
from .look import Level, Look, Looks, Timing
from .reports import report

MAX_PRESETS = 250


@dataclass(frozen=True, slots=True)
class Preset:
    """Looks by zone, under a name in the effect list of the light `zone_id`."""

    zone_id: str
    name: str
    looks: Looks
    was_off: bool = False
    """Whether its light was off. A playlist then shows darkness in place of `looks`."""


def saved_look(layout: Layout, saved: Looks, zone_id: str, present: Look) -> Look:
    """Return a light's look among saved ones. A segment added since follows the strip."""
    if (look := saved.get(zone_id)) is None:
        return changes.part_of_strip(layout, zone_id, saved[STRIP], present)
    is_made_transparent = look.whole_strip and zone_id in layout.overlays
    return changes.unused_overlay(look) if is_made_transparent else look


def on_its_own(layout: Layout, looks: Looks, zone_id: str) -> Look:
    """Return a segment's look in a form that does not depend on the strip's."""
    look, content = looks[zone_id].at_level(on=True), as_shown(looks, zone_id)
    if not look.whole_strip:
        return look
    if isinstance(content, Painting):
        content = Painting(painting.background(layout, looks, zone_id))
    style = replace_if_changed(looks[STRIP].style, color=look.style.color)
    # The playlist and its entries are the strip's, so it stays a part of that.
    return look.showing(content, style, whole_strip=isinstance(content, Playing))


def capture(layout: Layout, looks: Looks, zone_id: str, name: str) -> Preset:
    """Return a preset of what a light shows, or would if it were turned on."""
    was_off = not report(layout, looks, zone_id).on
    if zone_id == STRIP:
        looks = changes.resume_strip(layout, looks)
    else:
        looks = {zone_id: on_its_own(layout, looks, zone_id)}
    timeless = {
        zone: replace(
            look,
            level=Level(look.on, look.brightness),
            timing=Timing(duration=look.timing.duration),
            preset=None,
        )
        for zone, look in looks.items()
    }
    return Preset(zone_id, name, timeless, was_off)


def recall(layout: Layout, looks: Looks, preset: Preset, start: Start) -> Looks:
    """Return the new looks of the zones that a preset covers."""
    own, result = preset.zone_id, {}
    for zone in looks if own == STRIP else [own]:
        look = saved_look(layout, preset.looks, zone, looks[zone])
        timing = start.timing(look.content, look.timing.duration)
        result[zone] = replace_if_changed(look, timing=timing)
    if own == STRIP:
        # If its lit segments have all been removed, the rest must come on instead.
        result = changes.resume_strip(layout, result)
    return result | {own: replace(result[own], preset=preset.name)}


def _is_alike(looks: Looks, expected: Looks, zone_id: str) -> bool:
    one, other = looks[zone_id], expected[zone_id]
    return one.level.shown == other.level.shown and (
        not one.on
        or (
            one.whole_strip == other.whole_strip
            and one.style == other.style
            and as_shown(looks, zone_id) == as_shown(expected, zone_id)
        )
    )


def matches(layout: Layout, looks: Looks, preset: Preset) -> bool:
    """Return whether the preset and the reported brightness would give these looks."""
    own = preset.zone_id
    brightness = report(layout, looks, own).brightness
    recalled = recall(layout, looks, preset, Start())
    if own == STRIP:
        expected = changes.dim_strip(layout, recalled, brightness)
    else:
        expected = {
            STRIP: looks[STRIP],
            own: recalled[own].at_level(brightness=brightness),
        }
    return all(_is_alike(looks, expected, zone) for zone in recalled)
