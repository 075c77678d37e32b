"""Setting up and reconfiguring a strip."""

import socket
from unittest.mock import patch

from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import InvalidData
from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest

from tests.helpers.flows import STRIP, Flow, connect
from tests.helpers.rig import DARK, RED, WHITE, segment


async def test_five_metres_of_warm_white_need_only_defaults(rig, hass):
    flow = await Flow.setup(hass)
    assert "Raspberry Pi 5 Model B" in flow.text
    await flow.submit(name="  Desk ", pixel_count=300.0)
    assert "24300 mA** (121.5 W)" in flow.text
    await flow.submit()
    await flow.submit(next_step_id="finish")

    rig.entry = flow.result["result"]
    assert rig.entry.title == "Desk"
    assert (rig.entry.version, rig.entry.minor_version) == (1, 5)
    assert rig.entry.data == {
        "output": "spi",
        "chip": "sk6812_rgbw",
        "pixel_count": 300,
        "device": "/dev/spidev0.0",
        "color_order": "GRBW",
        "white_kelvin": 2850,
        "max_current_ma": 300 + 850,
        "supply_volts": 5,
    }
    await rig.on()
    # 850 mA is 36.1 of 255 for each of 300 dies of 20 mA.
    pixels = await rig.wire_after(1)
    assert set(pixels) == {(0, 0, 0, 36), (0, 0, 0, 37)}
    assert sum(pixel[3] for pixel in pixels) / 300 == pytest.approx(36.1, abs=0.03)


async def test_strip_without_a_limit_keeps_none(rig, hass):
    entry = await rig.add(pixel_count=300)
    flow = await (await Flow.setup(hass, entry)).submit(**STRIP | {"pixel_count": 300})
    assert flow.default("max_current_ma") == 0
    await (await flow.submit()).submit(next_step_id="finish")
    await rig.on()
    assert await rig.wire_after(1) == [WHITE] * 300


async def test_limit_starts_above_the_chips_idle_draw(rig, hass):
    flow = await Flow.setup(hass)
    await flow.submit(**STRIP | {"chip": "skc6812_rgbw", "pixel_count": 144})
    assert flow.default("max_current_ma") == 42 + 850
    assert "starts at only 892 mA" in flow.text


@pytest.mark.parametrize(
    ("board", "has_spi", "on_pins"),
    [
        ("pi_3", False, ["spi", "pwm"]),
        ("pi_4", False, ["spi", "pwm"]),
        ("pi_5", False, ["spi", "pio"]),
        ("yellow", False, []),
        ("other", False, []),
        ("other", True, ["spi"]),
    ],
)
async def test_only_outputs_that_can_work_are_offered(
    rig, hass, pi, board, has_spi, on_pins
):
    pi.become(board)
    if not has_spi:
        pi.turn_spi_off()
    offered = (await Flow.setup(hass)).choices("output")
    assert [name for name in offered if name in ("spi", "pwm", "pio")] == on_pins
    assert {"ddp", "virtual"} <= set(offered)
    for name in on_pins:
        assert "GPIO" in offered[name]
        assert "Needs" in offered[name]


@pytest.mark.parametrize(
    ("typed", "host", "port"),
    [
        (" 127.0.0.1 ", "127.0.0.1", 4048),
        ("http://127.0.0.1/", "127.0.0.1", 4048),
        ("HTTPS://user:secret@LocalHost:8443/settings?x=1", "localhost", 4048),
        ("127.0.0.1/settings", "127.0.0.1", 4048),
        ("localhost:4050", "localhost", 4050),
        ("udp://127.0.0.1:4050", "127.0.0.1", 4050),
        ("::1", "::1", 4048),
        ("[::1]", "::1", 4048),
        ("[::1]:4050", "::1", 4050),
        ("http://[::1]:80/", "::1", 4048),
    ],
)
async def test_pasted_receiver(rig, hass, typed, host, port):
    found = [(socket.AF_INET, socket.SOCK_DGRAM, 0, "", ("127.0.0.1", port))]
    with (
        patch("socket.getaddrinfo", return_value=found) as look_up,
        patch("custom_components.sk68xx.async_setup_entry", return_value=True),
    ):
        flow = await connect(hass, {"output": "ddp"}, host=typed)
        data = (await flow.submit(next_step_id="finish")).result["data"]
    assert (data["host"], data["port"]) == (host, port) == look_up.call_args.args[:2]


@pytest.mark.parametrize(
    "typed",
    ["", "http://", "a b", "a:0", "a:65536", "a:b", "[::1", "x" * 254, "x" * 10**5],
    ids=lambda typed: typed[:9],
)
async def test_bad_receiver(rig, hass, typed):
    with patch("socket.getaddrinfo") as look_up:
        flow = await connect(hass, {"output": "ddp"}, host=typed, max_current_ma=900)
    assert "not a host name or an IP address" in flow.error
    assert flow.default("max_current_ma") == 900
    assert not look_up.called


