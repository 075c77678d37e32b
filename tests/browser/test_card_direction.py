"""The direction control offers what differs on a light, and previews follow it."""

from playwright.async_api import expect

from tests.helpers.card import (
    PHONE,
    add_shape,
    add_strip,
    button,
    open_card,
    tile,
    until,
    until_state,
)

_DASH = "\N{EN DASH}"


def direction(card):
    return card.get_by_role("combobox", name="Direction")


def offered(card):
    return direction(card).locator("option:not([hidden])")


async def test_it_shows_for_effects_and_wipes_and_a_guest_only_looks(server, open_page):
    await add_strip(server)
    card = await open_card(server, open_page, **PHONE)
    style = card.get_by_role("combobox", name="Transition style")
    await expect(style).to_be_visible()
    await expect(direction(card)).to_be_hidden()

    await style.select_option(label="Wipe forward")
    await expect(offered(card)).to_have_text(
        ["Forward", "Backward", "Outward", "Inward"]
    )
    await direction(card).select_option(label="Outward")
    await until_state(server, "select.desk_direction", "outward")
    await style.select_option(label="Fade")
    await expect(direction(card)).to_be_hidden()

    await server.call(
        "sk68xx.set_effect", "light.desk", effect="Comet", direction="backward"
    )
    await expect(direction(card)).to_have_value("backward")

    await server.command(
        "config/auth/create", name="Guest", group_ids=["system-read-only"]
    )
    page = await open_page(card.page.url)
    await page.get_by_text("Guest").click()
    await page.get_by_role("button", name="Log in").click()
    await expect(direction(page)).to_have_value("backward")
    await expect(direction(page)).to_be_disabled()


async def test_a_choice_reaches_the_lights_that_offer_it(server, open_page):
    entry_id = await add_strip(server, pixel_count=64)
    await server.set_options(entry_id, panel={"panel_width": 8})
    await server.add_segment(entry_id, name="Shelf", first=0, last=4)
    await server.call("light.turn_on", "light.desk", effect="Comet")
    card = await open_card(server, open_page)
    await expect(direction(card)).to_have_value("forward")
    await button(card, "Shelf").click()
    await expect(direction(card).locator(":checked")).to_have_text(_DASH)
    await expect(offered(card)).to_have_count(4)
    await button(card, "Whole strip").click()

    await server.call("light.turn_on", "light.shelf", effect="Rainbow")
    await expect(card.locator("#tuned")).to_contain_text("Shelf")
    await direction(card).select_option(label="Backward")
    for light in ("desk", "shelf"):
        await until_state(server, f"select.{light}_direction", "backward")
    await direction(card).select_option(label="Up")
    await until_state(server, "select.desk_direction", "up")
    await until_state(server, "select.shelf_direction", "backward")
    await card.page.reload()
    await expect(direction(card)).to_have_value("up")

    await server.call("select.select_option", "select.desk_direction", option="forward")
    await expect(direction(card).locator(":checked")).to_have_text(_DASH)


async def test_previews_follow_the_direction_and_the_shape(server, open_page):
    entry_id = await add_shape(server, 200, shape="cone", cone_turns=8)
    await server.call("light.turn_on", "light.desk", effect="Gradient")
    card = await open_card(server, open_page, reduced_motion="reduce")
    canvas = tile(card, "Gradient").locator("canvas")

    async def until_true(expression, value=None):
        # Only previews in sight are fetched.
        look = f"(canvas, value) => (canvas.scrollIntoView(), {expression})"
        await until(lambda: canvas.evaluate(look, value), expected=True)

    await until_true("canvas.height > 1.3 * canvas.width")
    before = await canvas.evaluate("(canvas) => canvas.toDataURL()")
    await direction(card).select_option(label="Around")
    await until_true("canvas.toDataURL() !== value", before)

    await server.set_options(entry_id, shape={"shape": "ring"})
    await until_true("canvas.width > 1 && canvas.height < 1.2 * canvas.width")
