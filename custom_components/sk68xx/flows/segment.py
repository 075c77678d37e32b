"""Add or edit a segment."""

from typing import Any

from homeassistant.helpers.selector import BooleanSelector
import probatio as vol

from ..const import MAX_PIXELS, MAX_SEGMENTS, SEGMENT
from ..names import is_same_title
from ..setup.settings import subentries_of
from .fields import Number
from .pixel_range import PixelRangeFlow
from .problems import refusal

_FIELDS = {
    vol.Required("reverse", default=False): BooleanSelector(),
    vol.Required("mirror", default=False): BooleanSelector(),
    vol.Required("grouping", default=1): Number(1, MAX_PIXELS),
    vol.Required("transparent", default=False): BooleanSelector(),
}


class SegmentFlow(PixelRangeFlow):
    """One form."""

    most = MAX_SEGMENTS
    fields = _FIELDS
    may_cross_seam = True

    def read(self, typed: dict[str, Any]) -> dict[str, Any]:
        """Also refuse another segment's name, unless this one has it already."""
        answers = super().read(typed)
        if not is_same_title(answers["name"], self.stored.get("name", "")):
            for other in subentries_of(self._get_entry(), SEGMENT):
                if is_same_title(answers["name"], other.title):
                    raise refusal("name", "name_taken", other=other.title)
        return answers
