"""The palettes that users have saved. All strips share them."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.util.async_ import create_eager_task
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..effects.palettes import PALETTE_NAMES, UserPalette
from ..names import name_key
from ..storage.stores import palette_store

MAX_PALETTES = 100
PALETTE_LIBRARY: HassKey[PaletteLibrary] = HassKey(f"{DOMAIN}_palettes")


class PaletteLibrary:
    """Keeps the palettes on disk, and tells the strips of each change."""

    def __init__(self, hass: HomeAssistant) -> None:
        self.palettes: dict[str, UserPalette] = {}
        """By name. A change makes a new dict, so threads can share one."""
        self.names = PALETTE_NAMES
        """The names of all palettes, the built-in ones first."""
        self._hass = hass
        self._lock = asyncio.Lock()
        self._store = palette_store(hass)
        self._listeners: set[Callable[[], Coroutine[Any, Any, None]]] = set()

    async def async_load(self) -> None:
        """Read the file."""
        stored = await self._hass.async_add_executor_job(self._store.load)
        self._set(list(stored.values()))

    @callback
    def async_listen(
        self, listener: Callable[[], Coroutine[Any, Any, None]]
    ) -> CALLBACK_TYPE:
        """Call a listener after each change."""
        self._listeners.add(listener)
        return lambda: self._listeners.discard(listener)

    def get(self, name: str) -> UserPalette | None:
        """Return a saved palette, whatever the name's case and spacing."""
        key = name_key(name)
        return next(
            (p for p in self.palettes.values() if name_key(p.name) == key), None
        )

    async def async_replace(
        self, old: UserPalette | None, new: UserPalette | None
    ) -> None:
        """Add, change or delete a palette."""
        self._set([p for p in (*self.palettes.values(), new) if p and p is not old])
        stored = {name_key(name): each for name, each in self.palettes.items()}
        # The strips first: from now on, a select may only offer what they know.
        await asyncio.gather(
            *(create_eager_task(listener()) for listener in list(self._listeners)),
            self._async_save(stored),
        )

    async def _async_save(self, stored: dict[str, UserPalette]) -> None:
        async with self._lock:
            await self._hass.async_add_executor_job(self._store.save, stored)

    def _set(self, palettes: list[UserPalette]) -> None:
        palettes.sort(key=lambda palette: palette.name.casefold())
        self.palettes = {palette.name: palette for palette in palettes}
        self.names = list(dict.fromkeys([*PALETTE_NAMES, *self.palettes]))
