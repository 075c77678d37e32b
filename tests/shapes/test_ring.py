"""Rings, and segments that cross their seam."""

import numpy as np
import pytest

from custom_components.sk68xx.shapes.forms import ring
from tests.helpers.model import Model
from tests.helpers.panel import drawing
from tests.helpers.rig import BLUE, DARK, GREEN, RED, WHITE, segment
from tests.helpers.shapes import drift, film

TOP = "light.top"


async def add_ring(rig, first=8, last=1, **fields):
    data = {key: fields.pop(key) for key in fields.keys() & {"max_current_ma"}}
    parts = [segment("Top", first, last, **fields)]
    await rig.add(segments=parts, options={"shape": "ring"}, **data)


@pytest.mark.parametrize(
    "name",
    ["Rainbow", "Running Lights", "Color Waves", "Stripes", "Plasma", "Fire", "Aurora"],
)
@pytest.mark.parametrize("intensity", [30, 80])
def test_no_seam_shows(name, intensity):
    model = Model("sk6812", 61, shape=ring(61)).on(effect=name, intensity=intensity)
    frames = np.array(model.film(60, 300))
    steps = abs(frames - np.roll(frames, 1, axis=1)).sum(axis=2).mean(axis=0)
    assert steps[0] <= 1.1 * steps[1:].max()


async def test_fire_burns_at_the_bottom_and_snow_falls_down_both_sides(rig):
    await rig.add(pixel_count=40, output="virtual", options={"shape": "ring"})
    await rig.on(effect="Fire")
    heat = (await film(rig, 10, 20)).mean(axis=0)
    assert heat[17:24].min() > 5 * heat[[38, 39, 0, 1, 2]].max()
    await rig.on(effect="Snow")
    frames = await film(rig, 20, 100)
    assert drift(frames[:, :20], np.arange(20), 3) == 1
    assert drift(frames[:, 20:], np.arange(20), 3) == -1


@pytest.mark.parametrize("reverse", [False, True])
async def test_a_painting_runs_across_the_seam(rig, reverse):
    await add_ring(rig, reverse=reverse)
    colors = [RED, GREEN, BLUE, WHITE]
    await rig.call("sk68xx.set_pixels", TOP, colors=colors)
    colors = colors[::-1] if reverse else colors
    assert await rig.pixels(TOP) == colors
    await rig.restart()
    assert await rig.wire() == [*colors[2:], *[DARK] * 6, *colors[:2]]
    await rig.call("sk68xx.set_pixels", colors=[RED], start=4)
    assert await rig.wire() == [*colors[2:], DARK, DARK, RED, *[DARK] * 3, *colors[:2]]


async def test_its_part_of_the_strips_painting_can_be_painted_over(rig):
    await add_ring(rig)
    await rig.call("sk68xx.set_pixels", colors=[RED, GREEN] * 4 + [BLUE, WHITE])
    await rig.call("sk68xx.set_pixels", TOP, colors=[DARK], start=2)
    assert await rig.pixels(TOP) == [BLUE, WHITE, DARK, GREEN]


async def test_a_segment_of_the_whole_ring_moves_its_start(rig):
    await add_ring(rig, 7, 6)
    await rig.call("sk68xx.show_progress", TOP, value=50)
    assert drawing(await rig.wire(), 10) == ["##.....###"]


async def test_a_wipe_an_alert_and_stop_fade_across_the_seam(rig):
    await add_ring(rig)
    await rig.call("sk68xx.notify", TOP, color=BLUE, duration=2)
    assert await rig.wire_after(1) == [BLUE] * 2 + [DARK] * 6 + [BLUE] * 2
    await rig.call(
        "select.select_option", "select.top_transition_style", option="wipe_forward"
    )
    await rig.on(TOP, rgbw_color=RED, transition=20)
    assert await rig.wire_after(10) == [DARK] * 8 + [RED] * 2
    await rig.call("sk68xx.stop_fade", TOP)
    frame = await rig.wire_after(1)
    assert frame[0] == frame[9] == pytest.approx((127, 0, 0, 0), abs=2)


async def test_an_effect_across_the_seam_is_as_on_a_line_and_within_the_limit(rig):
    await add_ring(rig, 6, 3, max_current_ma=60)
    await rig.add(
        "Line",
        output="virtual",
        segments=[segment("Part", 0, 7)],
        max_current_ma=60,
    )
    await rig.on([TOP, "light.part"], effect="Comet")
    for _ in range(8):
        rig.clock.seconds += 0.6
        across, straight = await rig.pixels(TOP), await rig.pixels("light.part")
        assert abs(np.array(across) - straight).max() <= 1
        assert np.sum(across) / 255 * 20 + 10 <= 60
