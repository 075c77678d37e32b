"""Lay the lights on the strip, and dim them all by the current limit's gain."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby
from math import inf

import numpy as np

from ..color.color import LinearLight
from ..looks.fades import Value, part_of
from ..looks.inputs import Inputs, followed_by
from ..looks.layout import STRIP, Layout, PixelRun
from ..looks.timeline import DARK, Timeline, Timelines
from .demand import Demand
from .dither import round_towards
from .light import DrawnLayer, Light, Stack, drawn_layers, mixes_dim_colors, stacked
from .source import MovingSource, clip_light
from .source_factory import Part, SourceFactory


class Composition:
    """The lights from a moment on. It is arranged anew for each change."""

    def __init__(
        self, layout: Layout, die_count: int, sources: SourceFactory, demand: Demand
    ) -> None:
        self.timelines: Timelines = dict.fromkeys(layout.zones, DARK)
        self.inputs = Inputs()
        self._layout = layout
        self._sources = sources
        self._demand = demand
        # What is not fading takes a short cut: all that moves is written on one canvas,
        # which is clipped and dimmed as a whole, and all that stands still is added.
        shape = die_count, layout.strip.length
        self._canvas, self._dimming, self._stills = np.zeros((3, *shape), np.float32)
        self._layers: dict[Hashable, list[DrawnLayer]] = {}
        self._lights: dict[Hashable, Light] = {}
        self.arrange(-inf)

    def arrange(self, now: float) -> None:
        """Take in new `timelines` or `inputs`, and let go of the fades that are over."""
        settled = {each: each.settled(now) for each in set(self.timelines.values())}
        self.timelines = {zone: settled[each] for zone, each in self.timelines.items()}
        self.inputs = self.inputs.settled(now)
        self._stacks, self._overlays = self._stack_lights(now)
        resting = [s for s in self._stacks if len(s) == 1 and not s[0].easings]
        self._fading = [s for s in self._stacks if len(s) > 1 or s[0].easings]
        self._dim_ends = {
            stack: np.rint(stacked(stack, [light.light(inf) for light in stack], inf))
            for stack in filter(mixes_dim_colors, self._fading)
        }
        # An overlay counts on top of all that lies beneath it, hidden or not.
        changing = self._fading + [(k,) for k in self._overlays if k.easings]
        steady = resting + [(k,) for k in self._overlays if not k.easings]
        self._demand.arrange(steady, changing)
        self._steady_gain = None if changing else self._demand.gain(now)
        self._prepare_short_cut(resting)
        self._note_movement(now)

    def draw(self, out: LinearLight, now: float) -> float:
        """Write the light of every pixel, and return the gain that it has been given."""
        if self._moving:
            for source, view, pixels in self._moving:
                source.write(view, now, pixels)
            np.multiply(clip_light(self._canvas), self._dimming, out)
            if self._has_stills:
                np.add(out, self._stills, out)
        else:
            np.copyto(out, self._stills)
        gain = self._steady_gain
        if gain is None:
            gain = self._draw_fading(out, now)
        for overlay in self._overlays:
            view = out[:, overlay.pixels]
            view *= 1 - overlay.cover(now)
            view += overlay.light(now, is_limited=gain < 1) * gain
        return gain

    def _draw_fading(self, out: LinearLight, now: float) -> float:
        gain = self._demand.gain(now)
        for stack in self._fading:
            lights = [light.light(now, is_limited=gain < 1) for light in stack]
            view = out[:, stack[0].pixels]
            view[...] = stacked(stack, lights, now)
            if gain == 1 and stack in self._dim_ends:
                thresholds = self._sources.thresholds[stack[0].pixels]
                view[...] = round_towards(view, self._dim_ends[stack], thresholds)
        if gain < 1:
            out *= gain
        return gain

    def stream_gains(self, now: float, *, dims: bool) -> Iterator[tuple[slice, Value]]:
        """Yield the pixels of lights that are on, with what they multiply a stream by."""

        def gain_of(light: Light) -> Value:
            gain = light.level.at(now) / 255 if dims else light.how_far_on.at(now)
            return part_of(gain, light.pixels)

        beneath = (
            (stack[0].pixels, stacked(stack, [gain_of(k) for k in stack], now))
            for stack in self._stacks
        )
        if not self._overlays:
            yield from beneath
            return
        # Where two lights are on, the brighter one counts.
        gains = np.zeros(self._layout.strip.length, np.float32)
        for pixels, gain in (
            *beneath,
            *((k.pixels, gain_of(k)) for k in self._overlays),
        ):
            gains[pixels] = np.maximum(gains[pixels], gain)
        yield self._layout.strip.pixels, gains

    def _stack_lights(self, now: float) -> tuple[list[Stack], list[Light]]:
        """Return the stacks from end to end, and the overlays from the lowest up.

        Lights that are unchanged are kept.
        """
        # Also hidden lights keep their sources, so that a text there scrolls on.
        keys: dict[str, Hashable] = {}
        layers: dict[Hashable, list[DrawnLayer]] = {}
        for zone, timeline in self.timelines.items():
            if now < timeline.dark_at:
                key = keys[zone] = self._key(zone, timeline)
                layers[key] = (
                    layers.get(key)
                    or self._layers.get(key)
                    or list(
                        drawn_layers(
                            timeline,
                            zone,
                            self._layout,
                            self.inputs,
                            self._sources,
                            now,
                        )
                    )
                )
        stacks: list[Stack] = []
        lights: dict[Hashable, Light] = {}

        def light_of(zone: str, pixels: slice) -> Light:
            key = keys[zone], pixels
            lights[key] = self._lights.get(key) or Light(
                self.timelines[zone], layers[keys[zone]], pixels
            )
            return lights[key]

        runs = [(run, self._zones_showing(run, now)) for run in self._layout.runs]
        # Neighbours that show the same are drawn as one.
        for _, alike in groupby(runs, lambda each: [keys[zone] for zone in each[1]]):
            group = list(alike)
            pixels = slice(group[0][0].start, group[-1][0].stop)
            if zones := group[0][1]:
                stacks.append(tuple(light_of(zone, pixels) for zone in zones))
        overlays = [
            light_of(zone, pixels)
            for zone in reversed(self._layout.overlays)
            if zone in keys
            for pixels in self._layout.zones[zone].stretches
        ]
        self._layers, self._lights = layers, lights
        return stacks, overlays

    def _key(self, zone_id: str, timeline: Timeline) -> Hashable:
        """Return what is equal for lights that look the same at all times."""
        contents = timeline.contents
        followed = (followed_by(each, zone_id, self._layout) for each in contents)
        return (
            timeline,
            STRIP if all(each.whole_strip for each in contents) else zone_id,
            *(self.inputs.entities.get(each) for each in followed if each),
        )

    def _zones_showing(self, run: PixelRun, now: float) -> list[str]:
        zones = []
        for zone in run.zones:
            if now < (timeline := self.timelines[zone]).dark_at:
                zones.append(zone)
                if timeline.is_opaque:
                    break
        return zones

    def _prepare_short_cut(self, resting: Sequence[Stack]) -> None:
        moving: list[Part] = []
        self._dimming[:] = self._stills[:] = 0
        gain = 1 if self._steady_gain is None else self._steady_gain
        for (light,) in resting:
            if isinstance(source := light.layers[0].source, MovingSource):
                moving.append((source, light.pixels))
                self._dimming[:, light.pixels] = light.amounts[0].end * gain
            else:
                self._stills[:, light.pixels] = (
                    light.light(0, is_limited=gain < 1) * gain
                )
        self._has_stills = len(moving) < len(resting)
        self._moving: list[tuple[MovingSource, LinearLight, slice]] = [
            (source, self._canvas[:, pixels], pixels)
            for source, pixels in self._sources.joined(moving)
        ]

    def _note_movement(self, now: float) -> None:
        """Work out until when frames differ, and until when they differ quickly."""
        self.contents_move_until = self.moves_until = self.quick_until = -inf
        self.live_until = self.follows_sound_until = -inf
        inputs = {fade.easing for fade in self.inputs.entities.values()}
        for light in self._lights.values():
            dark_at = light.timeline.dark_at
            for layer in light.layers:
                gone_at = min(layer.gone_at, dark_at)
                if layer.source.follows_sound:
                    self.follows_sound_until = max(self.follows_sound_until, gone_at)
                end = min(layer.source.moves_until, gone_at)
                self.contents_move_until = max(self.contents_move_until, end)
                if not layer.source.is_slow:
                    self.quick_until = max(self.quick_until, end)
            for easing in light.easings:
                end = min(easing.ends, dark_at)
                self.moves_until = max(self.moves_until, end)
                if not easing.is_long:
                    self.quick_until = max(self.quick_until, end)
                if easing in inputs:
                    self.live_until = max(self.live_until, end)
        self.moves_until = max(self.moves_until, self.contents_move_until)
        easings = inputs.union(*(each.easings for each in self.timelines.values()))
        self.next_arrangement = min(
            (e.ends for e in easings if e.ends > now), default=inf
        )
