"""The editor's examples are saved as they are, and show what they promise."""

import numpy as np
import pytest

from custom_components.sk68xx.formula import parse
from custom_components.sk68xx.formula.examples import EXAMPLES
from custom_components.sk68xx.shapes import forms
from tests.helpers.flashes import most_flashes_a_second
from tests.helpers.model import Model
from tests.helpers.panel import add_panel
from tests.helpers.shapes import add_custom, drift, film, scanned_tree
from tests.helpers.sound import only

BY_ID = {each.id: each for each in EXAMPLES}
RGB = {"output": "virtual", "chip": "sk6812"}
PLACES = np.arange(60)
R, G, B = range(3)
SHAPES = [forms.line(60), forms.panel(16, 16), forms.ring(24), forms.cone(100, 8)]

every_example = pytest.mark.parametrize("example", EXAMPLES, ids=BY_ID)


async def add_strip(rig, **options):
    await rig.add(pixel_count=60, options={"max_current_ma": 0} | options, **RGB)


async def show(rig, example_id, **settings):
    _, name, formula, palette = BY_ID[example_id]
    await rig.save_effect(name, formula, palette=palette)
    await rig.call("sk68xx.set_effect", effect=name, **settings)


async def frame(rig):
    return np.array(await rig.pixels())


async def change(rig, entity_id, state, **attributes):
    rig.hass.states.async_set(entity_id, state, attributes)
    await rig.wait(0.2)


async def set_clock(rig, freezer, time):
    await rig.hass.config.async_set_time_zone("UTC")
    freezer.move_to(f"2027-01-01 {time}+00:00")


def peaks(frames):
    """Return how many bright spells pass a pixel, on average."""
    is_bright = frames > (frames.min(axis=0) + frames.max(axis=0)) / 2
    return (is_bright[1:] & ~is_bright[:-1]).sum(axis=0).mean()


async def test_the_editor_gets_texts_that_can_be_saved_and_shown(rig, hass_ws_client):
    await add_strip(rig)
    client = await hass_ws_client()
    await client.send_json_auto_id(
        {"type": "sk68xx/formulas", "entity_id": "light.desk"}
    )
    examples = (await client.receive_json())["result"]["examples"]
    assert len({each.pop("id") for each in examples}) == 12
    for each in examples:
        await rig.save_effect(**each)
        await rig.on(effect=each["name"])
        assert rig.attributes()["effect"] == each["name"]
        assert len(set(await rig.pixels())) > 3, each["name"]


@every_example
def test_its_lines_are_short(example):
    assert max(map(len, example.formula.splitlines())) <= 45


@every_example
@pytest.mark.parametrize("intensity", [0, 100])
def test_it_is_never_dark_on_any_shape_in_silence(example, intensity):
    for shape in SHAPES:
        model = Model("sk6812", shape.count, shape=shape)
        model.music = None
        model.formula(example.formula, example.palette, intensity=intensity)
        assert min(each.max() for each in model.film(86_399, 24)) >= 5, shape


@every_example
@pytest.mark.parametrize("state", [None, 1, 1e6])
def test_it_does_not_flash(example, state):
    formula = parse(example.formula)
    readings = dict.fromkeys(formula.reads, state) if state else {}
    model = Model("sk6812", 60, max_current_ma=0)
    model.formula(example.formula, example.palette, readings, 14 * 3600)
    light = np.array(model.film(4, 240)).mean(axis=2) / 255
    # With sound, only the light as a whole is held back.
    parts = [light.mean(axis=1)] if formula.follows_sound else light.T[::7]
    assert max(map(most_flashes_a_second, parts)) <= 3


async def test_northern_lights_are_green_below_and_violet_above(rig):
    await add_panel(rig, 16, 16, options={"max_current_ma": 0}, **RGB)
    await show(rig, "northern_lights")
    frames = []
    for _ in range(10):
        frames.append(await frame(rig))
        rig.clock.seconds += 3
    rows = np.reshape(frames, (10, 16, 16, 3)).mean(axis=(0, 2))
    assert rows[10, G] > 3 * rows[10, [R, B]].max()
    assert rows[0, [R, B]].min() > rows[0, G]
    assert abs(frames[0] - frames[5]).max() > 100


@pytest.mark.parametrize("shape", ["ring", "line"])
@pytest.mark.parametrize(
    ("time", "hands"),
    [("15:12:40.2", (16, 12, 40)), ("06:48:10.2", (34, 48, 10))],
)
async def test_the_clocks_hands(rig, freezer, shape, time, hands):
    await set_clock(rig, freezer, time)
    await add_strip(rig, shape=shape)
    await show(rig, "ring_clock")
    red, _, blue = (await frame(rig)).T
    found = (red - blue).argmax(), (blue - red).argmax(), np.minimum(red, blue).argmax()
    assert found == pytest.approx(hands, abs=1)


async def test_the_thermometers_height(rig):
    await add_strip(rig)
    await show(rig, "thermometer")
    for degrees, height in ((-20, 0), (0, 12), (15, 30), (35, 54), (50, 60)):
        await change(rig, "sensor.outdoors", degrees)
        pixels = await frame(rig)
        assert (pixels.max(axis=1) > 100).tolist() == (height > PLACES).tolist()
    assert (pixels[0].argmax(), pixels[-1].argmax()) == (B, R)


