"""One light's two timelines: its level, times a weighted mix of contents.

A track is frozen, so lights with the same history share one and are drawn as one.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from ..color.dimming import dimmed
from ..looks.transitions import LONG_FADE_SECONDS, Part, Transition
from .budget import Load, Share
from .ramps import ALL, ONE, TINY, Course, Ramp, Value, at_least, most
from .source import Source, StillSource
from .sweeps import Sweep

# Commands that keep interrupting a cross-fade would pile up running effects without end.
_MOST_LEAVING = 4


@dataclass(frozen=True, slots=True)
class Scaled:
    """A source, and the brightness of the playlist's preset that it comes from."""

    source: Source
    scale: int = 255

    def load(self, brightness: int) -> Load:
        """Return it at a light's brightness, where 0 is off."""
        scaled = max(round(brightness * self.scale / 255), 1)
        return Load(self.source, dimmed(scaled, self.source.full) if brightness else 0)

    def peak(self, level: float) -> float:
        """Return the level that sets the pace of a fade."""
        return 0 if self.source.is_black else level


@dataclass(frozen=True, slots=True)
class Goal:
    """Where a light is headed. Its `level` is within the current limit."""

    content: Scaled
    brightness: int
    level: float


@dataclass(frozen=True, slots=True)
class Change:
    """A new goal, and the way there."""

    goal: Goal
    level: Transition
    content: Transition
    sweep: Sweep | None
    now: float


@dataclass(frozen=True, slots=True)
class Layer:
    """One content of the mix."""

    content: Scaled
    rest: Value
    """Its amount once the level has arrived."""
    amount: Ramp
    weight: Ramp = ONE
    """Its share in the cross-fades that commands have asked for."""
    variant: Ramp = ONE
    """Its share of that, as playlist steps and settings replace one another."""

    @property
    def gone_at(self) -> float:
        """Return when it has faded out."""
        ramps = self.weight, self.variant
        return min((r.course.ends for r in ramps if not most(r.end)), default=inf)

    def share(self, now: float, pixels: slice = ALL) -> Value:
        """Return its share of the mix."""
        weight = self.weight.at(now, pixels)
        return weight if self.variant is ONE else weight * self.variant.at(now, pixels)


