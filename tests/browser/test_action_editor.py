"""The actions' fields, as Home Assistant's own editor fills them."""

import asyncio

from playwright.async_api import expect
import pytest_asyncio

RED, GREEN, BLUE = [255, 0, 0, 0], [0, 255, 0, 0], [0, 0, 255, 0]


@pytest_asyncio.fixture
async def open_editor(server, open_page):
    await server.add_strip({"name": "Desk", "output": "virtual", "pixel_count": 5}, {})

    async def open_editor(action):
        page = await open_page(f"{server.url}/config/tools/action?service={action}")
        await page.get_by_role("button", name="Add target").click()
        picker = page.locator("ha-picker-combo-box")
        await picker.get_by_text("Desk", exact=True).first.click()
        # The page takes no click until the picker has closed.
        await expect(picker).to_have_count(0)
        return page

    return open_editor


async def perform(page):
    await page.get_by_role("button", name="Perform action").click()


async def tick(page, name):
    # The box lies under its own drawing, and may lie under the page's footer too.
    box = page.get_by_role("checkbox", name=name, exact=True)
    await box.evaluate("box => box.scrollIntoView({ block: 'center' })")
    await box.click(force=True)
    await expect(box).to_be_checked()


async def until_pixels(server, is_right):
    async with asyncio.timeout(30):
        while not is_right(await server.pixels("light.desk")):  # noqa: ASYNC110
            await asyncio.sleep(0.1)


async def test_colors_are_typed_or_pasted(server, open_editor):
    page = await open_editor("sk68xx.set_pixels")
    rows = page.get_by_role("textbox")
    for count, text in enumerate(["#ff0000", "0, 255, 0\n0, 0, 255\n", "red #00ff00"]):
        await page.get_by_role("button", name="Add", exact=True).click()
        await rows.nth(count).click()
        await page.keyboard.insert_text(text)
    await perform(page)
    await until_pixels(server, lambda pixels: pixels == [RED, GREEN, BLUE, RED, GREEN])

    await rows.last.fill("red red red")
    await perform(page)
    await expect(page.get_by_text("Desk: There are too many colours")).to_be_visible()


async def test_ticked_fields_send_what_they_show(server, open_editor):
    page = await open_editor("sk68xx.set_effect")
    look = {"effect": "Scanner", "color": "red", "background": "blue"}
    await server.call("sk68xx.set_effect", "light.desk", **look)
    await until_pixels(server, lambda pixels: any(pixel[2] for pixel in pixels))
    await tick(page, "Background")
    await perform(page)
    await until_pixels(server, lambda pixels: not any(pixel[2] for pixel in pixels))

    await tick(page, "Brightness")
    await tick(page, "Brightness in percent")
    await perform(page)
    await expect(page.get_by_text("in percent, but not both.")).to_be_visible()


async def test_new_action_in_a_script_leaves_the_colour_alone(server, open_page):
    await server.add_strip({"name": "Desk", "output": "virtual", "pixel_count": 5}, {})
    page = await open_page(f"{server.url}/config/script/edit/new")
    await page.get_by_role("button", name="Add action").click()
    await page.get_by_placeholder("Search").last.fill("SK68xx set effect")
    await page.get_by_text("Set effect").first.click()
    await expect(page.get_by_role("checkbox", name="Background")).to_be_checked()
    colour = page.get_by_role("checkbox", name="Colour", exact=True)
    await expect(colour).not_to_be_checked()
