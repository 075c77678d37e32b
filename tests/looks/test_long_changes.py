"""Sunrises and long fades, when they are interrupted or Home Assistant restarts."""

from pathlib import Path

import numpy as np
import pytest

from tests.helpers.rig import BLUE, DARK, RED, segment

HALVES = [segment("Left", 0, 4), segment("Right", 5, 9)]


def reboot(clock, date_error=0):
    """Return what happens while the Pi is down for a minute."""

    def meanwhile():
        clock.booted, clock.seconds = clock.time() + 40 + date_error, 20.0

    return meanwhile


@pytest.mark.parametrize("light", ["light.desk", "light.left"])
@pytest.mark.parametrize(
    ("effect", "after"), [("Sunrise", 1), ("Sunrise", 1800), ("Sunset", 1700)]
)
async def test_off_ends_an_effect_that_runs_once(rig, light, effect, after):
    await rig.add(segments=HALVES)
    await rig.on(light, effect=effect, transition=1800, color_name="red")
    await rig.wait(after)
    await rig.off(light)
    await rig.on(light, brightness_pct=100)
    assert (await rig.wire())[:5] == [RED] * 5
    assert rig.attributes(light)["effect"] == "off"


@pytest.mark.parametrize(
    "commands",
    [
        [("light.turn_on", "light.{}", {"brightness": 255})],
        [("light.turn_on", "light.{}", {"brightness": 3})],
        [("light.turn_off", "light.{}", {})],
        [("light.turn_on", "light.{}", {"effect": "Gradient"})],
        [
            ("light.turn_on", "light.{}", {"brightness": 255}),
            ("light.turn_on", "light.{}_left", {"color_name": "blue"}),
            ("light.turn_off", "light.{}_right", {}),
        ],
    ],
    ids=["up", "down", "off", "to an effect", "interrupted"],
)
async def test_long_fade_goes_on_after_a_restart(rig, clock, commands):
    """It is compared with a second strip that stays up."""
    for name in ("desk", "twin"):
        halves = [segment(f"{name} left", 0, 3), segment(f"{name} right", 6, 9)]
        await rig.add(
            name, segments=halves, output="spi" if name == "desk" else "virtual"
        )
        await rig.on(f"light.{name}", color_name="red", brightness=40)
    for action, light, data in commands:
        for name in ("desk", "twin"):
            await rig.call(action, light.format(name), transition=1800, **data)
            await rig.pixels(f"light.{name}")
        clock.seconds += 300

    def minute_passes():
        clock.seconds += 60

    await rig.restart(minute_passes)
    first = rig.decode(rig.pi.spi.transfers[0])
    assert np.allclose(first, await rig.pixels("light.twin"), atol=1)
    assert np.allclose(
        await rig.wire_after(500), await rig.pixels("light.twin"), atol=1
    )
    last = await rig.wire_after(1800)
    assert last == await rig.pixels("light.twin") != first


async def test_long_fade_holds_still_while_home_assistant_is_down(rig):
    await rig.add()
    await rig.on(color_name="red", transition=1800)
    shown = await rig.wire_after(900)
    await rig.shut_down()
    assert rig.latched() == shown != [RED] * 10


@pytest.mark.parametrize("date_error", [0, -86_400 * 365, 86_400 * 365])
@pytest.mark.parametrize("data", [{"color_name": "red"}, {"effect": "Sunset"}])
async def test_wrong_date_leaves_no_light_stuck(rig, clock, date_error, data):
    await rig.add()
    await rig.on(transition=1800, **data)
    await rig.wire_after(900)
    await rig.restart(reboot(clock, date_error))
    await rig.wait(1800)
    assert await rig.wire_after(1) == [DARK if "effect" in data else RED] * 10


async def test_finished_fade_does_not_light_the_room_again(rig, clock):
    await rig.add()
    await rig.on(color_name="red")
    await rig.off(transition=1800)
    await rig.wait(1800)
    await rig.restart(reboot(clock, -86_400))
    assert await rig.wire() == [DARK] * 10


async def test_short_command_ends_a_long_fade_for_good(rig):
    await rig.add()
    await rig.on(color_name="red", transition=1800)
    await rig.on(color_name="blue", brightness=255)
    await rig.restart()
    assert await rig.wire() == [BLUE] * 10


async def test_power_on_off_beats_a_long_fade(rig):
    await rig.add(options={"power_on": "off"})
    await rig.on(color_name="red")
    await rig.off(transition=1800)
    await rig.restart()
    assert await rig.wire() == [DARK] * 10


async def test_one_segment_does_not_hurry_another_through_the_limit(rig):
    await rig.add(segments=HALVES, max_current_ma=110)
    await rig.on("light.left", color_name="red", transition=1800)
    await rig.on("light.right", color_name="blue")
    assert (await rig.wire_after(1))[0][0] < 2


@pytest.mark.parametrize("light", ["light.desk", "light.all"])
@pytest.mark.parametrize(("data", "seconds"), [({}, 600), ({"transition": 2}, 2)])
async def test_default_of_a_light_profile_is_no_length(rig, hass, light, data, seconds):
    profiles = Path(hass.config.path("light_profiles.csv"))
    text = "id,x,y,brightness,transition\ngroup.all_lights.default,,,,2\n"
    await hass.async_add_executor_job(profiles.write_text, text)
    await rig.add()
    await rig.add_group("All", "light.desk")
    await rig.on(light, effect="Sunrise", **data)
    assert (await rig.wire_after(seconds / 2))[0][3] < 100
    assert (await rig.wire_after(seconds / 2))[0][3] == 255
