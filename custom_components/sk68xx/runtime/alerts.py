"""A strip's alerts: those that run, and those that wait for its supply."""

from dataclasses import dataclass, replace
from math import inf

from ..looks.alerts import Alert, RunningAlerts, with_alert
from ..looks.layout import Layout


@dataclass(frozen=True, slots=True)
class Alerts:
    """A change makes a new one."""

    running: RunningAlerts = ()
    waiting: RunningAlerts = ()
    """Their time stands still at 0, so that each is seen whole."""

    @property
    def until(self) -> float:
        """Return until when they need power."""
        ends = (each.ends for each in self.running)
        return inf if self.waiting else max(ends, default=-inf)

    def with_new(self, alert: Alert, now: float, *, must_wait: bool) -> Alerts:
        """Return them with one more, or without those that it ends."""
        running, waiting = self.running, self.waiting
        if must_wait:
            waiting = with_alert(waiting, alert, 0)
        if not (must_wait and alert.duration):
            running = with_alert(running, alert, now)
        return Alerts(running, waiting)

    def released(self, now: float) -> Alerts:
        """Return them with those that have waited begun."""
        running = self.running
        for each in self.waiting:
            running = with_alert(running, each.alert, now)
        return Alerts(running)

    def fitting(self, layout: Layout) -> Alerts:
        """Return those that still have their light after a reload, and a text its panel."""

        def kept(alerts: RunningAlerts) -> RunningAlerts:
            return tuple(
                each
                for each in alerts
                if (zone := layout.zones.get(each.alert.zone_id))
                and (not zone.is_line or each.alert.text is None)
            )

        return replace(self, running=kept(self.running), waiting=kept(self.waiting))
