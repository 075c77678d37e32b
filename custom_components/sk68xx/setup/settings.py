"""A config entry as typed values. The fields are the stored keys, with their defaults."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import lru_cache
from ipaddress import ip_address
from math import isfinite
from typing import Any, Self

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.exceptions import ConfigEntryError
import numpy as np
from numpy.typing import NDArray

from ..color.mixer import Mixer
from ..const import DOMAIN, SEGMENT
from ..engine.engine import Engine
from ..looks.layout import Layout
from ..looks.zone import Zone
from ..outputs import NETWORK_PROTOCOLS, OUTPUTS, Host, Output, Problem, Wiring, pwm
from ..outputs.network import NetworkOutput
from ..outputs.panel import CORNERS, Panel
from ..outputs.pixel_map import MappedOutput, parse_pixel_map
from ..protocol import artnet, ddp, sacn
from ..protocol.chips import CHIPS
from ..render.clocks import SharedClocks
from ..render.renderer import Renderer
from ..shapes import forms
from ..shapes.positions import read_positions
from ..shapes.shape import Shape
from ..sound import audio_sync
from ..streams.listener import Endpoint
from ..streams.settings import StreamSettings

NO_SOUND, AUDIO_SYNC = "none", "audio_sync"
INPUT_CHANNELS = {"auto": None, "rgb": 3, "rgbw": 4}
# A later release may have added others.
SEGMENT_KEYS = ("first", "last", "reverse", "mirror", "grouping", "transparent")
SHAPES = LINE, RING, CONE, CUSTOM = "line", "ring", "cone", "custom"


def _is_sound(value: object) -> bool:
    """Return False for nan and infinity, and for null, as which they are stored."""
    if isinstance(value, list | tuple):
        return all(map(_is_sound, value))
    return isfinite(value) if isinstance(value, float) else value is not None


# Thousands of positions take too long to be read each time that the count is asked for.
@lru_cache(8)
def _read_custom(
    text: str, pixel_map: str, pixel_count: int, up_axis: str, panel_width: int
) -> tuple[Sequence[int], Shape]:
    """Return the places on the wire of a custom shape's pixels, and that shape."""
    places = parse_pixel_map(pixel_map, pixel_count)
    read = read_positions(text, places, pixel_count, up_axis, panel_width)
    return read.places, forms.custom(read.points, is_grid=read.is_grid)


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """What set-up asked for, and then the options."""

    output: str
    chip: str
    pixel_count: int
    color_order: str = ""
    white_kelvin: int = 2850
    max_current_ma: int = 0
    supply_volts: float = 5
    full_pixel_ma: float | None = None
    device: str = ""
    gpio: int = pwm.DEFAULT_GPIO
    host: str = ""
    port: int = ddp.DEFAULT_PORT
    universe: int = 1

    default_transition: float = 0.4
    gamma: float = 2.2
    white_balance: Sequence[int] = (255, 255, 255)
    even_whites: bool = False
    """Set-up stores True for a new strip. An older one keeps the whites of its scenes."""
    white_tint: int = 0
    """In thousandths of Duv. Below 0 is pinker, and above 0 is greener."""
    dim_by_pixels: bool = False
    max_fps: int = 60
    power_on: str = "restore"
    power_on_after: str = "start"
    power_on_preset: str = ""
    on_stop: str = "keep"
    power_switch: str | None = None
    power_on_delay: float = 0.3
    pixel_map: str = ""
    release_when_off: bool = False
    ddp_input: bool = False
    ddp_port: int = ddp.DEFAULT_PORT
    ddp_bind: str = "0.0.0.0"
    ddp_senders: Sequence[str] = ()
    ddp_timeout: float = 2.5
    ddp_start_channel: int = 1
    sacn_input: bool = False
    artnet_input: bool = False
    input_universe: int = 1
    artnet_universe: int | None = None
    input_universe_size: int = 510
    input_format: str = "auto"
    stream_full_brightness: bool = False
    sound_source: str = NO_SOUND
    sound_port: int = audio_sync.PORT
    sound_delay_ms: int = 0
    shape: str = LINE
    cone_turns: float = 10
    positions: str = ""
    up_axis: str = "auto"
    panel_width: int = 0
    panel_start: str = CORNERS[0]
    panel_serpentine: bool = True
    panel_vertical: bool = False
    tile_width: int = 0
    tile_height: int = 0

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        """Return settings from those values that are fields, and are sound."""
        values = {key: value for key, value in values.items() if _is_sound(value)}
        if protocol := NETWORK_PROTOCOLS.get(values["output"]):
            values = {"port": protocol.port, **values}
        return cls(**{f.name: values[f.name] for f in fields(cls) if f.name in values})

    @classmethod
    def of(cls, entry: ConfigEntry) -> Self:
        """Return an entry's settings. No default is safe for wiring or a current limit."""
        known = {f.name for f in fields(cls) if f.default is not None} | {
            *SEGMENT_KEYS,
            "color",
        }
        for data in (entry.data, *(each.data for each in entry.subentries.values())):
            for key, value in data.items():
                if key in known and not _is_sound(value):
                    raise ConfigEntryError(
                        translation_domain=DOMAIN,
                        translation_key="not_finite",
                        translation_placeholders={"field": key, "value": str(value)},
                    )
        return cls.from_values({**entry.data, **entry.options})

    @property
    def has_sound(self) -> bool:
        """Return whether a source of sound is chosen."""
        return self.sound_source != NO_SOUND

    @property
    def has_microphone(self) -> bool:
        """Return whether that source is a device on this host."""
        return self.sound_source not in (NO_SOUND, AUDIO_SYNC)

    @property
    def die_count(self) -> int:
        """Return the number of dies in a pixel."""
        return CHIPS[self.chip].die_count

    @property
    def wiring(self) -> Wiring:
        """Return what an output needs to know."""
        chip = CHIPS[self.chip]
        chip = chip.drawing(self.full_pixel_ma) if self.full_pixel_ma else chip
        return Wiring(
            chip,
            self.pixel_count,
            self.color_order or "GRBW"[: chip.die_count],
            self.device,
            self.gpio,
            self.host,
            self.port,
            self.universe,
        )

    def watts(self, milliamps: float) -> float:
        """Return the power of a current from the strip's supply."""
        return milliamps * self.supply_volts / 1000

    @property
    def light_count(self) -> int:
        """Return how many pixels the maps give to the light, or raise OutputError."""
        return len(self._wire_places())

    @property
    def light_shape(self) -> Shape:
        """Return where the light's pixels are, or raise OutputError."""
        count = self.light_count
        if self.shape == CUSTOM:
            return self._custom()[1]
        if self.shape == RING:
            return forms.ring(count)
        if self.shape == CONE:
            return forms.cone(count, self.cone_turns)
        panel = self.panel
        return forms.panel(panel.width, panel.height) if panel else forms.line(count)

    def _custom(self) -> tuple[Sequence[int], Shape]:
        return _read_custom(
            self.positions,
            self.pixel_map,
            self.pixel_count,
            self.up_axis,
            self.panel_width,
        )

    def _wire_places(self) -> Sequence[int]:
        if self.shape == CUSTOM:
            return self._custom()[0]
        return parse_pixel_map(self.pixel_map, self.pixel_count)

    def _wire_order(self) -> NDArray[np.intp]:
        """Return where on the wire each pixel lies. A panel is wired along the map."""
        places = np.array(self._wire_places())
        return places[self.panel.wire_order().argsort()] if self.panel else places

    @property
    def panel(self) -> Panel | None:
        """Return the panel's geometry, or None for a plain strip."""
        if self.shape != LINE or not self.panel_width:
            return None
        return Panel(
            self.light_count,
            self.panel_width,
            self.panel_start,
            self.panel_serpentine,
            self.panel_vertical,
            self.tile_width,
            self.tile_height,
        )

    @property
    def endpoints(self) -> list[Endpoint]:
        """Return where the strip listens for streams, if anywhere."""
        inputs = (
            (self.ddp_input, ddp.PROTOCOL, self.ddp_port),
            (self.sacn_input, sacn.PROTOCOL, sacn.PROTOCOL.port),
            (self.artnet_input, artnet.PROTOCOL, artnet.PROTOCOL.port),
        )
        return [
            Endpoint(protocol, str(ip_address(self.ddp_bind)), port)
            for is_on, protocol, port in inputs
            if is_on
        ]

    def stream_settings(self, name: str) -> StreamSettings:
        """Return which part of a stream is the strip's, and who may send it."""
        return StreamSettings(
            name,
            self.light_count,
            self.die_count,
            INPUT_CHANNELS[self.input_format],
            self.ddp_start_channel,
            self.input_universe,
            tuple(self.ddp_senders),
            self.ddp_timeout,
            self.artnet_universe,
            self.input_universe_size,
        )

    def make_output(self, host: Host) -> Output:
        """Return the output, unopened. This solves the waveform, so it takes a while."""
        return OUTPUTS[self.output](self.wiring, host)

    def make_mixer(self) -> Mixer:
        """Return the strip's mixer."""
        return Mixer(
            self.wiring.chip,
            self.white_kelvin,
            self.gamma,
            self.white_balance,
            tint=self.white_tint / 1000,
            has_even_whites=self.even_whites,
            dims_by_pixels=self.dim_by_pixels,
        )

    def make_renderer(
        self, layout: Layout, mixer: Mixer, clocks: SharedClocks | None = None
    ) -> Renderer:
        """Return a renderer that shows nothing yet."""
        return Renderer(
            layout,
            mixer,
            self.max_current_ma,
            clocks,
            dims_streams=not self.stream_full_brightness,
            dark_pixels=self.pixel_count - layout.strip.length,
            sound_delay=self.sound_delay_ms / 1000,
        )

    def make_engine(
        self,
        output: Output,
        layout: Layout,
        on_status: Callable[[Problem | None], None],
        on_rest: Callable[[], None] = lambda: None,
        clocks: SharedClocks | None = None,
    ) -> Engine:
        """Return an engine that has not been started."""
        renderer = self.make_renderer(layout, self.make_mixer(), clocks)
        is_mapped = self.pixel_map or self.panel or self.light_count < self.pixel_count
        mapped = MappedOutput(output, self._wire_order()) if is_mapped else output
        engine = Engine(renderer, mapped, self.max_fps, on_status, on_rest)
        if self.release_when_off and isinstance(output, NetworkOutput):
            engine.sender.release_when_dark(output.end_stream)
        return engine


def subentries_of(entry: ConfigEntry, kind: str) -> list[ConfigSubentry]:
    """Return an entry's segments or its indicators, the oldest first."""
    return [each for each in entry.subentries.values() if each.subentry_type == kind]


def layout_of(entry: ConfigEntry) -> Layout:
    """Return an entry's strip and segments. A segment's id is its subentry's."""
    segments = [
        Zone(
            each.subentry_id,
            **{k: v for k, v in each.data.items() if k in SEGMENT_KEYS},
        )
        for each in subentries_of(entry, SEGMENT)
    ]
    settings = Settings.of(entry)
    return Layout(settings.light_count, segments, settings.light_shape)
