"""Keep what users have made on disk, and never overwrite what cannot be read."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
import logging
from pathlib import Path
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
import probatio as vol

from ..color.color import Color
from ..const import DOMAIN
from ..effects.palettes import UserPalette
from ..looks.layout import Layout
from ..looks.lights import Lights
from . import formats
from .formats import Format

_LOGGER = logging.getLogger(__name__)

SAVE_SECONDS = 3
# What Store raises for a file that is unreadable, misshapen or of an unknown version.
_UNREADABLE = (HomeAssistantError, LookupError, NotImplementedError, TypeError)


class VersionedStore[T]:
    """One file of items by key. A damaged item costs only itself."""

    def __init__(
        self, hass: HomeAssistant, key: str, owner: str, stored: Format[T]
    ) -> None:
        self._store: Store[dict[str, Any]] = Store(
            hass,
            stored.version,
            f"{DOMAIN}.{key}",
            atomic_writes=True,
            minor_version=stored.minor_version,
            serialize_in_event_loop=False,
        )
        self._hass = hass
        self._owner = owner
        self._load = stored.load
        self._dump = stored.dump
        self._lock = asyncio.Lock()
        self._items: Mapping[str, T] | None = None
        self._on_disk: dict[str, Any] = {}
        self._cancel_timer: CALLBACK_TYPE | None = None

    async def async_load(self) -> dict[str, T]:
        """Return the items that can be read. If any cannot, keep the file aside."""
        try:
            data: Any = await self._store.async_load()
        except _UNREADABLE:
            data = False
        items: dict[str, T] = {}
        if isinstance(data, dict):
            items = await self._hass.async_add_executor_job(self._readable, data)
            self._on_disk = data
        if data is not None and not (
            isinstance(data, dict) and len(items) == len(data)
        ):
            await self._async_set_aside()
            await self.async_save(items)
        return items

    def _readable(self, data: dict[str, Any]) -> dict[str, T]:
        items = {}
        for key, value in data.items():
            with suppress(vol.Invalid):
                items[key] = self._load(value)
        return items

    async def _async_set_aside(self) -> None:
        path = Path(self._store.path)
        stamp = f"damaged-{dt_util.utcnow():%Y%m%d-%H%M%S-%f}"
        try:
            path = await self._hass.async_add_executor_job(
                path.rename, f"{path}.{stamp}"
            )
        except OSError:
            self._store.make_read_only()
        _LOGGER.error("Some stored state could not be read. It is kept in %s", path)
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            f"damaged.{path.name}",
            is_fixable=True,
            is_persistent=True,
            severity=ir.IssueSeverity.ERROR,
            translation_key="damaged_storage",
            translation_placeholders={"name": self._owner, "path": str(path)},
        )

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    @callback
    def async_save_soon(self, items: Mapping[str, T]) -> None:
        """Save within a few seconds, even if changes keep coming."""
        self._items = items
        if self._cancel_timer is None:
            self._cancel_timer = async_call_later(
                self._hass, SAVE_SECONDS, self.async_flush
            )

    async def async_save(self, items: Mapping[str, T]) -> None:
        """Save now."""
        self._items = items
        await self.async_flush()

    async def async_flush(self, _: datetime | None = None) -> None:
        """Write what is waiting, unless the file says the same already."""
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None
        async with self._lock:
            items, self._items = self._items, None
            if items is None:
                return
            data = await self._hass.async_add_executor_job(
                lambda: {key: self._dump(item) for key, item in items.items()}
            )
            if data != self._on_disk:
                self._on_disk = data
                await self._store.async_save(data)


class StripStores:
    """A strip's files. The looks change often, so they are apart from the rest."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        def store[T](kind: str, stored: Format[T]) -> VersionedStore[T]:
            return VersionedStore(hass, f"{entry.entry_id}.{kind}", entry.title, stored)

        self.looks = store("looks", formats.LOOKS)
        self._presets = store("presets", formats.PRESETS)
        self._playlists = store("playlists", formats.PLAYLISTS)

    async def async_load(self, layout: Layout, first_color: Color) -> Lights:
        """Return the lights as they were left."""
        return Lights(
            layout,
            await self.looks.async_load(),
            (await self._presets.async_load()).values(),
            first_color,
            (await self._playlists.async_load()).values(),
        )

    async def async_save_presets(self, lights: Lights) -> None:
        """Store the presets at once."""
        await self._presets.async_save(lights.presets.by_key())

    async def async_save_playlists(self, lights: Lights) -> None:
        """Store the playlists at once."""
        await self._playlists.async_save(lights.playlists.by_key())

    async def async_remove(self) -> None:
        """Delete the files."""
        for store in (self.looks, self._presets, self._playlists):
            await store.async_remove()


def palette_store(hass: HomeAssistant) -> VersionedStore[UserPalette]:
    """Return the file of palettes, which all strips share."""
    return VersionedStore(hass, "palettes", DOMAIN, formats.PALETTES)
