"""A strip's options."""

from collections.abc import Mapping, Sequence
from dataclasses import fields as dataclass_fields
from ipaddress import ip_address, ip_network
from typing import Any

from homeassistant.config_entries import (
    ConfigEntryState,
    ConfigFlowResult,
    OptionsFlow,
)
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import section
from homeassistant.helpers import entity_registry as er, selector
import probatio as vol

from ..const import DOMAIN, MAX_PIXELS
from ..errors import quoted
from ..names import name_key
from ..outputs import NETWORK_PROTOCOLS, OutputError, Problem
from ..outputs.network import check_universes
from ..outputs.panel import CORNERS
from ..protocol import artnet
from ..runtime.power_on import PRESET_OPTION
from ..runtime.stream_input import async_get_listener
from ..setup.settings import AUDIO_SYNC, INPUT_CHANNELS, Settings
from ..sound.history import MOST_DELAY_SECONDS
from .fields import UNIVERSE, Number, NumberChoice, check_numbers, choice
from .fit import check_pixels
from .positions_file import take_positions_file
from .preset_choice import PresetChoice, async_saved_names, listed_name
from .problems import checking, field_of, form_errors, refusal
from .shape_choice import (
    POSITIONS_FILE,
    SHAPE_FIELDS,
    as_stored,
    check_shape,
    meant_shape,
)
from .sound_choice import SoundChoice, async_check_sound_port, async_find_devices
from .stray_ledmap import check_for_ledmap

type Fields = Mapping[str, selector.Selector[Any]]

_SWITCH_DOMAINS = ["switch", "input_boolean"]
FIELDS: Fields = {
    "default_transition": Number(0, 60, "s", step=0.1),
    "power_on": choice(["restore", "on", "off"], translation_key="power_on"),
    "power_on_after": choice(["start", "boot"], translation_key="power_on_after"),
    PRESET_OPTION: PresetChoice(),
    "on_stop": choice(["keep", "off"], translation_key="on_stop"),
    "release_when_off": selector.BooleanSelector(),
}
# Collapsed below the fields above. Their answers come nested, and are stored flat.
SECTIONS: dict[str, Fields] = {
    "sound": {
        "sound_source": SoundChoice(),
        "sound_delay_ms": Number(0, MOST_DELAY_SECONDS * 1000, "ms"),
        "sound_port": Number(1, 65535),
    },
    "picture": {
        "gamma": Number(1, 3, step=0.1),
        "white_balance": selector.ColorRGBSelector(),
        "even_whites": selector.BooleanSelector(),
        "white_tint": Number(-20, 20),
        "dim_by_pixels": selector.BooleanSelector(),
        "max_fps": Number(1, 240),
    },
    "supply": {
        "power_switch": selector.EntitySelector({"domain": _SWITCH_DOMAINS}),
        "power_on_delay": Number(0, 30, "s", step=0.1),
    },
    "mounting": {"pixel_map": selector.TextSelector()},
    "shape": SHAPE_FIELDS,
    "panel": {
        "panel_width": Number(0, MAX_PIXELS),
        "panel_start": choice(CORNERS, translation_key="corner"),
        "panel_serpentine": selector.BooleanSelector(),
        "panel_vertical": selector.BooleanSelector(),
        "tile_width": Number(0, MAX_PIXELS),
        "tile_height": Number(0, MAX_PIXELS),
    },
    "streams": {
        "ddp_input": selector.BooleanSelector(),
        "ddp_port": Number(1, 65535),
        "ddp_start_channel": Number(1, 2**32),
        "sacn_input": selector.BooleanSelector(),
        "artnet_input": selector.BooleanSelector(),
        "input_universe": UNIVERSE,
        "artnet_universe": UNIVERSE,
        "input_universe_size": NumberChoice(510, 512),
        "input_format": choice(list(INPUT_CHANNELS), translation_key="input_format"),
        "ddp_bind": selector.TextSelector(),
        "ddp_senders": selector.TextSelector({"multiple": True}),
        "ddp_timeout": Number(0.1, 600, "s", step=0.1),
        "stream_full_brightness": selector.BooleanSelector(),
    },
}
_SECTION_OF = {key: name for name, fields in SECTIONS.items() for key in fields}
_MAY_BE_EMPTY = {
    f.name for f in dataclass_fields(Settings) if f.default in (None, "", ())
}
# The first two were released outside any section, where leaving them out empties them.
_NEVER_KEPT = ("power_switch", "ddp_senders", POSITIONS_FILE)


