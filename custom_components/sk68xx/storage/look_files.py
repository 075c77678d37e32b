"""The looks of presets and snapshots, a file each, so that saving one writes no other."""

from collections.abc import Iterable
from hashlib import blake2b
from typing import Any, override

from homeassistant.core import HomeAssistant
from homeassistant.helpers.json import json_bytes

from ..looks.look import Looks
from .digest_files import DigestFiles
from .look_format import dump_look, load_looks
from .pictures import PictureFiles
from .values import Reading


def _dump(looks: Looks) -> dict[str, Any]:
    return {zone: dump_look(look) for zone, look in looks.items()}


class LookFiles(DigestFiles[Looks]):
    """All of this blocks. The files that name these also note the pictures in them."""

    KIND = "look"
    VERSION = (1, 2)

    def __init__(
        self, hass: HomeAssistant, entry_id: str, owner: str, pictures: PictureFiles
    ) -> None:
        super().__init__(hass, entry_id, owner)
        self._pictures = pictures
        # By the file that names them, and their identity: looks never change in place.
        self._known: dict[str, dict[int, tuple[Looks, str]]] = {}

    @override
    def _load(self, data: Any, *, is_from_later_release: bool) -> Looks:
        return load_looks(data, Reading(self._pictures.find, is_from_later_release))

    @override
    def _named_by(self, file_name: str) -> set[str]:
        digests = super()._named_by(file_name)
        for digest in digests & self._on_disk:
            name = self._file(digest).path.name
            self._pictures.note_needs(name, super()._named_by(name))
        return digests

    def digests(self, file_name: str, all_looks: Iterable[Looks]) -> list[str]:
        """Return the digest of each. Only those that are new to a file are worked out."""
        before, known, result = self._known.get(file_name, {}), {}, []
        for looks in all_looks:
            known[id(looks)] = entry = before.get(id(looks)) or (
                looks,
                blake2b(json_bytes(_dump(looks)), digest_size=16).hexdigest(),
            )
            result.append(entry[1])
        self._known[file_name] = known
        return result

    def write(self, file_name: str) -> None:
        """Have those that `digests` was given on the disk, or raise OSError."""
        for looks, digest in self._known[file_name].values():
            if not self.has(digest):
                self._write(digest, _dump(looks))
