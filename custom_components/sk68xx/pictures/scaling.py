"""Scaling in linear light, a tile at a time so that a large picture is never copied."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .headers import Size

type Pixels = NDArray[np.uint8]
"""sRGB, in the shape (rows, columns, 3)."""
type _Light = NDArray[np.floating]

_TILE = 512
_LEVELS = np.arange(256) / 255
_LINEAR = np.where(
    _LEVELS <= 0.04045, _LEVELS / 12.92, ((_LEVELS + 0.055) / 1.055) ** 2.4
).astype(np.float32)
_BETWEEN_LEVELS = (_LINEAR[:-1] + _LINEAR[1:]) / 2


def _light(image: Image.Image) -> _Light:
    """Return a picture over black, in the shape (3, rows, columns)."""
    if image.mode == "I;16":
        # Pillow's own conversion clips 16 bits instead of scaling them.
        grey = np.asarray(image)
        shown = grey != image.info.get("transparency", -1)
        return np.stack([_LINEAR.take(grey >> 8) * shown] * 3)
    channels = np.asarray(image.convert("RGBA")).transpose(2, 0, 1)
    light = _LINEAR.take(channels[:3])
    if image.has_transparency_data:
        light *= channels[3] / np.float32(255)
    return light


def _tiles(image: Image.Image, overlap: int = 0) -> Iterator[tuple[int, int, _Light]]:
    for top in range(0, image.height, _TILE):
        for left in range(0, image.width, _TILE):
            right = min(left + _TILE + overlap, image.width)
            bottom = min(top + _TILE + overlap, image.height)
            yield left, top, _light(image.crop((left, top, right, bottom)))


def _encoded(light: _Light) -> Pixels:
    return _BETWEEN_LEVELS.searchsorted(light.transpose(1, 2, 0)).astype(np.uint8)


def _is_on_grid(edges: set[int], length: int, cells: int) -> bool:
    cell = length / cells
    places = np.array(list(edges)) / cell
    # Enlarged by a fraction, a cell begins up to a pixel from its exact place.
    return bool((abs(places - places.round()) < min(1 / cell, 0.25)).all())


def art_grid(frames: Iterable[Image.Image], panel: Size) -> Size | None:
    """Return the columns and rows of a picture that is flat squares, if a panel has them.

    That holds for any small picture, and for pixel art that was saved enlarged.
    """
    across: set[int] = set()
    down: set[int] = set()
    for frame in frames:
        width, height = frame.size
        for left, top, light in _tiles(frame, overlap=1):
            across.update(np.flatnonzero(np.diff(light, axis=2).any((0, 1))) + left + 1)
            down.update(np.flatnonzero(np.diff(light, axis=1).any((0, 2))) + top + 1)
            if len(across) >= panel[0] or len(down) >= panel[1]:
                return None
    grids = [
        (columns, rows)
        for columns in range(1, min(panel[0], width) + 1)
        if 1 <= (rows := round(height * columns / width)) <= panel[1]
        and abs(rows * width / columns - height) < 1
        and _is_on_grid(across, width, columns)
        and _is_on_grid(down, height, rows)
    ]
    # The coarsest grid, but one of whole pixels before any that only nearly fits.
    return min(grids, key=lambda grid: (width % grid[0] > 0, grid), default=None)


def _sharp(image: Image.Image, grid: Size, panel: Size) -> Pixels:
    cells = _encoded(_light(image.resize(grid, Image.Resampling.NEAREST)))
    step = min(panel[0] // grid[0], panel[1] // grid[1])
    return cells.repeat(step, axis=0).repeat(step, axis=1)


def _shares(start: int, count: int, length: int, cells: int) -> _Light:
    """Return how much of each cell (rows) each of some pixels (columns) covers."""
    borders = np.arange(start, start + count + 1) * (cells / length)
    covered = np.clip(borders - np.arange(cells)[:, None], 0, 1)
    return np.diff(covered).astype(np.float32)


def _averaged(image: Image.Image, panel: Size) -> Pixels:
    scale = min(panel[0] / image.width, panel[1] / image.height)
    columns, rows = (max(round(side * scale), 1) for side in image.size)
    total = np.zeros((3, rows, columns), np.float32)
    for left, top, light in _tiles(image):
        down = _shares(top, light.shape[1], image.height, rows)
        across = _shares(left, light.shape[2], image.width, columns)
        total += down @ light @ across.T
    return _encoded(total)


def scaled(image: Image.Image, panel: Size, grid: Size | None) -> Pixels:
    """Return a picture as large as fits a panel: by whole steps if it has a grid."""
    return _sharp(image, grid, panel) if grid else _averaged(image, panel)
