"""The stored form of looks, presets, playlists, palettes and saved effects."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import probatio as vol

from ..effects.palettes import MAX_PALETTE_COLORS, UserPalette
from ..looks.content import Content
from ..looks.fade_steps import FadeStep
from ..looks.layout import STRIP
from ..looks.lights import LightRecord
from ..looks.look import TRANSITION_STYLES, Looks, Memory
from ..looks.playlists import Entry, Playlist
from ..looks.presets import Preset
from ..looks.snapshots import Snapshot
from ..looks.timeline import DARK
from ..looks.transitions import Part, Transition
from ..looks.user_effect import UserEffect
from . import migrations
from .look_format import (
    LOOK_FIELDS,
    dump_content,
    dump_look,
    load_content,
    load_look,
    load_looks,
    look_of,
)
from .timeline_format import dump_timeline, load_timeline
from .values import (
    COLOR,
    SECONDS,
    Fields,
    Reading,
    dump_fields,
    dump_moment,
    finite,
    optional,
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
    looks: Callable[[T], Looks] | None = None
    """An item's looks, if they have a file of their own. Its digest is added to `dump`."""


_RECORD = Fields(
    LOOK_FIELDS
    | {
        "remembered": [dict],
        "transition_style": vol.In(TRANSITION_STYLES),
        "fades": [dict],
        "covered": optional(dict),
        vol.Optional("timeline"): dict,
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
_PRESET = Fields(
    {"light": str, "name": str, "looks": object, vol.Optional("was_off"): bool}
)
_SNAPSHOT = Fields(
    {
        "light": str,
        "looks": str,
        "effect": str,
        "brightness": whole(1, 255),
        "color": COLOR,
        "is_saved": bool,
        "unnamed_since": finite,
    }
)
_ENTRY = Fields(
    {
        "name": str,
        "seconds": vol.All(finite, vol.Range(min=1)),
        vol.Optional("transition"): optional(SECONDS),
    }
)
_PLAYLIST = Fields(
    {
        "light": str,
        "name": str,
        "entries": [dict],
        "transition": SECONDS,
        "shuffle": bool,
        vol.Optional("repeat"): bool,
    }
)
_PALETTE = Fields(
    {
        "name": str,
        "colors": vol.All([COLOR], vol.Length(2, MAX_PALETTE_COLORS)),
        "blend": bool,
    }
)
_EFFECT = Fields({"name": str, "text": str, "palette": str, "is_by_assistant": bool})


def _dump_record(record: LightRecord) -> dict[str, Any]:
    look, memory = record.look, record.memory
    timeline = (
        {"timeline": dump_timeline(record.timeline)} if record.timeline.easings else {}
    )
    return (
        dump_look(look)
        | timeline
        | {
            # What shows is remembered as it is read, so a painting is not there twice.
            "remembered": [
                dump_content(each)
                for each in memory.contents.values()
                if each != look.content or look.whole_strip
            ],
            "transition_style": memory.transition_style,
            # Only until a strip whose file is older than 2.2 has started.
            "fades": [
                {
                    "part": str(part),
                    "start": dump_look(step.start),
                    "began": dump_moment(step.began),
                }
                | dump_fields(step.transition, ("seconds", "style", "along"))
                for part, steps in record.fade_steps.items()
                for step in steps
            ],
            "covered": record.covered and dump_look(record.covered),
        }
    )


def _load_record(data: Any, reading: Reading) -> LightRecord:
    values = _RECORD.load(data, reading)
    memory = Memory(transition_style=values["transition_style"])
    for each in values["remembered"]:
        memory = memory.after_showing(load_content(each, reading))
    fades: dict[Part, tuple[FadeStep, ...]] = {}
    for each in values["fades"]:
        step = _FADE_STEP.load(each, reading)
        part, start = step.pop("part"), load_look(step.pop("start"), reading)
        began = reading.moment(step.pop("began"))
        fades[part] = (*fades.get(part, ()), FadeStep(start, began, Transition(**step)))
    covered = load_look(values["covered"], reading) if values["covered"] else None
    timeline = (
        load_timeline(values["timeline"], reading) if "timeline" in values else DARK
    )
    return LightRecord(look_of(values, reading), memory, covered, timeline, fades)


def _dump_preset(preset: Preset) -> dict[str, Any]:
    was_off = {"was_off": True} if preset.was_off else {}
    return {"light": preset.zone_id, "name": preset.name} | was_off


def _load_preset(data: Any, reading: Reading) -> Preset:
    values = _PRESET.load(data, reading)
    if values["light"] not in (looks := load_looks(values["looks"], reading)):
        raise vol.Invalid("the preset lacks its own light")
    return Preset(values["light"], values["name"], looks, values.get("was_off", False))


def _dump_snapshot(snapshot: Snapshot) -> dict[str, Any]:
    return {
        "light": snapshot.zone_id,
        "unnamed_since": dump_moment(snapshot.unnamed_since),
    } | dump_fields(snapshot, ("effect", "brightness", "color", "is_saved"))


def _load_snapshot(data: Any, reading: Reading) -> Snapshot:
    values = _SNAPSHOT.load(data, reading)
    zone_id, looks = values.pop("light"), load_looks(values.pop("looks"), reading)
    if zone_id not in looks or (looks[zone_id].whole_strip and STRIP not in looks):
        raise vol.Invalid("the snapshot lacks a light")
    values["unnamed_since"] = reading.moment(values["unnamed_since"])
    return Snapshot(zone_id, looks, **values)


def _contents(item: Preset | Snapshot) -> Iterable[Content]:
    return (look.content for look in item.looks.values())


def _dump_playlist(playlist: Playlist) -> dict[str, Any]:
    return {
        "light": playlist.zone_id,
        "entries": [dump_fields(entry, _ENTRY.names) for entry in playlist.entries],
    } | dump_fields(playlist, ("name", "transition", "shuffle", "repeat"))


def _load_playlist(data: Any, reading: Reading) -> Playlist:
    values = _PLAYLIST.load(data, reading)
    entries = (Entry(**_ENTRY.load(each, reading)) for each in values.pop("entries"))
    return Playlist(values.pop("light"), entries=tuple(entries), **values)


def _load_palette(data: Any, reading: Reading) -> UserPalette:
    values = _PALETTE.load(data, reading)
    return UserPalette(values["name"], tuple(values["colors"]), values["blend"])


def _load_effect(data: Any, reading: Reading) -> UserEffect:
    return UserEffect(**_EFFECT.load(data, reading))


LOOKS = Format(
    2, 3, _load_record, _dump_record, LightRecord.contents, migrations.record
)
PRESETS = Format[Preset](
    3, 1, _load_preset, _dump_preset, _contents, migrations.preset, attrgetter("looks")
)
SNAPSHOTS = Format[Snapshot](
    1, 1, _load_snapshot, _dump_snapshot, _contents, looks=attrgetter("looks")
)
RECENT = Format(1, 2, load_content, dump_content, lambda content: [content])
PLAYLISTS = Format(1, 2, _load_playlist, _dump_playlist)
PALETTES = Format(1, 1, _load_palette, lambda each: dump_fields(each, _PALETTE.names))
EFFECTS = Format(1, 1, _load_effect, lambda each: dump_fields(each, _EFFECT.names))
