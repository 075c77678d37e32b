"""Stopping a fade where it is."""

import numpy as np
import pytest

from tests.helpers.rig import BLUE, DARK, GREEN, RED, segment
from tests.helpers.room import ROOM, SEGMENTS, add_room
from tests.helpers.twins import frame, pass_seconds, save_playlists

SETTLING = 0.3
HALVES = [segment("Left", 0, 4), segment("Right", 5, 9)]
FULL_RED = "light.turn_on", {"rgbw_color": RED, "brightness": 255}
FADES = {
    "down": [FULL_RED, ("light.turn_on", {"brightness": 3})],
    "up": [("light.turn_on", {"rgbw_color": RED, "brightness": 3}), FULL_RED],
    "on": [("light.turn_off", {}), FULL_RED],
    "off": [FULL_RED, ("light.turn_off", {})],
    "color": [FULL_RED, ("light.turn_on", {"rgbw_color": BLUE})],
    "both": [FULL_RED, ("light.turn_on", {"rgbw_color": BLUE, "brightness": 90})],
    "white": [
        ("light.turn_on", {"color_temp_kelvin": 2200}),
        ("light.turn_on", {"color_temp_kelvin": 6000}),
    ],
}


async def begin(rig, fade, light="light.desk"):
    """Run the first 12 s of a fade of 30."""
    (first, before), (second, after) = FADES[fade]
    await rig.call(first, light, **before)
    await rig.call(second, light, transition=30, **after)
    await pass_seconds(rig, 12)


async def stop(rig, lights="light.desk"):
    """Return the settled frame, which is the one that showed, and stays."""
    shown = await frame(rig)
    await rig.call("sk68xx.stop_fade", lights)
    settled = await rig.wire_after(SETTLING)
    assert np.allclose(settled, shown, atol=2)
    await rig.wait(30)
    assert await rig.wire() == settled
    return settled


async def replayed(rig, *lights):
    """Return what the lights' states show when a scene sends them."""
    await rig.snapshot(*lights)
    await rig.on(rgbw_color=GREEN, brightness=255)
    await rig.restore()
    return await rig.wire()


@pytest.mark.parametrize("light", ["light.desk", "light.left"])
@pytest.mark.parametrize("fade", FADES)
async def test_light_stays_as_it_shows_and_reports_that(rig, fade, light):
    await rig.add(segments=HALVES)
    await begin(rig, fade, light)
    settled = await stop(rig, light)
    assert rig.state(light) == "on"
    assert np.allclose((await replayed(rig, light))[:5], settled[:5], atol=2)


async def test_settles_soon_whatever_the_default_transition(rig):
    await rig.add(options={"default_transition": 10})
    await rig.on(rgbw_color=RED, transition=0)
    await rig.on(brightness=3, transition=30)
    await pass_seconds(rig, 12)
    assert len(set(await stop(rig))) == 1


@pytest.mark.parametrize("fade", ["down", "off"])
async def test_brightness_step_goes_on_from_there(rig, fade):
    await rig.add()
    await begin(rig, fade)
    settled = await stop(rig)
    brightness = rig.attributes()["brightness"]
    assert 100 < brightness < 220
    await rig.on(brightness_step=20)
    assert rig.attributes()["brightness"] == brightness + 20
    assert 0 < (await rig.wire())[0][0] - settled[0][0] < 50


async def test_other_segment_fades_on(rig):
    await rig.add(segments=HALVES)
    await begin(rig, "down", ["light.left", "light.right"])
    shown = await frame(rig)
    await rig.call("sk68xx.stop_fade", "light.left")
    later = await rig.wire_after(18)
    assert np.allclose(later[:5], shown[:5], atol=2)
    assert later[5:] == [(1, 0, 0, 0)] * 5


@pytest.mark.parametrize("lights", [["light.desk"], ROOM, ROOM[::-1]])
@pytest.mark.parametrize("data", [{"brightness": 20}, {"brightness": 0}])
async def test_strip_with_segments(rig, lights, data):
    await add_room(rig, length=12)
    await rig.on(lights, transition=30, **data)
    await pass_seconds(rig, 12)
    settled = await stop(rig, lights)
    assert {rig.state(light) for light in SEGMENTS} == {"on"}
    assert np.allclose(await replayed(rig, *ROOM), settled, atol=2)


@pytest.mark.parametrize("fade", ["down", "on", "color"])
async def test_under_the_default_current_limit(rig, fade):
    await rig.add(pixel_count=300, max_current_ma=1150)
    await begin(rig, fade)
    settled = await stop(rig)
    assert np.allclose(await replayed(rig, "light.desk"), settled, atol=1)


@pytest.mark.parametrize("effect", ["Rainbow", "Party"])
async def test_effect_or_playlist_plays_on_at_that_level(rig, effect):
    both = ["light.desk", "light.twin"]
    await rig.add()
    await rig.add("Twin", output="virtual")
    for light in both:
        await save_playlists(rig, light)
    await rig.on(both, effect=effect)
    await rig.on(brightness=3, transition=30)
    await pass_seconds(rig, 12.25, *both)
    await rig.call("sk68xx.stop_fade")
    assert rig.attributes()["effect"] == effect
    brightness = rig.attributes()["brightness"]
    assert 100 < brightness < 220
    await rig.on("light.twin", brightness=brightness)
    seen = set()
    for _ in range(3):
        await pass_seconds(rig, 1, *both)
        assert np.allclose(await frame(rig), await frame(rig, "light.twin"), atol=1)
        seen.add((await rig.wire())[0])
    assert len(seen) == 3


@pytest.mark.parametrize("is_on", [False, True])
async def test_nothing_fading_changes_nothing(rig, hass, is_on):
    await add_room(rig, length=12)
    await rig.on(brightness=77 * is_on, transition=5)
    shown, states = await rig.wire_after(6), hass.states.async_all("light")
    assert await stop(rig, ROOM) == shown
    assert hass.states.async_all("light") == states


@pytest.mark.parametrize("fade", ["down", "off", "color"])
async def test_before_and_after_a_restart(rig, fade):
    await rig.add()
    await begin(rig, fade)
    await rig.restart()
    settled = await stop(rig)
    await rig.restart()
    assert await rig.wire() == await rig.wire_after(30) == settled


@pytest.mark.parametrize("fade", ["on", "off", "color"])
async def test_wipe_evens_out(rig, fade):
    await rig.add()
    await rig.call(
        "select.select_option", "select.desk_transition_style", option="wipe_forward"
    )
    await begin(rig, fade)
    assert len(set(await rig.wire())) > 1
    await rig.call("sk68xx.stop_fade")
    settled = await rig.wire_after(SETTLING)
    assert settled == [settled[0]] * 10 == await rig.wire_after(30)
    assert settled[0] not in (DARK, RED, BLUE)
    assert np.allclose(await replayed(rig, "light.desk"), settled, atol=2)


@pytest.mark.parametrize("effect", ["Color Loop", "Sunrise"])
async def test_cross_fade_of_effects_and_a_sunrise_run_on(rig, effect):
    both = ["light.desk", "light.twin"]
    await rig.add()
    await rig.add("Twin", output="virtual")
    await rig.on(both, effect="Rainbow")
    await rig.on(both, effect=effect, transition=30)
    await pass_seconds(rig, 12, *both)
    await rig.call("sk68xx.stop_fade")
    for seconds in (1, 8, 10):
        await pass_seconds(rig, seconds, *both)
        assert np.allclose(await frame(rig), await frame(rig, "light.twin"), atol=1)
