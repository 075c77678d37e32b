"""The Panel tab's fields say what the panel follows, and their X ends that."""

from playwright.async_api import expect
import pytest
import pytest_asyncio

from tests.helpers.card import (
    BLUE,
    PHONE,
    add_strip,
    button,
    open_card,
    tab,
    until,
    until_pixels,
    until_state,
)

_LIGHT, _SPEED, _COVER = "light.desk", "number.desk_speed", "image.cover"
_VALUE = "(picker) => picker.value || null"


@pytest_asyncio.fixture
async def cover(server):
    await server.request("POST", f"/api/states/{_COVER}", state="unknown")
    yield
    await server.request("DELETE", f"/api/states/{_COVER}")


@pytest.mark.usefixtures("cover")
async def test_the_fields_follow_the_panel(server, open_page):
    entry_id = await add_strip(server, pixel_count=64, max_current_ma=0)
    await server.set_options(entry_id, panel={"panel_width": 8})
    await server.call("light.turn_on", _LIGHT, color_name="blue", brightness=255)
    await server.call("sk68xx.show_image", _LIGHT, source=_COVER)
    card = await open_card(server, open_page, **PHONE)
    await tab(card, "Text & picture").tap()
    words = card.get_by_label("Text to show")
    state, picture = (card.locator("ha-entity-picker").nth(n) for n in range(2))

    async def fields():
        picked = [await each.evaluate(_VALUE) for each in (state, picture)]
        return [await words.input_value(), *picked]

    async def clear(field):
        await field.get_by_role("button", name="Clear").tap()
        await until_state(server, _LIGHT, "off", "effect")
        await until_pixels(server, [BLUE] * 64)
        await until(fields, ["", None, None])

    await until(fields, ["", None, _COVER])
    await clear(picture)
    await server.call("sk68xx.show_text", _LIGHT, text="Hello")
    await until(fields, ["Hello", None, None])
    await server.call("sk68xx.show_text", _LIGHT, source=_SPEED)
    await until(fields, ["", _SPEED, None])
    await server.call("light.turn_off", _LIGHT)
    await until(fields, ["", None, None])
    await server.call("light.turn_on", _LIGHT)
    await until(fields, ["", _SPEED, None])
    await clear(state)

    # What is being typed stays, until it is shown or wiped out.
    await words.fill("Mine")
    await server.call("sk68xx.show_text", _LIGHT, text="Theirs")
    await expect(card.locator("#status")).to_have_text("Text: Theirs")
    await expect(words).to_have_value("Mine")
    await words.clear()
    await words.blur()
    await expect(words).to_have_value("Theirs")
    await words.fill("Mine")
    await button(card, "Show").tap()
    await until_state(server, _LIGHT, "Text: Mine", "effect")
    await server.call("light.turn_on", _LIGHT, effect="Fire")
    await expect(words).to_be_empty()
