"""What a bug report needs to know about a strip."""

from dataclasses import asdict
from math import isfinite
from typing import Any

from homeassistant.components.diagnostics import REDACTED, async_redact_data
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant

from . import clock
from .looks.zone import Zone
from .outputs import Output, OutputError
from .runtime.strip import Strip, StripEntry
from .setup.output_check import async_get_host
from .setup.settings import SEGMENT_KEYS, Settings, layout_of
from .sound.history import SILENCE_SECONDS

_POSITIONS_SHOWN = 200
_PRIVATE = {"host", "ddp_bind", "ddp_senders"}


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: StripEntry
) -> dict[str, Any]:
    """Return diagnostics, also for a strip that cannot start."""
    settings, host = Settings.of(entry), await async_get_host(hass)
    is_loaded = entry.state is ConfigEntryState.LOADED
    output = await hass.async_add_executor_job(
        lambda: _probe(settings.make_output(host))
    )
    if settings.output == "spi":
        rate = entry.runtime_data.health.wire_rate if is_loaded else None
        output["measured_hz"] = rate and rate.measured_hz
    # A device's name may hold its serial number, or a Bluetooth address.
    kind, colon, _ = settings.sound_source.partition(":")
    public = asdict(settings) | {"sound_source": kind + (colon and f":{REDACTED}")}
    public["positions"] = settings.positions[:_POSITIONS_SHOWN]
    return {
        "board": async_redact_data(asdict(host), {"library_folder"}),
        "settings": async_redact_data(public, _PRIVATE),
        "segments": [_segment(zone) for zone in layout_of(entry).segments],
        "output": output,
        "running": _running(entry.runtime_data) if is_loaded else None,
    }


def _segment(zone: Zone) -> dict[str, Any]:
    return {key: getattr(zone, key) for key in ("id", *SEGMENT_KEYS)} | {
        "width": zone.shape.panel_width,
        "shape": zone.shape.kind.name.lower(),
    }


def _probe(output: Output) -> dict[str, Any]:
    problem = None
    try:
        output.check()
    except OutputError as error:
        problem = asdict(error.problem)
    return {
        "problem": problem,
        "warnings": [asdict(warning) for warning in output.warnings()],
        "waveform": _waveform(output),
    }


def _waveform(output: Output) -> dict[str, Any] | None:
    """Return each pulse, worked out from the clock, beside the datasheet's window."""
    if (pulses := output.pulses()) is None:
        return None
    timing = output.wiring.chip.timing
    rows = {"reset": (pulses.reset, timing.reset, float("inf"))} | {
        name: (length, getattr(timing, name).low, getattr(timing, name).high)
        for name, length in pulses.lengths().items()
    }
    return {
        name: {
            "ns": round(length, 1),
            "datasheet_ns": [low, high if isfinite(high) else None],
            "is_inside": low <= length <= high,
        }
        for name, (length, low, high) in rows.items()
    }


def _running(strip: Strip) -> dict[str, Any]:
    sender, receiver = strip.sender, strip.stream.receiver
    last_problem = strip.health.last_problem
    return {
        "is_available": strip.is_available,
        "is_powered": sender.is_powered,
        "frames_per_second": round(strip.readings.frames_per_second, 1),
        "frames_written": sender.frames_written,
        "write_failures": sender.failures,
        "render_errors": strip.engine.render_errors,
        "last_problem": last_problem and asdict(last_problem),
        "issues": [
            each.key for topic in strip.issues.problems.values() for each in topic
        ],
        "presets": len(strip.lights.presets),
        "saved_effects": len(strip.lights.effects.names),
        # The released name. It counts the packets of all three protocols.
        "ddp_input": dict(receiver.counts) if strip.settings.endpoints else None,
        "stream": (protocol := receiver.protocol) and protocol.name,
        "allows_streams": receiver.is_allowed,
        "sound": _sound(strip) if strip.settings.has_sound else None,
    }


def _sound(strip: Strip) -> dict[str, Any]:
    sound = strip.sound
    return {
        "is_open": sound.is_open,
        "is_heard": clock.now() < sound.history.heard_until + SILENCE_SECONDS,
        "packets": sound.counts,
    }
