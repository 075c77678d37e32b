"""Decide each fade, once: turn a change of the looks into the lights' new timelines."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import lru_cache, partial

from ..color.color import BLACK
from ..color.dimming import brightness_at, percent_at
from ..color.mixer import Mixer
from .content import Bar, Image, Painting, Solid, Text
from .fade_steps import replay
from .fades import LONG_FADE_SECONDS, OVER, Easing, Value, fade_from, highest, share_of
from .goals import Goals, drawable, goals_of
from .layout import owner_of
from .lights import Lights
from .look import FADE
from .painting import is_black
from .playlists import Step
from .resolved import NOTHING, Goal, ResolvedContent
from .timeline import DARK, Layer, Timeline
from .transitions import SETTINGS_FADE, Part, Transition, Transitions
from .wipes import Wipe

_AT_ONCE = Transition(is_variation=True)


class Fader:
    """Keeps `lights.timelines` on the way to `lights.looks`."""

    def __init__(self, lights: Lights, mixer: Mixer) -> None:
        self.steps: dict[str, Step] = {}
        """The present step of each light that shows a playlist."""
        self.goals: Goals = {}
        """What the looks ask for, also of the lights that are off."""
        self._lights = lights
        self._mixer = mixer
        self._wipe = lru_cache(len(lights.looks))(partial(Wipe, lights.layout))

    def start(self, now: float) -> None:
        """Show the stored looks at once, but for the long fades that are on their way."""
        lights = self._lights
        self.goals, _ = goals_of(lights, lights.looks, now)
        lights.timelines = {
            zone: self._resumed(zone, timeline)
            for zone, timeline in lights.timelines.items()
        }
        for looks, transitions, began in replay(lights.fade_steps, lights.looks):
            self._head_for(goals_of(lights, looks, now)[0], transitions, began)
        lights.fade_steps = {}
        self.change(dict.fromkeys(lights.looks, _AT_ONCE), now, is_asked=True)

    def stop(self, now: float) -> None:
        """End the short fades, which leaves what `start` would show."""
        lights = self._lights
        lights.timelines = {z: each.lasting() for z, each in lights.timelines.items()}
        self._catch_up(self.steps, now)

    def change(self, transitions: Transitions, now: float, *, is_asked: bool) -> None:
        """Head for the present looks. Unless someone asked, a playlist sets the pace."""
        lights = self._lights
        goals, steps = goals_of(lights, lights.looks, now)
        new_steps = {z: step for z, step in steps.items() if step != self.steps.get(z)}
        if not is_asked:
            transitions = transitions | {
                zone: self._step_transition(zone, step, now)
                for zone, step in new_steps.items()
            }
        self._head_for(goals, transitions, now)
        self.steps = {
            zone: step
            for zone, step in steps.items()
            if now < lights.timelines[zone].dark_at
        }
        if is_asked:
            self._catch_up({z: s for z, s in self.steps.items() if z in new_steps}, now)

    def darken(self, zone_ids: Iterable[str]) -> None:
        """Note that some lights show nothing, so that their next change fades in."""
        dark = dict.fromkeys(zone_ids, DARK)
        self._lights.timelines = self._lights.timelines | dark
        self.steps = {zone: s for zone, s in self.steps.items() if zone not in dark}

    def _resumed(self, zone_id: str, stored: Timeline) -> Timeline:
        timeline = stored.with_contents(
            lambda content: drawable(content, zone_id, self._lights)
        )
        if timeline.easings and timeline.goal.content == NOTHING:
            return timeline.varied(Layer(self.goals[zone_id].content), OVER)
        return timeline

    def _step_transition(self, zone_id: str, step: Step, now: float) -> Transition:
        owner = owner_of(self._lights.looks[zone_id], zone_id)
        style = self._lights.memories[owner].transition_style
        seconds = step.transition
        if seconds >= LONG_FADE_SECONDS:
            # It arrives on time, also if its preset is saved anew along the way.
            seconds = max(step.arrives - now, SETTINGS_FADE.seconds)
        direction = self._lights.looks[owner].style.direction
        return replace(
            SETTINGS_FADE,
            seconds=seconds,
            style=style,
            along=owner,
            direction=direction,
        )

    def _catch_up(self, steps: dict[str, Step], now: float) -> None:
        """Put lights that have missed the start of a step's long fade where it is by now.

        That fade is not stored. It is made again, from the step before.
        """
        lights, goals = self._lights, self.goals
        fading = {
            zone: step
            for zone, step in steps.items()
            if step.transition >= LONG_FADE_SECONDS
            and now < step.arrives
            and not step.is_first
        }
        for began in {step.began for step in fading.values()}:
            zones = [zone for zone, step in fading.items() if step.began == began]
            # No entry is shorter than a second, so this lies in the step before.
            before = began - SETTINGS_FADE.seconds
            earlier, _ = goals_of(lights, lights.looks, before)
            at_once = dict.fromkeys(goals, _AT_ONCE)
            self._head_for(goals | {z: earlier[z] for z in zones}, at_once, before)
            fades = {z: self._step_transition(z, fading[z], began) for z in zones}
            self._head_for(goals, at_once | fades, began)

    def _head_for(self, goals: Goals, transitions: Transitions, now: float) -> None:
        # Lights with the same history get the same timeline, and are drawn as one.
        changed: dict[Hashable, Timeline] = {}
        resting: dict[Goal, Timeline] = {}
        timelines = {}
        for zone, old in self._lights.timelines.items():
            goal = goals[zone]
            # A light fades out with what it showed, unless that moves on meanwhile, as
            # a playlist does.
            if not goal.brightness and (
                old.level.target or now >= old.dark_at or goal == self.goals[zone]
            ):
                goal = Goal(0, old.goal.content)
            history = old if now < old.ends else old.goal
            if (key := (history, goal, transitions[zone])) not in changed:
                new = self._changed(old.settled(now), goal, transitions[zone], now)
                changed[key] = new if new.easings else resting.setdefault(new.goal, new)
            timelines[zone] = changed[key]
        self._lights.timelines, self.goals = timelines, goals

    def _changed(
        self, timeline: Timeline, goal: Goal, transition: Transition, now: float
    ) -> Timeline:
        """Start a fade for each part that changes. The other part runs on."""
        old = timeline.goal
        is_new_level = goal.brightness != old.brightness or transition.shortens(
            Part.LEVEL, timeline.level.easing.ends - now
        )
        is_new_content = goal.content != old.content or transition.shortens(
            Part.CONTENT, timeline.cross_fade.easing.ends - now
        )
        if is_new_content and now >= timeline.dark_at:
            timeline, is_new_content = Timeline.at_rest(Goal(0, goal.content)), False
        is_jump = transition.seconds < SETTINGS_FADE.seconds and (
            goal.content.changes_speed_of(old.content)
        )
        if is_new_level:
            easing = self._level_easing(timeline, goal, transition, now)
            if is_new_content and not is_jump:
                return timeline.replaced(goal, easing).settled(now)
            timeline = timeline.dimmed(goal.brightness, easing)
        if is_new_content:
            transition = SETTINGS_FADE if is_jump else transition
            easing = self._content_easing(timeline, goal.content, transition, now)
            change = (
                timeline.varied if transition.is_variation else timeline.cross_faded
            )
            timeline = change(self._joining(timeline, goal.content, now), easing)
        return timeline.settled(now)

    def _full_level(self, resolved: ResolvedContent) -> float:
        """Return the level of a content's strongest die at 100%. Black has 0."""
        match resolved.content:
            case Solid(color):
                return self._mixer.full_level(color)
            case Painting(pixels) if is_black(pixels):
                return 0
            case Bar(entity_id=None) as bar if bar.color == BLACK or not bar.fraction(
                0
            ):
                return 0
            case Text(text="", entity_id=None, background=None):
                return 0
            case None | Image(picture=None, entity_id=None):
                return 0
        return 255

    def _level(self, content: ResolvedContent, brightness: int) -> int:
        return content.level(brightness, self._full_level(content))

    def _shown_level(self, timeline: Timeline, now: float) -> Value:
        """Return how far the level has come, as that of the strongest die."""
        top = timeline.variation.target
        layers = timeline.mix(now) if top.level else [(top, 1)]
        total: Value = 0
        for layer, share in layers:
            level = partial(
                layer.content.level, full=self._full_level(layer.content) or 255
            )
            total = total + share * timeline.level_of(layer).ramp(level).at(now)
        return total

    def _joining(
        self, timeline: Timeline, content: ResolvedContent, now: float
    ) -> Layer:
        """Return a content that joins a fade of the level, at the brightness that shows.

        A dark colour has another dimming curve than a full one. Halfway through the
        same fade they would stand for different brightnesses.
        """
        level, before = timeline.level, timeline.goal.content
        full, full_before = (self._full_level(k) or 255 for k in (content, before))
        is_alike = full == full_before and not timeline.variation.target.level
        if not level.origin or is_alike:
            return Layer(content)
        shown = self._shown_level(timeline, now)
        percent = percent_at(highest(shown), full_before) * 255 / before.scale
        lit = share_of(shown, highest(shown))
        origin = (0, 1 - lit), (brightness_at(percent), lit)
        rest_of_dim = replace(level.easing, joined=now)
        return Layer(content, fade_from(origin, level.target, rest_of_dim, now))

    def _level_easing(
        self, timeline: Timeline, goal: Goal, transition: Transition, now: float
    ) -> Easing:
        shows_black = not self._full_level(timeline.goal.content)
        shown = 0 if shows_black else highest(self._shown_level(timeline, now))
        levels = shown, self._level(goal.content, goal.brightness)
        return self._easing(transition, levels, now)

    def _content_easing(
        self,
        timeline: Timeline,
        content: ResolvedContent,
        transition: Transition,
        now: float,
    ) -> Easing:
        shown = sum(
            highest(share) * self._level(layer.content, 255)
            for layer, share in timeline.mix(now)
        )
        return self._easing(transition, (shown, self._level(content, 255)), now)

    def _easing(
        self, transition: Transition, levels: tuple[float, float], now: float
    ) -> Easing:
        """Return an easing that looks even between two levels of the strongest die."""
        is_wipe = transition.seconds and transition.style != FADE
        course = transition.along, transition.style, transition.direction
        return Easing(
            now,
            transition.seconds,
            (percent_at(levels[0]), percent_at(levels[1])),
            self._wipe(*course) if is_wipe else None,
        )
