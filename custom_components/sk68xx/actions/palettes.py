"""The actions that save, rename and delete palettes. They have no target."""

from dataclasses import replace

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import ServiceCall

from ..effects.palettes import (
    DEFAULT_PALETTE,
    MAX_PALETTE_COLORS,
    PALETTE_NAMES,
    UserPalette,
)
from ..errors import invalid_call, quoted
from ..looks.renames import PaletteRename
from ..names import name_key
from ..runtime.renames import async_rename_in_all_strips
from ..storage.effect_library import EFFECT_LIBRARY
from ..storage.palette_library import MAX_PALETTES, PALETTE_LIBRARY
from .color_list import read_colors
from .name_input import read_new_name
from .permissions import async_require_all_lights


def _require_free(name: str) -> None:
    if (key := name_key(name)) in map(name_key, PALETTE_NAMES):
        raise invalid_call("palette_name_taken", value=quoted(name))
    # A palette's name is the state of each select that has chosen it.
    if key in (STATE_UNKNOWN, STATE_UNAVAILABLE):
        raise invalid_call("palette_name_is_state", value=quoted(name))


async def save_palette(call: ServiceCall) -> None:
    """Store colours under a name."""
    await async_require_all_lights(call)
    library, name = call.hass.data[PALETTE_LIBRARY], read_new_name(call.data["name"])
    colors = read_colors(call.data["colors"], MAX_PALETTE_COLORS, "palette_size")
    if len(colors) < 2:
        raise invalid_call("palette_size", room=MAX_PALETTE_COLORS)
    saved, key = library.catalog.expected, name_key(name)
    if (old := saved.get(key)) is None:
        _require_free(name)
        if len(saved) >= MAX_PALETTES:
            raise invalid_call("too_many_palettes", most=MAX_PALETTES)
    # The first spelling stays, since scenes hold it.
    new = UserPalette(old.name if old else name, tuple(colors), call.data["blend"])
    await library.catalog.async_edit({key: new})


def _own_palette(call: ServiceCall) -> UserPalette:
    library, name = call.hass.data[PALETTE_LIBRARY], call.data["name"]
    if (palette := library.catalog.expected.get(name_key(name))) is None:
        names = ", ".join(library.palettes) or "-"
        raise invalid_call("unknown_own_palette", value=quoted(name), choices=names)
    return palette


async def rename_palette(call: ServiceCall) -> None:
    """Give a palette another name, in all strips."""
    await async_require_all_lights(call)
    catalog, old = call.hass.data[PALETTE_LIBRARY].catalog, _own_palette(call)
    name = read_new_name(call.data["new_name"])
    old_key, key = name_key(old.name), name_key(name)
    if key != old_key:
        _require_free(name)
        if key in catalog.expected:
            raise invalid_call("palette_exists", value=quoted(name))
    # The old name goes last, so that no look is ever without its palette.
    await catalog.async_edit({key: replace(old, name=name)})
    await async_rename_in_all_strips(call.hass, PaletteRename(old.name, name))
    await call.hass.data[EFFECT_LIBRARY].async_follow_palette(old.name, name)
    if key != old_key:
        await catalog.async_edit({old_key: None})


async def delete_palette(call: ServiceCall) -> None:
    """Forget a palette."""
    await async_require_all_lights(call)
    name = _own_palette(call).name
    await call.hass.data[PALETTE_LIBRARY].catalog.async_edit({name_key(name): None})
    await call.hass.data[EFFECT_LIBRARY].async_follow_palette(name, DEFAULT_PALETTE)
