"""Cones and custom shapes, from the options to the pixels."""

from base64 import b64decode
import json

import numpy as np
import pytest

from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.shapes import forms
from custom_components.sk68xx.shapes.views import view_of
from tests.helpers.model import Model
from tests.helpers.panel import add_panel, drawing
from tests.helpers.rig import BLUE, DARK, GREEN, RED, WHITE, segment
from tests.helpers.shapes import DIRECTIONS, add_custom, drift, film, scanned_tree
from tests.helpers.streams import ddp

TREE = scanned_tree()
X, Y, HEIGHT = TREE


async def add_cone(rig, **data):
    options = {"shape": "cone", "cone_turns": 8}
    await rig.add(pixel_count=400, output="virtual", options=options, **data)


async def lit(rig, light="light.desk"):
    return np.array(await rig.pixels(light)).any(axis=1)


async def test_fire_rises_up_a_scanned_tree_and_snow_falls_down_it(rig):
    await add_custom(rig, TREE)
    await rig.on(effect="Fire")
    frames = await film(rig, 8, 160)
    assert np.corrcoef(frames.mean(axis=0), HEIGHT)[0, 1] < -0.9
    assert drift(frames, HEIGHT, 0.25) == 1
    await rig.call("sk68xx.set_effect", effect="Snow", intensity=100)
    assert drift(await film(rig, 30, 150), HEIGHT, 0.25) == -1


@pytest.mark.parametrize(
    ("direction", "places"),
    [
        ("forward", np.arange(400)),
        ("up", HEIGHT),
        ("down", -HEIGHT),
        ("right", X),
        ("outward", np.hypot(X - X.mean(), Y - Y.mean())),
    ],
)
async def test_a_bar_fills_a_scanned_tree_in_its_direction(rig, direction, places):
    await add_custom(rig, TREE)
    await rig.call("sk68xx.set_effect", direction=direction)
    await rig.call("sk68xx.show_progress", value=50)
    is_lit, shares = await lit(rig), (places - places.min()) / np.ptp(places)
    assert is_lit[shares < 0.4].all()
    assert not is_lit[shares > 0.6].any()


async def test_around_a_cone_passes_each_turn_once(rig):
    await add_cone(rig)
    await rig.call("sk68xx.set_effect", direction="around")
    await rig.call("sk68xx.show_progress", value=25)
    is_lit = await lit(rig)
    assert (np.diff(is_lit.astype(int)) == 1).sum() == 8
    assert is_lit.mean() == pytest.approx(0.25, abs=0.04)


async def test_the_lower_half_of_a_cone_has_three_quarters_of_its_pixels(rig):
    await add_cone(rig)
    await rig.call("sk68xx.set_effect", direction="up")
    await rig.call("sk68xx.show_progress", value=50)
    is_lit = await lit(rig)
    assert (is_lit[:270].all(), is_lit[310:].any()) == (True, False)


async def test_a_segment_takes_its_own_part(rig):
    points = TREE[:, HEIGHT.argsort()]
    await add_custom(rig, points, [segment("Top", 300, 399)])
    await rig.on("light.top", effect="Fire")
    heat = (await film(rig, 8, 30, "light.top")).mean(axis=0)
    assert heat[:20].mean() > 5 * heat[-10:].mean()


@pytest.mark.parametrize("is_stream", [False, True])
async def test_streams_and_paintings_keep_their_order(rig, sender, is_stream):
    ledmap = json.dumps({"width": 3, "height": 2, "map": [0, -1, 1, 4, 3, 2]})
    await sender.start({"shape": "custom", "positions": ledmap}, pixel_count=5)
    await rig.call("sk68xx.set_effect", direction="up")
    colors = [RED, GREEN, BLUE, WHITE, DARK]
    if is_stream:
        await sender.show(ddp(colors, kind=0x1B))
    else:
        await rig.call("sk68xx.set_pixels", colors=colors)
    assert await rig.wire() == colors


async def test_pixels_that_a_ledmap_skips_stay_dark(rig):
    options = {"shape": "custom", "positions": '{"map": [4, 3, -1, 1, 0]}'}
    await rig.add(pixel_count=5, options=options)
    await rig.on(rgbw_color=RED)
    assert await rig.wire() == [RED, RED, DARK, RED, RED]
    await rig.call("sk68xx.show_progress", value=40)
    assert await rig.wire() == [DARK, DARK, DARK, RED, RED]


