"""The files around the code: they agree with it, and with hassfest's and HACS's rules."""

import ast
from importlib.metadata import version
import json
import re

from homeassistant.helpers import config_validation as cv, selector
from homeassistant.util.yaml import load_yaml_dict
import pytest

from custom_components.sk68xx.actions.schemas import SCHEMAS
from custom_components.sk68xx.config_flow import StripConfigFlow
from custom_components.sk68xx.effects.palettes import PALETTE_NAMES
from tests.helpers.rig import ENGLISH, INTEGRATION

MANIFEST = json.loads((INTEGRATION / "manifest.json").read_text())
ACTIONS = load_yaml_dict(INTEGRATION / "services.yaml")


def texts_in(tree):
    for value in tree.values():
        yield from texts_in(value) if isinstance(value, dict) else [value]


def keys_given_to(function, *globs):
    """Return the literal first arguments of a function's calls in some source files."""
    keys = {
        node.args[0].value
        for glob in globs
        for path in INTEGRATION.glob(glob)
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", None) == function
        and isinstance(node.args[0], ast.Constant)
    }
    assert keys
    return keys


def test_manifest():
    keys = list(MANIFEST)
    assert keys == ["domain", "name", *sorted(keys[2:])]
    assert {"codeowners", "documentation", "issue_tracker", "version"} < set(keys)
    # Anything that needs a compiler would keep the flow from opening.
    assert MANIFEST["requirements"] == [
        "numpy>=2.0",
        f"python-periphery=={version('python-periphery')}",
    ]


def test_hacs_asks_for_the_oldest_home_assistant_that_is_tested():
    hacs = json.loads((INTEGRATION.parents[1] / "hacs.json").read_text())
    assert (
        hacs["homeassistant"].split(".")[:2] == version("homeassistant").split(".")[:2]
    )


def test_texts_follow_hassfests_rules():
    for text in texts_in(ENGLISH):
        assert cv.string_with_no_html(text) == text.strip()
        assert not re.search(r"://|www\.|'{\w+}'|\[%", text)
        assert all(name.isidentifier() for name in re.findall(r"{(.*?)}", text))


def test_every_error_has_a_text():
    config = ENGLISH["config"]
    in_forms = {*config["error"], *config["step"], *ENGLISH["options"]["error"]}
    # One has a text for each way to the boot files, and the other leads to the build.
    in_forms |= {"boot_settings", "pwm_library"}
    assert keys_given_to("OutputError", "**/*.py") <= in_forms
    assert keys_given_to("Problem", "flows/*.py", "outputs/*.py") <= in_forms
    at_start = keys_given_to(
        "OutputError", "outputs/*.py", "runtime/*.py", "setup/*.py", "engine/*.py"
    )
    assert at_start <= set(ENGLISH["issues"])
    assert at_start - set(ENGLISH["options"]["error"]) <= set(ENGLISH["exceptions"])
    assert keys_given_to("PictureError", "**/*.py") <= set(ENGLISH["exceptions"])
    assert keys_given_to("invalid_call", "**/*.py") <= set(ENGLISH["exceptions"])
    assert keys_given_to("mistake", "formula/*.py") <= set(ENGLISH["exceptions"])
    assert keys_given_to("SoundError", "inputs/*.py") <= set(ENGLISH["issues"])
    of_build = keys_given_to("BuildError", "host/*.py")
    assert of_build <= set(config["error"])
    assert of_build <= set(ENGLISH["issues"]["pwm_library"]["fix_flow"]["error"])


def test_errors_are_plain_text():
    parts = (ENGLISH["config"]["error"], ENGLISH["options"]["error"])
    for text in (t for part in (*parts, ENGLISH["exceptions"]) for t in texts_in(part)):
        assert not re.search(r"`|\*\*|]\(|\n", text), text


def test_every_step_with_a_text_exists():
    for step in ENGLISH["config"]["step"]:
        assert hasattr(StripConfigFlow, f"async_step_{step}")


@pytest.mark.parametrize("name", SCHEMAS)
def test_action_is_described_as_it_is(name):
    fields, words = ACTIONS[name].get("fields", {}), ENGLISH["services"][name]
    assert set(fields) == set(map(str, SCHEMAS[name])) == set(words.get("fields", {}))
    assert name in json.loads((INTEGRATION / "icons.json").read_text())["services"]
    if not name.endswith("_palette") and name not in ("save_effect", "delete_effect"):
        selector.TargetSelector.CONFIG_SCHEMA(ACTIONS[name]["target"])
    for field in fields.values():
        selector.validate_selector(field["selector"])


async def test_action_offers_every_effect_and_palette(music, rig):
    await music.add()
    fields = ACTIONS["set_effect"]["fields"]
    effects, palettes = (
        fields[name]["selector"]["select"]["options"] for name in ("effect", "palette")
    )
    assert effects == rig.attributes()["effect_list"]
    assert palettes == PALETTE_NAMES


async def test_an_alert_is_offered_the_effects_that_need_no_sound(rig):
    await rig.add()
    field = ACTIONS["notify"]["fields"]["effect"]
    assert field["selector"]["select"]["options"] == rig.attributes()["effect_list"]


def test_home_assistant_reads_the_actions_without_a_warning(caplog):
    assert load_yaml_dict(INTEGRATION / "services.yaml")
    assert not caplog.records
