"""Until when a strip shows an effect that follows sound."""

from math import inf

from .layout import STRIP, Layout
from .timeline import Timeline, Timelines


def _sound_until(timeline: Timeline) -> float:
    ends = (
        min((f.easing.ends for f in factors if f.end == 0), default=inf)
        for layer, factors in timeline.layers
        if layer.content.follows_sound
    )
    return min(max(ends, default=-inf), timeline.dark_at)


def _lets_through_until(timeline: Timeline) -> float:
    """Return until when the lights beneath it show."""
    if timeline.is_opaque:
        return -inf
    goal = timeline.goal
    return timeline.ends if goal.brightness and goal.content.content else inf


def sound_shows_until(
    layout: Layout, timelines: Timelines, zone_id: str = STRIP
) -> float:
    """Return when a light's last has faded out or is hidden by segments, or else -inf."""
    ends = {each: _sound_until(each) for each in set(timelines.values())}
    latest = -inf
    if max(ends.values()) > latest:
        zone = layout.zones[zone_id]
        for run in (r for r in layout.runs if zone.has(r.start)):
            latest = max(latest, *(ends[timelines[z]] for z in run.overlays), -inf)
            hidden_at = inf
            for timeline in (timelines[each] for each in run.zones):
                latest = max(latest, min(ends[timeline], hidden_at))
                hidden_at = min(hidden_at, _lets_through_until(timeline))
    return latest
