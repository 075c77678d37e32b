"""Equal settings give equal frames."""

from unittest.mock import patch

import numpy as np
import pytest

from tests.helpers.rig import RED, segment
from tests.helpers.twins import frame, pass_seconds, save_playlists

BOTH = ["light.desk", "light.twin"]
LOOPING = ["Rainbow", "Running Lights", "Color Waves", "Scanner", "Breathe"]


async def add_both(rig):
    for name in ("Desk", "Twin"):
        await rig.add(name, pixel_count=30, output="virtual")
    await rig.on(BOTH, rgbw_color=RED)


async def check_in_step(rig, one, other, rounding=0):
    seen = set()
    for seconds in (1, 0.4, 7.7):
        await pass_seconds(rig, seconds, one, other)
        pixels = await frame(rig, one)
        difference = abs(pixels - await frame(rig, other)).max()
        assert difference <= rounding, rig.attributes(one)["effect"]
        seen.add(pixels.tobytes())
    assert len(seen) > 1


@pytest.mark.parametrize("history", ["later", "off", "speed", "effect", "restart"])
async def test_strips_whatever_their_history(rig, history):
    await add_both(rig)
    for effect, speed in zip(LOOPING, (60, 35, 70, 45, 50), strict=True):
        lights = "light.twin" if history == "later" else BOTH
        await rig.on(lights, effect=effect)
        await pass_seconds(rig, 1.7, *BOTH)
        await rig.call("sk68xx.set_effect", lights, speed=speed)
        await pass_seconds(rig, 2.3, *BOTH)
        if history == "off":
            await rig.off()
        elif history == "speed":
            await rig.call("sk68xx.set_effect", speed=80)
        elif history == "effect":
            await rig.on(effect="Fire")
        elif history == "restart":
            await rig.restart()
        await pass_seconds(rig, 3.1, *BOTH)
        await rig.call("sk68xx.set_effect", effect=effect, speed=speed)
        await check_in_step(rig, *BOTH)


@pytest.mark.parametrize("delay", [0, 2.3])
async def test_equal_segments(rig, delay):
    await rig.add(pixel_count=50, segments=[segment("A", 0, 19), segment("B", 27, 46)])
    for effect in LOOPING:
        await rig.on("light.a", effect=effect, rgbw_color=RED)
        await pass_seconds(rig, delay)
        await rig.on("light.b", effect=effect, rgbw_color=RED)
        # Each pixel of a strip rounds at a threshold of its own.
        await check_in_step(rig, "light.a", "light.b", rounding=1)


@pytest.mark.parametrize("effect", ["Rainbow", "Breathe"])
async def test_change_of_speed_never_jumps(rig, effect):
    await add_both(rig)
    await rig.on(BOTH, effect=effect)
    await pass_seconds(rig, 1234.5, *BOTH)
    film = [await frame(rig)]
    for speed in (40, 55, 45):
        await rig.call("number.set_value", "number.desk_speed", value=speed)
        # The second change comes while the first is under way.
        for _ in range(15 if speed == 40 else 40):
            film.append(await frame(rig))
            rig.clock.seconds += 1 / 60
    assert 0 < abs(np.diff(film, axis=0)).max() < 30
    await rig.call("number.set_value", "number.twin_speed", value=45)
    await check_in_step(rig, *BOTH)


async def test_sunrise_keeps_its_own_start(rig):
    await add_both(rig)
    await rig.on(effect="Sunrise", transition=100)
    await pass_seconds(rig, 40)
    earlier = await frame(rig)
    await rig.on("light.twin", effect="Sunrise", transition=100)
    await pass_seconds(rig, 40, *BOTH)
    assert np.allclose(await frame(rig, "light.twin"), earlier, atol=1)
    assert (await frame(rig)).sum() > 1.2 * earlier.sum()


async def test_shuffled_playlist_that_one_call_starts(rig):
    def ticking():
        rig.clock.seconds += 0.0003
        return rig.clock.seconds

    await add_both(rig)
    for light in BOTH:
        await save_playlists(rig, light, shuffle=True)
    # A real call reaches its lights one after another.
    with patch.object(rig.clock, "monotonic", ticking):
        await rig.on(BOTH, effect="Party")
    await pass_seconds(rig, 0.25, *BOTH)
    seen = []
    for _ in range(18):
        seen.append([(await rig.pixels(light))[0] for light in BOTH])
        await rig.wait(1)
    one, other = zip(*seen, strict=True)
    assert one == other
    assert len({one[n : n + 3] for n in range(0, 18, 3)}) > 1
