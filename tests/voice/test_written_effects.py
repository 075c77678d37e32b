"""An LLM agent writes an effect, and people ask for it by name."""

import re

from homeassistant.components import conversation
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import intent, llm
from homeassistant.setup import async_setup_component
import pytest

from custom_components.sk68xx.formula import FUNCTIONS, INPUTS
from tests.helpers.rig import BLUE, DARK, GREEN, RED, segment

TOOL = "sk68xx__Sk68xxWriteEffect"


async def assist(hass, user_id=None):
    context = llm.LLMContext("test", Context(user_id), "en", "conversation", None)
    return await llm.async_get_api(hass, "assist", context)


@pytest.fixture
async def write(rig, hass):
    for domain in ("homeassistant", "conversation", "llm"):
        assert await async_setup_component(hass, domain, {})
    await rig.add(segments=[segment("Shelf", 0, 1)])

    async def write(formula, effect_name="Northern lights", user_id=None, **target):
        arguments = {"formula": formula, "effect_name": effect_name}
        arguments |= target or {"name": "Shelf", "area": ""}
        api = await assist(hass, user_id)
        return await api.async_call_tool(llm.ToolInput(TOOL, arguments))

    return write


async def test_it_corrects_a_mistake_and_then_refines_its_effect(rig, write):
    await rig.call("sk68xx.set_effect", "light.shelf", palette="Fire", intensity=0)
    await rig.off()
    result = await write("glow = 1\nrgb(0, gloww, 0)")
    assert result.error
    assert re.search(r"(?i)line 2, column 8.*glow", result.data["error"])
    assert await rig.wire() == [DARK] * 10

    for formula, color in ("rgb(0, intensity * 2, 0)", GREEN), ("rgb(0, 0, 1)", BLUE):
        result = await write(formula)
        assert result.data == {"effect": "Northern lights", "lights": ["Shelf"]}
        assert await rig.wire_after(1) == [color] * 2 + [DARK] * 8
        await rig.restart()


async def test_it_cannot_replace_what_a_person_wrote_or_edited(rig, write):
    assert not (await write("rgb(0, 1, 0)")).error
    await rig.save_effect("Northern lights", "rgb(1, 0, 0)")
    await rig.restart()
    assert (await write("rgb(0, 0, 1)", "northern-lights")).error
    assert (await rig.wire())[0] == RED


async def test_it_reads_only_exposed_entities(rig, hass, write):
    formula = 'rgb(state("sensor.secret", default=0), 0, 0)'
    missing = await write(formula)
    hass.states.async_set("sensor.secret", "1")
    hidden = await write(formula)
    assert (hidden.error, hidden.data) == (True, missing.data)
    async_expose_entity(hass, "conversation", "sensor.secret", True)
    assert not (await write(formula)).error
    assert (await rig.wire())[0] == RED


async def test_nothing_is_saved_without_an_exposed_light_or_the_right(
    rig, hass, write, hass_read_only_user
):
    assert (await write("x", name="")).error
    with pytest.raises(Unauthorized):
        await write("x", user_id=hass_read_only_user.id)
    async_expose_entity(hass, "conversation", "light.shelf", False)
    with pytest.raises(intent.MatchFailedError):
        await write("x")
    assert "Northern lights" not in rig.attributes()["effect_list"]


async def test_the_description_teaches_every_name_with_an_example_that_runs(
    rig, hass, write
):
    (tool,) = (each for each in (await assist(hass)).tools if each.name == TOOL)
    words = re.findall(r"\w+", tool.description)
    assert {*INPUTS, *FUNCTIONS} <= set(words)
    assert len(tool.description.split()) < 450
    example = "\n".join(tool.description.splitlines()[-3:])
    assert not (await write(example, name="Desk")).error
    assert await rig.wire() != await rig.wire_after(5)


async def test_a_saved_effect_is_asked_for_by_its_name(rig, hass, write):
    await rig.save_effect("Green glow", "rgb(0, 1, 0)")
    await hass.async_block_till_done()
    await conversation.async_converse(
        hass, "set the desk effect to green glow", None, Context()
    )
    assert await rig.wire() == [GREEN] * 10
