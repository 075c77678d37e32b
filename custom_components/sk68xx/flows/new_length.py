"""What another number of pixels means for a strip's options. All of it takes a while."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry

from ..outputs import OutputError, Problem
from ..setup.settings import CUSTOM, LINE, Settings
from .fit import check_panel, cut_off
from .problems import FieldProblem, checking, refusal


def options_for(entry: ConfigEntry, data: Mapping[str, Any]) -> dict[str, Any]:
    """Return an entry's options, as a line's if its positions do not fit new data.

    Refusing would be a trap, since new positions are checked against the stored length.
    """
    options = dict(entry.options)
    settings = Settings.from_values({**data, **options})
    if settings.shape == CUSTOM:
        try:
            _ = settings.light_count
        except OutputError:
            # The width was at most a ledmap's. It must not make a panel of the line.
            options |= {"shape": LINE, "panel_width": 0}
    return options


def check_length(entry: ConfigEntry, data: Mapping[str, Any]) -> Problem | None:
    """Raise OutputError if an entry does not fit new data, or return any warning."""
    options = options_for(entry, data)
    settings = Settings.from_values({**data, **options})
    with checking("pixel_count"):
        count = settings.light_count
    try:
        if panel := settings.panel:
            check_panel(panel)
    except OutputError:
        width = settings.panel_width
        raise refusal("pixel_count", "panel_cut_off", width=width) from None
    if names := cut_off(entry, count):
        raise refusal("pixel_count", "segments_cut_off", segments=names)
    if options != entry.options:
        return FieldProblem("becomes_a_line", field="pixel_count")
    return _pixels_left_dark(entry, settings)


def _pixels_left_dark(entry: ConfigEntry, settings: Settings) -> Problem | None:
    """Return a warning if the strip has grown past its pixel map.

    It refuses nothing: the map can only name the new pixels once they are stored.
    """
    count = settings.pixel_count
    before = entry.data["pixel_count"] or count  # A damaged entry has none.
    if count <= before or settings.light_count == count:
        return None
    new = f"{before}-{count - 1}" if count - before > 1 else before
    return FieldProblem("map_leaves_dark", {"positions": new}, field="pixel_count")
