"""The names that commands and states give to contents, and what each one asks for."""

from collections.abc import Iterable
from dataclasses import dataclass
import re

from ..effects import EFFECTS
from ..names import MAX_TEXT_LENGTH, clean_text, name_key
from .content import NO_EFFECT, REMEMBERED_KINDS, Content, Effect, Image, Solid, Text

SEGMENTS = "Segments"
BUILT_IN_EFFECTS = [NO_EFFECT, *sorted(EFFECTS)]
EFFECTS_WITHOUT_SOUND = [
    name
    for name in BUILT_IN_EFFECTS
    if not (name in EFFECTS and EFFECTS[name].follows_sound)
]
# Users' automations may save a preset under any other name, so that must stay allowed
# when an effect of that name is added. The preset then hides it.
_RESERVED_EFFECTS = frozenset((
    "Aurora", "Blobs", "Breathe", "Candle", "Clouds", "Color Loop", "Color Waves", "Comet",
    "Confetti", "Embers", "Fairy Lights", "Fire", "Fireworks", "Gradient", "Heartbeat",
    "Lava", "Lightning", "Meteor", "Ocean", "Pattern", "Plasma", "Rain", "Rainbow",
    "Ripple", "Running Lights", "Scanner", "Snow", "Sparkle", "Spiral", "Starfield",
    "Strobe", "Sunrise", "Sunset", "TV Simulator", "Theater Chase", "Twinkle", "Wipe",
))  # fmt: skip
# The same for saved effects, which came later and so cannot have these names either.
_RESERVED_FROM_SAVED_EFFECTS = _RESERVED_EFFECTS | frozenset((
    "Bass Fire", "Beat", "Beat Ripples", "Dance Floor", "Level Meter", "Metronome",
    "Music Flow", "Sound Bloom", "Sound Waves", "Spectrum", "Stripes", "Treble Sparks",
    "Waterfall",
))  # fmt: skip
CODED_NAME = re.compile(rf"({Image.KIND}|{Text.KIND}) [0-9a-f]{{8}}")


def whole_strip_name(content: Content) -> str:
    """Return the name for a segment's part of the strip's content."""
    return f"{content.label} (whole strip)"


def between_segments_name(content: Content) -> str:
    """Return the name for a strip whose segments differ from the pixels between."""
    return f"{SEGMENTS} + {content.label}"


@dataclass(frozen=True, slots=True)
class EffectChoice:
    """What an effect's name asks for."""

    content: Content
    has_details: bool = False
    """Without them, the light takes those that it remembers."""
    whole_strip: bool = False
    # For the strip's light: do not cover the segments, and light the rest or not.
    spare_segments: bool = False
    on: bool = True


_LISTED: list[Content] = [Solid(), *map(Effect, EFFECTS)]
_UNLISTED: list[Content] = [
    *(kind() for kind in REMEMBERED_KINDS),
    *(
        Effect(name, has_ended=True)
        for name, effect in EFFECTS.items()
        if effect.pace == "once" and not effect.ends_dark
    ),
]
LABELS = {each.label: each for each in (*_LISTED, *_UNLISTED)}
"""Every bare content."""


def choices_for(contents: Iterable[Content]) -> dict[str, EffectChoice]:
    """Return what each name of some bare contents asks for, by `name_key`."""
    choices = {}
    for each in contents:
        if each != Solid():
            choices[each.label] = EffectChoice(each)
            choices[whole_strip_name(each)] = EffectChoice(each, whole_strip=True)
        choices[between_segments_name(each)] = EffectChoice(each, spare_segments=True)
    return {name_key(name): choice for name, choice in choices.items()}


_CHOICES = choices_for(LABELS.values()) | {
    name_key(SEGMENTS): EffectChoice(Solid(), spare_segments=True, on=False),
    NO_EFFECT: EffectChoice(Solid()),
}
_LISTED_CHOICES = frozenset(map(EffectChoice, _LISTED))
# What ESPHome and WLED call no effect.
_SYNONYMS = {"none": NO_EFFECT, "solid": NO_EFFECT}


def is_built_in(name: str) -> bool:
    """Return whether a name is taken. A synonym is not: a preset may hide it."""
    if (choice := _CHOICES.get(name_key(name))) is None:
        return False
    content = choice.content
    return not isinstance(content, Effect) or content.effect in _RESERVED_EFFECTS


def can_name_a_saved_effect(name: str) -> bool:
    """Return whether a name means nothing else, to a command or in a light's state."""
    key = name_key(name)
    if key.startswith(name_key(f"{SEGMENTS} +")) or key.endswith("(wholestrip)"):
        return False
    if (choice := find_effect(name)) is None:
        return not CODED_NAME.fullmatch(name)
    content = choice.content
    return (
        isinstance(content, Effect)
        and content.effect not in _RESERVED_FROM_SAVED_EFFECTS
    )


def follows_sound(content: Content | None) -> bool:
    """Return whether something is an effect that needs a source of sound."""
    return isinstance(content, Effect) and content.spec.follows_sound


def find_effect(name: str) -> EffectChoice | None:
    """Return what a built-in name means, in any case, spacing and English spelling."""
    key = name_key(name).replace("colour", "color").replace("theatre", "theater")
    if choice := _CHOICES.get(_SYNONYMS.get(key, key)):
        return choice
    text = name.removeprefix(f"{Text.KIND}:")
    if text != name and len(text) <= MAX_TEXT_LENGTH + 1:
        return EffectChoice(Text(clean_text(text)), has_details=True)
    return None


def find_listed_effect(name: str) -> Content | None:
    """Return what a name from the built-in effect list means."""
    found = find_effect(name)
    return found.content if found and found in _LISTED_CHOICES else None
