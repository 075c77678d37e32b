"""A strip's options."""

import socket

from homeassistant.data_entry_flow import InvalidData
from homeassistant.helpers import entity_registry as er
import pytest

from scripts.tools.server import free_port
from tests.helpers.flows import STRIP, Flow, connect
from tests.helpers.rig import DARK, RED, indicator, segment


async def test_defaults_and_taking_effect(rig, hass):
    entry = await rig.add(chip="sk6812")
    await rig.on(rgb_color=(255, 128, 0))
    flow = await Flow.options(hass, entry)
    await flow.submit(gamma=1, ddp_senders=[" 192.0.2.0/24 ", ""])
    assert entry.options == {
        "default_transition": 0,
        "gamma": 1,
        "white_balance": [255, 255, 255],
        "even_whites": False,
        "white_tint": 0,
        "dim_by_pixels": False,
        "max_fps": 60,
        "power_on": "restore",
        "power_on_after": "start",
        "on_stop": "keep",
        "power_on_delay": 0.3,
        "ddp_input": False,
        "ddp_port": 4048,
        "ddp_bind": "0.0.0.0",
        "ddp_senders": ["192.0.2.0/24"],
        "ddp_timeout": 2.5,
        "ddp_start_channel": 1,
        "sacn_input": False,
        "artnet_input": False,
        "input_universe": 1,
        "input_universe_size": 510,
        "input_format": "auto",
        "stream_full_brightness": False,
        "sound_source": "none",
        "sound_port": 11988,
        "sound_delay_ms": 0,
        "shape": "line",
        "cone_turns": 10,
        "up_axis": "auto",
        "panel_width": 0,
        "panel_start": "top_left",
        "panel_serpentine": True,
        "panel_vertical": False,
        "tile_width": 0,
        "tile_height": 0,
    }
    assert (await rig.wire())[0] == (255, 128, 0)


async def test_power_switch_can_be_cleared(rig, hass):
    entry = await rig.add(options={"power_switch": "switch.supply"})
    await (await Flow.options(hass, entry)).submit()
    assert "power_switch" not in entry.options


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"white_balance": [255, 0, 255]}, "above 0"),
        ({"mounting": {"pixel_map": "0-4, 4-9"}}, "position 4 twice"),
        ({"mounting": {"pixel_map": "1-10"}}, "position 10, but the strip ends at 9"),
        ({"mounting": {"pixel_map": "0-4, end"}}, "has 'end', which"),
        ({"mounting": {"pixel_map": "0," * 40_000}}, "longer than 65536"),
        (
            {"pixel_map": "1-9", "panel_width": 5},
            "9 pixels, which do not fill the panel's rows of 5",
        ),
        ({"ddp_bind": "pi.local"}, "'pi.local' is not an IP address"),
        ({"ddp_senders": ["192.0.2.1", "192.0.2.300"]}, "'192.0.2.300' is not"),
        (
            {"streams": {"sacn_input": True, "input_universe": 0}},
            "With E1.31, the first universe of this strip must be from 1 to 63999.",
        ),
        (
            {"streams": {"artnet_input": True, "input_universe": 32768}},
            "With Art-Net, the first universe of this strip must be from 0 to 32767.",
        ),
    ],
)
async def test_bad_answers_are_named_and_kept(rig, hass, answers, message):
    flow = await Flow.options(hass, await rig.add())
    assert message in (await flow.submit(max_fps=30, **answers)).error
    assert flow.default("max_fps") == 30


async def test_port_in_use_is_refused_unless_it_is_our_own(rig, hass, socket_enabled):
    entry = await rig.add()
    answers = {
        "ddp_input": True,
        "ddp_bind": "127.0.0.1",
        "ddp_port": free_port(socket.SOCK_DGRAM),
    }
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.bind(("127.0.0.1", answers["ddp_port"]))
        flow = await (await Flow.options(hass, entry)).submit(**answers)
        assert f"port {answers['ddp_port']} is in use" in flow.error
    assert (await flow.submit(**answers)).step == "create_entry"
    assert rig.state("binary_sensor.desk_streaming") == "off"

    flow = await Flow.options(hass, entry)
    assert (await flow.submit(ddp_timeout=5)).step == "create_entry"
    await (await Flow.options(hass, entry)).submit(ddp_input=False)
    assert hass.states.get("binary_sensor.desk_streaming") is None


async def test_section_is_collapsed_stored_flat_and_kept_if_left_out(rig, hass):
    entry = await rig.add()
    flow = await Flow.options(hass, entry)
    assert flow.fields["streams"].options == {"collapsed": True}
    await flow.submit(ddp_bind="nowhere", streams={"ddp_start_channel": 901})
    await flow.submit(ddp_bind="127.0.0.1")
    await (await Flow.options(hass, entry)).submit(gamma=2)
    assert (entry.options["ddp_start_channel"], entry.options["gamma"]) == (901, 2)
    assert "streams" not in entry.options


async def test_strips_share_ports_on_one_address(rig, hass, sender):
    await sender.start({"sacn_input": True})
    flow = await Flow.options(hass, await rig.add("Stairs", output="virtual"))
    answers = {"ddp_input": True, "ddp_bind": sender.address}
    await flow.submit(**answers, ddp_port=5568)
    assert "port 5568 is in use" in flow.error
    await flow.submit(**answers, ddp_port=6454, streams={"artnet_input": True})
    assert "port 6454 is in use" in flow.error
    await flow.submit(**answers, ddp_port=sender.port, streams={"sacn_input": True})
    assert (flow.step, rig.issues()) == ("create_entry", {})


