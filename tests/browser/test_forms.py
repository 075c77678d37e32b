"""The forms' errors, as Home Assistant's frontend shows them."""

from playwright.async_api import expect


async def test_error_in_a_folded_section_shows_and_opens_it(server, open_page):
    strip = {"name": "Desk", "output": "virtual", "pixel_count": 10}
    await server.add_strip(strip, {})
    page = await open_page(f"{server.url}/config/integrations/integration/sk68xx")
    heading = page.get_by_role("heading", name="Power supply")
    field = page.locator("ha-selector-number", has_text="Start-up time")
    delay = field.get_by_role("spinbutton")

    await page.get_by_role("button", name="Configure").click()
    await heading.click()
    await delay.fill("45")
    await heading.click()
    await expect(delay).to_be_hidden()
    await page.get_by_role("button", name="Submit").click()

    error = page.get_by_text("Start-up time: enter a number from 0 to 30 s.")
    await expect(error).to_be_visible()
    await expect(delay).to_be_visible()
    await expect(delay).to_have_value("45")


async def test_preset_to_turn_on_with_is_picked_from_a_list(server, open_page):
    await server.add_strip({"name": "Desk", "output": "virtual", "pixel_count": 10}, {})
    await server.call("sk68xx.save_preset", "light.desk", name="Night")
    page = await open_page(f"{server.url}/config/integrations/integration/sk68xx")
    field = page.locator("ha-selector-select", has_text="Turn on with")

    await page.get_by_role("button", name="Configure").click()
    await field.get_by_text("The last look").filter(visible=True).click()
    await field.get_by_text("Night", exact=True).click()
    await page.get_by_role("button", name="Submit").click()
    await expect(page.get_by_text("This shows only if")).to_be_visible()


async def test_positions_are_uploaded_corrected_and_stored(server, open_page):
    await server.add_strip({"name": "Tree", "output": "virtual", "pixel_count": 3}, {})
    page = await open_page(f"{server.url}/config/integrations/integration/sk68xx")
    positions = page.locator("ha-selector-text textarea")
    submit = page.get_by_role("button", name="Submit")
    scan = {"name": "tree.csv", "mimeType": "text/csv"}

    await page.get_by_role("button", name="Configure").click()
    await page.get_by_role("heading", name="Shape").click()
    async with page.expect_response("**/api/file_upload"):
        await page.locator("ha-selector-file input").set_input_files(
            scan | {"buffer": b"0,0,0\r\n1,one,1\r\n0,1,2\r\n"}
        )
    await expect(page.get_by_text("tree.csv")).to_be_visible()
    await submit.click()
    await expect(page.get_by_text("Line 2 of the positions")).to_be_visible()
    await expect(positions).to_have_value("0,0,0\n1,one,1\n0,1,2")

    await positions.fill("0,0,0\n1,1,1\n0,1,2")
    await submit.click()
    await page.get_by_role("button", name="Finish").click()
    await page.get_by_role("button", name="Configure").click()
    await page.get_by_role("heading", name="Shape").click()
    await expect(positions).to_have_value("0,0,0\n1,1,1\n0,1,2")
    shape = page.locator("ha-selector-select", has_text="A ring runs clockwise")
    await expect(shape.get_by_text("Custom").filter(visible=True)).to_be_visible()
