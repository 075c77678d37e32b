"""The actions that save and delete a light's presets and playlists."""

from collections.abc import Mapping
from typing import Any

from homeassistant.core import ServiceCall

from ..errors import invalid_call, quoted
from ..looks.commands import DeletePlaylist, DeletePreset, SavePlaylist, SavePreset
from ..looks.effect_names import is_built_in
from ..looks.playlists import MAX_ENTRIES, MAX_PLAYLISTS, Entry, Playlist, can_be_played
from ..looks.presets import MAX_PRESETS
from ..looks.saved import SavedItems
from ..runtime.strip import Strip
from .name_input import choose, read_new_name


def _check_room(
    strip: Strip,
    command: SavePreset | SavePlaylist,
    saved: SavedItems[Any],
    most: int,
    error_key: str,
) -> None:
    """Raise if a new name is taken, or is one too many with the rest of this call."""
    if saved.get(command.zone_id, command.name):
        return
    lights = strip.lights
    if is_built_in(command.name):
        raise invalid_call("built_in_name", value=quoted(command.name))
    if any(
        s.get(command.zone_id, command.name) for s in (lights.presets, lights.playlists)
    ):
        raise invalid_call("name_in_use", value=quoted(command.name))
    added = sum(
        isinstance(each, type(command)) and not saved.get(each.zone_id, each.name)
        for each in strip.commands.waiting
    )
    if len(saved) + added >= most:
        raise invalid_call(error_key, most=most)


async def save_preset(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Store the look under a name."""
    command = SavePreset(zone_id, read_new_name(call.data["name"]))
    _check_room(strip, command, strip.lights.presets, MAX_PRESETS, "too_many_presets")
    await strip.commands.async_submit(call.context, command)
    await strip.stores.async_save_presets(strip.lights)


async def delete_preset(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Forget a preset."""
    name = choose(
        call.data["name"], strip.lights.presets.names(zone_id), "unknown_preset"
    )
    await strip.commands.async_submit(call.context, DeletePreset(zone_id, name))
    await strip.stores.async_save_presets(strip.lights)


def _read_entry(
    strip: Strip, zone_id: str, entry: Mapping[str, Any], seconds: float
) -> Entry:
    if not can_be_played(name := entry["effect"], zone_id, strip.lights.presets):
        raise invalid_call("bad_playlist_entry", value=quoted(name))
    return Entry(name.strip(), entry.get("duration", seconds))


async def save_playlist(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Store a list of effects and presets under a name."""
    data, name = call.data, read_new_name(call.data["name"])
    if not 0 < len(data["entries"]) <= MAX_ENTRIES:
        raise invalid_call("playlist_size", most=MAX_ENTRIES)
    entries = (
        _read_entry(strip, zone_id, e, data["duration"]) for e in data["entries"]
    )
    playlist = Playlist(
        zone_id, name, tuple(entries), data["transition"], data["shuffle"]
    )
    command = SavePlaylist(zone_id, name, playlist)
    _check_room(
        strip, command, strip.lights.playlists, MAX_PLAYLISTS, "too_many_playlists"
    )
    await strip.commands.async_submit(call.context, command)
    await strip.stores.async_save_playlists(strip.lights)


async def delete_playlist(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Forget a playlist."""
    names = strip.lights.playlists.names(zone_id)
    name = choose(call.data["name"], names, "unknown_playlist")
    await strip.commands.async_submit(call.context, DeletePlaylist(zone_id, name))
    await strip.stores.async_save_playlists(strip.lights)
