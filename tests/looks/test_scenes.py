"""A scene brings back the same frame, in any order and from any state."""

import random

from homeassistant.setup import async_setup_component
import pytest

from tests.helpers.rig import segment

LAYOUTS = {
    "plain": [],
    "gaps": [segment("A", 0, 2), segment("B", 6, 8, reverse=True)],
    "covered": [segment("A", 0, 4), segment("B", 5, 9, mirror=True)],
    "overlaps": [
        segment("A", 0, 6),
        segment("B", 2, 3),
        segment("C", 5, 8, grouping=2),
    ],
    "layers": [
        segment("A", 0, 6, transparent=True),
        segment("B", 2, 3),
        segment("C", 5, 8, transparent=True),
    ],
}
COLORS = [
    {},
    {"rgb_color": (255, 40, 0)},
    {"hs_color": (200, 60)},
    {"rgbw_color": (0, 90, 3, 200)},
    {"color_temp_kelvin": 4100},
]
EFFECTS = [
    {},
    {},
    {"effect": "off"},
    {"effect": "Rainbow"},
    {"effect": "Comet"},
    {"effect": "Kept"},
]
# A change of setting takes time to fade in, so these must stand still.
STILL_EFFECTS = [{}, *({"effect": e} for e in ("off", "Gradient", "Pattern", "Kept"))]


async def stir(rig, lights, chance, effects=EFFECTS):
    for _ in range(chance.randint(1, 5)):
        light = chance.choice(lights)
        if chance.random() < 0.25:
            await rig.off(light)
        else:
            brightness = chance.choice([{}, {"brightness": chance.randint(1, 255)}])
            await rig.on(
                light, **chance.choice(COLORS), **chance.choice(effects), **brightness
            )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("layout", LAYOUTS)
async def test_scene_brings_back_the_frame(rig, hass, layout, seed):
    chance = random.Random(seed)
    await async_setup_component(hass, "scene", {})
    await rig.add(chip=("sk6812_rgbw", "sk6812")[seed % 2], segments=LAYOUTS[layout])
    lights = hass.states.async_entity_ids("light")
    for light in lights:
        await stir(rig, lights, chance)
        await rig.call("sk68xx.save_preset", light, name="Kept")

    for _ in range(40):
        await stir(rig, lights, chance)
        frame = await rig.wire()
        chance.shuffle(lights)
        states = {
            light: (rig.state(light), rig.attributes(light)["effect"])
            for light in lights
        }
        scene = {"scene_id": "before", "snapshot_entities": lights}
        await hass.services.async_call("scene", "create", scene, blocking=True)
        await stir(rig, lights, chance)
        await rig.call("scene.turn_on", "scene.before")
        assert await rig.wire() == frame, states
        assert [rig.state(light) for light in lights] == [
            state for state, _ in states.values()
        ]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("layout", LAYOUTS)
async def test_scene_with_the_settings_brings_back_the_frame(rig, hass, layout, seed):
    chance = random.Random(seed)
    await async_setup_component(hass, "scene", {})
    await rig.add(segments=LAYOUTS[layout])
    lights = hass.states.async_entity_ids("light")
    settings = [
        each
        for each in hass.states.async_entity_ids(("number", "select"))
        if "transition_style" not in each
    ]

    async def stir_all():
        for _ in range(chance.randint(1, 2)):
            # Few values, since Home Assistant skips an entity that has the right one.
            for setting in chance.sample(settings, 3):
                if setting.startswith("number"):
                    value = chance.choice([10, 50])
                    await rig.call("number.set_value", setting, value=value)
                else:
                    is_palette = setting.endswith("palette")
                    option = chance.choice(
                        ["Default", "Ocean"] if is_palette else ["forward", "backward"]
                    )
                    await rig.call("select.select_option", setting, option=option)
            await stir(rig, lights, chance, STILL_EFFECTS)
        if chance.random() < 0.4:
            await rig.on(effect="Gradient")

    for light in lights:
        await stir_all()
        await rig.call("sk68xx.save_preset", light, name="Kept")

    for _ in range(25):
        await stir_all()
        frame = await rig.wire_after(1)
        entities = chance.sample(lights + settings, len(lights + settings))
        states = {
            entity: (rig.state(entity), rig.attributes(entity).get("effect"))
            for entity in entities
        }
        scene = {"scene_id": "before", "snapshot_entities": entities}
        await hass.services.async_call("scene", "create", scene, blocking=True)
        await stir_all()
        await rig.call("scene.turn_on", "scene.before")
        assert await rig.wire_after(1) == frame, states


async def test_scene_brings_back_a_painting(rig, hass):
    await async_setup_component(hass, "scene", {})
    await rig.add(segments=LAYOUTS["gaps"])
    await rig.call("sk68xx.set_pixels", colors=["red", "gold", "blue"] * 3)
    frame = await rig.wire()
    scene = {
        "scene_id": "before",
        "snapshot_entities": ["light.desk", "light.a", "light.b"],
    }
    await hass.services.async_call("scene", "create", scene, blocking=True)
    await rig.on(effect="Fire")
    await rig.call("scene.turn_on", "scene.before")
    assert await rig.wire() == frame
