"""What a formula reads: entities, the time of day, the sound and the pixels' places."""

from unittest.mock import patch

from homeassistant.helpers import entity_registry as er
import numpy as np
import pytest

from custom_components.sk68xx.formula import Program
from tests.helpers.flashes import most_flashes_a_second
from tests.helpers.formulas import dearest_formula
from tests.helpers.model import Model
from tests.helpers.panel import add_panel, drawing
from tests.helpers.rig import DARK, RED, segment
from tests.helpers.shapes import add_custom, scanned_tree
from tests.helpers.sound import only


async def show_number(rig, expression):
    """Light as many pixels as an expression says."""
    await rig.show_formula(f"rgb(1, 0, 0) * (i < {expression})")


async def number(rig):
    return (await rig.wire()).count(RED)


@pytest.mark.parametrize(
    ("expression", "state", "expected"),
    [
        ('state("sensor.a")', "3.0", 3),
        ('state("sensor.a")', "on", 1),
        ('state("sensor.a", default=5)', "off", 0),
        ('state("sensor.a")', "home", 1),
        ('state("sensor.a")', "unavailable", 0),
        *(
            ('state("sensor.a", default=5)', state, 5)
            for state in ("unknown", "unavailable", "nan", "inf", "cloudy")
        ),
        ('state("sensor.a", "temperature")', "heat", 7),
        ('state("sensor.a", "is_open")', "heat", 1),
        ('state("sensor.a", "modes", default=2)', "heat", 2),
        ('state("sensor.a", "nothing", default=2)', "heat", 2),
        ('is_state("sensor.a", "Not home")', "not_home", 1),
        ('is_state("sensor.a", "home")', "not_home", 0),
        ('is_state("sensor.a", "-5")', "5", 0),
    ],
)
async def test_a_state_as_a_number(rig, hass, expression, state, expected):
    attributes = {"temperature": 7, "is_open": True, "modes": ["heat"]}
    hass.states.async_set("sensor.a", state, attributes)
    await rig.add()
    await show_number(rig, expression)
    assert await number(rig) == expected


async def test_a_change_shows_within_a_fifth_of_a_second_however_many_come(rig, hass):
    hass.states.async_set("sensor.a", "1")
    await rig.add()
    await show_number(rig, 'state("sensor.a")')
    await rig.wait(1)
    hass.states.async_set("sensor.a", "2")
    await hass.async_block_till_done()
    assert await number(rig) == 2
    for value in range(3, 9):
        hass.states.async_set("sensor.a", str(value))
        await rig.wait(0.02)
    assert await number(rig) == 2
    await rig.wait(0.06)
    assert await number(rig) == 8


async def test_travel_goes_on_without_a_jump(rig, hass):
    hass.states.async_set("sensor.wind", "1")
    await rig.add()
    await show_number(rig, 'travel(state("sensor.wind")) - 0.5')
    await rig.wire()
    await rig.wait(2)
    assert await number(rig) == 2
    hass.states.async_set("sensor.wind", "0.25")
    await hass.async_block_till_done()
    assert await number(rig) == 2
    await rig.wait(4)
    assert await number(rig) == 3
    await rig.call("sk68xx.set_effect", speed=100)
    await rig.wire()
    await rig.wait(1)
    assert await number(rig) == 5


async def test_since_counts_from_the_last_change(rig, hass, freezer):
    hass.states.async_set("binary_sensor.door", "off")
    freezer.tick(3.5)
    await rig.add()
    await show_number(rig, 'since("binary_sensor.door")')
    assert await number(rig) == 4
    await rig.wait(2)
    hass.states.async_set("binary_sensor.door", "off", {"battery": 5})
    assert await number(rig) == 6
    hass.states.async_set("binary_sensor.door", "on")
    await hass.async_block_till_done()
    await rig.wait(0.5)
    assert await number(rig) == 1


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("(hour - 18) * 10 - 0.5", 5),
        ("minute - 28", 3),
        ("second - 12.5", 3),
        ("weekday", 4),
    ],
)
async def test_the_time_is_the_homes(rig, hass, freezer, expression, expected):
    await hass.config.async_set_time_zone("Asia/Kolkata")
    freezer.move_to("2027-01-01 13:00:15+00:00")  # Friday, 18:30:15 there
    await rig.add()
    await show_number(rig, expression)
    assert await number(rig) == expected


@pytest.mark.parametrize("is_on", [True, False])
async def test_a_renamed_entity_is_followed_and_a_deleted_one_named(rig, hass, is_on):
    registry = er.async_get(hass)
    registry.async_get_or_create("sensor", "test", "1", suggested_object_id="old")
    hass.states.async_set("sensor.old", "3")
    await rig.add()
    await show_number(rig, 'state("sensor.old")')
    await (rig.on if is_on else rig.off)()
    await rig.wait(1)
    registry.async_update_entity("sensor.old", new_entity_id="sensor.new")
    hass.states.async_remove("sensor.old")
    hass.states.async_set("sensor.new", "3")
    await hass.async_block_till_done()
    await rig.on()
    await rig.wait(0.2)
    assert (await number(rig), rig.issues()) == (3, {})
    hass.states.async_set("sensor.new", "6")
    await rig.restart()
    assert await number(rig) == 6
    registry.async_remove("sensor.new")
    hass.states.async_remove("sensor.new")
    await rig.wait(0.2)
    assert await number(rig) == 0
    assert "sensor.new" in rig.issues()["followed_entity_missing"]


