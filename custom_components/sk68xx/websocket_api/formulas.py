"""What the card's editor needs: the saved texts, the language, and a draft's preview."""

from typing import Any

from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
import probatio as vol

from ..actions.formula_input import (
    async_require_entities,
    missing_entities,
    read_formula,
)
from ..const import DOMAIN
from ..effects.palettes import DEFAULT_PALETTE
from ..formula import FUNCTIONS, INPUTS, Place
from ..formula.examples import EXAMPLES
from ..inputs.formula_readings import sample_home
from ..looks.goals import palette_of_formula
from ..render.drafts import Draft, picked_pixels
from ..runtime.preview_cache import TooManyPreviewsError, async_preview_cache
from .access import running_light
from .controls import describe_clip
from .live_view import points_of


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/formulas",
        vol.Required("entity_id"): cv.entity_id,
    }
)
@callback
def describe(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send the saved effects whose entities may be read, the examples and the names."""
    if (running := running_light(hass, connection, msg)) is None:
        return
    access, strip = running
    saved = [
        {
            "name": each.name,
            "formula": each.text,
            "palette": each.palette,
            "is_by_assistant": each.is_by_assistant,
        }
        for each in strip.effects.catalog.expected.values()
        if each.formula and all(map(access.may_read, each.formula.entities))
    ]
    connection.send_result(
        msg["id"],
        {
            "saved": saved,
            "examples": [each._asdict() for each in EXAMPLES],
            "inputs": list(INPUTS),
            "functions": [
                {"name": name, "parameters": list(parameters)}
                for name, parameters in FUNCTIONS.items()
            ],
        },
    )


def _describe_mistake(error: ServiceValidationError) -> dict[str, Any]:
    placeholders = error.translation_placeholders or {}
    return {
        "translation_key": error.translation_key,
        "translation_placeholders": placeholders,
    } | {key: int(placeholders[key]) for key in Place._fields}


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/preview_formula",
        vol.Required("entity_id"): cv.entity_id,
        vol.Required("formula"): str,
        vol.Optional("palette", default=DEFAULT_PALETTE): str,
    }
)
@websocket_api.async_response
async def preview(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send a short loop of a formula on a light's shape, or its first mistake."""
    if (running := running_light(hass, connection, msg)) is None:
        return
    access, strip = running
    try:
        formula = read_formula(msg["formula"])
        if not all(map(access.may_read, formula.entities)):
            # Raised, it would be logged for each key that is pressed.
            connection.send_error(
                msg["id"], websocket_api.ERR_UNAUTHORIZED, "Unauthorized"
            )
            return
        await async_require_entities(hass, formula, access.may_read)
    except ServiceValidationError as error:
        # Most texts are wrong while they are being typed, so this is an answer.
        connection.send_result(msg["id"], {"error": _describe_mistake(error)})
        return
    if not strip.is_running:
        connection.send_error(msg["id"], "unavailable", "The strip is not running")
        return
    lights, zone = strip.lights, strip.layout.zones[access.zone_id]
    style = lights.looks[zone.id].style
    palette = palette_of_formula(style.palette, msg["palette"], lights)
    draft = Draft(formula, zone, style, palette, sample_home(hass, [formula]))
    try:
        clip = await async_preview_cache(hass).async_render_draft(strip, draft)
    except TooManyPreviewsError:
        connection.send_error(msg["id"], "busy", "Too many previews are waiting")
        return
    picked, width = picked_pixels(zone)
    connection.send_result(
        msg["id"],
        describe_clip(clip)
        | {
            "count": len(picked),
            "width": width,
            "points": points_of(strip.layout.strip.shape, zone.members[picked]),
            "missing": missing_entities(hass, formula),
            "needs_sound": formula.follows_sound and not lights.has_sound,
        },
    )
