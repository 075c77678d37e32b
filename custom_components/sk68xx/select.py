"""Each light's palette, direction and transition style."""

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .effects.palettes import DEFAULT_PALETTE
from .entity import StripEntity, async_add_for_each_light
from .looks.commands import ChangeSettings
from .looks.look import TRANSITION_STYLES
from .runtime.strip import Strip, StripEntry

PARALLEL_UPDATES = 0

_PALETTE = SelectEntityDescription(
    key="palette",
    translation_key="palette",
    entity_category=EntityCategory.CONFIG,
)
_DIRECTION = SelectEntityDescription(
    key="direction",
    translation_key="direction",
    entity_category=EntityCategory.CONFIG,
)
_STYLE = SelectEntityDescription(
    key="transition_style",
    translation_key="transition_style",
    entity_category=EntityCategory.CONFIG,
    options=TRANSITION_STYLES,
)


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: StripEntry,
    add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the selects of the strip and of each segment."""
    async_add_for_each_light(
        entry,
        add_entities,
        lambda strip, zone: [
            PaletteSelect(strip, zone),
            DirectionSelect(strip, zone),
            TransitionStyleSelect(strip, zone, _STYLE),
        ],
    )


class PaletteSelect(StripEntity, SelectEntity):
    """The colours of whatever effect a light runs."""

    def __init__(self, strip: Strip, zone_id: str) -> None:
        super().__init__(strip, zone_id, _PALETTE)
        self._attr_options = strip.palettes.names

    def refresh(self) -> object:
        """Take the light's own palette."""
        style = self.strip.lights.own_style(self.zone_id)
        self._attr_options = names = self.strip.palettes.names
        palette = style.palette if style else None
        # A palette that is missing shows as the default.
        self._attr_current_option = (
            palette if palette in (None, *names) else DEFAULT_PALETTE
        )
        return self._attr_current_option, self._attr_options

    async def async_select_option(self, option: str) -> None:
        """Change the palette. The light stays on or off."""
        await self.async_submit(ChangeSettings(self.zone_id, {"palette": option}))


class DirectionSelect(StripEntity, SelectEntity):
    """Which way a light's effects, bars and wipes run."""

    def __init__(self, strip: Strip, zone_id: str) -> None:
        super().__init__(strip, zone_id, _DIRECTION)
        self.refresh()

    def refresh(self) -> object:
        """Offer the directions that differ on the light, and the one that it was given."""
        style = self.strip.lights.own_style(self.zone_id)
        offered = self.strip.layout.zones[self.zone_id].directions
        self._attr_current_option = current = style.direction if style else None
        self._attr_options = (
            [*offered, current] if current and current not in offered else offered
        )
        return current

    async def async_select_option(self, option: str) -> None:
        """Change the direction. The light stays on or off."""
        await self.async_submit(ChangeSettings(self.zone_id, {"direction": option}))


class TransitionStyleSelect(StripEntity, SelectEntity):
    """How a light goes on, off, or to another colour or effect."""

    def refresh(self) -> object:
        """Take the light's style."""
        self._attr_current_option = self.strip.lights.memories[
            self.zone_id
        ].transition_style
        return self._attr_current_option

    async def async_select_option(self, option: str) -> None:
        """Change the style. Nothing shows until the next change."""
        await self.async_submit(
            ChangeSettings(self.zone_id, {"transition_style": option})
        )
