"""A content as it is drawn, which depends on no look, playlist or palette's name."""

from dataclasses import dataclass

from ..color.dimming import dimmed
from ..effects.palettes import UserPalette
from ..formula import Formula
from .content import Content, Effect, SavedEffect
from .layout import STRIP
from .look import UNTIMED, Timing


@dataclass(frozen=True, slots=True)
class ResolvedContent:
    """All that a light's pixels depend on, apart from its level and the inputs."""

    content: Content | None
    """None shows nothing, as a segment does that is off in a playlist's preset."""
    whole_strip: bool = True
    """Whether it is laid out along the strip, and not along the light itself."""
    timing: Timing = UNTIMED
    scale: int = 255
    """The brightness of a playlist's preset, which multiplies the light's own."""
    palette: str | UserPalette | None = None
    """A built-in palette's name, or a user's palette. With None it has one colour."""
    formula: Formula | None = None
    """That of a saved effect."""

    @property
    def follows_sound(self) -> bool:
        """Return whether it reads the strip's sound."""
        if self.formula:
            return self.formula.follows_sound
        return isinstance(self.content, Effect) and self.content.spec.follows_sound

    def drawn_on(self, zone_id: str) -> str:
        """Return the light along which it is laid out, when this light shows it."""
        return STRIP if self.whole_strip else zone_id

    def level(self, brightness: int, full: float = 255) -> int:
        """Return the level of its strongest die, which is `full` at 100%. 0 is off."""
        return dimmed(self.scaled(brightness), full) if brightness else 0

    def scaled(self, brightness: int) -> int:
        """Return the light's brightness times its own. 0 stays 0."""
        return brightness and max(round(brightness * self.scale / 255), 1)

    def changes_speed_of(self, before: ResolvedContent) -> bool:
        """Return whether it is the same effect at another speed, whose picture jumps."""
        match before.content, self.content:
            case (Effect() | SavedEffect() as old, Effect() | SavedEffect() as new):
                return old.effect == new.effect and old.speed != new.speed
        return False


NOTHING = ResolvedContent(None)


@dataclass(frozen=True, slots=True)
class Goal:
    """What a light shows once its fades are over. A brightness of 0 is off."""

    brightness: int
    content: ResolvedContent
