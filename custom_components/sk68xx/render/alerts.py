"""Timed pictures over whatever is shown. They never touch a look."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..color.color import WHITE, Color, LinearLight
from ..color.dimming import dimmed
from ..effects.signals import ease
from ..looks.content import Effect, Style, Text
from ..looks.cues import Stage
from ..looks.layout import STRIP, Layout, Zone
from ..looks.look import Timing
from .ramps import Value, part_of
from .source import MovingSource, Source
from .source_factory import SourceFactory

_EDGE_SECONDS = 0.1
_BLINK_SECONDS = 0.8
_MOST_ALERTS = 72
_MARK_LEVEL = 64


@dataclass(frozen=True, slots=True)
class Alert:
    """A colour, an effect or a pattern of our own on one light. 0 s ends its alerts."""

    zone_id: str
    duration: float
    color: Color = WHITE
    brightness: int = 255
    effect: str | None = None
    text: str | None = None
    pattern: Literal["blink", "ends"] | None = None
    raw: tuple[int, ...] | None = None
    """Levels for the dies that bypass the mixer, to test a strip's wiring."""


def ends_alert(die_count: int, duration: float) -> Alert:
    """Return an alert with the first pixel green, the last red and the rest dim blue."""
    blue = (0, 0, _MARK_LEVEL // 8, 0)[:die_count]
    return Alert(STRIP, duration, pattern="ends", raw=blue)


def _letter_f(zone: Zone) -> NDArray[np.bool_]:
    """Return an F as large as a panel. Any wrong corner or direction spoils it."""
    width, height = zone.size
    row, column = np.divmod(np.arange(zone.count), width)
    is_bar = (row == (height - 1) // 2) & (column < width // 2 + 1)
    letter: NDArray[np.bool_] = (row == 0) | (column == 0) | is_bar
    return letter


@dataclass(frozen=True, slots=True)
class _Showing:
    zone: Zone
    source: Source
    amount: Value
    began: float
    ends: float


class Alerts:
    """The alerts on a strip. The newest is on top, and each keeps its own time."""

    def __init__(self, layout: Layout, sources: SourceFactory) -> None:
        self.showing: list[_Showing] = []
        self._layout = layout
        self._sources = sources

    def add(self, alert: Alert, now: float) -> None:
        """Start an alert."""
        zone = self._layout.zones[alert.zone_id]
        ends = now + alert.duration
        self.showing = [
            each
            for each in self.showing[-_MOST_ALERTS:]
            if alert.duration or each.zone is not zone
        ]
        if alert.duration:
            level = dimmed(alert.brightness)
            source = self._source(zone, alert, level / 255, now)
            self.showing.append(_Showing(zone, source, source.amount(level), now, ends))

    def expire(self, now: float) -> None:
        """Drop the alerts whose time is up."""
        self.showing = [each for each in self.showing if now < each.ends]

    def any_ends(self, after: float, until: float) -> bool:
        """Return whether an alert's time runs out between two moments."""
        return any(after < each.ends <= until for each in self.showing)

    def draw(self, out: LinearLight, now: float) -> bool:
        """Put the alerts over a frame, and return whether there are any."""
        running = [each for each in self.showing if now < each.ends]
        for each in running:
            pixels = each.zone.pixels
            edge = min(_EDGE_SECONDS, (each.ends - each.began) / 4)
            cover = ease(min(now - each.began, each.ends - now) / edge)
            under = out[:, pixels]
            under *= 1 - cover
            under += each.source.draw(part_of(each.amount, pixels) * cover, now, pixels)
        return bool(running)

    def _source(self, zone: Zone, alert: Alert, gain: float, now: float) -> Source:
        if alert.effect or alert.text is not None:
            content = Effect(alert.effect) if alert.effect else Text(alert.text or "")
            stage = Stage(
                content.styled(Style(alert.color)), timing=Timing(now, alert.duration)
            )
            # Its own id gives it its own clock, so that each text scrolls in anew.
            return self._sources.get(replace(zone, id=f"alert {now}"), stage, now)
        light = np.rint(self._sources.color(alert.color) * gain) / gain
        if alert.raw:
            light = np.array(alert.raw, np.float32)[:, None]
        if alert.pattern == "blink":
            return MovingSource(
                zone,
                self._sources.pixel_count,
                lambda t: light * ((t - now) / _BLINK_SECONDS % 1 < 0.5),
                [now],
            )
        if alert.pattern == "ends":
            light = np.repeat(light, zone.count, axis=1)
            if zone.width:
                light[:, _letter_f(zone)] = _MARK_LEVEL // 2
            light[:, [0, -1]] = 0
            light[1, 0] = light[0, -1] = _MARK_LEVEL
        return self._sources.still(zone, light)
