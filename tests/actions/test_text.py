"""Text on a panel."""

from homeassistant.exceptions import ServiceValidationError
import pytest

from custom_components.sk68xx.looks.zone import Zone
from custom_components.sk68xx.render.texts import TextLayout
from custom_components.sk68xx.shapes.forms import panel
from tests.helpers.panel import add_panel, drawing, trimmed
from tests.helpers.rig import BLUE, DARK, RED, segment

LONG = "Tea is ready, come down"


async def write(rig, text, light="light.desk", **data):
    await rig.call("sk68xx.show_text", light, text=text, **data)
    return await rig.wire()


async def test_text_that_fits_stands_in_the_middle(rig):
    await add_panel(rig, 32, 8)
    frame = await write(rig, "H", color="red")
    assert set(frame) == {RED, DARK}
    letter = trimmed(rows := drawing(frame, 32))
    assert [row[0] + row[-1] for row in letter] == ["##"] * 7
    assert ["." not in row for row in letter].count(True) == 1
    assert abs(rows[0].index("#") - rows[0][::-1].index("#")) <= 1
    assert await rig.wire_after(5) == frame


@pytest.mark.parametrize("text", ["23:59", "-12.5°C", 21.5])
async def test_clock_and_thermometer_stand_still(rig, text):
    await add_panel(rig, 32, 8)
    assert await write(rig, text) == await rig.wire_after(1) != [DARK] * 256
    assert rig.attributes()["effect"] == f"Text: {text}"


def test_every_time_of_day_stands_in_one_place_on_16_by_16():
    zone, places = Zone("panel", 0, 255, own_shape=panel(16, 16)), set()
    for minute in range(24 * 60):
        layout = TextLayout(f"{minute // 60:02}:{minute % 60:02}", zone)
        assert not layout.scrolls
        lit = layout.ink(0).reshape(2, 8, 16) > 0
        columns = lit.any(axis=1)
        places.add((lit.any(axis=2).tobytes(), *columns.argmax(axis=1)))
    assert len(places) == 1


@pytest.mark.parametrize(
    ("width", "height", "text", "size"),
    [
        (16, 16, "9:05", (16, 7)),
        (16, 16, "1234", (15, 7)),
        (32, 8, "12:45:30", (27, 7)),
        (32, 5, "12:45:30", (27, 5)),
    ],
)
async def test_the_narrow_font_is_for_what_would_scroll(rig, width, height, text, size):
    await add_panel(rig, width, height)
    rows = trimmed(drawing(frame := await write(rig, text), width))
    assert (len(rows[0]), len(rows)) == size
    assert await rig.wire_after(1) == frame


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("12:45", ["12:", "45"]),
        ("21.5°C", ["21.5", "°C"]),
        ("1234 W", ["1234", "W"]),
        ("H I i i", ["H I", "i i"]),
    ],
)
async def test_then_two_lines(rig, text, lines):
    await add_panel(rig, 16, 16, [segment("Top", 0, 127)])
    rows = drawing(frame := await write(rig, text), 16)
    assert await rig.wire_after(1) == frame
    for half, line in zip((rows[:8], rows[8:]), lines, strict=True):
        alone = drawing(await write(rig, line, "light.top"), 16)[:8]
        assert trimmed(half) == trimmed(alone)


@pytest.mark.parametrize("text", ["123456", "-123.45", "Doorbell"])
async def test_scrolls_rather_than_cut_a_number_or_a_word(rig, text):
    await add_panel(rig, 16, 16)
    assert await write(rig, text) != await rig.wire_after(1)


async def test_scales_by_whole_steps_as_far_as_it_fits(rig):
    await add_panel(rig, 32, 24, [segment("Top", 0, 255)])
    small = trimmed(drawing(await write(rig, "Hi", "light.top"), 32))
    large = trimmed(drawing(await write(rig, "Hi"), 32))
    assert large == ["".join(3 * dot for dot in row) for row in small for _ in range(3)]
    assert len(trimmed(drawing(await write(rig, "23:59"), 32))) == 7


