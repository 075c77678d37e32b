"""What is half written in the card stays until it is saved or cancelled."""

from playwright.async_api import expect

from tests.helpers.card import CARD, PHONE, add_strip, button, tab, tile, until


async def write_drafts(card):
    await button(card, "New playlist").tap()
    await card.page.keyboard.type("Evening")
    await button(card, "Add an effect or a preset").tap()
    await card.get_by_label("Entry 2").select_option("Fire")
    await card.get_by_label("Seconds of Fire").fill("7")
    await card.get_by_label("Fade between them").clear()
    await card.get_by_label("Shuffle").tap()
    await tab(card, "Palettes").tap()
    await button(card, "New palette").tap()
    await card.page.keyboard.type("Mine")
    await card.get_by_label("Colour 2", exact=True).fill("#123456")
    await button(card, "Save as preset").tap()
    await card.page.keyboard.type("Calm")
    await tab(card, "Text & picture").tap()
    await card.get_by_label("Text to show").fill("Hello")


async def expect_drafts(card):
    await expect(tab(card, "Text & picture")).to_have_attribute("aria-selected", "true")
    await expect(card.get_by_label("Text to show")).to_have_value("Hello")
    await expect(card.get_by_label("Name of the preset")).to_have_value("Calm")
    await tab(card, "Palettes").tap()
    await expect(card.get_by_label("Name of the palette")).to_have_value("Mine")
    await expect(card.get_by_label("Colour 2", exact=True)).to_have_value("#123456")
    await tab(card, "Effects").tap()
    await expect(card.get_by_label("Name of the playlist")).to_have_value("Evening")
    await expect(card.get_by_label("Seconds of Fire")).to_have_value("7")
    await expect(card.get_by_label("Fade between them")).to_have_value("")
    await expect(card.get_by_label("Shuffle")).to_be_checked()
    await tab(card, "Text & picture").tap()


async def a_segment_has_its_own_drafts_but_shares_the_palette(card):
    await button(card, "Shelf").tap()
    await expect(card.get_by_text("An unsaved draft is kept for: Desk")).to_be_visible()
    await expect(button(card, "New playlist")).to_be_visible()
    await expect(button(card, "Save as preset")).to_be_visible()
    await tab(card, "Palettes").tap()
    await expect(card.get_by_label("Name of the palette")).to_have_value("Mine")
    await button(card, "Whole strip").tap()
    await tab(card, "Text & picture").tap()
    await expect(card.get_by_text("An unsaved draft")).to_be_hidden()


async def test_drafts_outlive_every_redraw(server, open_page):
    entry_id = await add_strip(server, pixel_count=16)
    await server.set_options(entry_id, panel={"panel_width": 4})
    await server.add_segment(entry_id, name="Shelf", first=0, last=2)
    url = await server.show_dashboard({"cards": [CARD]})
    card = (await open_page(url, **PHONE)).locator("sk68xx-card")
    await button(card, "Controls").tap()
    await write_drafts(card)

    await a_segment_has_its_own_drafts_but_shares_the_palette(card)
    await expect_drafts(card)

    await button(card, "Controls").tap()
    await expect(card.get_by_role("tab")).to_have_count(0)
    await button(card, "Controls").tap()
    await expect_drafts(card)

    await server.reload(entry_id)
    await expect_drafts(card)

    old_card = await card.element_handle()
    await server.stop()
    await expect(card.get_by_text("Connecting…")).to_be_visible()
    await server.start()
    # Home Assistant makes its cards anew when it is back.
    await until(lambda: old_card.evaluate("(card) => card.isConnected"), expected=False)
    await expect_drafts(card)

    await tab(card, "Effects").tap()
    await button(card.get_by_role("form", name="Save as preset"), "Save").tap()
    await expect(button(card, "Save as preset")).to_be_visible()
    await card.get_by_label("Entry 1").select_option("Calm")
    await card.get_by_label("Fade between them").fill("2")
    await button(card, "Save").tap()
    await expect(tile(card, "Evening")).to_be_visible()

    async def saved():
        offer = await server.command("sk68xx/controls", entity_id="light.desk")
        return [each["playlist"] for each in offer["effects"] if "playlist" in each]

    entries = [{"effect": "Calm", "duration": 30}, {"effect": "Fire", "duration": 7}]
    playlist = {"entries": entries, "transition": 2, "shuffle": True, "repeat": True}
    await until(saved, [playlist])

    await tab(card, "Palettes").tap()
    await button(card, "Cancel").tap()
    await button(card, "New palette").tap()
    await expect(card.get_by_label("Name of the palette")).to_be_empty()
