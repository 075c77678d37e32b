"""The manual agrees with the code, its links lead somewhere, and its examples run."""

import re

from homeassistant.util.yaml import parse_yaml
import numpy as np
from PIL import Image
import pytest

from custom_components.sk68xx.formula import FUNCTIONS, INPUTS
from scripts.tools.generate import DOCS, texts
from tests.helpers.panel import add_panel
from tests.helpers.rig import DARK, RED

README = DOCS.parent / "README.md"
PAGES = [README, *sorted(DOCS.glob("*.md"))]
EXAMPLES = [
    example
    for page in PAGES
    for example in re.findall(r"```yaml\n(action: .*?)```", page.read_text(), re.DOTALL)
]
FORMULAS = (DOCS / "formulas.md").read_text()


def test_generated_text_is_current():
    stale = [path.name for path, text in texts().items() if path.read_text() != text]
    assert not stale, "Run scripts/generate"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    is_pointer = page.name.startswith("install-")  # For the links in released forms.
    assert page == README or is_pointer or f"docs/{page.name}" in README.read_text()
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [each.lower().replace(" ", "-") for each in headings]


@pytest.mark.parametrize(
    "page",
    ["install-os", "install-container", "install-other", "troubleshooting", "wiring"],
)
def test_page_that_released_forms_link_to_stays(page):
    assert (DOCS / f"{page}.md").is_file()


@pytest.mark.parametrize(
    "text",
    [each for each in EXAMPLES if not each.startswith("action: sk68xx.delete_effect")],
    ids=lambda text: text.split()[1],
)
async def test_example(rig, hass, text, tmp_path):
    example = parse_yaml(text)
    data = example["data"] | example.get("target", {})
    hass.states.async_set("sensor.dishwasher_progress", "40")
    hass.states.async_set("binary_sensor.door", "off")
    hass.config.allowlist_external_dirs = {str(tmp_path)}
    (tmp_path / "www").mkdir()
    Image.new("RGB", (8, 8), "red").save(tmp_path / "www/heart.gif")
    await rig.add()
    await add_panel(rig, 32, 8, name="Panel", output="virtual")
    await hass.services.async_call(*example["action"].split("."), data, blocking=True)
    if name := data.get("name"):
        palettes = rig.attributes("select.desk_palette")["options"]
        assert name in rig.attributes()["effect_list"] + palettes
    else:
        await rig.pixels(data["entity_id"])
        rig.clock.seconds += 1
        assert set(await rig.pixels(data["entity_id"])) != {DARK}


async def perform(hass, action, name):
    """Perform the manual's one example of an action with a name."""
    (data,) = (
        example["data"]
        for example in map(parse_yaml, EXAMPLES)
        if (example["action"], example["data"].get("name")) == (action, name)
    )
    await hass.services.async_call(*action.split("."), data, blocking=True)


def test_every_name_of_the_formulas_has_a_row():
    cells = "".join(re.findall(r"^\| (`.*?) \|", FORMULAS, re.MULTILINE))
    assert set(re.findall(r"`([a-z]\w*)[(`]", cells)) == {
        *INPUTS,
        *FUNCTIONS,
        *("and", "or", "not"),
    }


async def test_the_first_formula_slides_a_rainbow_in_8_seconds(rig):
    await rig.add(pixel_count=8)
    await rig.show_formula(re.search(r"```text\n(.*?)```", FORMULAS, re.DOTALL)[1])
    before = await rig.wire()
    assert len(set(before)) == 8
    assert np.allclose(await rig.wire_after(1), np.roll(before, 1, axis=0), atol=1)


async def test_slow_waves_are_saved_and_deleted(rig, hass):
    await rig.add(pixel_count=12)
    await perform(hass, "sk68xx.save_effect", "Slow waves")
    await rig.on(effect="Slow waves", rgb_color=(255, 0, 0))
    before = await rig.wire()
    assert len(set(before)) > 1
    assert np.allclose(await rig.wire_after(1), np.roll(before, 1, axis=0), atol=1)
    await perform(hass, "sk68xx.delete_effect", "Slow waves")
    await hass.async_block_till_done()
    assert set(await rig.wire_after(1)) == {RED}


async def test_the_door_glows_and_fades(rig, hass):
    async def light_after(seconds):
        return np.sum(await rig.wire_after(seconds))

    hass.states.async_set("binary_sensor.door", "on")
    await rig.add()
    await perform(hass, "sk68xx.save_effect", "Door glow")
    await rig.on(effect="Door glow")
    full = await light_after(60)
    hass.states.async_set("binary_sensor.door", "off")
    await rig.wait(0.2)
    assert await light_after(4.8) / full == pytest.approx(0.5, abs=0.1)
    assert await light_after(6) == 0
