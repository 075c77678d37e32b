"""The strips of the soak test."""

import os

from tests.helpers.pulse import SOURCE

TIMER = "timer.soak"
# On loopback, and apart from other runs, since the protocols have fixed ports.
ADDRESS = "127.68.{}.{}".format(*divmod(os.getpid() % 65_000 + 1, 256))
# By name: set-up's first form, and its second.
STRIPS = {
    "a": (
        {"output": "spi", "chip": "sk6812_rgbw", "pixel_count": 120},
        {"device": "/dev/spidev0.0", "max_current_ma": 1500},
    ),
    "b": (
        {"output": "spi", "chip": "sk6805d_ec4228", "pixel_count": 300},
        {"device": "/dev/spidev1.0", "max_current_ma": 900},
    ),
    "c": (
        {"output": "pio", "chip": "skc6812_rgbw", "pixel_count": 60},
        {"device": "/dev/leds0", "max_current_ma": 400},
    ),
    # These stream into the inputs of the ones above.
    "d": (
        {"output": "ddp", "chip": "sk6812", "pixel_count": 60},
        {"host": ADDRESS},
    ),
    "e": ({"output": "sacn", "chip": "sk6812", "pixel_count": 300}, {"host": ADDRESS}),
    "f": (
        {"output": "artnet", "chip": "sk6812", "pixel_count": 120},
        {"host": ADDRESS},
    ),
}
_LISTEN = {"ddp_bind": ADDRESS, "ddp_timeout": 0.3}
_AUDIO_SYNC = {"ddp_bind": ADDRESS, "sound_source": "audio_sync"}
_MICROPHONE = {"sound_source": SOURCE}
OPTIONS = {
    "a": _LISTEN | _AUDIO_SYNC | {"streams": {"artnet_input": True}, "shape": "ring"},
    "b": _LISTEN
    | _MICROPHONE
    | {"streams": {"sacn_input": True}, "panel": {"panel_width": 20, "tile_width": 10}},
    "c": _LISTEN | _AUDIO_SYNC | {"ddp_input": True, "sound_delay_ms": 2000},
    "d": _MICROPHONE,
    "e": _AUDIO_SYNC | {"shape": "cone"},
    "f": _MICROPHONE,
}
PANELS = ["light.b", "light.b1", "light.e1"]
SEGMENTS = {
    "a": [
        {"name": "a1", "first": 0, "last": 59},
        {"name": "a2", "first": 40, "last": 79, "mirror": True},
        {"name": "a3", "first": 100, "last": 9, "reverse": True, "grouping": 2},
    ],
    "b": [{"name": "b1", "first": 140, "last": 299}],
    "c": [
        {"name": "c1", "first": 0, "last": 29},
        {"name": "c2", "first": 30, "last": 59},
    ],
    "e": [{"name": "e1", "first": 0, "last": 299, "transparent": True}],
}
INDICATORS = {
    "a": {
        "name": "Running",
        "first": 117,
        "last": 119,
        "entity_id": TIMER,
        "pattern": "breathe",
    },
    "c": {"name": "Running", "first": 0, "last": 1, "entity_id": TIMER},
}
LIGHTS = [
    f"light.{name}"
    for name in (
        *STRIPS,
        *(each["name"] for group in SEGMENTS.values() for each in group),
    )
]
