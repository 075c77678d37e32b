"""Status pixels."""

from homeassistant.core import CoreState
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import numpy as np
import pytest

from tests.helpers.fakes.datasheets import milliamps
from tests.helpers.rig import BLUE, DARK, GREEN, RED, indicator

GARAGE = indicator(8, 9, "cover.garage", ["open", "opening"])


async def set_state(rig, state, entity_id="cover.garage"):
    rig.hass.states.async_set(entity_id, state)
    await rig.hass.async_block_till_done()


async def test_shows_on_a_dark_strip_and_leaves_the_light_alone(rig, hass):
    await set_state(rig, "closed")
    await rig.add(segments=[GARAGE])
    light = hass.states.get("light.desk")
    for state, pixel in (
        ("opening", RED),
        ("open", RED),
        ("unavailable", DARK),
        ("open", RED),
    ):
        await set_state(rig, state)
        assert await rig.wire() == [DARK] * 8 + [pixel] * 2
    assert hass.states.get("light.desk") is light
    await rig.restart()
    assert rig.decode(rig.pi.spi.transfers[0]) == [DARK] * 8 + [RED] * 2
    await rig.shut_down()
    assert rig.latched() == [DARK] * 10


async def test_lies_over_looks_and_streams_and_under_alerts(rig):
    await set_state(rig, "open")
    entry = await rig.add(
        segments=[GARAGE, indicator(9, 9, "cover.garage", ["open"], color=[0, 0, 255])]
    )
    await rig.on(color_name="lime")
    assert await rig.wire() == [GREEN] * 8 + [RED, BLUE]
    entry.runtime_data.engine.stream(np.zeros((3, 10), np.uint8))
    assert await rig.wire() == [DARK] * 8 + [RED, BLUE]
    await rig.call("sk68xx.notify", color="lime")
    assert await rig.wire_after(1) == [GREEN] * 10


async def test_patterns(rig):
    await set_state(rig, "on", "switch.x")
    await rig.add(
        segments=[
            indicator(n, n, "switch.x", pattern=p)
            for n, p in enumerate(["blink", "breathe"])
        ]
    )
    await rig.on(color_name="blue")
    await rig.wire_after(0.1)
    blinks, breaths, *_ = zip(
        *[await rig.wire_after(0.25) for _ in range(12)], strict=True
    )
    assert list(blinks) == [RED, DARK, DARK, RED] * 3
    reds = [red for red, *_ in breaths]
    assert 0 < min(reds) < 20 < 240 < max(reds)
    assert len(set(reds)) == 12


async def test_obeys_the_current_limit(rig):
    await set_state(rig, "open")
    await rig.add(segments=[GARAGE], max_current_ma=40)
    for _ in range(2):
        assert 30 < milliamps("sk6812_rgbw", await rig.wire()) <= 40
        await rig.on(color_name="blue")


async def test_turns_the_power_switch_on_and_off(rig, hass):
    await async_setup_component(
        hass, "input_boolean", {"input_boolean": {"supply": {}}}
    )
    await set_state(rig, "closed")
    await rig.add(segments=[GARAGE], options={"power_switch": "input_boolean.supply"})
    await set_state(rig, "open")
    await rig.wait(1)
    assert (await rig.wire())[9] == RED
    await rig.wait(60)
    assert rig.state("input_boolean.supply") == "on"
    await set_state(rig, "closed")
    await rig.wire()
    await rig.wait(6)
    assert rig.state("input_boolean.supply") == "off"


async def test_follows_a_renamed_entity(rig, hass):
    registry = er.async_get(hass)
    registry.async_get_or_create("cover", "test", "1", suggested_object_id="garage")
    await set_state(rig, "closed")
    await rig.add(segments=[GARAGE])
    registry.async_update_entity("cover.garage", new_entity_id="cover.door")
    hass.states.async_remove("cover.garage")
    await set_state(rig, "open", "cover.door")
    assert (await rig.wire())[9] == RED
    assert not rig.issues()


async def test_missing_entity_is_an_issue_once_home_assistant_has_started(rig, hass):
    hass.set_state(CoreState.not_running)
    await rig.add(segments=[GARAGE])
    assert not rig.issues()
    await hass.async_start()
    assert "`cover.garage`" in rig.issues()["indicator_entity_missing"]
    await set_state(rig, "open")
    assert not rig.issues()
    hass.states.async_remove("cover.garage")
    await hass.async_block_till_done()
    assert (list(rig.issues()), await rig.wire()) == (
        ["indicator_entity_missing"],
        [DARK] * 10,
    )
    hass.config_entries.async_remove_subentry(rig.entry, *rig.entry.subentries)
    await hass.async_block_till_done()
    assert not rig.issues()


@pytest.mark.parametrize(
    ("typed", "state", "attributes", "pixel"),
    [
        ("ON", "on", {}, RED),
        ("Not home", "not_home", {}, RED),
        ("Open", "on", {"device_class": "door"}, RED),
        ("Open", "off", {"device_class": "door"}, DARK),
        ("5", "5.0", {}, RED),
        ("5", "-5", {}, DARK),
        ("A", "A-", {"options": ["A", "A-"]}, DARK),
    ],
)
async def test_states_match_as_people_type(rig, hass, typed, state, attributes, pixel):
    await async_setup_component(hass, "binary_sensor", {})
    hass.states.async_set("binary_sensor.x", state, attributes)
    await rig.add(segments=[indicator(0, 0, "binary_sensor.x", [typed])])
    assert (await rig.wire())[0] == pixel