async def test_scrolls_at_the_lights_speed_and_a_repeat_does_not_restart_it(rig):
    await add_panel(rig, 32, 8)
    await write(rig, LONG)
    before = drawing(await rig.wire_after(3.01), 32)
    assert drawing(await write(rig, LONG), 32) == before
    after = drawing(await rig.wire_after(0.5), 32)
    assert [row[:25] for row in after] == [row[7:] for row in before]

    await rig.call("number.set_value", "number.desk_speed", value=100)
    fast = drawing(await rig.wire_after(0.125), 32)
    assert [row[:18] for row in fast] == [row[14:] for row in after]


async def test_colour_palette_background_and_dimming(rig):
    await add_panel(rig, 32, 8)
    shape = drawing(await write(rig, "23:59"), 32)
    await rig.call("select.select_option", "select.desk_palette", option="Fire")
    frame = await rig.wire_after(1)
    assert (drawing(frame, 32), len(set(frame)) > 10) == (shape, True)
    await write(rig, "23:59", color="red")
    await rig.call("sk68xx.set_effect", background="blue")
    assert set(await rig.wire()) == {RED, BLUE}
    await rig.on(brightness=3)
    assert set(await rig.wire()) == {(1, 0, 0, 0), (0, 0, 1, 0)}


@pytest.mark.parametrize("lights", [["light.desk"], ["light.corner", "light.desk"]])
async def test_comes_back_from_a_snapshot_a_preset_and_a_restart(rig, lights):
    await add_panel(rig, 32, 8, [segment("Corner", 10, 50)])
    frame = await write(rig, " Café\n5€\ud800", color="red")
    await rig.snapshot(*lights)
    await write(rig, "Bell", color="blue")
    await rig.restore()
    assert await rig.wire() == frame
    await rig.call("sk68xx.save_preset", name="Menu")
    await write(rig, "")
    assert await rig.wire() == [DARK] * 256
    await rig.restart()
    await rig.on(effect="Menu")
    await rig.restart()
    assert await rig.wire() == frame


async def test_notify_shows_a_text_until_it_has_scrolled_by(rig):
    await add_panel(rig, 32, 8)
    await rig.on(color_name="blue")
    await rig.call("sk68xx.notify", text=LONG, color="red")
    assert set(await rig.wire_after(6)) == {RED, DARK}
    assert set(await rig.wire_after(6)) == {BLUE}
    assert rig.attributes()["effect"] == "off"


async def test_text_outlives_its_panel(rig, hass):
    entry = await add_panel(rig, 32, 8)
    await write(rig, "Hi")
    hass.config_entries.async_update_entry(entry, options={"panel_width": 0})
    await hass.async_block_till_done()
    assert len(await rig.wire()) == 256


@pytest.mark.parametrize(
    ("action", "light", "data", "message"),
    [
        ("show_text", "plain", {"text": "Hi"}, "give its width under Panel"),
        ("show_image", "plain", {"path": "a.png"}, "give its width under Panel"),
        ("notify", "plain", {"text": "Hi"}, "needs a panel"),
        ("show_text", "corner", {"text": "Hi"}, "whole rows"),
        ("show_text", "desk", {"text": "x" * 1001}, "at most 1000"),
        ("notify", "desk", {"text": "\ufdfa" * 800_000}, "at most 1000"),
        ("notify", "desk", {"text": "Hi", "effect": "Fire"}, "not both"),
    ],
    ids=lambda value: str(value)[:20],
)
async def test_refusals(rig, action, light, data, message):
    await add_panel(rig, 32, 8, [segment("Corner", 0, 3)])
    await rig.add("Plain", output="virtual")
    with pytest.raises(ServiceValidationError, match=message):
        await rig.call(f"sk68xx.{action}", f"light.{light}", **data)
    assert rig.state(f"light.{light}") == "off"
    await rig.on("light.plain", effect="Text: from a group")
    assert rig.attributes("light.plain")["effect"] == "off"
