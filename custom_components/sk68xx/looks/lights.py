"""The looks, presets and playlists of one strip and its segments."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain

from ..color.color import Color
from ..effects.palettes import UserPalette
from ..formula import Formula
from ..names import name_key
from . import changes, presets
from .content import (
    Content,
    Effect,
    Following,
    Playing,
    SavedEffect,
    Style,
    replace_if_changed,
)
from .effect_names import (
    BUILT_IN_EFFECTS,
    CODED_NAME,
    EFFECTS_WITHOUT_SOUND,
    LABELS,
    EffectChoice,
    find_effect,
    find_listed_effect,
)
from .fade_steps import FadeSteps
from .fades import OVER
from .layout import STRIP, Layout, as_shown, owner_of
from .look import Look, Looks, Memory
from .playlists import Playlist
from .presets import Preset
from .renames import Rename
from .reports import LightReport, report, reported_color
from .resolved import NOTHING, ResolvedContent
from .saved import SavedItems
from .snapshots import Snapshots
from .timeline import DARK, Layer, Timeline, Timelines
from .user_effects import UserEffects

MAX_RECENT = 64
_KEYS = frozenset(map(name_key, BUILT_IN_EFFECTS))


@dataclass(frozen=True, slots=True)
class LightRecord:
    """All that is kept of one light across a restart."""

    look: Look
    memory: Memory = field(default_factory=Memory)
    covered: Look | None = None
    timeline: Timeline = DARK
    """Its long fades, if it has any."""
    fade_steps: FadeSteps = field(default_factory=dict)

    def contents(self) -> Iterator[Content]:
        """Yield every content that it holds."""
        starts = (step.start for steps in self.fade_steps.values() for step in steps)
        yield from (k.content for k in (self.look, self.covered, *starts) if k)
        yield from (each.content for each in self.timeline.contents if each.content)
        yield from self.memory.contents.values()


@dataclass(frozen=True, slots=True)
class Checkpoint:
    """The fields of `Lights` by which commands are carried out."""

    looks: Looks
    covered: Looks
    undimmed: Looks
    dimmed: Looks


class Lights:
    """What has been asked of a strip. It knows nothing of frames or devices."""

    def __init__(
        self,
        layout: Layout,
        records: Mapping[str, LightRecord],
        saved: Iterable[Preset],
        first_color: Color,
        playlists: Iterable[Playlist] = (),
        recent: Iterable[Content] = (),
        snapshots: Snapshots | None = None,
    ) -> None:
        self.layout = layout
        unused = Look.first(Style(first_color))
        strip = records.get(STRIP, LightRecord(unused))
        # A new segment starts as its part of the strip, so adding it changes nothing.
        known = {STRIP: strip} | {
            each.id: records.get(each.id)
            or LightRecord(changes.part_of_strip(layout, each.id, strip.look, unused))
            for each in layout.segments
        }
        self.memories = {zone: record.memory for zone, record in known.items()}
        self.timelines: Timelines = {z: record.timeline for z, record in known.items()}
        """What shows on the way to the looks. A `Fader` keeps them."""
        self.fade_steps = {zone: record.fade_steps for zone, record in known.items()}
        """Fades from an older file, until a `Fader` has made timelines of them."""
        self.covered: Looks = {z: r.covered for z, r in known.items() if r.covered}
        """The looks from before the strip covered its segments, for a snapshot."""
        self.presets = SavedItems(saved, layout.zones)
        self.playlists = SavedItems(playlists, layout.zones)
        self.palettes: Mapping[str, UserPalette] = {}
        self.effects = UserEffects()
        self.has_sound = False
        self.recent = {content.name: content for content in recent}
        """Pictures and followed texts for the scenes that name them, the oldest first."""
        self.snapshots = snapshots or Snapshots({})
        self.looks: Looks = {}
        self.take({zone: record.look for zone, record in known.items()})
        # The looks before a series of dimming commands, and after it. Scaling from the
        # former keeps the segments' proportions through a trip down to 1%.
        self.undimmed = self.dimmed = self.looks

    def take(self, looks: Looks) -> None:
        """Make these the looks, and remember what they show."""
        # Only a damaged file has the strip as a part of itself.
        looks[STRIP] = replace_if_changed(looks[STRIP], whole_strip=False)
        looks.update(self.filled_in(looks))
        for zone, look in looks.items():
            if look.whole_strip and zone in self.layout.overlays:
                looks[zone] = changes.unused_overlay(look)
            elif look.whole_strip:
                looks[zone] = self._with_details(look, looks[STRIP])
            elif look is not self.looks.get(zone):
                self.memories[zone] = self.memories[zone].after_showing(look.content)
                if look.content.code:
                    self._note_recent(look.content)
        self.looks = looks

    def filled_in(self, looks: Looks) -> Looks:
        """Return some looks with their saved effects as those are now."""
        return {zone: self.effects.filled_in(look) for zone, look in looks.items()}

    def use_effects(self, effects: UserEffects) -> None:
        """Take the library of saved effects."""
        self.effects = effects
        self.looks = self.filled_in(self.looks)

    def checkpoint(self) -> Checkpoint:
        """Return what `return_to` needs."""
        return Checkpoint(self.looks, self.covered, self.undimmed, self.dimmed)

    def return_to(self, checkpoint: Checkpoint) -> None:
        """Take back the commands since a checkpoint. What shows is left to the next."""
        self.take(dict(checkpoint.looks))
        self.covered = checkpoint.covered
        self.undimmed, self.dimmed = checkpoint.undimmed, checkpoint.dimmed

    def _with_details(self, part: Look, strip: Look) -> Look:
        """Give a segment the strip's last painting or text, if the strip has moved on."""
        content = part.content
        if type(content) is type(strip.content) or part.showing(content.bare()) != part:
            return part
        return part.showing(self.memories[STRIP].complete(content))

    def _note_recent(self, content: Content) -> None:
        others = [each for each in self.recent.values() if each.name != content.name]
        self.recent = {each.name: each for each in [*others, content][-MAX_RECENT:]}

    def records(self) -> dict[str, LightRecord]:
        """Return what there is to store."""
        return {
            zone: LightRecord(
                look,
                self.memories[zone],
                self.covered.get(zone),
                _to_store(self.timelines[zone], look),
                self.fade_steps.get(zone, {}),
            )
            for zone, look in self.looks.items()
        }

    def report(self, zone_id: str) -> LightReport:
        """Return a light's state."""
        plain = report(self.layout, self.looks, zone_id)
        preset = self.active_preset(self.looks, zone_id)
        return replace(plain, effect=preset.name) if preset else plain

    def code_for_undo(self, zone_id: str) -> str:
        """Return a code that brings a light back exactly as it is."""
        color = reported_color(self.layout, self.looks, zone_id)
        shown = self.report(zone_id)
        return self.snapshots.code_for_undo(zone_id, self.looks, shown, color)

    def active_preset(self, looks: Looks, zone_id: str) -> Preset | None:
        """Return the preset last applied to a light, if it still shows."""
        name = looks[zone_id].preset
        preset = self.presets.get(zone_id, name) if name else None
        return (
            preset if preset and presets.matches(self.layout, looks, preset) else None
        )

    def is_dimming(self, now: float) -> bool:
        """Return whether any light's level is in a long fade."""
        easings = (timeline.level.easing for timeline in self.timelines.values())
        return any(easing.is_long and now < easing.ends for easing in easings)

    def fades_end(self) -> float:
        """Return when the last fade of a level is over."""
        return max(timeline.level.easing.ends for timeline in self.timelines.values())

    def end_fades(self) -> None:
        """Forget the stored fades, before a `Fader` has started."""
        self.timelines, self.fade_steps = dict.fromkeys(self.looks, DARK), {}

    def own_style(self, zone_id: str) -> Style | None:
        """Return a light's style, or None while the strip's effect settings rule it.

        Reporting the strip's settings instead would break scenes: they skip an entity
        that has the right value, even if the strip's is about to change.
        """
        look = self.looks[zone_id]
        return None if is_part_of_effect(look) else look.style

    def effect_list(self, zone_id: str) -> list[str]:
        """Return the names that a light offers."""
        built_in = BUILT_IN_EFFECTS if self.has_sound else EFFECTS_WITHOUT_SOUND
        shared, keys = self.effects.names, _KEYS | self.effects.keys
        own = self.playlists.among(zone_id, keys) | self.presets.among(zone_id, keys)
        if hidden := own | (_KEYS & self.effects.keys):
            built_in = [name for name in built_in if name_key(name) not in hidden]
            shared = [name for name in shared if name_key(name) not in own]
        return (
            built_in
            + shared
            + self.playlists.names(zone_id)
            + self.presets.names(zone_id)
        )

    def find_listed(self, name: str) -> Content | None:
        """Return the saved or built-in effect of a name."""
        saved = self.effects.get(name)
        return SavedEffect(saved.name, saved) if saved else find_listed_effect(name)

    def find_entry(self, zone_id: str, name: str) -> Preset | Content | None:
        """Return what a name means in a playlist. Playlists do not nest."""
        if preset := self.presets.get(zone_id, name):
            is_nested = any(
                isinstance(k.content, Playing) for k in preset.looks.values()
            )
            return None if is_nested else preset
        return self.find_listed(name)

    def find(self, zone_id: str, name: str) -> Preset | EffectChoice | None:
        """Return what a name means. What users saved hides what later releases add."""
        if preset := self.presets.get(zone_id, name):
            return preset
        if playlist := self.playlists.get(zone_id, name):
            return EffectChoice(Playing(playlist.name), has_details=True)
        choice = (
            self.effects.find(name) or find_effect(name) or self._find_by_code(name)
        )
        if choice is None or (choice.spare_segments and zone_id != STRIP):
            return None
        if zone_id in self.layout.overlays:
            choice = replace_if_changed(choice, whole_strip=False)
        content, whole_strip = choice.content, choice.whole_strip
        fits = self.layout.can_show(zone_id, content, whole_strip=whole_strip)
        return choice if fits else None

    def _find_by_code(self, name: str) -> EffectChoice | None:
        """Return what a coded name stands for. A forgotten one is the light's latest."""
        if not (coded := CODED_NAME.fullmatch(name)):
            return None
        found = next((c for c in self._kept() if c.code and c.name == name), None)
        return EffectChoice(found or LABELS[coded[1]], has_details=found is not None)

    def _kept(self) -> Iterator[Content]:
        """Return all contents that are kept, in looks, memories, presets or snapshots."""
        return chain(
            self.recent.values(),
            (each for record in self.records().values() for each in record.contents()),
            (look.content for preset in self.presets for look in preset.looks.values()),
            (look.content for each in self.snapshots for look in each.looks.values()),
        )

    def follows(self, entity_id: str) -> bool:
        """Return whether anything that is stored follows an entity."""
        return self.effects.read(entity_id) or any(
            isinstance(each, Following) and each.entity_id == entity_id
            for each in self._kept()
        )

    def end_effects(self, now: float) -> None:
        """End finished sunrises and sunsets, and what can no longer be shown."""
        looks = {zone: self._after_ending(zone, now) for zone in self.looks}
        if self.looks[STRIP].on and not looks[STRIP].on:
            # The strip's sunset is over, and that turns off what lies on it too.
            for zone in self.layout.overlays:
                looks[zone] = looks[zone].at_level(on=False, resume=looks[zone].on)
        self.looks = looks

    def _after_ending(self, zone_id: str, now: float) -> Look:
        look = self.looks[zone_id]
        if not self.layout.can_show(
            zone_id, look.content, whole_strip=look.whole_strip
        ):
            return look.in_its_color()
        if isinstance(look.content, SavedEffect) and not look.content.formula:
            return look.in_its_color()
        if not isinstance(look.content, Playing):
            return changes.after_ending(look, now)
        playing = look.content.completed(as_shown(self.looks, zone_id))
        exists = self.playlists.get(owner_of(look, zone_id), playing.playlist)
        return look if exists else look.in_its_color()

    def rename(self, rename: Rename) -> dict[str, Preset | None]:
        """Put a new name into all that is kept, and return the presets that change."""

        def in_fade(resolved: ResolvedContent) -> ResolvedContent:
            content = resolved.content and rename.in_content(resolved.content, STRIP)
            return replace_if_changed(resolved, content=content)

        self.looks, self.covered, self.undimmed, self.dimmed = map(
            rename.in_looks, (self.looks, self.covered, self.undimmed, self.dimmed)
        )
        self.recent = {n: rename.in_content(c, STRIP) for n, c in self.recent.items()}
        self.timelines = {
            z: t.with_contents(in_fade) for z, t in self.timelines.items()
        }
        for zone, memory in self.memories.items():
            contents = {
                k: rename.in_content(c, zone) for k, c in memory.contents.items()
            }
            self.memories[zone] = replace(memory, contents=contents)
        self.snapshots.rename(rename)
        return {
            key: replace(preset, looks=looks)
            for key, preset in self.presets.by_key().items()
            if (looks := rename.in_looks(preset.looks)) is not preset.looks
        }


def entities_in(looks: Looks) -> set[str]:
    """Return the entities that some looks follow."""
    entities = set()
    for look in looks.values():
        match look.content:
            case Following(entity_id=str(entity_id)):
                entities.add(entity_id)
            case SavedEffect(formula=Formula() as formula):
                entities.update(formula.entities)
    return entities


def _to_store(timeline: Timeline, look: Look) -> Timeline:
    """Return a light's long fades, without the goal's content where the look tells it.

    Otherwise each step of a playlist would write the file again.
    """
    lasting = timeline.lasting()
    if not lasting.easings:
        return DARK
    is_told = look.on or isinstance(look.content, Playing)
    return lasting.varied(Layer(NOTHING), OVER) if is_told else lasting


def is_part_of_effect(look: Look) -> bool:
    """Return whether a segment shows its part of an effect that the strip runs."""
    content = look.content
    is_running = isinstance(content, Effect) and not content.has_ended
    return look.whole_strip and (is_running or isinstance(content, SavedEffect))
