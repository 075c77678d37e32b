"""The strip's light reports a colour that shows."""

import pytest

from tests.helpers.rig import BLUE, GREEN, RED, segment

PARTS = ["light.short", "light.long"]


async def add(rig, pixel_count=10):
    """Add a strip at 6000 K, whose segments cover its first ten pixels."""
    segments = [segment("Short", 0, 2), segment("Long", 3, 9)]
    await rig.add(pixel_count=pixel_count, segments=segments)
    await rig.on(color_temp_kelvin=6000)


async def test_warmer_makes_the_room_warmer(rig):
    await add(rig)
    await rig.on(PARTS, color_temp_kelvin=2700)
    before = await rig.wire()
    assert rig.attributes()["color_temp_kelvin"] == 2700
    await rig.restart()
    assert rig.attributes()["color_temp_kelvin"] == 2700
    await rig.on(color_temp_kelvin=rig.attributes()["color_temp_kelvin"] - 500)
    for (red, _, _, white), old in zip(await rig.wire(), before, strict=True):
        assert red / white > old[0] / old[3]


async def test_color_of_most_lit_pixels(rig):
    await add(rig)
    await rig.on("light.long", rgbw_color=BLUE)
    await rig.on("light.short", rgbw_color=RED)
    assert rig.attributes()["rgbw_color"] == BLUE
    await rig.off("light.long")
    assert rig.attributes()["rgbw_color"] == RED


async def test_segment_on_a_dark_strip(rig):
    await add(rig, 20)
    await rig.off()
    await rig.on("light.short", rgbw_color=RED)
    assert rig.attributes()["rgbw_color"] == RED


async def test_own_color_while_it_shows_anywhere(rig):
    await add(rig, 11)
    await rig.on(PARTS, color_temp_kelvin=2700)
    assert rig.attributes()["color_temp_kelvin"] == 6000


@pytest.mark.parametrize("pixel_count", [10, 12])
@pytest.mark.parametrize("lights", [["light.desk"], ["light.desk", *PARTS]])
@pytest.mark.parametrize("short", [{"color_temp_kelvin": 2700}, {"rgbw_color": RED}])
async def test_snapshot_stays_exact(rig, pixel_count, lights, short):
    await add(rig, pixel_count)
    await rig.on("light.long", color_temp_kelvin=2700)
    await rig.on("light.short", brightness=90, **short)
    shown, reported = await rig.wire(), rig.attributes()
    await rig.snapshot(*lights)
    for action, data in ("on", {"rgbw_color": GREEN}), ("off", {}):
        await rig.call(f"light.turn_{action}", **data)
        await rig.restore()
        assert await rig.wire() == shown
        assert rig.attributes() == reported
