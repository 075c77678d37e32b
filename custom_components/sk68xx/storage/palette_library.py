"""The palettes that users have saved. All strips share them."""

from typing import override

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..effects.palettes import DEFAULT_PALETTE, PALETTE_NAMES, UserPalette
from ..looks.renames import PaletteRename
from ..names import name_key
from . import formats
from .library import Library

MAX_PALETTES = 100
PALETTE_LIBRARY: HassKey[PaletteLibrary] = HassKey(f"{DOMAIN}_palettes")


class PaletteLibrary(Library[UserPalette]):
    """A deleted palette gives way to the default in all looks."""

    palettes: dict[str, UserPalette]
    """By name. A change makes a new dict, so threads can share one."""
    names: list[str]
    """The names of all palettes, the built-in ones first."""

    def __init__(self, hass: HomeAssistant) -> None:
        super().__init__(hass, "palettes", formats.PALETTES)

    @override
    def _publish(self, items: list[UserPalette]) -> None:
        self.palettes = {palette.name: palette for palette in items}
        self.names = list(dict.fromkeys([*PALETTE_NAMES, *self.palettes]))

    @override
    def _renames(self, before: list[UserPalette]) -> list[PaletteRename]:
        successors = {key: each.name for key, each in self._by_key.items()}
        return [
            PaletteRename(old.name, successors.get(name_key(old.name), DEFAULT_PALETTE))
            for old in before
            if old.name not in self.palettes
        ]
