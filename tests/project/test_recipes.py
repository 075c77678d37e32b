"""The manual's recipes, as they stand on the page."""

import asyncio
from datetime import date, datetime, timedelta
from itertools import groupby
import re

from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.yaml import parse_yaml
import numpy as np
import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.helpers.flows import Flow, connect
from tests.helpers.panel import add_panel
from tests.helpers.rig import DARK, ENGLISH, RED, ROOT, segment
from tests.helpers.twins import pass_seconds

SECTIONS = dict(
    part.split("\n", 1)
    for part in (ROOT / "docs/recipes.md").read_text().split("\n## ")
)


def examples(title):
    texts = re.findall(r"```yaml\n(.*?)```", SECTIONS[title], re.DOTALL)
    return [parse_yaml(text) for text in texts]


def answers(title, labels, column=1):
    """Return what a recipe's table says for the fields of one form."""
    lines = re.findall(r"^\| (.*) \|$", SECTIONS[title], re.MULTILINE)
    rows = {cells[0]: cells[column] for cells in (line.split(" | ") for line in lines)}
    return {key: rows[label] for key, label in labels.items() if label in rows}


async def run_script(hass, title):
    await async_setup_component(
        hass, "script", {"script": {"mine": examples(title)[0]}}
    )
    await hass.services.async_call("script", "mine", blocking=True)


@pytest.fixture
async def follow(rig, hass):
    """Return a function that adds a recipe's automation."""

    async def follow(title):
        config = examples(title)[-1]
        assert await async_setup_component(hass, "automation", {"automation": config})
        await hass.async_block_till_done()

    yield follow
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


@pytest.fixture
def just_before(hass, freezer):
    """Return a function that stops time before a moment, and gives one that passes it."""

    def just_before(moment):
        zone = dt_util.get_default_time_zone()
        freezer.move_to(datetime.fromisoformat(moment).replace(tzinfo=zone))
        freezer.tick(-1)

        async def go_on():
            freezer.tick(1.6)
            async_fire_time_changed(hass)
            await hass.async_block_till_done()

        return go_on

    return just_before


async def test_stairs(rig, hass, follow):
    await rig.add("Stairs")
    hass.states.async_set("binary_sensor.stairs_top", "off")
    await follow("Stairs")
    hass.states.async_set("binary_sensor.stairs_top", "on")
    async with asyncio.timeout(20):
        while rig.state("light.stairs") == "off":  # noqa: ASYNC110
            await asyncio.sleep(0.01)
    await rig.pixels("light.stairs")
    rig.clock.seconds += 1.5
    frame = await rig.pixels("light.stairs")
    assert frame[0] == DARK != frame[-1]


async def test_wake_up(rig, follow, just_before):
    go_on = just_before("2027-01-04 06:40")
    await rig.add("Bedroom")
    await follow("Wake-up")
    await go_on()
    rig.clock.seconds += 1200
    assert (await rig.pixels("light.bedroom"))[0][3] == 255


async def test_doorbell(rig, hass, follow):
    await rig.add("Hall")
    await follow("Doorbell")
    hass.states.async_set("binary_sensor.doorbell", "on")
    await hass.async_block_till_done()
    await rig.pixels("light.hall")
    rig.clock.seconds += 1
    assert max(blue for _, _, blue, _ in await rig.pixels("light.hall")) > 100
    assert rig.state("light.hall") == "off"


async def test_hold_to_dim(rig, hass, follow):
    async def send(button, event_type):
        moment = str(rig.clock.seconds)
        hass.states.async_set(f"event.{button}", moment, {"event_type": event_type})
        await hass.async_block_till_done()

    async def hold(button, seconds):
        await send(button, "long_press")
        shown = (await rig.wire_after(seconds))[0][0]
        await send(button, "long_release")
        assert (await rig.wire_after(10))[0][0] == pytest.approx(shown, abs=2)
        return rig.attributes()["brightness"]

    await rig.add()
    await rig.on(color_name="red")
    await follow("Hold to dim")
    assert 3 < await hold("remote_down", 3) < await hold("remote_up", 2) < 255
    assert await hold("remote_down", 6) == 3


