"""From a formula's text to a function of arrays, or to an error with its place.

`tokens` and `syntax` read the text, and `compiler` turns it into a `graph` of operations,
by the tables in `inputs`, `operators` and `functions`. `plan` sorts those by how often
they must be worked out, and a `Program` runs them for one light.
"""

from collections.abc import Mapping

from .errors import FormulaError, Place
from .formula import Formula, parse
from .functions import FUNCTION_TABLE
from .given import EntityRead, Moment, Pixels
from .inputs import INPUT_TABLE
from .limits import (
    MAX_ENTITIES,
    MAX_LENGTH,
    MAX_NESTING,
    MAX_OPERATIONS,
    MAX_ROWS,
    MAX_WORK,
)
from .program import Program
from .travel import Travel

INPUTS: tuple[str, ...] = tuple(INPUT_TABLE)
FUNCTIONS: Mapping[str, tuple[str, ...]] = {
    name: function.parameters for name, function in FUNCTION_TABLE.items()
}
"""The names of each function's parameters."""

__all__ = [
    "FUNCTIONS",
    "INPUTS",
    "MAX_ENTITIES",
    "MAX_LENGTH",
    "MAX_NESTING",
    "MAX_OPERATIONS",
    "MAX_ROWS",
    "MAX_WORK",
    "EntityRead",
    "Formula",
    "FormulaError",
    "Moment",
    "Pixels",
    "Place",
    "Program",
    "Travel",
    "parse",
]
