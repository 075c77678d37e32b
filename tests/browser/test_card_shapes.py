"""The card draws rings, trees and maps as they are, and the brush works on them."""

import json
from math import dist

from playwright.async_api import expect
import pytest

from tests.helpers.card import (
    BLUE,
    CARD,
    DARK,
    PHONE,
    RED,
    add_shape,
    add_strip,
    bounds_of,
    button,
    open_card,
    place,
    places_of,
    swipe,
    until,
    until_drawn,
    until_pixels,
)

_WHITE = [255, 255, 255]


def between(one, other):
    return {axis: (one[axis] + other[axis]) / 2 for axis in "xy"}


async def take_brush(card):
    await button(card, "Paint pixels").click()
    await card.get_by_label("Colour to paint with").fill("#ff0000")


async def until_painted(server, expected):
    async def read():
        return [n for n, p in enumerate(await server.pixels("light.desk")) if p == RED]

    await until(read, list(expected))


async def drag(page, start, end):
    """Move the mouse in one jump, as a fast hand does."""
    await page.mouse.move(**start)
    await page.mouse.down()
    await page.mouse.move(**end)
    await page.mouse.up()


async def test_a_ring_with_a_segment_across_its_seam(server, open_page):
    entry_id = await add_shape(server, 24, shape="ring")
    await server.add_segment(entry_id, name="Crown", first=21, last=3)
    card = await open_card(server, open_page, **PHONE)
    finger, name = card.page.touchscreen, card.locator("#name")
    await expect(card.get_by_role("img", name="a shape of 24 pixels")).to_be_visible()
    await expect(name).to_have_text("Desk")
    top, right, bottom, left, first, last = await places_of(
        server, card, 0, 6, 12, 18, 21, 3
    )
    assert between(top, bottom) == pytest.approx(between(left, right), abs=1)
    assert bottom["y"] - top["y"] == pytest.approx(right["x"] - left["x"], abs=2)
    assert bottom["y"] - top["y"] > 200

    for elsewhere in (bottom, between(top, bottom)):
        await finger.tap(**first)
        await expect(name).to_contain_text("Crown")
        await finger.tap(**elsewhere)
        await expect(name).to_have_text("Desk")
    await finger.tap(**last)
    await until_drawn(card, _WHITE)
    assert await bounds_of(card, _WHITE) == pytest.approx(
        {
            "left": first["x"] - 15,
            "top": top["y"] - 15,
            "right": last["x"] + 15,
            "bottom": last["y"] + 15,
        },
        abs=5,
    )

    await take_brush(card)
    for dab in (bottom, first, last):
        await finger.tap(**dab)
    await until_painted(server, [3, 21])
    await button(card, "Fill").tap()
    await until_painted(server, [0, 1, 2, 3, 21, 22, 23])
    await button(card, "Eraser").tap()
    await finger.tap(**top)
    await until_painted(server, [1, 2, 3, 21, 22, 23])
    await button(card, "Undo").tap()
    await until_painted(server, [0, 1, 2, 3, 21, 22, 23])


async def test_the_back_of_a_shape_is_seen_and_painted(server, open_page):
    # A box, whose pixels 4 to 7 lie exactly behind 0 to 3.
    corners = [f"{x},{y},{z}" for y in (0, 1) for z in (1, 0) for x in (0, 1)]
    await add_shape(server, 8, shape="custom", positions="\n".join(corners))
    card = await open_card(server, open_page)
    front, behind, beside = await places_of(server, card, 0, 4, 1)
    assert front == pytest.approx(behind, abs=1)

    colors = ["blue", "#000000", "#000000", "#000000", "red"]
    await server.call("sk68xx.set_pixels", "light.desk", colors=colors)
    await until_drawn(card, BLUE)
    assert not await bounds_of(card, RED)

    await places_of(server, card)
    await take_brush(card)
    await card.page.mouse.click(**beside)
    await until_painted(server, [1, 5])
    for key in ("End", "PageUp", "Space", "Home", "PageUp", "Space"):
        await card.page.keyboard.press(key)
    await until_painted(server, [1, 5, 6, 7])


