"""What the card's controls offer for a light, and the previews of its effects."""

from base64 import b64encode
from collections import defaultdict
from dataclasses import replace
from typing import Any

from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.util.color import color_temperature_to_rgb
import probatio as vol

from ..color.color import Color
from ..const import DOMAIN
from ..effects.palettes import DEFAULT_PALETTE, MAX_PALETTE_COLORS, PALETTES
from ..inputs.formula_readings import sample_home
from ..looks.changes import DEFAULT_ONCE_SECONDS
from ..looks.content import Playing, SavedEffect
from ..looks.effect_names import LABELS, follows_sound
from ..looks.layout import owner_of
from ..looks.lights import Lights
from ..looks.playlists import Entry, Playlist
from ..looks.samples import Sample, flashes, samples_of
from ..looks.user_effect import UserEffect
from ..names import name_key
from ..render.previews import FPS, Clip
from ..runtime.preview_cache import TooManyPreviewsError, async_preview_cache
from ..runtime.strip import Strip
from .access import LightAccess, running_light
from .showing import as_typed, describe_showing

_LONGEST_NAME = 255
_ENTITIES = {
    "light": "light",
    "palette": "select",
    "direction": "select",
    "transition_style": "select",
    "speed": "number",
    "intensity": "number",
}


def _entry(entry: Entry) -> dict[str, Any]:
    own = {} if entry.transition is None else {"transition": entry.transition}
    return {"effect": entry.name, "duration": entry.seconds} | own


def _playlist(playlist: Playlist | None) -> dict[str, Any]:
    if playlist is None:
        return {}
    return {
        "playlist": {
            "entries": [_entry(each) for each in playlist.entries],
            "transition": playlist.transition,
            "shuffle": playlist.shuffle,
            "repeat": playlist.repeat,
        }
    }


def _users(access: LightAccess, strip: Strip) -> dict[str, set[str]]:
    """Return the playlists and presets that hold a light's items, by `name_key`."""
    users = defaultdict(set)
    for playlist in strip.lights.playlists:
        if playlist.zone_id == access.zone_id:
            for entry in playlist.entries:
                users[name_key(entry.name)].add(playlist.name)
    # A strip's preset may hold a segment's playlist, and the other way round.
    for preset in strip.lights.presets:
        held = {
            name_key(look.content.playlist)
            for zone, look in preset.looks.items()
            if isinstance(look.content, Playing)
            and owner_of(look, zone) == access.zone_id
        } | {
            name_key(look.content.effect)
            for look in preset.looks.values()
            if isinstance(look.content, SavedEffect)
        }
        if held and access.readable(strip, preset.zone_id, "light", "light"):
            for key in held:
                users[key].add(preset.name)
    return users


def _follows_sound(lights: Lights, name: str) -> bool:
    saved = lights.effects.get(name)
    if saved and saved.formula:
        return saved.formula.follows_sound
    return follows_sound(LABELS.get(name))


def _digest(saved: UserEffect | None) -> dict[str, str]:
    # Without it a replaced effect would leave the offer, and so its tile, as it was.
    return {"digest": f"{hash((saved.text, saved.palette)):x}"} if saved else {}


def _effects(access: LightAccess, strip: Strip) -> list[dict[str, Any]]:
    lights, zone_id, users = strip.lights, access.zone_id, _users(access, strip)
    kinds = dict.fromkeys(lights.effects.names, "formula")
    kinds |= dict.fromkeys(lights.playlists.names(zone_id), "playlist")
    kinds |= dict.fromkeys(lights.presets.names(zone_id), "preset")
    return [
        {
            "name": name,
            "kind": kinds.get(name, "effect"),
            "flashes": flashes(lights, zone_id, name),
            "follows_sound": kinds.get(name) in (None, "formula")
            and _follows_sound(lights, name),
            "seconds": DEFAULT_ONCE_SECONDS
            if name not in kinds and name in LABELS and LABELS[name].runs_once
            else None,
            "is_playable": kinds.get(name) != "playlist"
            and lights.find_entry(zone_id, name) is not None,
            "used_by": sorted(users.get(name_key(name), ()), key=str.casefold),
        }
        | _playlist(lights.playlists.get(zone_id, name))
        | _digest(lights.effects.get(name))
        for name in dict.fromkeys(lights.effect_list(zone_id))
    ]


