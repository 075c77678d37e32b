"""Open a picture file with Pillow, unless it would take too much memory or time."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

from PIL import Image
from PIL.AvifImagePlugin import AvifImageFile
from PIL.BmpImagePlugin import BmpImageFile, DibImageFile
from PIL.GifImagePlugin import GifImageFile
from PIL.IcoImagePlugin import IcoFile
from PIL.ImageFile import ImageFile
from PIL.JpegImagePlugin import JpegImageFile
from PIL.PngImagePlugin import PngImageFile
from PIL.WebPImagePlugin import WebPImageFile

from .picture import MAX_PICTURE_BYTES, PictureError, Size

_MOST_BYTES_UNLESS_JPEG = 10 << 20
_MOST_FRAMES = 10_000
_MOST_READS = 300_000
# The most that JPEG and GIF allow. Each row costs memory, however short it is.
_LONGEST_SIDE = 65_535
# In millions of pixels. A decoder that holds more copies of a frame is given fewer.
_JPEG = 250
_ALL_FRAMES = 100
_STILL = 25
_STILLS = {"WEBP": 8, "AVIF": 5, "DIB": 1}
_MOVING = 4
_MOVING_AVIF = 1
# A JPEG decodes at a half, quarter or eighth of its size, though not in linear light.
_LEAST_JPEG_SIZE = (1024, 1024)
# Browsers show a frame of 10 ms or less for 100 ms, and animations are made to suit.
_TOO_SHORT_MS = 10
_USUAL_SECONDS = 0.1
_GREY_STEPS = {"L;2": 85, "L;4": 17}


def _too_many_parts() -> PictureError:
    return PictureError("picture_too_many_parts", frames=_MOST_FRAMES)


class _File(BytesIO):
    """Refuses more blocks than a real file has, since Pillow keeps an object for each."""

    reads = 0

    def read(self, size: int | None = -1, /) -> bytes:
        self.reads += 1
        if self.reads > _MOST_READS:
            raise _too_many_parts()
        return super().read(size)


def _check(size: Size, million_pixels: float) -> None:
    if size[0] * size[1] > million_pixels * 1e6 or max(size) > _LONGEST_SIDE:
        raise PictureError(
            "picture_too_many_pixels",
            width=size[0],
            height=size[1],
            million_pixels=f"{million_pixels:.3g}",
        )


class _Bounded(ImageFile):
    """Checks a size as a plugin sets it. Opening or seeking may fill a canvas next."""

    frame_count = 1

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if name in ("_size", "frame_count"):
            _check(self.size, self._million_pixels())

    def _million_pixels(self) -> float:
        if self.format == "JPEG":
            return _JPEG
        still = _STILLS.get(self.format or "", _STILL)
        if (count := self.frame_count) == 1:
            return still
        moving = _MOVING_AVIF if self.format == "AVIF" else max(_MOVING, _STILL / count)
        return min(still, moving, _ALL_FRAMES / count)


def _open(file: _File, *plugins: type[ImageFile]) -> _Bounded:
    start = file.tell()
    for plugin in plugins:
        file.seek(start)
        try:
            image: _Bounded = type(plugin.__name__, (_Bounded, plugin), {})(file)
        except SyntaxError:
            continue
        return image
    raise PictureError("picture_unreadable")


def _icon(file: _File, panel: Size) -> Image.Image:
    """Return the icon that was drawn for a panel's size, or else the largest."""
    icons = IcoFile(file)
    index = icons.getentryindex((min(panel), min(panel)))
    # The list of icons need not tell the truth about their sizes.
    file.seek(icons.entry[index].offset)
    _open(file, PngImageFile, DibImageFile)
    return icons.frame(index)


def _shrink(jpeg: JpegImageFile, data: bytes, first_scan: int) -> None:
    # Unless its first scan holds everything, the decoder keeps it all at full size.
    header = b"\xff\xda\0" + bytes([length := 6 + 2 * jpeg.layers])
    if "progressive" in jpeg.info or not data.startswith(
        header, first_scan - length - 2
    ):
        _check(jpeg.size, _STILL)
    jpeg.draft(None, _LEAST_JPEG_SIZE)
    _check(jpeg.size, _STILL)


class Film:
    """The frames of a file in one of the formats named here, and in no other."""

    def __init__(self, data: bytes, panel: Size) -> None:
        is_jpeg = data.startswith(b"\xff\xd8\xff")
        most = MAX_PICTURE_BYTES if is_jpeg else _MOST_BYTES_UNLESS_JPEG
        if len(data) > most:
            raise PictureError("picture_too_large", megabytes=most >> 20)
        self._file = file = _File(data)
        self._first, self.count, self._grey_step = 0, 1, 1
        self.image: Image.Image
        if is_jpeg:
            self.image = jpeg = _open(file, JpegImageFile)
            assert isinstance(jpeg, JpegImageFile)
            _shrink(jpeg, data, file.tell())
        elif data.startswith(b"\0\0\1\0"):
            self.image = _icon(file, panel)
        else:
            others = PngImageFile, GifImageFile, WebPImageFile, BmpImageFile
            is_avif = data[4:8] == b"ftyp"
            self.image = image = _open(file, *([AvifImageFile] if is_avif else others))
            # An animated PNG may begin with a still for programs that cannot play it.
            self._first = int(image.info.get("default_image", False))
            self.count = getattr(image, "n_frames", 1) - self._first
            if self.count > _MOST_FRAMES:
                raise _too_many_parts()
            image.frame_count = self.count
        if isinstance(self.image, PngImageFile) and self.image.png:
            self._grey_step = _GREY_STEPS.get(self.image.png.im_rawmode, 1)
        # Before the EXIF data, whose reader would load it and hide any damage.
        self.image.load()

    def frames(self) -> Iterator[tuple[Image.Image, float]]:
        """Return each frame and its seconds. A frame is gone once the next is taken."""
        self._file.reads = 0
        image = self.image
        for index in range(self._first, self._first + self.count):
            image.seek(index)
            image.load()
            # Pillow widens a PNG's 2 or 4 bits of grey, but not its transparent level.
            step = self._grey_step
            if step > 1 and image.info.get("transparency", step) < step:
                image.info["transparency"] *= step
            milliseconds = image.info.get("duration", 0)
            is_too_short = milliseconds <= _TOO_SHORT_MS
            yield image, _USUAL_SECONDS if is_too_short else milliseconds / 1000
