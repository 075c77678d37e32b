"""Segments through which the strip shows."""

import numpy as np
import pytest

from tests.helpers.panel import add_panel
from tests.helpers.rig import BLUE, DARK, GREEN, RED, WHITE, segment
from tests.helpers.scenes import as_the_editor_saves, write_scenes
from tests.helpers.streams import ddp

OVER = "light.over"
DOTS = [RED, DARK, RED, DARK]


@pytest.fixture
async def layers(rig):
    """Add red dots over a blue strip, of which a part is a segment too."""
    parts = [segment("Over", 2, 5, transparent=True), segment("Under", 4, 6)]
    await rig.add(segments=parts)
    await rig.on(rgbw_color=BLUE)
    await rig.call("sk68xx.set_pixels", OVER, colors=DOTS)


def dotted(color, dot=RED):
    return [color, color, dot, color, dot, *[color] * 5]


async def test_it_starts_off_and_the_strip_shows_through(rig):
    await rig.add(segments=[segment("Over", 0, 9, transparent=True)])
    for _ in range(2):
        await rig.on()
        assert (await rig.wire(), rig.state(OVER)) == ([WHITE] * 10, "off")
        assert rig.attributes()["effect"] == "off"
        await rig.off()


async def test_it_lies_on_the_strip_and_on_shorter_segments(rig, layers):
    assert await rig.wire() == dotted(BLUE)
    await rig.on("light.under", rgbw_color=GREEN)
    assert await rig.wire() == [BLUE, BLUE, RED, BLUE, RED, GREEN, GREEN, *[BLUE] * 3]
    await rig.off(OVER)
    assert await rig.wire() == [BLUE] * 4 + [GREEN] * 3 + [BLUE] * 3


async def test_the_shorter_of_two_is_on_top(rig):
    parts = [
        segment("Top", 0, 2, transparent=True),
        segment("Over", 0, 3, transparent=True),
    ]
    await rig.add(segments=parts)
    await rig.on(rgbw_color=BLUE)
    await rig.call("sk68xx.set_pixels", OVER, colors=[RED, RED, DARK, RED])
    await rig.call("sk68xx.set_pixels", "light.top", colors=[GREEN])
    assert (await rig.wire())[:4] == [GREEN, RED, BLUE, RED]


async def test_a_command_to_the_strip_leaves_it_alone(rig, layers):
    await rig.on(rgbw_color=GREEN)
    assert await rig.wire() == dotted(GREEN)
    await rig.call("sk68xx.set_pixels", colors=[WHITE] * 10)
    assert await rig.wire() == dotted(WHITE)
    await rig.on(effect="Ocean")
    assert ((await rig.wire())[2], rig.attributes()["effect"]) == (RED, "Ocean")
    assert rig.attributes(OVER)["effect"] == "Painted"


async def test_nor_does_it_cut_its_fade_short(rig, layers):
    await rig.on(OVER, brightness=1, transition=100)
    await rig.on(rgbw_color=GREEN, brightness=255, transition=0)
    assert (await rig.wire_after(1))[2][0] > 240


@pytest.mark.parametrize("also", [{}, {"rgbw_color": BLUE}])
async def test_it_follows_the_strips_brightness_and_off(rig, layers, also):
    await rig.on(brightness=128, **also)
    frame = await rig.wire()
    level = frame[0][2]
    assert 40 < level < 70
    assert frame == dotted((0, 0, level, 0), (level, 0, 0, 0))
    await rig.off()
    assert (await rig.wire(), rig.state(OVER)) == ([DARK] * 10, "off")
    await rig.on()
    assert await rig.wire() == frame


async def test_dimmed_it_still_hides_and_fading_out_it_does_less_so(rig, layers):
    await rig.on(OVER, brightness=1)
    assert await rig.wire() == dotted(BLUE, (1, 0, 0, 0))
    await rig.on(OVER, brightness=255)
    await rig.off(OVER, transition=10)
    frame = await rig.wire_after(3)
    assert (frame[3], frame[2][0] + frame[2][2]) == (BLUE, pytest.approx(255, abs=2))
    assert 20 < frame[2][0] < 235


