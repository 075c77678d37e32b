"""The actions that change or read what a light shows. All checks come before any change."""

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import ServiceCall, ServiceResponse
from homeassistant.exceptions import HomeAssistantError

from ..color.color import WHITE, Color
from ..const import DOMAIN
from ..errors import invalid_call, quoted
from ..inputs.entity_readers import TIMER, bar_number
from ..looks.alerts import Alert
from ..looks.commands import Paint, TurnOn
from ..looks.content import NO_EFFECT, Bar, Solid, Style
from ..looks.effect_names import (
    EFFECTS_WITHOUT_SOUND,
)
from ..looks.goals import drawable
from ..looks.resolved import ResolvedContent
from ..render.texts import TextLayout
from ..runtime.strip import Strip
from ..shapes.directions import DIRECTIONS
from .color_input import read_color, read_color_or_none
from .color_list import read_colors
from .name_input import choose
from .panels import panel_zone, read_text, source_state
from .schemas import read_brightness
from .sound_effects import require_sound_for

_ALERT_SECONDS: float = 5


def _color(call: ServiceCall) -> Color | None:
    return read_color(call.data["color"]) if "color" in call.data else None


async def set_effect(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Start an effect with its settings."""
    data, lights = call.data, strip.lights
    effect = data.get("effect")
    require_sound_for(lights, zone_id, effect)
    if effect is not None and not lights.find(zone_id, effect):
        choose(effect, lights.effect_list(zone_id), "unknown_effect")
    settings = {key: data[key] for key in ("speed", "intensity") if key in data}
    if "palette" in data:
        settings["palette"] = choose(
            data["palette"], strip.palettes.names, "unknown_palette"
        )
    if "direction" in data:
        settings["direction"] = choose(
            data["direction"], DIRECTIONS, "unknown_direction"
        )
    if "background" in data:
        settings["background"] = read_color_or_none(data["background"])
    seconds, brightness = data.get("transition"), read_brightness(data)
    command = TurnOn(
        zone_id, brightness, _color(call), effect, seconds, seconds, settings
    )
    await strip.commands.async_submit(call.context, command)


async def stop_fade(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Hold a light as it shows."""
    await strip.async_stop_fade(zone_id, call.context)


async def set_pixels(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Paint pixels."""
    count, start = strip.layout.zones[zone_id].count, call.data["start"]
    if start >= count:
        raise invalid_call("start_outside", start=start, last=count - 1)
    colors = read_colors(call.data["colors"], count - start)
    command = Paint(zone_id, start, colors, call.data.get("transition", 0))
    await strip.commands.async_submit(call.context, command)


async def get_pixels(strip: Strip, zone_id: str, _: ServiceCall) -> ServiceResponse:
    """Return the levels on the wire."""
    try:
        await strip.async_written()
    except TimeoutError as error:
        raise HomeAssistantError(
            translation_domain=DOMAIN, translation_key="pixels_not_written"
        ) from error
    zone = strip.layout.zones[zone_id]
    return {"pixels": strip.pixels(zone).tolist()}


async def notify(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Show a timed alert."""
    data = call.data
    name, lights = data.get("effect", NO_EFFECT), strip.lights
    if (found := lights.find_listed(name)) is None:
        choices = ", ".join(EFFECTS_WITHOUT_SOUND + lights.effects.names)
        raise invalid_call("unknown_effect", value=quoted(name), choices=choices)
    color, brightness = _color(call) or WHITE, read_brightness(data) or 255
    resolved = drawable(ResolvedContent(found.styled(Style(color))), zone_id, lights)
    if resolved.follows_sound:
        raise invalid_call("alert_with_sound", value=quoted(name))
    effect = None if isinstance(found, Solid) else resolved
    text, seconds = None, _ALERT_SECONDS
    if "text" in data:
        if effect:
            raise invalid_call("text_or_effect")
        text = read_text(data["text"])
        layout = TextLayout(text, panel_zone(strip, zone_id))
        seconds = layout.pass_seconds if layout.scrolls else seconds
    alert = Alert(
        zone_id, data.get("duration", seconds), color, brightness, effect, text
    )
    await strip.commands.async_submit(call.context, alert)


def _limit(field: str, value: object) -> float:
    if (number := bar_number(value)) is None:
        raise invalid_call("not_finite", field=field, value=quoted(value))
    return number


async def show_progress(strip: Strip, zone_id: str, call: ServiceCall) -> None:
    """Draw a bar."""
    data = call.data
    if ("value" in data) == ("source" in data):
        raise invalid_call("value_or_source")
    limits = {"minimum": 0, "maximum": 100}
    if source := data.get("source"):
        state = source_state(call, source)
        if (
            state.domain != TIMER
            and bar_number(state.state) is None
            and state.state
            not in (
                STATE_UNAVAILABLE,
                STATE_UNKNOWN,
            )
        ):
            raise invalid_call(
                "source_not_a_number", source=source, value=quoted(state.state)
            )
        if state.domain in ("number", "input_number") and "max" in state.attributes:
            limits["minimum"] = state.attributes.get("min", 0)
            limits["maximum"] = state.attributes["max"]
    minimum, maximum = (_limit(key, data.get(key, limits[key])) for key in limits)
    if minimum == maximum:
        raise invalid_call("empty_range")
    bar = Bar(data.get("value", 0), minimum, maximum, entity_id=source)
    command = TurnOn(zone_id, read_brightness(data), _color(call), bar)
    await strip.commands.async_submit(call.context, command)
