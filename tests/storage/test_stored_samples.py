"""Each stored format opens whole. A sample is never edited once it is released."""

import json
from pathlib import Path
import shutil

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.helpers.panel import drawing, trimmed
from tests.helpers.rig import BLUE, DARK, GREEN, RED, ROOT, WHITE
from tests.helpers.scenes import write_scenes


def add_sample(rig, version):
    folder = ROOT / "tests/stored" / version
    stored = json.loads((folder / "entry.json").read_text())
    fields = ("data", "options", "title", "entry_id", "version", "minor_version")
    rig.entry = MockConfigEntry(
        domain="sk68xx",
        subentries_data=stored["subentries"],
        **{f: stored[f] for f in fields},
    )
    storage = Path(rig.hass.config.path(".storage"))
    storage.mkdir(exist_ok=True)
    for file in folder.glob("*.json"):
        if not file.name.startswith("entry"):
            shutil.copy(file, storage / json.loads(file.read_text())["key"])
    rig.entry.add_to_hass(rig.hass)
    return rig.entry


async def test_first_release(rig, hass):
    hass.states.async_set("switch.supply", "on")
    hass.states.async_set("sensor.battery", "50")
    assert await hass.config_entries.async_setup(add_sample(rig, "v1").entry_id)
    await rig.restart()  # What it has been rewritten as opens too.
    await rig.wait(0.3)  # The supply settles.

    assert await rig.wire() == [RED, GREEN, BLUE, WHITE, *[DARK] * 4, GREEN, GREEN]
    assert rig.attributes("light.shelf")["effect"] == "Progress"
    await rig.on(effect="Evening")
    assert rig.attributes("light.shelf")["effect"] == "Fire"
    assert rig.attributes("light.shelf")["brightness"] == 128
    assert rig.state("number.shelf_speed") == "20"
    assert rig.state("select.shelf_palette") == "Ocean"
    assert (await rig.wire())[:6] == [WHITE] * 6
    assert not rig.issues()


@pytest.mark.parametrize("restarts", [0, 1])
@pytest.mark.parametrize("version", ["v1.2", "v2"])
async def test_panel_with_playlists_palettes_and_an_indicator(
    rig, hass, version, restarts
):
    """It was stored as a red wipe of 100 s began over blue, which covered the segments."""
    hass.states.async_set("cover.garage", "open")
    rig.clock.seconds += 50
    assert await hass.config_entries.async_setup(add_sample(rig, version).entry_id)
    for _ in range(restarts):
        await rig.restart()
    frame = await rig.wire()
    assert (frame[:3], frame[5:8], frame[94:]) == ([RED] * 3, [BLUE] * 3, [BLUE, RED])
    assert rig.state("select.desk_transition_style") == "wipe_forward"

    for effect, slow in (("Segments", RED), ("All", DARK)):
        await rig.on(effect=effect, transition=0)
        frame = await rig.wire()
        assert (frame[3:5], frame[11:13]) == ([RED, BLUE], [GREEN, DARK])
        assert len(trimmed(drawing(frame[16:80], 8))) == 7
        assert frame[80:94] == [BLUE] * 8 + [slow] * 6
        assert rig.attributes("light.words")["effect"] == "Text: Hi"
        assert rig.attributes("light.list")["effect"] == "Party"

    await rig.on("light.list", effect="Beam")
    assert rig.state("select.list_palette") == "Flag"
    assert BLUE in (await rig.wire())[80:84] + (await rig.wire_after(2))[80:84]
    assert not rig.issues()


async def test_released_playlist_still_repeats(rig, hass):
    assert await hass.config_entries.async_setup(add_sample(rig, "v2").entry_id)
    await rig.on("light.list", effect="off", transition=0)
    await rig.on("light.list", effect="Party", transition=0)
    for seconds, is_blue in (630, True), (600, False):
        await rig.wait(seconds)
        await rig.wire_after(1)
        seen = {p for _ in range(8) for p in (await rig.wire_after(0.5))[80:88]}
        assert (seen == {BLUE}) == is_blue


