"""Drive SK6812 and SK6805 LED strips from the Raspberry Pi that runs Home Assistant."""

from functools import partial

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.const import EVENT_HOMEASSISTANT_STOP, Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.typing import ConfigType

from .actions.registration import async_register_services
from .card import async_register_card
from .color.color import Color
from .config_flow import StripConfigFlow
from .const import DOMAIN
from .entity import async_register_devices
from .flows.trial_strip import async_end_trials
from .ha.issues import TEST_PENDING, StripIssues, async_clear_issues, placeholders
from .host.machine import read_boot_id
from .inputs.entity_watch import async_on_rename
from .inputs.sound_sources import async_get_sound_sources
from .looks.layout import Layout
from .outputs import OutputError, Problem
from .runtime.handover import HANDOVERS, Handover
from .runtime.power_on import PRESET_OPTION, PowerOn
from .runtime.renames import async_follow_rename
from .runtime.strip import Strip, StripEntry
from .runtime.supply import async_get_supplies
from .setup.blueprints import async_install_blueprints
from .setup.library_build import async_delete_leftovers
from .setup.output_check import async_get_host, async_inspect_output
from .setup.settings import Settings, layout_of
from .storage.effect_library import EFFECT_LIBRARY, EffectLibrary
from .storage.palette_library import PALETTE_LIBRARY, PaletteLibrary
from .storage.strip_stores import StripStores
from .voice.sentences import SentenceTriggers
from .websocket_api import async_register_commands

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]


async def async_setup(hass: HomeAssistant, _config: ConfigType) -> bool:
    """Register the actions and the card, and offer the blueprints."""

    async def let_go(entry: ConfigEntry) -> None:
        await async_end_trials(hass, entry)
        if entry.disabled_by:
            async_clear_issues(hass, entry)
            async_get_supplies(hass).async_disconnect(entry.entry_id)

    @callback
    def let_go_if_disabled(_: ConfigEntryChange, entry: ConfigEntry) -> None:
        is_stopped = entry.state is ConfigEntryState.NOT_LOADED
        if entry.domain == DOMAIN and entry.disabled_by and is_stopped:
            hass.async_create_task(let_go(entry))

    hass.data[HANDOVERS] = {}
    hass.data[PALETTE_LIBRARY] = PaletteLibrary(hass)
    hass.data[EFFECT_LIBRARY] = EffectLibrary(hass)
    await hass.data[PALETTE_LIBRARY].async_load()
    await hass.data[EFFECT_LIBRARY].async_load()
    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, let_go_if_disabled)
    async_on_rename(hass, partial(async_follow_rename, hass))
    async_register_services(hass)
    async_register_commands(hass)
    await async_register_card(hass)
    await async_install_blueprints(hass)
    await async_delete_leftovers(hass)
    return True


