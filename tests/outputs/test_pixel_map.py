"""The pixel map, from the option's text to the wire."""

import pytest

from custom_components.sk68xx.outputs import OutputError
from custom_components.sk68xx.outputs.pixel_map import parse_pixel_map
from tests.helpers.fakes.datasheets import milliamps
from tests.helpers.panel import add_panel
from tests.helpers.rig import BLUE, DARK, GREEN, RED, indicator, segment
from tests.helpers.streams import ddp

MAPS = {
    "1-19": [*range(1, 20)],
    "15-19, 0-14": [*range(15, 20), *range(15)],
    "19-0": [*range(19, -1, -1)],
    "0-7, 12-19": [*range(8), *range(12, 20)],
}


def numbered(count):
    return [(n + 1, 0, 0, 0) for n in range(count)]


def on_wire(pixels, positions, count=20):
    placed = dict(zip(positions, pixels, strict=True))
    return [placed.get(position, DARK) for position in range(count)]


@pytest.mark.parametrize("output", ["spi", "virtual"])
@pytest.mark.parametrize("text", MAPS)
async def test_light_has_the_listed_pixels_in_that_order(rig, text, output):
    await rig.add(
        pixel_count=20, output=output, options={"pixel_map": text, "gamma": 1}
    )
    pixels = numbered(len(MAPS[text]))
    await rig.call("sk68xx.set_pixels", colors=pixels)
    assert await rig.pixels() == pixels
    if output == "spi":
        assert rig.latched() == on_wire(pixels, MAPS[text])


async def test_segments_and_indicators_count_in_the_lights_order(rig, hass):
    hass.states.async_set("cover.door", "on")
    parts = [segment("Top", 0, 1), indicator(15, 15, "cover.door")]
    await rig.add(pixel_count=20, segments=parts, options={"pixel_map": "19-12, 7-0"})
    await rig.on(rgbw_color=GREEN)
    await rig.on("light.top", rgbw_color=BLUE)
    assert await rig.wire() == [
        RED,
        *[GREEN] * 7,
        *[DARK] * 4,
        *[GREEN] * 6,
        BLUE,
        BLUE,
    ]


async def test_stream_counts_in_the_lights_order(rig, sender):
    await sender.start(pixel_count=20, options={"pixel_map": "0-7, 12-19"})
    await rig.on()
    await sender.show(ddp([pixel[:3] for pixel in numbered(16)]))
    assert await rig.wire() == on_wire(numbered(16), MAPS["0-7, 12-19"])


async def test_panel_is_wired_along_the_map(rig):
    options = {
        "pixel_map": "1-6",
        "panel_width": 3,
        "panel_serpentine": True,
        "gamma": 1,
    }
    await add_panel(rig, 7, 1, options=options)
    await rig.call("sk68xx.set_pixels", colors=numbered(6))
    assert await rig.wire() == on_wire(numbered(6), [1, 2, 3, 6, 5, 4], 7)


async def test_pixels_left_out_still_count_for_the_limit(rig):
    await rig.add(pixel_count=100, max_current_ma=200, options={"pixel_map": "0-9"})
    await rig.on(rgbw_color=RED)
    drawn = milliamps("sk6812_rgbw", await rig.wire())
    assert 195 < drawn <= 200
    await rig.wait(10)
    assert float(rig.state("sensor.desk_current")) == pytest.approx(drawn, abs=0.1)


@pytest.mark.parametrize(
    "text",
    [
        "3-5,0",
        " 3 - 5 ;  0 ,",
        "3\u20135, 0",
        "3 \u2014 5\r\n0\r\n",
        "\ufeff3\u22125\u00a00",
        "3..5\t0",
        "3 to 5, 0",
        "[3, 4, 5, 0]",
        '"03-05, 0"',
        "\uff13\uff0d\uff15\uff0c\uff10",
    ],
)
def test_map_is_taken_as_people_type_it(text):
    assert parse_pixel_map(text, 20) == [3, 4, 5, 0]


@pytest.mark.parametrize(
    ("text", "key", "named"),
    [
        ("0-9, 12-9", "map_repeats", "9"),
        ("1-20", "map_outside", "20"),
        ("0-999999999", "map_outside", "999999999"),
        ("0, -1, 2", "map_unreadable", "'-1'"),
        ("1.5", "map_unreadable", "'1.5'"),
        ("1-2-3", "map_unreadable", "'1-2-3'"),
        ("5-", "map_unreadable", "'5-'"),
        ("0," * 40_000, "map_too_long", "65536"),
    ],
    ids=lambda value: value[:14],
)
def test_bad_map_names_its_fault(text, key, named):
    with pytest.raises(OutputError) as raised:
        parse_pixel_map(text, 20)
    assert raised.value.problem.key == key
    assert named in raised.value.problem.placeholders.values()
