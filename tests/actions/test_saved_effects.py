"""The library of effects that people write, and all the places where one can show."""

from unittest.mock import patch

from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
import pytest

from custom_components.sk68xx.looks import effect_names
from tests.helpers.rig import BLUE, DARK, GREEN, RED, WHITE, segment
from tests.helpers.scenes import as_the_editor_saves, write_scenes

HALVES = "rgb(1, 0, 0) if along < 0.5 else rgb(0, 0, 1)"
RED_AND_BLUE = [RED] * 5 + [BLUE] * 5


async def test_it_is_in_every_lights_list_and_outlasts_a_restart(rig):
    await rig.add(segments=[segment("Shelf", 0, 3)])
    await rig.save_effect("Two halves", HALVES)
    await rig.add("Late", output="virtual")
    for light in ("desk", "shelf", "late"):
        assert "Two halves" in rig.attributes(f"light.{light}")["effect_list"]
    await rig.on(effect="two_HALVES")
    await rig.restart()
    assert await rig.wire() == RED_AND_BLUE
    assert rig.attributes()["effect"] == "Two halves"
    assert rig.attributes("light.shelf")["effect"] == "Two halves (whole strip)"
    await rig.on("light.shelf", effect="Two halves")
    assert (await rig.wire())[:5] == [RED, RED, BLUE, BLUE, RED]
    await rig.on("light.shelf", effect="Two halves (whole strip)")
    assert await rig.wire() == RED_AND_BLUE


async def test_it_follows_direction_intensity_speed_and_brightness(rig):
    await rig.add()
    await rig.show_formula(HALVES, direction="backward")
    assert await rig.wire() == RED_AND_BLUE[::-1]
    await rig.show_formula("rgb(0, 1, 0) * (x < intensity)", intensity=30)
    assert await rig.wire_after(1) == [GREEN] * 3 + [DARK] * 7
    await rig.show_formula("rgb(1, 0, 0) * (i == floor(t) % n)", speed=100)
    rig.clock.seconds = 2000.01
    assert (await rig.wire()).index(RED) == 0
    assert (await rig.wire_after(0.5)).index(RED) == 4
    await rig.on(brightness=1)
    assert (await rig.wire())[4] == (1, 0, 0, 0)


async def test_a_colour_tints_one_that_reads_it_and_ends_any_other(rig):
    await rig.add()
    await rig.show_formula("x < 0.5")
    await rig.on(rgbw_color=GREEN)
    assert await rig.wire() == [GREEN] * 5 + [DARK] * 5
    await rig.show_formula(HALVES)
    await rig.on(rgbw_color=WHITE)
    assert (await rig.wire_after(1), rig.attributes()["effect"]) == (
        [WHITE] * 10,
        "off",
    )


async def test_its_own_palette_gives_way_to_the_lights_and_follows_a_rename(rig, hass):
    await rig.add()
    await rig.save_palette("Flag", [RED, BLUE], blend=False)
    await rig.save_palette("Other", [GREEN, WHITE], blend=False)
    await rig.save_effect("Mine", "gradient(x)", palette="flag")
    await rig.call("sk68xx.set_effect", effect="Mine", palette="Other")
    assert await rig.wire() == [GREEN] * 5 + [WHITE] * 5
    await rig.call("sk68xx.set_effect", palette="Default")
    rename = {"name": "Flag", "new_name": "Banner"}
    await hass.services.async_call("sk68xx", "rename_palette", rename, True)
    await rig.restart()
    assert await rig.wire() == RED_AND_BLUE
    await rig.delete_palette("Banner")
    await rig.save_palette("Banner", [RED, BLUE], blend=False)
    assert len(set(await rig.wire_after(1))) == 10


async def test_saving_again_updates_lights_presets_playlists_scenes_and_alerts(
    rig, hass
):
    await rig.add()
    await rig.show_formula("rgb(0, 1, 0)")
    await rig.call("sk68xx.save_preset", name="Kept")
    await rig.call("sk68xx.save_playlist", name="List", entries=["mine"])
    await write_scenes(hass, before=as_the_editor_saves(hass, "light.desk"))
    await rig.save_effect("MINE", HALVES)
    assert await rig.wire_after(1) == RED_AND_BLUE
    assert rig.attributes()["effect"] == "Kept"
    assert "Mine" in rig.attributes()["effect_list"]
    for show in (
        lambda: rig.on(effect="Kept"),
        lambda: rig.on(effect="List"),
        rig.restore,
        lambda: rig.call("sk68xx.notify", effect="Mine"),
    ):
        await rig.on(effect="off", rgbw_color=WHITE)
        await show()
        assert await rig.wire_after(1) == RED_AND_BLUE


@pytest.mark.parametrize("is_loaded", [True, False])
async def test_after_a_deletion_all_fall_back_to_their_colour(rig, hass, is_loaded):
    await rig.add(segments=[segment("Shelf", 0, 3)])
    await rig.show_formula(HALVES, color=GREEN)
    await rig.call("sk68xx.save_preset", name="Kept")
    await rig.call("sk68xx.save_playlist", name="List", entries=["Mine"])
    await write_scenes(hass, before=as_the_editor_saves(hass, "light.desk"))
    await rig.on(brightness=254, transition=100)
    if not is_loaded:
        await hass.config_entries.async_unload(rig.entry.entry_id)
    await rig.delete_effect("mine")
    await rig.wait(101)
    for show in (rig.reload, rig.restart, lambda: rig.on(effect="Kept"), rig.restore):
        await show()
        await rig.on(brightness=255)
        assert (await rig.wire_after(1), rig.attributes()["effect"]) == (
            [GREEN] * 10,
            "off",
        )
    await rig.on(effect="List")
    assert await rig.wire_after(1) == [GREEN] * 10
    assert "Mine" not in rig.attributes()["effect_list"]
    assert not rig.issues()

    await rig.save_effect("Mine", HALVES)
    await rig.on(effect="Kept")
    assert await rig.wire_after(1) == RED_AND_BLUE


