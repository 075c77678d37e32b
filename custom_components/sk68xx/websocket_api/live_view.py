"""A live view of a light's pixels. It does no work unless someone subscribes."""

from base64 import b64encode
from typing import Any

from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
import numpy as np
from numpy.typing import NDArray
import probatio as vol

from ..const import DOMAIN
from ..looks.layout import STRIP
from ..looks.zone import Zone
from ..runtime.strip import Strip
from ..shapes.shape import Kind, Shape
from .access import LightAccess

_MOST_FPS = 20
_MOST_BYTES_PER_SECOND = 160_000
_LAYOUT_SECONDS = 1
_LONGEST_SIDE = 1000


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/subscribe",
        vol.Required("entity_id"): cv.entity_id,
        vol.Optional("changes", default=False): bool,
    }
)
@callback
def subscribe(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send a light's layout and frames as they change."""
    if access := LightAccess.of(hass, connection, msg):
        connection.send_result(msg["id"])
        viewer = _Viewer(hass, connection, msg["id"], access, msg["changes"])
        connection.subscriptions[msg["id"]] = viewer.stop


def points_of(shape: Shape, pixels: NDArray[np.intp]) -> list[list[int]] | None:
    """Return where some of a strip's pixels are, unless a width tells that."""
    if shape.kind in (Kind.LINE, Kind.PANEL):
        return None
    points = shape.points[:, pixels]
    points -= points.min(axis=1, keepdims=True)
    return list(
        np.rint(points.T * (_LONGEST_SIDE / (points.max() or 1))).astype(int).tolist()
    )


class _Viewer:
    """Looks at the strip on a timer, so it outlives reloads and spares the engine."""

    def __init__(
        self,
        hass: HomeAssistant,
        connection: ActiveConnection,
        message_id: int,
        access: LightAccess,
        wants_changes: bool,
    ) -> None:
        self._hass = hass
        self._connection = connection
        self._message_id = message_id
        self._access = access
        self._wants_changes = wants_changes
        self._revision: int | None = None
        self._sent: dict[str, dict[str, Any]] = {}
        self._points: list[list[int]] | None = None
        self._described: tuple[Strip | None, float] = None, 0
        self._timer = hass.loop.call_soon(self._tick)

    def stop(self) -> None:
        self._timer.cancel()

    def _send(self, kind: str, **content: Any) -> None:
        if self._sent.get(kind) == content:
            return
        if kind != "frame":
            self._sent.clear()
        self._sent[kind] = content
        self._connection.send_event(self._message_id, {"type": kind, **content})

    def _tick(self) -> None:
        size = 0
        if strip := self._access.running_strip():
            zone = strip.layout.zones[self._access.zone_id]
            now = self._hass.loop.time()
            if strip is not self._described[0]:
                self._points = points_of(strip.layout.strip.shape, zone.members)
            if strip is not self._described[0] or now > self._described[1]:
                self._described = strip, now + _LAYOUT_SECONDS
                self._send_layout(strip, zone)
            size = self._send_frame(strip, zone)
            seen, self._revision = self._revision, strip.revision
            if self._wants_changes and seen not in (None, strip.revision):
                self._connection.send_event(self._message_id, {"type": "changed"})
        else:
            self._described = None, 0
            self._send("unavailable")
        delay = max(1 / _MOST_FPS, size / _MOST_BYTES_PER_SECOND)
        self._timer = self._hass.loop.call_later(delay, self._tick)

    def _send_layout(self, strip: Strip, zone: Zone) -> None:
        light = self._access.readable(strip, zone.id, "light", "light")
        segments = [
            {
                "entity_id": entity_id,
                "first": segment.first,
                "last": segment.last,
                "transparent": segment.transparent,
            }
            for segment in (strip.layout.segments if zone.id == STRIP else ())
            if (entity_id := self._access.readable(strip, segment.id, "light", "light"))
        ]
        self._send(
            "layout",
            pixel_count=zone.length,
            width=zone.shape.panel_width,
            points=self._points,
            may_control=self._access.may_control(light),
            has_sound=strip.settings.has_sound,
            screen_matrix=strip.screen_matrix,
            segments=segments,
            paint_positions=None if zone.is_plain else zone.positions.tolist(),
        )

    def _send_frame(self, strip: Strip, zone: Zone) -> int:
        pixels = strip.pixels(zone).tobytes()
        sender, power = strip.sender, None
        if sender.last_written and self._access.readable(
            strip, STRIP, "sensor", "power"
        ):
            frame, is_powered = sender.last_written.frame, sender.is_powered
            power = {
                "watts": round(strip.settings.watts(frame.milliamps * is_powered), 1),
                "is_limited": frame.is_limited and is_powered,
            }
        self._send("frame", pixels=b64encode(pixels).decode(), power=power)
        return len(pixels)
