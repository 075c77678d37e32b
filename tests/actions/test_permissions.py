"""A field that names an entity needs the caller's permission to read it."""

from unittest.mock import patch

from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import config_validation as cv
import probatio as vol
import pytest
import yaml

from custom_components.sk68xx.actions.schemas import SCHEMAS
from tests.helpers.rig import DARK, INTEGRATION, RED

ACTIONS = yaml.safe_load((INTEGRATION / "services.yaml").read_text())
ENTITY_FIELDS = [
    (action, name)
    for action, description in ACTIONS.items()
    for name, field in description.get("fields", {}).items()
    if "entity" in field.get("selector", {})
]


@pytest.fixture
async def call(rig, hass, hass_read_only_user):
    """Return a function that calls as a user who has the lights and one sensor."""
    await rig.add()
    allowed = {
        "domains": {"light": True},
        "entity_ids": {"sensor.open": {"read": True}},
    }
    hass_read_only_user.mock_policy({"entities": allowed})

    async def call(action, **data):
        context = Context(hass_read_only_user.id)
        data["entity_id"] = "light.desk"
        await hass.services.async_call("sk68xx", action, data, True, context)

    return call


@pytest.mark.parametrize(("action", "field"), ENTITY_FIELDS)
async def test_hidden_entity_is_refused_whatever_its_state(
    rig, hass, call, action, field
):
    for state in (None, "at the dentist", "50"):
        if state:
            hass.states.async_set("sensor.private", state)
        with pytest.raises(Unauthorized) as refusal:
            await call(action, **{field: "Sensor.Private"})
        assert refusal.value.permission == "read"
    assert await rig.wire() == [DARK] * 10


async def test_reading_is_enough(rig, hass, call):
    hass.states.async_set("sensor.open", "50")
    await call("show_progress", source="sensor.open", color="red")
    assert await rig.wire() == [RED] * 5 + [DARK] * 5


async def test_new_field_is_checked_with_no_code_of_its_own(call):
    nested = vol.Schema({vol.Optional("of"): cv.entity_ids})
    fields = {vol.Optional("color"): [nested]}
    with patch.dict(SCHEMAS, notify=fields), pytest.raises(Unauthorized):
        await call("notify", color=[{"of": ["sensor.open", "sensor.private"]}])