async def test_an_alert_reads_its_entities_too(rig, hass):
    hass.states.async_set("sensor.a", "4")
    await rig.add()
    await rig.save_effect("Count", 'rgb(1, 0, 0) * (i < state("sensor.a"))')
    await rig.call("sk68xx.notify", effect="Count")
    await rig.wait(1)
    assert await number(rig) == 4
    hass.states.async_set("sensor.a", "7")
    await rig.wait(1)
    assert await number(rig) == 7


@pytest.mark.parametrize(
    ("formula", "most"), [("x", 1), ("wave(hour * 3000 + x)", 9), ("wave(t + x)", 120)]
)
@pytest.mark.parametrize("seconds", [0, 10])
def test_without_quick_inputs_it_is_drawn_a_few_times_a_second(formula, most, seconds):
    model = Model().formula(formula, seconds=seconds)
    with patch.object(Program, "draw", autospec=True, side_effect=Program.draw) as draw:
        model.film(2, 120)
    assert most - 1 <= draw.call_count <= most


async def test_it_opens_the_source_of_sound_and_moves_on_in_silence(rig, music):
    await music.add()
    await rig.show_formula("rgb(bass > 0.5, 0, 0) + rgb(0, 0, 1) * (i == floor(t) % n)")
    await music.hold(only(), 0.4)
    await music.hold(only(0, 1, 2), 0.3)
    assert (await rig.pixels()).count(RED) == 9
    await rig.wait(10)
    before = await rig.pixels()
    await rig.wait(1)
    assert before.count(DARK) == 9
    assert before != await rig.pixels()


def test_one_that_follows_sound_flashes_three_times_a_second_at_most():
    model = Model("sk6812").formula("rgb(1, 1, 1) * square(t * 9 + level, 0.5)")
    light = np.array(model.film(10, 600)).mean(axis=(1, 2)) / 255
    assert most_flashes_a_second(light) == 3


@pytest.mark.parametrize(
    "formula",
    [
        "rgbw(1, 1, 1, 1) * (1 / 0)",
        "rgbw(1, 1, 1, 1) * 9**9**9 + sqrt(-1) * rgb(x, 0, 0)",
        "rgbw(1, 1, 1, 1) * (1 / (i - 3)) * 1e300",
        "rgbw(1, 1, 1, 1) * (frac(t * 977) < 0.001 or t > 1000.5)",
    ],
)
def test_no_number_breaks_the_current_limit(formula):
    model = Model(max_current_ma=500).formula(formula)
    milliamps = np.array(model.film(2, 40)).sum(axis=(1, 2)) / 255 * 20 + 60
    assert milliamps.max() <= 500
    assert not model.renderer.faults.count


async def test_the_limit_does_not_follow_an_entity(rig, hass):
    hass.states.async_set("sensor.a", "10")
    await rig.add(max_current_ma=60)
    await rig.show_formula('rgb(1, 0, 0) * (x < state("sensor.a") / 100)')
    few = (await rig.wire())[0][0]
    hass.states.async_set("sensor.a", "100")
    await rig.wait(1)
    assert (await rig.wire())[0][0] == few == pytest.approx(63, abs=2)


@pytest.mark.parametrize(
    ("test", "lit"),
    [
        ("x < 0.25", "#... #..."),
        ("y == 0.75", ".... ####"),
        ("z == 0.5 and width == 1 and height == 0.5 and n == 8", "#### ####"),
        ("i == 5", ".... .#.."),
        ("angle < 0.25", "..## ...."),
        ("radius == 1", "#..# #..#"),
    ],
)
async def test_places_on_a_panel(rig, test, lit):
    await add_panel(rig, 4, 2, options={"panel_serpentine": True})
    await rig.show_formula(test)
    assert drawing(await rig.pixels(), 4) == lit.split()


async def test_places_on_a_line_a_ring_and_a_tree(rig):
    await rig.add(segments=[segment("Back", 0, 4, reverse=True)])
    await rig.show_formula("y == 0.5 and z == 0.5 and x == 0.1", "light.back")
    assert drawing(await rig.wire(), 10) == ["....#....."]

    await rig.add("Ring", pixel_count=7, output="virtual", options={"shape": "ring"})
    await rig.show_formula(
        "abs(angle * n - i) < 0.001 and radius > 0.999", "light.ring"
    )
    assert DARK not in await rig.pixels("light.ring")

    _, back, up = tree = scanned_tree()
    await add_custom(rig, tree, name="Tree")
    await rig.show_formula("rgb(y < 0.5, z < 0.5, 0)", "light.tree")
    rig.clock.seconds += 1
    red, green = np.array(await rig.pixels("light.tree"))[:, :2].T > 0
    assert up[red].min() > up[~red].max()
    assert back[green].max() < back[~green].min()


def test_the_dearest_formula_is_sampled_only_a_few_times_before_it_shows():
    model = Model(pixel_count=8192, max_current_ma=20_000)
    with patch.object(Program, "draw", autospec=True, side_effect=Program.draw) as draw:
        assert model.formula(dearest_formula()).frame().any()
    assert 2 < draw.call_count <= 8
