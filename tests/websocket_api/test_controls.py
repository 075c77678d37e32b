"""What the card's controls are offered, and the previews of effects."""

import asyncio
from base64 import b64decode
import gc
import threading
from unittest.mock import patch

from homeassistant.auth.permissions import PolicyPermissions
from homeassistant.exceptions import ServiceValidationError
import numpy as np
from PIL import Image
import pytest
import pytest_asyncio

from custom_components.sk68xx.pictures.picture import Picture
from custom_components.sk68xx.render.previews import Clip
from custom_components.sk68xx.runtime import preview_cache
from tests.helpers.panel import add_panel
from tests.helpers.rig import segment
from tests.helpers.twins import picture_folder

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
RGB = {"output": "virtual", "chip": "sk6812"}


class Card:
    def __init__(self, client):
        self.client = client

    async def send(self, command, entity_id="light.desk", **fields):
        await self.client.send_json_auto_id(
            {"type": f"sk68xx/{command}", "entity_id": entity_id, **fields}
        )

    async def ask(self, *arguments, **fields):
        await self.send(*arguments, **fields)
        answer = await self.client.receive_json()
        return answer["result"] if answer["success"] else answer["error"]["code"]

    async def frames(self, effect, entity_id="light.desk"):
        clip = await self.ask("preview", entity_id, effect=effect)
        frames = np.frombuffer(b64decode(clip["frames"]), np.uint8)
        frames = frames.reshape(-1, clip["height"], clip["width"], 3)
        self.poster = frames[clip["poster"]]
        return frames

    async def colors(self, *arguments):
        return colors_in(await self.frames(*arguments))


def colors_in(frames):
    return set(map(tuple, frames.reshape(-1, 3).tolist()))


@pytest_asyncio.fixture
async def card(rig, hass_ws_client):
    return Card(await hass_ws_client())


@pytest.fixture
def renders():
    """Note the thread of each clip that is rendered."""
    threads, render = [], preview_cache.render_clip

    def noted(*arguments):
        threads.append(threading.current_thread())
        return render(*arguments)

    with patch.object(preview_cache, "render_clip", noted):
        yield threads


async def save(rig, name, entity_id="light.desk", **look):
    await rig.call("sk68xx.set_effect", entity_id, **look)
    await rig.call("sk68xx.save_preset", entity_id, name=name)


async def test_offer_has_the_effect_list_and_says_what_flashes(rig, card):
    await rig.add(segments=[segment("Shelf", 0, 4)])
    await save(rig, "Calm", effect="Aurora")
    await rig.on("light.shelf", effect="Strobe")
    await rig.call("sk68xx.save_preset", name="Disco")
    await rig.call("sk68xx.save_playlist", name="Slow", entries=["Calm", "Fire"])
    await rig.call(
        "sk68xx.save_playlist", name="Wild", entries=["Fire"] * 9 + ["Disco"]
    )
    await save(rig, "Wild again", effect="Wild")

    effects = {e["name"]: e for e in (await card.ask("controls"))["effects"]}
    assert list(effects) == rig.attributes()["effect_list"]
    kinds = [effects[name]["kind"] for name in ("Fire", "Calm", "Slow")]
    assert kinds == ["effect", "preset", "playlist"]
    assert {name for name, effect in effects.items() if effect["flashes"]} == {
        *("Heartbeat", "Lightning", "Strobe", "TV Simulator"),
        *("Disco", "Wild", "Wild again"),
    }
    assert (effects["Sunrise"]["seconds"], effects["Fire"]["seconds"]) == (600, None)
    assert len(await card.frames("Wild again")) > 1


async def test_offer_says_what_holds_a_preset_or_a_playlist(rig, card, hass_admin_user):
    async def users(light):
        effects = (await card.ask("controls", light))["effects"]
        return {e["name"]: e["used_by"] for e in effects if e["kind"] != "effect"}

    await rig.add(segments=[segment("Shelf", 0, 4)])
    for light in ("light.desk", "light.shelf"):
        await save(rig, "Calm", light, effect="Aurora")
    await rig.call("sk68xx.save_playlist", name="Slow", entries=["calm", "Calm"])
    await rig.call("sk68xx.save_playlist", "light.shelf", name="Own", entries=["Fire"])
    await save(rig, "Small", "light.shelf", effect="Own")
    await rig.call("sk68xx.save_preset", name="All")
    assert await users("light.desk") == {"All": [], "Calm": ["Slow"], "Slow": []}
    expected = {"Calm": [], "Small": [], "Own": ["All", "Small"]}
    assert await users("light.shelf") == expected

    hass_admin_user.permissions = PolicyPermissions(
        {"entities": {"entity_ids": {"light.shelf": True}}}, hass_admin_user.perm_lookup
    )
    assert await users("light.shelf") == expected | {"Own": ["Small"]}


