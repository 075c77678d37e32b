"""The options' section on the shape, and what its answers mean together."""

from typing import Any

from homeassistant.helpers import selector

from ..setup.settings import CONE, CUSTOM, LINE, RING, SHAPES, Settings
from ..shapes.positions import UP_AXES
from .fields import Number, choice
from .problems import refusal

# Its text becomes the positions, and it is not stored itself.
POSITIONS_FILE = "positions_file"
SHAPE_FIELDS: dict[str, selector.Selector[Any]] = {
    "shape": choice(SHAPES, translation_key="shape"),
    "cone_turns": Number(1, 200, step=0.5),
    "positions": selector.TextSelector({"multiline": True}),
    # Phones offer no file whose ending they do not know, such as .xmodel, by its ending.
    POSITIONS_FILE: selector.FileSelector({"accept": "*/*"}),
    # A translation's key cannot begin with a hyphen, so the axes are their own labels.
    "up_axis": choice({each: each for each in UP_AXES}, translation_key="up_axis"),
}


def as_stored(positions: str) -> str:
    """Return positions as a browser sends them back. Their lines keep their numbers."""
    return positions.replace("\r\n", "\n").replace("\r", "\n").rstrip()


def _has_new_positions(settings: Settings, stored: Settings) -> bool:
    return settings.positions not in ("", as_stored(stored.positions))


def meant_shape(settings: Settings, shown: Settings, stored: Settings) -> str:
    """Return custom for someone who gave positions and left the shape at line."""
    is_left_at_line = settings.shape == shown.shape == LINE
    is_meant = is_left_at_line and _has_new_positions(settings, stored)
    return CUSTOM if is_meant else settings.shape


def check_shape(settings: Settings, stored: Settings) -> None:
    """Raise OutputError for an answer that the chosen shape would ignore."""
    if settings.shape != CUSTOM and _has_new_positions(settings, stored):
        raise refusal("shape", "positions_need_custom")
    if settings.shape in (RING, CONE) and settings.panel_width:
        raise refusal("panel_width", "panel_needs_line")