async def test_virtual_strip_has_no_test(rig, hass):
    flow = await Flow.setup(hass)
    await flow.submit(**STRIP | {"output": "virtual", "chip": "sk6812"})
    assert list(flow.fields) == [
        "color_order",
        "max_current_ma",
        "supply_volts",
        "full_pixel_ma",
    ]
    assert (await flow.submit()).step == "create_entry"


@pytest.mark.parametrize(
    ("board", "has_spi", "has_pio", "output"),
    [
        ("pi_3", False, False, "spi"),
        ("pi_5", True, True, "spi"),
        ("pi_5", False, True, "pio"),
        ("other", True, False, "spi"),
        ("other", False, False, "ddp"),
    ],
)
async def test_recommended_output(rig, hass, pi, board, has_spi, has_pio, output):
    pi.become(board)
    if not has_spi:
        pi.turn_spi_off()
    if has_pio:
        pi.add_pio(10, rgbw=True)
    assert (await Flow.setup(hass)).default("output") == output


async def test_existing_devices_are_offered_but_not_the_boot_bus(rig, hass, pi):
    pi.add_spi("1.0")
    pi.add_spi("10.0")
    flow = await (await Flow.setup(hass)).submit(**STRIP)
    assert list(flow.choices("device")) == [
        "/dev/spidev0.0",
        "/dev/spidev1.0",
    ]


async def test_bus_in_use_is_refused_but_another_is_not(rig, hass, pi):
    pi.add_spi("0.1")
    pi.add_spi("1.0")
    await rig.add("Kitchen")
    flow = await (await Flow.setup(hass)).submit(**STRIP)
    assert (
        "“Kitchen” already uses" in (await flow.submit(device="/dev/spidev0.1")).error
    )
    assert (await flow.submit(device="/dev/spidev1.0")).step == "offer_test"


async def test_strip_with_damaged_settings_holds_no_bus(rig, hass):
    rig.expects_errors = True
    damaged = await rig.add("Kitchen", pixel_count=None)
    assert damaged.state is ConfigEntryState.SETUP_ERROR
    flow = await (await Flow.setup(hass)).submit(**STRIP)
    assert (await flow.submit(device="/dev/spidev0.0")).step == "offer_test"


async def test_bus_taken_while_the_form_was_open(rig, hass):
    flow = await connect(hass)
    await rig.add("Kitchen")
    assert "already uses" in (await flow.submit(next_step_id="finish")).error


async def test_budget_below_idle_is_refused(rig, hass):
    flow = await (await Flow.setup(hass)).submit(**STRIP | {"pixel_count": 300})
    assert (
        "300 mA even when it is dark" in (await flow.submit(max_current_ma=299)).error
    )
    assert flow.default("max_current_ma") == 299
    assert (await flow.submit(max_current_ma=300)).step == "offer_test"


@pytest.mark.parametrize("name", ["", " \n", "x" * 101])
async def test_bad_name(rig, hass, name):
    flow = await (await Flow.setup(hass)).submit(**STRIP | {"name": name})
    assert (flow.step, flow.error) == ("user", "Give a name of 1 to 100 characters.")


@pytest.mark.parametrize("count", ["nan", "inf", "many"])
async def test_pixel_count_that_is_no_number(rig, hass, count):
    with pytest.raises(InvalidData):
        await (await Flow.setup(hass)).submit(**STRIP | {"pixel_count": count})


async def test_reconfigure_keeps_entity_ids_and_the_look(rig, hass, pi):
    entry = await rig.add(color_order="RGBW", max_current_ma=900)
    await rig.on(rgb_color=(255, 0, 0))
    entity_ids = set(er.async_get(hass).entities)
    await rig.wire()
    pi.spi.transfers.clear()

    flow = await Flow.setup(hass, entry)
    await flow.submit(name="Table", output="spi", chip="sk6812", pixel_count=4)
    assert (flow.default("color_order"), flow.default("max_current_ma")) == ("GRB", 900)
    await flow.submit()
    assert (await flow.submit(next_step_id="finish")).step == "reconfigure_successful"

    assert set(er.async_get(hass).entities) == entity_ids
    assert rig.attributes()["friendly_name"] == "Table"
    assert await rig.wire() == [RED[:3]] * 4
    old_length = [
        each for each in pi.spi.transfers if len(each) > len(pi.spi.transfers[-1])
    ]
    line = int.from_bytes(old_length[-1])
    assert line.bit_count() == 10 * len(DARK) * 8, "the pixels cut off are left dark"


