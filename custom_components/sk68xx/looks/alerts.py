"""Alerts: what shows over a light for a while, and never touches its look."""

from dataclasses import dataclass
from typing import Literal

from ..color.color import WHITE, Color
from .layout import STRIP
from .resolved import ResolvedContent

# One call to a strip and 64 segments fits, with some to spare.
MOST_ALERTS = 72
MARK_LEVEL = 64
"""Of the pixels that mark a strip's ends."""


@dataclass(frozen=True, slots=True)
class Alert:
    """A colour, an effect or a pattern of our own on one light. 0 s ends its alerts."""

    zone_id: str
    duration: float
    color: Color = WHITE
    brightness: int = 255
    effect: ResolvedContent | None = None
    text: str | None = None
    pattern: Literal["blink", "ends"] | None = None
    raw: tuple[int, ...] | None = None
    """Levels for the dies that bypass the mixer, to test a strip's wiring."""


def ends_alert(die_count: int, duration: float) -> Alert:
    """Return an alert with the first pixel green, the last red and the rest dim blue."""
    blue = (0, 0, MARK_LEVEL // 8, 0)[:die_count]
    return Alert(STRIP, duration, pattern="ends", raw=blue)


@dataclass(frozen=True, slots=True)
class RunningAlert:
    """An alert, and when it began on the render clock."""

    alert: Alert
    began: float

    @property
    def ends(self) -> float:
        """Return when its time is up."""
        return self.began + self.alert.duration


type RunningAlerts = tuple[RunningAlert, ...]
"""The newest is last, and shows on top."""


def with_alert(running: RunningAlerts, alert: Alert, now: float) -> RunningAlerts:
    """Return the alerts after a new one. At the cap, the one that ends soonest goes."""
    others = [each for each in running if now < each.ends]
    if not alert.duration:
        return tuple(each for each in others if each.alert.zone_id != alert.zone_id)
    if len(others) >= MOST_ALERTS:
        others.remove(min(others, key=lambda each: each.ends))
    return (*others, RunningAlert(alert, now))