class _Form(vol.Schema):
    """Also takes a section's field at the top, where earlier releases had several."""

    def __call__(self, data: Any, **context: Any) -> Any:
        answers = dict(data)
        # One field has the name of its section.
        if isinstance(answers.get("shape"), str):
            answers["shape"] = {"shape": answers["shape"]}
        for name, fields in SECTIONS.items():
            nested = answers.get(name, {})
            loose = (fields.keys() & answers) - {name}
            if isinstance(nested, dict) and loose:
                answers[name] = nested | {key: answers.pop(key) for key in loose}
        return super().__call__(answers, **context)


def _filled_in(fields: Fields, settings: Settings) -> vol.Schema:
    schema: dict[vol.Marker, Any] = {}
    for key, field in fields.items():
        if key == POSITIONS_FILE:
            schema[vol.Optional(key)] = field
            continue
        value = getattr(settings, key)
        value = list(value) if isinstance(value, tuple) else value
        value = str(value) if isinstance(field, NumberChoice) else value
        if isinstance(field, PresetChoice):
            schema[vol.Required(key, default=field.value_for(str(value)))] = field
        elif key in _MAY_BE_EMPTY:
            schema[vol.Optional(key, description={"suggested_value": value})] = field
        else:
            schema[vol.Required(key, default=value)] = field
    return vol.Schema(schema)


def _supply_picker(hass: HomeAssistant, chosen: str | None) -> selector.EntitySelector:
    """Return a picker without our own switches, none of which feeds a strip."""
    ours = [
        each.entity_id
        for each in er.async_get(hass).entities.values()
        if each.platform == DOMAIN
        and each.domain in _SWITCH_DOMAINS
        # One that is stored must not keep the other options from being saved.
        and each.entity_id != chosen
    ]
    return selector.EntitySelector(
        {"domain": _SWITCH_DOMAINS, "exclude_entities": ours}
    )


def _schema(
    hass: HomeAssistant,
    settings: Settings,
    saved_names: Sequence[str],
    sound_devices: Mapping[str, str],
    open_section: str | None,
) -> vol.Schema:
    top = {**FIELDS, PRESET_OPTION: PresetChoice(saved_names)}
    if settings.output not in NETWORK_PROTOCOLS:
        del top["release_when_off"]
    picker = _supply_picker(hass, settings.power_switch)
    offered = SECTIONS | {
        "sound": {**SECTIONS["sound"], "sound_source": SoundChoice(sound_devices)},
        "supply": {**SECTIONS["supply"], "power_switch": picker},
    }
    # A section has no default: the frontend would take it in place of its fields' own.
    sections = {
        vol.Optional(name): section(
            _filled_in(fields, settings), {"collapsed": name != open_section}
        )
        for name, fields in offered.items()
    }
    return _Form(_filled_in(top, settings).schema | sections)


def _flattened(answers: Mapping[str, Any], shown: Settings) -> dict[str, Any]:
    """Return the answers on one level. A section that was left out stays as shown."""
    flat = {key: value for key, value in answers.items() if key not in SECTIONS}
    for name, fields in SECTIONS.items():
        kept = {key: getattr(shown, key) for key in fields if key not in _NEVER_KEPT}
        flat |= answers.get(name, kept)
    flat["white_balance"] = list(flat["white_balance"])
    flat["ddp_bind"] = flat["ddp_bind"].strip()
    flat["ddp_senders"] = list(
        filter(None, map(str.strip, flat.get("ddp_senders", ())))
    )
    flat["pixel_map"] = flat.get("pixel_map", "").strip()
    flat["positions"] = as_stored(flat.get("positions", ""))
    return {
        k: v for k, v in flat.items() if k not in _MAY_BE_EMPTY or v not in (None, "")
    }


def _check_ranges(options: Mapping[str, Any]) -> None:
    check_numbers(FIELDS, options)
    for fields in SECTIONS.values():
        for key, field in fields.items():
            if isinstance(field, Number) and key in options:
                # The error shows above the whole section, so its text names the field.
                field.check(key, options[key], f"{key}_range")


def _check_addresses(settings: Settings) -> None:
    field = "ddp_bind"
    try:
        ip_address(text := settings.ddp_bind)
        field = "ddp_senders"
        for text in settings.ddp_senders:
            ip_network(text, strict=False)
    except ValueError:
        raise refusal(field, "bad_address", value=quoted(text)) from None


