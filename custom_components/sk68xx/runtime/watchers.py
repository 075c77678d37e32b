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
from ..looks.content import Bar, Content, Image, Style
from ..looks.cues import Cue, Cues
from ..looks.layout import STRIP, Layout
from .bar_sources import read_bar
from .images import FollowedImages, Size


def _colorless(bar: Bar) -> Bar:
    return bar.styled(Style())


class Watchers:
    """Fills cues in from the entities that they follow, and says when to do it again."""

    def __init__(
        self, hass: HomeAssistant, layout: Layout, on_due: Callable[[], None]
    ) -> None:
        self.images = FollowedImages(hass, on_due)
        self._hass = hass
        self._layout = layout
        self._on_due = on_due
        self._bars: dict[Bar, tuple[State | None, Bar]] = {}
        self._watched: tuple[set[str], float | None] = set(), None
        self._cancels: list[CALLBACK_TYPE] = []

    @callback
    def async_follow(self, cues: Cues, moments: Iterable[float]) -> Cues:
        """Return cues with their sources' values. Watch those, and the next moment."""
        bars: dict[str, Bar] = {}
        images: dict[str, tuple[Image, tuple[str, Size]]] = {}
        for zone, cue in cues.items():
            match content := cue.stage.content:
                case Bar(source=str()):
                    bars[zone] = content
                case Image(source=str(source)):
                    size = self._layout.zones[
                        STRIP if cue.stage.whole_strip else zone
                    ].size
                    images[zone] = content, (source, size)
        self._bars = {
            bar: self._read(bar) for bar in set(map(_colorless, bars.values()))
        }
        pictures = self.images.async_follow({key for _, key in images.values()})
        sources = {str(bar.source) for bar in self._bars} | {key[0] for key in pictures}
        self._watch(sources, min(moments, default=None))
        filled: dict[str, Content] = {
            zone: replace(self._bars[_colorless(bar)][1], color=bar.color)
            for zone, bar in bars.items()
        }
        for zone, (image, key) in images.items():
            picture = pictures[key]
            filled[zone] = replace(
                image, digest=picture.digest if picture else None, picture=picture
            )
        return cues | {
            zone: Cue(cues[zone].brightness, replace(cues[zone].stage, content=content))
            for zone, content in filled.items()
        }

    @callback
    def async_stop(self) -> None:
        """Watch nothing."""
        self.images.async_follow(set())
        self._watch(set(), None)

    def _read(self, bar: Bar) -> tuple[State | None, Bar]:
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
