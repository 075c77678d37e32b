"""The goals that stand for an effect, a preset or a playlist in a preview."""

from dataclasses import dataclass, replace
from math import ceil, sqrt

from ..color.color import WHITE
from ..formula import EntityRead, Formula
from ..shapes.forms import panel
from . import presets
from .changes import Start
from .content import (
    NO_EFFECT,
    Bar,
    Content,
    Effect,
    Playing,
    Text,
)
from .goals import Goals, drawable, goals_of
from .inputs import Inputs
from .layout import STRIP, Layout, owner_of
from .lights import Lights
from .look import UNTIMED, Look
from .resolved import NOTHING, Goal, ResolvedContent
from .zone import Zone

_LINE_PIXELS = 36
PLANE_PIXELS = 256
_PLAYLIST_ENTRIES = 3
# A preview reads no entity, so these stand in for what follows one.
_ANY_TEXT = "123"
_ANY_PERCENT = 60


@dataclass(frozen=True, slots=True)
class HomeSample:
    """What formulas read at the start of a preview, whose clock begins at 0."""

    readings: tuple[tuple[EntityRead, float], ...] = ()
    week_seconds: float = 0

    def inputs(self) -> Inputs:
        """Return it as the renderer takes it."""
        return Inputs({}, dict(self.readings), lambda now: self.week_seconds + now)


@dataclass(frozen=True, slots=True)
class Sample:
    """Zones, the strip first, with a goal each. Equal samples give equal frames."""

    zones: tuple[Zone, ...]
    goals: tuple[Goal, ...]
    home: HomeSample = HomeSample()

    @property
    def formulas(self) -> list[Formula]:
        """Return those of its saved effects."""
        return [each for goal in self.goals if (each := goal.content.formula)]


def miniature(zone: Zone) -> Layout:
    """Return a line or a panel at a preview's size, and any other shape as it is."""
    width = zone.shape.panel_width
    if zone.is_line or width == 1:
        return Layout(min(zone.count, _LINE_PIXELS))
    if not width:
        return Layout(zone.count, (), zone.shape)
    scale = min(sqrt(PLANE_PIXELS / zone.count), 1)
    rows = min(max(int(zone.count // width * scale), 1), PLANE_PIXELS // 2)
    width = min(max(int(width * scale), 2), PLANE_PIXELS // rows)
    return Layout(rows * width, (), panel(width, rows))


def _sample(layout: Layout, goals: Goals) -> Sample:
    """Return goals raised to full brightness, so that a night light's preview shows too."""
    levels = {
        zone: goal.brightness * goal.content.scale * bool(goal.content.content)
        for zone, goal in goals.items()
    }
    peak, bright = max(levels.values()) or 1, []
    for zone in layout.zones:
        content = goals[zone].content.content
        if isinstance(content, Bar) and content.entity_id:
            content = Bar(value=_ANY_PERCENT, color=content.color)
        elif isinstance(content, Text) and content.entity_id:
            content = replace(content, text=_ANY_TEXT, entity_id=None)
        resolved = replace(
            goals[zone].content, content=content, timing=UNTIMED, scale=255
        )
        bright.append(Goal(ceil(levels[zone] * 255 / peak), resolved))
    return Sample(tuple(layout.zones.values()), tuple(bright))


def _effect_sample(lights: Lights, zone_id: str, content: Content) -> Sample:
    # Only what shows is taken over, so that other changes find the preview cached.
    look = lights.looks[zone_id]
    lent = lights.looks[owner_of(look, zone_id)].style
    style = replace(lent, color=WHITE, speed=50, intensity=50)
    if content.styled(style).shown_color:
        style = replace(style, color=look.style.color)
    small = miniature(lights.layout.zones[zone_id])
    resolved = drawable(ResolvedContent(content.styled(style)), zone_id, lights)
    return _sample(small, {STRIP: Goal(255, resolved)})


def _preset_sample(lights: Lights, preset: presets.Preset) -> Sample:
    # At the light's own size, which paintings and segments depend on.
    layout = lights.layout
    looks = lights.looks | presets.recall(layout, lights.looks, preset, Start())
    goals, _ = goals_of(lights, looks, 0)
    if preset.zone_id != STRIP:
        zone = layout.zones[preset.zone_id]
        layout, goals = Layout(zone.count, (), zone.shape), {STRIP: goals[zone.id]}
    return _sample(layout, goals)


def _entries(lights: Lights, zone_id: str, name: str) -> list[str]:
    """Return the effects and presets that a name plays."""
    if (playlist := lights.playlists.get(zone_id, name)) is None:
        return [name]
    return [
        entry.name
        for entry in playlist.entries
        if lights.find_entry(zone_id, entry.name)
    ]


def samples_of(lights: Lights, zone_id: str, name: str) -> tuple[Sample, ...]:
    """Return what a name of a light's effect list shows in turn, or else nothing."""
    samples, is_playlist = [], lights.playlists.get(zone_id, name) is not None
    # A playlist whose entries are all gone shows the light's colour.
    for entry in _entries(lights, zone_id, name)[:_PLAYLIST_ENTRIES] or [NO_EFFECT]:
        if preset := lights.presets.get(zone_id, entry):
            sample = _preset_sample(lights, preset)
            if preset.was_off and is_playlist:
                sample = replace(sample, goals=(Goal(0, NOTHING),) * len(sample.goals))
            samples.append(sample)
        elif content := lights.find_listed(entry):
            samples.append(_effect_sample(lights, zone_id, content))
    return tuple(samples)


def content_flashes(content: Content | None) -> bool:
    """Return whether a content is an effect that flashes."""
    return isinstance(content, Effect) and content.spec.flashes


def flashes(lights: Lights, zone_id: str, name: str) -> bool:
    """Return whether a name of a light's effect list plays anything that flashes."""

    def look_flashes(zone: str, look: Look) -> bool:
        if not isinstance(look.content, Playing):
            return content_flashes(look.content)
        light, playlist = owner_of(look, zone), look.content.playlist
        # A preset may have taken the name of the deleted playlist that it holds.
        exists = lights.playlists.get(light, playlist) is not None
        return exists and flashes(lights, light, playlist)

    def entry_flashes(entry: str) -> bool:
        if preset := lights.presets.get(zone_id, entry):
            return any(
                look_flashes(zone, look)
                for zone, look in preset.looks.items()
                if zone in lights.looks
            )
        return content_flashes(lights.find_listed(entry))

    return any(map(entry_flashes, set(_entries(lights, zone_id, name))))
