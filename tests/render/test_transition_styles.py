"""Changes that travel along a light."""

import random

from homeassistant.setup import async_setup_component
import numpy as np
import pytest

from custom_components.sk68xx.looks.zone import Zone
from tests.helpers.model import Model
from tests.helpers.rig import BLUE, DARK, RED, segment

STYLES = ["wipe_forward", "wipe_backward", "from_center", "to_center", "dissolve"]
ORDERS = {
    "wipe_forward": list(range(10)),
    "wipe_backward": list(range(9, -1, -1)),
    "from_center": [4, 3, 2, 1, 0, 0, 1, 2, 3, 4],
    "to_center": [0, 1, 2, 3, 4, 4, 3, 2, 1, 0],
}


async def choose(rig, style, light="desk"):
    await rig.call(
        "select.select_option", f"select.{light}_transition_style", option=style
    )


async def turns(rig, goal, seconds=10):
    """Return the place in which each pixel reaches a colour, and check that it stays."""
    has_arrived = np.array(
        [[p == goal for p in await rig.wire_after(seconds / 40)] for _ in range(41)]
    )
    assert has_arrived[-1].all()
    assert (np.diff(has_arrived.astype(int), axis=0) >= 0).all()
    return np.unique(has_arrived.argmax(axis=0), return_inverse=True)[1].tolist()


@pytest.mark.parametrize("style", ORDERS)
async def test_light_colour_and_darkness_take_the_same_way(rig, style):
    await rig.add(options={"default_transition": 10})
    await choose(rig, style)
    await rig.on(color_name="red")
    assert await turns(rig, RED) == ORDERS[style]
    await rig.on(color_name="blue")
    assert await turns(rig, BLUE) == ORDERS[style]
    await rig.off()
    assert await turns(rig, DARK) == ORDERS[style]


async def test_dissolve_takes_each_pixel_once_in_no_order(rig):
    await rig.add()
    await choose(rig, "dissolve")
    await rig.on(color_name="red", transition=10)
    order = await turns(rig, RED)
    assert sorted(order) == list(range(10))
    assert order not in ORDERS.values()


async def test_edge_is_soft_and_brightness_alone_fades(rig):
    await rig.add(pixel_count=100)
    await choose(rig, "wipe_forward")
    await rig.on(color_name="red", transition=10)
    reds = [pixel[0] for pixel in await rig.wire_after(5)]
    assert reds == sorted(reds, reverse=True)
    assert (reds[40], reds[60]) == (255, 0)
    assert len(set(reds)) > 8

    await rig.wire_after(5)
    await rig.on(brightness=30, transition=10)
    assert np.ptp([pixel[0] for pixel in await rig.wire_after(5)]) <= 1


@pytest.mark.parametrize(
    ("light", "shape", "order"),
    [
        ("stairs", {"grouping": 3}, [0, 0, 0, 1, 1, 1, 2, 2, 2, 3]),
        ("desk", {"grouping": 3}, [0, 0, 0, 1, 1, 1, 2, 2, 2, 3]),
        ("stairs", {"reverse": True}, ORDERS["wipe_backward"]),
        ("stairs", {"mirror": True}, ORDERS["to_center"]),
    ],
)
async def test_shapes(rig, light, shape, order):
    await rig.add(segments=[segment("Stairs", 0, 9, **shape)])
    await choose(rig, "wipe_forward", light)
    await rig.on(f"light.{light}", color_name="red", transition=10)
    assert await turns(rig, RED) == order


@pytest.mark.parametrize(
    "lights", [["light.desk"], ["light.a", "light.desk", "light.b"]]
)
async def test_strips_wipe_runs_across_its_segments_as_one(rig, lights):
    await rig.add(segments=[segment("A", 0, 3, reverse=True), segment("B", 6, 9)])
    await choose(rig, "wipe_forward")
    await choose(rig, "dissolve", "b")
    await rig.on("light.a", effect="Fire")
    await rig.on(lights, color_name="red", transition=10)
    assert await turns(rig, RED) == ORDERS["wipe_forward"]


@pytest.mark.parametrize("seed", range(8))
def test_interrupted_wipe_goes_on_without_a_jump(seed):
    chance = random.Random(seed)
    model = Model(
        pixel_count=30, segments=[Zone("a", 3, 14, grouping=2), Zone("b", 10, 25)]
    )
    for _ in range(40):
        shown, zone = (
            model.frame(chance.uniform(0, 1.5)),
            chance.choice(["strip", "a", "b"]),
        )
        if chance.random() < 0.2:
            model.off(2)
        else:
            model.on(
                tuple(chance.choices(range(256), k=3)),
                chance.randint(1, 255),
                chance.choice([None, "Rainbow", "Fire", "Gradient", "Comet"]),
                2,
                zone,
                transition_style=chance.choice(["fade", *STYLES]),
            )
        assert abs(model.frame() - shown).max() <= 1


async def test_effect_keeps_moving_where_an_interrupted_wipe_left_it(rig):
    await rig.add()
    await choose(rig, "wipe_forward")
    await rig.on(effect="Rainbow", transition=10)
    await rig.wire_after(5)
    await choose(rig, "wipe_backward")
    await rig.off(transition=100)
    first, second = await rig.wire_after(2), await rig.wire_after(2)
    assert DARK != first[0] != second[0]
    assert first[7:] == second[7:] == [DARK] * 3


async def test_style_and_a_long_wipe_survive_a_restart_and_a_preset(rig):
    await rig.add()
    await rig.on(color_name="red")
    await rig.call("sk68xx.save_preset", name="Red")
    await rig.off()
    await choose(rig, "wipe_forward")
    await rig.on(effect="Red", transition=100)
    await rig.wire_after(50)
    await rig.restart()
    assert await rig.wire() == [RED] * 4 + (await rig.wire())[4:6] + [DARK] * 4
    assert rig.state("select.desk_transition_style") == "wipe_forward"
    assert rig.attributes()["effect"] == "Red"


async def test_scene_sets_the_style_for_its_own_change(rig, hass):
    await async_setup_component(hass, "scene", {})
    await rig.add(segments=[segment("A", 0, 3)])
    await rig.together(
        ("light.turn_on", "light.desk", {"color_name": "red", "transition": 10}),
        (
            "select.select_option",
            "select.desk_transition_style",
            {"option": "to_center"},
        ),
    )
    assert await turns(rig, RED) == ORDERS["to_center"]


async def test_style_leaves_a_segment_in_the_strips_effect(rig):
    await rig.add(segments=[segment("A", 0, 3)])
    await rig.on(effect="Rainbow")
    await choose(rig, "dissolve", "a")
    assert rig.attributes()["effect"] == "Rainbow"
