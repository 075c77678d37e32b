"""A file of things that users have saved under a name, and that all strips share."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback

from ..const import DOMAIN
from ..effects.palettes import UserPalette
from ..looks.renames import PaletteRename
from ..looks.user_effect import UserEffect
from ..names import name_key
from .catalog import Catalog, Edits
from .files import StoredFile
from .formats import Format
from .stores import ItemStore

type Listener = Callable[[list[PaletteRename]], None]
"""It is given what looks have to follow: the palettes that are gone."""


class Library[T: (UserPalette, UserEffect)](ABC):
    """Keeps its items on disk, and tells the strips of each change."""

    def __init__(self, hass: HomeAssistant, file: str, stored: Format[T]) -> None:
        self._hass = hass
        self._by_key: dict[str, T] = {}
        self._store: ItemStore[T] = ItemStore(StoredFile(hass, file, DOMAIN), stored)
        self.catalog: Catalog[T] = Catalog(
            hass, self._store, lambda: self._by_key, self._commit
        )
        """By `name_key`."""
        self._listeners: set[Listener] = set()
        self._set([])

    async def async_load(self) -> None:
        """Read the file."""
        await self._hass.async_add_executor_job(
            lambda: self._set(list(self._store.load().values()))
        )

    @callback
    def async_listen(self, listener: Listener) -> CALLBACK_TYPE:
        """Call a listener after each change."""
        self._listeners.add(listener)
        return lambda: self._listeners.discard(listener)

    @abstractmethod
    def _publish(self, items: list[T]) -> None:
        """Make the items, which are in order, those that the strips see."""

    def _renames(self, before: list[T]) -> list[PaletteRename]:  # noqa: ARG002
        return []

    def _commit(self, edits: Edits[T]) -> None:
        before = list(self._by_key.values())
        self._set([each for each in (self._by_key | edits).values() if each])
        renames = self._renames(before)
        for listener in list(self._listeners):
            listener(renames)

    def _set(self, items: list[T]) -> None:
        items.sort(key=lambda item: item.name.casefold())
        self._by_key = {name_key(item.name): item for item in items}
        self._publish(items)
