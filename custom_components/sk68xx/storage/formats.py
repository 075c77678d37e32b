"""The stored form of looks, presets, playlists and palettes."""

from base64 import b64decode, b64encode
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields
from math import isfinite
from typing import Any
import zlib

import probatio as vol

from ..color.color import MAX_KELVIN, MIN_KELVIN, Color
from ..const import MAX_PIXELS, MAX_TRANSITION_SECONDS
from ..effects.palettes import MAX_PALETTE_COLORS, UserPalette
from ..engine import clock
from ..looks.effect_names import DRAWN_EFFECTS, runs_once
from ..looks.lights import LightRecord
from ..looks.look import TRANSITION_STYLES, Look, Progress
from ..looks.painting import PIXEL_BYTES
from ..looks.playlists import Entry, Playlist
from ..looks.presets import Preset
from ..looks.transitions import FadeStep, Transition
from ..names import MAX_TEXT_LENGTH
from ..pictures.picture import MAX_STORED_BYTES, Image, Picture


@dataclass(frozen=True, slots=True)
class Format[T]:
    """How a file's items are read and written. `load` raises Invalid for a bad one.

    A minor version only adds fields, whose defaults mean what their absence did.
    """

    version: int
    minor_version: int
    load: Callable[[Any], T]
    dump: Callable[[T], Any]


def _whole(low: int, high: int) -> Callable[[Any], int]:
    return vol.All(int, vol.Range(low, high))


def _finite(value: Any) -> float:
    if not isinstance(value, int | float) or not isfinite(value):
        raise vol.Invalid("expected a number")
    return value


def _dump_moment(moment: float) -> float:
    return round(moment + clock.epoch(), 1) if moment else 0


def _load_moment(value: Any) -> float:
    # A Pi has no clock of its own, so after a power cut its date may be behind.
    return min(_finite(value) - clock.epoch(), clock.now()) if value != 0 else 0


def _unpacked(text: str) -> bytes:
    try:
        return zlib.decompressobj().decompress(b64decode(text), MAX_STORED_BYTES + 1)
    except zlib.error as error:
        raise vol.Invalid("expected compressed frames") from error


def _painting(text: str) -> bytes:
    pixels = b64decode(text, validate=True)
    if len(pixels) % PIXEL_BYTES:
        raise vol.Invalid("expected whole pixels")
    return pixels


_COLOR = vol.All(
    vol.Any(
        vol.All([_whole(MIN_KELVIN, MAX_KELVIN)], vol.Length(1, 1)),
        vol.All([_whole(0, 255)], vol.Length(3, 4)),
    ),
    lambda values: Color(tuple(values)),
)
_PROGRESS = {
    "value": _finite,
    "minimum": _finite,
    "maximum": _finite,
    "source": vol.Any(None, str),
}
_SECONDS = vol.All(_finite, vol.Range(0, MAX_TRANSITION_SECONDS))
_PICTURE = vol.Schema(
    {
        "width": _whole(1, MAX_PIXELS),
        "height": _whole(1, MAX_PIXELS),
        "frames": vol.All(str, _unpacked),
        "seconds": vol.All([vol.All(_finite, vol.Range(min=0.001))], vol.Length(min=1)),
    },
    required=True,
)


def _load_picture(data: Any) -> Picture:
    values = _PICTURE(data)
    picture = Picture(**values | {"seconds": tuple(values["seconds"])})
    if len(picture.frames) != 3 * picture.width * picture.height * len(picture.seconds):
        raise vol.Invalid("the frames do not fit the picture")
    return picture


def _dump_image(image: Image) -> dict[str, Any]:
    if (picture := image.picture) is None:
        return {"source": image.source}
    packed = b64encode(zlib.compress(picture.frames)).decode()
    return {
        "picture": asdict(picture)
        | {"frames": packed, "seconds": list(picture.seconds)}
    }


