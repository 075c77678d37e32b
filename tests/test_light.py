"""The light: its modes, fades, effects and flashes."""

from itertools import pairwise
from pathlib import Path

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import probatio as vol
import pytest

from tests.helpers.fakes.datasheets import CHIP_IDS, die_count
from tests.helpers.rig import BLUE, DARK, GREEN, RED, segment


async def test_entities(rig, hass):
    await rig.add(segments=[segment("Shelf", 0, 4)])
    per_light = [
        "light.{}",
        "number.{}_speed",
        "number.{}_intensity",
        "select.{}_palette",
        "select.{}_direction",
        "select.{}_transition_style",
    ]
    assert set(er.async_get(hass).entities) == {
        *(name.format(light) for name in per_light for light in ("desk", "shelf")),
        "sensor.desk_power",
        "sensor.desk_energy",
        "sensor.desk_current",
        "binary_sensor.desk_power_limited",
        "button.desk_identify",
    }


@pytest.mark.parametrize("chip", CHIP_IDS)
async def test_modes_and_pure_dies(rig, chip):
    await rig.add(chip=chip)
    dies = die_count(chip)
    modes = ["color_temp", "rgb", "rgbw"][: dies - 1]
    modes += ["white"] * chip.endswith("rgbw")
    assert rig.attributes()["supported_color_modes"] == [*modes, "xy"]
    for die in range(dies):
        alone = tuple(255 * (each == die) for each in range(dies))
        if die < 3:
            await rig.on(rgb_color=alone[:3], brightness=255)
            assert await rig.wire() == [alone] * 10
        if dies == 4:
            await rig.on(rgbw_color=alone)
            assert await rig.wire() == [alone] * 10


@pytest.mark.parametrize(
    ("mode", "color"),
    [
        ("rgb", {"rgb_color": (255, 136, 1)}),
        ("rgbw", {"rgbw_color": (1, 2, 3, 4)}),
        ("color_temp", {"color_temp_kelvin": 1900}),
    ],
)
async def test_state_is_what_was_asked_for_even_during_a_fade(rig, mode, color):
    await rig.add()
    await rig.on(brightness=3, transition=60, **color)
    expected = {"brightness": 3, "color_mode": mode, "effect": "off", **color}
    assert expected.items() <= rig.attributes().items()
    assert await rig.wire() == [DARK] * 10


@pytest.mark.parametrize(("gamma", "green"), [(1, 128), (2.2, 56)])
async def test_gamma(rig, gamma, green):
    await rig.add(chip="sk6812", options={"gamma": gamma})
    await rig.on(rgb_color=(255, 128, 0))
    assert (await rig.wire())[0] == (255, green, 0)


async def test_white_balance_trims_the_dies(rig):
    await rig.add(chip="sk6812", options={"white_balance": [255, 204, 102]})
    await rig.on(rgb_color=(255, 255, 255))
    assert (await rig.wire())[0] == (255, 204, 102)


@pytest.mark.parametrize("seconds", [0.5, 45, 6553])
async def test_fade_takes_its_time(rig, seconds):
    await rig.add()
    await rig.on(rgb_color=(255, 0, 0))
    await rig.on(rgb_color=(0, 0, 255), transition=seconds)
    red, _, blue, _ = (await rig.wire_after(seconds / 2))[0]
    assert (red, blue) == pytest.approx((127.5, 127.5), abs=1)
    assert await rig.wire_after(seconds / 2) == [BLUE] * 10


async def test_default_transition(rig):
    await rig.add(options={"default_transition": 2})
    await rig.on(rgb_color=(255, 0, 0))
    assert 0 < (await rig.wire_after(1))[0][0] < 255
    assert await rig.wire_after(1) == [RED] * 10


async def test_command_during_a_fade_goes_on_from_what_is_shown(rig):
    await rig.add()
    await rig.on(rgb_color=(255, 0, 0), transition=45)
    shown = await rig.wire_after(30)
    await rig.on(rgb_color=(0, 255, 0), transition=45)
    assert await rig.wire() == shown
    assert await rig.wire_after(45) == [GREEN] * 10


async def test_repeating_a_command_changes_nothing(rig):
    await rig.add()
    await rig.on(rgb_color=(255, 0, 0), transition=10)
    shown = await rig.wire_after(6)
    await rig.on(rgb_color=(255, 0, 0), transition=10)
    assert await rig.wire() == shown
    assert await rig.wire_after(4) == [RED] * 10


async def test_off_cuts_a_slow_fade_to_off_short(rig):
    await rig.add()
    await rig.on(rgb_color=(255, 0, 0))
    await rig.off(transition=600)
    await rig.off()
    assert await rig.wire() == [DARK] * 10


async def test_off_fades_the_running_effect_and_on_resumes_it(rig):
    await rig.add()
    await rig.on(effect="rAINBOW")
    await rig.off(transition=10)
    frames = [await rig.wire_after(2) for _ in range(3)]
    assert all(sum(map(sum, a)) > sum(map(sum, b)) > 0 for a, b in pairwise(frames))
    assert len({max(range(10), key=lambda n: frame[n][0]) for frame in frames}) == 3
    assert await rig.wire_after(4) == [DARK] * 10
    await rig.on()
    assert rig.attributes()["effect"] == "Rainbow"
    assert len(set(await rig.wire())) == 10


