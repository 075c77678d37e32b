"""The controls follow what shows, and suit a finger. One visit on a phone tries all."""

from io import BytesIO

from PIL import Image
from playwright.async_api import expect

from tests.helpers.card import (
    BLUE,
    CARD,
    MARKUP,
    PHONE,
    RED,
    add_strip,
    tile,
    until,
    until_pixels,
    until_state,
)

# Names what is too small to tap, cut off, or scrolls by itself.
_MISFITS = """(controls) => [...controls.querySelectorAll("*")].filter((each) => {
  if (!each.checkVisibility()) return false;
  const target = each.type === "checkbox" ? each.closest("label") : each;
  const { width, height, right } = target.getBoundingClientRect();
  const isSmall = each.matches("button, input, select") && Math.min(width, height) < 43.9;
  const isCut = right > controls.getBoundingClientRect().right + 5;
  return isSmall || isCut || /auto|scroll/.test(getComputedStyle(each).overflow);
}).map((each) => each.outerHTML.slice(0, 100))"""
_DRAG_DOWN = """(slider) => {
  for (const value of [60, 20, 2, 0]) {
    slider.value = value;
    slider.dispatchEvent(new Event("input"));
  }
}"""
_AMBER = (255, 193, 7)


def slider(card, name):
    return card.get_by_role("slider", name=name, exact=True)


async def type_into(card, name, typed):
    field = card.get_by_role("textbox", name=name, exact=True)
    await field.fill(typed)
    await field.press("Enter")
    return field


async def a_colour_is_typed_and_the_white_die_set(server, card):
    await card.get_by_role("tab", name="Colour").tap()
    field = await type_into(card, "Hex colour", "#F0")
    await expect(field).to_have_attribute("aria-invalid", "true")
    await expect(card.get_by_role("alert")).to_contain_text("'#F0'")
    await type_into(card, "Hex colour", " F00")
    await until_pixels(server, [RED] * 10)
    await expect(field).to_have_value("#ff0000")
    await expect(card.get_by_role("alert")).to_have_count(0)
    await slider(card, "White LED").fill("100")
    await until_pixels(server, [[255, 0, 0, 255]] * 10)
    await expect(field).to_have_value("#ff0000ff")
    await slider(card, "Hue").fill("240")
    await until_pixels(server, [[0, 0, 255, 255]] * 10)
    await type_into(card, "Hex colour", "0000ff00")
    await until_pixels(server, [BLUE] * 10)
    await expect(slider(card, "White LED")).to_have_value("0")


async def the_white_die_at_nothing_turns_the_light_off(server, card):
    white = [0, 0, 0, 255]
    await type_into(card, "Hex colour", "000000ff")
    await until_pixels(server, [white] * 10)
    await expect(slider(card, "White LED")).to_have_value("100")
    await slider(card, "White LED").evaluate(_DRAG_DOWN)
    await until_state(server, "light.desk", "off")
    await card.get_by_role("switch").tap()
    await until_pixels(server, [white] * 10)
    await slider(card, "White LED").fill("40")
    await until_state(server, "light.desk", [0, 0, 0, 102], "rgbw_color")
    await tile(card, "Warm white").tap()
    await until_state(server, "light.desk", 2700, "color_temp_kelvin")
    await slider(card, "White LED").fill("0")
    await until_state(server, "light.desk", "off")
    await type_into(card, "Hex colour", "0000ff80")
    await expect(slider(card, "White LED")).to_have_value("50")
    await slider(card, "White LED").fill("0")
    await until_pixels(server, [BLUE] * 10)


