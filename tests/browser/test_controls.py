"""The card's controls. Loading the page is slow, so one visit goes through all parts."""

import json

from playwright.async_api import expect

from tests.helpers.card import (
    BLUE,
    CARD,
    DARK,
    MARKUP,
    PHONE,
    RED,
    add_strip,
    button,
    place,
    tile,
    until,
    until_pixels,
    until_preview,
    until_state,
)


async def previews_come_only_while_they_are_seen(server, card):
    asked = []

    def note(payload):
        if "sk68xx/preview" in str(payload):
            asked.append(json.loads(payload)["effect"])

    card.page.on("websocket", lambda socket: socket.on("framesent", note))
    await card.page.reload()
    await expect(card).to_contain_text("≈")
    await expect(card.get_by_role("tab")).to_have_count(0)
    assert not asked

    await button(card, "Controls").click()
    await until_preview(card, "Aurora", moves=True)
    assert "Aurora" in asked
    assert "Twinkle" not in asked, "it is far down the list"

    await card.get_by_role("tab", name="Colour").click()
    await tile(card, "Green").click()
    await until_state(server, "light.desk", [0, 255, 0], "rgb_color")
    asked.clear()
    await tile(card, "Blue").click()
    await until_pixels(server, [BLUE] * 10)
    await card.page.wait_for_timeout(500)
    assert not asked
    await card.get_by_role("tab", name="Effects").click()
    first_pixel = (
        "(canvas) => [...canvas.getContext('2d').getImageData(0, 0, 1, 1).data]"
    )

    async def is_blue():
        red, _, blue, _ = (
            await tile(card, "No effect").locator("canvas").evaluate(first_pixel)
        )
        return blue == 255 > red

    await until(is_blue, expected=True)


async def flashes_wait_and_motion_can_be_reduced(server, card):
    await card.get_by_role("button", name="Show all").click()
    await until_preview(card, "Strobe", moves=False)
    await tile(card, "Strobe").click()
    await until_state(server, "light.desk", "Strobe", "effect")
    await until_preview(card, "Strobe", moves=True)
    await card.page.emulate_media(reduced_motion="reduce")
    await until_preview(card, "Strobe", moves=False)
    await until_preview(card, "Rainbow", moves=False)


async def the_keyboard_reaches_the_controls(server, card):
    press = card.page.keyboard.press
    await card.get_by_role("searchbox", name="Search").fill(" RAIN")
    await expect(card.get_by_role("tabpanel").get_by_role("button")).to_have_count(2)
    for key in ("Tab", "ArrowRight"):
        await press(key)
    await expect(tile(card, "Rainbow")).to_be_focused()
    await until_state(server, "light.desk", "Strobe", "effect")
    await press("Enter")
    await expect(tile(card, "Rainbow")).to_have_attribute("aria-pressed", "true")
    await expect(card.get_by_role("slider", name="Number of rainbows")).to_be_visible()
    await expect(card.get_by_role("textbox", name="Background")).to_be_hidden()
    for key in ("Tab", "End", "Tab", "ArrowLeft", *["Tab", "ArrowDown"] * 2):
        await press(key)
    await until_state(server, "number.desk_speed", "100")
    await until_state(server, "number.desk_intensity", "49")
    await until_state(server, "select.desk_direction", "backward")
    await card.get_by_role("combobox", name="Direction").select_option("forward")
    await until_state(server, "select.desk_direction", "forward")
    await until_state(server, "select.desk_transition_style", "wipe_forward")
    await card.get_by_role("searchbox", name="Search").clear()
    await card.get_by_role("tab", name="Effects").press("ArrowRight")
    await expect(card.get_by_role("slider", name="Hue")).to_be_visible()


async def a_segment_takes_the_controls(server, card):
    await tile(card, "Blue").click()
    await until_state(server, "light.desk", [0, 0, 255], "rgb_color")
    await card.get_by_role("tab", name="Effects").click()
    await tile(card, "No effect").click()
    await card.get_by_role("tab", name="Colour").click()
    await card.locator("#canvas").scroll_into_view_if_needed()
    await card.page.mouse.click(**await place(card, 0.25))
    await expect(button(card, "Whole strip")).to_be_visible()
    await expect(button(card, "Shelf")).to_have_attribute("aria-pressed", "true")
    await card.get_by_role("slider", name="Hue").fill("0")
    await until_pixels(server, [RED] * 5 + [BLUE] * 5)
    await card.get_by_role("switch").click()
    await until_pixels(server, [DARK] * 5 + [BLUE] * 5)
    await button(card, "Whole strip").click()
    await expect(button(card, "Whole strip")).to_be_hidden()
    await expect(card.get_by_text("Settings of:")).to_be_hidden()
    await server.call("light.turn_on", "light.shelf", effect="Fire")
    await expect(card.get_by_text("Settings of:")).to_be_visible()
    await card.get_by_role("slider", name="Brightness").fill("20")
    await until_state(server, "light.desk", 51, "brightness")
    await card.get_by_role("slider", name="Brightness").fill("100")
    await until_state(server, "light.desk", 255, "brightness")


