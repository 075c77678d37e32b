"""A slow upload shows that it is under way, and gives way to a later command."""

import asyncio
from io import BytesIO

from PIL import Image
from playwright.async_api import expect

from tests.helpers.card import CARD, PHONE, until_state


async def test_turning_off_during_an_upload_wins(server, open_page):
    strip = {"name": "Desk", "output": "virtual", "pixel_count": 64}
    await server.set_options(
        await server.add_strip(strip, {}), panel={"panel_width": 8}
    )
    await server.call("light.turn_on", "light.desk")
    url = await server.show_dashboard({"cards": [CARD | {"controls": "open"}]})
    page = await open_page(url, **PHONE)
    await page.get_by_role("tab", name="Text & picture").tap()
    requests = asyncio.Queue()

    async def hold(route):
        await requests.put(route)

    await page.route("**/api/file_upload", hold)
    Image.new("RGB", (8, 8), "blue").save(picture := BytesIO(), "PNG")
    file = {"name": "a.png", "mimeType": "image/png", "buffer": picture.getvalue()}
    await page.locator("#panel-file").set_input_files(file)
    upload = await asyncio.wait_for(requests.get(), 30)
    await expect(page.get_by_text("Uploading…")).to_be_visible()
    await server.call("light.turn_off", "light.desk")
    await upload.continue_()
    await expect(page.get_by_text("changed during the upload")).to_be_visible()
    removal = await asyncio.wait_for(requests.get(), 30)
    assert removal.request.method == "DELETE"
    answer = await removal.fetch()
    assert answer.ok
    await removal.fulfill(response=answer)
    await until_state(server, "light.desk", "off")