async def test_field_is_checked_in_its_section_and_at_the_top(rig, hass):
    entry = await rig.add()
    flow = await Flow.options(hass, entry)
    for bad in ({"power_on_delay": 31}, {"supply": {"power_on_delay": -1}}):
        assert "from 0 to 30 s" in (await flow.submit(**bad)).error
    with pytest.raises(InvalidData):
        await flow.submit(x=1)
    await flow.submit(gamma=1, picture={"max_fps": 30}, supply={"power_on_delay": 30})
    stored = [entry.options[key] for key in ("gamma", "max_fps", "power_on_delay")]
    assert stored == [1, 30, 30]


async def test_map_is_kept_until_it_is_emptied(rig, hass):
    entry = await rig.add()
    await (await Flow.options(hass, entry)).submit(mounting={"pixel_map": "1-9"})
    await (await Flow.options(hass, entry)).submit(gamma=2)
    await rig.on(color_name="red")
    assert await rig.wire() == [DARK] + [RED] * 9
    flow = await (await Flow.segment(hass, entry)).submit(name="A", last=9)
    assert flow.error == "The strip ends at pixel 8."
    await (await Flow.options(hass, entry)).submit(mounting={})
    assert await rig.wire() == [RED] * 10


async def test_map_never_cuts_a_segment_or_an_indicator(rig, hass):
    parts = [segment("Near", 0, 7), segment("Far", 5, 8), indicator(9, 9, "a.b")]
    flow = await Flow.options(hass, await rig.add(segments=parts))
    assert "past the end: Far, Pixel 9." in (await flow.submit(pixel_map="2-9")).error
    assert (await flow.submit(pixel_map="9-0")).step == "create_entry"


async def test_own_switches_are_not_offered_as_a_supply(rig, hass, sender):
    await sender.start()
    own = "switch.desk_allow_streams"
    er.async_get(hass).async_get_or_create("switch", "other", "plug")

    async def left_out(entry):
        supply = (await Flow.options(hass, entry)).fields["supply"]
        return supply.schema.schema["power_switch"].config["exclude_entities"]

    assert await left_out(await rig.add("Stairs", output="virtual")) == [own]
    chosen = await rig.add("Porch", output="virtual", options={"power_switch": own})
    assert await left_out(chosen) == []


async def test_only_a_network_strip_can_release_its_receiver(rig, hass, socket_enabled):
    assert "release_when_off" not in (await Flow.options(hass, await rig.add())).fields
    port = free_port(socket.SOCK_DGRAM)
    entry = await rig.add("Porch", output="ddp", host="127.0.0.1", port=port)
    flow = await Flow.options(hass, entry)
    assert flow.shown("release_when_off") is False
    await flow.submit(release_when_off=True)
    await (await Flow.options(hass, entry)).submit(gamma=2)
    assert entry.options["release_when_off"] is True


async def test_only_a_new_strip_has_even_whites(rig, hass):
    flow = await connect(hass, {"output": "virtual"})
    new = flow.result["result"]
    assert new.options == {"even_whites": True}
    assert (await Flow.options(hass, new)).shown("even_whites") is True

    old = await rig.add("Porch", output="virtual")
    for entry in (new, old):
        before, flow = dict(entry.options), await Flow.setup(hass, entry)
        await flow.submit(**STRIP | {"name": entry.title, "output": "virtual"})
        assert (await flow.submit()).step == "reconfigure_successful"
        assert entry.options == before
    assert (await Flow.options(hass, old)).shown("even_whites") is False


@pytest.mark.parametrize("answers", [{}, {"gamma": 2}, {"picture": {"gamma": 2}}])
async def test_program_that_knows_fewer_options_resets_none(rig, hass, answers):
    entry = await rig.add()
    await rig.call("sk68xx.save_preset", name="Night")
    picture = {"even_whites": True, "white_tint": -4, "dim_by_pixels": True}
    start = {"power_on_after": "boot", "power_on_preset": "Night"}
    flow = await Flow.options(hass, entry)
    await flow.submit(picture=picture, power_on="on", **start)
    flow = await (await Flow.options(hass, entry)).submit(power_on="off", **answers)
    assert flow.step == "create_entry"
    assert entry.options.items() >= (picture | start).items()


@pytest.mark.parametrize("is_running", [True, False])
async def test_only_the_strips_own_presets_and_playlists_are_offered(
    rig, hass, is_running
):
    entry = await rig.add(segments=[segment("Shelf", 0, 2)])
    await rig.call("sk68xx.save_preset", name="night")
    await rig.call("sk68xx.save_preset", "light.shelf", name="Books")
    await rig.call("sk68xx.save_playlist", name="Party", entries=["Fire"])
    if not is_running:
        await hass.config_entries.async_unload(entry.entry_id)
    flow = await Flow.options(hass, entry)
    assert list(flow.choices("power_on_preset")) == ["last_look", "night", "Party"]

    with pytest.raises(InvalidData):
        await flow.submit(power_on_preset=7)
    await flow.submit(power_on="on", power_on_preset="Books")
    assert flow.error == "The strip has no preset or playlist called 'Books'."
    await flow.submit(power_on_preset=" NIGHT ")
    assert entry.options["power_on_preset"] == "night"
