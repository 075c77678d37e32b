"""The actions that need a panel: text and pictures."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.const import Platform
from homeassistant.core import ServiceCall, State

from ..effects.palettes import DEFAULT_PALETTE
from ..errors import invalid_call, quoted
from ..inputs.images import SOURCE_DOMAINS, Size, async_load_entity, async_load_file
from ..inputs.picture_files import entity_at
from ..looks.commands import TurnOn
from ..looks.content import Image, Text
from ..looks.zone import Zone
from ..names import MAX_TEXT_LENGTH, clean_text
from ..pictures.picture import PictureError
from ..runtime.strip import Strip
from .color_input import read_color
from .permissions import async_require
from .schemas import read_brightness


def panel_zone(strip: Strip, zone_id: str) -> Zone:
    """Return a light's zone, or raise an error that says why it is no panel."""
    zone = strip.layout.zones[zone_id]
    if zone.is_line:
        whole = strip.layout.strip
        if whole.shape.panel_width:
            raise invalid_call("needs_whole_rows")
        raise invalid_call("needs_panel" if whole.is_line else "needs_plain_segment")
    return zone


def source_state(call: ServiceCall, source: str) -> State:
    """Return the state of the entity that a call names, or raise a translated error."""
    if (state := call.hass.states.get(source)) is None:
        raise invalid_call("unknown_source", source=source)
    return state


def read_text(text: str) -> str:
    """Return a text on one line, or raise a translated error."""
    if len(text) > MAX_TEXT_LENGTH:
        raise invalid_call("text_too_long", most=MAX_TEXT_LENGTH)
    return clean_text(text)


async def show_text(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Write on a panel. A colour takes the place of the palette."""
    data = call.data
    panel_zone(strip, zone_id)
    if ("text" in data) == ("source" in data):
        raise invalid_call("text_or_source")
    if source := data.get("source"):
        source_state(call, source)
    text = Text(read_text(data.get("text", "")), entity_id=source)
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


@contextmanager
def explaining_refusal(name: str) -> Iterator[None]:
    """Turn the refusal of a picture into a translated error that names it."""
    try:
        yield
    except PictureError as error:
        value = quoted(name, longest=200)
        raise invalid_call(error.key, value=value, **error.details) from error


async def _async_followed(
    strip: Strip, call: ServiceCall, source: str, size: Size
) -> Image:
    if source_state(call, source).domain not in SOURCE_DOMAINS:
        raise invalid_call("source_has_no_picture", source=source)
    await strip.images.async_load(source, size)
    return Image(entity_id=source)


async def _async_at(strip: Strip, call: ServiceCall, place: str, size: Size) -> Image:
    """Return what a path, an address or a media id stands for."""
    if (entity_id := entity_at(call.hass, place)) is None:
        picture = await async_load_file(call.hass, place, size)
        return Image(picture.digest, picture=picture)
    await async_require(call, POLICY_READ, entity_id)
    if source_state(call, entity_id).domain != Platform.CAMERA:
        return await _async_followed(strip, call, entity_id, size)
    # A camera does not tell when its picture changes, so it cannot be followed.
    if (still := await async_load_entity(call.hass, entity_id, size)) is None:
        raise PictureError("picture_not_fetched")
    return Image(still.digest, picture=still)


async def show_image(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Show a file or a camera's still, or follow an entity's picture."""
    data, size = call.data, panel_zone(strip, zone_id).size
    given = [data[field] for field in ("path", "media", "source") if field in data]
    if len(given) != 1:
        raise invalid_call("path_or_source")
    brightness = read_brightness(data)
    load = _async_followed if "source" in data else _async_at
    with explaining_refusal(given[0]):
        image = await load(strip, call, given[0], size)
    command = TurnOn(zone_id, brightness, None, image, data.get("transition"))
    await strip.commands.async_submit(call.context, command)