async def test_own_palettes_come_as_they_can_be_saved_again(rig, card):
    await rig.add()
    await rig.save_palette("Mine", ["red", [0, 0, 16, 32], "2700K"], blend=False)
    palettes = {p["name"]: p for p in (await card.ask("controls"))["palettes"]}
    assert list(palettes) == rig.attributes("select.desk_palette")["options"]
    assert palettes["Neon"]["colors"] is None
    mine = palettes["Mine"]
    assert mine["colors"] == ["#ff0000", "#00001020", "2700K"]
    assert (mine["swatch"][:2], mine["blend"]) == (["#ff0000", "#202030"], False)
    await rig.save_palette("Mine", mine["colors"], blend=False)
    assert mine in (await card.ask("controls"))["palettes"]


async def test_a_user_is_offered_only_what_they_may(rig, card, hass_admin_user):
    rig.expects_errors = True
    await rig.add(segments=[segment("Shelf", 0, 4)])
    everything = await card.ask("controls", "light.shelf")
    assert everything["may_edit_palettes"]
    assert {each["entity_id"] for each in everything["entities"].values()} == {
        "light.shelf",
        "number.shelf_speed",
        "number.shelf_intensity",
        "select.shelf_palette",
        "select.shelf_direction",
        "select.shelf_transition_style",
    }

    allowed = {"light.shelf": True, "number.shelf_speed": {"read": True}}
    hass_admin_user.permissions = PolicyPermissions(
        {"entities": {"entity_ids": allowed}}, hass_admin_user.perm_lookup
    )
    offer = await card.ask("controls", "light.shelf")
    assert offer["entities"] == {
        "light": {"entity_id": "light.shelf", "may_control": True},
        "speed": {"entity_id": "number.shelf_speed", "may_control": False},
    }
    assert (offer["palettes"], offer["may_edit_palettes"]) == ([], False)
    assert await card.ask("controls") == "unauthorized"
    assert await card.ask("preview", effect="Fire") == "unauthorized"


async def test_refusals(rig, hass, card):
    rig.expects_errors = True
    await rig.add(segments=[segment("Shelf", 0, 4)])
    await save(rig, "Calm", effect="Aurora")
    assert await card.ask("controls", "light.nothing") == "not_found"
    assert await card.ask("preview", effect="Nothing") == "not_found"
    assert await card.ask("preview", "light.shelf", effect="Calm") == "not_found"
    assert await card.ask("preview", effect="x" * 256) == "invalid_format"
    await hass.config_entries.async_unload(rig.entry.entry_id)
    assert await card.ask("controls") == "unavailable"
    assert await card.ask("preview", effect="Fire") == "unavailable"


async def test_previews_take_the_colour_and_palette_and_change_nothing(rig, card):
    await rig.add(**RGB)
    await rig.on(rgb_color=BLUE, brightness=3)
    await rig.off()
    assert (await card.frames("off")).tolist() == [[[list(BLUE)] * 10]]
    scanner = await card.frames("Scanner")
    assert not scanner[..., :2].any()
    assert {0, 9} <= set(scanner[:, 0, :, 2].argmax(axis=1))

    for colors in ({RED, GREEN}, {RED, BLUE}):
        await rig.save_palette("Mine", list(colors), blend=False)
        await rig.call("select.select_option", "select.desk_palette", option="Mine")
        assert await card.colors("Gradient") == colors
    assert rig.state() == "off"
    assert not np.any(await rig.pixels())


async def test_the_white_die_shows_as_warm_white(rig, card):
    await rig.add()
    await rig.on(rgbw_color=(0, 0, 0, 255))
    ((red, green, blue),) = await card.colors("off")
    assert 255 == red > green > blue > 0


