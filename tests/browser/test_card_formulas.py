"""Writing an effect in the card: its text, its preview, its helps and saving it."""

from playwright.async_api import expect
import pytest

from tests.helpers.card import (
    BLUE,
    CARD,
    MARKUP,
    PHONE,
    RED,
    add_strip,
    button,
    open_card,
    tile,
    until,
    until_motion,
    until_pixels,
    until_preview,
    until_shown,
    until_state,
)

_LIGHT = "light.desk"
_RED, _GREEN, _BLUE = "rgb(1, 0, 0)", "rgb(0, 1, 0)", "rgb(0, 0, 1)"
_FLASHING = "rgb(1, 1, 1) * square(t * 4, 0.5)"
# From now on a request for a preview waits until the test lets it through.
_HOLD_PREVIEWS = """() => {
  const { connection } = document.querySelector("home-assistant").hass;
  const send = connection.sendMessagePromise.bind(connection);
  window.held = new Map();
  connection.sendMessagePromise = async (message) => {
    if (message.formula) await new Promise((go) => held.set(message.formula, go));
    return send(message);
  };
}"""


def formula_of(card):
    return card.get_by_role("textbox", name="Formula")


def name_of(card):
    return card.get_by_label("Name of the effect")


def choice(card, name):
    return card.locator(".choices button").filter(
        has=card.page.get_by_text(name, exact=True)
    )


async def until_draft_is(card, color, x=0.55, y=0.5):
    await until_shown(card, color, x, y, canvas="#draft-canvas")


async def open_editor(server, open_page, **device):
    card = await open_card(server, open_page, **device)
    await button(card, "New effect").click()
    return card


async def edit(card, name):
    await button(card, "Edit").click()
    await tile(card, name).click()
    await expect(card.get_by_role("form", name=f"Edit “{name}”")).to_be_visible()


async def save_effect(server, name, formula, **fields):
    await server.call("sk68xx.save_effect", None, name=name, formula=formula, **fields)


async def until_saved(server, expected):
    async def read():
        answer = await server.command("sk68xx/formulas", entity_id=_LIGHT)
        return {each["name"]: each["formula"] for each in answer["saved"]}

    await until(read, expected)


async def test_an_effect_is_written_corrected_and_shown(server, open_page):
    await add_strip(server, max_current_ma=0)
    await server.call(
        "sk68xx.save_palette", None, name="Flag", colors=["red", "blue"], blend=False
    )
    await server.call("sk68xx.set_effect", _LIGHT, effect="Fire", palette="Forest")
    card = await open_editor(server, open_page, **PHONE)
    formula, mistake = formula_of(card), card.locator("#formula-mistake")
    await formula.fill(_GREEN)
    await until_draft_is(card, "green")

    # The rainbow is one code point, and two of JavaScript's characters.
    await formula.fill(f'# {MARKUP}\nis_state("light.desk", "🌈") * gradiant(x)')
    await expect(card.locator("mark")).to_have_text("gradiant")
    await expect(mistake).to_contain_text("gradient")
    await expect(formula).to_have_attribute("aria-invalid", "true")
    await until_draft_is(card, "green")
    await name_of(card).fill(MARKUP)
    await button(card, "Save").tap()
    await expect(card.get_by_role("alert")).to_contain_text("Line 2")

    await formula.fill("gradient(x)")
    await expect(card.get_by_role("alert")).to_be_hidden()
    await card.get_by_label("own palette").select_option("Flag")
    await expect(card.get_by_text("“Forest”, which shows instead")).to_be_visible()
    await button(card, "Reset it").tap()
    await until_draft_is(card, "red", x=0.05)
    await until_draft_is(card, "blue", x=0.95)
    await expect(mistake).to_be_empty()
    await expect(card.locator("mark")).to_have_count(0)
    await button(card, "Save").tap()
    await until_pixels(server, [RED] * 5 + [BLUE] * 5)
    await expect(tile(card, MARKUP)).to_have_attribute("aria-pressed", "true")

    await button(card, "New playlist").tap()
    await card.get_by_label("Entry 1").select_option(MARKUP)
    await expect(card.locator("img")).to_have_count(0)


