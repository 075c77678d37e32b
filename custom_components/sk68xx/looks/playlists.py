"""Named lists of effects and presets. Which one shows is a function of time."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from random import Random

from .content import Content
from .look import Timing
from .presets import Preset

MAX_PLAYLISTS = 50
MAX_ENTRIES = 100


@dataclass(frozen=True, slots=True)
class Entry:
    """The name of an effect or a preset, and how long it shows."""

    name: str
    seconds: float
    transition: float | None = None
    """The fade into it, which is part of its time. None takes the playlist's."""


@dataclass(frozen=True, slots=True)
class Playlist:
    """Entries under a name in the effect list of the light `zone_id`."""

    zone_id: str
    name: str
    entries: tuple[Entry, ...]
    transition: float
    shuffle: bool
    repeat: bool = True
    """Without it, the playlist stays on its last entry."""


@dataclass(frozen=True, slots=True)
class Step:
    """What a playlist shows for a while."""

    shows: Preset | Content
    entry: Entry
    began: float
    transition: float
    is_first: bool
    """Whether the playlist started with it, so that no step came before."""
    is_last: bool
    """Whether the playlist stays on it."""

    @property
    def ends(self) -> float:
        """Return when the next step takes over."""
        return inf if self.is_last else self.began + self.entry.seconds

    @property
    def arrives(self) -> float:
        """Return when the fade into it is over."""
        return self.began + self.transition

    def has_finished(self, now: float) -> bool:
        """Return whether the playlist has played to its end."""
        return self.is_last and now >= max(
            self.began + self.entry.seconds, self.arrives
        )


def _shuffled(entries: list[Entry], seed: int, lap: int) -> list[Entry]:
    """Return a lap's order, which never begins with the end of the lap before."""
    if len(entries) < 3:
        return entries
    before, order = (
        Random(f"{seed} {n}").sample(entries, len(entries)) for n in (lap - 1, lap)
    )
    if order[0] is before[-1]:
        order[0], order[1] = order[1], order[0]
    return order


def step_at(
    playlist: Playlist,
    find_entry: Callable[[str], Preset | Content | None],
    timing: Timing,
    now: float,
) -> Step | None:
    """Return a moment's step, or None if all entries have been deleted."""
    started = timing.started
    entries = [e for e in playlist.entries if find_entry(e.name)]
    if not entries:
        return None
    lap_seconds = sum(entry.seconds for entry in entries)
    lap = int(max(now - started, 0) // lap_seconds) if playlist.repeat else 0
    if playlist.shuffle:
        entries = _shuffled(entries, timing.shuffle_seed, lap)
    began = started + lap * lap_seconds
    for entry in entries[:-1]:
        if now < began + entry.seconds:
            break
        began += entry.seconds
    else:
        entry = entries[-1]
    shows = find_entry(entry.name)
    assert shows
    transition = entry.transition
    if transition is None:
        transition = min(playlist.transition, entry.seconds)
    is_last = not playlist.repeat and entry is entries[-1]
    return Step(shows, entry, began, transition, began == started, is_last)