async def test_a_built_in_effect_of_a_later_release_does_not_take_its_name(rig):
    await rig.add()
    reserved = effect_names._RESERVED_FROM_SAVED_EFFECTS - {"Stripes"}  # noqa: SLF001
    with patch.object(effect_names, "_RESERVED_FROM_SAVED_EFFECTS", reserved):
        await rig.save_effect("stripes", "rgb(0, 1, 0)")
    await rig.save_effect("Stripes", HALVES)
    await rig.call("sk68xx.save_playlist", name="List", entries=["Stripes"])
    names = [name.lower() for name in rig.attributes()["effect_list"]]
    assert names.count("stripes") == 1
    for name in ("Stripes", "List"):
        await rig.on(effect=name)
        await rig.restart()
        assert await rig.wire() == RED_AND_BLUE


@pytest.mark.parametrize(
    ("name", "key"),
    [
        *(
            (name, "built_in_name")
            for name in (
                *(
                    "fire",
                    "Spectrum",
                    "Colour loop",
                    "off",
                    "None",
                    "Painted",
                    "Segments",
                ),
                *("Text: hi", "Image 0123abcd", "A (whole strip)", "Segments + A"),
            )
        ),
        ("evening", "effect_name_in_use"),
        (" ", "bad_saved_name"),
    ],
)
async def test_a_name_that_means_something_else_is_refused(rig, name, key):
    await rig.add(segments=[segment("Shelf", 0, 3)])
    await rig.call("sk68xx.save_preset", "light.shelf", name="Evening")
    with pytest.raises(ServiceValidationError) as refusal:
        await rig.save_effect(name, "x")
    assert refusal.value.translation_key == key
    assert ("Shelf" in str(refusal.value)) == (name == "evening")


async def test_a_preset_cannot_take_its_name(rig):
    await rig.add()
    await rig.save_effect("Mine", "x")
    with pytest.raises(ServiceValidationError) as refusal:
        await rig.call("sk68xx.save_preset", name="mine")
    assert refusal.value.translation_key == "name_of_saved_effect"


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("a = 1\nrgb(a, wav(x), 0)", r"(?i)line 2, column 8.*wave"),
        ('state("sensor.temprature")', r"(?i)line 1, column 7.*sensor\.temperature"),
        ('since("sun.nothing_like_it")', r"sun\.nothing_like_it"),
        ("x + " * 100_000 + "x", r"\d"),
    ],
    ids=["name", "entity", "other entity", "length"],
)
async def test_a_mistake_is_named_and_nothing_is_saved(rig, hass, formula, words):
    hass.states.async_set("sensor.temperature", "20")
    await rig.add()
    await rig.show_formula(HALVES)
    with pytest.raises(ServiceValidationError, match=words):
        await rig.save_effect("Mine", formula)
    await rig.restart()
    assert await rig.wire() == RED_AND_BLUE


async def test_there_can_be_a_hundred(rig):
    await rig.add()
    for number in range(100):
        await rig.save_effect(f"Effect {number}", "x")
    await rig.save_effect("Effect 7", "y")
    with pytest.raises(ServiceValidationError, match="100"):
        await rig.save_effect("One more", "x")
    with pytest.raises(ServiceValidationError, match="One more"):
        await rig.delete_effect("One more")


async def test_a_failed_write_is_an_error_and_changes_nothing(rig):
    await rig.add()
    await rig.show_formula(HALVES)
    with patch("os.fsync", side_effect=OSError(28, "No space left")):
        for change in (rig.save_effect("Mine", "x"), rig.delete_effect("Mine")):
            with pytest.raises(HomeAssistantError, match="No space left"):
                await change
    assert await rig.wire_after(1) == RED_AND_BLUE


async def test_a_text_of_a_later_release_is_kept_but_not_offered(rig):
    await rig.add()
    await rig.show_formula("wave(x)", color=GREEN)
    file = rig.file("").with_name("sk68xx.effects")
    await rig.restart(
        lambda: file.write_text(file.read_text().replace("wave", "swirl"))
    )
    await rig.save_effect("Other", "x")
    assert (await rig.wire(), rig.issues()) == ([GREEN] * 10, {})
    assert "Mine" not in rig.attributes()["effect_list"]
    assert "swirl" in file.read_text()


async def test_it_takes_all_lights_and_the_right_to_read(
    rig, hass, hass_read_only_user
):
    await rig.add(segments=[segment("Shelf", 0, 3)])
    await rig.save_effect("Mine", "x")
    user, context = hass_read_only_user, Context(hass_read_only_user.id)
    user.mock_policy({"entities": {"entity_ids": {"light.desk": True}}})
    for change in (
        rig.save_effect("New", "x", context),
        rig.delete_effect("Mine", context),
    ):
        with pytest.raises(Unauthorized):
            await change

    named = {"sensor.open": {"read": True}, "sensor.privat": {"read": True}}
    user.mock_policy({"entities": {"domains": {"light": True}, "entity_ids": named}})
    hass.states.async_set("sensor.open", "1")
    await rig.save_effect("New", 'state("sensor.open")', context)
    for state in (None, "at the dentist"):
        if state:
            hass.states.async_set("sensor.private", state)
        with pytest.raises(Unauthorized):
            await rig.save_effect("New", 'unused = since("Sensor.Private")\nx', context)
    with pytest.raises(ServiceValidationError) as refusal:
        await rig.save_effect("New", 'state("sensor.privat")', context)
    assert "sensor.private" not in str(refusal.value)
