"""Check a caller's rights to entities that are not the call's target."""

from collections.abc import Callable, Iterator
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import Platform
from homeassistant.core import ServiceCall
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import config_validation as cv, entity_registry as er
import probatio as vol

from ..const import DOMAIN
from .schemas import SCHEMAS


async def async_may(call: ServiceCall, policy: str) -> Callable[[str], bool]:
    """Return what tells whether the caller may read, or control, an entity."""
    if not call.context.user_id:
        return lambda _: True
    if (user := await call.hass.auth.async_get_user(call.context.user_id)) is None:
        raise UnknownUser(context=call.context)
    return lambda entity_id: user.permissions.check_entity(entity_id, policy)


async def async_require(call: ServiceCall, policy: str, *entity_ids: str) -> None:
    """Raise unless the caller may read, or control, all of some entities."""
    may = await async_may(call, policy)
    for entity_id in entity_ids:
        if not may(entity_id):
            raise Unauthorized(call.context, entity_id=entity_id, permission=policy)


async def async_require_all_lights(call: ServiceCall) -> None:
    """Raise unless the caller may change what all strips share, and so any light."""
    lights = [
        entity.entity_id
        for entity in er.async_get(call.hass).entities.values()
        if (entity.platform, entity.domain) == (DOMAIN, Platform.LIGHT)
    ]
    await async_require(call, POLICY_CONTROL, *lights)


def _entities_in(schema: Any, value: Any) -> Iterator[str]:
    """Yield the parts of a valid value that its schema takes for entities."""
    if schema in (cv.entity_id, cv.entity_ids):
        yield from cv.ensure_list(value)
    elif isinstance(schema, vol.Schema):
        yield from _entities_in(schema.schema, value)
    elif isinstance(schema, vol.All):
        for step in schema.validators:
            yield from _entities_in(step, value)
    elif isinstance(schema, list):
        for item in value:
            yield from _entities_in(schema[0], item)
    elif isinstance(schema, dict):
        for key, field in schema.items():
            if str(key) in value:
                yield from _entities_in(field, value[str(key)])


async def async_require_named_entities(call: ServiceCall) -> None:
    """Raise unless the caller may read each entity that a field names, existing or not."""
    if named := list(_entities_in(SCHEMAS[call.service], call.data)):
        await async_require(call, POLICY_READ, *named)