async def test_cove(rig, hass, follow, just_before):
    minutes = iter(range(5, 60, 5))

    async def at_elevation(degrees):
        hass.states.async_set("sun.sun", "above_horizon", {"elevation": degrees})
        await just_before(f"2027-01-04 12:{next(minutes):02}")()
        return rig.attributes("light.cove").get("color_temp_kelvin")

    just_before("2027-01-04 12:01")
    await rig.add("Cove", segments=[segment("Corner", 0, 3)])
    await rig.on("light.cove", color_temp_kelvin=3000, brightness=100)
    await follow("Cove that follows the sun")
    assert [await at_elevation(d) for d in (50, 12, -20)] == [5000, 3600, 2200]
    assert rig.attributes("light.cove")["brightness"] == 100

    await rig.off("light.cove")
    await at_elevation(12)
    assert rig.state("light.cove") == "off"
    await rig.on("light.cove")
    await hass.async_block_till_done()
    assert rig.attributes("light.cove")["color_temp_kelvin"] == 3600

    for light, data in (
        ("light.cove", {"color_name": "red"}),
        ("light.cove", {"effect": "Fire", "color_temp_kelvin": 3000}),
        ("light.corner", {"color_name": "red"}),
    ):
        await rig.on("light.cove", effect="off", color_temp_kelvin=3000)
        await rig.on(light, **data)
        states = hass.states.async_all("light")
        await at_elevation(50)
        assert hass.states.async_all("light") == states


@pytest.mark.parametrize(
    ("day", "hours"),
    [("2027-01-04", 11.5), ("2027-03-13", 10.5)],
    ids=["usual", "short"],
)
async def test_night_light(rig, hass, follow, just_before, day, hours):
    async def after(*waits):
        for seconds in waits:
            await pass_seconds(rig, seconds, "light.nursery")
            # Home Assistant's timers count from the frozen time, not from the last wait.
            async_fire_time_changed(hass, fire_all=True)
        return set(await rig.pixels("light.nursery"))

    go_on = just_before(f"{day} 19:30")
    await rig.add("Nursery", segments=[segment("Cot", 0, 3)])
    await run_script(hass, "Night light")
    await follow("Night light")
    await go_on()
    [glow] = await after(10)
    assert max(glow) == 10
    assert await after(1790) == {glow}
    assert {max(pixel) for pixel in await after(600)} <= {4, 5, 6}
    await rig.restart()
    assert {max(pixel) for pixel in await after(0)} <= {4, 5, 6}
    assert await after(600) == {DARK}
    assert await after(hours * 3600 - 3000 - 5) == {DARK}
    assert await after(5, 60) == {(0, 5, 0, 0)}

    go_on = just_before(f"{date.fromisoformat(day) + timedelta(days=1)} 19:30")
    assert await after(12 * 3600) == {(0, 5, 0, 0)}
    await hass.async_block_till_done()
    await go_on()
    assert await after(10) == {glow}


async def test_status_pixels(rig, hass):
    flow = await Flow.subentry(hass, await rig.add(pixel_count=60), "indicator")
    labels = ENGLISH["config_subentries"]["indicator"]["step"]["user"]["data"]
    await flow.submit(**answers("Status pixels", labels))
    await flow.submit(states=[answers("Status pixels", {"states": "States"})["states"]])
    hass.states.async_set("cover.garage", "open")
    await hass.async_block_till_done()
    assert await rig.wire() == [DARK] * 58 + [RED] * 2


async def test_clock_and_dashboard(rig, hass):
    for name in ("Panel", "Desk"):
        await add_panel(rig, 32, 8, name=name, output="virtual")
    hass.states.async_set("sensor.time", "09:05")
    hass.states.async_set(
        "sensor.outside_temperature", "4", {"unit_of_measurement": "°C"}
    )
    await run_script(hass, "Clock and dashboard")
    for seconds, shown in ((2, "09:05"), (10, "4 °C"), (10, "09:06")):
        await rig.call("sk68xx.show_text", text=shown)
        for step in (seconds, 1):
            await rig.pixels("light.panel")
            await rig.wait(step)
        assert await rig.pixels("light.panel") == await rig.pixels(), shown
        hass.states.async_set("sensor.time", "09:06")


@pytest.fixture
async def tree(rig, hass):
    """Set a tree up through the forms, and run the recipe."""
    entry = await rig.add("Tree", pixel_count=300, max_current_ma=0)
    labels = ENGLISH["options"]["step"]["init"]["sections"]["shape"]["data"]
    shape = answers("Tree", labels)
    flow = await Flow.options(hass, entry)
    await flow.submit(shape=shape | {"shape": shape["shape"].lower()})
    labels = ENGLISH["config_subentries"]["segment"]["step"]["user"]["data"]
    fields = answers("Tree", labels)
    flow = await Flow.segment(hass, entry)
    await flow.submit(**fields | {"transparent": fields["transparent"] == "on"})
    await run_script(hass, "Tree")


