"""Assist's own agent, and the tool for LLM agents."""

from homeassistant.components import conversation
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    intent,
    llm,
)
from homeassistant.setup import async_setup_component
import pytest

from tests.helpers.rig import DARK, RED, WHITE, segment


@pytest.fixture
async def say(rig, hass):
    for domain in ("homeassistant", "conversation", "llm"):
        assert await async_setup_component(hass, domain, {})
    await rig.add(white_kelvin=2700, segments=[segment("Bob's shelf", 0, 1)])

    async def say(text, user_id=None):
        await hass.async_block_till_done()
        result = await conversation.async_converse(hass, text, None, Context(user_id))
        return result.response.speech["plain"]["speech"]

    return say


@pytest.mark.parametrize(("name", "count"), [("desk", 10), ("Bob's shelf", 2)])
async def test_built_in_sentences(rig, say, name, count):
    for sentence, pixel in [
        (f"turn on the {name}", WHITE),
        (f"set the {name} to red", RED),
        (f"set the {name} brightness to 1%", (1, 0, 0, 0)),
        (f"set the {name} brightness to 100%", RED),
        (f"set the {name} color temperature to warm white", WHITE),
        (f"turn off the {name}", DARK),
    ]:
        await say(sentence)
        assert await rig.wire() == [pixel] * count + [DARK] * (10 - count), sentence


@pytest.mark.parametrize(
    "sentence",
    [
        "set the desk effect to fairy lights",
        "Set Desk light effect to Fairy Lights.",
        "change the effect of the desk to fairy lights",
        "start the fairy lights effect on my desk",
    ],
)
async def test_effect_sentences(rig, say, sentence):
    assert await say(sentence) == "Effect set"
    assert rig.attributes()["effect"] == "Fairy Lights"
    assert len(set(await rig.wire())) > 2
    assert await say("stop the desk effect") == "Effect stopped"
    assert await rig.wire() == [WHITE] * 10


async def test_presets_segments_and_unknown_effects(rig, say):
    await rig.call("sk68xx.save_preset", "light.bob_s_shelf", name="Movie night")
    await say("set Bob's shelf effect to movie night")
    assert rig.attributes("light.bob_s_shelf")["effect"] == "Movie night"
    assert (
        await say("set the desk effect to soup")
        == "Sorry, I know no effect called soup"
    )


async def test_own_palettes_and_playlists(rig, say):
    await rig.save_palette("Club colours", ["red", "red"])
    await rig.call("sk68xx.save_playlist", name="Match day", entries="Gradient")
    assert await say("start the match day effect on the desk") == "Effect set"
    assert await say("set the desk palette to club colours") == "Palette set"
    assert await rig.wire() == [RED] * 10
    assert "no palette called soup" in await say("set the desk palette to soup")


async def test_sentences_follow_exposure_names_and_unloading(rig, hass, say):
    async_expose_entity(hass, "conversation", "light.desk", False)
    assert await say("set the desk effect to fire") != "Effect set"
    assert rig.state() == "off"

    async_expose_entity(hass, "conversation", "light.desk", True)
    device_id = er.async_get(hass).async_get("light.desk").device_id
    dr.async_get(hass).async_update_device(
        device_id, name_by_user="Bar (left) | {x} <y> [z"
    )
    assert await say("set the bar left x y z effect to fire") == "Effect set"

    await hass.config_entries.async_unload(rig.entry.entry_id)
    assert await say("set the bar left x y z effect to fire") != "Effect set"


async def test_speaker_needs_permission(rig, say, hass_read_only_user):
    assert "may not" in await say("set the desk effect to fire", hass_read_only_user.id)
    assert rig.state() == "off"


async def _tools(hass):
    context = llm.LLMContext("test", Context(), "en", "conversation", None)
    api = await llm.async_get_api(hass, "assist", context)
    return api, [tool.name for tool in api.tools if "sk68xx" in tool.name]


async def test_llm_tool(rig, hass, say):
    api, [name, _] = await _tools(hass)

    async def use(**arguments):
        await api.async_call_tool(llm.ToolInput(name, arguments))

    await use(name="Desk", effect="Fire", palette="ice", speed=70)
    assert (rig.attributes()["effect"], rig.state("select.desk_palette")) == (
        "Fire",
        "Ice",
    )
    with pytest.raises(intent.IntentHandleError, match="choices are"):
        await use(name="Desk", effect="Soup")

    study = ar.async_get(hass).async_create("Study")
    shelf = er.async_get(hass).async_get("light.bob_s_shelf")
    dr.async_get(hass).async_update_device(shelf.device_id, area_id=study.id)
    await use(area="Study", effect="Rain")
    assert rig.attributes("light.bob_s_shelf")["effect"] == "Rain"

    async_expose_entity(hass, "conversation", "light.desk", False)
    with pytest.raises(intent.MatchFailedError):
        await use(name="Desk", effect="Rain")
    async_expose_entity(hass, "conversation", "light.bob_s_shelf", False)
    assert (await _tools(hass))[1] == []


async def test_effect_that_needs_sound_says_where_to_set_it(rig, say):
    assert "under Sound in the strip's options" in await say(
        "Set the desk effect to spectrum"
    )
    assert rig.state() == "off"
