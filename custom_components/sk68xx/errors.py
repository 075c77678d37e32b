"""Translated errors for actions."""

from math import isfinite
import reprlib
from typing import Any

from homeassistant.exceptions import ServiceValidationError

from .const import DOMAIN


def invalid_call(key: str, **placeholders: object) -> ServiceValidationError:
    """Return the error for a call that cannot be carried out as it is written."""
    return ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key=key,
        translation_placeholders={name: str(v) for name, v in placeholders.items()},
    )


def finite_number(value: Any) -> float | None:
    """Return a number, or a text that holds one, as a float if it is finite."""
    try:
        number = float(value)
    except OverflowError, TypeError, ValueError:
        return None
    return number if isfinite(number) else None


def require_finite(field: str, value: float | None) -> None:
    """Raise for nan and infinity, which Home Assistant's own schemas let through."""
    if value is not None and not isfinite(value):
        raise invalid_call("not_finite", field=field, value=value)


def quoted(value: object, longest: int = 40) -> str:
    """Return what someone typed as one short line, fit for a message or a log."""
    is_text = isinstance(value, str)
    text = repr(str(value)[: longest + 1]) if is_text else reprlib.repr(value)
    return text if len(text) <= longest else f"{text[:longest]}…"
