"""Notice WLED's ledmap in the pixel map, where it would fail or be scrambled."""

import re

from ..setup.settings import LINE, Settings
from .problems import refusal

_MAP_KEY = re.compile(r"\bmap\W?\s*:")
_NUMBER = re.compile(r"\d+")
# "0 -1" is a range, as it always was. After a comma, -1 can only be a gap.
_GAP = re.compile(r"(?:^|[\[,;])\s*+-1")
_SINGLE_NUMBERS = re.compile(r"(?:[\s,;\[\]]*+(?:-1|\d++)(?![^\s,;\]]))++[\s,;\]]*+")
# Two rows of two.
_FEWEST_CELLS = 4


def check_for_ledmap(settings: Settings, stored: Settings) -> None:
    """Raise OutputError, with the way to Positions, if the pixel map is a ledmap."""
    text = settings.pixel_map
    is_list = (
        _SINGLE_NUMBERS.fullmatch(text) and len(_NUMBER.findall(text)) >= _FEWEST_CELLS
    )
    if _MAP_KEY.search(text) or (is_list and _GAP.search(text)):
        raise refusal("pixel_map", "map_is_ledmap")
    is_as_stored = text == stored.pixel_map and _is_serpentine(stored)
    if is_list and _is_serpentine(settings) and not is_as_stored:
        raise refusal("pixel_map", "map_may_be_ledmap")


def _is_serpentine(settings: Settings) -> bool:
    return (
        settings.shape == LINE
        and settings.panel_width > 0
        and settings.panel_serpentine
    )