@pytest.mark.parametrize("restarts", [0, 1])
async def test_playlist_that_ends(rig, hass, restarts):
    """It had just begun: 10 s of red, 10 s of dark, and three hours' fade to blue."""
    rig.clock.seconds += 15
    entry = add_sample(rig, "playlists-1.2")
    assert await hass.config_entries.async_setup(entry.entry_id)
    for _ in range(restarts):
        await rig.restart()
    assert await rig.wire() == [DARK] * 10
    for seconds in (5, 5400):
        await rig.wait(seconds)
    assert (await rig.wire())[0] == pytest.approx((0, 0, 60, 0), abs=1)
    await rig.wait(10**6)
    assert await rig.wire() == [BLUE] * 10
    assert not rig.issues()


@pytest.mark.parametrize("restarts", [0, 1])
async def test_fade_over_a_wipe_and_a_renamed_entity(rig, hass, restarts):
    """Red was halfway through a wipe over blue, when a fade of 100 s to green began."""
    hass.states.async_set("sensor.new", "7")
    rig.clock.seconds += 100
    assert await hass.config_entries.async_setup(add_sample(rig, "v2.2").entry_id)
    for _ in range(restarts):
        await rig.restart()
    frame = await rig.wire()
    assert frame[0] == pytest.approx((127.5, 127.5, 0, 0), abs=1)
    assert frame[15] == pytest.approx((0, 127.5, 127.5, 0), abs=1)
    assert frame[16:] == [WHITE] * 64

    await rig.call("sk68xx.show_text", "light.words", text="7")
    seven = drawing(await rig.wire(), 8)
    for effect in ("Number", "Text 0aa031e3"):
        await rig.on("light.words", effect="off")
        await rig.on("light.words", effect=effect)
        assert drawing(await rig.wire(), 8) == seven
    assert not rig.issues()


async def test_xy_colors_and_a_sunset_from_blue(rig, hass):
    entry = add_sample(rig, "v2.2-colors")
    assert await hass.config_entries.async_setup(entry.entry_id)
    await rig.restart()
    frame = await rig.wire()
    assert frame[5:] == [(0, 0, 10, 0)] * 5
    assert rig.attributes("light.left")["xy_color"] == (0.2, 0.15)
    await rig.on("light.left", effect="off")
    assert frame[:5] == [RED, *(await rig.wire())[1:5]]
    assert not rig.issues()


@pytest.mark.parametrize("restarts", [0, 1])
async def test_looks_in_files_of_their_own(rig, hass, restarts):
    assert await hass.config_entries.async_setup(add_sample(rig, "v3").entry_id)
    for _ in range(restarts):
        await rig.restart()
    await write_scenes(
        hass, before={"light.desk": {"state": "on", "look": "pgftmahkpbeg"}}
    )
    await rig.restore()
    assert await rig.wire() == [RED, BLUE] * 5
    await rig.on(effect="Half")
    assert await rig.wire() == [GREEN] * 5 + [BLUE, RED, BLUE, RED, BLUE]
    assert not rig.issues()


@pytest.mark.parametrize("restarts", [0, 1])
async def test_a_ledmap_with_a_direction_and_a_transparent_segment(rig, hass, restarts):
    """Red had just begun to wipe up over white, for 100 s. The top row has a green dot."""
    rig.clock.seconds += 50
    assert await hass.config_entries.async_setup(
        add_sample(rig, "v1.5-shapes").entry_id
    )
    for _ in range(restarts):
        await rig.restart()
    assert await rig.wire() == [RED] * 4 + [WHITE] * 4 + [GREEN, WHITE]
    await rig.on(effect="Half full", transition=0)
    assert await rig.wire() == [BLUE] * 4 + [DARK] * 4 + [GREEN, DARK]
    assert not rig.issues()


@pytest.mark.parametrize("restarts", [0, 1])
async def test_saved_effects(rig, hass, restarts):
    hass.states.async_set("sensor.level", "2")
    assert await hass.config_entries.async_setup(
        add_sample(rig, "effects-1.1").entry_id
    )
    for _ in range(restarts):
        await rig.restart()
    assert await rig.wire() == [*[RED] * 5, BLUE, GREEN, GREEN, DARK, DARK]
    for name in ("Kept", "List"):
        await rig.on(effect="off")
        await rig.on(effect=name)
        assert await rig.wire() == [RED] * 5 + [BLUE] * 5
    assert not rig.issues()
