"""The names that commands and states give to effects, and what each one asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
import re
from typing import Any

from ..effects import EFFECTS
from ..names import MAX_TEXT_LENGTH, clean_text, name_key
from ..pictures.picture import Image
from .look import IMAGE, PAINTED, PLAYLIST, PROGRESS, TEXT, Look

NO_EFFECT = "off"
SEGMENTS = "Segments"
BUILT_IN_EFFECTS = [NO_EFFECT, *sorted(EFFECTS)]
_SOLID = "Color"
_IMAGE_NAME = re.compile(rf"{IMAGE} [0-9a-f]{{8}}")


def whole_strip_name(effect: str) -> str:
    """Return the name for a segment's part of the strip's effect."""
    return f"{effect} (whole strip)"


def between_segments_name(effect: str | None) -> str:
    """Return the name for a strip whose segments differ from the pixels between."""
    return f"{SEGMENTS} + {effect or _SOLID}"


def text_name(text: str) -> str:
    """Return the name that holds a text, so that a snapshot brings back that very one."""
    return f"{TEXT}: {text}".rstrip()


def image_name(image: Image) -> str:
    """Return the name of one of the pictures that a strip has shown."""
    return f"{IMAGE} {image.id}"


def ended_name(effect: str) -> str:
    """Return the name for the last picture of an effect that runs once."""
    return f"{effect} (ended)"


ENDED_EFFECTS = {
    ended_name(name): effect
    for name, effect in EFFECTS.items()
    if effect.pace == "once" and not effect.ends_dark
}
DRAWN_EFFECTS = [*EFFECTS, *ENDED_EFFECTS, IMAGE, PAINTED, PLAYLIST, PROGRESS, TEXT]
"""All that a look's effect can be."""


@dataclass(frozen=True, slots=True)
class EffectChoice:
    """What an effect's name asks for."""

    effect: str | None
    whole_strip: bool = False
    # For the strip's light: do not cover the segments, and light the rest or not.
    spare_segments: bool = False
    on: bool = True
    content: Mapping[str, Any] = field(default_factory=dict)
    """Fields of the look that the name holds, such as which playlist it is."""


_CHOICES = {
    name_key(name): choice
    for name, choice in {
        NO_EFFECT: EffectChoice(None),
        SEGMENTS: EffectChoice(None, spare_segments=True, on=False),
        **{name: EffectChoice(name) for name in DRAWN_EFFECTS},
        **{
            whole_strip_name(name): EffectChoice(name, whole_strip=True)
            for name in DRAWN_EFFECTS
        },
        **{
            between_segments_name(name): EffectChoice(name, spare_segments=True)
            for name in (None, *DRAWN_EFFECTS)
        },
    }.items()
}
# What ESPHome and WLED call no effect.
_SYNONYMS = {"none": NO_EFFECT, "solid": NO_EFFECT}


def is_built_in(name: str) -> bool:
    """Return whether a name is taken. A synonym is not: a preset may hide it."""
    return name_key(name) in _CHOICES


def find_effect(name: str) -> EffectChoice | None:
    """Return what a built-in name means, in any case, spacing and English spelling."""
    key = name_key(name).replace("colour", "color").replace("theatre", "theater")
    return _CHOICES.get(_SYNONYMS.get(key, key))


def find_with_content(name: str, images: Mapping[str, Image]) -> EffectChoice | None:
    """Return what the name of a text or a picture means. A forgotten one is the last."""
    if name.startswith(f"{TEXT}:") and len(name) <= len(TEXT) + 2 + MAX_TEXT_LENGTH:
        return EffectChoice(TEXT, content={"text": clean_text(name[len(TEXT) + 1 :])})
    if _IMAGE_NAME.fullmatch(name):
        return EffectChoice(
            IMAGE, content={"image": images[name]} if name in images else {}
        )
    return None


def find_listed_effect(name: str) -> EffectChoice | None:
    """Return what a name from the built-in effect list means."""
    found = find_effect(name)
    is_plain = found and found == EffectChoice(found.effect)
    return found if found and is_plain and found.effect in (None, *EFFECTS) else None


def reported_name(look: Look) -> str:
    """Return the name that brings a look's effect back."""
    if look.effect == PLAYLIST and look.playlist:
        return look.playlist
    if look.effect == TEXT:
        return text_name(look.text)
    if look.effect == IMAGE and look.image:
        return image_name(look.image)
    return look.effect or NO_EFFECT


def uses_color(effect: str | None) -> bool:
    """Return whether the light's colour shows in an effect."""
    if effect in EFFECTS:
        return EFFECTS[effect].palette is None
    return effect in (None, PROGRESS, TEXT)


def runs_once(effect: str | None) -> bool:
    """Return whether an effect has an end."""
    return effect in EFFECTS and EFFECTS[effect].pace == "once"
