"""Work out what one scene asks of one strip."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace

from homeassistant.components.light import ATTR_BRIGHTNESS, ATTR_EFFECT
from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import config_validation as cv, entity_registry as er
import probatio as vol

from ..color.color import Color
from ..const import ATTR_LOOK, DOMAIN
from ..effects.palettes import PALETTE_NAMES
from ..ha.light_colors import color_in_scene
from ..looks.commands import ChangeSettings, Command, Restore, TurnOff
from ..looks.layout import STRIP
from ..looks.lights import Lights
from ..names import name_key
from ..shapes.directions import DIRECTIONS
from .calls import lights_among
from .scene_calls import SceneCall

_PERCENT = vol.Schema(vol.All(vol.Coerce(float), vol.Range(0, 100), round))

type Sent = tuple[str, str | None, int | None, Color | None]
"""The zone, effect, brightness and colour of a `turn_on`."""


@dataclass(slots=True)
class ScenePlan:
    """What to do at once, and what to make of the commands that Home Assistant sends."""

    commands: list[Command] = field(default_factory=list)
    done: set[Sent] = field(default_factory=set)
    """Those that `commands` have carried out better."""
    segments: set[str] = field(default_factory=set)
    """All that the scene holds, also through a group."""
    strip_effects: list[object] = field(default_factory=list)
    """What the strip may be sent, if it has no code."""


class ScenePlanner:
    """Reads a scene's entries for the lights and the effect settings of a strip."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry_id: str,
        lights: Lights,
        die_count: int,
    ) -> None:
        self._hass = hass
        self._entry_id = entry_id
        self._lights = lights
        self._die_count = die_count

    def plan(self, call: SceneCall, may_control: Callable[[str], bool]) -> ScenePlan:
        """Return the plan. With no known code it has no commands."""
        plan = ScenePlan()
        reached = [
            (zone, state)
            for state in call.states.values()
            for zone, _ in lights_among(self._hass, self._entry_id, [state.entity_id])
            if zone in self._lights.looks
        ]
        own = {
            entity: state
            for entity_id, state in call.states.items()
            if (entity := self._own_entity(entity_id)) and may_control(entity_id)
        }
        lights = {zone: state for (zone, key), state in own.items() if key == "light"}
        restores = {
            zone: restore
            for zone, state in lights.items()
            if (restore := self._restore(zone, state, call.transition))
        }
        plan.segments = {zone for zone, _ in reached} - {STRIP}
        if STRIP not in restores:
            strips = (state for zone, state in reached if zone == STRIP)
            plan.strip_effects = [each.attributes.get(ATTR_EFFECT) for each in strips]
        if not restores:
            return plan
        off = [zone for zone, state in lights.items() if state.state == STATE_OFF]
        handled = {*restores, *off}
        for zone, state in reached:
            if zone in handled:
                with suppress(vol.Invalid):
                    plan.done.add((zone, *self._sent(state)))
        plan.commands = [
            *_without_repeats(restores, spared=plan.segments - handled),
            *(TurnOff(zone, call.transition) for zone in off),
            *(
                ChangeSettings(zone, {key: value})
                for (zone, key), state in own.items()
                if (value := self._setting(key, state.state)) is not None
            ),
        ]
        return plan

    def _restore(
        self, zone_id: str, state: State, transition: float | None
    ) -> Restore | None:
        code = state.attributes.get(ATTR_LOOK)
        snapshot = self._lights.snapshots.find(code) if isinstance(code, str) else None
        if state.state != STATE_ON or snapshot is None or snapshot.zone_id != zone_id:
            return None
        try:
            effect, brightness, color = self._sent(state)
        except vol.Invalid:
            return None  # Home Assistant's own command will say what is wrong.
        if brightness == 0 or (
            effect and name_key(effect) != name_key(snapshot.effect)
        ):
            return None
        return Restore(
            zone_id,
            snapshot.looks,
            transition,
            None if brightness == snapshot.brightness else brightness,
            None if color == snapshot.color.for_dies(self._die_count) else color,
        )

    def _sent(self, state: State) -> tuple[str | None, int | None, Color | None]:
        effect, brightness = map(state.attributes.get, (ATTR_EFFECT, ATTR_BRIGHTNESS))
        return (
            None if effect is None else cv.string(effect),
            None if brightness is None else cv.byte(brightness),
            color_in_scene(self._hass, state.attributes),
        )

    def _setting(self, key: str, state: str) -> int | str | None:
        if key in ("speed", "intensity"):
            with suppress(vol.Invalid):
                return int(_PERCENT(state))
        if key == "direction":
            return state if state in DIRECTIONS else None
        is_palette = state in PALETTE_NAMES or state in self._lights.palettes
        return state if key == "palette" and is_palette else None

    def _own_entity(self, entity_id: str) -> tuple[str, str] | None:
        """Return the zone and the key of an entity of this strip."""
        entity = er.async_get(self._hass).async_get(entity_id)
        if (
            entity is None
            or entity.disabled
            or (entity.platform, entity.config_entry_id) != (DOMAIN, self._entry_id)
        ):
            return None
        zone_id = entity.config_subentry_id or STRIP
        is_laid_out = zone_id in self._lights.layout.zones
        return (zone_id, str(entity.translation_key)) if is_laid_out else None


def _without_repeats(restores: dict[str, Restore], spared: set[str]) -> list[Restore]:
    """Leave out what the strip's snapshot says too, so that an edit of the strip wins."""
    if (strip := restores.get(STRIP)) is None:
        return list(restores.values())
    return [
        replace(strip, spared=frozenset(spared)),
        *(
            each
            for zone, each in restores.items()
            if zone != STRIP
            and (
                each.brightness
                or each.color
                or not all(strip.looks.get(z) == k for z, k in each.looks.items())
            )
        ),
    ]
