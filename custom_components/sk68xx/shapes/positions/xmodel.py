"""An xLights custom model: layers of rows of cells, which hold node numbers from 1."""

from collections.abc import Iterator, Mapping
from itertools import islice
import re
from typing import NoReturn
from xml.parsers import expat

import numpy as np

from ...outputs import OutputError
from .gaps import filled_in
from .orientation import Figure
from .text import MAX_ENTRIES, broken_at, excerpt, too_long

type Cell = tuple[int, int, int, int]
"""A node, and its column, its row from the top and its layer from the front."""

_GRID, _COMPRESSED = "CustomModel", "CustomModelCompressed"
_NODE = re.compile(r"-?\d{1,9}")
_COMPRESSED_CELL = re.compile(r"(\d{1,9}),(\d{1,9}),(\d{1,9})(?:,(\d{1,9}))?")


def read_xmodel(text: str, count: int) -> Figure:
    """Return the positions of `count` pixels, or raise OutputError.

    Node 1 is the light's first pixel, as it is in a stream from xLights.
    """
    model = _custom_model(text)
    compressed = model.get(_COMPRESSED, "").strip()
    found = _compressed_cells(compressed) if compressed else _grid_cells(model[_GRID])
    cells = list(islice((cell for cell in found if cell[0] > 0), MAX_ENTRIES + 1))
    if len(cells) > MAX_ENTRIES:
        raise too_long()
    if not cells:
        raise OutputError("positions_empty")
    nodes, *axes = np.transpose(cells)
    if nodes.max() != count:
        raise OutputError("positions_count", found=int(nodes.max()), count=count)
    # A node may fill several cells. It lies at their middle.
    pixels, pixel_of, sizes = np.unique(
        nodes - 1, return_inverse=True, return_counts=True
    )
    middles = np.array([np.bincount(pixel_of, axis) / sizes for axis in axes])
    points = filled_in(middles, pixels, count)
    is_flat = not np.ptp(axes[2])
    return Figure(
        np.rint(points) if is_flat else points, has_front=True, is_grid=is_flat
    )


def _custom_model(text: str) -> Mapping[str, str]:
    """Return the attributes of the one custom model in a file."""
    if text.count("<") > MAX_ENTRIES:
        raise too_long()
    models = []

    def take(_name: str, attributes: dict[str, str]) -> None:
        # Older files have it as the root, and newer ones inside <models>.
        if attributes.get(_GRID) or attributes.get(_COMPRESSED):
            models.append({_GRID: "", **attributes})

    def refuse_doctype(*_: object) -> NoReturn:
        # Only there can entities be declared, and xLights writes none.
        raise OutputError("xmodel_not_custom")

    parser = expat.ParserCreate("utf-8")
    parser.StartElementHandler = take
    parser.StartDoctypeDeclHandler = refuse_doctype
    document = text.lstrip()
    try:
        parser.Parse(document.encode(errors="replace"), True)
    except expat.ExpatError as error:
        blank_lines = text.count("\n", 0, len(text) - len(document))
        raise broken_at(text, blank_lines + error.lineno, error.offset) from None
    if len(models) != 1:
        raise OutputError("xmodel_not_custom")
    return models[0]


def _bad_cell(text: str) -> OutputError:
    return OutputError("xmodel_bad_cell", value=excerpt(text))


def _compressed_cells(text: str) -> Iterator[Cell]:
    if text.count(";") > MAX_ENTRIES:
        raise too_long()
    for entry in filter(None, text.replace(" ", "").split(";")):
        if not (found := _COMPRESSED_CELL.fullmatch(entry)):
            raise _bad_cell(entry)
        node, row, column, layer = map(int, found.groups("0"))
        yield node, column, row, layer


def _grid_cells(text: str) -> Iterator[Cell]:
    if text.count("|") + text.count(";") > MAX_ENTRIES:
        raise too_long()
    for layer, rows in enumerate(text.split("|")):
        for row, cells in enumerate(rows.split(";")):
            for column, cell in enumerate(map(str.strip, cells.split(","))):
                if cell in ("", "0"):
                    continue
                if not _NODE.fullmatch(cell):
                    raise _bad_cell(cell)
                yield int(cell), column, row, layer