async def test_saved_effects_are_changed_copied_and_deleted(server, open_page):
    await add_strip(server, max_current_ma=0)
    await save_effect(server, "Mine", _RED)
    await save_effect(server, "Yours", _GREEN)
    await server.call("sk68xx.save_playlist", _LIGHT, name="Party", entries=["Yours"])
    card = await open_card(server, open_page)
    formula, question = formula_of(card), card.get_by_role("alertdialog")

    await edit(card, "Mine")
    await expect(formula).to_have_value(_RED)
    await expect(formula).to_be_focused()
    await formula.fill(_BLUE)
    await formula.press("Escape")
    await expect(question).to_contain_text("Discard your changes?")
    await button(question, "Keep").click()
    await name_of(card).fill("Third")
    await expect(card.get_by_text("“Mine” stays as it is.")).to_be_visible()
    await button(card, "Save as new").click()
    await until_state(server, _LIGHT, "Third", "effect")
    await until_saved(server, {"Mine": _RED, "Yours": _GREEN, "Third": _BLUE})

    await edit(card, "Mine")
    await name_of(card).fill("third")
    await name_of(card).press("Enter")
    await expect(question).to_contain_text("Replace “Third”?")
    await name_of(card).fill("Mine")
    await expect(question).to_be_hidden()
    await name_of(card).fill("Third")
    await button(card, "Replace").click()
    await until_pixels(server, [BLUE] * 10)
    await button(question, "Yes, replace").click()
    await until_pixels(server, [RED] * 10)

    await edit(card, "Mine")
    await formula.fill(_BLUE)
    await server.call("sk68xx.delete_effect", None, name="Mine")
    await expect(card.get_by_text("“Mine” is no longer there.")).to_be_visible()
    await expect(button(card, "Delete")).to_be_hidden()
    await button(card, "Save").click()
    await until_pixels(server, [BLUE] * 10)

    await edit(card, "Yours")
    await button(card, "Delete").click()
    await expect(question).to_contain_text("These use it: Party")
    await button(question, "Yes, delete").click()
    await until_saved(server, {"Mine": _BLUE, "Third": _RED})

    await edit(card, "Third")
    await formula.fill(_GREEN)
    await button(card, "Cancel").click()
    await button(question, "Yes, discard").click()
    await expect(formula).to_have_count(0)
    await until_saved(server, {"Mine": _BLUE, "Third": _RED})


async def test_a_tile_follows_an_effect_that_is_saved_elsewhere(server, open_page):
    await add_strip(server)
    await save_effect(server, "Mine", _RED)
    card = await open_card(server, open_page)
    await until_preview(card, "Mine", moves=False)
    await save_effect(server, "Mine", "hsv(along + t / 4, 1, 1)")
    await until_motion(tile(card, "Mine").locator("canvas"), moves=True)


async def test_names_and_entities_insert_themselves(server, open_page):
    await add_strip(server)
    await server.command("input_boolean/create", name="Front door")
    card = await open_editor(server, open_page)
    formula, keyboard = formula_of(card), card.page.keyboard
    await formula.fill("# Mine\n * 1")
    await formula.press("Home")
    await button(card, "Reference").click()
    await choice(card, "rgb(r, g, b)").click()
    await expect(formula).to_have_value("# Mine\nrgb(r, g, b) * 1")
    await keyboard.type("0, 0, ")
    await choice(card, "radius").click()
    await expect(formula).to_have_value("# Mine\nrgb(0, 0, radius) * 1")
    await keyboard.press("Control+z")
    await expect(formula).to_have_value("# Mine\nrgb(0, 0, ) * 1")

    await card.get_by_role("button", name="state(").first.click()
    await card.get_by_label("Search entities").fill("door FRONT")
    await keyboard.press("Enter")
    door = 'state("input_boolean.front_door")'
    await expect(formula).to_have_value(f"# Mine\nrgb(0, 0, {door}) * 1")
    await until_draft_is(card, "dark")
    await server.call("input_boolean.turn_on", "input_boolean.front_door")
    await until_draft_is(card, "blue")

    await formula.fill("")
    await button(card, "Entities").click()
    await card.get_by_label("Search entities").fill("select.desk_palette")
    await keyboard.press("Enter")
    await expect(formula).to_have_value('is_state("select.desk_palette", "Default")')

    twice = 'rgb(state("{0}", default=0), 0, 0) * state(“{0}”, default=1)'
    await formula.fill(twice.format("input_boolean.gone"))
    await expect(card.get_by_text("There is no input_boolean.gone")).to_be_visible()
    await button(card, "Choose").click()
    await choice(card, "Front door").click()
    await expect(formula).to_have_value(twice.format("input_boolean.front_door"))
    await until_draft_is(card, "red")
    await expect(button(card, "Choose")).to_have_count(0)


async def test_no_example_and_no_redraw_loses_typed_text(server, open_page):
    entry_id = await add_strip(server)
    await server.add_segment(entry_id, name="Shelf", first=0, last=4)
    url = await server.show_dashboard({"cards": [CARD]})
    card = (await open_page(url, **PHONE)).locator("sk68xx-card")
    formula, back = formula_of(card), button(card, "Bring back my text")
    await button(card, "Controls").tap()
    await button(card, "New effect").tap()
    examples = card.get_by_label("Start from an example")
    await examples.select_option("Bass glow")
    await expect(name_of(card)).to_have_value("Bass glow")
    await expect(card.get_by_text("has no source of sound")).to_be_visible()
    await expect(back).to_be_hidden()
    for typed in (_RED, _GREEN):
        await formula.fill(typed)
        await examples.select_option("Fireflies")
        await examples.select_option("Lighthouse")
    await expect(name_of(card)).to_have_value("Lighthouse")
    await name_of(card).fill("Mine")
    await formula.fill(_BLUE)

    async def expect_draft():
        await expect(name_of(card)).to_have_value("Mine")
        await expect(formula).to_have_value(_BLUE)
        await until_draft_is(card, "blue")

    await button(card, "Shelf").tap()
    await expect(card.locator("#name")).to_contain_text("Shelf")
    await expect_draft()
    await button(card, "Controls").tap()
    await expect(formula).to_have_count(0)
    await button(card, "Controls").tap()
    await expect_draft()
    await card.page.reload()
    await expect_draft()
    old_card = await card.element_handle()
    await server.stop()
    await expect(card.get_by_text("Connecting…")).to_be_visible()
    await server.start()
    await until(lambda: old_card.evaluate("(card) => card.isConnected"), expected=False)
    await expect_draft()

    for earlier in (_GREEN, _RED, _BLUE):
        await back.tap()
        await expect(formula).to_have_value(earlier)
    await button(card, "Save").tap()
    await until_saved(server, {"Mine": _BLUE})
    await expect(formula).to_have_count(0)
    await card.page.reload()
    await expect(button(card, "Controls")).to_have_attribute("aria-expanded", "false")


