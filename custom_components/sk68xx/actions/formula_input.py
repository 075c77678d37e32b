"""Read a formula as someone typed it, with the entities that it names."""

from collections.abc import Callable
from difflib import get_close_matches

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from ..errors import invalid_call
from ..formula import Formula, FormulaError, Place, parse

_LEAST_LIKENESS = 0.8


def mistake(key: str, place: Place, **details: object) -> ServiceValidationError:
    """Return the error for a mistake, with its line, its column and its length."""
    return invalid_call(key, **place._asdict() | details)


def read_formula(text: str) -> Formula:
    """Return a formula, or raise a translated error."""
    try:
        return parse(text)
    except FormulaError as error:
        raise mistake(error.key, error.place, **error.details) from None


def missing_entities(hass: HomeAssistant, formula: Formula) -> list[str]:
    """Return those that do not exist. One that has yet to be loaded does."""
    registry = er.async_get(hass)
    return [
        entity_id
        for entity_id in formula.entities
        if not (hass.states.get(entity_id) or registry.async_get(entity_id))
    ]


async def async_require_entities(
    hass: HomeAssistant, formula: Formula, may_read: Callable[[str], bool]
) -> None:
    """Raise an error for an entity that is missing and has no default."""
    for entity_id in missing_entities(hass, formula):
        if entity_id in formula.required_entities:
            others = list(filter(may_read, hass.states.async_entity_ids()))
            near = await hass.async_add_executor_job(
                get_close_matches, entity_id, others, 1, _LEAST_LIKENESS
            )
            raise mistake(
                "formula_unknown_entity_near" if near else "formula_unknown_entity",
                formula.entities[entity_id],
                entity_id=entity_id,
                suggestion="".join(near),
            )
