"""What a picture file would take to decode, from its headers alone.

Pillow cannot be asked: it may fill a canvas of the claimed size as it opens a GIF or an
animated PNG, and it takes seconds to count the frames of a long GIF.
"""

from collections.abc import Iterator
from io import BytesIO
from struct import unpack_from

from PIL.JpegImagePlugin import JpegImageFile

type Size = tuple[int, int]

_GIF_EXTENSION, _GIF_IMAGE, _GIF_END = b"!,;"
_JPEG_METADATA = [bytes([0xFF, marker]) for marker in (*range(0xE0, 0xF0), 0xFE)]
_MOST_BLOCKS = 100_000


def _check_blocks(count: int) -> None:
    """Refuse more blocks than a real file has, since Pillow keeps an object for each."""
    if count > _MOST_BLOCKS:
        raise ValueError("too many blocks")


def _gif_palette_bytes(flags: int) -> int:
    return 6 << (flags & 7) if flags & 128 else 0


def _gif(data: bytes) -> Iterator[Size]:
    width, height, flags = unpack_from("<HHB", data, 6)
    at, end = 13 + _gif_palette_bytes(flags), len(data)
    blocks = 0
    while at < end and (kind := data[at]) != _GIF_END:
        at += 1
        if kind == _GIF_IMAGE:
            left, top, across, down, flags = unpack_from("<HHHHB", data, at)
            # A frame that overhangs the canvas enlarges it.
            width, height = max(width, left + across), max(height, top + down)
            yield width, height
            at += 10 + _gif_palette_bytes(flags)
        elif kind == _GIF_EXTENSION:
            # Pillow would read on past an empty one, to frames that are not seen here.
            if data[at + 1] == 0 and data[at] != 0xFE:
                raise ValueError("empty GIF extension")
            at += 1
        else:
            continue
        while at < end and (length := data[at]):
            at += length + 1
            if kind == _GIF_EXTENSION:
                _check_blocks(blocks := blocks + 1)
        at += 1


def _png(data: bytes) -> Iterator[Size]:
    size, frames, at, blocks = (0, 0), 1, 8, 0
    while at + 8 <= len(data) and (kind := data[at + 4 : at + 8]) != b"IEND":
        _check_blocks(blocks := blocks + 1)
        if kind == b"IHDR":
            width, height = unpack_from(">II", data, at + 8)
            size = max(size[0], width), max(size[1], height)
        elif kind == b"acTL":
            frames = max(frames, *unpack_from(">I", data, at + 8))
        at += 12 + unpack_from(">I", data, at)[0]
    for _ in range(frames):
        yield size


def _webp(data: bytes) -> Iterator[Size]:
    if data[12:16] == b"VP8 ":
        width, height = unpack_from("<HH", data, 26)
        size = width & 0x3FFF, height & 0x3FFF
    elif data[12:16] == b"VP8L":
        (bits,) = unpack_from("<I", data, 21)
        size = (bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1
    else:
        width, height = (int.from_bytes(data[at : at + 3], "little") for at in (24, 27))
        size = width + 1, height + 1
    at = 12
    while at + 8 <= len(data):
        kind, length = unpack_from("<4sI", data, at)
        if kind in (b"VP8 ", b"VP8L", b"ANMF"):
            yield size
        at += 8 + length + length % 2


def _jpeg(data: bytes) -> Iterator[Size]:
    _check_blocks(sum(map(data.count, _JPEG_METADATA)))
    yield JpegImageFile(BytesIO(data)).size


def frame_sizes(data: bytes) -> Iterator[Size]:
    """Return the size of the canvas at each frame. Another kind of file has none."""
    if data.startswith(b"\x89PNG\r\n\x1a\n"):
        return _png(data)
    if data.startswith((b"GIF87a", b"GIF89a")):
        return _gif(data)
    if data.startswith(b"\xff\xd8\xff"):
        return _jpeg(data)
    if data.startswith(b"RIFF") and data[8:12] == b"WEBP":
        return _webp(data)
    return iter(())
