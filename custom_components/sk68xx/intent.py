"""The intent that sets an effect, which Home Assistant itself lacks."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant, State, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv, entity_registry as er, intent
import probatio as vol

from .const import DOMAIN
from .effects import EFFECTS
from .effects.palettes import PALETTE_NAMES

INTENT_SET_EFFECT = "Sk68xxSetEffect"

_FIELDS = ("effect", "palette", "speed", "intensity")
_PERCENT = vol.All(vol.Coerce(int), vol.Range(0, 100))


async def async_setup_intents(hass: HomeAssistant) -> None:
    """Register the intent."""
    intent.async_register(hass, SetEffectHandler())


@callback
def async_our_lights(hass: HomeAssistant) -> list[State]:
    """Return the states of all strips and segments."""
    registry = er.async_get(hass)
    return [
        state
        for state in hass.states.async_all(Platform.LIGHT)
        if (entry := registry.async_get(state.entity_id)) and entry.platform == DOMAIN
    ]


@callback
def async_match_lights(
    hass: HomeAssistant, slots: Mapping[str, Any], assistant: str | None
) -> list[State]:
    """Return our exposed lights of a name, area or floor, or raise MatchFailedError."""
    constraints = intent.MatchTargetsConstraints(
        name=slots.get("name"),
        area_name=slots.get("area"),
        floor_name=slots.get("floor"),
        domains=[Platform.LIGHT],
        assistant=assistant,
    )
    match = intent.async_match_targets(hass, constraints, states=async_our_lights(hass))
    if not match.is_match:
        raise intent.MatchFailedError(match, constraints)
    return match.states


class SetEffectHandler(intent.IntentHandler):
    """Sets an effect on the exposed lights of ours that a name or an area picks."""

    intent_type = INTENT_SET_EFFECT
    description = (
        "Starts or stops an animated effect, a preset or a playlist on an LED strip"
    )

    @property
    def slot_schema(self) -> dict[Any, Any]:
        """Return the slots. Their descriptions tell an LLM what it can choose."""
        saved = "a saved effect, a preset, a playlist"
        effects = f"{', '.join(sorted(EFFECTS))}, {saved}, or off to stop"
        palettes = f"{', '.join(PALETTE_NAMES)}, or the name of one that the user saved"
        return {
            vol.Any("name", "area", "floor"): intent.non_empty_string,
            vol.Required("effect", description=effects): cv.string,
            vol.Optional("palette", description=palettes): cv.string,
            vol.Optional("speed", description="50 is normal"): _PERCENT,
            vol.Optional("intensity", description="50 is normal"): _PERCENT,
        }

    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        """Handle the intent."""
        hass, validated = intent_obj.hass, self.async_validate_slots(intent_obj.slots)
        slots = {name: slot["value"] for name, slot in validated.items()}
        lights = async_match_lights(hass, slots, intent_obj.assistant)
        data = {field: slots[field] for field in _FIELDS if field in slots}
        data[ATTR_ENTITY_ID] = [state.entity_id for state in lights]
        try:
            await hass.services.async_call(
                DOMAIN, "set_effect", data, blocking=True, context=intent_obj.context
            )
        except ServiceValidationError as error:
            raise intent.IntentHandleError(str(error)) from error
        response = intent_obj.create_response()
        kind = intent.IntentResponseTargetType.ENTITY
        response.async_set_results(
            [
                intent.IntentResponseTarget(type=kind, name=s.name, id=s.entity_id)
                for s in lights
            ]
        )
        return response
