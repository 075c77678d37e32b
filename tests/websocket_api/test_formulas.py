"""What the card's editor asks for."""

from base64 import b64decode

import numpy as np
import pytest
import pytest_asyncio

from tests.helpers.panel import add_panel
from tests.helpers.rig import segment

from .test_controls import BLUE, DARK, RED, RGB, Card


@pytest_asyncio.fixture
async def card(rig, hass_ws_client):
    await rig.add(**RGB, segments=[segment("Back", 0, 3, reverse=True)])
    return Card(await hass_ws_client())


def frames_of(answer):
    frames = np.frombuffer(b64decode(answer["frames"]), np.uint8)
    return [
        list(map(tuple, each))
        for each in frames.reshape(-1, answer["count"], 3).tolist()
    ]


async def test_a_draft_is_drawn_on_the_light_with_the_present_state(rig, hass, card):
    hass.states.async_set("sensor.a", "3")
    formula = 'rgb(1, 0, 0) * (i < state("sensor.a") + state("sensor.b", default=0))'
    answer = await card.ask("preview_formula", "light.back", formula=formula)
    assert frames_of(answer) == [[DARK, RED, RED, RED]]
    assert (answer["missing"], answer["needs_sound"]) == (["sensor.b"], False)
    assert (rig.state(), "Mine" in rig.attributes()["effect_list"]) == ("off", False)


@pytest.mark.parametrize(
    ("formula", "flashes", "needs_sound"),
    [
        ("wave(t / 4 + x)", False, False),
        ("square(t, 0.5)", True, False),
        ("x < level", None, True),
    ],
)
async def test_a_moving_draft(card, formula, flashes, needs_sound):
    answer = await card.ask("preview_formula", formula=formula)
    assert len(frames_of(answer)) == 4 * answer["fps"]
    assert flashes in (None, answer["flashes"])
    assert answer["needs_sound"] == needs_sound


@pytest.mark.parametrize("name", ["Swell", "List"])
async def test_the_joins_of_a_previews_loop_are_no_flashes(rig, card, name):
    # It starts dark, and is full after the loop's six seconds.
    await rig.save_effect("Swell", "wave(t / 12)")
    await rig.save_effect("Red", "rgb(1, 0, 0)")
    await rig.save_effect("Dark", "0")
    await rig.call("sk68xx.save_playlist", name="List", entries=["Red", "Dark"])
    assert not (await card.ask("preview", effect=name))["flashes"]


@pytest.mark.parametrize("shape", ["panel", "cone"])
async def test_a_large_light_is_thinned_out_but_keeps_its_numbers(rig, card, shape):
    if shape == "panel":
        await add_panel(rig, 128, 64, name="Large", **RGB)
    else:
        await rig.add("Large", pixel_count=8192, options={"shape": "cone"}, **RGB)
    formula = "rgb(1, 0, 0) if i < 4096 and n == 8192 else rgb(0, 0, 1)"
    answer = await card.ask("preview_formula", "light.large", formula=formula)
    assert frames_of(answer) == [[RED] * 256 + [BLUE] * 256]
    assert (answer["width"], len(answer["points"] or ())) == (
        (32, 0) if shape == "panel" else (0, 512)
    )


async def test_a_mistake_comes_with_its_place(card):
    error = (await card.ask("preview_formula", formula="# é\nx + hsvv(1, 1, 1)"))[
        "error"
    ]
    assert (error["line"], error["column"], error["length"]) == (2, 5, 4)
    assert "hsv" in error["translation_placeholders"].values()


async def test_an_entity_that_may_not_be_read_shows_nowhere(
    rig, hass, card, hass_admin_user
):
    hass.states.async_set("sensor.private", "1")
    formula = 'rgb(1, 0, 0) * state("sensor.private")'
    await rig.save_effect("Secret", formula, palette="Ice")
    assert await card.colors("Secret") == {RED}
    assert (await card.ask("formulas"))["saved"] == [
        {
            "name": "Secret",
            "formula": formula,
            "palette": "Ice",
            "is_by_assistant": False,
        }
    ]
    hass_admin_user.groups = []
    hass_admin_user.mock_policy({"entities": {"domains": {"light": True}}})
    assert await card.colors("Secret") == {DARK}
    assert (await card.ask("formulas"))["saved"] == []
    assert await card.ask("preview_formula", formula=formula) == "unauthorized"


async def test_a_saved_effect_is_offered_with_its_users_and_its_settings(rig, card):
    await rig.show_formula("palette(along + bass)")
    await rig.call("sk68xx.save_preset", name="Kept")
    await rig.call("sk68xx.save_playlist", name="List", entries=["Mine"])
    offer = await card.ask("controls")
    (mine,) = (each for each in offer["effects"] if each["kind"] == "formula")
    assert (mine["used_by"], mine["follows_sound"]) == (["Kept", "List"], True)
    assert offer["showing"]["uses"] == ["palette", "direction"]
    await rig.save_effect("Mine", "rgb(0, 0, 1)")
    assert await card.colors("Kept") == await card.colors("List") == {BLUE}