async def test_the_strip_is_on_while_only_it_is(rig, layers):
    await rig.off()
    await rig.on(OVER, rgbw_color=GREEN)
    assert (rig.state(), rig.attributes()["rgbw_color"]) == ("on", GREEN)
    assert await rig.wire() == [DARK] * 2 + [GREEN] * 4 + [DARK] * 4


async def test_twinkle_over_a_painting(rig):
    await rig.add(segments=[segment("Over", 0, 9, transparent=True)])
    await rig.call("sk68xx.set_pixels", colors=[GREEN, BLUE] * 5)
    await rig.on(OVER, effect="Twinkle", rgbw_color=RED)
    frames = np.array([await rig.wire_after(0.7) for _ in range(30)])
    assert frames[..., 0].max() > 240
    beneath = np.array([GREEN, BLUE] * 5) * (1 - frames[..., :1] / 255)
    assert abs(frames[..., 1:] - beneath[..., 1:]).max() <= 2


async def test_text_over_snow(rig):
    await add_panel(rig, 16, 8, [segment("Over", 0, 127, transparent=True)])
    await rig.call("sk68xx.show_text", OVER, text="Hi", color=(90, 0, 0, 0))
    letters = np.array(await rig.wire())
    await rig.off(OVER)
    await rig.call("sk68xx.set_effect", effect="Snow", intensity=100)
    snow = np.array(await rig.wire())
    await rig.on(OVER)
    is_ink = letters.any(axis=1, keepdims=True)
    assert (np.array(await rig.wire()) == np.where(is_ink, letters, snow)).all()
    assert (snow * is_ink).any()


@pytest.mark.parametrize("seconds", [0, 20])
async def test_the_limit_counts_both_layers_and_holds_steady(rig, seconds):
    parts = [segment("Over", 0, 9, transparent=True)]
    await rig.add(segments=parts, max_current_ma=110)
    await rig.on(rgbw_color=(0, 0, 100, 0))
    await rig.call("sk68xx.set_effect", OVER, effect="Strobe", color=(255,) * 4)
    await rig.on(brightness=254, transition=seconds)
    frames = np.array([await rig.wire_after(0.13) for _ in range(20)])
    assert 80 < frames.sum(axis=(1, 2)).max() / 255 * 20 <= 100
    between_flashes = frames[~frames[..., 0].any(axis=1)].sum(axis=(1, 2))
    assert 0 < between_flashes.min() > between_flashes.max() - 4


async def test_presets_scenes_and_restarts_keep_both_layers(rig, hass, layers):
    await rig.call("sk68xx.save_preset", name="Both")
    await write_scenes(hass, before=as_the_editor_saves(hass, "light.desk"))
    for bring_back in (lambda: rig.on(effect="Both"), rig.restore):
        await rig.on(rgbw_color=GREEN)
        await rig.on(OVER, rgbw_color=WHITE)
        await bring_back()
        await rig.restart()
        assert await rig.wire() == dotted(BLUE)
        assert rig.attributes()["effect"] == "Both"


async def test_made_transparent_it_no_longer_repeats_the_strip(rig, hass):
    entry = await rig.add(segments=[segment("Over", 0, 9)])
    await rig.on(effect="Gradient")
    await rig.call("sk68xx.save_preset", name="Old")
    frame = await rig.wire()
    (part,) = entry.subentries.values()
    data = {**part.data, "transparent": True}
    hass.config_entries.async_update_subentry(entry, part, data=data)
    await hass.async_block_till_done()
    for _ in range(2):
        assert (await rig.wire(), rig.state(OVER)) == (frame, "off")
        assert rig.attributes()["effect"] == "Old"
        await rig.on(effect="Old")


async def test_the_strips_sunset_turns_it_off_in_the_end(rig, layers):
    await rig.on(effect="Sunset", transition=10)
    await rig.wait(11)
    assert (await rig.wire_after(1), rig.state()) == ([DARK] * 10, "off")


async def test_a_stream_covers_both_layers(rig, sender):
    parts = [segment("Over", 2, 5, transparent=True)]
    await sender.start(segments=parts)
    await rig.off()
    await rig.on(OVER, rgbw_color=RED)
    await sender.show(ddp([GREEN] * 10, kind=0x1B))
    assert await rig.wire() == [DARK] * 2 + [GREEN] * 4 + [DARK] * 4
    await rig.on(rgbw_color=BLUE)
    assert await rig.wire() == [GREEN] * 10
