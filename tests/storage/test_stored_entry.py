"""The stored entries of versions 1.3 and 1.4 open whole."""

import pytest

from tests.helpers.fakes.kernel import BOOT_ID
from tests.helpers.flows import Flow
from tests.helpers.rig import BLUE, DARK, RED, until
from tests.outputs.test_ddp import Receiver

from .test_stored_samples import add_sample

NO_SOUND = {"sound_source": "none", "sound_port": 11988, "sound_delay_ms": 0}
A_LINE = {"shape": "line", "cone_turns": 10, "up_axis": "auto"}


async def test_ring_with_a_map(rig, hass):
    hass.states.async_set("cover.garage", "open")
    assert await hass.config_entries.async_setup(add_sample(rig, "v1.3").entry_id)
    await rig.on(color_name="blue")
    assert await rig.wire() == [DARK, *[BLUE] * 14, RED, *[BLUE] * 4]
    assert not rig.issues()


async def test_network_strip_that_releases_its_receiver(rig, hass, socket_enabled):
    entry, receiver = add_sample(rig, "v1.4"), Receiver()
    stored = dict(entry.options)
    with receiver.socket:
        data = entry.data | {"port": receiver.port}
        hass.config_entries.async_update_entry(entry, data=data)
        assert await hass.config_entries.async_setup(entry.entry_id)
        [shelf] = set(hass.states.async_entity_ids("light")) - {"light.desk"}
        await rig.on(shelf, color_name="red")
        await rig.pixels()
        assert receiver.read()[-1] == [DARK[:3]] * 6 + [RED[:3]] * 4

        flow = await Flow.options(hass, entry)
        assert flow.shown("release_when_off") is True
        await flow.submit()
    added = {
        "even_whites": False,
        "white_tint": 0,
        "dim_by_pixels": False,
        "power_on_after": "start",
    }
    assert (entry.minor_version, entry.options) == (
        5,
        stored | added | NO_SOUND | A_LINE,
    )
    assert not rig.issues()


@pytest.mark.parametrize("has_booted", [False, True])
async def test_strip_that_turns_on_with_a_preset_after_a_boot(
    rig, hass, pi, has_booted
):
    """It was stored in a tinted white. Its preset is a dim red, with the shelf off."""
    if not has_booted:
        pi.files[BOOT_ID] = b"fee24685-d4e1-43cd-84ee-979948a093f1\n"
    entry = add_sample(rig, "v1.4-power-on")
    stored = dict(entry.options)
    assert await hass.config_entries.async_setup(entry.entry_id)
    frame = await rig.wire()
    red, green, blue, white = frame[0]
    if has_booted:
        assert frame == [DARK] * 3 + [(24, 0, 0, 0)] * 7
    else:
        assert frame == frame[:1] * 10
        assert white == 255 > red > blue > green == 0

    flow = await Flow.options(hass, entry)
    assert flow.shown("power_on_preset") == "Bedtime"
    await flow.submit()
    assert entry.options == stored | NO_SOUND | A_LINE
    assert not rig.issues()


async def test_strip_with_a_microphone(rig, hass, pulse):
    entry = add_sample(rig, "v1.4-sound")
    stored = dict(entry.options)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await rig.on(effect="Spectrum")
    await until(lambda: rig.state("binary_sensor.desk_microphone") == "on")
    assert pulse.recorded() == ["mic"]

    flow = await Flow.options(hass, entry)
    shown = [flow.shown(key) for key in NO_SOUND]
    assert shown == ["pulse:mic", 11990, 120]
    await flow.submit()
    assert (entry.options, rig.issues()) == (stored | A_LINE, {})
