"""The websocket commands behind the card."""

from homeassistant.components import websocket_api
from homeassistant.core import HomeAssistant, callback

from . import brush, controls, formulas, live_view, sound_meter, uploads


@callback
def async_register_commands(hass: HomeAssistant) -> None:
    """Register the commands."""
    for command in (
        live_view.subscribe,
        sound_meter.subscribe,
        controls.describe,
        controls.preview,
        controls.canvas,
        formulas.describe,
        formulas.preview,
        brush.paint,
        brush.look,
        brush.restore,
        uploads.show_upload,
    ):
        websocket_api.async_register_command(hass, command)
