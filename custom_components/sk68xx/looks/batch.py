"""Carry out the commands of one call as one change, whatever their order."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from . import changes, painting, presets, restoring
from .changes import Start
from .commands import (
    ChangeSettings,
    Command,
    NameLook,
    Paint,
    Restore,
    StopFade,
    Switching,
    TurnOff,
    TurnOn,
)
from .content import Bar, Content, Painting, Playing, Style, replace_if_changed
from .effect_names import SEGMENTS, EffectChoice
from .goals import steps_of
from .layout import STRIP, Layout, as_shown, owner_of
from .lights import Lights, is_part_of_effect
from .look import FADE, Looks
from .presets import Preset
from .reports import is_uniform, own_tint, report
from .transitions import Part, Transition, Transitions, default_transition, has_changed

# A stopped fade takes this long to settle on the brightness that it now reports.
_SETTLE_SECONDS = 0.3


def apply_commands(
    lights: Lights,
    commands: Iterable[Command],
    start: Start,
    default_seconds: float,
    kept: Collection[str] = (),
) -> Transitions:
    """Change the lights, and return how each gets there.

    The strip's commands come first, and a light's settings follow its colour and
    effect. The strip leaves the segments in `kept` as they are.
    """
    ordered = sorted(
        commands, key=lambda c: (c.zone_id != STRIP, not isinstance(c, Switching))
    )
    switched = {c.zone_id for c in ordered if isinstance(c, Switching)} - {STRIP}
    spared = set(kept).union(*(c.spared for c in ordered if isinstance(c, Restore)))
    batch = _Batch(lights, start, default_seconds, switched, spared - switched)
    for command in ordered:
        batch.apply(command)
    return batch.finish()


class _Batch:
    """Applies commands to one copy of the looks, so that 64 of them need not make 64."""

    def __init__(
        self,
        lights: Lights,
        start: Start,
        default_seconds: float,
        switched: set[str],
        kept: set[str],
    ) -> None:
        self._lights = lights
        self._layout = lights.layout
        self._start = start
        self._default_seconds = default_seconds
        self._switched = switched
        self._kept = kept
        self._looks = dict(lights.looks)
        self._transitions: Transitions = {}
        self._styled: set[str] = set()
        # The parts that commands without a transition have named. If such a command
        # changes anything, it also ends slower fades of those parts.
        self._named: dict[str, frozenset[Part]] = {}
        # The lights that were sent an effect, a preset or a playlist with no transition.
        self._untimed: set[str] = set()

    def apply(self, command: Command) -> None:
        zone_id = command.zone_id
        if isinstance(command, TurnOn | TurnOff | Restore):
            self._styled.add(zone_id)
        match command:
            case TurnOn():
                self._turn_on(command)
            case TurnOff():
                self._turn_off(command)
            case Paint():
                self._paint(command)
            case Restore():
                self._restore(command)
            case ChangeSettings():
                self._change_settings(zone_id, command.settings)
            case StopFade():
                self._stop_fade(command)
            case NameLook():
                self._looks[zone_id] = replace_if_changed(
                    self._looks[zone_id], preset=command.name
                )
        if zone_id == STRIP and isinstance(command, TurnOn | Restore):
            self._looks.update({zone: self._lights.looks[zone] for zone in self._kept})

    def finish(self) -> Transitions:
        lights, before, asked = self._lights, self._lights.looks, self._transitions
        lights.take(self._looks)
        if self._shows_segments(self._looks):
            lights.covered = {}
        elif self._shows_segments(before):
            lit = changes.resume_strip(self._layout, before)
            overlays = self._layout.overlays
            lights.covered = {z: look for z, look in lit.items() if z not in overlays}
        unasked, result = default_transition(asked), {}
        first_fades = self._first_fades()
        for zone in self._layout.zones:
            leader = zone if zone in asked else STRIP
            transition = asked.get(leader, unasked)
            is_apart = leader != zone and zone in self._layout.overlays
            if is_apart and not has_changed(before, self._looks, zone):
                transition = unasked
            if leader in self._named and has_changed(before, self._looks, zone):
                transition = replace(transition, urgent=self._named[leader])
            if leader in self._untimed and zone in first_fades:
                transition = replace(transition, seconds=first_fades[zone])
            result[zone] = self._in_its_style(transition, zone, before)
        return result

    def _first_fades(self) -> dict[str, float]:
        """Return the own transition of the first entry, where a playlist starts now."""
        looks, now = self._looks, self._start.now
        steps = steps_of(self._lights, looks, looks, now) if self._untimed else {}
        return {
            zone: step.entry.transition
            for zone, step in steps.items()
            if step.is_first and step.began == now and step.entry.transition is not None
        }

    def _in_its_style(
        self, transition: Transition, zone_id: str, before: Looks
    ) -> Transition:
        """Return a transition with the light's wipe, if it has one. The strip's wins."""
        for leader in (STRIP, zone_id):
            style = self._lights.memories[leader].transition_style
            if (
                style != FADE
                and leader in self._styled
                and _picture(before, zone_id) != _picture(self._looks, zone_id)
            ):
                direction = self._looks[leader].style.direction
                return replace(
                    transition, style=style, along=leader, direction=direction
                )
        return transition

    def _shows_segments(self, looks: Looks) -> bool:
        """Return whether the segments differ, so that the strip's state cannot tell all."""
        return not (
            is_uniform(self._layout, looks) or self._lights.active_preset(looks, STRIP)
        )

    def _set_level(self, zone_id: str, **fields: Any) -> None:
        self._looks[zone_id] = self._looks[zone_id].at_level(**fields)

    def _turn_off(self, command: TurnOff) -> None:
        seconds = command.transition
        self._transitions[command.zone_id] = Transition(
            self._default_seconds if seconds is None else seconds,
            frozenset({Part.LEVEL}),
        )
        if command.zone_id == STRIP:
            self._looks = changes.turn_strip_off(self._layout, self._looks)
        else:
            self._set_level(command.zone_id, on=False)

    def _find(self, command: TurnOn) -> Preset | EffectChoice | None:
        zone_id, effect = command.zone_id, command.effect
        if isinstance(effect, Content):
            return EffectChoice(effect, has_details=True)
        found = self._lights.find(zone_id, effect) if effect else None
        if not isinstance(found, EffectChoice) or found.has_details:
            return found
        if found.whole_strip and zone_id != STRIP:
            return found
        content = self._lights.memories[zone_id].complete(found.content)
        return replace_if_changed(found, content=content, whole_strip=False)

    def _turn_on(self, command: TurnOn) -> None:
        """Turn a light on. An unknown effect is left out."""
        zone_id, found = command.zone_id, self._find(command)
        named = {Part.CONTENT} if found or command.color else {Part.LEVEL}
        if command.brightness or isinstance(found, Preset):
            named.add(Part.LEVEL)
        # For a sunrise, the transition is how long it lasts, and not a fade into it.
        seconds = None if _runs_once(found) else command.transition
        is_bare = seconds is None and not (command.brightness or found or command.color)
        self._fade(zone_id, seconds, set() if is_bare else named)
        # Unlike `transition`, `length` is never the default of a light profile.
        if found and command.length is None:
            self._untimed.add(zone_id)
        if isinstance(found, Preset):
            self._recall(found, command)
            self._restart_finished_playlists(zone_id)
        elif found and found.spare_segments:
            self._uncover(found, command)
        elif found or command.color:
            self._show(found, command)
            self._restart_finished_playlists(zone_id, spared=self._layout.overlays)
        elif zone_id == STRIP:
            self._looks.update(changes.resume_strip(self._layout, self._looks))
            self._dim(STRIP, command.brightness)
        else:
            self._set_level(zone_id, on=True)
            self._dim(zone_id, command.brightness)
        if command.settings:
            self._change_settings(zone_id, command.settings)

    def _fade(self, zone_id: str, seconds: float | None, named: set[Part]) -> None:
        if seconds is not None:
            self._transitions[zone_id] = Transition(seconds, frozenset(named))
            return
        self._transitions[zone_id] = Transition(self._default_seconds)
        if named:
            self._named[zone_id] = frozenset(named)

    def _restore(self, command: Restore) -> None:
        zone_id, seconds = command.zone_id, command.transition
        saved = self._lights.filled_in(command.looks)
        looks, layout = self._looks, self._layout
        is_undo = any(look.timing.started for look in saved.values())
        runs_once = not is_undo and any(k.content.runs_once for k in saved.values())
        self._fade(zone_id, None if runs_once else seconds, set(Part))
        if seconds is None:
            self._untimed.add(zone_id)
        start = replace(self._start, length=seconds)
        looks.update(
            restoring.restore(layout, looks, zone_id, saved, start, self._switched)
        )
        if not is_undo:
            self._restart_finished_playlists(zone_id)
        self._dim(zone_id, command.brightness)
        if not command.color:
            return
        # As with any colour and effect, the colour leaves the effect running.
        if report(layout, looks, zone_id).effect == SEGMENTS:
            self._show(None, TurnOn(zone_id, color=command.color))
        elif looks[zone_id].content.tint:
            covers = is_uniform(layout, looks)
            self._show(None, TurnOn(zone_id, color=command.color), covers=covers)

    def _restart_finished_playlists(
        self, zone_id: str, spared: Collection[str] = ()
    ) -> None:
        """Start anew what a light was sent again, if that has played to its end."""
        looks, start = self._looks, self._start
        zone_ids = looks.keys() - spared if zone_id == STRIP else {zone_id}
        for zone, step in steps_of(self._lights, looks, zone_ids, start.now).items():
            if step.has_finished(start.now):
                looks[zone] = replace(looks[zone], timing=start.timing(Playing()))

    def _show(
        self, choice: EffectChoice | None, command: TurnOn, *, covers: bool = True
    ) -> None:
        zone_id, looks, color = command.zone_id, self._looks, command.color
        start = replace_if_changed(self._start, length=command.length)
        if zone_id == STRIP and covers:
            looks.update(
                changes.cover_strip(
                    self._layout, looks, choice, color, command.brightness, start
                )
            )
        else:
            look = changes.show(looks[zone_id], choice, color, start)
            looks[zone_id] = look.at_level(
                brightness=command.brightness or look.brightness
            )

    def _uncover(self, choice: EffectChoice, command: TurnOn) -> None:
        """Restore a snapshot of the strip, and those segments that the call leaves out."""
        looks, spoken_for = self._looks, self._switched | self._kept
        has_others = any(s.id not in spoken_for for s in self._layout.opaque_segments)
        if has_others:
            own = {zone: looks[zone] for zone in spoken_for}
            looks.update(self._lights.covered)
            looks.update(changes.resume_strip(self._layout, looks))
        if not choice.on:
            looks[STRIP] = replace_if_changed(
                looks[STRIP].at_level(on=False), preset=None
            )
        if has_others:
            if choice.on or report(self._layout, looks, STRIP).on:
                self._dim(STRIP, command.brightness)
            looks.update(own)
        if choice.on:
            self._show(choice, command, covers=False)

    def _recall(self, preset: Preset, command: TurnOn) -> None:
        zone_id, looks = preset.zone_id, self._looks
        start = replace_if_changed(self._start, length=command.length)
        new = self._lights.filled_in(presets.recall(self._layout, looks, preset, start))
        if self._lights.active_preset(looks, zone_id) is preset:
            # A repeat must not restart a playlist, or a sunrise that is still on its way.
            for zone, look in new.items():
                old = looks[zone]
                is_running = start.now < (changes.effect_end(old) or 0)
                if is_running or isinstance(old.content, Playing):
                    new[zone] = replace_if_changed(look, timing=old.timing)
        looks.update(new)
        if zone_id == STRIP:
            self._lights.undimmed = self._lights.dimmed = dict(looks)
        self._dim(zone_id, command.brightness)
        # A scene sends a colour with every effect, also where none shows.
        tint = own_tint(self._layout, looks, zone_id)
        if tint and command.color not in (None, tint):
            self._show(None, TurnOn(zone_id, color=command.color))

    def _dim(self, zone_id: str, brightness: int | None) -> None:
        if not brightness:
            return
        if zone_id != STRIP:
            self._set_level(zone_id, brightness=brightness)
            return
        lights = self._lights
        if self._looks != lights.dimmed:
            lights.undimmed = dict(self._looks)
        lights.dimmed = changes.dim_strip(self._layout, lights.undimmed, brightness)
        self._looks.update(lights.dimmed)

    def _paint(self, command: Paint) -> None:
        """Paint over what a light shows, and show the painting."""
        zone_id = command.zone_id
        self._transitions[zone_id] = Transition(command.transition)
        shown = painting.background(self._layout, self._looks, zone_id)
        painted = Painting(painting.paint(shown, command.start, command.colors))
        before = dict(self._looks)
        self._show(EffectChoice(painted), TurnOn(zone_id))
        is_partial = len(command.colors) < self._layout.strip.count
        if zone_id == STRIP and (is_partial or command.keeps_brightness):
            # The painting holds only colours, and the pixels around a stroke must stay.
            for zone, brightness in _shown_brightnesses(self._layout, before).items():
                self._set_level(zone, brightness=brightness)

    def _change_settings(self, zone_id: str, settings: Mapping[str, Any]) -> None:
        """Change a light's settings. A part of the strip's effect then runs alone."""
        look, fields, memories = (
            self._looks[zone_id],
            dict(settings),
            self._lights.memories,
        )
        if style := fields.pop("transition_style", None):
            memories[zone_id] = replace(memories[zone_id], transition_style=style)
        if fields and is_part_of_effect(look):
            lent = replace_if_changed(self._looks[STRIP].style, color=look.style.color)
            look = look.showing(look.content, lent, whole_strip=False)
        self._looks[zone_id] = look.restyled(**fields)

    def _stop_fade(self, command: StopFade) -> None:
        for zone, position in command.positions.items():
            look, stopped = self._looks[zone], {Part.LEVEL}
            look = look.at_level(
                on=position.brightness > 0,
                brightness=position.brightness or look.brightness,
            )
            if position.color:
                look = look.restyled(color=position.color)
                stopped.add(Part.CONTENT)
            self._looks[zone] = look
            self._transitions[zone] = Transition(_SETTLE_SECONDS, frozenset(stopped))


def _shown_brightnesses(layout: Layout, looks: Looks) -> dict[str, int]:
    """Return each lit segment's own, and for one that is off that of what covers it."""
    found = {s.id: looks[s.id].brightness for s in layout.segments if looks[s.id].on}
    for run in layout.runs:
        if (shown := run.shown_zone(looks)) and shown != STRIP:
            for zone in run.zones:
                found.setdefault(zone, looks[shown].brightness)
    return found


def _picture(looks: Looks, zone_id: str) -> Content | None:
    """Return what has to differ for a wipe. A new speed or bar value only fades."""
    if not looks[zone_id].on:
        return None
    style = looks[owner_of(looks[zone_id], zone_id)].style
    plain = Style(looks[zone_id].style.color, palette=style.palette)
    content = as_shown(looks, zone_id)
    return (content.bare() if isinstance(content, Bar) else content).styled(plain)


def _runs_once(found: Preset | EffectChoice | None) -> bool:
    if isinstance(found, Preset):
        return any(look.content.runs_once for look in found.looks.values())
    return found is not None and found.content.runs_once
