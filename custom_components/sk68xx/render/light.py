"""One light on some pixels: its timeline, evaluated with a source for each content."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

from ..color.dimming import dimmed
from ..looks.fades import OVER, Fade, Ramp, Value, at_least, part_of, share_of
from ..looks.inputs import Inputs, followed_by
from ..looks.layout import Layout
from ..looks.resolved import ResolvedContent
from ..looks.timeline import Timeline
from .solids import SolidSource
from .source import Source
from .source_factory import SourceFactory


@dataclass(frozen=True, slots=True)
class DrawnLayer:
    """One source in a light's mix."""

    content: ResolvedContent
    source: Source
    loudest: Source
    """The same for the loudest input, such as a full bar. The limit plans with this."""
    level: Fade[int]
    factors: tuple[Ramp, ...]
    """Their product is its share of the mix."""

    @property
    def gone_at(self) -> float:
        """Return when it has faded out."""
        return min((f.easing.ends for f in self.factors if f.end == 0), default=inf)

    @property
    def is_dark(self) -> bool:
        """Return whether it is plain black, or nothing."""
        return isinstance(self.source, SolidSource) and not self.source.steps.peak

    def share(self, now: float) -> Value:
        """Return its share of the mix, for all pixels of the strip."""
        share: Value = self.factors[0].at(now) if self.factors else 1
        for factor in self.factors[1:]:
            share = share * factor.at(now)
        return share


def drawn_layers(
    timeline: Timeline,
    zone_id: str,
    layout: Layout,
    inputs: Inputs,
    sources: SourceFactory,
    now: float,
) -> Iterator[DrawnLayer]:
    """Yield a timeline's layers. One that follows an entity gives one for each value."""
    for layer, factors in timeline.layers:
        resolved, content = layer.content, layer.content.content
        zone = layout.zones[resolved.drawn_on(zone_id)]
        followed = followed_by(resolved, zone_id, layout)
        values = (followed and inputs.entities.get(followed)) or Fade({})
        for details, share in values.shares():
            shown = loudest = resolved
            if content and followed:
                shown = replace(
                    resolved, content=(filled := replace(content, **details))
                )
                loudest = replace(resolved, content=filled.at_its_loudest())
            source = sources.get(zone, shown, now, is_latest=details is values.target)
            yield DrawnLayer(
                resolved,
                source,
                sources.get(zone, loudest, now, is_latest=False)
                if followed
                else source,
                timeline.level_of(layer),
                tuple(each for each in (*factors, share) if each.easing is not OVER),
            )


class Light:
    """Gives the light of some pixels, and how much it hides of the lights beneath."""

    def __init__(
        self, timeline: Timeline, layers: Sequence[DrawnLayer], pixels: slice
    ) -> None:
        self.timeline = timeline
        self.layers = layers
        self.pixels = pixels
        self.amounts = [self._amount(layer) for layer in layers]
        self.easings = {
            *timeline.easings,
            *(f.easing for k in layers for f in k.factors),
        }
        self.level = timeline.level.ramp(lambda each: dimmed(each) if each else 0)
        """What its brightness makes of a die at full."""
        self.how_far_on = timeline.level.ramp(bool)
        self._holes = [layer for layer in layers if layer.content.content is None]
        self._dark = [layer for layer in layers if layer.is_dark]

    def _amount(self, layer: DrawnLayer) -> Ramp:
        source = layer.source
        return layer.level.ramp(
            lambda each: source.amount(source.level(layer.content, each), self.pixels),
            self.pixels,
        )

    def opacity(self, now: float) -> Value:
        """Return from 0 to 1 how much it hides, for all pixels of the strip."""
        holes = sum(layer.share(now) for layer in self._holes)
        return self.how_far_on.at(now) * (1 - holes)

    def cover(self, now: float) -> Value:
        """Return how much its pixels hide if it is transparent: none where it is dark."""
        pixels = self.pixels
        covers = (
            layer.source.cover(now, pixels) * part_of(layer.share(now), pixels)
            for layer in self.layers
        )
        return sum(covers) * part_of(self.how_far_on.at(now), pixels)

    def light(self, now: float, *, is_limited: bool = False) -> Value:
        """Return the light of its pixels, before the current limit's gain."""
        pixels, total = self.pixels, None
        # A fade to black dims the colours, which keeps their hue better than a mix does.
        lit = (
            1 - sum(part_of(layer.share(now), pixels) for layer in self._dark)
            if self._dark
            else 1
        )
        for layer, ramp in zip(self.layers, self.amounts, strict=True):
            amount, share = ramp.at(now), part_of(layer.share(now), pixels)
            if self._dark:
                amount, share = amount * lit, share_of(share, lit)
            source = layer.source.unrounded if is_limited else layer.source
            light = source.draw(amount, now, pixels, share)
            total = light if total is None else total + light
        return 0 if total is None else total


type Stack = tuple[Light, ...]
"""The lights that may show in some pixels, the topmost first."""


def mixes_dim_colors(stack: Stack) -> bool:
    """Return whether it mixes plain colours, of which one is so dim that it may vanish."""
    layers = [layer for light in stack for layer in light.layers if not layer.is_dark]
    return (
        len(layers) > 1
        and all(isinstance(layer.source, SolidSource) for layer in layers)
        and any(
            0 < layer.source.level(layer.content, brightness) <= len(layers)
            for layer in layers
            for brightness in layer.level.values
        )
    )


def visible_shares(stack: Stack, now: float) -> list[Value]:
    """Return how much of each light shows, for all pixels of the strip.

    A light shows as far as it is more opaque than those above it. So when two fade out
    together, the lower one never appears.
    """
    shares: list[Value] = [1]
    hidden = stack[0].opacity(now) if len(stack) > 1 else 0
    for light in stack[1:]:
        opacity = light.opacity(now)
        uncovered = at_least(opacity - hidden, 0)
        shares.append(share_of(uncovered, opacity))
        hidden = hidden + uncovered
    return shares


def stacked(stack: Stack, values: Sequence[Value], now: float) -> Value:
    """Return what shows of a value for each light, such as its light."""
    total = values[0]
    for value, share in zip(values[1:], visible_shares(stack, now)[1:], strict=True):
        total = total + value * part_of(share, stack[0].pixels)
    return total
