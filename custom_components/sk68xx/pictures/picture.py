"""A picture as a panel shows it, and the limits on the file that it comes from."""

from dataclasses import dataclass, field
from functools import cached_property
from zlib import crc32

MAX_PICTURE_BYTES = 10 * 1024 * 1024
MAX_PICTURE_PIXELS = 25_000_000
"""Of all frames together."""
MAX_WEBP_PIXELS = 8_000_000
"""Of one frame. Pillow holds four copies of a WebP while it decodes it."""
MAX_PICTURE_FRAMES = 10_000
"""Even the smallest frame takes time to decode."""
MAX_STORED_BYTES = 512_000
"""Of `Picture.frames`, which every preset that shows the picture stores."""


@dataclass(frozen=True, slots=True)
class Picture:
    """One frame or an animation, fitted to a panel."""

    width: int
    height: int
    frames: bytes = field(repr=False)
    """sRGB, three bytes a pixel, row by row from the top left, frame after frame."""
    seconds: tuple[float, ...]
    """How long each frame shows, always more than 0."""


@dataclass(frozen=True)
class Image:
    """What `show_image` was given: a picture, or the entity whose picture to follow."""

    picture: Picture | None = None
    source: str | None = None

    @cached_property
    def id(self) -> str:
        """Return eight hex digits that tell it from other images in a light's state."""
        content = self.picture.frames if self.picture else b""
        return f"{crc32(self.source.encode() if self.source else content):08x}"


class PictureError(Exception):
    """A file that is refused, with the key and the placeholders of the message."""

    def __init__(self, key: str, **details: object) -> None:
        super().__init__(key)
        self.key = key
        self.details = details