def describe_clip(clip: Clip) -> dict[str, Any]:
    """Return a preview's frames, and how to play them."""
    return {
        "fps": FPS,
        "poster": clip.poster,
        "flashes": clip.flashes,
        "frames": b64encode(clip.frames.tobytes()).decode(),
    }


def _on_screen(color: Color) -> str:
    if color.is_white:
        return f"#{bytes(map(round, color_temperature_to_rgb(color.values[0]))).hex()}"
    return f"#{bytes(color.for_dies(3).values).hex()}"


def _palette(strip: Strip, name: str) -> dict[str, Any]:
    if own := strip.palettes.palettes.get(name):
        return {
            "name": name,
            "swatch": [_on_screen(color) for color in own.colors],
            "blend": own.blend,
            "colors": [as_typed(color) for color in own.colors],
        }
    stops = [] if name == DEFAULT_PALETTE else PALETTES[name].split()
    swatch = [f"#{stop}" for stop in stops]
    return {"name": name, "swatch": swatch, "blend": True, "colors": None}


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/controls",
        vol.Required("entity_id"): cv.entity_id,
    }
)
@callback
def describe(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send a light's entities, effects and palettes, as far as they may be read."""
    if (running := running_light(hass, connection, msg)) is None:
        return
    access, strip = running
    entities = {
        key: {"entity_id": entity_id, "may_control": access.may_control(entity_id)}
        for key, domain in _ENTITIES.items()
        if (entity_id := access.readable(strip, access.zone_id, domain, key))
    }
    palettes = strip.palettes.names if "palette" in entities else []
    connection.send_result(
        msg["id"],
        {
            "entities": entities,
            "effects": _effects(access, strip),
            "palettes": [_palette(strip, name) for name in palettes],
            "is_panel": not strip.layout.zones[access.zone_id].is_line,
            "showing": describe_showing(access, strip),
            "may_edit_palettes": access.may_control_all_lights(),
            "most_palette_colors": MAX_PALETTE_COLORS,
        },
    )


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/preview",
        vol.Required("entity_id"): cv.entity_id,
        vol.Required("effect"): vol.All(str, vol.Length(max=_LONGEST_NAME)),
    }
)
@websocket_api.async_response
async def preview(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send a short loop of one item of a light's effect list."""
    if (running := running_light(hass, connection, msg)) is None:
        return
    access, strip = running
    if not (samples := samples_of(strip.lights, access.zone_id, msg["effect"])):
        connection.send_error(
            msg["id"], websocket_api.ERR_NOT_FOUND, "The light has no such effect"
        )
        return

    def in_the_home(sample: Sample) -> Sample:
        # For anyone else, the entities count as unavailable.
        readable = (f for f in sample.formulas if all(map(access.may_read, f.entities)))
        return replace(sample, home=sample_home(hass, readable))

    samples = tuple(map(in_the_home, samples))
    try:
        clip = await async_preview_cache(hass).async_get(strip, samples)
    except TooManyPreviewsError:
        connection.send_error(msg["id"], "busy", "Too many previews are waiting")
        return
    _, height, width, _ = clip.frames.shape
    connection.send_result(
        msg["id"],
        {"width": width, "height": height} | describe_clip(clip),
    )


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/canvas",
        vol.Required("entity_id"): cv.entity_id,
    }
)
@websocket_api.async_response
async def canvas(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send the colours that would paint what a light shows."""
    if running := running_light(hass, connection, msg):
        access, strip = running
        colors = await strip.async_as_painting(access.zone_id)
        # The actions take no xy.
        mixer = strip.engine.mixer
        typed = {
            each: as_typed(mixer.color_of(mixer.light(each)) if each.xy else each)
            for each in set(colors)
        }
        connection.send_result(msg["id"], {"colors": [typed[each] for each in colors]})
