"""The folded card and the brush, under a finger."""

from playwright.async_api import expect

from tests.helpers.card import (
    BLUE,
    CARD,
    DARK,
    PHONE,
    RED,
    add_strip,
    place,
    swipe,
    until,
    until_pixels,
    until_shown,
    until_state,
)

_MISFITS = """(card) => [...card.shadowRoot.querySelectorAll("button:not([inert]), input")]
  .filter((part) => {
    const { width, height, right } = part.getBoundingClientRect();
    const isOutside = right > card.getBoundingClientRect().right;
    return width && (Math.min(width, height) < 44 || isOutside);
  }).map((part) => part.id || part.ariaLabel)"""
_SUGGEST = """(id) => customCards.find((card) => card.type === "sk68xx-card")
  .getEntitySuggestion(document.querySelector("home-assistant").hass, id)"""


async def test_scrolling_dimming_and_painting(server, open_page):
    entry_id = await add_strip(server)
    await server.add_segment(entry_id, name="Left", first=0, last=0)
    await server.add_segment(entry_id, name="Right", first=5, last=9, reverse=True)
    filler = {"type": "markdown", "content": "line\n\n" * 60}
    cards = [CARD, CARD | {"controls": "hidden"}, filler]
    page = await open_page(await server.show_dashboard({"cards": cards}), **PHONE)
    card, bare = (page.locator("sk68xx-card").nth(n) for n in range(2))
    slider = card.get_by_role("slider", name="Brightness")
    await expect(slider).to_be_enabled()
    await expect(bare).to_contain_text("≈")
    await expect(bare.get_by_role("slider")).to_have_count(0)
    await expect(page.get_by_text("line").last).to_be_attached()

    async def on_slider(share):
        await page.evaluate("scrollTo(0, 0)")
        box = await slider.bounding_box()
        return {"x": box["x"] + 12 + (box["width"] - 24) * share, "y": box["y"] + 20}

    async def press(name):
        await card.get_by_role("button", name=name, exact=True).tap()

    async def dab(pixel):
        await page.touchscreen.tap(**await place(card, (pixel + 0.5) / 10))

    async def effects():
        states = await server.command("get_states")
        return {
            each["entity_id"]: (each["state"], each["attributes"].get("effect"))
            for each in states
            if each["entity_id"].startswith("light.")
        }

    for sideways in (0, 60):
        await swipe(page, await on_slider(0.2), sideways, -120)
        assert await page.evaluate("scrollY") > 50
        await expect(slider).to_have_attribute("aria-valuetext", "\N{EN DASH}")
    await until_state(server, "light.desk", "off")
    await swipe(page, await on_slider(0.5), 140, 5)
    await until_state(server, "light.desk", 255, "brightness")
    await server.call("light.turn_on", "light.desk", color_name="blue")
    await page.touchscreen.tap(**await on_slider(0))
    await until_state(server, "light.desk", 3, "brightness")
    await until_pixels(server, [[0, 0, 1, 0]] * 10)
    await until_shown(card, "blue")
    await slider.press("End")
    await until_pixels(server, [BLUE] * 10)
    await card.get_by_role("switch").tap()
    await until_pixels(server, [DARK] * 10)

    await press("Paint pixels")
    await card.get_by_label("Colour to paint with").fill("#ff0000")
    await dab(2)
    await until_pixels(server, [DARK] * 2 + [RED] + [DARK] * 7)
    await press("Undo")
    await until_state(server, "light.desk", "off")

    await server.call("light.turn_on", "light.desk", color_name="blue", effect="off")
    await until_pixels(server, [BLUE] * 10)
    await swipe(page, await place(card, 0.15), 60, 0)
    await until_pixels(server, [BLUE] + [RED] * 3 + [BLUE] * 6)
    await press("Eraser")
    await dab(2)
    await until_pixels(server, erased := [BLUE, RED, DARK, RED] + [BLUE] * 6)
    await press("Eraser")
    await press("Fill")
    await until_pixels(server, [RED] * 10)
    await press("Undo")
    await until_pixels(server, erased)
    await press("Undo")
    await press("Undo")
    await until_pixels(server, [BLUE] * 10)
    await until_state(server, "light.desk", "off", "effect")
    await expect(card.get_by_role("button", name="Undo")).to_be_disabled()

    right = await card.get_by_role("button", name="Right").get_attribute("data-entity")
    for light, effect in (("light.desk", "Rainbow"), (right, "Fire")):
        await server.call("light.turn_on", light, effect=effect)
        await until_state(server, light, effect, "effect")
        before = await effects()
        await dab(2)
        await until_shown(card, "red", 0.25)
        await expect(card.get_by_role("button", name="Undo")).to_be_enabled()
        assert all(any(each) for each in (await server.pixels("light.desk"))[:5])
        await press("Undo")
        await until(effects, before)

    for width in (170, 250, 360):
        await page.set_viewport_size({"width": width, "height": 740})
        await until(lambda: card.evaluate(_MISFITS), [])

    await server.call("light.turn_on", "light.desk", color_name="blue", effect="off")
    await until_pixels(server, [BLUE] * 10)
    await press("Controls")
    await expect(card.get_by_role("tab", name="Effects")).to_be_visible()
    await expect(slider).to_have_count(1)
    await card.get_by_role("button", name="Right").first.tap()
    await dab(2)
    await dab(6)
    await until_pixels(server, [BLUE] * 6 + [RED] + [BLUE] * 3)
    await until_state(server, right, "Painted", "effect")
    await press("Fill")
    await until_pixels(server, [BLUE] * 5 + [RED] * 5)
    await page.keyboard.press("Escape")
    await expect(card.get_by_role("button", name="Fill")).to_have_count(0)
    await expect(card.get_by_role("button", name="Paint pixels")).to_be_focused()

    assert (await page.evaluate(_SUGGEST, "light.desk"))[
        "config"
    ].items() >= CARD.items()
    for other in ("sensor.desk_power", "light.missing"):
        assert await page.evaluate(_SUGGEST, other) is None
