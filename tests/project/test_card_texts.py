"""The card's languages stay in step with English, and English with the code."""

import json
from pathlib import Path
import re

import pytest

from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.formula import FUNCTIONS, INPUTS
from custom_components.sk68xx.formula.examples import EXAMPLES

FRONTEND = Path(__file__).parents[2] / "custom_components/sk68xx/frontend"
LANGUAGES = ["en", "de", "es", "fr", "nl"]
CODE = "".join(path.read_text() for path in FRONTEND.rglob("*.js"))
NAMED_BY_THE_INTEGRATION = {
    "intensity_": [name.replace(" ", "") for name in EFFECTS],
    "meaning_": [*INPUTS, *FUNCTIONS],
    "example_": [each.id for each in EXAMPLES],
}


def texts(language):
    return json.loads((FRONTEND / f"translations/{language}.json").read_bytes())


def placeholders(language):
    found = texts(language)
    assert all(found.values())
    return {key: sorted(re.findall(r"{.*?}", text)) for key, text in found.items()}


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_keys_and_placeholders_match_english(language):
    assert placeholders(language) == placeholders("en")


def test_the_card_loads_every_language():
    files = {path.stem for path in (FRONTEND / "translations").iterdir()}
    assert files == set(LANGUAGES)
    assert f"const LANGUAGES = {json.dumps(LANGUAGES)};" in CODE


@pytest.mark.parametrize("prefix", NAMED_BY_THE_INTEGRATION)
def test_every_name_that_the_integration_sends_has_its_text(prefix):
    found = {key.removeprefix(prefix) for key in texts("en") if key.startswith(prefix)}
    assert found == set(NAMED_BY_THE_INTEGRATION[prefix])


def test_every_text_that_the_code_names_exists_and_none_is_left_over():
    named = set(re.findall(r'(?:\btext\(|data-(?:text|label|hint)=)"(\w+)"', CODE))
    assert len(named) > 30
    assert named <= set(texts("en"))
    # An option's label and its choices have a prefix.
    prefixes = tuple(NAMED_BY_THE_INTEGRATION)
    keys = [key for key in texts("en") if not key.startswith(prefixes)]
    stems = {key.split("_", 1)[-1] for key in keys}
    assert stems <= set(re.findall(r"\w+", CODE))
