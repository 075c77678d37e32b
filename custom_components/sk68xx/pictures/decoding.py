"""From a picture file to a panel's pixels. All of it blocks."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import groupby
import struct

import numpy as np
from PIL import ExifTags, Image

from .opening import Film
from .picture import MAX_STORED_BYTES, Picture, PictureError, Size
from .scaling import Pixels, art_grid, is_black_on_clear, scaled

type _Frames = Iterable[tuple[Image.Image, float]]
"""Each frame and its seconds. A frame may be gone once the next has been taken."""

# What Pillow raises for a damaged file.
_DAMAGE = (
    OSError,
    EOFError,
    SyntaxError,
    ValueError,
    TypeError,
    LookupError,
    RuntimeError,
    ZeroDivisionError,
    struct.error,
    Image.DecompressionBombError,
)
# For each EXIF orientation: whether to swap the axes, then the steps down and across.
_UPRIGHT = (False, 1, 1)
_TURNS = {
    2: (False, 1, -1),
    3: (False, -1, -1),
    4: (False, -1, 1),
    5: (True, 1, 1),
    6: (True, 1, -1),
    7: (True, -1, -1),
    8: (True, -1, 1),
}


def _turn_of(image: Image.Image) -> tuple[bool, int, int]:
    # Damaged EXIF data is no reason to refuse a good picture.
    with suppress(*_DAMAGE):
        return _TURNS[image.getexif()[ExifTags.Base.Orientation]]
    return _UPRIGHT


def _centred(pixels: Pixels, panel: Size) -> bytes:
    rows, columns, _ = pixels.shape
    left, top = (panel[0] - columns) // 2, (panel[1] - rows) // 2
    canvas = np.zeros((panel[1], panel[0], 3), np.uint8)
    canvas[top : top + rows, left : left + columns] = pixels
    return canvas.tobytes()


def _merged(
    frames: _Frames, count: int, most: int, fit: Callable[[Image.Image], bytes]
) -> Iterator[tuple[bytes, float]]:
    """Return at most `most` frames. The longest of each run stands for the whole run."""
    for _, run in groupby(enumerate(frames), lambda each: each[0] * most // count):
        longest = total = 0.0
        for _, (frame, seconds) in run:
            total += seconds
            if seconds > longest:
                longest, pixels = seconds, fit(frame)
        yield pixels, total


def _fitted(
    frames: Callable[[], _Frames],
    count: int,
    panel: Size,
    turn: tuple[bool, int, int] = _UPRIGHT,
    is_shape: bool = False,
) -> Picture:
    is_swapped, down, across = turn
    room = panel[::-1] if is_swapped else panel
    grid = art_grid((frame for frame, _ in frames()), room, is_shape)

    def fit(frame: Image.Image) -> bytes:
        # Turned once it is small, which saves a copy of the whole picture.
        pixels = scaled(frame, room, grid, is_shape)
        upright = (pixels.swapaxes(0, 1) if is_swapped else pixels)[::down, ::across]
        return _centred(upright, panel)

    most = max(MAX_STORED_BYTES // (3 * panel[0] * panel[1]), 1)
    shown = [
        (pixels, round(sum(seconds for _, seconds in alike), 6))
        for pixels, alike in groupby(
            _merged(frames(), count, most, fit), lambda f: f[0]
        )
    ]
    pixels, seconds = zip(*shown, strict=True)
    return Picture(*panel, b"".join(pixels), seconds, is_shape)


def decode_picture(data: bytes, width: int, height: int) -> Picture:
    """Return a picture file centred on a panel, or raise PictureError."""
    try:
        film = Film(data, panel := (width, height))
        with closing(film.image) as image:
            turn = _turn_of(image)
            is_shape = is_black_on_clear(frame for frame, _ in film.frames())
            return _fitted(film.frames, film.count, panel, turn, is_shape)
    except _DAMAGE as error:
        raise PictureError("picture_unreadable") from error


def _without_bars(lit: Pixels, least: float) -> slice:
    """Return the middle of an axis that holds all that is lit, and `least` pixels."""
    places = lit.nonzero()[0]
    before = int(places.min(initial=len(lit)))
    after = len(lit) - 1 - int(places.max(initial=-1))
    spare = max(int(min(2 * before + 1, 2 * after, len(lit) - least)), 0)
    return slice(spare // 2, len(lit) - (spare + 1) // 2)


def refit(picture: Picture, width: int, height: int) -> Picture:
    """Return a picture for a panel of another size, less any needless black bars."""
    if (width, height) == (picture.width, picture.height):
        return picture
    shape = (-1, picture.height, picture.width, 3)
    film = np.frombuffer(picture.frames, np.uint8).reshape(shape)
    rows = _without_bars(film.max((0, 2, 3)), picture.width * height / width)
    columns = _without_bars(film.max((0, 1, 3)), picture.height * width / height)
    images = [Image.fromarray(frame) for frame in film[:, rows, columns]]
    frames = partial(zip, images, picture.seconds)
    fitted = _fitted(frames, len(images), (width, height))
    return replace(fitted, is_shape=picture.is_shape)