_IMAGE = vol.All(
    vol.Any({"source": str}, {"picture": _load_picture}, required=True),
    lambda values: Image(**values),
)
_LOOK = vol.Schema(
    {
        "on": bool,
        "brightness": _whole(1, 255),
        "color": _COLOR,
        "effect": vol.In([None, *DRAWN_EFFECTS]),
        "speed": _whole(0, 100),
        "intensity": _whole(0, 100),
        "palette": str,
        "painting": vol.All(str, _painting),
        "progress": _PROGRESS,
        "whole_strip": bool,
        "started": _load_moment,
        "duration": _finite,
        "resume": bool,
        "preset": vol.Any(None, str),
        vol.Optional("transition_style"): vol.In(TRANSITION_STYLES),
        vol.Optional("background"): vol.Any(None, _COLOR),
        vol.Optional("text"): vol.All(str, vol.Length(max=MAX_TEXT_LENGTH)),
        vol.Optional("image"): vol.Any(None, _IMAGE),
        vol.Optional("playlist"): str,
        vol.Optional("shuffle_seed"): int,
    },
    required=True,
)
_FADE_STEP = vol.Schema(
    {
        "start": dict,
        "style": vol.In(TRANSITION_STYLES),
        "along": str,
        "began": _load_moment,
        "seconds": _SECONDS,
    },
    required=True,
)
_RECORD = vol.Schema(
    {vol.Optional("fade"): [_FADE_STEP], vol.Optional("covered"): dict},
    extra=vol.ALLOW_EXTRA,
)
_PRESET = vol.Schema({"light": str, "name": str, "looks": dict}, required=True)
_PLAYLIST = vol.Schema(
    {
        "light": str,
        "name": str,
        "entries": [{"name": str, "seconds": vol.All(_finite, vol.Range(min=1))}],
        "transition": _SECONDS,
        "shuffle": bool,
    },
    required=True,
)
_PALETTE = vol.Schema(
    {
        "name": str,
        "colors": vol.All([_COLOR], vol.Length(2, MAX_PALETTE_COLORS)),
        "blend": bool,
    },
    required=True,
)


def dump_look(look: Look) -> dict[str, Any]:
    """Return a look as JSON values."""
    data = {field.name: getattr(look, field.name) for field in fields(look)}
    return data | {
        "color": list(look.color.values),
        "background": look.background and list(look.background.values),
        "painting": b64encode(look.painting).decode(),
        "image": look.image and _dump_image(look.image),
        "progress": {key: getattr(look.progress, key) for key in _PROGRESS},
        "started": _dump_moment(look.started),
    }


def load_look(data: Any) -> Look:
    """Return a stored look, or raise Invalid."""
    values = _LOOK(data)
    values["progress"] = Progress(**values["progress"])
    look = Look(**values)
    if look.progress.minimum == look.progress.maximum:
        raise vol.Invalid("the progress has no range")
    if runs_once(look.effect) and look.duration <= 0:
        raise vol.Invalid("the effect has no duration")
    return look


def dump_record(record: LightRecord) -> dict[str, Any]:
    """Return a light's look as JSON values, with its fade and its covered look."""
    data = dump_look(record.look)
    if record.fade:
        data["fade"] = [
            {
                "start": dump_look(step.start),
                "began": _dump_moment(step.began),
                "seconds": step.transition.seconds,
                "style": step.transition.style,
                "along": step.transition.along,
            }
            for step in record.fade
        ]
    if record.covered:
        data["covered"] = dump_look(record.covered)
    return data


def load_record(data: Any) -> LightRecord:
    """Return what is stored of a light, or raise Invalid."""
    values = _RECORD(data)
    fade = tuple(
        FadeStep(
            load_look(step["start"]),
            step["began"],
            Transition(
                step["seconds"],
                is_urgent=True,
                style=step["style"],
                along=step["along"],
            ),
        )
        for step in values.pop("fade", ())
    )
    covered = values.pop("covered", None)
    return LightRecord(load_look(values), fade, load_look(covered) if covered else None)


def dump_preset(preset: Preset) -> dict[str, Any]:
    """Return a preset as JSON values."""
    looks = {zone: dump_look(look) for zone, look in preset.looks.items()}
    return {"light": preset.zone_id, "name": preset.name, "looks": looks}


def load_preset(data: Any) -> Preset:
    """Return a stored preset, or raise Invalid."""
    values = _PRESET(data)
    if values["light"] not in values["looks"]:
        raise vol.Invalid("the preset lacks its own light")
    looks = {zone: load_look(look) for zone, look in values["looks"].items()}
    return Preset(values["light"], values["name"], looks)


def dump_playlist(playlist: Playlist) -> dict[str, Any]:
    """Return a playlist as JSON values."""
    return {
        "light": playlist.zone_id,
        "name": playlist.name,
        "entries": [asdict(entry) for entry in playlist.entries],
        "transition": playlist.transition,
        "shuffle": playlist.shuffle,
    }


def load_playlist(data: Any) -> Playlist:
    """Return a stored playlist, or raise Invalid."""
    values = _PLAYLIST(data)
    values["entries"] = tuple(Entry(**entry) for entry in values["entries"])
    return Playlist(values.pop("light"), **values)


def dump_palette(palette: UserPalette) -> dict[str, Any]:
    """Return a palette as JSON values."""
    colors = [list(color.values) for color in palette.colors]
    return {"name": palette.name, "colors": colors, "blend": palette.blend}


def load_palette(data: Any) -> UserPalette:
    """Return a stored palette, or raise Invalid."""
    values = _PALETTE(data)
    return UserPalette(values["name"], tuple(values["colors"]), values["blend"])


LOOKS = Format(1, 2, load_record, dump_record)
PRESETS = Format(1, 2, load_preset, dump_preset)
PLAYLISTS = Format(1, 1, load_playlist, dump_playlist)
PALETTES = Format(1, 1, load_palette, dump_palette)