async def test_presets_show_their_segments_and_playlists_their_entries(rig, card):
    await rig.add(**RGB, pixel_count=720, segments=[segment("Shelf", 0, 179)])
    await save(rig, "Green", color="lime")
    await save(rig, "Red", "light.shelf", color="red")
    await rig.call("sk68xx.save_preset", name="Both")
    await rig.on(rgb_color=BLUE)
    both = (await card.frames("Both")).tolist()
    assert both == [[[list(RED)] * 9 + [list(GREEN)] * 27]]
    assert await card.colors("Red", "light.shelf") == {RED}

    await rig.call("sk68xx.save_playlist", name="Turns", entries=["Green", "off"])
    turns = await card.frames("Turns")
    assert [colors_in(turns[n]) for n in (20, 65)] == [{GREEN}, {BLUE}]
    await rig.call("sk68xx.save_playlist", name="Empty", entries=["Green"])
    await rig.call("sk68xx.delete_preset", name="Green")
    assert await card.colors("Empty") == {BLUE}

    await rig.off()
    await rig.call("sk68xx.save_preset", name="Dark")
    await rig.call("sk68xx.save_playlist", name="Night", entries=["Dark"])
    assert (await card.colors("Dark"), await card.colors("Night")) == ({BLUE}, {DARK})


async def test_a_preset_with_text_shows_as_on_the_panel(rig, card):
    await rig.add(**RGB, pixel_count=256, options={"panel_width": 32})
    await rig.call("sk68xx.show_text", text="Hi", color="red")
    await rig.call("sk68xx.save_preset", name="Hello")
    shown = np.reshape(await rig.pixels(), (1, 8, 32, 3))
    assert colors_in(shown) == {RED, DARK}
    await rig.on(effect="Fire")
    assert np.array_equal(await card.frames("Hello"), shown)


@pytest.mark.parametrize(
    ("count", "width", "shape"),
    [
        (1, 0, (1, 1)),
        (8192, 0, (1, 36)),
        (64, 1, (1, 36)),
        (256, 32, (8, 32)),
        (4096, 64, (16, 16)),
        (8192, 2, (128, 2)),
        (8192, 8192, (1, 256)),
    ],
)
async def test_every_effect_has_a_small_preview(rig, card, count, width, shape):
    await rig.add(**RGB, pixel_count=count, options={"panel_width": width})
    await save(rig, "Saved", effect="Rainbow")
    for name in rig.attributes()["effect_list"]:
        frames = await card.frames(name)
        assert frames.shape[1:3] == shape
        assert len(frames) <= 90
        assert count == 1 or card.poster.any(), f"{name} is dark when it stands still"


async def test_clips_are_rendered_once_and_off_the_loop(rig, card, renders):
    await rig.add()
    for color in (RED, BLUE):
        await rig.on(rgb_color=color)
        for name in ("Fire", "Scanner", "Fire", "Scanner"):
            await card.frames(name)
    assert len(renders) == 3, "only Scanner takes the light's colour"
    assert threading.current_thread() not in renders


async def test_the_cache_forgets_the_oldest(rig, card, renders):
    await rig.add()
    with patch.object(preview_cache, "MOST_CLIPS", 2):
        for name in ("Fire", "Lava", "Fire", "Rain", "Fire", "Lava"):
            await card.frames(name)
    assert len(renders) == 4


async def test_clips_hold_no_picture_and_go_with_their_strip(rig, hass, card, renders):
    def alive(kind):
        gc.collect()
        return sum(isinstance(each, kind) for each in gc.get_objects())

    entry = await add_panel(rig, 2, 2, **RGB)
    await rig.add("Other", **RGB)
    await card.frames("Fire", "light.other")
    clips, pictures = alive(Clip), alive(Picture)
    path = picture_folder(rig) / "a.png"
    for red in range(180, 250):
        Image.new("RGB", (2, 2), (red, 0, 0)).save(path)
        await rig.call("sk68xx.show_image", path=str(path))
        await rig.call("sk68xx.save_preset", name="Mine")
        await card.frames("Mine")
    assert alive(Clip) == clips + 70
    assert alive(Picture) <= pictures + 64, "the strip keeps the last 64 itself"
    await hass.config_entries.async_remove(entry.entry_id)
    await card.frames("Fire", "light.other")
    assert alive(Clip) == clips
    assert len(renders) == 71, "the other strip's clip stays"


