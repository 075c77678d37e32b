"""What a light shows now, and which of the card's controls bear on that."""

from typing import Any

from ..color.color import Color
from ..looks.changes import resume_strip
from ..looks.content import Effect, Image, Style, Text
from ..looks.layout import STRIP, as_shown, owner_of
from ..looks.lights import is_part_of_effect
from ..looks.look import Looks
from ..looks.reports import is_uniform
from ..runtime.strip import Strip
from .access import LightAccess

_SETTINGS = {
    "speed": "number",
    "intensity": "number",
    "palette": "select",
    "direction": "select",
}


def as_typed(color: Color) -> str:
    """Return a colour as the actions take it."""
    return f"{color.values[0]}K" if color.is_white else f"#{bytes(color.values).hex()}"


def _ruling(strip: Strip, zone_id: str) -> list[str]:
    """Return the lights whose settings bear on a light's pixels, or would if it were on."""
    layout, looks = strip.layout, strip.lights.looks
    shown = [zone_id]
    if zone_id == STRIP:
        lit = resume_strip(layout, looks)
        is_one = is_uniform(layout, lit)
        shown = (
            [STRIP]
            if is_one
            else [z for run in layout.runs if (z := run.shown_zone(lit))]
        )
    # A part of the strip's effect runs alone once it is tuned by itself.
    is_alone = zone_id != STRIP and is_part_of_effect(looks[zone_id])
    leaders = (STRIP if looks[z].whole_strip and not is_alone else z for z in shown)
    return list(dict.fromkeys(leaders))


def _uses(looks: Looks, zone_id: str) -> list[str]:
    content = as_shown(looks, zone_id)
    return [name for name in Style.__slots__ if content.uses(name)]


def describe_showing(access: LightAccess, strip: Strip) -> dict[str, Any]:
    """Return what shows, and which settings of which lights change it."""
    looks = strip.lights.looks
    tunes: dict[str, dict[str, Any]] = {}
    ruling = _ruling(strip, access.zone_id)
    for zone in ruling:
        if light := access.readable(strip, zone, "light", "light"):
            tunes[zone] = {
                "entity_id": light,
                "may_control": access.may_control(light),
                "uses": _uses(looks, zone),
            } | {k: access.readable(strip, zone, d, k) for k, d in _SETTINGS.items()}
    contents = [as_shown(looks, zone) for zone in tunes]
    effects = {each.effect for each in contents if isinstance(each, Effect)}
    backgrounds = (
        getattr(content, "background", looks[zone].style.background)
        for zone, content in zip(tunes, contents, strict=True)
    )
    background = next(filter(None, backgrounds), None)
    # Segments may cover all of the strip's own text or picture.
    is_seen = owner_of(looks[access.zone_id], access.zone_id) in ruling
    own = as_shown(looks, access.zone_id) if is_seen else None
    text = own if isinstance(own, Text) else None
    pictured = own.entity_id if isinstance(own, Image) else None
    return {
        "uses": [
            n for n in Style.__slots__ if any(n in t["uses"] for t in tunes.values())
        ],
        "effect": effects.pop() if len(effects) == 1 else None,
        "background": as_typed(background) if background else None,
        "text": text.text if text and not text.entity_id else None,
        "source": text.entity_id if text and access.may_read(text.entity_id) else None,
        "picture_source": pictured if access.may_read(pictured) else None,
        "tunes": list(tunes.values()),
    }
