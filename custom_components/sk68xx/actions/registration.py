"""Register the actions, each with its fields and its handler."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Protocol

from homeassistant.const import Platform
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers.service import async_register_platform_entity_service
import probatio as vol

from ..const import DOMAIN
from ..runtime.strip import Strip
from . import effects, handlers, palettes, panels, saving
from .light_errors import naming_light
from .permissions import async_require_named_entities
from .schemas import SCHEMAS

type _Handler = Callable[[Strip, str, ServiceCall], Awaitable[ServiceResponse]]

_AIMED_AT_LIGHTS: list[_Handler] = [
    handlers.set_effect,
    handlers.stop_fade,
    handlers.set_pixels,
    handlers.get_pixels,
    handlers.notify,
    handlers.show_progress,
    panels.show_text,
    panels.show_image,
    saving.save_preset,
    saving.rename_preset,
    saving.delete_preset,
    saving.save_playlist,
    saving.rename_playlist,
    saving.delete_playlist,
]
_WITHOUT_TARGET = [
    palettes.save_palette,
    palettes.rename_palette,
    palettes.delete_palette,
    effects.save_effect,
    effects.delete_effect,
]


class _Light(Protocol):
    entity_id: str
    strip: Strip
    zone_id: str


async def _handle(
    handler: _Handler, light: _Light, call: ServiceCall
) -> ServiceResponse:
    with (
        light.strip.commands.keep_place(call),
        naming_light(call.hass, light.entity_id),
    ):
        await async_require_named_entities(call)
        return await handler(light.strip, light.zone_id, call)


async def _handle_without_target(
    action: Callable[[ServiceCall], Awaitable[None]], call: ServiceCall
) -> None:
    await async_require_named_entities(call)
    await action(call)


@callback
def async_register_services(hass: HomeAssistant) -> None:
    """Register each action under its handler's name."""
    for handler in _AIMED_AT_LIGHTS:
        has_response = handler is handlers.get_pixels
        async_register_platform_entity_service(
            hass,
            DOMAIN,
            handler.__name__,
            entity_domain=Platform.LIGHT,
            func=partial(_handle, handler),
            schema=SCHEMAS[handler.__name__],
            supports_response=SupportsResponse.ONLY
            if has_response
            else SupportsResponse.NONE,
        )
    for action in _WITHOUT_TARGET:
        schema = vol.Schema(SCHEMAS[action.__name__])
        handle = partial(_handle_without_target, action)
        hass.services.async_register(DOMAIN, action.__name__, handle, schema)
