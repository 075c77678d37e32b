"""The looks, presets and playlists of one strip and its segments."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from ..color.color import Color
from ..effects import EFFECTS
from ..effects.palettes import DEFAULT_PALETTE, PALETTE_NAMES, UserPalette
from ..pictures.picture import Image
from . import changes, presets
from .effect_names import (
    BUILT_IN_EFFECTS,
    EffectChoice,
    find_effect,
    find_with_content,
    image_name,
)
from .layout import STRIP, Layout
from .look import IMAGE, PLAYLIST, TEXT, Look, Looks
from .playlists import Playlist
from .presets import Preset
from .reports import LightReport, report
from .saved import SavedItems
from .transitions import Fades, FadeStep

_REMEMBERED_IMAGES = 16


@dataclass(frozen=True, slots=True)
class LightRecord:
    """All that is kept of one light across a restart."""

    look: Look
    fade: tuple[FadeStep, ...] = ()
    covered: Look | None = None


class Lights:
    """What has been asked of a strip. It knows nothing of frames or devices."""

    def __init__(
        self,
        layout: Layout,
        records: Mapping[str, LightRecord],
        saved: Iterable[Preset],
        first_color: Color,
        playlists: Iterable[Playlist] = (),
    ) -> None:
        self.layout = layout
        known = {zone: records[zone] for zone in layout.zones if zone in records}
        strip = known[STRIP].look if STRIP in known else Look(first_color)
        # A new segment starts as its part of the strip, so adding it changes nothing.
        new = changes.part_of_strip(strip, Look(first_color))
        self.looks: Looks = {
            zone: known[zone].look if zone in known else new for zone in layout.zones
        } | {STRIP: strip}
        self.fades: Fades = {zone: r.fade for zone, r in known.items() if r.fade}
        self.covered: Looks = {z: r.covered for z, r in known.items() if r.covered}
        """The segments' last picture before the strip covered it, for a snapshot."""
        self.presets = SavedItems(saved, layout.zones)
        self.playlists = SavedItems(playlists, layout.zones)
        self.palettes: Mapping[str, UserPalette] = {}
        self._images: dict[str, Image] = {}
        # The looks before a series of dimming commands, and after it. Scaling from the
        # former keeps the segments' proportions through a trip down to 1%.
        self.undimmed = self.dimmed = self.looks

    def records(self) -> dict[str, LightRecord]:
        """Return what there is to store."""
        return {
            zone: LightRecord(look, self.fades.get(zone, ()), self.covered.get(zone))
            for zone, look in self.looks.items()
        }

    def report(self, zone_id: str) -> LightReport:
        """Return a light's state."""
        plain = report(self.layout, self.looks, zone_id)
        preset = self.active_preset(self.looks, zone_id)
        return replace(plain, effect=preset.name) if preset else plain

    def active_preset(self, looks: Looks, zone_id: str) -> Preset | None:
        """Return the preset last applied to a light, if it still shows."""
        name = looks[zone_id].preset
        preset = self.presets.get(zone_id, name) if name else None
        return (
            preset if preset and presets.matches(self.layout, looks, preset) else None
        )

    def is_fading(self, now: float) -> bool:
        """Return whether any light is in a long fade."""
        return any(now < steps[-1].ends for steps in self.fades.values())

    def own_effect_look(self, zone_id: str) -> Look | None:
        """Return a light's look, or None while the strip's effect settings rule it.

        Reporting the strip's settings instead would break scenes: they skip an entity
        that has the right value, even if the strip's is about to change.
        """
        look = self.looks[zone_id]
        return None if look.whole_strip and look.effect in EFFECTS else look

    def effect_list(self, zone_id: str) -> list[str]:
        """Return the names that a light offers."""
        return (
            BUILT_IN_EFFECTS
            + self.playlists.names(zone_id)
            + self.presets.names(zone_id)
        )

    def find(self, zone_id: str, name: str) -> Preset | EffectChoice | None:
        """Return what a name means. A preset hides an effect added in a later release."""
        if preset := self.presets.get(zone_id, name):
            return preset
        if playlist := self.playlists.get(zone_id, name):
            return EffectChoice(PLAYLIST, content={"playlist": playlist.name})
        choice = find_effect(name) or find_with_content(name, self._images)
        if choice is None or (choice.spare_segments and zone_id != STRIP):
            return None
        drawn_on = self.layout.zones[STRIP if choice.whole_strip else zone_id]
        return None if choice.effect in (TEXT, IMAGE) and not drawn_on.width else choice

    def remember_image(self, image: Image) -> None:
        """Keep a picture for a while, for a snapshot that names it."""
        self._images.pop(name := image_name(image), None)
        self._images[name] = image
        if len(self._images) > _REMEMBERED_IMAGES:
            del self._images[next(iter(self._images))]

    def end_effects(self, now: float) -> None:
        """End finished sunrises and sunsets, and playlists that have been deleted."""
        self.looks = {
            zone: self._after_ending(zone, look, now) if look.effect else look
            for zone, look in self.looks.items()
        }

    def _after_ending(self, zone_id: str, look: Look, now: float) -> Look:
        if look.effect != PLAYLIST:
            return changes.after_ending(look, now)
        light = STRIP if look.whole_strip else zone_id
        if self.playlists.get(light, self.looks[light].playlist):
            return look
        return replace(look, effect=None, whole_strip=False)

    def use_palettes(self, palettes: Mapping[str, UserPalette]) -> bool:
        """Drop the palettes that are gone. Return whether a preset had one of them."""
        self.palettes = palettes
        known = {*PALETTE_NAMES, *palettes}

        def mended(looks: Looks) -> Looks:
            return {
                zone: look
                if look.palette in known
                else replace(look, palette=DEFAULT_PALETTE)
                for zone, look in looks.items()
            }

        self.looks, self.covered = mended(self.looks), mended(self.covered)
        stale = [each for each in self.presets if mended(each.looks) != each.looks]
        for preset in stale:
            self.presets.put(replace(preset, looks=mended(preset.looks)))
        return bool(stale)
