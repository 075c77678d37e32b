"""Every saved option and every new segment is a reload. It must not show, or cost."""

import gc
import weakref

from homeassistant.config_entries import ConfigEntryDisabler, ConfigSubentry
import pytest

from tests.helpers.panel import add_panel
from tests.helpers.rig import BLUE, DARK, GREEN, RED, indicator, segment, until
from tests.helpers.streams import ddp


def pixels_sent(rig):
    return {pixel for each in rig.pi.spi.transfers for pixel in rig.decode(each)}


async def test_streamed_frame_is_held(rig, sender):
    await sender.start()
    await sender.show(ddp([(255, 0, 0)] * 10))
    rig.pi.spi.transfers.clear()
    await rig.reload()
    await rig.wire_after(1)
    assert pixels_sent(rig) == {RED}
    assert await sender.show(ddp([(0, 255, 0)] * 10)) == [GREEN] * 10


@pytest.mark.parametrize("options", [{"ddp_timeout": 30}, {"ddp_input": False}])
async def test_held_frame_goes_if_its_stream_does_not_come_back(rig, sender, options):
    entry = await sender.start()
    await sender.show(ddp([(255, 0, 0)] * 10))
    rig.hass.config_entries.async_update_entry(entry, options=entry.options | options)
    await rig.hass.async_block_till_done()
    await rig.wait(30)
    assert await rig.wire_after(1) == [BLUE] * 10


async def test_alert_goes_on_when_a_segment_is_added(rig, hass):
    entry = await rig.add()
    await rig.call("sk68xx.notify", color="red", duration=600)
    await rig.wire_after(100)
    rig.pi.spi.transfers.clear()
    hass.config_entries.async_add_subentry(entry, ConfigSubentry(**segment("A", 0, 3)))
    await hass.async_block_till_done()
    assert rig.state("light.a") == "off"
    await rig.wire_after(499)
    assert pixels_sent(rig) == {RED}
    assert await rig.wire_after(1) == [DARK] * 10


async def test_alert_goes_with_its_segment(rig, hass):
    entry = await rig.add(segments=[segment("A", 0, 3)])
    await rig.call("sk68xx.notify", "light.a", color="red", duration=600)
    hass.config_entries.async_remove_subentry(entry, next(iter(entry.subentries)))
    await hass.async_block_till_done()
    assert await rig.wire_after(1) == [DARK] * 10


async def test_many_short_alerts_leave_a_long_one(rig):
    await rig.add()
    await rig.call("sk68xx.notify", color="red", duration=600)
    for _ in range(80):
        await rig.call("sk68xx.notify", color="blue", duration=5)
    assert await rig.wire_after(1) == [BLUE] * 10
    assert await rig.wire_after(5) == [RED] * 10


@pytest.fixture
def no_collector():
    gc.disable()
    # What earlier tests have left does not count.
    gc.freeze()
    yield
    gc.unfreeze()
    gc.enable()


def ours_in_cycles():
    """Return the integration's classes of which only the collector would free an object."""
    gc.set_debug(gc.DEBUG_SAVEALL)
    gc.collect()
    gc.set_debug(0)
    kinds = {type(each) for each in gc.garbage}
    gc.garbage.clear()
    return {k.__name__ for k in kinds if k.__module__.startswith("custom_components")}


@pytest.mark.parametrize("end", ["reload", "disable", "remove"])
async def test_stopped_strip_is_freed_without_the_collector(
    rig, hass, plug, sender, no_collector, end
):
    parts = [segment(f"S{n}", 64 * n, 64 * n + 63) for n in range(3)]
    options = {"ddp_input": True, "ddp_bind": sender.address, "power_on_delay": 0}
    entry = await add_panel(
        rig,
        8,
        24,
        [*parts, indicator(0, 0, "sensor.level", ["5"])],
        options | {"power_switch": "switch.supply"},
        output="virtual",
        max_current_ma=900,
    )
    hass.states.async_set("sensor.level", "5")
    await rig.on("light.s0", effect="Fire", transition=60)
    await rig.call("sk68xx.save_preset", "light.s0", name="Mine")
    await rig.call("sk68xx.save_playlist", "light.s0", name="All", entries=["Mine"])
    await rig.on("light.s0", effect="All")
    await rig.call("sk68xx.show_text", "light.s1", text="A text that scrolls")
    await rig.call("sk68xx.show_progress", "light.s2", source="sensor.level")
    await rig.call("sk68xx.notify", effect="Comet", duration=60)
    await rig.save_effect(
        "Own", 'kelvin(2000 + travel(state("sensor.level"))) * noise(x)'
    )
    await rig.call("sk68xx.notify", "light.s1", effect="Own", duration=60)
    await rig.wait(1)
    sender.send(ddp([(255, 0, 0)] * 192))
    await until(lambda: sender.counts["frames"])
    await rig.pixels()
    old = weakref.ref(entry.runtime_data)

    entries = hass.config_entries
    if end == "reload":
        await entries.async_reload(entry.entry_id)
    elif end == "disable":
        await entries.async_set_disabled_by(entry.entry_id, ConfigEntryDisabler.USER)
    else:
        await entries.async_remove(entry.entry_id)
    await hass.async_block_till_done()
    assert old() is None
    assert ours_in_cycles() == set()


@pytest.mark.parametrize("source", ["audio_sync", "pulse:mic", "pulse:unplugged"])
@pytest.mark.parametrize("end", ["reload", "unload", "remove"])
async def test_sound_is_freed_without_the_collector(
    pulse, rig, hass, music, no_collector, source, end
):
    entry = await music.add(options={"sound_source": source})
    await rig.on(effect="Spectrum")
    stop_metering = music.sound.async_listen()
    await until(lambda: music.sound.is_open or music.sound.problem)
    if source == "audio_sync":
        await music.send(b"?")
        await music.play(0.5)
    old = weakref.ref(entry.runtime_data)

    await getattr(hass.config_entries, f"async_{end}")(entry.entry_id)
    stop_metering()
    del stop_metering
    await rig.wait(5)
    assert old() is None
    assert len(hass.data["sk68xx_sound_sources"].by_place) == (end == "reload")
    assert ours_in_cycles() == set()
