"""Playlists, presets, the search and a panel's content, on a phone."""

from io import BytesIO

from PIL import Image
from playwright.async_api import expect

from tests.helpers.card import (
    BLUE,
    CARD,
    MARKUP,
    PHONE,
    button,
    tile,
    until,
    until_pixels,
    until_state,
)

_KEEP_PICTURE = """async (bytes) => {
  const body = new FormData();
  body.append("file", new File([new Uint8Array(bytes)], "blue.png", { type: "image/png" }));
  const { hass } = document.querySelector("home-assistant");
  await hass.fetchWithAuth("/api/image/upload", { method: "POST", body });
}"""
_LIGHT = "light.desk"
_TOO_SMALL = """(form) => [...form.querySelectorAll("button, select, [type=number]")]
  .map((each) => each.getBoundingClientRect())
  .filter((box) => box.width && Math.min(box.width, box.height) < 44).length"""


async def until_playlists(server, expected):
    async def read():
        offer = await server.command("sk68xx/controls", entity_id=_LIGHT)
        return {
            each["name"]: each["playlist"]
            for each in offer["effects"]
            if each["kind"] == "playlist"
        }

    await until(read, expected)


def playlist(preset):
    entries = [
        {"effect": "Fire", "duration": 7.5, "transition": 0},
        {"effect": preset, "duration": 30},
    ]
    return {"entries": entries, "transition": 2, "shuffle": True, "repeat": False}


async def edit(card, name, new_name=None):
    await button(card, "Edit").tap()
    await tile(card, name).tap()
    if new_name:
        await card.get_by_role("textbox", name="Name of the").fill(new_name)
        await button(card, "Save").tap()
    else:
        await button(card, "Delete").tap()
        await button(card, "Yes, delete").tap()
    await expect(card.get_by_role("form")).to_have_count(0)


async def the_list_unfolds_and_is_searched(card):
    shown = card.locator("#effect-tiles button:visible")
    await expect(shown).to_have_count(1 + 12)
    await card.get_by_role("button", name="Show all").tap()
    await tile(card, "Twinkle").tap()
    await button(card, "Show fewer").tap()
    await expect(shown).to_have_count(1 + 12)
    await expect(tile(card, "Twinkle")).to_be_visible()
    for typed, found in {
        "Solid": ["No effect"],
        "colou": ["No effect", "Color Loop", "Color Waves"],
        "colour loop": ["Color Loop"],
        "THEATRE": ["Theater Chase"],
    }.items():
        await card.get_by_role("searchbox").fill(typed)
        await expect(shown).to_have_text(found)
    await card.get_by_role("searchbox").clear()


async def a_playlist_is_made_changed_and_deleted(server, card):
    await button(card, "New playlist").tap()
    await card.page.keyboard.type("Evening")
    for number, name in ((2, "Comet"), (3, "Fire")):
        await button(card, "Add an effect or a preset").tap()
        await card.get_by_label(f"Entry {number}").select_option(name)
    await card.get_by_label("Seconds of Fire").fill("7.5")
    await card.get_by_label("Seconds of the fade into Fire").fill("8")
    await button(card, "Move Fire up").tap()
    await card.page.keyboard.press("Enter")
    await button(card, "Remove Comet").tap()
    await card.get_by_label("Fade between them").fill("2")
    await card.get_by_label("Shuffle").tap()
    await card.get_by_label("Repeat").tap()
    emptied = card.get_by_label("Seconds of the fade into Calm")
    await emptied.fill("3")
    await emptied.clear()
    await expect(emptied).to_have_attribute("placeholder", "2")
    assert not await card.locator("#entries").evaluate(_TOO_SMALL)
    assert await card.locator("ha-card").evaluate("c => c.scrollWidth <= c.clientWidth")
    await button(card, "Save").tap()
    await expect(card.get_by_role("alert")).to_contain_text("lasts only 7.5 s")
    await card.get_by_label("Seconds of the fade into Fire").fill("0")
    await button(card, "Save").tap()
    await until_playlists(server, {"Evening": playlist("Calm")})

    await edit(card, "Calm", MARKUP)
    await until_playlists(server, {"Evening": playlist(MARKUP)})
    await tile(card, "Evening").tap()
    await until_state(server, _LIGHT, "Evening", "effect")
    await edit(card, "Evening", "Straße")
    await until_playlists(server, {"Straße": playlist(MARKUP)})
    await until_state(server, _LIGHT, "Straße", "effect")
    # To the integration this is the same name.
    await edit(card, "Straße", "STRASSE")
    await until_playlists(server, {"STRASSE": playlist(MARKUP)})
    await edit(card, "STRASSE")
    await until_playlists(server, {})
    await expect(button(card, "New playlist")).to_be_focused()
    await edit(card, MARKUP)
    await expect(tile(card, MARKUP)).to_have_count(0)
    await expect(button(card, "Save as preset")).to_be_focused()