async def test_only_the_latest_text_is_asked_for_and_spoken_of(server, open_page):
    await add_strip(server)
    card = await open_card(server, open_page)
    page, formula = card.page, formula_of(card)
    mistake, spoken = card.locator("#formula-mistake"), card.locator("#formula-spoken")
    await expect(button(card, "New effect")).to_be_visible()
    # The test runs the page's timers, so that the machine's speed does not matter.
    await page.clock.install()
    await button(card, "New effect").click()
    # Home Assistant needs its timers to load the messages.
    await formula.fill("early")
    await expect(mistake).to_contain_text("early")
    await formula.fill(_GREEN)
    await until_draft_is(card, "green")
    await page.clock.pause_at(await page.evaluate("Date.now() / 1000 + 60"))
    await page.evaluate(_HOLD_PREVIEWS)

    async def held():
        return await page.evaluate("[...held.keys()]")

    for typed in ("first", "middle", "latest"):
        await formula.fill(typed)
        await page.clock.run_for(100)
    assert await held() == ["first"]
    await page.evaluate("held.get('first')()")
    await until(held, ["first", "latest"])
    await expect(mistake).to_be_empty()
    await page.evaluate("held.get('latest')()")
    await expect(mistake).to_contain_text("latest")

    await page.clock.run_for(1000)
    await expect(spoken).to_be_empty()
    await page.clock.run_for(1500)
    await expect(spoken).to_contain_text("latest")


async def test_nothing_flashes_or_moves_against_the_users_wish(server, open_page):
    await add_strip(server)
    card = await open_editor(server, open_page)
    formula, canvas = formula_of(card), card.locator("#draft-canvas")
    play, badge = button(card, "Play the preview"), card.locator("#draft-flashes")
    await until_motion(canvas, moves=True)
    await card.page.emulate_media(reduced_motion="reduce")
    await until_motion(canvas, moves=False)
    await play.click()
    await until_motion(canvas, moves=True)
    await card.page.emulate_media(reduced_motion="no-preference")

    await formula.fill(_FLASHING)
    await expect(badge).to_be_visible()
    await until_motion(canvas, moves=False)
    await play.click()
    await until_motion(canvas, moves=True)
    await formula.fill(_FLASHING.replace("4", "3"))
    await until_motion(canvas, moves=False)

    await name_of(card).fill("Blitz")
    await button(card, "Save").click()
    await until_preview(card, "Blitz", moves=True)
    await tile(card, "Aurora").click()
    await until_preview(card, "Blitz", moves=False)
    await expect(tile(card, "Blitz")).to_contain_text("Flashes")


@pytest.mark.parametrize(
    "options",
    [{"panel": {"panel_width": 8}}, {"shape": {"shape": "ring"}}],
    ids=["panel", "ring"],
)
async def test_the_shape_stays_in_view_above_a_keyboard(server, open_page, options):
    entry_id = await add_strip(server, pixel_count=64)
    await server.set_options(entry_id, **options)
    card = await open_editor(server, open_page, **PHONE)
    formula, canvas = formula_of(card), card.locator("#draft-canvas")
    await formula.fill(f"{_RED} if y < 0.5 else {_BLUE}")
    await until_draft_is(card, "red", x=0.51, y=0.1)
    await until_draft_is(card, "blue", x=0.51, y=0.9)
    low = (await formula.bounding_box())["height"]

    await card.page.keyboard.type("\n# more" * 20 + "\nwrong")
    await card.page.set_viewport_size({"width": 360, "height": 420})
    mistake = card.locator("#formula-mistake")
    await expect(mistake).to_contain_text("Line")
    assert (await formula.bounding_box())["height"] > 4 * low
    for part in (canvas, mistake, card.locator("#formula-lines div").last):
        await expect(part).to_be_in_viewport(ratio=0.8)
    header = await card.page.locator("hui-root .header").bounding_box()
    assert (await canvas.bounding_box())["y"] >= header["y"] + header["height"]
    await expect(formula).to_have_css("font-size", "16px")
