"""The subscription behind the card."""

from base64 import b64decode
from unittest.mock import patch

from homeassistant.auth.permissions import PolicyPermissions
from homeassistant.components.frontend import DATA_EXTRA_MODULE_URL
from homeassistant.setup import async_setup_component
from homeassistant.util.async_ import get_scheduled_timer_handles
import pytest

from tests.helpers.rig import GREEN, RED, segment


def viewer_timers(hass):
    timers = get_scheduled_timer_handles(hass.loop)
    return [
        timer for timer in timers if "_Viewer" in repr(timer) and not timer.cancelled()
    ]


async def subscribe(client, entity_id="light.desk"):
    await client.send_json_auto_id({"type": "sk68xx/subscribe", "entity_id": entity_id})
    return await client.receive_json()


async def next_event(client, kind):
    while (event := (await client.receive_json())["event"])["type"] != kind:
        pass
    return event


async def test_layout_then_frames_through_a_reload(rig, hass, hass_ws_client):
    await rig.add(segments=[segment("Shelf", 2, 4)], max_current_ma=5000)
    await rig.on(rgb_color=(255, 0, 0))
    await rig.wire()
    client = await hass_ws_client()
    assert (await subscribe(client))["success"]
    layout = await next_event(client, "layout")
    assert layout["segments"] == [
        {"entity_id": "light.shelf", "first": 2, "last": 4, "transparent": False}
    ]
    red, green, blue = (row[3] for row in layout["screen_matrix"])
    assert red > green > blue > 0, "the white die is a warm one"
    frame = await next_event(client, "frame")
    assert b64decode(frame["pixels"]) == bytes(RED * 10)
    assert frame["power"] == {
        "watts": pytest.approx(1.05, abs=0.06),
        "is_limited": False,
    }

    await hass.config_entries.async_unload(rig.entry.entry_id)
    await next_event(client, "unavailable")
    await rig.reload()
    await rig.on(rgb_color=(0, 255, 0))
    await rig.wire()
    assert await next_event(client, "layout") == layout
    while b64decode((await next_event(client, "frame"))["pixels"]) != bytes(GREEN * 10):
        pass


async def test_nothing_is_sent_at_rest_and_nothing_runs_unwatched(
    rig, hass, hass_ws_client
):
    await rig.add()
    client = await hass_ws_client()
    await subscribe(client)
    await next_event(client, "frame")
    assert len(viewer_timers(hass)) == 1
    await rig.wait(1)
    await client.send_json_auto_id({"type": "unsubscribe_events", "subscription": 1})
    assert (await client.receive_json())["type"] == "result"
    assert not viewer_timers(hass)


@pytest.mark.parametrize(("pixel_count", "pause"), [(10, 0.05), (8192, 0.2048)])
async def test_frames_are_throttled(rig, hass, hass_ws_client, pixel_count, pause):
    await rig.add(output="virtual", pixel_count=pixel_count)
    client = await hass_ws_client()
    with patch.object(
        hass.loop, "call_later", wraps=hass.loop.call_later
    ) as call_later:
        await subscribe(client)
        await next_event(client, "frame")
    assert {c.args[0] for c in call_later.mock_calls if "_Viewer" in repr(c)} == {pause}


async def test_segment_shows_only_its_own_pixels(rig, hass_ws_client):
    await rig.add(chip="skc6812_rgby", segments=[segment("Shelf", 2, 4, reverse=True)])
    client = await hass_ws_client()
    await subscribe(client, "light.shelf")
    layout = await next_event(client, "layout")
    assert (layout["pixel_count"], layout["paint_positions"]) == (3, [2, 1, 0])
    assert len(b64decode((await next_event(client, "frame"))["pixels"])) == 12


@pytest.mark.parametrize(
    ("entity_id", "width"), [("light.desk", 4), ("light.rows", 4), ("light.part", 0)]
)
async def test_a_panel_has_a_width(rig, hass_ws_client, entity_id, width):
    segments = [segment("Rows", 4, 11), segment("Part", 1, 2)]
    await rig.add(pixel_count=12, segments=segments, options={"panel_width": 4})
    client = await hass_ws_client()
    await subscribe(client, entity_id)
    assert (await next_event(client, "layout"))["width"] == width


@pytest.mark.parametrize("entity_id", ["light.nothing", "sensor.desk_power"])
async def test_other_entities_are_refused(rig, hass_ws_client, entity_id):
    await rig.add()
    assert (await subscribe(await hass_ws_client(), entity_id))["error"][
        "code"
    ] == "not_found"


async def test_permissions(rig, hass_ws_client, hass_admin_user):
    def allow(*entity_ids):
        policy = {"entities": {"entity_ids": dict.fromkeys(entity_ids, True)}}
        hass_admin_user.permissions = PolicyPermissions(
            policy, hass_admin_user.perm_lookup
        )

    rig.expects_errors = True
    await rig.add(segments=[segment("Mine", 0, 1), segment("Secret", 2, 4)])
    client = await hass_ws_client()
    allow("light.desk", "light.mine")
    assert (await subscribe(client, "light.secret"))["error"]["code"] == "unauthorized"
    await subscribe(client)
    layout = await next_event(client, "layout")
    assert [each["entity_id"] for each in layout["segments"]] == ["light.mine"]
    assert (await next_event(client, "frame"))["power"] is None
    allow("light.mine")
    assert await next_event(client, "unavailable")


async def test_card_is_served_without_a_resource(rig, hass, hass_client):
    assert await async_setup_component(hass, "frontend", {})
    await rig.add()
    (url,) = hass.data[DATA_EXTRA_MODULE_URL].urls
    script = await (await hass_client()).get(url)
    assert "customElements" in await script.text()