async def a_panel_shows_a_text_a_state_and_a_picture(server, card):
    async def showing():
        offer = await server.command("sk68xx/controls", entity_id=_LIGHT)
        return offer["showing"]["source"] or offer["showing"]["text"]

    await card.get_by_role("tab", name="Text & picture").tap()
    await card.get_by_label("Text to show").fill(MARKUP)
    await button(card, "Show").tap()
    await until(showing, MARKUP)
    await card.locator("ha-entity-picker").first.tap()
    await card.page.locator("ha-picker-combo-box input").fill("speed")
    await card.page.locator("ha-picker-combo-box").get_by_text("Speed").first.tap()
    await until(showing, "number.desk_speed")

    async def upload(content):
        async with card.page.expect_file_chooser() as chooser:
            await button(card, "Upload a picture").tap()
        file = {"name": "~blue.png", "mimeType": "image/png", "buffer": content}
        await (await chooser.value).set_files(file)

    await upload(bytes(33 << 20))
    await expect(card.get_by_text("The upload failed")).to_be_visible()
    await upload(b"no picture")
    await expect(card.get_by_text("'~blue.png' is damaged")).to_be_visible()
    Image.new("RGB", (8, 8), "blue").save(picture := BytesIO(), "PNG")
    await upload(picture.getvalue())
    await until_pixels(server, [BLUE] * 64)
    await expect(card.locator("#panel-error")).to_be_hidden()
    assert await server.command("image/list") == []

    await card.page.evaluate(_KEEP_PICTURE, list(picture.getvalue()))
    await card.get_by_label("Text to show").fill(MARKUP)
    await button(card, "Show").tap()
    await until(showing, MARKUP)
    await card.locator("ha-selector-media ha-card").tap()
    browser = card.page.locator("ha-media-player-browse")
    for name in ("Image upload", "blue.png"):
        await browser.locator("ha-card", has_text=name).tap()
    await until_pixels(server, [BLUE] * 64)
    assert [each["name"] for each in await server.command("image/list")] == ["blue.png"]


async def test_the_library_and_a_panel_need_no_yaml(server, open_page):
    strip = {"name": "Desk", "output": "virtual", "pixel_count": 64}
    entry_id = await server.add_strip(strip, {"max_current_ma": 0})
    await server.set_options(entry_id, panel={"panel_width": 8})
    await server.call("light.turn_on", _LIGHT, effect="Aurora", brightness=255)
    await server.call("sk68xx.save_preset", _LIGHT, name="Calm")
    url = await server.show_dashboard({"cards": [CARD | {"controls": "open"}]})
    card = (await open_page(url, **PHONE)).locator("sk68xx-card")
    await the_list_unfolds_and_is_searched(card)
    await a_playlist_is_made_changed_and_deleted(server, card)
    await a_panel_shows_a_text_a_state_and_a_picture(server, card)
