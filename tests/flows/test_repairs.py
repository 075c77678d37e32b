"""From a Pi as it is shipped to a lit strip, with one reboot and the test after it."""

import json

from homeassistant.config_entries import ConfigEntryState
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.flows.test_wiring_check import describe, look
from tests.helpers.boot_files import BootPartition
from tests.helpers.flows import STRIP, Flow, connect
from tests.helpers.rig import RED, ROOT


async def add_sample(rig, name, **changes):
    stored = json.loads((ROOT / "tests/stored/v1" / name).read_text()) | changes
    fields = ("data", "title", "version", "minor_version")
    rig.entry = MockConfigEntry(domain="sk68xx", **{f: stored[f] for f in fields})
    rig.entry.add_to_hass(rig.hass)
    await rig.hass.config_entries.async_setup(rig.entry.entry_id)
    return stored


async def test_pi_4_as_it_is_shipped(rig, hass, pi, tmp_path):
    pi.become("pi_4", idle_mhz=200)
    pi.turn_spi_off()
    pi.bufsiz = 4096
    flow = await connect(hass, {"pixel_count": 300}, max_current_ma=7000)
    instructions, command = flow.text, "\n".join(flow.blocks[-1])
    rig.entry = entry = (await flow.submit()).result["result"]
    assert entry.state is ConfigEntryState.SETUP_RETRY
    assert (
        "dtparam=spi=on core_freq=500 core_freq_min=500 spidev.bufsiz" in entry.reason
    )
    (issue,) = rig.issues().values()
    assert instructions.replace("\n", "\\n") in issue.replace("\n", "\\n")

    boot = BootPartition(tmp_path, "ha_os_pi_4")
    assert boot.paste(command).stdout == "OK\n"

    def reboot():
        config = boot.settings("pi4")
        pi.become("pi_4", int(config["core_freq"]), int(config["core_freq_min"]))
        pi.bufsiz = int(boot["cmdline.txt"].partition(" spidev.bufsiz=")[2])
        if config["spi"] == "on":
            pi.spi = pi.add_spi("0.0")

    await rig.restart(reboot)
    assert entry.state is ConfigEntryState.LOADED
    assert list(rig.issues()) == ["wiring_test"]

    repair = await Flow.repair(hass, "wiring_test")
    flow = await (await repair.submit(next_step_id="test")).follow()
    while flow.step == "test_color":
        await flow.submit(seen=describe(look(pi, "RGBW")))
    assert (await flow.submit()).step == "reconfigure_successful"
    assert not rig.issues()
    await rig.on(rgb_color=(255, 0, 0), transition=0)
    assert await rig.wire(order="RGBW") == [RED] * 300
    await rig.restart()
    assert not rig.issues()


async def test_test_is_offered_until_it_is_done_or_declined(rig, hass):
    stored = await add_sample(rig, "entry-1.2.json")
    repair = await Flow.repair(hass, "wiring_test")
    await (await (await repair.submit(next_step_id="test")).follow()).leave()
    assert rig.entry.state is ConfigEntryState.LOADED

    await (await Flow.repair(hass, "wiring_test")).submit(next_step_id="finish")
    await rig.restart()
    assert not rig.issues()
    assert rig.entry.data | {"test_pending": True} == stored["data"]


async def test_released_entry_is_migrated_and_asked_nothing(rig):
    stored = await add_sample(rig, "entry.json")
    assert (stored["minor_version"], rig.entry.minor_version) == (1, 5)
    assert rig.entry.data == stored["data"]
    assert not rig.issues()


@pytest.mark.parametrize(
    ("version", "state"),
    [(1, ConfigEntryState.LOADED), (2, ConfigEntryState.MIGRATION_ERROR)],
)
async def test_entry_from_a_later_release(rig, version, state):
    rig.expects_errors = True
    await add_sample(rig, "entry.json", version=version, minor_version=9)
    assert (rig.entry.state, rig.entry.minor_version) == (state, 9)


async def test_waiting_strip_holds_its_bus(rig, hass, pi):
    pi.turn_spi_off()
    await (await connect(hass)).submit()
    assert "“Desk” already uses" in (await connect(hass)).error


async def test_reconfigure_that_needs_a_reboot_is_saved_too(rig, hass, pi):
    pi.bufsiz = 4096
    entry = await rig.add()
    flow = await (await Flow.setup(hass, entry)).submit(**STRIP | {"pixel_count": 300})
    assert (await (await flow.submit()).submit()).step == "reconfigure_successful"
    assert list(rig.issues()) == ["prepare_os_pi_5"]
    pi.bufsiz = 65_536
    await rig.restart()
    assert len(await rig.wire()) == 300


async def test_notice_of_damaged_storage_can_be_dismissed(rig, hass):
    rig.expects_errors = True
    await rig.add()
    damaged = {"version": 1, "key": rig.file("looks").name, "data": {"strip": 5}}
    await rig.restart(lambda: rig.file("looks").write_text(json.dumps(damaged)))
    await (await Flow.repair(hass, "damaged_storage")).submit()
    assert not rig.issues()