async def test_a_map_with_a_gap_by_mouse_and_keys(server, open_page):
    ledmap = {"width": 3, "height": 3, "map": [0, 1, 2, 3, -1, 4, 5, 6, 7]}
    entry_id = await add_shape(server, 8, shape="custom", positions=json.dumps(ledmap))
    card = await open_card(server, open_page)
    page = card.page
    corner, above, below = await places_of(server, card, 0, 1, 6)
    await take_brush(card)
    await page.mouse.click(**between(above, below))
    await page.mouse.click(corner["x"] + 16, corner["y"])
    await until_painted(server, [0])
    await drag(page, above, below)
    await until_painted(server, [0, 1, 6])

    await page.keyboard.press("Home")
    for key, pixel in (("Down", 3), ("Left", 3), ("Right", 4), ("Up", 2)):
        await page.keyboard.press(f"Arrow{key}")
        await expect(card.locator("#cursor")).to_have_text(f"Pixel {pixel}")
    await page.keyboard.press("Space")
    await until_painted(server, [0, 1, 2, 6])

    await server.set_options(entry_id, shape={"shape": "line"})
    canvas = card.get_by_role("application", name="Live view of 8 pixels")
    await expect(canvas).to_have_css("height", "44px")
    await page.mouse.click(**await place(card, 4.5 / 8))
    await until_painted(server, [0, 1, 2, 4, 6])


async def test_a_stroke_beside_a_long_roofline_leaves_no_gaps(server, open_page):
    gable = [[x, abs(x - 1000) // 2] for x in range(2001)]
    await add_shape(server, len(gable), shape="custom", positions=json.dumps(gable))
    options = {"layout": "wrap", "columns": 10}
    url = await server.show_dashboard({"cards": [CARD | options]})
    card = (await open_page(url, **PHONE)).locator("sk68xx-card")
    eaves, ridge = await places_of(server, card, 0, 1000)
    right, down = (ridge[axis] - eaves[axis] for axis in "xy")
    assert down / right == pytest.approx(-0.5, abs=0.02)

    await take_brush(card)
    await swipe(card.page, eaves | {"y": eaves["y"] - 8}, right, down)

    async def slopes():
        pixels = await server.pixels("light.desk")
        return pixels[20:1000], pixels[1100:]

    await until(slopes, ([RED] * 980, [DARK] * 901))


async def test_the_largest_tree_fits_a_phone_and_is_filled(server, open_page):
    await add_shape(server, 8192, shape="cone", cone_turns=40)
    card = await open_card(server, open_page, **PHONE)
    foot, tip = await places_of(server, card, 0, 8191)
    assert tip["y"] < foot["y"]
    assert 250 < dist(foot.values(), tip.values()) < 340
    await take_brush(card)
    await button(card, "Fill").tap()
    await until_pixels(server, [RED] * 8192)


@pytest.mark.parametrize(
    "options",
    [{}, {"panel": {"panel_width": 4}}, {"shape": {"shape": "ring"}}],
    ids=["line", "panel", "ring"],
)
async def test_taps_reach_what_a_transparent_segment_covers(server, open_page, options):
    entry_id = await add_strip(server, pixel_count=12, max_current_ma=0)
    await server.set_options(entry_id, **options)
    await server.add_segment(entry_id, name="Shelf", first=0, last=3)
    await server.add_segment(entry_id, name="Wall", first=0, last=11)
    await server.add_segment(entry_id, name="Snow", first=0, last=11, transparent=True)
    card = await open_card(server, open_page)
    await expect(card.locator("#name")).to_have_text("Desk")
    shelf, wall = await places_of(server, card, 1, 9)
    for tapped, name in (
        (shelf, "Shelf"),
        (shelf, "Wall"),
        (shelf, "Snow"),
        (shelf, "Desk"),
        (wall, "Wall"),
        (wall, "Snow"),
        (shelf, "Shelf"),
    ):
        await card.page.mouse.click(**tapped)
        await expect(card.locator("#name")).to_have_text(name)