async def async_migrate_entry(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    """Raise an entry to the present format. Since 1.1 it has only gained optional keys."""
    if entry.version > 1:
        return False
    if entry.minor_version < (present := StripConfigFlow.MINOR_VERSION):
        hass.config_entries.async_update_entry(entry, minor_version=present)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: StripEntry) -> bool:
    """Start a strip."""
    started_with = _needing_reload(entry)
    settings, host = Settings.of(entry), await async_get_host(hass)
    boot_id = await hass.async_add_executor_job(read_boot_id)
    issues = StripIssues(hass, entry, host)
    for topic in ("stream", "supply", "sound"):
        issues.async_show(topic)
    output, obstacle, warnings = await async_inspect_output(hass, settings, host)
    issues.async_show("signal", *(each for each in warnings if not each.is_advice))
    try:
        if obstacle:
            raise OutputError.of(obstacle)
        stores = StripStores(hass, entry)
        # Here and not on the event loop, custom positions are read for the first time.
        await hass.async_add_executor_job(lambda: settings.light_shape)
        handover = hass.data[HANDOVERS].get(entry.entry_id) or Handover()
        lights = await stores.async_load(
            layout_of(entry), Color.white(settings.white_kelvin), handover.unsaved
        )
        lights.use_effects(hass.data[EFFECT_LIBRARY].effects)
        power_on = PowerOn(hass, entry, lights, issues, boot_id)
        # A reload is no power-on.
        if entry.entry_id not in hass.data[HANDOVERS]:
            power_on.apply(stores.boot_id)
        await async_end_trials(hass, entry, output)
        strip = Strip(hass, entry, output, issues, lights, stores, handover, power_on)
        await strip.async_start()
    except OutputError as error:
        issues.async_show("output", error.problem)
        for topic in ("test", "start"):
            issues.async_show(topic)
        raise ConfigEntryNotReady(
            translation_domain=DOMAIN,
            translation_key=error.problem.key,
            translation_placeholders=placeholders(host, error.problem),
        ) from error
    # Only now, so that a strip that has to wait for its device still acts on the boot.
    stores.boot_id = boot_id or stores.boot_id
    is_prepared = all(each.key != "boot_settings" for each in warnings)
    is_test_due = is_prepared and entry.data.get(TEST_PENDING)
    issues.async_show("test", Problem("wiring_test") if is_test_due else None)
    hass.data[HANDOVERS][entry.entry_id] = handover
    entry.runtime_data = strip

    async def stop(_: Event) -> None:
        await strip.async_stop()

    take_edits = partial(_async_take_edits, started_with)
    entry.async_on_unload(strip.async_stop)
    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, stop))
    entry.async_on_unload(entry.add_update_listener(take_edits))
    async_register_devices(hass, entry)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    # Only now has the switch restored whether streams are allowed.
    await strip.stream.async_start()
    strip.scene_looks.async_start()
    await SentenceTriggers(hass, entry).async_start()
    # What was edited while this ran came too early for the update listener.
    await take_edits(hass, entry)
    return True


def _needing_reload(entry: ConfigEntry) -> object:
    """Return the parts of an entry that a running strip cannot follow."""
    options = {k: v for k, v in entry.options.items() if k != PRESET_OPTION}
    subentries = [each.as_dict() for each in entry.subentries.values()]
    return entry.title, dict(entry.data), options, subentries


async def _async_take_edits(
    started_with: object, hass: HomeAssistant, entry: StripEntry
) -> None:
    if _needing_reload(entry) == started_with:
        entry.runtime_data.power_on.async_show_problems()
    else:
        hass.config_entries.async_schedule_reload(entry.entry_id)


async def async_unload_entry(hass: HomeAssistant, entry: StripEntry) -> bool:
    """Stop a strip. One that nothing will drive any more is left dark."""
    strip, new = entry.runtime_data, Settings.of(entry)
    is_rewired = (new.output, new.wiring) != (
        strip.settings.output,
        strip.output.wiring,
    )
    is_unloaded = await hass.config_entries.async_unload_platforms(entry, PLATFORMS)
    await strip.async_stop("dark" if is_rewired or entry.disabled_by else "everything")
    return is_unloaded


async def async_remove_entry(hass: HomeAssistant, entry: StripEntry) -> None:
    """Turn a strip off, and delete its files and issues."""
    async_clear_issues(hass, entry)
    await async_end_trials(hass, entry)
    await async_get_sound_sources(hass).async_close_unused()
    flows = hass.config_entries.flow
    reconfiguring = {"source": SOURCE_RECONFIGURE, "entry_id": entry.entry_id}
    for flow in flows.async_progress_by_handler(DOMAIN, match_context=reconfiguring):
        flows.async_abort(flow["flow_id"])
    await StripStores(hass, entry).async_remove()
    try:
        # An unload cannot tell that a removal follows, so the strip may still be lit.
        if hass.data.get(HANDOVERS, {}).pop(entry.entry_id, None):
            await _async_darken(hass, entry)
    finally:
        async_get_supplies(hass).async_disconnect(entry.entry_id)


async def _async_darken(hass: HomeAssistant, entry: StripEntry) -> None:
    settings, host = Settings.of(entry), await async_get_host(hass)
    output, obstacle, _ = await async_inspect_output(hass, settings, host)
    consumer = async_get_supplies(hass).async_connect(
        entry.entry_id, settings.power_switch, settings.power_on_delay
    )
    if not obstacle and (consumer is None or consumer.power.is_ready):
        layout = Layout(settings.light_count)
        engine = settings.make_engine(output, layout, lambda _: None)
        engine.stop("dark")
        engine.start()
        await hass.async_add_executor_job(engine.join)
