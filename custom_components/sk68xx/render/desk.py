"""A track for each light, moved together so that they share the current limit."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cache, lru_cache, partial
from math import inf

import numpy as np

from ..color.color import Color, LinearLight
from ..color.dimming import curve, percent_at
from ..looks.cues import Cue, Cues, Stage
from ..looks.layout import STRIP, Layout
from ..looks.look import FADE
from ..looks.transitions import SETTINGS_FADE, Transition, Transitions
from .budget import Budget, Load, Share
from .ramps import most
from .source_factory import SourceFactory
from .sweeps import Sweep
from .track import Change, Goal, Scaled, Track

type Tracks = Mapping[str, Track]


class Desk:
    """Turns cues into changes of tracks."""

    def __init__(self, layout: Layout, sources: SourceFactory, budget: Budget) -> None:
        self._layout = layout
        self._sources = sources
        self._budget = budget
        self._dark = Track.at_rest(Goal(Scaled(sources.nothing), 0, 0))
        self._stages = dict.fromkeys(layout.zones, Stage(None))
        self._sweep = lru_cache(2 * len(layout.zones))(partial(Sweep, layout))
        self.tracks: Tracks = dict.fromkeys(layout.zones, self._dark)
        self.is_limited = False

    def show(self, cues: Cues, transitions: Transitions, now: float) -> list[str]:
        """Head for new cues, and return the lights whose tracks have changed."""
        tracks = self.settle(now)
        goals = self._goals(cues, now)
        leaving_share = cache(partial(self._leaving_share, goals, now))
        joining_levels = cache(partial(self._joining_levels, goals, now))
        shared: dict[Hashable, Track] = {}
        result = {}
        for zone, track in tracks.items():
            change = self._change(zone, cues[zone], goals[zone], transitions[zone], now)
            if (key := (track.key, change)) not in shared:
                shared[key] = track.changed(
                    change,
                    leaving_share,
                    lambda z=zone: joining_levels()[z],  # type: ignore[misc]
                )
            result[zone] = shared[key]
        self.tracks = result
        self._stages = {zone: cue.stage for zone, cue in cues.items()}
        return [
            z for z, track in self.settle(now).items() if track.key != tracks[z].key
        ]

    def darken(self, zone_ids: Iterable[str]) -> None:
        """Have some lights start their next change from darkness."""
        self.tracks = {**self.tracks, **dict.fromkeys(zone_ids, self._dark)}

    def settle(self, now: float) -> Tracks:
        """Let go of what is over."""
        settled = {
            track: self._dark
            if now >= max(track.dark_at, track.ends)
            else track.settled(now)
            for track in set(self.tracks.values())
        }
        self.tracks = {zone: settled[track] for zone, track in self.tracks.items()}
        return self.tracks

    def finish(self, now: float, *, dark: bool) -> Tracks:
        """Arrive at once. A long fade stays where it is: it goes on after a restart."""
        self.tracks = {
            zone: self._dark
            if dark
            else track
            if track.is_in_long_fade(now)
            else track.settled(inf)
            for zone, track in self.tracks.items()
        }
        return self.tracks

    def midway(
        self,
        zones: Mapping[str, bool],
        color_of: Callable[[LinearLight], Color],
        now: float,
    ) -> dict[str, tuple[int, Color | None]]:
        """Return the brightness, and the colour if any, at which fading lights are."""
        shown: dict[str, Load] = {}
        colors: dict[str, Color] = {}
        for zone, is_color in zones.items():
            track, pixels = self.tracks[zone], self._layout.zones[zone].pixels
            if now >= track.dark_at:
                continue
            if (
                is_color
                and now < track.layers[-1].weight.course.ends
                and all(layer.content.source.is_flat for layer in track.layers)
            ):
                light = np.mean(track.light(now, pixels), axis=1, keepdims=True)
                if light.any():
                    colors[zone] = color_of(light)
                    shown[zone] = Load(self._sources.solid(colors[zone]), most(light))
                    continue
            if now < track.level.course.ends:
                level = float(np.mean(track.level.at(now, pixels)))
                shown[zone] = Load(track.goal.content.source, level)
        return {
            zone: (
                self._brightness(zone, load, is_scaled=zone not in colors),
                colors.get(zone),
            )
            for zone, load in self._unlimited(shown).items()
        }

    def _brightness(self, zone_id: str, load: Load, *, is_scaled: bool) -> int:
        scale = self.tracks[zone_id].goal.content.scale if is_scaled else 255
        percent = percent_at(load.level, load.source.full) * 255 / scale
        return min(round(percent * 255 / 100), 255)

    def _content(self, zone_id: str, cue: Cue, now: float) -> Scaled:
        track, stage = self.tracks[zone_id], cue.stage
        # A light fades out with what it showed, and only a playlist or an entity moves on.
        if not cue.brightness and (
            track is self._dark
            or track.goal.brightness
            or stage == self._stages[zone_id]
        ):
            return track.goal.content
        zone = self._layout.zones[STRIP if stage.whole_strip else zone_id]
        return Scaled(self._sources.get(zone, stage, now), stage.scale)

    def _goals(self, cues: Cues, now: float) -> dict[str, Goal]:
        contents = {zone: self._content(zone, cue, now) for zone, cue in cues.items()}
        loads = {z: contents[z].load(cue.brightness) for z, cue in cues.items()}
        lit = {zone: load for zone, load in loads.items() if load.level}
        share = self._budget.share(lit)
        self.is_limited = any(load.limited(share) < load.level for load in lit.values())
        return {
            zone: Goal(contents[zone], cue.brightness, loads[zone].limited(share))
            for zone, cue in cues.items()
        }

    def _change(
        self, zone_id: str, cue: Cue, goal: Goal, transition: Transition, now: float
    ) -> Change:
        content, sweep = transition, None
        is_abrupt = transition.seconds < SETTINGS_FADE.seconds
        if is_abrupt and cue.stage.changes_speed_of(self._stages[zone_id]):
            content = SETTINGS_FADE
        if transition.seconds and transition.style != FADE:
            sweep = self._sweep(transition.along, transition.style)
        return Change(goal, transition, content, sweep, now)

    def _leaving_share(self, goals: Mapping[str, Goal], now: float) -> Share:
        """Return the share that the contents which fade out would get if they stayed."""
        loads = {}
        for zone, goal in goals.items():
            layers = [k for k in self.tracks[zone].layers if k.content != goal.content]
            if goal.brightness:
                main = max(layers, key=lambda k: most(k.share(now)), default=goal)
                loads[zone] = main.content.load(goal.brightness)
        return self._budget.share(loads)

    def _joining_levels(
        self, goals: Mapping[str, Goal], now: float
    ) -> dict[str, float]:
        """Return the levels of new contents at the brightness that shows just now."""
        tracks = self.tracks
        shown = {
            zone: Load(track.goal.content.source, most(track.level.at(now)))
            for zone, track in tracks.items()
            if now < track.level.course.ends
        }
        loads = {
            zone: goals[zone].content.load(track.goal.brightness)
            for zone, track in tracks.items()
            if track.goal.brightness
        }
        for zone, load in self._unlimited(shown).items():
            old, new = tracks[zone].goal.content, goals[zone].content
            percent = percent_at(load.level, old.source.full) * new.scale / old.scale
            loads[zone] = Load(new.source, curve(min(percent, 100), new.source.full))
        share = self._budget.share(loads)
        return {z: loads[z].limited(share) if z in loads else 0 for z in goals}

    def _unlimited(self, shown: Mapping[str, Load]) -> dict[str, Load]:
        others = {
            zone: track.goal.content.load(track.goal.brightness)
            for zone, track in self.tracks.items()
            if track.goal.brightness
        }
        return self._budget.unlimited(shown, others) if shown else {}
