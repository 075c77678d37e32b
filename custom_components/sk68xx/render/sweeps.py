"""The ways in which a change travels over a light's pixels."""

import numpy as np
from numpy.typing import NDArray

from ..effects.signals import Row
from ..looks.layout import Layout, Zone

# The share of the way that is changing at any one moment.
_EDGE = 0.12


def _ranks(style: str, zone: Zone) -> NDArray[np.intp]:
    """Return the turn of each of the zone's `count` pixels."""
    if style == "dissolve":
        return np.random.default_rng(zone.first).permutation(zone.count)
    width = zone.columns
    column = np.arange(zone.count) % width
    from_center = np.abs(2 * column - (width - 1)) // 2
    ranks: dict[str, NDArray[np.intp]] = {
        "wipe_forward": column,
        "wipe_backward": width - 1 - column,
        "from_center": from_center,
        "to_center": from_center.max() - from_center,
    }
    return ranks[style]


def _in_groups(ranks: NDArray[np.intp], segment: Zone) -> None:
    """Give each group of a segment the turn of its first pixel."""
    is_first = np.diff(segment.positions, prepend=-1) != 0
    part = ranks[segment.first : segment.last + 1]
    part[:] = part[is_first][is_first.cumsum() - 1]


class Sweep:
    """A soft edge that passes each pixel of a light once."""

    def __init__(self, layout: Layout, zone_id: str, style: str) -> None:
        zone = layout.zones[zone_id]
        ranks = _ranks(style, zone)[zone.positions]
        if zone is layout.strip:
            for segment in layout.segments:
                if segment.grouping > 1:
                    _in_groups(ranks, segment)
        turns, ranks = np.unique(ranks, return_inverse=True)
        edge = max(len(turns) * _EDGE, 1)
        outside = zone.first, layout.strip.last - zone.last
        self._arrivals = np.pad(ranks / edge + 1, outside, "edge").astype(np.float32)
        self._length = (len(turns) - 1) / edge + 1

    def remaining(self, elapsed: float, pixels: slice) -> Row:
        """Return how much each pixel has still to change, when the time is from 0 to 1."""
        share: Row = self._arrivals[pixels] - elapsed * self._length
        np.maximum(share, 0, out=share)
        np.minimum(share, 1, out=share)
        return share