async def test_a_full_queue_refuses_at_once(rig, card):
    await rig.add()
    names = rig.attributes()["effect_list"][:17]
    go_on, render = threading.Event(), preview_cache.render_clip
    with patch.object(
        preview_cache, "render_clip", lambda *given: go_on.wait() and render(*given)
    ):
        try:
            for name in names:
                await card.send("preview", effect=name)
            async with asyncio.timeout(30):
                assert (await card.client.receive_json())["error"]["code"] == "busy"
        finally:
            go_on.set()
        for _ in range(16):
            assert (await card.client.receive_json())["success"]
    assert len(await card.frames(names[-1]))


@pytest.mark.parametrize("light", ["light.desk", "light.a", "light.b"])
@pytest.mark.parametrize("effect", ["off", "Rainbow", "Gradient"])
async def test_canvas_paints_what_shows(rig, card, light, effect):
    parts = [segment("A", 0, 5, mirror=True), segment("B", 8, 11, reverse=True)]
    await rig.add(pixel_count=12, segments=parts)
    await rig.on(color_temp_kelvin=2700, brightness=200)
    await rig.on("light.a", effect=effect, brightness=120)
    await rig.on("light.b", effect="Fire")
    shown = await rig.pixels()
    colors = (await card.ask("canvas", light))["colors"]
    await rig.call("sk68xx.set_pixels", light, colors=colors)
    assert rig.attributes(light)["effect"] == "Painted"
    assert np.allclose(await rig.pixels(), shown, atol=2)
    assert light != "light.desk" or colors[6:8] == ["2700K"] * 2


async def test_showing_names_the_settings_that_matter(rig, card):
    async def showing(light="light.desk"):
        found = (await card.ask("controls", light))["showing"]
        tuned = [each["entity_id"] for each in found["tunes"]]
        return set(found["uses"]), found["effect"], found["background"], tuned

    await rig.add(segments=[segment("A", 0, 4), segment("B", 5, 9)])
    assert await showing() == ({"color"}, None, None, ["light.desk"])
    await rig.call("sk68xx.set_effect", effect="Scanner", background="#000040")
    everything = {"color", "speed", "intensity", "palette", "background", "direction"}
    assert await showing() == (everything, "Scanner", "#000040", ["light.desk"])
    await rig.on("light.a", effect="Gradient")
    await rig.on("light.b", effect="off")
    still = {"intensity", "palette", "direction"}
    assert await showing("light.a") == (still, "Gradient", None, ["light.a"])
    assert await showing() == (
        still | {"color"},
        "Gradient",
        None,
        ["light.a", "light.b"],
    )


async def test_showing_has_no_text_that_segments_cover(rig, card):
    async def text():
        return (await card.ask("controls"))["showing"]["text"]

    await add_panel(rig, 4, 2, [segment("A", 0, 3), segment("B", 4, 7)])
    await rig.call("sk68xx.show_text", text="Hi")
    await rig.on("light.a", effect="Fire")
    assert await text() == "Hi"
    await rig.on("light.b", effect="Fire")
    assert await text() is None


async def test_renamed_preset_stays_in_its_playlists(rig, card):
    await rig.add(**RGB)
    await rig.on(color_name="red")
    for name in ("Other", "Old"):
        await rig.call("sk68xx.save_preset", name=name)
    await rig.call("sk68xx.save_playlist", name="List", entries=["old", "Fire"])
    for taken in ("other", "List", "Fire"):
        with pytest.raises(ServiceValidationError, match="Pick another name"):
            await rig.call("sk68xx.rename_preset", name="Old", new_name=taken)
    for old, new in (("old", "new"), ("new", "New")):
        await rig.call("sk68xx.rename_preset", name=old, new_name=new)
    await rig.restart()
    assert rig.attributes()["effect"] == "New"
    *_, playlist, first, second = (await card.ask("controls"))["effects"]
    assert (first["name"], second["name"]) == ("New", "Other")
    assert [e["effect"] for e in playlist["playlist"]["entries"]] == ["New", "Fire"]


async def test_subscriber_that_asks_hears_of_a_change_that_no_state_has(rig, card):
    await rig.add()
    await rig.on(effect="Scanner")
    await card.ask("subscribe", changes=True)
    while (await card.client.receive_json())["event"]["type"] != "frame":
        pass
    await rig.call("sk68xx.set_effect", background="navy")
    async with asyncio.timeout(20):
        while (event := (await card.client.receive_json())["event"])["type"] == "frame":
            pass
    assert event == {"type": "changed"}
