"""The actions that need a panel: text and pictures."""

import re

from homeassistant.core import ServiceCall

from ..effects.palettes import DEFAULT_PALETTE
from ..errors import invalid_call, quoted
from ..looks.commands import TurnOn
from ..looks.content import Image, Text
from ..looks.layout import Zone
from ..names import MAX_TEXT_LENGTH, clean_text
from ..pictures.picture import PictureError
from ..runtime.images import SOURCE_DOMAINS, Size, async_load_file
from ..runtime.strip import Strip
from .color_input import read_color
from .schemas import read_brightness

_LONGEST_PATH = 4096
_URL = re.compile(r"\s*[a-z][a-z+-]*://|\s*data:", re.IGNORECASE)


def panel_zone(strip: Strip, zone_id: str) -> Zone:
    """Return a light's zone, or raise an error that says why it is no panel."""
    zone = strip.layout.zones[zone_id]
    if not zone.width:
        raise invalid_call(
            "needs_whole_rows" if strip.layout.strip.width else "needs_panel"
        )
    return zone


def read_text(text: str) -> str:
    """Return a text on one line, or raise a translated error."""
    if len(text) > MAX_TEXT_LENGTH:
        raise invalid_call("text_too_long", most=MAX_TEXT_LENGTH)
    return clean_text(text)


async def show_text(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Write on a panel. A colour takes the place of the palette."""
    data = call.data
    panel_zone(strip, zone_id)
    text = Text(read_text(data["text"]))
    color = read_color(data["color"]) if "color" in data else None
    settings = {"palette": DEFAULT_PALETTE} if color else {}
    command = TurnOn(
        zone_id,
        read_brightness(data),
        color,
        text,
        data.get("transition"),
        settings=settings,
    )
    await strip.commands.async_submit(call.context, command)


async def _async_from_file(call: ServiceCall, path: str, size: Size) -> Image:
    if len(path) > _LONGEST_PATH or _URL.match(path):
        raise invalid_call("not_a_path", value=quoted(path))
    picture = await async_load_file(call.hass, path.strip(), size)
    return Image(picture.digest, picture=picture)


async def _async_from_entity(
    strip: Strip, call: ServiceCall, source: str, size: Size
) -> Image:
    if (state := call.hass.states.get(source)) is None:
        raise invalid_call("unknown_source", source=source)
    if state.domain not in SOURCE_DOMAINS:
        raise invalid_call("source_has_no_picture", source=source)
    await strip.images.async_load(source, size)
    return Image(source=source)


async def show_image(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Show a file, or follow an entity's picture."""
    data, size = call.data, panel_zone(strip, zone_id).size
    if ("path" in data) == ("source" in data):
        raise invalid_call("path_or_source")
    try:
        if "path" in data:
            image = await _async_from_file(call, data["path"], size)
        else:
            image = await _async_from_entity(strip, call, data["source"], size)
    except PictureError as error:
        value = quoted(data.get("path") or data["source"], longest=200)
        raise invalid_call(error.key, value=value, **error.details) from error
    command = TurnOn(
        zone_id, read_brightness(data), None, image, data.get("transition")
    )
    await strip.commands.async_submit(call.context, command)
