"""What the user asked of one light. What is shown follows it through a fade."""

from dataclasses import dataclass, replace
from math import inf
from typing import Any

from ..color.color import Color
from ..effects.palettes import DEFAULT_PALETTE
from ..pictures.picture import Image

FADE = "fade"
TRANSITION_STYLES = [
    FADE,
    "wipe_forward",
    "wipe_backward",
    "from_center",
    "to_center",
    "dissolve",
]
IMAGE = "Image"
PAINTED = "Painted"
PLAYLIST = "Playlist"
PROGRESS = "Progress"
TEXT = "Text"


@dataclass(frozen=True, slots=True)
class Progress:
    """A bar's value and range, and the entity that it follows, if any."""

    value: float = 0
    minimum: float = 0
    maximum: float = 100
    source: str | None = None
    # A running timer's bar is still on its way to the value.
    arrives: float = -inf
    per_second: float = 0

    def fraction(self, now: float) -> float:
        """Return how full the bar is."""
        left = self.arrives - now if now < self.arrives else 0
        value = self.value - self.per_second * left
        return min(max((value - self.minimum) / (self.maximum - self.minimum), 0), 1)


@dataclass(frozen=True, slots=True)
class Look:
    """One light's settings. They are all kept while it is off."""

    color: Color
    on: bool = False
    brightness: int = 255
    effect: str | None = None
    speed: int = 50
    intensity: int = 50
    palette: str = DEFAULT_PALETTE
    background: Color | None = None
    painting: bytes = b""
    progress: Progress = Progress()
    text: str = ""
    image: Image | None = None
    playlist: str = ""
    shuffle_seed: int = 0
    # A segment showing its part of an effect that runs along the whole strip.
    whole_strip: bool = False
    # For a playlist or an effect that runs once: its start on the render clock. For
    # the latter, its length too.
    started: float = 0
    duration: float = 0
    # Whether it comes on again with the whole strip.
    resume: bool = True
    # The preset last applied or saved. It is reported while the look still matches.
    preset: str | None = None
    # It belongs to the light, so presets and snapshots leave it alone.
    transition_style: str = FADE

    def having(self, **fields: Any) -> Look:
        """Return this look with some fields changed, or itself if they are so already."""
        for name, value in fields.items():
            if getattr(self, name) != value:
                return replace(self, **fields)
        return self

    def without_history(self) -> Look:
        """Return this look without what has no bearing on its picture."""
        return replace(
            self,
            painting=self.painting if self.effect == PAINTED else b"",
            playlist=self.playlist if self.effect == PLAYLIST else "",
            text=self.text if self.effect == TEXT else "",
            image=self.image if self.effect == IMAGE else None,
            shuffle_seed=0,
            started=0,
            resume=True,
            preset=None,
            transition_style=FADE,
        )

    def started_at(self, now: float) -> Look:
        """Return this look with its effect or playlist starting anew."""
        return replace(self, started=now, shuffle_seed=round(now * 1000) % 1_000_000)

    def in_place_of(self, present: Look) -> Look:
        """Return this look from the past, with what the light keeps through a recall."""
        return replace(
            self,
            painting=self.painting or present.painting,
            text=self.text if self.effect == TEXT else present.text,
            image=self.image or present.image,
            transition_style=present.transition_style,
        )

    @property
    def effect_settings(self) -> dict[str, Any]:
        """Return the effect's settings, which a strip lends to its segments."""
        return {
            "speed": self.speed,
            "intensity": self.intensity,
            "palette": self.palette,
            "background": self.background,
        }


type Looks = dict[str, Look]
"""Looks by zone id. A change makes a new dict, so threads can share one."""
