"""What shows is a content times a level, and a command moves only its own part."""

from random import Random

import numpy as np
import pytest

from tests.helpers.rig import BLUE, DARK, GREEN, RED, segment
from tests.helpers.twins import (
    CONTENTS,
    add_twin,
    frame,
    pass_seconds,
    save_playlists,
    show,
)

PARTY = CONTENTS["playlist"][0]


class Twins:
    """One light gets all commands, one only the level's and one only the content's."""

    def __init__(self, rig):
        self.rig = rig
        self.lights = "light.both", "light.level", "light.content"
        self.history = []

    async def add(self, **kind):
        for light in self.lights:
            await add_twin(self.rig, light.removeprefix("light."), **kind)

    async def level(self, action="light.turn_on", **data):
        self.history.append((action, data))
        await self.rig.call(action, ["light.both", "light.level"], **data)

    async def content(self, content, seconds=0):
        self.history.append((content, seconds))
        await show(self.rig, ["light.both", "light.content"], content, seconds)

    async def restart(self):
        self.history.append("restart")
        await self.rig.pixels("light.both")
        await self.rig.restart()

    async def check_after(self, *waits):
        """Return the first pixel after each wait, checking the whole frame."""
        seen = []
        for seconds in waits:
            self.history.append(seconds)
            await pass_seconds(self.rig, seconds, *self.lights)
            both, level, content = [await frame(self.rig, n) for n in self.lights]
            # Each of the three is rounded.
            error = abs(both - content * level[:, :1] / 255).max()
            assert error <= 3, "\n".join(str(each)[:99] for each in self.history)
            seen.append(both[0])
        return np.array(seen)


@pytest.fixture
def twins(rig):
    return Twins(rig)


async def test_playlist_plays_on_through_a_dim(rig, twins):
    await twins.add()
    await twins.content(PARTY)
    await twins.check_after(0.25)
    await twins.level(brightness=3, transition=30)
    seen = await twins.check_after(1, 1, 1, 12, 15)
    assert seen.argmax(axis=1).tolist() == [1, 2, 0, 0, 0]
    assert seen[0].max() > 200 > seen[3].max() > 20
    assert seen[4].max() == 1


async def test_playlist_takes_its_transition_to_come_on(rig):
    await rig.add()
    await save_playlists(rig)
    await rig.off()
    await rig.on(effect="Party", transition=30)
    seen = []
    for seconds in (1.25, 1, 13, 15):
        await pass_seconds(rig, seconds)
        seen.append((await frame(rig))[0])
    assert np.argmax(seen, axis=1).tolist() == [1, 2, 0, 0]
    first, second, middle, last = np.max(seen, axis=1)
    assert first < second < 20 < middle < 200
    assert last == 255


async def test_playlist_plays_on_while_it_fades_off(rig, twins):
    await twins.add()
    await twins.content(PARTY)
    await twins.check_after(0.25)
    await twins.level("light.turn_off", transition=30)
    seen = await twins.check_after(1, 1, 1, 27)
    assert seen[:3].argmax(axis=1).tolist() == [1, 2, 0]
    assert tuple(seen[3]) == DARK


@pytest.mark.parametrize("kind", CONTENTS)
async def test_dim_goes_on_under_new_content(rig, twins, kind):
    before, after = CONTENTS[kind]
    await twins.add()
    await twins.content(before)
    await twins.level(brightness=3, transition=30)
    await twins.check_after(10.25)
    await twins.content(after)
    await twins.check_after(1, 4)
    assert (await frame(rig, "light.both")).max() > 20


async def test_color_fades_on_under_a_new_brightness(rig):
    await rig.add()
    await rig.on(rgbw_color=RED)
    await rig.on(rgbw_color=BLUE, transition=60)
    await pass_seconds(rig, 10)
    await rig.on(brightness_pct=50)
    # Half the slider is level 60.
    assert (await rig.wire_after(20))[0] == pytest.approx((30, 0, 30, 0), abs=1.5)
    assert await rig.wire_after(30) == [(0, 0, 60, 0)] * 10