@dataclass(frozen=True, eq=False)
class Track:
    """The last layer is the goal's."""

    goal: Goal
    layers: tuple[Layer, ...]
    level: Ramp
    gain: Ramp
    """What the brightness makes of a stream."""
    cover: Ramp
    """How far it is on, and so hides the lights beneath."""

    @classmethod
    def at_rest(cls, goal: Goal) -> Track:
        """Return the track of a light that has arrived."""
        amount = goal.content.source.amount(goal.level)
        layers = (Layer(goal.content, amount, Ramp(amount)),)
        gain, cover = map(Ramp, _gain_and_cover(goal))
        return cls(goal, layers, Ramp(goal.level), gain, cover)

    @cached_property
    def courses(self) -> set[Course]:
        """Return the changes that it is made of. Some may be over."""
        ramps = (r for k in self.layers for r in (k.weight, k.variant))
        return {self.level.course, *(ramp.course for ramp in ramps)}

    @cached_property
    def ends(self) -> float:
        """Return when it has arrived."""
        return max(course.ends for course in self.courses)

    @property
    def key(self) -> Hashable:
        """Return what is equal for tracks that look the same at all times."""
        return self.goal if self.ends == -inf else self

    @property
    def dark_at(self) -> float:
        """Return from when it is off."""
        return inf if self.goal.brightness else self.level.course.ends

    def is_in_long_fade(self, now: float) -> bool:
        """Return whether it would go on after a restart, and is fit to stay till then."""
        running = [course for course in self.courses if now < course.ends]
        if self.level.course in running:
            running = [self.level.course]
        return any(course.seconds >= LONG_FADE_SECONDS for course in running)

    def settled(self, now: float) -> Track:
        """Return it without what is over."""
        if now >= self.ends:
            is_plain = self.ends == -inf and len(self.layers) == 1
            return self if is_plain else Track.at_rest(self.goal)
        layers = tuple(layer for layer in self.layers if now < layer.gone_at)
        return self if len(layers) == len(self.layers) else replace(self, layers=layers)

    def light(self, now: float, pixels: slice) -> Value:
        """Return the light of some pixels."""
        total: Value | None = None
        for layer in self.layers:
            amount = layer.amount.at(now, pixels)
            if len(self.layers) > 1:
                amount = amount * layer.share(now, pixels)
            light = layer.content.source.draw(amount, now, pixels)
            total = light if total is None else total + light
        return 0 if total is None else total

    def covering(self, now: float, pixels: slice) -> Value:
        """Return how much it hides of the lights beneath."""
        holes = (
            k.share(now, pixels) for k in self.layers if not k.content.source.covers
        )
        return self.cover.at(now, pixels) * (1 - sum(holes))

    def changed(
        self,
        change: Change,
        leaving_share: Callable[[], Share],
        joining_level: Callable[[], float],
    ) -> Track:
        """Start a timeline for each part that changes. The other runs on.

        The current limit gives what fades out `leaving_share`, and gives the goal's
        content `joining_level` at this moment of a level's fade.
        """
        goal, old, now = change.goal, self.goal, change.now
        if now >= self.ends and not (change.level.seconds or change.content.seconds):
            return Track.at_rest(goal)
        is_new_level = goal.brightness != old.brightness or change.level.hurries(
            Part.LEVEL, self.level.course.ends - now
        )
        is_new_content = goal.content != old.content or change.content.hurries(
            Part.CONTENT, self.layers[-1].weight.course.ends - now
        )
        track = self
        if is_new_content and now >= self.dark_at:
            track, is_new_content = Track.at_rest(Goal(goal.content, 0, 0)), False
        if is_new_level:
            is_joint = is_new_content and change.content is change.level
            track = track.with_level(change, leaving_share, is_joint=is_joint)
            if is_joint:
                return track.settled(now)
        elif not is_new_content and goal.level != old.level:
            # Only the current limit has moved.
            refit = Transition(change.content.seconds, is_incidental=True)
            change, is_new_content = replace(change, content=refit, sweep=None), True
        if is_new_content:
            track = track.with_content(change, joining_level)
        return track.settled(now)

    def with_level(
        self, change: Change, leaving_share: Callable[[], Share], *, is_joint: bool
    ) -> Track:
        """Head for a new level. Jointly with a content, that is one straight line."""
        goal, now = change.goal, change.now
        first = self.goal.content.peak(most(self.level.at(now)))
        peaks = first, goal.content.peak(goal.level)
        course = Course(now, change.level.seconds, change.sweep, peaks)
        layers = []
        for layer in self.layers:
            content, level = layer.content, goal.level
            if content != goal.content:
                level = content.load(goal.brightness).limited(leaving_share())
            rest = content.source.amount(level)
            amount = (
                Ramp(layer.amount.at(now))
                if is_joint
                else layer.amount.towards(rest, course, now)
            )
            layers.append(replace(layer, rest=rest, amount=amount))
        if is_joint:
            layers = self._cross_faded(
                layers, Track.at_rest(goal).layers[0], course, now
            )
        gain, cover = _gain_and_cover(goal)
        return Track(
            replace(goal, content=layers[-1].content),
            tuple(layers),
            self.level.towards(goal.level, course, now),
            self.gain.towards(gain, course, now),
            self.cover.towards(cover, course, now),
        )

    def with_content(self, change: Change, joining_level: Callable[[], float]) -> Track:
        """Cross-fade to a new content, which takes up the level's course."""
        goal, now, top = change.goal, change.now, self.layers[-1]
        dim, new, level = (
            self.level.course,
            Track.at_rest(goal).layers[0],
            Ramp(goal.level),
        )
        # In a joint change the weights carry the level too.
        is_joint = top.weight.course is dim and change.content.is_incidental
        if now < dim.ends:
            shown, present = self.level.at(now), joining_level()
            where = shown / max(most(shown), TINY)
            level = Ramp.through(present * where, goal.level, dim, now)
            if not is_joint:
                amount = goal.content.source.amount(present) * where
                new = replace(new, amount=Ramp.through(amount, new.rest, dim, now))
        shown_peak = sum(
            most(k.share(now)) * _full_peak(k.content) for k in self.layers
        )
        peaks = shown_peak, _full_peak(goal.content)
        course = Course(now, change.content.seconds, change.sweep, peaks)
        if change.content.is_incidental:
            layers = self._varied(new, course, now)
        else:
            following = [
                replace(k, amount=k.amount.towards(k.rest, dim, now))
                if now < dim.ends
                else k
                for k in self.layers
            ]
            layers = self._cross_faded(following, new, course, now)
        return replace(self, goal=goal, layers=tuple(layers), level=level)

    def _cross_faded(
        self, layers: list[Layer], new: Layer, course: Course, now: float
    ) -> list[Layer]:
        leaving = self._few([(layer, layer.share(now)) for layer in layers], now)
        return [
            *(
                replace(k, weight=Ramp.through(share, 0, course, now), variant=ONE)
                for k, share in leaving
                if now < course.ends
            ),
            replace(new, weight=Ramp.through(0, 1, course, now)),
        ]

    def _varied(self, new: Layer, course: Course, now: float) -> list[Layer]:
        weight = self.layers[-1].weight
        leaving = self._few(
            [(k, k.variant.at(now)) for k in self.layers if k.weight is weight], now
        )
        return [
            *(layer for layer in self.layers if layer.weight is not weight),
            *(
                replace(k, weight=weight, variant=Ramp.through(share, 0, course, now))
                for k, share in leaving
            ),
            replace(new, weight=weight, variant=Ramp.through(0, 1, course, now)),
        ]

    def _few(
        self, shares: list[tuple[Layer, Value]], now: float
    ) -> list[tuple[Layer, Value]]:
        """Return the same light, with the faintest layers frozen into one picture."""
        if len(shares) <= _MOST_LEAVING:
            return shares
        ranked = sorted(shares, key=lambda item: -most(item[1]))
        kept, faint = ranked[: _MOST_LEAVING - 1], ranked[_MOST_LEAVING - 1 :]
        total = sum(share for _, share in faint)
        lights = (
            k.content.source.frozen(k.amount.at(now), now) * share for k, share in faint
        )
        picture = np.asarray(sum(lights) / at_least(total, TINY), np.float32)
        level = max(most(self.level.at(now)), float(picture.max()), TINY)
        source = StillSource(picture * (255 / level))
        rest = picture
        if now < self.level.course.ends:
            rest = np.asarray(source.amount(self.goal.level))
        amount = Ramp.through(picture, rest, self.level.course, now)
        return [*kept, (Layer(Scaled(source), rest, amount), total)]


def _gain_and_cover(goal: Goal) -> tuple[float, float]:
    return (dimmed(goal.brightness) / 255, 1) if goal.brightness else (0, 0)


def _full_peak(content: Scaled) -> float:
    return content.peak(content.load(255).level)