async def test_reconfigure_mends_a_strip_that_cannot_start(rig, hass, pi):
    pi.turn_spi_off()
    entry = await rig.add()
    flow = await (await Flow.setup(hass, entry)).submit(**STRIP | {"output": "virtual"})
    await flow.submit()
    assert entry.state is ConfigEntryState.LOADED
    assert "device" not in entry.data
    assert not rig.issues()


async def test_shortening_never_drops_a_segment(rig, hass):
    entry = await rig.add(segments=[segment("Near", 0, 4), segment("Far", 5, 8)])
    flow = await (await Flow.setup(hass, entry)).submit(**STRIP | {"pixel_count": 8})
    assert "end of the strip: Far." in flow.error
    assert (await flow.submit(**STRIP | {"pixel_count": 9})).step == "connection"


async def test_shortening_never_cuts_the_map(rig, hass):
    flow = await Flow.setup(hass, await rig.add(options={"pixel_map": "8-1"}))
    await flow.submit(**STRIP | {"pixel_count": 8})
    assert "position 8, but the strip ends at 7" in flow.error
    assert (await flow.submit(**STRIP | {"pixel_count": 9})).step == "connection"


@pytest.mark.parametrize(("limit", "offered"), [(970, 1150), (971, 971)])
async def test_only_an_untouched_limit_follows_the_length(rig, hass, limit, offered):
    entry = await rig.add(pixel_count=120, max_current_ma=limit)
    flow = await (await Flow.setup(hass, entry)).submit(**STRIP | {"pixel_count": 300})
    assert flow.default("max_current_ma") == offered


async def test_twelve_volt_strip_and_its_device(rig, hass):
    flow = await connect(hass, {"pixel_count": 20}, supply_volts=12, full_pixel_ma=15)
    entry = (await flow.submit(next_step_id="finish")).result["result"]
    [device] = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    assert device.hw_version == "20 pixels, SPI /dev/spidev0.0"
    flow = await (await Flow.setup(hass, entry)).submit(**STRIP | {"pixel_count": 20})
    assert "300 mA** (3.6 W)" in flow.text
    await (await flow.submit()).submit(next_step_id="finish")
    assert entry.data["supply_volts"] == 12
    assert "full_pixel_ma" not in entry.data


@pytest.mark.parametrize("answer", [{"full_pixel_ma": 15}, {}])
async def test_other_volts_ask_for_the_pixels_current(rig, hass, answer):
    flow = await connect(hass, supply_volts=12)
    assert list(flow.fields) == ["full_pixel_ma"]
    assert "a strip for 12 V draws another current" in flow.text
    await flow.submit(full_pixel_ma=0.015)
    assert flow.error == "Enter a number from 1 to 5000 mA."
    assert (flow.error_at, flow.shown("full_pixel_ma")) == ("full_pixel_ma", 0.015)
    await flow.submit(**answer)
    entry = (await flow.submit(next_step_id="finish")).result["result"]
    assert entry.data["supply_volts"] == 12
    assert entry.data.get("full_pixel_ma") == answer.get("full_pixel_ma")


async def test_reconfigure_asks_for_the_current_only_with_new_volts(rig, hass):
    entry = await rig.add(supply_volts=12)
    for volts, step in ((12, "offer_test"), (5, "offer_test"), (24, "pixel_current")):
        flow = await (await Flow.setup(hass, entry)).submit(**STRIP)
        assert (await flow.submit(supply_volts=volts)).step == step


@pytest.mark.parametrize(
    ("pixel_map", "count", "dark"),
    [("9-0", 14, "10-13"), ("1-9", 11, "10"), ("1-9", 10, None), ("", 14, None)],
)
async def test_form_names_new_pixels_that_the_map_leaves_dark(
    rig, hass, pixel_map, count, dark
):
    entry = await rig.add(options={"pixel_map": pixel_map})
    flow = await (await Flow.setup(hass, entry)).submit(
        **STRIP | {"pixel_count": count}
    )
    if dark:
        assert f"the new pixels ({dark}), so they will stay dark" in flow.error
    else:
        assert not flow.error
    await (await flow.submit()).submit(next_step_id="finish")
    assert (entry.data["pixel_count"], entry.options["pixel_map"]) == (count, pixel_map)


async def test_count_raised_past_the_map_in_the_test(rig, hass):
    flow = await Flow.setup(hass, await rig.add(options={"pixel_map": "9-0"}))
    await (await (await flow.submit(**STRIP)).submit()).submit(next_step_id="test")
    for seen in ("green", "red", "blue"):
        await flow.submit(seen=seen)
    assert "new pixels (10-11)" in (await flow.submit(pixel_count=12)).error
    assert (await flow.submit(pixel_count=12)).step == "reconfigure_successful"
