"""Turn looks and presets of version 1 into version 2, as JSON.

A look of version 1 had the fields of every kind of content, with `effect` to say which
showed, and held its picture itself. These raise LookupError or TypeError for damage.
"""

from collections.abc import Callable
from typing import Any

type KeepPicture = Callable[[Any], str]
"""Takes a stored picture, and returns its digest."""
type _Json = dict[str, Any]

_ENDED = " (ended)"
_ADDED_IN_1_2 = {"background": None, "shuffle_seed": 0}
_ONLY_IN_1 = (
    "effect",
    "painting",
    "progress",
    "text",
    "image",
    "playlist",
    "transition_style",
)
_NEW_IN_2 = ("content", "remembered", "fades")
_NO_BAR = {"value": 0, "minimum": 0, "maximum": 100, "source": None}
_BARE: dict[str, _Json] = {
    "Painted": {"pixels": ""},
    "Progress": _NO_BAR,
    "Text": {"text": ""},
    "Image": {"digest": None, "source": None},
    "Playlist": {"playlist": ""},
}


def _details(old: _Json, keep_picture: KeepPicture) -> dict[str, _Json]:
    """Return what an old look held for each kind of content."""
    image = _BARE["Image"]
    if (stored := old.get("image")) is not None:
        is_file = "picture" in stored
        image = image | (
            {"digest": keep_picture(stored["picture"])}
            if is_file
            else {"source": stored["source"]}
        )
    return {
        "Painted": {"pixels": old["painting"]},
        "Progress": old["progress"],
        "Text": {"text": old.get("text", "")},
        "Image": image,
        "Playlist": {"playlist": old.get("playlist", "")},
    }


def _look(old: _Json, keep_picture: KeepPicture) -> _Json:
    if not old.keys().isdisjoint(_NEW_IN_2):
        raise KeyError(_NEW_IN_2)
    effect, kept = old["effect"], {k: v for k, v in old.items() if k not in _ONLY_IN_1}
    if effect is None:
        content = {"kind": "Color"}
    elif effect in _BARE:
        details = _BARE if old["whole_strip"] else _details(old, keep_picture)
        content = {"kind": effect} | details[effect]
    else:
        name = str(effect).removesuffix(_ENDED)
        content = {"kind": "Effect", "effect": name, "has_ended": name != effect}
    # These two were left as they were when an effect ended.
    if effect not in ("Sunrise", "Sunset"):
        kept["duration"] = 0
    if effect != "Playlist":
        kept["shuffle_seed"] = 0
    if effect not in ("Sunrise", "Sunset", "Playlist") and isinstance(
        old["started"], int | float
    ):
        kept["started"] = 0
    return _ADDED_IN_1_2 | kept | {"content": content}


def record(old: _Json, keep_picture: KeepPicture) -> _Json:
    """Return a light's record. Its one fade becomes one for each part."""
    own = {key: value for key, value in old.items() if key not in ("fade", "covered")}
    return _look(own, keep_picture) | {
        "remembered": [
            {"kind": kind} | details
            for kind, details in _details(own, keep_picture).items()
            if details != _BARE[kind]
        ],
        "transition_style": old.get("transition_style", "fade"),
        "fades": [
            step | {"part": part, "start": _look(step["start"], keep_picture)}
            for part in ("level", "content")
            for step in old.get("fade", ())
        ],
        "covered": _look(old["covered"], keep_picture) if "covered" in old else None,
    }


def preset(old: _Json, keep_picture: KeepPicture) -> _Json:
    """Return a preset."""
    looks = {zone: _look(look, keep_picture) for zone, look in old["looks"].items()}
    return old | {"looks": looks}
