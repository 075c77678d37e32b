"""The operations that read entities, and the form of an entity's id."""

from collections.abc import Mapping
from math import isfinite, nan
import re

import numpy as np

from .arithmetic import Values
from .given import EntityRead, Moment
from .graph import Operation

NEVER_SECONDS = 1e9
"""What `since` gives for an entity of which no change is known."""
# Home Assistant's own rule: no underscore at either end of a part, and never two.
_ENTITY_ID = re.compile(r"[a-z0-9]+(?:_[a-z0-9]+)*\.[a-z0-9]+(?:_[a-z0-9]+)*")
_LONGEST_ENTITY_ID = 255


def entity_id_in(text: str) -> str | None:
    """Return the id that a text spells, in whatever case."""
    plain = text.strip().lower()
    is_valid = len(plain) <= _LONGEST_ENTITY_ID and _ENTITY_ID.fullmatch(plain)
    return plain if is_valid else None


def _reading(
    readings: Mapping[EntityRead, float], read: EntityRead, default: Values
) -> Values:
    value = readings.get(read, nan)
    return np.float64(value) if isfinite(value) else default


def _since(moment: Moment, read: EntityRead) -> Values:
    seconds = moment.now - moment.readings.get(read, nan)
    return np.float64(max(seconds, 0) if isfinite(seconds) else NEVER_SECONDS)


READING = Operation(_reading, 1)
SINCE = Operation(_since, 1)
