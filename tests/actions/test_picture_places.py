"""The ways in which people name a picture."""

import io
from pathlib import Path

import aiohttp
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.setup import async_setup_component
from PIL import Image
import pytest

from tests.helpers.panel import add_panel
from tests.helpers.rig import BLUE, DARK, GREEN, RED
from tests.helpers.twins import picture_folder

MEDIA = "media-source://media_source/local/"


@pytest.fixture
async def www(rig, hass):
    folder, outside = picture_folder(rig), Path(hass.config.path("secret.png"))
    (folder / "community").mkdir()
    for path in (folder / "red é.png", folder / "community/red.png", outside):
        Image.new("RGB", (2, 2), "red").save(path)
    (folder / "link.png").symlink_to(outside)
    hass.config.media_dirs = {"local": str(folder)}
    hass.config.internal_url = "http://127.0.0.1:8123"
    await async_setup_component(hass, "media_source", {})
    await add_panel(rig, 2, 2)
    return folder


@pytest.mark.parametrize(
    "data",
    [
        {"path": "/local/red é.png"},
        {"path": "local/red%20%C3%A9.png"},
        {"path": " /local//red%20é.png?v=2#top "},
        {"path": "../local/red é.png"},
        {"path": "/hacsfiles/red.png"},
        {"path": "http://127.0.0.1:8123/local/community/red.png"},
        {"path": f"{MEDIA}red é.png"},
        {"media": {"media_content_id": f"{MEDIA}red é.png", "metadata": {}}},
    ],
)
async def test_spellings(rig, www, data):
    await rig.call("sk68xx.show_image", **data)
    assert await rig.wire() == [RED] * 4


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ("/local/../secret.png", "does not allow"),
        ("/local/%2e%2e/secret.png", "does not allow"),
        ("/local/link.png", "does not allow"),
        ("/local/none.png", "No such file"),
        ("http://127.0.0.2:8123/local/red é.png", "make an image entity"),
        ("http://127.0.0.1:8123/etc/passwd", "make an image entity"),
        ("http://[/local/a.png", "make an image entity"),
        (f"{MEDIA}link.png", "does not allow"),
        (f"{MEDIA}../secret.png", "media browser"),
        (f"{MEDIA}community", "media browser"),
        ("media-source://nothing/a.png", "media browser"),
        ("media-source://image/image.none", "does not exist"),
    ],
)
async def test_nothing_outside_the_allowed_folders_is_read(rig, www, place, message):
    with pytest.raises(ServiceValidationError, match=message):
        await rig.call("sk68xx.show_image", path=place)
    assert rig.state() == "off"


async def test_image_entity_from_the_browser_needs_permission(
    rig, hass, www, hass_read_only_user
):
    hass_read_only_user.mock_policy({"entities": {"domains": {"light": True}}})
    data = {"entity_id": "light.desk", "media": "media-source://image/image.door"}
    with pytest.raises(Unauthorized):
        await hass.services.async_call(
            "sk68xx", "show_image", data, True, Context(hass_read_only_user.id)
        )


@pytest.mark.parametrize(
    "place", ["media-source://image_upload/{}", "/api/image/serve/{}/512x512"]
)
async def test_uploaded_picture(rig, hass, hass_client, place):
    await async_setup_component(hass, "image_upload", {})
    await async_setup_component(hass, "media_source", {})
    await add_panel(rig, 2, 2)
    Image.new("RGB", (2, 2), "red").save(file := io.BytesIO(), "PNG")
    form = aiohttp.FormData()
    form.add_field("file", file.getvalue(), filename="a.png", content_type="image/png")
    answer = await (await hass_client()).post("/api/image/upload", data=form)
    await rig.call("sk68xx.show_image", media=place.format((await answer.json())["id"]))
    assert await rig.wire() == [RED] * 4


async def test_black_icon_takes_the_lights_colour(rig, www):
    icon = Image.new("RGBA", (2, 2))
    icon.putpixel((1, 0), (0, 0, 0, 255))
    icon.save(www / "icon.png")
    await rig.on(rgbw_color=GREEN)
    await rig.call("sk68xx.show_image", path="/local/icon.png")
    assert await rig.wire() == [DARK, GREEN, DARK, DARK]
    await rig.on(rgbw_color=BLUE)
    await rig.restart()
    assert await rig.wire() == [DARK, BLUE, DARK, DARK]
