"""The look's direction turns effects, bars and wipes."""

from homeassistant.exceptions import ServiceValidationError
import numpy as np
import pytest

from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.looks.zone import Zone
from tests.helpers.model import Model
from tests.helpers.panel import add_panel, drawing
from tests.helpers.rig import DARK, RED, segment
from tests.helpers.scenes import as_the_editor_saves, write_scenes
from tests.helpers.shapes import drift, film


async def turn(rig, direction, light="desk"):
    await rig.call(
        "select.select_option", f"select.{light}_direction", option=direction
    )


def frames(name, direction, rows=1, **zone):
    count = 24 * rows
    model = Model(
        "sk6812",
        count,
        [Zone("all", 0, count - 1, **zone)],
        panel_width=24 if rows > 1 else 0,
    )
    return np.array(model.on(effect=name, zone="all", direction=direction).film(400, 7))


@pytest.mark.parametrize("name", EFFECTS)
@pytest.mark.parametrize("rows", [1, 6])
def test_backward_and_a_reversed_segment_each_flip_once(name, rows):
    forward = frames(name, "forward", rows)
    # A pixel's place on the wire decides which way it rounds.
    assert abs(frames(name, "backward", rows) - forward[:, ::-1]).max() <= 1
    assert abs(frames(name, "backward", rows, reverse=True) - forward).max() <= 1


@pytest.mark.parametrize(
    ("direction", "lit"),
    [
        ("forward", "####......"),
        ("backward", "......####"),
        ("outward", "...####..."),
        ("inward", "##......##"),
        ("up", "####......"),
        ("left", "......####"),
    ],
)
async def test_a_bar_on_a_line(rig, direction, lit):
    await rig.add()
    await rig.call("sk68xx.show_progress", value=40, color="red")
    await rig.call("sk68xx.set_effect", direction=direction, transition=0)
    assert drawing(await rig.wire(), 10) == [lit]
    assert rig.state("select.desk_direction") == direction


@pytest.mark.parametrize(
    ("direction", "lit"),
    [
        ("forward", "##.. ##.. ##.. ##.."),
        ("backward", "..## ..## ..## ..##"),
        ("up", ".... .... #### ####"),
        ("down", "#### #### .... ...."),
        ("outward", ".... .##. .##. ...."),
    ],
)
async def test_a_bar_on_a_panel(rig, direction, lit):
    await add_panel(rig, 4, 4)
    await turn(rig, direction)
    await rig.call("sk68xx.show_progress", value=50, color="red")
    assert drawing(await rig.wire(), 4) == lit.split()


async def test_a_bar_runs_clockwise_around_a_panel_from_the_top(rig):
    await add_panel(rig, 4, 4)
    await turn(rig, "around")
    await rig.call("sk68xx.show_progress", value=22, color="red")
    assert drawing(await rig.wire(), 4) == ["..##", "..##", "....", "...."]


@pytest.mark.parametrize("style", ["wipe_forward", "wipe_backward"])
@pytest.mark.parametrize("direction", ["forward", "backward"])
@pytest.mark.parametrize("reverse", [False, True])
async def test_a_wipe_flips_once_for_each(rig, style, direction, reverse):
    await rig.add(segments=[segment("Roof", 0, 9, reverse=reverse)])
    await turn(rig, direction, "roof")
    await rig.call("select.select_option", "select.roof_transition_style", option=style)
    await rig.on("light.roof", rgbw_color=RED, transition=10)
    frame = await rig.wire_after(5)
    is_flipped = (style == "wipe_backward") ^ (direction == "backward") ^ reverse
    assert (frame[0], frame[-1]) == ((DARK, RED) if is_flipped else (RED, DARK))


async def test_a_wipe_goes_on_up_a_panel_after_a_restart(rig):
    await add_panel(rig, 3, 8)
    await turn(rig, "up")
    await rig.call(
        "select.select_option", "select.desk_transition_style", option="wipe_forward"
    )
    await rig.on(rgbw_color=RED, transition=100)
    await rig.restart()
    frame = await rig.wire_after(50)
    assert (frame[:9], frame[-9:]) == ([DARK] * 9, [RED] * 9)


