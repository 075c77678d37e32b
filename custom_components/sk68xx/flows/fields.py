"""Fields that several forms share."""

from collections.abc import Iterable
from typing import Any, cast

from homeassistant.helpers import selector
import probatio as vol

MAX_NAME_LENGTH = 100


class Number(selector.NumberSelector):
    """A number box that refuses NaN, and gives an int if its step is 1."""

    def __init__(
        self, low: float, high: float, unit: str = "", step: float = 1
    ) -> None:
        config = selector.NumberSelectorConfig(
            min=low, max=high, step=step, mode=selector.NumberSelectorMode.BOX
        )
        if unit:
            config["unit_of_measurement"] = unit
        super().__init__(config)

    def __call__(self, data: Any) -> float:
        """Return the number."""
        value = super().__call__(data)
        if not value >= self.config["min"]:
            raise vol.Invalid("Expected a number")
        if self.config["step"] != 1:
            return value
        if not value.is_integer():
            raise vol.Invalid("Expected a whole number")
        return int(value)


class NumberChoice(selector.SelectSelector):
    """One of a few whole numbers, given as a number or as its text."""

    def __init__(self, *numbers: int) -> None:
        super().__init__({"options": [str(number) for number in numbers]})

    def __call__(self, data: Any) -> int:
        """Return the number."""
        return int(super().__call__(str(data).removesuffix(".0")))


# Wide enough for both protocols. Each one's own range is checked with the length.
UNIVERSE = Number(0, 63999)


def choice(
    options: Iterable[str] | dict[str, str], **config: Any
) -> selector.SelectSelector:
    """Return a drop-down of values, or of values with their labels."""
    listed: Any = list(options)
    if isinstance(options, dict):
        listed = [{"value": value, "label": label} for value, label in options.items()]
    config = {"options": listed, "mode": selector.SelectSelectorMode.DROPDOWN, **config}
    return selector.SelectSelector(cast(selector.SelectSelectorConfig, config))


def clean_name(name: str) -> str | None:
    """Return a name on one line, or None if it is empty or too long."""
    if len(name) > 4 * MAX_NAME_LENGTH:
        return None
    name = " ".join(name.split())
    return name if 0 < len(name) <= MAX_NAME_LENGTH else None
