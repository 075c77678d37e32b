"""Where on the wire each of a light's pixels lies, and the one lookup that does it."""

import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from ..protocol.order import Levels
from .base import Output, OutputError

MAX_MAP_LENGTH = 65_536
_SHOWN_LENGTH = 20
_RANGE_MARK = re.compile(
    r" ?(?:[-\u2010-\u2015\u2212~:]|\.{2,3}|(?<![a-z])to(?![a-z])) ?", re.IGNORECASE
)
_ITEM = re.compile(r"(\d{1,9})(?:-(\d{1,9}))?")


def parse_pixel_map(text: str, pixel_count: int) -> list[int]:
    """Return the positions that a text lists, or with none all. Raise OutputError."""
    if len(text) > MAX_MAP_LENGTH:
        raise OutputError("map_too_long", most=MAX_MAP_LENGTH)
    typed = unicodedata.normalize("NFKC", text)
    visible = "".join(each for each in typed if unicodedata.category(each) != "Cf")
    # A list may come in brackets or quotes, as from a file.
    items = re.sub(r"\s+", " ", visible).strip(" [](){}\"'\u2018\u2019\u201c\u201d")
    positions: dict[int, None] = {}
    for item in filter(None, re.split(r"[ ,;\u3001]", _RANGE_MARK.sub("-", items))):
        if not (found := _ITEM.fullmatch(item)):
            raise OutputError("map_unreadable", value=repr(item[:_SHOWN_LENGTH]))
        first, last = int(found[1]), int(found[2] or found[1])
        if (highest := max(first, last)) >= pixel_count:
            raise OutputError("map_outside", position=highest, last=pixel_count - 1)
        step = 1 if first <= last else -1
        for position in range(first, last + step, step):
            if position in positions:
                raise OutputError("map_repeats", position=position)
            positions[position] = None
    return list(positions or range(pixel_count))


class MappedOutput(Output):
    """Another output, with each pixel at its position on the wire. The rest stay dark."""

    def __init__(self, output: Output, positions: NDArray[np.intp]) -> None:
        super().__init__(output.wiring, output.host)
        dies, count = output.wiring.chip.die_count, output.wiring.pixel_count
        self._output = output
        self._positions = positions
        self._places = np.arange(dies)[:, None] * count + positions
        self._on_wire = np.zeros((dies, count), np.uint8)

    def resources(self) -> set[str]:
        """Return those of the other output."""
        return self._output.resources()

    def check(self) -> None:
        """Check the other output."""
        self._output.check()

    def shown(self, levels: Levels) -> Levels:
        """Return what the strip has, in the light's order."""
        on_wire = np.zeros_like(self._on_wire)
        on_wire.put(self._places, levels)
        return self._output.shown(on_wire).take(self._positions, axis=1)

    def open(self) -> None:
        """Open the other output."""
        self._output.open()

    def encode(self, levels: Levels) -> bytes:
        """Encode a frame that is in the light's order."""
        self._on_wire.put(self._places, levels)
        return self._output.encode(self._on_wire)

    def write(self, payload: bytes) -> None:
        """Write to the other output."""
        self._output.write(payload)

    def close(self) -> None:
        """Close the other output."""
        self._output.close()
