"""Files of items by key, and the set of them that a strip has."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
import logging
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
import probatio as vol

from ..color.color import Color
from ..const import DOMAIN
from ..effects.palettes import UserPalette
from ..looks.content import Image
from ..looks.layout import Layout
from ..looks.lights import Lights
from . import formats
from .files import Envelope, StoredFile
from .formats import Format
from .pictures import PictureFiles
from .values import Reading

_LOGGER = logging.getLogger(__name__)

SAVE_SECONDS = 3
# A migration raises the last three for an item of the wrong shape.
_DAMAGED = (vol.Invalid, AttributeError, LookupError, TypeError)


class ItemStore[T]:
    """One file, in which a damaged item costs only itself. Its methods block."""

    def __init__(
        self, file: StoredFile, stored: Format[T], pictures: PictureFiles | None = None
    ) -> None:
        self.file = file
        self._format = stored
        self._pictures = pictures
        self._on_disk: list[tuple[str, Any]] | None = []

    def load(self) -> dict[str, T]:
        """Return the items that can be read. If any cannot, keep the file aside."""
        if (envelope := self.file.read()) is None:
            return {}
        items = self._readable(envelope)
        self._note_pictures(items)
        self._on_disk = list(envelope.data.items())
        is_damaged = (
            len(items) < len(envelope.data) or envelope.version > self._format.version
        )
        if is_damaged:
            self.file.set_aside()
        if is_damaged or envelope.version < self._format.version:
            self._on_disk = None
            # What was read is still there, under one name or the other.
            with suppress(OSError):
                self.save(items)
        return items

    def _readable(self, envelope: Envelope) -> dict[str, T]:
        stored, pictures, items = self._format, self._pictures, {}
        is_later = (envelope.version, envelope.minor_version) > (
            stored.version,
            stored.minor_version,
        )
        reading = Reading(pictures.find if pictures else lambda _: None, is_later)
        migrate = stored.from_version_1 if envelope.version == 1 else None
        if envelope.version != stored.version and not migrate:
            return {}
        for key, value in envelope.data.items():
            with suppress(*_DAMAGED):
                data = migrate(value, pictures.adopt) if migrate and pictures else value
                items[key] = stored.load(data, reading)
        return items

    def save(self, items: Mapping[str, T]) -> None:
        """Write, unless the file says the same already. Raise OSError if that fails."""
        stored = self._format
        data = {key: stored.dump(item) for key, item in items.items()}
        if list(data.items()) == self._on_disk:
            return
        if self._pictures:
            self._pictures.write(
                each.picture for each in self._images(items) if each.picture
            )
        self.file.write(Envelope(stored.version, stored.minor_version, data))
        self._on_disk = list(data.items())
        self._note_pictures(items)

    def _images(self, items: Mapping[str, T]) -> list[Image]:
        contents = (c for item in items.values() for c in self._format.contents(item))
        return [each for each in contents if isinstance(each, Image)]

    def _note_pictures(self, items: Mapping[str, T]) -> None:
        if self._pictures:
            digests = {each.digest for each in self._images(items) if each.digest}
            self._pictures.note_needs(self.file.path.name, digests)


class StripStores:
    """A strip's files. The looks change often, so they are apart from the rest."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        def store[T](kind: str, stored: Format[T]) -> ItemStore[T]:
            file = StoredFile(hass, f"{entry.entry_id}.{kind}", entry.title)
            return ItemStore(file, stored, self._pictures)

        self._hass = hass
        self._pictures = PictureFiles(hass, entry.entry_id, entry.title)
        self._looks = store("looks", formats.LOOKS)
        self._recent_images = store("pictures", formats.RECENT_IMAGES)
        self._presets = store("presets", formats.PRESETS)
        self._playlists = store("playlists", formats.PLAYLISTS)
        # One for all files, since they share the pictures.
        self._lock = asyncio.Lock()
        self._unsaved: Lights | None = None
        self._cancel_timer: CALLBACK_TYPE | None = None

    async def async_load(self, layout: Layout, first_color: Color) -> Lights:
        """Return the lights as they were left."""

        def load() -> Lights:
            lights = Lights(
                layout,
                self._looks.load(),
                self._presets.load().values(),
                first_color,
                self._playlists.load().values(),
                self._recent_images.load().values(),
            )
            self._pictures.finish_loading()
            return lights

        return await self._hass.async_add_executor_job(load)

    @callback
    def async_save_looks_soon(self, lights: Lights) -> None:
        """Save within a few seconds, even if changes keep coming."""
        self._unsaved = lights
        if self._cancel_timer is None:
            self._cancel_timer = async_call_later(
                self._hass, SAVE_SECONDS, self.async_flush
            )

    async def async_flush(self, _: datetime | None = None) -> None:
        """Write the looks if they are waiting."""
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None
        async with self._lock:
            lights, self._unsaved = self._unsaved, None
            if lights:
                await self._async_save(self._recent_images, lights.recent_images)
                await self._async_save(self._looks, lights.records())

    async def async_save_presets(self, lights: Lights) -> None:
        """Store the presets at once."""
        async with self._lock:
            await self._async_save(self._presets, lights.presets.by_key())

    async def async_save_playlists(self, lights: Lights) -> None:
        """Store the playlists at once."""
        async with self._lock:
            await self._async_save(self._playlists, lights.playlists.by_key())

    async def _async_save[T](self, store: ItemStore[T], items: Mapping[str, T]) -> None:
        try:
            await self._hass.async_add_executor_job(store.save, items)
        except OSError as error:
            _LOGGER.error("Could not write %s: %s", store.file.path, error)

    async def async_remove(self) -> None:
        """Delete the files."""

        def remove() -> None:
            for store in (
                self._looks,
                self._recent_images,
                self._presets,
                self._playlists,
            ):
                store.file.remove()
            self._pictures.remove()

        await self._hass.async_add_executor_job(remove)


def palette_store(hass: HomeAssistant) -> ItemStore[UserPalette]:
    """Return the file of palettes, which all strips share."""
    return ItemStore(StoredFile(hass, "palettes", DOMAIN), formats.PALETTES)
