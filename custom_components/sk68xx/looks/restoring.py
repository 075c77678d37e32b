"""Put a snapshot's looks back, on a strip that may have changed since."""

from collections.abc import Collection

from . import changes
from .changes import Start
from .content import Playing, replace_if_changed
from .layout import STRIP, Layout, as_shown
from .look import Look, Looks
from .presets import on_its_own, saved_look


def restore(
    layout: Layout,
    looks: Looks,
    zone_id: str,
    saved: Looks,
    start: Start,
    changing: Collection[str],
) -> Looks:
    """Return the looks that change. `changing` are the segments that the call sets too."""
    if zone_id == STRIP:
        new = {z: saved_look(layout, saved, z, look) for z, look in looks.items()}
    elif saved[zone_id].whole_strip and zone_id in layout.overlays:
        new = {zone_id: on_its_own(layout, saved, zone_id)}
    elif saved[zone_id].whole_strip:
        new = _as_part(layout, looks, zone_id, saved, changing)
    else:
        new = {zone_id: saved[zone_id]}
    timed = {zone: _timed(looks[zone], look, start) for zone, look in new.items()}
    if zone_id == STRIP:
        for zone, look in new.items():
            if look.whole_strip and look.timing == new[STRIP].timing:
                timed[zone] = replace_if_changed(look, timing=timed[STRIP].timing)
    return timed


def _timed(present: Look, saved: Look, start: Start) -> Look:
    """Start a playlist or a sunrise, unless it is running or has its own start."""
    if saved.timing.started:
        return saved
    if changes.is_repeat(present, saved.content, start):
        return replace_if_changed(saved, timing=present.timing)
    timing = start.timing(saved.content, saved.timing.duration)
    return replace_if_changed(saved, timing=timing)


def _as_part(
    layout: Layout, looks: Looks, zone_id: str, saved: Looks, changing: Collection[str]
) -> Looks:
    """Give a segment its part of what the strip showed then.

    A part takes its details and settings from the strip. So the strip gets those back, if
    no other light shows that. Otherwise the segment has to run the content by itself.
    """
    strip, part, wanted = looks[STRIP], saved[zone_id], as_shown(saved, zone_id)
    style = replace_if_changed(saved[STRIP].style, color=strip.style.color)
    bystanders = {
        shown
        for run in layout.runs
        if (shown := run.shown_zone(looks)) and shown not in (zone_id, *changing)
    }
    restyled = strip.showing(strip.content, style)
    replaced = strip.showing(saved[STRIP].content, style, timing=saved[STRIP].timing)
    # A playlist's content does not tell which settings its effects get.
    for option in [strip, restyled, replaced][isinstance(wanted, Playing) :]:
        has_details = type(option.content) is type(wanted)
        new = {STRIP: option, zone_id: part if has_details else part.showing(wanted)}
        after = looks | new
        if as_shown(after, zone_id) == wanted and all(
            as_shown(after, zone) == as_shown(looks, zone) for zone in bystanders
        ):
            return new
    return {zone_id: on_its_own(layout, saved, zone_id).at_level(on=part.on)}
