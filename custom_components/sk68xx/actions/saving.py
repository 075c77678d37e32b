"""The actions that save and delete a light's presets and playlists."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from homeassistant.core import ServiceCall

from ..errors import invalid_call, quoted
from ..looks.commands import NameLook
from ..looks.effect_names import is_built_in
from ..looks.playlists import MAX_ENTRIES, MAX_PLAYLISTS, Entry, Playlist
from ..looks.presets import MAX_PRESETS, Preset, capture
from ..looks.renames import PlaylistRename, PresetRename, Rename
from ..looks.saved import SavedItems, saved_key
from ..names import name_key
from ..runtime.strip import Strip
from ..storage.catalog import Catalog, Edits
from .name_input import choose, read_new_name
from .sound_effects import require_sound_for


def _require_unused(strip: Strip, key: str, name: str) -> None:
    if is_built_in(name):
        raise invalid_call("built_in_name", value=quoted(name))
    if name_key(name) in strip.effects.catalog.expected:
        raise invalid_call("name_of_saved_effect", value=quoted(name))
    if key in strip.presets.expected or key in strip.playlists.expected:
        raise invalid_call("name_in_use", value=quoted(name))


def _key_with_room(
    strip: Strip,
    catalog: Catalog[Any],
    item: Preset | Playlist,
    most: int,
    error_key: str,
) -> str:
    """Return an item's key. Raise if a new name is taken, or is one too many."""
    key, saved = saved_key(item.zone_id, item.name), catalog.expected
    if key in saved:
        return key
    _require_unused(strip, key, item.name)
    if len(saved) >= most:
        raise invalid_call(error_key, most=most)
    return key


async def save_preset(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Store the look under a name."""
    name = read_new_name(call.data["name"])
    # The look includes what the same call does to other lights.
    await strip.commands.async_submit(call.context)
    preset = capture(strip.layout, strip.lights.looks, zone_id, name)
    key = _key_with_room(strip, strip.presets, preset, MAX_PRESETS, "too_many_presets")
    await strip.presets.async_edit({key: preset})
    if strip.is_running:
        await strip.commands.async_submit(call.context, NameLook(zone_id, name))


def _read_rename[T: (Preset, Playlist)](
    strip: Strip, zone_id: str, call: ServiceCall, saved: SavedItems[T], error_key: str
) -> tuple[T, str]:
    """Return the item that a call names, and its new name."""
    name = choose(call.data["name"], saved.names(zone_id), error_key)
    new_name = read_new_name(call.data["new_name"])
    if name_key(new_name) != name_key(name):
        _require_unused(strip, saved_key(zone_id, new_name), new_name)
    return saved.by_key()[saved_key(zone_id, name)], new_name


async def _async_rename[T: (Preset, Playlist)](
    strip: Strip,
    catalog: Catalog[T],
    item: T,
    rename: Rename,
    playlists: Edits[Playlist],
) -> None:
    """Store the new name first and delete the old one last, so that nothing is lost."""
    zone_id = item.zone_id
    old_key, key = saved_key(zone_id, rename.old), saved_key(zone_id, rename.new)
    await catalog.async_edit({key: replace(item, name=rename.new)})
    await strip.playlists.async_edit(playlists)
    strip.power_on.async_follow_rename(zone_id, rename.old, rename.new)
    await strip.async_rename(rename)
    if key != old_key:
        await catalog.async_edit({old_key: None})


async def rename_preset(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Give a preset another name, wherever it is used."""
    saved = strip.lights.presets
    old, new_name = _read_rename(strip, zone_id, call, saved, "unknown_preset")

    def renamed(entry: Entry) -> Entry:
        is_meant = name_key(entry.name) == name_key(old.name)
        return replace(entry, name=new_name) if is_meant else entry

    playlists: Edits[Playlist] = {
        each_key: replace(each, entries=entries)
        for each_key, each in strip.playlists.expected.items()
        if each.zone_id == zone_id
        and (entries := tuple(map(renamed, each.entries))) != each.entries
    }
    rename = PresetRename(old.name, new_name, zone_id)
    await _async_rename(strip, strip.presets, old, rename, playlists)


async def delete_preset(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Forget a preset. What is shown stays."""
    names = strip.lights.presets.names(zone_id)
    name = choose(call.data["name"], names, "unknown_preset")
    await strip.presets.async_edit({saved_key(zone_id, name): None})


def _read_entry(
    strip: Strip, zone_id: str, entry: Mapping[str, Any], seconds: float
) -> Entry:
    if not strip.lights.find_entry(zone_id, name := entry["effect"]):
        raise invalid_call("bad_playlist_entry", value=quoted(name))
    require_sound_for(strip.lights, zone_id, name)
    return Entry(name.strip(), entry.get("duration", seconds), entry.get("transition"))


def _require_time_to_fade(playlist: Playlist) -> None:
    """Raise if the next entry would cut an entry's own transition short."""
    stays_on_last = not (playlist.repeat or playlist.shuffle)
    followed = playlist.entries[:-1] if stays_on_last else playlist.entries
    for number, entry in enumerate(followed, 1):
        if entry.transition and entry.transition > entry.seconds:
            raise invalid_call(
                "entry_transition_too_long",
                number=number,
                value=quoted(entry.name),
                transition=f"{entry.transition:g}",
                duration=f"{entry.seconds:g}",
            )


async def save_playlist(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Store a list of effects and presets under a name."""
    data, name = call.data, read_new_name(call.data["name"])
    if not 0 < len(data["entries"]) <= MAX_ENTRIES:
        raise invalid_call("playlist_size", most=MAX_ENTRIES)
    entries = (
        _read_entry(strip, zone_id, e, data["duration"]) for e in data["entries"]
    )
    playlist = Playlist(
        zone_id,
        name,
        tuple(entries),
        data["transition"],
        data["shuffle"],
        data["repeat"],
    )
    _require_time_to_fade(playlist)
    key = _key_with_room(
        strip, strip.playlists, playlist, MAX_PLAYLISTS, "too_many_playlists"
    )
    await strip.playlists.async_edit({key: playlist})


async def rename_playlist(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Give a playlist another name, wherever it is used. It plays on."""
    saved = strip.lights.playlists
    old, new_name = _read_rename(strip, zone_id, call, saved, "unknown_playlist")
    rename = PlaylistRename(old.name, new_name, zone_id)
    await _async_rename(strip, strip.playlists, old, rename, {})


async def delete_playlist(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Forget a playlist. If it is playing, the light goes back to its colour."""
    names = strip.lights.playlists.names(zone_id)
    name = choose(call.data["name"], names, "unknown_playlist")
    await strip.playlists.async_edit({saved_key(zone_id, name): None})
