"""Where each light is headed: its look, with all that the look only names filled in."""

from collections.abc import Iterable, Mapping
from functools import partial

from ..color.color import WHITE
from ..effects.palettes import PALETTES, UserPalette
from .content import Effect, Playing, SavedEffect, Solid, Text, replace_if_changed
from .layout import STRIP, Layout, as_shown, owner_of
from .lights import Lights
from .look import UNTIMED, Looks, Timing
from .playlists import Step, step_at
from .presets import Preset, saved_look
from .resolved import NOTHING, Goal, ResolvedContent

type Goals = dict[str, Goal]

_PALETTE_OF_FORMULAS = "Rainbow"


def _resolve_look(looks: Looks, zone_id: str) -> ResolvedContent:
    look = looks[zone_id]
    return ResolvedContent(as_shown(looks, zone_id), look.whole_strip, look.timing)


def _resolve_step(
    layout: Layout, looks: Looks, zone_id: str, step: Step | None
) -> ResolvedContent:
    look = looks[zone_id]
    if step is None or isinstance(step.shows, Solid):
        return ResolvedContent(Solid(look.style.color))
    if isinstance(step.shows, Preset):
        look = saved_look(layout, step.shows.looks, zone_id, look)
        if step.shows.was_off or not look.on:
            return NOTHING
        content = as_shown(looks | step.shows.looks | {zone_id: look}, zone_id)
        scale = look.brightness
    else:
        style = looks[owner_of(look, zone_id)].style
        content = step.shows.styled(replace_if_changed(style, color=look.style.color))
        scale = 255
    timing = Timing(step.began, step.entry.seconds)
    return ResolvedContent(content, look.whole_strip, timing, scale)


def steps_of(
    lights: Lights, looks: Looks, zone_ids: Iterable[str], now: float
) -> dict[str, Step]:
    """Return the present step of each of some lights that plays a playlist."""
    steps: dict[str, Step] = {}
    known: dict[tuple[str, str, Timing], Step | None] = {}
    for zone in zone_ids:
        look = looks[zone]
        if not isinstance(look.content, Playing):
            continue
        playing, owner = (
            look.content.completed(as_shown(looks, zone)),
            owner_of(look, zone),
        )
        # A segment's part of the strip's playlist keeps in step with the strip.
        timing = (looks[owner] if looks[owner].content == playing else look).timing
        if (key := (owner, playing.playlist, timing)) not in known:
            playlist = lights.playlists.get(owner, playing.playlist)
            find_entry = partial(lights.find_entry, owner)
            known[key] = (
                step_at(playlist, find_entry, timing, now) if playlist else None
            )
        if step := known[key]:
            steps[zone] = step
    return steps


def goals_of(lights: Lights, looks: Looks, now: float) -> tuple[Goals, dict[str, Step]]:
    """Return each light's goal, and the present step of each that plays a playlist."""
    goals: Goals = {}
    steps = steps_of(lights, looks, looks, now)
    for zone, look in looks.items():
        if isinstance(look.content, Playing):
            resolved = _resolve_step(lights.layout, looks, zone, steps.get(zone))
        else:
            resolved = _resolve_look(looks, zone)
        goals[zone] = Goal(look.level.shown, drawable(resolved, zone, lights))
    return goals, steps


def drawable(
    resolved: ResolvedContent, zone_id: str, lights: Lights
) -> ResolvedContent:
    """Return a content with its palette looked up, and without what does not show.

    So two that look the same are equal, and no cross-fade runs between them.
    """
    content, whole_strip = resolved.content, resolved.whole_strip
    if content is None:
        return NOTHING
    # A preset or a stored fade may be from when there was a panel.
    if not lights.layout.can_show(zone_id, content, whole_strip=whole_strip):
        content = Solid(content.tint or lights.looks[zone_id].style.color)
    palette = formula = None
    if isinstance(content, SavedEffect):
        if saved := lights.effects.get(content.effect):
            formula = saved.formula
            palette = palette_of_formula(content.palette, saved.palette, lights)
        else:
            content = Solid(content.color)
    elif isinstance(content, Effect | Text):
        own = content.spec.palette if isinstance(content, Effect) else None
        if palette := _find_palette(content.palette, lights.palettes) or own:
            content = replace_if_changed(content, color=WHITE)
    return ResolvedContent(
        content,
        whole_strip or zone_id == STRIP or isinstance(content, Solid),
        resolved.timing if content.runs_once else UNTIMED,
        resolved.scale,
        palette,
        formula,
    )


def palette_of_formula(of_light: str, own: str, lights: Lights) -> str | UserPalette:
    """Return the light's palette, or else the effect's own. A formula always has one."""
    return (
        _find_palette(of_light, lights.palettes)
        or _find_palette(own, lights.palettes)
        or _PALETTE_OF_FORMULAS
    )


def _find_palette(
    name: str, user_palettes: Mapping[str, UserPalette]
) -> str | UserPalette | None:
    # A user's palette comes first, as a later release may add one of the same name.
    return user_palettes.get(name) or (name if name in PALETTES else None)
