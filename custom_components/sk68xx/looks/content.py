"""What a light can show, apart from how brightly. Each kind is one class."""

from dataclasses import dataclass, field, replace
from math import inf
import re
from typing import Any, ClassVar, Self, override
from zlib import crc32

from .. import effects
from ..color.color import WHITE, Color
from ..effects.palettes import DEFAULT_PALETTE
from ..formula import Formula
from ..pictures.picture import Picture
from ..shapes.directions import FORWARD
from .user_effect import UserEffect

NO_EFFECT = "off"


def replace_if_changed[T](record: T, **fields: Any) -> T:
    """Return a frozen record with some fields changed, or itself if they are so."""
    for name, value in fields.items():
        if getattr(record, name) != value:
            return replace(record, **fields)  # type: ignore[type-var]
    return record


@dataclass(frozen=True, slots=True)
class Style:
    """A light's colour and effect settings, which it keeps whatever it shows."""

    color: Color = WHITE
    speed: int = 50
    intensity: int = 50
    palette: str = DEFAULT_PALETTE
    background: Color | None = None
    direction: str = FORWARD


@dataclass(frozen=True, slots=True)
class Content:
    """The base of all kinds.

    A field with the name of one in `Style`, such as `color`, is filled from the light.
    The other fields, such as a text's words, are called the content's details.
    """

    KIND: ClassVar[str]
    NEEDS_PANEL: ClassVar[bool] = False

    @property
    def label(self) -> str:
        """Return the effect name that stands for it without its details."""
        return self.KIND

    @property
    def code(self) -> str | None:
        """Return eight hex digits for details that a name cannot hold, if it has any."""
        return None

    @property
    def name(self) -> str:
        """Return the effect name that brings it back."""
        return f"{self.label} {self.code}" if self.code else self.label

    @property
    def tint(self) -> Color | None:
        """Return the light's colour, if this takes one."""
        return getattr(self, "color", None)

    @property
    def shown_color(self) -> Color | None:
        """Return its tint, unless a palette hides that."""
        is_hidden = getattr(self, "palette", DEFAULT_PALETTE) != DEFAULT_PALETTE
        return None if is_hidden else self.tint

    @property
    def runs_once(self) -> bool:
        """Return whether it ends by itself, as a sunrise does."""
        return False

    def uses(self, setting: str) -> bool:
        """Return whether a field of the light's style bears on it."""
        return self.tint is not None if setting == "color" else hasattr(self, setting)

    def styled(self, style: Style) -> Self:
        """Return it with those of a light's settings that it has a use for."""
        used = (name for name in Style.__slots__ if hasattr(self, name))
        return replace_if_changed(self, **{name: getattr(style, name) for name in used})

    def at_its_loudest(self) -> Self:
        """Return it with the input that draws the most current, if it follows any."""
        return self

    def bare(self) -> Self:
        """Return it without its details."""
        return type(self)()

    def completed(self, other: Content | None) -> Self:
        """Return it with the details of another, if that is of the same kind."""
        return other if isinstance(other, type(self)) else self


@dataclass(frozen=True, slots=True)
class Solid(Content):
    """One colour."""

    KIND = "Color"
    color: Color = WHITE

    @property
    def name(self) -> str:
        """Return Home Assistant's name for no effect."""
        return NO_EFFECT


@dataclass(frozen=True, slots=True)
class Effect(Content):
    """One of the built-in effects. One that ran once may stand at its last picture."""

    KIND = "Effect"
    effect: str
    has_ended: bool = False
    color: Color | None = None
    speed: int = 50
    intensity: int = 50
    palette: str = DEFAULT_PALETTE
    background: Color | None = None
    direction: str = FORWARD

    @property
    def spec(self) -> effects.EffectSpec:
        """Return the effect's registration."""
        return effects.EFFECTS[self.effect]

    @property
    def label(self) -> str:
        """Return the effect's own name."""
        return f"{self.effect} (ended)" if self.has_ended else self.effect

    @property
    def runs_once(self) -> bool:
        """Return whether it is a sunrise or the like that has not ended."""
        return self.spec.pace == "once" and not self.has_ended

    def uses(self, setting: str) -> bool:
        """Return whether this effect heeds a setting."""
        match setting:
            case "color":
                return self.spec.palette is None
            case "speed":
                return self.spec.pace not in ("once", "still")
            case "background":
                return self.spec.has_background
        return True

    def styled(self, style: Style) -> Self:
        """Leave out the settings that this effect ignores."""
        return replace_if_changed(
            self,
            color=style.color if self.uses("color") else None,
            speed=style.speed if self.uses("speed") else 50,
            intensity=style.intensity,
            palette=style.palette,
            background=style.background if self.uses("background") else None,
            direction=style.direction,
        )

    def bare(self) -> Self:
        """Return it as it is, since its label says all."""
        return self

    @override
    def completed(self, other: Content | None) -> Self:
        """Return it as it is."""
        return self


# The names by which a formula reads each of a light's settings.
_READERS = {
    "color": {"color"},
    "speed": {"t", "travel"},
    "intensity": {"intensity"},
    "palette": {"palette", "gradient"},
    "direction": {"along"},
}


