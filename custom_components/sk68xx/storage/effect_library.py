"""The effects that users have written. All strips share them."""

from dataclasses import replace
from typing import override

from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..looks.user_effect import UserEffect
from ..looks.user_effects import UserEffects
from . import formats
from .catalog import Edits
from .library import Library

MAX_EFFECTS = 100
EFFECT_LIBRARY: HassKey[EffectLibrary] = HassKey(f"{DOMAIN}_effects")


class EffectLibrary(Library[UserEffect]):
    """Looks keep the name of a deleted effect, and show it again if it is saved anew."""

    effects: UserEffects

    def __init__(self, hass: HomeAssistant) -> None:
        super().__init__(hass, "effects", formats.EFFECTS)

    @override
    def _publish(self, items: list[UserEffect]) -> None:
        self.effects = UserEffects(items)

    @callback
    def async_follow_entity(self, old_id: str, new_id: str) -> None:
        """Write an entity's new id into the formulas. If that fails, Repairs misses it."""
        edits: Edits[UserEffect] = {}
        for key, effect in self.catalog.expected.items():
            if effect.formula and old_id in effect.formula.entities:
                text = effect.formula.with_entity_renamed(old_id, new_id)
                # A longer id may take the text past its limit.
                if (renamed := replace(effect, text=text)).formula:
                    edits[key] = renamed
        if edits:
            self.catalog.edit(edits)

    async def async_follow_palette(self, old_name: str, new_name: str) -> None:
        """Give the effects that have a palette as their own another, or raise."""
        await self.catalog.async_edit(
            {
                key: replace(effect, palette=new_name)
                for key, effect in self.catalog.expected.items()
                if effect.palette == old_name
            }
        )
