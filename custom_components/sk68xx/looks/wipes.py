"""The transition styles in which a change travels over a light's pixels."""

import numpy as np
from numpy.typing import NDArray

from ..effects.signals import Row
from ..shapes.directions import FORWARD
from ..shapes.views import view_of
from .layout import Layout
from .zone import Zone

# The width of the soft edge, as a share of the way that it travels.
_EDGE = 0.12


def _turns(style: str, zone: Zone, direction: str) -> NDArray[np.intp]:
    """Return the order in which the zone's `count` pixels change. The first has 0."""
    if style == "dissolve":
        return np.random.default_rng(zone.first).permutation(zone.count)
    row = view_of(zone.shape, direction)
    width, column = row.width, row.table
    from_center = np.abs(2 * column - (width - 1)) // 2
    turns: dict[str, NDArray[np.intp]] = {
        "wipe_forward": column,
        "wipe_backward": width - 1 - column,
        "from_center": from_center,
        "to_center": from_center.max() - from_center,
    }
    return turns[style]


def _keep_groups_together(turns: NDArray[np.intp], segment: Zone) -> None:
    """Give all pixels in each of a segment's groups the turn of the group's first."""
    is_first = np.diff(segment.positions, prepend=-1) != 0
    turns[segment.members] = turns[segment.members][is_first][is_first.cumsum() - 1]


class Wipe:
    """A soft edge that passes each pixel of the light `along` once."""

    def __init__(
        self, layout: Layout, along: str, style: str, direction: str = FORWARD
    ) -> None:
        self.along = along
        self.style = style
        self.direction = direction
        zone = layout.zones[along]
        turns = _turns(style, zone, direction)[zone.spread_positions]
        if zone is layout.strip:
            for segment in layout.opaque_segments:
                if segment.grouping > 1:
                    _keep_groups_together(turns, segment)
        # Number the turns without gaps, or the edge would pause after each group.
        distinct, turns = np.unique(turns, return_inverse=True)
        edge = max(len(distinct) * _EDGE, 1)
        outside = zone.pixels.start, layout.strip.length - zone.pixels.stop
        # Both are measured in widths of the edge.
        self._finishes = np.pad(turns / edge + 1, outside, "edge").astype(np.float32)
        self._length = (len(distinct) - 1) / edge + 1

    def remaining(self, elapsed: float) -> Row:
        """Return how much each pixel of the strip has still to change.

        `elapsed` runs from 0 to 1. Pixels beyond the light go with its nearest end.
        """
        share: Row = self._finishes - elapsed * self._length
        np.maximum(share, 0, out=share)
        np.minimum(share, 1, out=share)
        return share