async def test_color_tints_or_ends_an_effect(rig):
    await rig.add()
    await rig.on(effect="Breathe", rgb_color=(255, 0, 0))
    await rig.on(rgb_color=(0, 0, 255))
    assert rig.attributes()["effect"] == "Breathe"
    red, green, blue, white = (await rig.wire_after(1))[0]
    assert red == green == white == 0 < blue < 255

    await rig.on(effect="Rainbow")
    await rig.on(rgb_color=(0, 255, 0))
    assert rig.attributes()["effect"] == "off"
    assert await rig.wire() == [GREEN] * 10


async def test_effect_off_returns_to_the_color(rig):
    await rig.add()
    await rig.on(effect="Candle", rgb_color=(255, 0, 0))
    await rig.on(effect="off")
    assert await rig.wire() == [RED] * 10


async def test_unknown_effect_from_a_group_is_ignored(rig, hass):
    await rig.add()
    group = {"platform": "group", "name": "All", "entities": ["light.desk"]}
    await hass.async_start()
    await async_setup_component(hass, "group", {})
    platform = hass.data["light"]
    await platform.async_setup_platform("group", group)
    await hass.async_block_till_done()
    await rig.on("light.all", effect="prism", rgb_color=(255, 0, 0))
    assert await rig.wire() == [RED] * 10


async def test_sunrise_runs_once_over_the_transition(rig):
    await rig.add()
    await rig.on(effect="Sunrise", transition=100)
    assert await rig.wire() == [DARK] * 10
    red, green, blue, white = (await rig.wire_after(20))[5]
    assert red > green + blue + white
    day = await rig.wire_after(80)
    assert day[0][3] == 255
    assert await rig.wire_after(1000) == day


async def test_sunset_turns_the_light_off(rig):
    await rig.add()
    await rig.on(effect="Sunset", transition=100, rgb_color=(255, 0, 0))
    assert (await rig.wire())[0][3] == 255
    await rig.wait(100)
    assert (rig.state(), await rig.wire()) == ("off", [DARK] * 10)
    await rig.on()
    assert await rig.wire() == [RED] * 10


@pytest.mark.parametrize("action", ["light.turn_on", "light.turn_off"])
async def test_flash_leaves_a_dark_light_off(rig, action):
    await rig.add()
    await rig.on(rgb_color=(255, 0, 0))
    await rig.off()
    await rig.call(action, flash="short")
    frames = [(await rig.wire_after(seconds))[0] for seconds in (0.2, 0.4, 0.4, 1)]
    assert frames == [RED, DARK, RED, DARK]
    assert rig.state() == "off"


async def test_segments_change_in_the_callers_context(rig, hass):
    await rig.add(segments=[segment("Shelf", 0, 4)])
    context = Context()
    await hass.services.async_call(
        "light", "turn_on", {"entity_id": "light.desk"}, blocking=True, context=context
    )
    assert hass.states.get("light.shelf").context is context


def _fields_with(number):
    for field in ("", "_pct", "_step", "_step_pct"):
        yield {f"brightness{field}": number}
    for field in ("transition", "color_temp_kelvin", "white"):
        yield {field: number}
    for mode, size in {"hs": 2, "xy": 2, "rgb": 3, "rgbw": 4, "rgbww": 5}.items():
        for place in range(size):
            yield {f"{mode}_color": [number if i == place else 1 for i in range(size)]}


@pytest.mark.parametrize("action", ["turn_on", "turn_off", "toggle"])
@pytest.mark.parametrize("number", ["nan", "inf", "-inf"])
async def test_number_that_is_not_finite_changes_nothing(rig, action, number):
    await rig.add()
    for data in _fields_with(float(number)):
        if number != "nan" and data.keys() & {"transition", "brightness_step_pct"}:
            continue  # Home Assistant clamps these to their range.
        # Home Assistant's own arithmetic raises the last two, before we are called.
        errors = ServiceValidationError, vol.Invalid, ValueError, OverflowError
        with pytest.raises(errors):
            await rig.call(f"light.{action}", **data)
        assert (rig.state(), await rig.wire()) == ("off", [DARK] * 10), data


@pytest.mark.parametrize("name", ["odd", "light.desk.default"])
async def test_profile_that_is_not_finite_is_refused(rig, hass, name):
    text = f"id,x,y,brightness,transition\n{name},,,255,nan\n"
    profiles = Path(hass.config.path("light_profiles.csv"))
    await hass.async_add_executor_job(profiles.write_text, text)
    await rig.add()
    for action in ("light.turn_on", "light.toggle"):
        with pytest.raises(ServiceValidationError, match="transition must be a finite"):
            await rig.call(action, **({"profile": name} if name == "odd" else {}))
    assert await rig.wire() == [DARK] * 10
