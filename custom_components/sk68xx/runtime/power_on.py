"""What a strip shows when Home Assistant starts, as the `power_on` options ask."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from .. import clock
from ..ha.issues import StripIssues, as_code
from ..looks.batch import apply_commands
from ..looks.changes import Start
from ..looks.commands import TurnOff, TurnOn
from ..looks.layout import STRIP
from ..looks.lights import Lights
from ..names import name_key
from ..outputs import Problem
from ..setup.settings import Settings

PRESET_OPTION = "power_on_preset"
"""It is read from the entry whenever it is needed, so changing it takes no reload."""


class PowerOn:
    """Sets the first look, and has Repairs say if the options cannot be followed."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        lights: Lights,
        issues: StripIssues,
        boot_id: str | None,
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._lights = lights
        self._issues = issues
        self._boot_id = boot_id

    def apply(self, last_boot_id: str | None) -> None:
        """Change the stored looks, before the first frame is made of them."""
        settings, lights, now = Settings.of(self._entry), self._lights, clock.now()
        # If either id is unknown, there may have been a power cut.
        is_same_boot = self._boot_id is not None and self._boot_id == last_boot_id
        if settings.power_on == "restore" or (
            settings.power_on_after == "boot" and is_same_boot
        ):
            return
        lights.end_effects(now)
        command: TurnOn | TurnOff
        if settings.power_on == "off":
            command = TurnOff(STRIP)
        elif self._can_show(settings.power_on_preset):
            command = TurnOn(STRIP, effect=settings.power_on_preset)
        else:
            command = TurnOn(STRIP)
        # A stored fade would begin with the earlier look. It goes on only if that stays.
        if not (command == TurnOn(STRIP) and lights.report(STRIP).on):
            lights.end_fades()
        apply_commands(lights, [command], Start(now), 0)

    def _can_show(self, name: str) -> bool:
        presets = self._lights.presets
        if playlist := self._lights.playlists.get(STRIP, name):
            return any(self._lights.find_entry(STRIP, e.name) for e in playlist.entries)
        return presets.get(STRIP, name) is not None

    @callback
    def async_show_problems(self) -> None:
        """Bring Repairs up to date with the options, the presets and the playlists."""
        settings, problems = Settings.of(self._entry), []
        name = settings.power_on_preset
        if settings.power_on == "on" and name and not self._can_show(name):
            problems.append(Problem("power_on_preset_gone", {"preset": as_code(name)}))
        needs_id = settings.power_on != "restore" and settings.power_on_after == "boot"
        if needs_id and self._boot_id is None:
            problems.append(Problem("boot_id_unreadable"))
        self._issues.async_show("start", *problems)

    @callback
    def async_follow_rename(self, zone_id: str, old_name: str, new_name: str) -> None:
        """Have the option follow a light's preset or playlist, if it names that one."""
        chosen = Settings.of(self._entry).power_on_preset
        if zone_id == STRIP and name_key(chosen) == name_key(old_name):
            options = {**self._entry.options, PRESET_OPTION: new_name}
            self._hass.config_entries.async_update_entry(self._entry, options=options)
