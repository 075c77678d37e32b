"""Where a strip's lights lie, and which of them a pixel shows."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from ..shapes.forms import part_of
from ..shapes.shape import Kind, Shape
from .content import Content, replace_if_changed
from .look import Look
from .zone import Zone

STRIP = "strip"


@dataclass(frozen=True, slots=True)
class PixelRun:
    """Pixels that lie in the same zones, listed in the order in which they win."""

    start: int
    stop: int
    zones: tuple[str, ...]
    overlays: tuple[str, ...] = ()
    """The transparent segments that lie on those, the topmost first."""

    @property
    def length(self) -> int:
        """Return the number of pixels."""
        return self.stop - self.start

    def shown_zone(self, looks: Mapping[str, Look]) -> str | None:
        """Return the zone that shows beneath any overlays, or None for darkness."""
        return next((zone for zone in self.zones if looks[zone].on), None)


def _without_line(shape: Shape | None) -> Shape | None:
    return None if shape and shape.kind is Kind.LINE else shape


def _placed(segment: Zone, strip: Zone) -> Zone:
    """Return a segment with its part of the shape. Mirrored or grouped, it is a line."""
    wraps_at = strip.length if segment.first > segment.last else 0
    segment = replace(segment, wraps_at=wraps_at, own_shape=None)
    if strip.own_shape is None or segment.count < segment.length:
        return segment
    part = part_of(strip.own_shape, segment.members, is_reversed=segment.reverse)
    return replace(segment, own_shape=_without_line(part))


class Layout:
    """A strip and its segments.

    Of the segments that are on, the shortest wins a pixel, then the one added last.
    The strip's own look shows only where there is no segment. Transparent segments are
    apart from that: they lie on top, in the same order.
    """

    def __init__(
        self,
        pixel_count: int,
        segments: Iterable[Zone] = (),
        shape: Shape | None = None,
    ) -> None:
        self.strip = Zone(STRIP, 0, pixel_count - 1, own_shape=_without_line(shape))
        self.segments = [_placed(zone, self.strip) for zone in segments]
        self.opaque_segments = [zone for zone in self.segments if not zone.transparent]
        self.zones = {zone.id: zone for zone in (self.strip, *self.segments)}
        ranked = sorted(self.segments, key=lambda zone: -zone.length)[::-1]
        self.overlays = tuple(zone.id for zone in ranked if zone.transparent)
        """The ids of the transparent segments, the topmost first."""
        edges = {edge for z in self.zones.values() for edge in (z.first, z.last + 1)}
        self.runs = []
        for start, stop in pairwise(sorted(edges)):
            there = [zone for zone in ranked if zone.has(start)]
            opaque = tuple(zone.id for zone in there if not zone.transparent)
            overlays = tuple(zone.id for zone in there if zone.transparent)
            self.runs.append(PixelRun(start, stop, opaque or (STRIP,), overlays))
        self.has_gaps = any(run.zones == (STRIP,) for run in self.runs)

    def can_show(self, zone_id: str, content: Content, *, whole_strip: bool) -> bool:
        """Return whether a light has the shape that a text or a picture needs."""
        drawn_on = self.zones[STRIP if whole_strip else zone_id]
        return not (drawn_on.is_line and content.NEEDS_PANEL)


def owner_of(look: Look, zone_id: str) -> str:
    """Return the light whose effect settings, playlist and pixels a zone's look uses."""
    return STRIP if look.whole_strip else zone_id


def as_shown(looks: Mapping[str, Look], zone_id: str) -> Content:
    """Return a zone's content.

    A segment that shows its part of the strip's content takes the details and the
    settings from the strip, and only the colour from itself.
    """
    look = looks[zone_id]
    if not look.whole_strip:
        return look.content
    strip = looks[STRIP]
    style = replace_if_changed(strip.style, color=look.style.color)
    return look.content.completed(strip.content).styled(style)
