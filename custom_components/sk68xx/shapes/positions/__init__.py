"""Where each pixel is, read from a text in any of the forms that people have it in."""

from .orientation import AUTO, UP_AXES
from .reader import Positions, read_positions
from .text import MAX_LENGTH, too_long

__all__ = ["AUTO", "MAX_LENGTH", "UP_AXES", "Positions", "read_positions", "too_long"]
