"""A picture as a panel shows it, and the limits on the file that it comes from."""

from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from zlib import crc32

type Size = tuple[int, int]

MAX_PICTURE_BYTES = 32 * 1024 * 1024
"""Of a file in any format. opening.py has the other limits."""
MAX_STORED_BYTES = 512_000
"""Of `Picture.frames`."""


@dataclass(frozen=True)
class Picture:
    """One frame or an animation, fitted to a panel."""

    width: int
    height: int
    frames: bytes = field(repr=False)
    """sRGB, three bytes a pixel, row by row from the top left, frame after frame."""
    seconds: tuple[float, ...]
    """How long each frame shows, always more than 0."""
    is_shape: bool = False
    """Whether it has no colours of its own. Then its frames are grey, and say how much
    of the light's colour each pixel shows."""

    @cached_property
    def digest(self) -> str:
        """Return what identifies it. The first eight digits are its released name."""
        whole = sha256(repr((self.width, self.height, self.seconds)).encode())
        whole.update(self.frames + b"shape" * self.is_shape)
        return f"{crc32(self.frames):08x}{whole.hexdigest()[:24]}"


class PictureError(Exception):
    """A file that is refused, with the key and the placeholders of the message."""

    def __init__(self, key: str, **details: object) -> None:
        super().__init__(key)
        self.key = key
        self.details = details