async def the_brightness_bar_stands_out(server, card):
    async def read():
        shot = Image.open(BytesIO(await slider(card, "Brightness").screenshot()))
        return shot.convert("RGB").getpixel((shot.width // 2, shot.height // 2))

    for color in ((255, 255, 255), (240, 240, 255), (0, 0, 30)):
        await server.call("light.turn_on", "light.desk", rgb_color=[0, 0, 255])
        await until(read, (0, 0, 255))
        await server.call("light.turn_on", "light.desk", rgb_color=color)
        await until(read, _AMBER)


async def only_what_bears_on_the_effect_is_offered(server, card):
    await expect(card.locator("#tuning")).to_be_hidden()
    await server.call("light.turn_on", "light.desk", effect="Pattern")
    await expect(slider(card, "Width of the blocks")).to_be_visible()
    await expect(slider(card, "Speed")).to_be_hidden()
    await expect(card.get_by_role("textbox", name="Background")).to_be_hidden()


async def a_background_is_seen_changed_and_cleared(server, card):
    async def until_background(color):
        async def is_there():
            return color in await server.pixels("light.desk")

        await until(is_there, expected=True)

    await server.call(
        "sk68xx.set_effect", "light.desk", effect="Theater Chase", background="red"
    )
    field = card.get_by_role("textbox", name="Background", exact=True)
    await expect(field).to_have_value("#ff0000")
    await until_background(RED)
    await type_into(card, "Background", "#00ff00")
    await until_background([0, 255, 0, 0])
    await card.get_by_role("button", name="Clear the background").tap()
    await until_background([0, 0, 0, 0])
    await expect(field).to_have_value("")


async def settings_reach_segments_that_differ(server, card):
    await server.call("light.turn_on", "light.shelf", effect="Fire")
    await expect(card.locator("#tuned")).to_contain_text("Shelf")
    await slider(card, "Speed").fill("80")
    await slider(card, "Intensity").fill("30")
    await card.get_by_role("tab", name="Palettes").tap()
    await card.get_by_role("tabpanel").get_by_title("Ocean", exact=True).tap()
    for light in ("desk", "shelf"):
        await until_state(server, f"number.{light}_speed", "80")
        await until_state(server, f"number.{light}_intensity", "30")
        await until_state(server, f"select.{light}_palette", "Ocean")
    field = await type_into(card, "Background", "red")
    await expect(field).to_have_value("#ff0000")
    await until_state(server, "light.shelf", "Fire", "effect")

    await server.command(
        "config/entity_registry/update", entity_id="light.shelf", name=MARKUP
    )
    await server.command(
        "config/entity_registry/update",
        entity_id="number.shelf_speed",
        disabled_by="user",
    )
    await expect(card.locator("#untuned")).to_be_visible()
    await expect(card.locator("#untuned")).to_contain_text(f"{MARKUP} are disabled")


async def all_fits_a_finger(card):
    controls = card.locator("#controls")
    for width in (360, 320):
        await card.page.set_viewport_size({"width": width, "height": 740})
        for name in ("Effects", "Colour", "Palettes"):
            await card.get_by_role("tab", name=name).tap()
            assert await controls.evaluate(_MISFITS) == []
    await card.get_by_role("button", name="New palette").tap()
    await card.get_by_role("button", name="Save as preset").tap()
    assert await controls.evaluate(_MISFITS) == []


async def test_tuning_on_a_phone(server, open_page):
    entry_id = await add_strip(server, max_current_ma=0)
    await server.add_segment(entry_id, name="Shelf", first=0, last=4)
    url = await server.show_dashboard({"cards": [CARD | {"controls": "open"}]})
    card = (await open_page(url, **PHONE)).locator("sk68xx-card")
    await a_colour_is_typed_and_the_white_die_set(server, card)
    await the_white_die_at_nothing_turns_the_light_off(server, card)
    await the_brightness_bar_stands_out(server, card)
    await only_what_bears_on_the_effect_is_offered(server, card)
    await a_background_is_seen_changed_and_cleared(server, card)
    await expect(card.get_by_role("tab", name="Text & picture")).to_be_hidden()
    await settings_reach_segments_that_differ(server, card)
    await all_fits_a_finger(card)
    await server.set_options(entry_id, panel={"panel_width": 5})
    await expect(card.get_by_role("tab", name="Text & picture")).to_be_visible()
    await card.get_by_role("tab", name="Text & picture").tap()
    await expect(card.locator("#panel-words")).to_be_editable()
    assert await card.locator("#controls").evaluate(_MISFITS) == []
