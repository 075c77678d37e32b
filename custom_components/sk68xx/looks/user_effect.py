"""An effect that someone has written and saved."""

from dataclasses import dataclass
from functools import cached_property

from ..effects.palettes import DEFAULT_PALETTE
from ..formula import Formula, FormulaError, parse


@dataclass(frozen=True)
class UserEffect:
    """A formula's text under a name."""

    name: str
    text: str
    palette: str = DEFAULT_PALETTE
    """Its own colours, which show unless the light has a palette."""
    is_by_assistant: bool = False

    @cached_property
    def formula(self) -> Formula | None:
        """Return None for a text that only a later release can read."""
        try:
            return parse(self.text)
        except FormulaError:
            return None