async def test_new_brightness_ends_a_dim(rig):
    await rig.add()
    await rig.on(rgbw_color=RED)
    await rig.on(brightness=3, transition=30)
    await pass_seconds(rig, 10)
    await rig.on(brightness_pct=50)
    assert await rig.wire() == await rig.wire_after(30) == [(60, 0, 0, 0)] * 10


async def test_strips_brightness_leaves_a_segments_color_fade_alone(rig):
    await rig.add(segments=[segment("Shelf", 0, 3)])
    await rig.on(rgbw_color=RED)
    await rig.on("light.shelf", rgbw_color=BLUE, transition=60)
    await pass_seconds(rig, 10)
    await rig.on(brightness_pct=50)
    assert (await rig.wire_after(20))[0] == pytest.approx((30, 0, 30, 0), abs=1.5)


async def test_preset_keeps_a_segments_part_of_the_strips_playlist(rig):
    await rig.add(segments=[segment("Shelf", 0, 3)])
    await save_playlists(rig)
    await rig.on(effect="Party")
    assert rig.attributes("light.shelf")["effect"] == "Playlist (whole strip)"
    await rig.call("sk68xx.save_preset", "light.shelf", name="Mine")
    await rig.on(color_name="white")
    await rig.on("light.shelf", effect="Mine")
    await pass_seconds(rig, 0.25)
    seen = set()
    for _ in range(3):
        await pass_seconds(rig, 1)
        seen.update(await rig.pixels("light.shelf"))
    assert seen == {RED, GREEN, BLUE}


@pytest.mark.parametrize("is_segment", [False, True], ids=["strip", "segment"])
@pytest.mark.parametrize("style", ["fade", "wipe_forward"])
async def test_command_on_one_part_never_alters_the_other(twins, is_segment, style):
    chance = Random(f"{is_segment} {style}")
    await twins.add(is_segment=is_segment, style=style)
    kinds = chance.sample([*CONTENTS] * 2, 2 * len(CONTENTS))
    for turn, kind in enumerate(kinds):
        # Only long fades outlast a restart, and a playlist's step would end one.
        seconds = 0 if kind == "playlist" else chance.choice([0, 12, 40])
        await twins.content(chance.choice(CONTENTS[kind]), seconds)
        await twins.check_after(chance.choice([1.4, 3.4]))
        if chance.random() < 0.3:
            await twins.level("light.turn_off", transition=40)
            await twins.check_after(chance.choice([2, 9]))
        await twins.level(
            brightness=chance.randint(60, 255), transition=chance.choice([0, 12, 40])
        )
        await twins.check_after(chance.choice([1, 3]))
        if turn % 5 == 3:
            await twins.restart()
            await twins.check_after(0, 1)
    await twins.check_after(40)


async def test_flash_of_turn_off_keeps_its_place_in_the_queue(rig):
    await rig.add()
    await rig.on(rgbw_color=RED)
    await rig.together(
        ("light.turn_on", "light.desk", {"flash": "short", "rgbw_color": BLUE}),
        ("light.turn_off", "light.desk", {"flash": "short"}),
    )
    # The newest alert is on top.
    assert await rig.wire_after(0.2) == [RED] * 10
    assert await rig.wire_after(2) == [DARK] * 10


@pytest.mark.parametrize(
    ("kind", "label"),
    [
        ("painting", "Painted"),
        ("bar", "Progress"),
        ("text", "Text"),
        ("picture", "Image"),
        ("playlist", "Playlist"),
    ],
)
async def test_label_alone_brings_back_the_latest_of_its_kind(rig, kind, label):
    light = await add_twin(rig, "desk")
    for content in CONTENTS[kind]:
        await show(rig, light, content)
    shown = await rig.pixels(), rig.attributes()["effect"]
    await rig.on(effect="Fire")
    await rig.restart()
    await rig.on(effect=label)
    assert (await rig.pixels(), rig.attributes()["effect"]) == shown