class StripOptionsFlow(OptionsFlow):
    """One form, which tries the ports before it accepts them."""

    _shown: Settings | None = None
    _sound_devices: Mapping[str, str]

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show or store the options."""
        stored = Settings.of(self.config_entry)
        shown = self._shown or stored
        names = await self._async_preset_names()
        if user_input is None or self._shown is None:
            self._sound_devices = await async_find_devices(self.hass, stored)
        if user_input is None:
            return self._show(shown, names)
        options = _flattened(user_input, shown)
        try:
            # First, since the upload is gone afterwards, and its text must not be.
            if file_id := options.pop(POSITIONS_FILE, None):
                options["positions"] = await self._async_read_upload(file_id)
            options["shape"] = meant_shape(self._settings(options), shown, stored)
            settings = self._settings(options)
            _check_ranges(options)
            if settings.power_on_preset:
                options[PRESET_OPTION] = self._checked_preset(settings, names)
            await self._async_check(settings, stored)
        except OutputError as error:
            return self._show(self._settings(options), names, error.problem)
        return self.async_create_entry(data=options)

    def _settings(self, options: Mapping[str, Any]) -> Settings:
        return Settings.from_values({**self.config_entry.data, **options})

    async def _async_read_upload(self, file_id: str) -> str:
        run = self.hass.async_add_executor_job
        with checking(POSITIONS_FILE):
            return as_stored(await run(take_positions_file, self.hass, file_id))

    async def _async_check(self, settings: Settings, stored: Settings) -> None:
        run = self.hass.async_add_executor_job
        if not all(settings.white_balance):
            raise refusal("white_balance", "white_balance_zero")
        await run(check_for_ledmap, settings, stored)
        check_shape(settings, stored)
        await run(check_pixels, self.config_entry, settings)
        _check_addresses(settings)
        await self._async_check_streams(settings)
        await self._async_check_sound(settings)

    def _checked_preset(self, settings: Settings, names: Sequence[str]) -> str:
        name = listed_name(PRESET_OPTION, settings.power_on_preset, names)
        # An earlier choice may stay, so that `power_on` can be changed by itself.
        stored = Settings.of(self.config_entry).power_on_preset
        if settings.power_on != "on" and name_key(name) != name_key(stored):
            raise refusal(PRESET_OPTION, "preset_needs_on")
        return name

    async def _async_preset_names(self) -> list[str]:
        names = await async_saved_names(self.hass, self.config_entry)
        # One that is stored, but gone, must not keep the other options from being saved.
        stored = Settings.of(self.config_entry).power_on_preset
        is_listed = name_key(stored) in map(name_key, names)
        return [*names, stored] if stored and not is_listed else names

    def _show(
        self, settings: Settings, names: Sequence[str], problem: Problem | None = None
    ) -> ConfigFlowResult:
        self._shown = settings
        # The frontend shows no error inside a section, but does show one above it.
        name = _SECTION_OF.get(field_of(problem))
        errors = (
            {name: problem.key} if problem and name else form_errors(problem, FIELDS)
        )
        return self.async_show_form(
            step_id="init",
            data_schema=_schema(self.hass, settings, names, self._sound_devices, name),
            errors=errors,
            description_placeholders=problem.placeholders if problem else {},
        )

    async def _async_check_sound(self, settings: Settings) -> None:
        source = settings.sound_source
        if source == AUDIO_SYNC:
            with checking("sound_port"):
                await async_check_sound_port(self.hass, self.config_entry, settings)
        elif settings.has_microphone and source not in self._sound_devices:
            raise refusal("sound_source", "unknown_sound_source", value=quoted(source))

    async def _async_check_streams(self, settings: Settings) -> None:
        entry = self.config_entry
        streams = settings.stream_settings(entry.title)
        for protocol in (endpoint.protocol for endpoint in settings.endpoints):
            has_own = (
                protocol is artnet.PROTOCOL and settings.artnet_universe is not None
            )
            with checking("artnet_universe" if has_own else "input_universe"):
                check_universes(protocol, streams.universes(protocol))
        is_loaded = entry.state is ConfigEntryState.LOADED
        with checking("ddp_bind"):
            await self.hass.async_add_executor_job(
                async_get_listener(self.hass).check,
                settings.endpoints,
                entry.runtime_data.stream.receiver if is_loaded else None,
            )
