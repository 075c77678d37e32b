"""The manual's reference tables, as Markdown."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, fields
from functools import partial
from inspect import getdoc
from itertools import batched, starmap
import json
from typing import Any

from homeassistant.helpers.selector import FileSelector, Selector
from homeassistant.util.yaml import load_yaml_dict

from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.effects.palettes import DEFAULT_PALETTE, PALETTES
from custom_components.sk68xx.flows import options
from custom_components.sk68xx.flows.preset_choice import PresetChoice
from custom_components.sk68xx.flows.sound_choice import SoundChoice
from custom_components.sk68xx.formula import limits
from custom_components.sk68xx.formula.examples import EXAMPLES, Example
from custom_components.sk68xx.formula.spectrum import MOST_SECONDS_AGO
from custom_components.sk68xx.protocol.chips import CHIPS, Chip, Window
from custom_components.sk68xx.protocol.encoder import Encoder
from custom_components.sk68xx.protocol.timing import PI_CLOCKS_HZ
from custom_components.sk68xx.setup.settings import Settings
from custom_components.sk68xx.storage.effect_library import MAX_EFFECTS

from .example_gallery import PLATES, example_picture
from .gallery import PANELS, panel_picture, slug
from .translations import INTEGRATION, english

_STRINGS = json.loads(english())
_DEFAULTS = {f.name: f.default for f in fields(Settings) if f.default is not MISSING}


def _table(head: str, rows: Iterable[Iterable[object]]) -> str:
    columns = head.split(", ")
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _chips() -> str:
    def row(chip: Chip) -> list[object]:
        dies = ", ".join(f"{die.milliamps:g}" for die in chip.dies)
        return [chip.name, f"`{chip.id}`", dies, chip.idle_milliamps, chip.assumed]

    head = "Chip, `chip`, mA of each die, Idle mA, Assumed for lack of a figure"
    return _table(head, map(row, CHIPS.values()))


def _waveforms() -> str:
    def span(lengths: list[float], window: Window) -> str:
        return (
            f"{min(lengths):.0f} to {max(lengths):.0f} ({window.low} to {window.high})"
        )

    def row(chip: Chip) -> tuple[str, ...]:
        encoder = Encoder(chip, 1, "GRBW"[: chip.die_count])
        wave, timing = encoder.waveform, chip.timing
        pulses = [wave.pulses(clock, encoder.reset_bytes) for clock in PI_CLOCKS_HZ]
        bits = (("1" * high).ljust(wave.slots, "0") for high in (wave.zero, wave.one))
        reset = min(each.reset for each in pulses)
        return (
            f"{wave.speed_hz / 1e6:.2f}",
            ", ".join(f"`{each}`" for each in bits),
            span([each.t0h for each in pulses], timing.t0h),
            span([each.t1h for each in pulses], timing.t1h),
            f"{reset / 1000:.0f} ({timing.reset / 1000:.0f})",
        )

    alike: dict[tuple[str, ...], list[str]] = {}
    for chip in CHIPS.values():
        alike.setdefault(row(chip), []).append(chip.name)
    head = "Chips, SPI MHz, Zero and one, T0H ns, T1H ns, Reset µs"
    return _table(head, ([", ".join(names), *each] for each, names in alike.items()))


def _effects(*, follow_sound: bool) -> str:
    return _table(
        "Effect, Picture, What it does, Own colours, Intensity sets",
        (
            [
                name,
                f"![](images/effects/{slug(name)}.png)",
                getdoc(effect.draw),
                effect.palette or "the light's colour",
                effect.intensity,
            ]
            for name, effect in sorted(EFFECTS.items())
            if effect.follows_sound == follow_sound
        ),
    )


def _panel_effects() -> str:
    return _table(
        ", ".join(["Effect", *(f"{width} by {height}" for width, height in PANELS)]),
        (
            [name, *(f"![]({panel_picture(name, *size)})" for size in PANELS)]
            for name, effect in sorted(EFFECTS.items())
            if effect.uses_plane
        ),
    )


def _palettes() -> str:
    cells = [f"{name}<br>![](images/palettes/{slug(name)}.png)" for name in PALETTES]
    return _table(", " * 2, batched(cells, 3, strict=False))


def _examples() -> str:
    def section(example: Example) -> str:
        has_palette = example.palette != DEFAULT_PALETTE
        palette = f" Its palette is {example.palette}." if has_palette else ""
        return (
            f"### {example.name}\n\n{PLATES[example.id].caption}{palette}\n\n"
            f"![]({example_picture(example)})\n\n```text\n{example.formula}\n```\n"
        )

    return "\n".join(map(section, EXAMPLES))


def _formula_limits() -> str:
    return _table(
        "At most, Of",
        (
            [f"{most:,}", what]
            for most, what in (
                (MAX_EFFECTS, "saved effects"),
                (limits.MAX_LENGTH, "characters in a formula, with its comments"),
                (
                    limits.MAX_OPERATIONS,
                    "operations. Each operator, comma, `=` and pair of brackets is one.",
                ),
                (
                    limits.MAX_NESTING,
                    "brackets inside each other, or operations in a chain on one line",
                ),
                (limits.MAX_ENTITIES, "entities in a formula"),
                (MOST_SECONDS_AGO, "seconds that `spectrum` looks back"),
            )
        ),
    )


def _allowed(selector: Mapping[str, Any]) -> str:
    if "min" in selector:
        unit = selector.get("unit_of_measurement", "")
        return f"{selector['min']:.10g} to {selector['max']:.10g} {unit}".strip()
    return ""


def _options() -> str:
    words = _STRINGS["options"]["step"]["init"]
    rows = _option_rows(options.FIELDS, words)
    for name, section in options.SECTIONS.items():
        section_words = words["sections"][name]
        rows += [
            [f"**{section_words['name']}**"],
            *_option_rows(section, section_words),
        ]
    return _table("Option, Key, Default, Values", rows)


def _choices(field: Selector[Any]) -> str:
    if isinstance(field, PresetChoice):
        return f"a preset or playlist, or `{field.value_for('')}` for none"
    if isinstance(field, SoundChoice):
        return "`none`, `audio_sync`, `pulse:` and a source, or `alsa:` and a device"
    if isinstance(field, FileSelector):
        return "an upload, which is not stored: its text becomes `positions`"
    listed = field.config.get("options", ())
    values = (each["value"] if isinstance(each, dict) else each for each in listed)
    return ", ".join(f"`{each}`" for each in values)


def _option_rows(form: options.Fields, words: Mapping[str, Any]) -> list[list[str]]:
    return [
        [
            words["data"][key],
            f"`{key}`",
            f"`{json.dumps(_DEFAULTS[key])}`" if key in _DEFAULTS else "",
            _allowed(field.config) or _choices(field),
        ]
        for key, field in form.items()
    ]


def _setup() -> str:
    steps = (
        _STRINGS["config"]["step"][step]["data"] for step in ("user", "connection")
    )
    return "\n".join(
        f"{number}. " + ", ".join(f"{label} (`{key}`)" for key, label in step.items())
        for number, step in enumerate(steps, 1)
    )


def _segment() -> str:
    step = _STRINGS["config_subentries"]["segment"]["step"]["user"]
    return _table(
        "Field, Key, Meaning",
        (
            [label, f"`{key}`", step["data_description"][key]]
            for key, label in step["data"].items()
        ),
    )


def _actions() -> str:
    def described(key: str, field: Mapping[str, Any]) -> str:
        # A colour's default is only where the editor's swatch starts.
        has_default = "default" in field and "color_rgb" not in field["selector"]
        notes = [
            "required" * field.get("required", False),
            _allowed(field["selector"].get("number") or {}),
            f"default {json.dumps(field['default'])}" if has_default else "",
        ]
        text = ", ".join(filter(None, notes))
        # A field that many actions share is described where it first appears.
        is_new = text and (key, text) not in seen
        if not field.get("required"):
            seen.add((key, text))
        return f"`{key}` ({text})" if is_new else f"`{key}`"

    seen: set[tuple[str, str]] = set()
    return _table(
        "Action, What it does, Fields",
        (
            [
                f"`sk68xx.{name}`",
                _STRINGS["services"][name]["description"],
                ", ".join(starmap(described, action.get("fields", {}).items())),
            ]
            for name, action in load_yaml_dict(INTEGRATION / "services.yaml").items()
        ),
    )


TABLES: dict[str, Callable[[], str]] = {
    "actions": _actions,
    "chips": _chips,
    "effects": partial(_effects, follow_sound=False),
    "examples": _examples,
    "formula_limits": _formula_limits,
    "options": _options,
    "palettes": _palettes,
    "panel_effects": _panel_effects,
    "segment": _segment,
    "setup": _setup,
    "sound_effects": partial(_effects, follow_sound=True),
    "waveforms": _waveforms,
}
