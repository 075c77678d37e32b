"""From a picture file to a panel's pixels. All of it blocks."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from io import BytesIO
from itertools import groupby, islice
import struct

import numpy as np
from PIL import ExifTags, Image, ImageSequence, WebPImagePlugin

from .headers import Size, frame_sizes
from .picture import (
    MAX_PICTURE_BYTES,
    MAX_PICTURE_FRAMES,
    MAX_PICTURE_PIXELS,
    MAX_STORED_BYTES,
    MAX_WEBP_PIXELS,
    Picture,
    PictureError,
)
from .scaling import Pixels, art_grid, scaled

__all__ = [
    "MAX_PICTURE_BYTES",
    "MAX_PICTURE_FRAMES",
    "MAX_PICTURE_PIXELS",
    "PictureError",
    "decode_picture",
    "refit",
]

type _Frames = Iterable[tuple[Image.Image, float]]
"""Each frame and its seconds. A frame may be gone once the next has been taken."""

# Naming the WebP plugin spares Pillow loading all its others to find it.
_FORMATS = ("PNG", "JPEG", "GIF", WebPImagePlugin.WebPImageFile.format)
# What Pillow raises for a damaged file.
_DAMAGE = (
    OSError,
    EOFError,
    SyntaxError,
    ValueError,
    TypeError,
    LookupError,
    struct.error,
    Image.DecompressionBombError,
)
# The most that JPEG and GIF allow. Each row costs memory, however short it is.
_LONGEST_SIDE = 65_535
# A JPEG decodes at a half, quarter or eighth of its size, though not in linear light.
_LEAST_JPEG_SIZE = (1024, 1024)
# Browsers show a frame of 10 ms or less for 100 ms, and animations are made to suit.
_TOO_SHORT_MS = 10
_USUAL_SECONDS = 0.1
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


def _count_frames(data: bytes) -> int:
    """Return the number of frames, unless they are past the limits."""
    count = 0
    for count, (width, height) in enumerate(frame_sizes(data), 1):
        if (
            count * width * height > MAX_PICTURE_PIXELS
            or count > MAX_PICTURE_FRAMES
            or max(width, height) > _LONGEST_SIDE
        ):
            raise PictureError(
                "picture_too_many_pixels",
                million_pixels=MAX_PICTURE_PIXELS // 1_000_000,
                frames=MAX_PICTURE_FRAMES,
            )
    if not count:
        raise PictureError("picture_unreadable")
    if data.startswith(b"RIFF") and width * height > MAX_WEBP_PIXELS:
        raise PictureError(
            "webp_too_large", million_pixels=MAX_WEBP_PIXELS // 1_000_000
        )
    return count


def _frames_of(image: Image.Image, count: int) -> _Frames:
    # An animated PNG may begin with a still for programs that cannot play it.
    first = int(image.info.get("default_image", False))
    for frame in islice(ImageSequence.Iterator(image), first, first + count):
        frame.load()
        milliseconds = frame.info.get("duration", 0)
        is_too_short = milliseconds <= _TOO_SHORT_MS
        yield frame, _USUAL_SECONDS if is_too_short else milliseconds / 1000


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
) -> Picture:
    is_swapped, down, across = turn
    room = panel[::-1] if is_swapped else panel
    grid = art_grid((frame for frame, _ in frames()), room)

    def fit(frame: Image.Image) -> bytes:
        # Turned once it is small, which saves a copy of the whole picture.
        pixels = scaled(frame, room, grid)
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
    return Picture(*panel, b"".join(pixels), seconds)


def decode_picture(data: bytes, width: int, height: int) -> Picture:
    """Return a PNG, JPEG, WebP or GIF centred on a panel, or raise PictureError."""
    if len(data) > MAX_PICTURE_BYTES:
        raise PictureError("picture_too_large", megabytes=MAX_PICTURE_BYTES >> 20)
    try:
        count = _count_frames(data)
        with Image.open(BytesIO(data), formats=_FORMATS) as image:
            image.draft(None, _LEAST_JPEG_SIZE)
            # Before the EXIF data, whose reader would load it and hide any damage.
            image.load()
            frames = partial(_frames_of, image, count)
            return _fitted(frames, count, (width, height), _turn_of(image))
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
    return _fitted(frames, len(images), (width, height))
