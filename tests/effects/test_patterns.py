"""A palette's colours in turn, standing or marching."""

import numpy as np
import pytest

from tests.helpers.rig import BLUE, GREEN, RED, WHITE

YELLOW = (255, 255, 0, 0)


@pytest.mark.parametrize("blend", [True, False])
@pytest.mark.parametrize("colors", [[RED, WHITE], [RED, GREEN, BLUE, WHITE, YELLOW]])
async def test_pattern_shows_all_of_ones_own_colours(rig, colors, blend):
    await rig.add(pixel_count=40)
    await rig.save_palette("Mine", colors, blend=blend)
    for intensity, width in (0, 1), (50, 4):
        await rig.call(
            "sk68xx.set_effect", effect="Pattern", palette="Mine", intensity=intensity
        )
        blocks = [color for color in colors * 20 for _ in range(width)]
        assert await rig.wire_after(1) == blocks[:40]


@pytest.mark.parametrize(("intensity", "width"), [(0, 1), (50, 4), (100, 16)])
async def test_stripes_glide_along_in_turn(rig, intensity, width):
    await rig.add(pixel_count=48)
    await rig.save_palette("Flag", [RED, GREEN, BLUE])
    await rig.call(
        "sk68xx.set_effect", effect="Stripes", palette="Flag", intensity=intensity
    )
    rig.clock.seconds = 4500
    for moved in range(3):
        stripes = [color for color in [RED, GREEN, BLUE] * 16 for _ in range(width)]
        expected = np.roll(stripes[:48], moved, axis=0)
        assert abs(np.array(await rig.wire()) - expected).max() <= 1
        # Halfway to the next pixel, an edge is half of each colour.
        halfway = (expected + np.roll(expected, 1, axis=0)) / 2
        assert abs(np.array(await rig.wire_after(0.75 / width)) - halfway).max() <= 1
        rig.clock.seconds += 0.75 / width