async def test_the_aquariums_day(rig, freezer):
    async def light_at(time):
        await set_clock(rig, freezer, time)
        await rig.wait(1)
        return (await frame(rig)).mean(axis=0)

    await add_strip(rig)
    await show(rig, "aquarium_day")
    night, dawn, noon, dusk, late = [
        await light_at(time) for time in ("03:00", "08:30", "14:00", "19:30", "23:00")
    ]
    for moon in (night, late):
        assert moon[B] > 4 * moon[R]
        assert 0 < moon.sum() < noon.sum() / 8
    for low_sun in (dawn, dusk):
        assert low_sun[R] > 2 * low_sun[B]
        assert night.sum() < low_sun.sum() < noon.sum()


@pytest.mark.parametrize(("direction", "way"), [("forward", 1), ("backward", -1)])
async def test_solar_power_flows_as_fast_as_there_is_of_it(rig, direction, way):
    await add_strip(rig)
    await show(rig, "solar_flow", direction=direction)
    for watts, drops in ((5000, 6), (2500, 3)):
        await change(rig, "sensor.solar", watts)
        frames = await film(rig, 4, 80)
        assert drift(frames, PLACES, 5) == way
        assert peaks(frames) == pytest.approx(drops, abs=0.3)
    await change(rig, "sensor.solar", 0)
    frames = await film(rig, 2, 4)
    assert np.ptp(frames, axis=0).max() <= 3
    assert 0 < frames.min() <= frames.max() < 20


async def test_the_barbers_stripes_climb_and_go_round_a_tree(rig):
    right, back, up = tree = scanned_tree()
    await add_custom(rig, tree, options={"max_current_ma": 0}, chip="sk6812")
    await show(rig, "barbers_pole")
    pixels = await frame(rig)
    is_red, is_blue = (
        pixels[:, R] - pixels[:, B] > 200,
        pixels[:, B] - pixels[:, R] > 200,
    )
    for paint in (is_red, is_blue, pixels[:, G] > 60):
        assert paint.mean() > 0.2
    frames = await film(rig, 4, 40)
    is_front = (back < 0) & (abs(right) < -back / 3)
    assert drift(frames[:, is_front], up[is_front], 0.3) == 1
    is_low_front = (back < 0) & (up < 0.4)
    assert drift(frames[:, is_low_front], right[is_low_front], 0.3) == 1


async def test_a_bass_note_spreads_from_the_middle(rig, music):
    await music.add(pixel_count=60, options={"max_current_ma": 0}, **RGB)
    await show(rig, "bass_glow")
    await music.hold(only(14, 15), 0.6)
    rest = (await frame(rig)).sum(axis=1)
    await music.hold(only(0, 1, 2), 0.2)
    early = (await frame(rig)).sum(axis=1)
    await music.hold(only(0, 1, 2), 0.3)
    late = (await frame(rig)).sum(axis=1)
    assert early[30] > 3 * rest[30]
    assert early[30] > 0.8 * late[30]
    assert early[2] < 0.7 * late[2]


async def test_fireflies_come_and_go_and_intensity_adds_more(rig):
    await add_strip(rig)
    shares = []
    for intensity in (0, 100):
        await show(rig, "fireflies", intensity=intensity)
        rig.clock.seconds += 1
        is_lit = await film(rig, 120, 90) > 150
        shares.append(is_lit.mean())
    assert 0 < 3 * shares[0] < shares[1] < 0.2
    assert is_lit.any(axis=0).mean() > 0.9


async def test_waves_quicken_and_brighten_with_the_wind(rig):
    await add_strip(rig)
    await show(rig, "wind_waves")
    await change(rig, "weather.forecast_home", "sunny", wind_speed=0)
    calm = await film(rig, 12, 60)
    await change(rig, "weather.forecast_home", "windy", wind_speed=60)
    storm = await film(rig, 12, 120)
    assert drift(calm, PLACES, 5) == drift(storm, PLACES, 5) == 1
    assert 0 < 4 * peaks(calm) < peaks(storm)
    assert storm.max() > 2 * calm.max()


async def test_daylight_follows_the_sun(rig):
    async def light_at(elevation, azimuth):
        await change(rig, "sun.sun", "x", elevation=elevation, azimuth=azimuth)
        return await frame(rig)

    await add_strip(rig)
    await show(rig, "daylight")
    morning, noon = await light_at(8, 90), await light_at(50, 180)
    evening, night = await light_at(8, 270), await light_at(-30, 0)
    assert morning[0, R] > 2 * max(morning[0, B], morning[-1, R])
    assert abs(evening - morning[::-1]).max() <= 1
    assert noon[30, B] > 2 * morning[0, B]
    assert 0 < night.sum() < noon.sum() / 5


@pytest.mark.parametrize(
    ("percent", "charger", "die", "moves"),
    [
        (90, "off", G, False),
        (25, "off", R, False),
        (10, "off", R, True),
        (90, "on", G, True),
    ],
)
async def test_the_battery(rig, percent, charger, die, moves):
    await add_strip(rig)
    await show(rig, "battery")
    await change(rig, "sensor.battery", percent)
    await change(rig, "switch.charger", charger)
    frames = await film(rig, 6, 24)
    assert (frames.max(axis=0) > 30).tolist() == (percent * 0.6 > PLACES).tolist()
    assert (await frame(rig)).sum(axis=0).argmax() == die
    assert (np.ptp(frames, axis=0).max() > 30) == moves


async def test_the_lighthouse_turns_clockwise_in_the_lights_color(rig):
    await add_strip(rig, shape="ring")
    await show(rig, "lighthouse", color="red")
    beams = []
    for _ in range(5):
        red = (await frame(rig))[:, R]
        assert 3 < (red > 128).sum() < 10
        turns = np.angle(red @ np.exp(2j * np.pi * PLACES / 60)) / (2 * np.pi)
        beams.append(turns)
        rig.clock.seconds += 2
    assert np.diff(beams) % 1 == pytest.approx(0.25, abs=0.01)