@pytest.mark.parametrize(
    "name", ["Comet", "Rainbow", "Fire", "Snow", "Meteor", "Clouds"]
)
@pytest.mark.parametrize("direction", ["up", "down", "right", "left"])
def test_things_move_in_the_named_direction(name, direction):
    model = Model("sk6812", 256, panel_width=16).on(effect=name, direction=direction)
    light = np.array(model.film(12, 240), float).sum(axis=2)
    row, column = np.divmod(np.arange(256), 16)
    places = {"up": -row, "down": row, "right": column, "left": -column}[direction]
    assert drift(light, places, 2) == 1


@pytest.mark.parametrize("rows", [1, 16])
@pytest.mark.parametrize("name", ["Comet", "Starfield", "Snow"])
@pytest.mark.parametrize(("direction", "sign"), [("outward", 1), ("inward", -1)])
def test_things_move_from_the_middle_and_to_it(name, rows, direction, sign):
    model = Model("sk6812", 32 * rows, panel_width=32 if rows > 1 else 0)
    light = np.array(model.on(effect=name, direction=direction).film(16, 320)).sum(
        axis=2
    )
    row, column = np.divmod(np.arange(32 * rows), 32)
    assert drift(light, np.hypot(row - (rows - 1) / 2, column - 15.5), 2) == sign


async def test_presets_playlists_scenes_and_restarts_keep_it(rig, hass):
    await rig.add(pixel_count=30, output="virtual")
    places = np.arange(30)

    async def way():
        await rig.pixels()
        rig.clock.seconds += 1
        return drift(await film(rig, 2, 20), places, 3)

    await rig.call("sk68xx.set_effect", effect="Comet", direction="Backward")
    await rig.call("sk68xx.save_preset", name="Back")
    await rig.call("sk68xx.save_playlist", name="List", entries=["Back"])
    await write_scenes(hass, before=as_the_editor_saves(hass, "light.desk"))
    for bring_back in (
        lambda: rig.on(effect="Back"),
        lambda: rig.on(effect="List"),
        rig.restore,
    ):
        await rig.call("sk68xx.set_effect", effect="Comet", direction="forward")
        assert await way() == 1
        await bring_back()
        assert await way() == -1
        await rig.restart()
        assert await way() == -1


async def test_a_scene_with_the_select_overrules_its_look(rig, hass):
    await rig.add()
    await rig.call("sk68xx.show_progress", value=20, color="red")
    entities = as_the_editor_saves(hass, "light.desk", "select.desk_direction")
    entities["select.desk_direction"]["state"] = "backward"
    await write_scenes(hass, before=entities)
    await turn(rig, "backward")
    await rig.restore()
    assert drawing(await rig.wire_after(1), 10) == ["........##"]


@pytest.mark.parametrize(
    ("options", "offered"),
    [
        ({}, "forward backward outward inward"),
        ({"panel_width": 12}, "forward backward up down outward inward around"),
        ({"shape": "ring"}, "forward backward up down right left outward inward"),
        ({"shape": "cone"}, "forward backward up down right left around"),
    ],
)
async def test_the_select_offers_those_that_differ(rig, options, offered):
    await rig.add(pixel_count=240, output="virtual", options=options)
    assert rig.attributes("select.desk_direction")["options"] == offered.split()


async def test_a_part_of_the_strips_effect_runs_alone_once_it_is_turned(rig):
    await rig.add(segments=[segment("Shelf", 0, 4)])
    await rig.call("sk68xx.set_effect", effect="Gradient", direction="backward")
    assert rig.state("select.shelf_direction") == "unknown"
    before = await rig.wire()
    await turn(rig, "forward", "shelf")
    after = await rig.wire_after(1)
    assert (after[5:], rig.attributes("light.shelf")["effect"]) == (
        before[5:],
        "Gradient",
    )
    assert after[0][0] < after[4][0]
    assert before[0][1] > before[9][1]


async def test_an_unknown_direction_is_named(rig):
    await rig.add()
    with pytest.raises(ServiceValidationError, match=r"'sideways'.*forward, backward"):
        await rig.call("sk68xx.set_effect", effect="Comet", direction="sideways")
    assert rig.state() == "off"