@pytest.mark.parametrize("form", ["ledmap", "pairs"])
async def test_a_matrix_given_as_positions_shows_what_a_panel_does(rig, form):
    wire = np.arange(128).reshape(8, 16)
    wire[1::2] = wire[1::2, ::-1]
    rows, columns = np.divmod(wire.ravel().argsort(), 16)
    positions = {
        "ledmap": {"width": 16, "height": 8, "map": wire.ravel().tolist()},
        "pairs": (np.array([columns, rows]).T / 15).round(4).tolist(),
    }[form]
    await add_panel(rig, 16, 8, output="virtual")
    options = {"shape": "custom", "positions": json.dumps(positions)}
    await rig.add("Map", pixel_count=128, output="virtual", options=options)
    both = ["light.desk", "light.map"]

    async def difference():
        panel, mapped = [np.array(await rig.pixels(light)) for light in both]
        assert panel.any()
        return abs(panel - mapped[wire.ravel()]).max()

    for name in ("Fire", "Comet", "Twinkle", "Rainbow"):
        await rig.on(both, effect=name)
        assert await difference() <= 1
    await rig.call("sk68xx.set_effect", both, direction="down")
    await rig.call("sk68xx.show_text", both, text="Hi")
    assert await difference() == 0


async def test_text_stands_upright_on_a_scan_whatever_the_direction(rig):
    chance = np.random.default_rng(2)
    x, z = chance.random((2, 900))
    await add_custom(rig, np.array([x, 0.01 * chance.random(900), z]))
    await rig.call("sk68xx.set_effect", direction="down")
    await rig.call("sk68xx.show_text", text="L")
    is_lit = await lit(rig)
    high = is_lit & (z > 0.5)
    assert x[high].max() < 0.5 < x[is_lit].max()


ODD_SHAPES = {
    "tree": forms.custom(scanned_tree()[[0, 2, 1]] * [[1], [-1], [1]]),
    "one pixel": forms.cone(1, 10),
    "two on a ring": forms.ring(2),
    "three on a cone": forms.cone(3, 200),
    "all in one place": forms.custom(np.ones((3, 9))),
    "one behind the other": forms.custom(np.arange(9) * np.array([[0], [0], [1.0]])),
    "pole": forms.custom(np.arange(30) * np.array([[0], [-1.0], [0]])),
    "one far away": forms.custom(
        np.c_[np.random.default_rng(0).random((3, 50)), [1e9] * 3]
    ),
    "long and thin": forms.custom(
        np.array([range(3000), np.arange(3000) % 2.5, [0] * 3000])
    ),
    "wide gaps": forms.custom(
        np.array([[0, 1e5, 5e5], [0] * 3, [0] * 3]), is_grid=True
    ),
}


@pytest.mark.parametrize("shape", ODD_SHAPES.values(), ids=ODD_SHAPES)
def test_every_effect_runs_in_every_direction_on_a_bounded_grid(shape):
    model = Model("sk6812", shape.count, shape=shape)
    for name, spec in EFFECTS.items():
        for direction in DIRECTIONS:
            view = view_of(shape, direction, spec.drawing)
            assert 0 <= view.table.min() <= view.table.max() < view.count
            assert view.count <= max(2 * shape.count, 1024)
            model.on(effect=name, direction=direction).frame(0.7)
    assert not model.renderer.faults.count


async def test_each_pixel_twinkles_by_itself_although_points_repeat(rig):
    await add_custom(rig, np.repeat(TREE[:, :30], 2, axis=1))
    await rig.call("sk68xx.set_effect", effect="Twinkle", intensity=100)
    frames = await film(rig, 20, 20)
    assert (abs(frames[:, ::2] - frames[:, 1::2]).max(axis=0) > 100).mean() > 0.9


async def test_the_card_is_told_the_points_and_gets_previews_in_their_outline(
    rig, hass_ws_client
):
    corners = np.array([[0, 4, 2, 2], [0, 0, 1, 0], [0, 0, 1, 2]])
    await add_custom(rig, corners, [segment("Side", 1, 3, reverse=True)])
    await rig.add("Ring", pixel_count=60, output="virtual", options={"shape": "ring"})
    for light, points in (
        ("light.desk", [[0, 500, 0], [1000, 500, 0], [500, 250, 250], [500, 0, 0]]),
        ("light.side", [[1000, 1000, 0], [0, 500, 500], [0, 0, 0]]),
    ):
        client = await hass_ws_client()
        await client.send_json_auto_id({"type": "sk68xx/subscribe", "entity_id": light})
        await client.receive_json()
        assert (await client.receive_json())["event"]["points"] == points
        await client.close()

    client = await hass_ws_client()
    await client.send_json_auto_id(
        {"type": "sk68xx/preview", "entity_id": "light.ring", "effect": "Gradient"}
    )
    clip = (await client.receive_json())["result"]
    cells = np.frombuffer(b64decode(clip["frames"]), np.uint8).reshape(-1, 3)
    rows = drawing([RED if cell.any() else DARK for cell in cells], clip["width"])
    assert (len(rows), rows[8], rows[0][0]) == (16, f"#{'.' * 14}#", ".")
