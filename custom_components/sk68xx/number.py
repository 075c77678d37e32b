"""The speed and intensity of each light's effect."""

from homeassistant.components.number import (
    ATTR_VALUE,
    NumberEntity,
    NumberEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import StripEntity, async_add_for_each_light
from .errors import require_finite
from .looks.commands import ChangeSettings
from .runtime.strip import StripEntry

PARALLEL_UPDATES = 0

# The keys are fields of a style.
_DESCRIPTIONS = [
    NumberEntityDescription(
        key=key,
        translation_key=key,
        entity_category=EntityCategory.CONFIG,
        native_min_value=0,
        native_max_value=100,
        native_step=1,
    )
    for key in ("speed", "intensity")
]


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: StripEntry,
    add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the numbers of the strip and of each segment."""
    async_add_for_each_light(
        entry,
        add_entities,
        lambda strip, zone: [EffectNumber(strip, zone, d) for d in _DESCRIPTIONS],
    )


class EffectNumber(StripEntity, NumberEntity):
    """A setting of whatever effect a light runs."""

    def refresh(self) -> object:
        """Take the light's own value."""
        style = self.strip.lights.own_style(self.zone_id)
        key = self.entity_description.key
        self._attr_native_value = getattr(style, key) if style else None
        return self._attr_native_value

    async def async_set_native_value(self, value: float) -> None:
        """Change the setting. The light stays on or off."""
        require_finite(ATTR_VALUE, value)
        settings = {self.entity_description.key: round(value)}
        await self.async_submit(ChangeSettings(self.zone_id, settings))
