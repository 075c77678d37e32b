"""What changes a strip with no command: watched entities, and moments that come."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime

from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.helpers.event import async_call_later, async_track_state_change_event

from ..engine import clock
from ..looks.layout import Layout
from ..looks.look import IMAGE, PROGRESS, Looks, Progress
from ..pictures.picture import Image
from .bar_sources import read_bar
from .images import FollowedImages


class Watchers:
    """Fills looks in from the entities that they follow, and says when to do it again."""

    def __init__(
        self, hass: HomeAssistant, layout: Layout, on_due: Callable[[], None]
    ) -> None:
        self.images = FollowedImages(hass, on_due)
        self._hass = hass
        self._layout = layout
        self._on_due = on_due
        self._bars: dict[Progress, tuple[State | None, Progress]] = {}
        self._watched: tuple[set[str], float | None] = set(), None
        self._cancels: list[CALLBACK_TYPE] = []

    @callback
    def async_follow(self, looks: Looks, moments: Iterable[float]) -> Looks:
        """Return looks with their sources' values. Watch those, and the next moment."""
        bars = {
            zone: look.progress
            for zone, look in looks.items()
            if look.effect == PROGRESS and look.progress.source
        }
        images = {
            zone: (look.image.source, self._layout.zones[zone].size)
            for zone, look in looks.items()
            if look.effect == IMAGE
            and not look.whole_strip
            and look.image
            and look.image.source
        }
        self._bars = {bar: self._read(bar) for bar in set(bars.values())}
        pictures = self.images.async_follow(set(images.values()))
        sources = {str(bar.source) for bar in self._bars} | {key[0] for key in pictures}
        self._watch(sources, min(moments, default=None))
        return (
            looks
            | {
                z: replace(looks[z], progress=self._bars[bar][1])
                for z, bar in bars.items()
            }
            | {
                z: replace(looks[z], image=Image(pictures[key]))
                for z, key in images.items()
            }
        )

    @callback
    def async_stop(self) -> None:
        """Watch nothing."""
        self.images.async_follow(set())
        self._watch(set(), None)

    def _read(self, bar: Progress) -> tuple[State | None, Progress]:
        """Return a source's state and its bar. With no value, the bar stays as it was."""
        seen, last = self._bars.get(bar, (None, bar))
        state = self._hass.states.get(str(bar.source))
        if state is None or state is seen:
            return seen, last
        return state, read_bar(bar, state, clock.now()) or last

    def _watch(self, sources: set[str], moment: float | None) -> None:
        if (sources, moment) == self._watched:
            return
        self._watched = sources, moment
        while self._cancels:
            self._cancels.pop()()
        self._cancels.append(
            async_track_state_change_event(self._hass, sources, self._async_due)
        )
        if moment is not None:
            delay = moment - clock.now()
            self._cancels.append(async_call_later(self._hass, delay, self._async_due))

    @callback
    def _async_due(self, _: Event[EventStateChangedData] | datetime) -> None:
        self._watch(set(), None)  # A timer may fire early, and must then be set again.
        self._on_due()
