"""Add or edit an indicator."""

from typing import Any

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import MAX_LENGTH_STATE_STATE
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.selector import (
    ColorRGBSelector,
    EntitySelector,
    StateSelector,
)
import probatio as vol

from ..const import MAX_INDICATORS
from ..render.indicators import PATTERNS
from .fields import choice
from .pixel_range import PixelRangeFlow

_MOST_STATES = 100
_FIELDS = {
    vol.Required("entity_id"): EntitySelector(),
    vol.Required("color", default=[255, 0, 0]): ColorRGBSelector(),
    vol.Required("pattern", default=PATTERNS[0]): choice(
        PATTERNS, translation_key="pattern"
    ),
}


class IndicatorFlow(PixelRangeFlow):
    """Two forms, since the second offers the states of the entity from the first."""

    most = MAX_INDICATORS
    fields = _FIELDS
    may_omit_last = True
    _answers: dict[str, Any]

    async def async_take(self, answers: dict[str, Any]) -> SubentryFlowResult:
        """Keep the first form's answers."""
        entity_id = er.async_validate_entity_id(
            er.async_get(self.hass), answers["entity_id"]
        )
        self._answers = answers | {
            "entity_id": entity_id,
            "color": list(answers["color"]),
        }
        return await self.async_step_states()

    async def async_step_states(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask in which states the pixels light."""
        entity_id, errors = self._answers["entity_id"], {}
        if user_input is not None:
            if states := _clean_states(user_input.get("states", [])):
                return self.store(self._answers | {"states": states})
            errors["states"] = "bad_states"
        field = StateSelector({"entity_id": entity_id, "multiple": True})
        known = self.stored if self.stored.get("entity_id") == entity_id else {}
        return self.async_show_form(
            step_id="states",
            data_schema=self.add_suggested_values_to_schema(
                vol.Schema({vol.Optional("states"): field}), user_input or known
            ),
            errors=errors,
            description_placeholders={
                "entity_id": entity_id,
                "most": str(_MOST_STATES),
            },
        )


def _clean_states(typed: list[str]) -> list[str]:
    """Return each state once, or none if there are too many or one is too long."""
    if len(typed) > _MOST_STATES or any(len(s) > MAX_LENGTH_STATE_STATE for s in typed):
        return []
    return list(dict.fromkeys(filter(None, map(str.strip, typed))))
