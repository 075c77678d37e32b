"""Draw the alerts over a frame."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..color.color import LinearLight
from ..color.dimming import dimmed
from ..effects.signals import ease
from ..looks.alerts import MARK_LEVEL, RunningAlert, RunningAlerts
from ..looks.content import Text
from ..looks.fades import Value
from ..looks.layout import Layout
from ..looks.look import Timing
from ..looks.resolved import ResolvedContent
from ..looks.zone import Zone
from .source import Source
from .source_factory import SourceFactory

# An alert fades in and out over this time.
_EDGE_SECONDS = 0.1
_BLINK_SECONDS = 0.8

type _Shown = tuple[RunningAlert, Source, list[tuple[slice, Value]]]
"""An alert, what draws it, and the amount for each stretch of its light."""


def _letter_f(zone: Zone) -> NDArray[np.bool_]:
    """Return an F as large as a panel. Any wrong corner or direction spoils it."""
    width, height = zone.size
    row, column = np.divmod(zone.front.table, width)
    is_bar = (row == (height - 1) // 2) & (column < width // 2 + 1)
    letter: NDArray[np.bool_] = (row == 0) | (column == 0) | is_bar
    return letter


class AlertLayer:
    """The alerts on a strip. The newest is on top, and each keeps its own time."""

    def __init__(self, layout: Layout, sources: SourceFactory) -> None:
        self.showing: list[_Shown] = []
        self._layout = layout
        self._sources = sources

    def show(self, alerts: RunningAlerts) -> None:
        """Show these alerts and no others."""
        known = {each[0]: each for each in self.showing}
        self.showing = [known.get(each) or self._prepared(each) for each in alerts]

    def expire(self, now: float) -> None:
        """Drop the alerts whose time is up."""
        self.showing = [each for each in self.showing if now < each[0].ends]

    def any_ends(self, after: float, until: float) -> bool:
        """Return whether an alert's time runs out between two moments."""
        return any(after < each[0].ends <= until for each in self.showing)

    def draw(self, out: LinearLight, now: float) -> bool:
        """Put the alerts over a frame, and return whether there are any."""
        running = [each for each in self.showing if now < each[0].ends]
        for each, source, amounts in running:
            edge = min(_EDGE_SECONDS, each.alert.duration / 4)
            opacity = ease(min(now - each.began, each.ends - now) / edge)
            for pixels, amount in amounts:
                under = out[:, pixels]
                under *= 1 - opacity
                under += source.draw(amount, now, pixels, opacity)
        return bool(running)

    def _prepared(self, running: RunningAlert) -> _Shown:
        zone = self._layout.zones[running.alert.zone_id]
        level = dimmed(running.alert.brightness)
        source = self._source(zone, running, level / 255)
        return running, source, [(p, source.amount(level, p)) for p in zone.stretches]

    def _source(self, zone: Zone, running: RunningAlert, gain: float) -> Source:
        alert, began = running.alert, running.began
        if alert.effect or alert.text is not None:
            shown = alert.effect or ResolvedContent(Text(alert.text or "", alert.color))
            resolved = replace(shown, timing=Timing(began, alert.duration))
            # Its own id gives it its own clock, so that each text scrolls in anew.
            return self._sources.get(
                replace(zone, id=f"alert {began}"), resolved, began
            )
        # Whole levels once it is dimmed, so that all its pixels are equal.
        light: LinearLight = np.rint(self._sources.color(alert.color) * gain) / gain
        if alert.raw:
            light = np.array(alert.raw, np.float32)[:, None]
        if alert.pattern == "blink":

            def blink(now: float) -> LinearLight:
                is_lit = (now - began) / _BLINK_SECONDS % 1 < 0.5
                return light * float(is_lit)

            return self._sources.moving(alert.pattern, zone, blink, [began], float)
        if alert.pattern == "ends":
            light = np.repeat(light, zone.count, axis=1)
            if zone.shape.is_grid:
                light[:, _letter_f(zone)] = MARK_LEVEL // 2
            light[:, [0, -1]] = 0
            light[1, 0] = light[0, -1] = MARK_LEVEL
        return self._sources.still(zone, light)