async def a_palette_is_made_changed_and_deleted(server, card):
    await server.call("light.turn_on", "light.desk", effect="Gradient")
    await server.call("number.set_value", "number.desk_intensity", value=50)
    await card.get_by_role("tab", name="Palettes").click()
    await button(card, "New palette").click()
    await button(card, "Remove colour 3").click()
    await card.get_by_label("Colour 1", exact=True).fill("#ff0000")
    await card.get_by_label("Colour 2", exact=True).fill("#0000ff")
    await card.get_by_label("Blend the colours").uncheck()
    name = card.get_by_role("textbox", name="Name of the palette")
    await name.fill("Fire")
    await button(card, "Save").click()
    await expect(card.get_by_role("alert")).to_contain_text("Fire")
    await name.fill(MARKUP)
    await button(card, "Save").click()
    await until_pixels(server, [RED] * 5 + [BLUE] * 5)
    await expect(tile(card, MARKUP)).to_have_text(MARKUP)

    await button(card, "Edit").click()
    await tile(card, MARKUP).click()
    await button(card, "Add a colour").click()
    await button(card, "Remove colour 1").click()
    await button(card, "Save").click()
    await until_pixels(server, [BLUE] * 5 + [RED] * 5)
    await button(card, "Edit").click()
    await tile(card, MARKUP).click()
    await button(card, "Delete").click()
    await button(card, "Yes, delete").click()
    await expect(tile(card, MARKUP)).to_have_count(0)
    await tile(card, "Ocean").click()
    await until_state(server, "select.desk_palette", "Ocean")


async def a_preset_is_saved_and_recalled(server, card):
    await card.get_by_role("tab", name="Effects").click()
    await button(card, "Save as preset").click()
    await card.page.keyboard.type(f"{MARKUP}\n")
    await expect(button(card, "Save as preset")).to_be_focused()
    await expect(tile(card, MARKUP)).to_have_text(MARKUP)
    await card.get_by_role("searchbox", name="Search").fill("Fire")
    await tile(card, "Fire").click()
    await card.get_by_role("searchbox", name="Search").clear()
    await until_state(server, "light.desk", "Fire", "effect")
    await tile(card, MARKUP).click()
    await until_state(server, "light.desk", MARKUP, "effect")
    await expect(card.locator("#status")).to_have_text(MARKUP)
    await expect(card.locator("img")).to_have_count(0)


async def a_guest_looks_on_a_phone_in_german(server, open_page):
    await server.command(
        "config/auth/create", name="Guest", group_ids=["system-read-only"]
    )
    cards = [CARD | {"controls": "open"}, CARD | {"controls": "hidden"}]
    url = await server.show_dashboard({"cards": cards})
    page = await open_page(url, locale="de-DE", **PHONE)
    await page.get_by_text("Guest").click()
    await page.get_by_role("button", name="Anmelden").click()
    card, bare = (page.locator("sk68xx-card").nth(n) for n in range(2))
    await expect(card).to_contain_text("sehen, aber nicht ändern")
    await until_preview(card, "Aurora", moves=True)
    for control in (
        card.get_by_role("switch"),
        card.get_by_role("slider", name="Helligkeit"),
        card.get_by_role("combobox", name="Übergangsstil"),
        tile(card, "Aurora"),
    ):
        await expect(control).to_be_disabled()
    await expect(card.locator("#new-effect")).to_be_hidden()
    await card.get_by_role("tab", name="Paletten").tap()
    await expect(tile(card, "Ocean")).to_be_disabled()
    for name in ("Pixel malen", "Neue Palette", "Als Voreinstellung speichern"):
        await expect(
            card.get_by_role("button", name=name, include_hidden=True)
        ).to_be_attached()
        await expect(button(card, name)).to_have_count(0)
    assert await card.locator("ha-card").evaluate("c => c.scrollWidth <= c.clientWidth")
    await expect(button(card, "Steuerung")).to_be_visible()
    await expect(button(bare, "Steuerung")).to_have_count(0)


async def test_a_visit_to_all_controls(server, open_page):
    entry_id = await add_strip(server, max_current_ma=0)
    await server.add_segment(entry_id, name="Shelf", first=0, last=4)
    url = await server.show_dashboard({"cards": [CARD]})
    page = await open_page(url, viewport={"width": 900, "height": 1000})
    card = page.locator("sk68xx-card")
    await expect(card).to_contain_text("≈")
    await previews_come_only_while_they_are_seen(server, card)
    await flashes_wait_and_motion_can_be_reduced(server, card)
    await the_keyboard_reaches_the_controls(server, card)
    await a_segment_takes_the_controls(server, card)
    await a_palette_is_made_changed_and_deleted(server, card)
    await a_preset_is_saved_and_recalled(server, card)
    await page.close()
    await a_guest_looks_on_a_phone_in_german(server, open_page)