@dataclass(frozen=True, slots=True)
class SavedEffect(Content):
    """An effect from the users' library, by its name."""

    KIND = "Formula"
    effect: str
    saved: UserEffect | None = field(default=None, compare=False, repr=False)
    """What the name stood for when a light last took it. It is not stored with a look."""
    color: Color = WHITE
    speed: int = 50
    intensity: int = 50
    palette: str = DEFAULT_PALETTE
    direction: str = FORWARD

    @property
    def formula(self) -> Formula | None:
        """Return None if the effect has been deleted."""
        return self.saved.formula if self.saved else None

    @property
    def label(self) -> str:
        """Return the effect's own name."""
        return self.effect

    @property
    def tint(self) -> Color | None:
        """Return the light's colour, if the formula reads it."""
        return self.color if self.uses("color") else None

    @property
    def shown_color(self) -> Color | None:
        """Return its tint. A formula can use that and a palette side by side."""
        return self.tint

    def uses(self, setting: str) -> bool:
        """Return whether the formula reads a setting."""
        formula = self.formula
        return bool(formula and formula.uses & _READERS.get(setting, set()))

    def bare(self) -> Self:
        """Return it as it is, since its label says all."""
        return self

    @override
    def completed(self, other: Content | None) -> Self:
        """Return it as it is."""
        return self


@dataclass(frozen=True, slots=True)
class Painting(Content):
    """A colour for each pixel, packed as `painting.py` describes."""

    KIND = "Painted"
    pixels: bytes = b""


@dataclass(frozen=True, slots=True, kw_only=True)
class Following(Content):
    """A kind whose details can come from an entity."""

    entity_id: str | None = None
    first_entity_id: str | None = None
    """The id that the entity had before it was renamed, so that `code` stays the same."""

    @property
    def code(self) -> str | None:
        """Return a code for the entity. With its id in a name, anyone could show it."""
        entity_id = self.first_entity_id or self.entity_id
        return f"{crc32(entity_id.encode()):08x}" if entity_id else None


def after_rename(content: Content, old_id: str, new_id: str) -> Content:
    """Return a content as it is once an entity has been given another id."""
    if not isinstance(content, Following) or content.entity_id != old_id:
        return content
    first = content.first_entity_id or old_id
    return replace(
        content, entity_id=new_id, first_entity_id=None if first == new_id else first
    )


@dataclass(frozen=True, slots=True)
class Bar(Following):
    """A value in a range, and the entity that it follows, if any."""

    KIND = "Progress"
    value: float = 0
    minimum: float = 0
    maximum: float = 100
    # A running timer's bar grows by `per_second`, and reaches `value` at `arrives`.
    arrives: float = -inf
    per_second: float = 0
    color: Color = WHITE
    direction: str = FORWARD

    @property
    def code(self) -> None:
        """Return none: a light has one bar, which its label brings back."""

    def at_its_loudest(self) -> Self:
        """Return it full."""
        return replace(self, value=self.maximum, arrives=-inf, per_second=0)

    def fraction(self, now: float) -> float:
        """Return how full the bar is."""
        left = self.arrives - now if now < self.arrives else 0
        value = self.value - self.per_second * left
        return min(max((value - self.minimum) / (self.maximum - self.minimum), 0), 1)


@dataclass(frozen=True, slots=True)
class Text(Following):
    """Words on a panel, or the entity whose state to write."""

    KIND = "Text"
    NEEDS_PANEL = True
    text: str = ""
    color: Color = WHITE
    speed: int = 50
    palette: str = DEFAULT_PALETTE
    background: Color | None = None

    @property
    def name(self) -> str:
        """Return a name that holds the text."""
        return super().name if self.entity_id else f"{self.KIND}: {self.text}".rstrip()

    def at_its_loudest(self) -> Self:
        """Return it with an 8 for each digit, so that a clock keeps one brightness."""
        return replace(self, text=re.sub("[0-9]", "8", self.text))


@dataclass(frozen=True, slots=True)
class Image(Following):
    """A picture, known by its digest, or the entity whose picture to follow."""

    KIND = "Image"
    NEEDS_PANEL = True
    digest: str | None = None
    picture: Picture | None = field(default=None, compare=False, repr=False)
    """None if the digest's file has been lost."""
    speed: int = 50
    color: Color = WHITE

    @property
    def code(self) -> str | None:
        """Return what tells it from other pictures."""
        return super().code or (self.digest and self.digest[:8])

    @property
    def tint(self) -> Color | None:
        """Return the light's colour, if the picture is a shape without its own."""
        return self.color if self.picture and self.picture.is_shape else None


@dataclass(frozen=True, slots=True)
class Playing(Content):
    """A playlist, by its name."""

    KIND = "Playlist"
    playlist: str = ""

    @property
    def name(self) -> str:
        """Return the playlist's name."""
        return self.playlist or self.KIND

    def uses(self, setting: str) -> bool:
        """Return True, as its effects take the settings. A colour ends it instead."""
        return setting != "color"

    def completed(self, other: Content | None) -> Self:
        """Keep its own name, if it has one.

        A segment's preset then still plays its playlist after the strip has moved on.
        """
        return other if isinstance(other, type(self)) and not self.playlist else self


REMEMBERED_KINDS: tuple[type[Content], ...] = (Bar, Image, Painting, Playing, Text)
"""The kinds with details. A label alone brings back a light's latest of that kind."""
