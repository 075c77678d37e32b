"""The actions that save and delete the effects that people write. They have no target."""

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components.homeassistant import async_should_expose
from homeassistant.core import HomeAssistant, ServiceCall

from ..const import DOMAIN
from ..effects.palettes import DEFAULT_PALETTE
from ..errors import invalid_call, quoted
from ..formula import Formula
from ..looks.effect_names import can_name_a_saved_effect
from ..looks.layout import STRIP
from ..looks.playlists import Playlist
from ..looks.presets import Preset
from ..looks.user_effect import UserEffect
from ..names import name_key
from ..runtime.strip import Strip
from ..storage.effect_library import EFFECT_LIBRARY, MAX_EFFECTS
from ..storage.palette_library import PALETTE_LIBRARY
from .formula_input import async_require_entities, mistake, read_formula
from .name_input import choose, read_new_name
from .permissions import async_may, async_require, async_require_all_lights


def _require_free(hass: HomeAssistant, name: str) -> None:
    """Raise if a name means something else on any light, where that would hide it."""
    if not can_name_a_saved_effect(name):
        raise invalid_call("built_in_name", value=quoted(name))
    for entry in hass.config_entries.async_loaded_entries(DOMAIN):
        strip: Strip = entry.runtime_data
        saved: list[Preset | Playlist] = [
            *strip.presets.expected.values(),
            *strip.playlists.expected.values(),
        ]
        for item in saved:
            if name_key(item.name) == name_key(name):
                is_segment = item.zone_id != STRIP and item.zone_id in entry.subentries
                owner = entry.subentries[item.zone_id] if is_segment else entry
                raise invalid_call(
                    "effect_name_in_use", value=quoted(name), light=owner.title
                )


def _require_exposed(hass: HomeAssistant, formula: Formula, assistant: str) -> None:
    """Raise one error for missing and hidden entities, or it would tell which exist."""
    for entity_id, place in formula.entities.items():
        if not (
            hass.states.get(entity_id)
            and async_should_expose(hass, assistant, entity_id)
        ):
            raise mistake("formula_entity_not_exposed", place, entity_id=entity_id)


async def async_save(call: ServiceCall, assistant: str | None = None) -> str:
    """Store a formula for a person or an assistant, and return the effect's name."""
    hass, data = call.hass, call.data
    await async_require_all_lights(call)
    name, formula = read_new_name(data["name"]), read_formula(data["formula"])
    if assistant:
        _require_exposed(hass, formula, assistant)
    await async_require(call, POLICY_READ, *formula.entities)
    await async_require_entities(hass, formula, await async_may(call, POLICY_READ))
    palette = choose(
        data.get("palette", DEFAULT_PALETTE),
        hass.data[PALETTE_LIBRARY].names,
        "unknown_palette",
    )
    catalog, key = hass.data[EFFECT_LIBRARY].catalog, name_key(name)
    if (old := catalog.expected.get(key)) is None:
        _require_free(hass, name)
        if len(catalog.expected) >= MAX_EFFECTS:
            raise invalid_call("too_many_effects", most=MAX_EFFECTS)
    elif assistant and not old.is_by_assistant:
        raise invalid_call("effect_is_a_persons", value=quoted(old.name))
    # The first spelling stays, since scenes hold it.
    name = old.name if old else name
    await catalog.async_edit(
        {key: UserEffect(name, formula.text, palette, bool(assistant))}
    )
    return name


async def save_effect(call: ServiceCall) -> None:
    """Store a formula under a name."""
    await async_save(call)


async def delete_effect(call: ServiceCall) -> None:
    """Forget an effect. The lights that show it go back to their colour."""
    await async_require_all_lights(call)
    catalog = call.hass.data[EFFECT_LIBRARY].catalog
    names = [each.name for each in catalog.expected.values()]
    name = choose(call.data["name"], names, "unknown_own_effect")
    await catalog.async_edit({name_key(name): None})
