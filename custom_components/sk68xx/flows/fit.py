"""Check that a panel, segments and indicators fit the light's pixels."""

from homeassistant.config_entries import ConfigEntry

from ..outputs.panel import Panel
from ..outputs.pixel_map import parse_pixel_map
from ..setup.settings import RING, Settings
from .problems import checking, refusal

_MOST_SIZES_NAMED = 8


def _divisors(number: int) -> list[int]:
    return [each for each in range(1, number + 1) if number % each == 0]


def cut_off(entry: ConfigEntry, count: int) -> str:
    """Return the names of the segments and indicators that need more pixels."""
    parts = entry.subentries.values()
    return ", ".join(
        each.title
        for each in parts
        if max(each.data["first"], each.data["last"]) >= count
    )


def _across_the_seam(entry: ConfigEntry) -> str:
    parts = entry.subentries.values()
    return ", ".join(
        each.title for each in parts if each.data["first"] > each.data["last"]
    )


def check_pixels(entry: ConfigEntry, settings: Settings) -> None:
    """Raise OutputError if new options do not fit together, or what the entry has.

    This reads the positions, so it takes a while.
    """
    with checking("pixel_map"):
        mapped = len(parse_pixel_map(settings.pixel_map, settings.pixel_count))
    if names := cut_off(entry, mapped):
        raise refusal("pixel_map", "map_cuts", count=mapped, names=names)
    if settings.shape != RING and (names := _across_the_seam(entry)):
        raise refusal("shape", "seam_crossed", names=names)
    with checking("positions"):
        count = settings.light_count
    if names := cut_off(entry, count):
        raise refusal("positions", "ledmap_cuts", count=count, names=names)
    if panel := settings.panel:
        if count < settings.pixel_count and count % panel.width:
            # Either could be put right. The one that was just changed is the likelier.
            is_new_map = settings.pixel_map != Settings.of(entry).pixel_map
            field = "pixel_map" if is_new_map else "panel_width"
            raise refusal(field, "map_cuts_panel", count=count, width=panel.width)
        check_panel(panel)


def check_panel(panel: Panel) -> None:
    """Raise OutputError, with sizes that would fit, if a panel's do not."""
    count = panel.pixel_count
    if count % panel.width:
        nearest = sorted(_divisors(count), key=lambda width: abs(width - panel.width))
        widths = sorted(nearest[:_MOST_SIZES_NAMED])
        sizes = ", ".join(
            f"{width} \N{MULTIPLICATION SIGN} {count // width}" for width in widths
        )
        raise refusal(
            "panel_width", "panel_size", width=panel.width, count=count, sizes=sizes
        )
    columns_left = panel.width % (panel.tile_width or 1)
    if columns_left or panel.height % (panel.tile_height or 1):
        raise refusal(
            "tile_width" if columns_left else "tile_height",
            "tile_size",
            width=panel.width,
            height=panel.height,
            widths=", ".join(map(str, _divisors(panel.width))),
            heights=", ".join(map(str, _divisors(panel.height))),
        )
