"""Put a new name into all that a strip has stored, whether or not it is loaded."""

from contextlib import suppress

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryError, HomeAssistantError

from ..color.color import Color
from ..const import DOMAIN, INDICATOR
from ..looks.renames import EntityRename, Rename
from ..outputs import OutputError
from ..setup.settings import Settings, layout_of, subentries_of
from ..storage.effect_library import EFFECT_LIBRARY
from ..storage.strip_stores import StripStores
from .handover import HANDOVERS


@callback
def async_follow_rename(hass: HomeAssistant, old_id: str, new_id: str) -> None:
    """Give looks, presets, formulas, power switches and indicators an entity's new id."""
    entries = hass.config_entries
    hass.data[EFFECT_LIBRARY].async_follow_entity(old_id, new_id)
    for entry in entries.async_entries(DOMAIN):
        hass.async_create_task(_async_follow(hass, entry, EntityRename(old_id, new_id)))
        # Each of these reloads the strip.
        if entry.options.get("power_switch") == old_id:
            options = {**entry.options, "power_switch": new_id}
            entries.async_update_entry(entry, options=options)
        for indicator in subentries_of(entry, INDICATOR):
            if indicator.data["entity_id"] == old_id:
                data = {**indicator.data, "entity_id": new_id}
                entries.async_update_subentry(entry, indicator, data=data)


async def _async_follow(
    hass: HomeAssistant, entry: ConfigEntry, rename: EntityRename
) -> None:
    # With the lock, the strip either runs or has no use for its files.
    async with entry.setup_lock:
        if entry.state is not ConfigEntryState.LOADED:
            # If this fails, Repairs will name the entity as missing.
            with suppress(HomeAssistantError):
                await _async_rename_in_files(hass, entry, rename)
        elif entry.runtime_data.lights.follows(rename.old):
            entry.runtime_data.async_rename_soon(rename)


async def async_rename_in_all_strips(hass: HomeAssistant, rename: Rename) -> None:
    """Return once each strip has stored a new name, or raise an error."""
    for entry in hass.config_entries.async_entries(DOMAIN):
        async with entry.setup_lock:
            if entry.state is ConfigEntryState.LOADED:
                await entry.runtime_data.async_rename(rename)
            else:
                await _async_rename_in_files(hass, entry, rename)


async def _async_rename_in_files(
    hass: HomeAssistant, entry: ConfigEntry, rename: Rename
) -> None:
    if not hass.config_entries.async_get_entry(entry.entry_id):
        return
    try:
        layout, settings = layout_of(entry), Settings.of(entry)
    except ConfigEntryError, OutputError:
        return
    handover, stores = (
        hass.data[HANDOVERS].get(entry.entry_id),
        StripStores(hass, entry),
    )
    lights = await stores.async_load(
        layout,
        Color.white(settings.white_kelvin),
        handover.unsaved if handover else None,
    )
    if isinstance(rename, EntityRename) and not lights.follows(rename.old):
        return
    lights.presets.edit(lights.rename(rename))
    try:
        await stores.async_close_with_presets(lights)
    finally:
        if handover:
            handover.unsaved = stores.unsaved
