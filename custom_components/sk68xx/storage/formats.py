"""The stored form of looks, presets, playlists and palettes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

import probatio as vol

from ..effects import EFFECTS
from ..effects.palettes import MAX_PALETTE_COLORS, UserPalette
from ..looks.content import (
    Bar,
    Content,
    Effect,
    Image,
    Painting,
    Playing,
    Solid,
    Style,
    Text,
)
from ..looks.lights import LightRecord
from ..looks.look import TRANSITION_STYLES, Level, Look, Memory, Timing
from ..looks.painting import PIXEL_BYTES
from ..looks.playlists import Entry, Playlist
from ..looks.presets import Preset
from ..looks.transitions import FadeStep, Part, Transition
from ..names import MAX_TEXT_LENGTH
from . import migrations
from .pictures import DIGEST
from .values import (
    COLOR,
    SECONDS,
    Fields,
    Reading,
    base64,
    dump_fields,
    dump_moment,
    finite,
    whole,
)


@dataclass(frozen=True, slots=True)
class Format[T]:
    """How a file's items are read and written. `load` raises Invalid for a bad one.

    A minor version only adds fields, whose defaults mean what their absence did.
    """

    version: int
    minor_version: int
    load: Callable[[Any, Reading], T]
    dump: Callable[[T], Any]
    contents: Callable[[T], Iterable[Content]] = lambda _: ()
    """What an item shows, for the pictures that it needs."""
    from_version_1: Callable[[Any, migrations.KeepPicture], Any] | None = None


def _pixels(text: Any) -> bytes:
    if len(pixels := base64(text)) % PIXEL_BYTES:
        raise vol.Invalid("expected whole pixels")
    return pixels


_TEXT_OR_NONE = vol.Any(None, str)
_DETAILS: dict[type[Content], Fields] = {
    Solid: Fields({}),
    Effect: Fields({"effect": vol.In(list(EFFECTS)), "has_ended": bool}),
    Painting: Fields({"pixels": _pixels}),
    Bar: Fields(
        {"value": finite, "minimum": finite, "maximum": finite, "source": _TEXT_OR_NONE}
    ),
    Text: Fields(
        {
            "text": vol.All(str, vol.Length(max=MAX_TEXT_LENGTH)),
            vol.Optional("source"): _TEXT_OR_NONE,
        }
    ),
    Image: Fields(
        {"digest": vol.Any(None, vol.Match(DIGEST)), "source": _TEXT_OR_NONE}
    ),
    Playing: Fields({"playlist": str}),
}
_KINDS = {kind.KIND: kind for kind in _DETAILS}
_LOOK = {
    "on": bool,
    "brightness": whole(1, 255),
    "resume": bool,
    "color": COLOR,
    "speed": whole(0, 100),
    "intensity": whole(0, 100),
    "palette": str,
    "background": vol.Any(None, COLOR),
    "content": dict,
    "whole_strip": bool,
    "started": finite,
    "duration": finite,
    "shuffle_seed": int,
    "preset": _TEXT_OR_NONE,
}
_PLAIN_LOOK = Fields(_LOOK)
_RECORD = Fields(
    _LOOK
    | {
        "remembered": [dict],
        "transition_style": vol.In(TRANSITION_STYLES),
        "fades": [dict],
        "covered": vol.Any(None, dict),
    }
)
_FADE_STEP = Fields(
    {
        "part": vol.Coerce(Part),
        "start": dict,
        "began": finite,
        "seconds": SECONDS,
        "style": vol.In(TRANSITION_STYLES),
        "along": str,
    }
)
_PRESET = Fields({"light": str, "name": str, "looks": dict})
_ENTRY = Fields({"name": str, "seconds": vol.All(finite, vol.Range(min=1))})
_PLAYLIST = Fields(
    {
        "light": str,
        "name": str,
        "entries": [dict],
        "transition": SECONDS,
        "shuffle": bool,
    }
)
_PALETTE = Fields(
    {
        "name": str,
        "colors": vol.All([COLOR], vol.Length(2, MAX_PALETTE_COLORS)),
        "blend": bool,
    }
)


def _dump_content(content: Content) -> dict[str, Any]:
    return {"kind": content.KIND} | dump_fields(content, _DETAILS[type(content)].names)


def _load_content(data: Any, reading: Reading) -> Content:
    match data:
        case {"kind": str(name), **details} if name in _KINDS:
            content = _KINDS[name](**_DETAILS[_KINDS[name]].load(details, reading))
        case _:
            raise vol.Invalid("expected a kind of content")
    match content:
        case Bar() if content.minimum == content.maximum:
            raise vol.Invalid("the bar has no range")
        case Image(digest=str(digest)):
            return replace(content, picture=reading.picture(digest))
    return content


def _names(record: Any) -> list[str]:
    return [field.name for field in fields(record)]


def _dump_look(look: Look) -> dict[str, Any]:
    return {
        **dump_fields(look.level, _names(Level)),
        **dump_fields(look.style, _names(Style)),
        **dump_fields(look.timing, _names(Timing)),
        **dump_fields(look, ("whole_strip", "preset")),
        "content": _dump_content(look.content),
        "started": dump_moment(look.timing.started),
    }


def _look_of(values: dict[str, Any], reading: Reading) -> Look:
    values["started"] = reading.moment(values["started"])
    style, level, timing = (
        {name: values[name] for name in _names(kind)} for kind in (Style, Level, Timing)
    )
    content = _load_content(values["content"], reading)
    if content.runs_once and values["duration"] <= 0:
        raise vol.Invalid("the effect has no duration")
    return Look(
        Style(**style),
        content.styled(Style(**style)),
        Level(**level),
        values["whole_strip"],
        Timing(**timing),
        values["preset"],
    )


def _load_look(data: Any, reading: Reading) -> Look:
    return _look_of(_PLAIN_LOOK.load(data, reading), reading)


def _dump_record(record: LightRecord) -> dict[str, Any]:
    look, memory = record.look, record.memory
    return _dump_look(look) | {
        # What shows is remembered as it is read, so a painting is not there twice.
        "remembered": [
            _dump_content(each)
            for each in memory.contents.values()
            if each != look.content or look.whole_strip
        ],
        "transition_style": memory.transition_style,
        "fades": [
            {
                "part": str(part),
                "start": _dump_look(step.start),
                "began": dump_moment(step.began),
            }
            | dump_fields(step.transition, ("seconds", "style", "along"))
            for part, steps in record.fades.items()
            for step in steps
        ],
        "covered": record.covered and _dump_look(record.covered),
    }


def _load_record(data: Any, reading: Reading) -> LightRecord:
    values = _RECORD.load(data, reading)
    memory = Memory(transition_style=values["transition_style"])
    for each in values["remembered"]:
        memory = memory.after_showing(_load_content(each, reading))
    fades: dict[Part, tuple[FadeStep, ...]] = {}
    for each in values["fades"]:
        step = _FADE_STEP.load(each, reading)
        part, start = step.pop("part"), _load_look(step.pop("start"), reading)
        began = reading.moment(step.pop("began"))
        fades[part] = (*fades.get(part, ()), FadeStep(start, began, Transition(**step)))
    covered = _load_look(values["covered"], reading) if values["covered"] else None
    return LightRecord(_look_of(values, reading), memory, fades, covered)


def _dump_preset(preset: Preset) -> dict[str, Any]:
    looks = {zone: _dump_look(look) for zone, look in preset.looks.items()}
    return {"light": preset.zone_id, "name": preset.name, "looks": looks}


def _load_preset(data: Any, reading: Reading) -> Preset:
    values = _PRESET.load(data, reading)
    if values["light"] not in values["looks"]:
        raise vol.Invalid("the preset lacks its own light")
    looks = {zone: _load_look(look, reading) for zone, look in values["looks"].items()}
    return Preset(values["light"], values["name"], looks)


def _dump_playlist(playlist: Playlist) -> dict[str, Any]:
    return {
        "light": playlist.zone_id,
        "entries": [dump_fields(entry, _ENTRY.names) for entry in playlist.entries],
    } | dump_fields(playlist, ("name", "transition", "shuffle"))


def _load_playlist(data: Any, reading: Reading) -> Playlist:
    values = _PLAYLIST.load(data, reading)
    entries = (Entry(**_ENTRY.load(each, reading)) for each in values.pop("entries"))
    return Playlist(values.pop("light"), entries=tuple(entries), **values)


def _load_palette(data: Any, reading: Reading) -> UserPalette:
    values = _PALETTE.load(data, reading)
    return UserPalette(values["name"], tuple(values["colors"]), values["blend"])


LOOKS = Format(
    2, 1, _load_record, _dump_record, LightRecord.contents, migrations.record
)
PRESETS = Format(
    2,
    1,
    _load_preset,
    _dump_preset,
    lambda preset: (look.content for look in preset.looks.values()),
    migrations.preset,
)
RECENT = Format(1, 1, _load_content, _dump_content, lambda content: [content])
PLAYLISTS = Format(1, 1, _load_playlist, _dump_playlist)
PALETTES = Format(1, 1, _load_palette, lambda each: dump_fields(each, _PALETTE.names))