async def frames_of(rig, light, count, seconds):
    frames = []
    for _ in range(count):
        await rig.pixels(light)
        rig.clock.seconds += seconds
        frames.append(await rig.pixels(light))
    return np.array(frames)


@pytest.mark.usefixtures("tree")
async def test_tree_twinkles_over_baubles(rig):
    await rig.on("light.tree", effect="Rising star")
    await rig.on("light.tree", effect="Baubles")
    frames = await frames_of(rig, "light.tree", 10, 2)
    painting = np.array(([RED] + [(0, 56, 0, 0)] * 5) * 50)
    is_painted = (frames == painting).all(axis=2)
    is_star = frames[..., 3] > 100
    assert is_painted.mean(axis=1).min() > 0.6
    assert is_star.sum(axis=1).min() >= 5
    assert not is_star.all(axis=0).any()
    assert frames.max(axis=2).min() > 20, "a dim star leaves no hole"


@pytest.mark.usefixtures("tree")
async def test_tree_has_a_comet_that_climbs(rig):
    await rig.on("light.tree", effect="Rising star")
    frames = await frames_of(rig, "light.tree", 16, 0.25)
    # The head is the only white. A star would put some far from it.
    heads = [np.flatnonzero(frame[:, 3] > 60) for frame in frames]
    heads = [head for head in heads if len(head) and np.ptp(head) < 60]
    assert len(heads) >= 14
    steps = np.diff([head.mean() for head in heads])
    assert (steps < 0).sum() <= 1, "it only falls to start again"
    # Along the wire it would keep its pace. Upward, the turns get shorter.
    heads.sort(key=np.mean)
    low, *_, high = np.diff([head.mean() for head in heads[1:-1:2]])
    assert low > 2 * high


async def add_roof(hass, column):
    """Go through set-up with one column of the recipe's table."""
    steps = ENGLISH["config"]["step"]
    chip = answers("Roofline", steps["user"]["data"], column)["chip"].lower()
    flow = await connect(
        hass,
        {"name": "Roof", "chip": chip, "pixel_count": 100},
        max_current_ma=0,
        **answers("Roofline", steps["connection"]["data"], column),
    )
    await flow.submit(next_step_id="finish")


@pytest.mark.parametrize(("column", "order"), [(1, "RGB"), (2, "GRB")])
async def test_roofline(rig, hass, follow, just_before, column, order):
    async def reds_after(seconds):
        await rig.pixels("light.roof")
        rig.clock.seconds += seconds
        await rig.pixels("light.roof")
        return [p == (255, 0, 0) for p in rig.latched(chip="ws2812b", order=order)]

    go_on = just_before("2027-12-20 23:00")
    await add_roof(hass, column)
    actions = (ROOT / "docs/actions.md").read_text()
    palette = re.search(r"action: sk68xx.save_palette.*?(?=```)", actions, re.DOTALL)
    await rig.save_palette(**parse_yaml(palette[0])["data"])
    hass.states.async_set("sun.sun", "above_horizon", {"elevation": 5})
    await follow("Roofline")
    for degrees, state in ((-1, "off"), (-4, "on")):
        hass.states.async_set("sun.sun", "below_horizon", {"elevation": degrees})
        await hass.async_block_till_done()
        assert rig.state("light.roof") == state

    reds = await reds_after(2)
    assert reds == reds[::-1]
    assert 40 <= sum(reds) <= 60
    assert sum(is_red for is_red, _ in groupby(reds)) >= 5
    later = await reds_after(0.4)
    assert later == later[::-1]
    matches = {
        n: np.equal(reds[55:95], later[55 + n : 95 + n]).sum() for n in (-1, 0, 1)
    }
    assert max(matches, key=matches.get) == 1, "the right half moves to the right"

    await go_on()
    await reds_after(10)
    assert set(await rig.pixels("light.roof")) == {(0, 0, 0)}


@pytest.mark.parametrize(
    ("column", "levels", "real_ma"),
    [(1, [255, 255, 255], 3 * 18.5), (2, [255, 0, 0], 13.5)],
    ids=["WS2811 in white", "WS2815 in red"],
)
async def test_roofline_power_is_not_too_low(rig, hass, column, levels, real_ma):
    await add_roof(hass, column)
    await rig.call(
        "sk68xx.set_pixels", "light.roof", colors=[levels] * 100, transition=0
    )
    await rig.pixels("light.roof")
    await rig.wait(11)
    real_watts = 100 * real_ma * 12 / 1000
    assert real_watts <= float(rig.state("sensor.roof_power")) < real_watts * 1.1
