"""Find the brightness and the colour that hold a fading light as it shows."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..color.color import Color, LinearLight
from ..color.dimming import brightness_at, peak_for, percent_at
from ..color.mixer import Mixer
from .commands import FadePosition
from .content import Solid
from .fades import Ramp, part_of
from .lights import Lights
from .timeline import Timeline


def fade_position(
    lights: Lights, zone_id: str, mixer: Mixer, now: float, *, is_limited: bool
) -> FadePosition | None:
    """Return how far a light has come, or None if it has no fade to stop.

    A wipe counts with its mean. `is_limited` says whether the current limit acts.
    """
    timeline, pixels = lights.timelines[zone_id], lights.layout.zones[zone_id].members
    if now >= timeline.dark_at:
        return None
    resolved = timeline.goal.content
    if (
        isinstance(lights.looks[zone_id].content, Solid)
        and now < timeline.cross_fade.easing.ends
        and (light := _mixed_light(timeline, pixels, mixer, now)).any()
    ):
        color = mixer.color_of(light)
        if not is_limited:
            steps = mixer.steps(color)
            weigh = mixer.xyz[1].dot if mixer.is_even(color) else np.max
            held = steps.level_for((weigh(light) / weigh(steps.light)).item())
            percent = percent_at(held, steps.peak)
            return FadePosition(brightness_at(percent), color)
        # The limit depends on the brightness itself, so that has to stay as it is.
        # Halfway from red to blue, this gives a dark magenta at the same brightness.
        percent = percent_at(_mean(timeline.level.ramp(resolved.level), pixels, now))
        if not color.is_white:
            color = _darker(light, percent, mixer)
        return FadePosition(brightness_at(percent), color)
    if now < timeline.level.easing.ends:
        return FadePosition(shown_brightness(lights, zone_id, mixer, now), None)
    return None


def shown_brightness(lights: Lights, zone_id: str, mixer: Mixer, now: float) -> int:
    """Return how far a light's level has come, whatever its colour does. 0 is off."""
    timeline, pixels = lights.timelines[zone_id], lights.layout.zones[zone_id].members
    resolved = timeline.goal.content
    full = 255.0
    if isinstance(resolved.content, Solid):
        full = mixer.full_level(resolved.content.color) or full
    fade = (
        timeline.level
        if timeline.is_joint
        else timeline.level_of(timeline.variation.target)
    )
    level = fade.ramp(partial(resolved.level, full=full))
    percent = percent_at(_mean(level, pixels, now), full)
    return brightness_at(percent * 255 / resolved.scale)


def _mean(ramp: Ramp, pixels: NDArray[np.intp], now: float) -> float:
    return float(np.mean(part_of(ramp.at(now), pixels)))


def _mixed_light(
    timeline: Timeline, pixels: NDArray[np.intp], mixer: Mixer, now: float
) -> LinearLight:
    """Return the light of a mix of plain colours, or darkness for any other mix."""
    total = np.zeros((mixer.chip.die_count, 1), np.float32)
    for layer, share in timeline.mix(now):
        if layer.content.content is None:
            continue
        if not isinstance(layer.content.content, Solid):
            return total * 0
        steps = mixer.steps(layer.content.content.color)
        level = timeline.level_of(layer).ramp(
            partial(layer.content.level, full=steps.peak)
        )
        shown = steps.share(level.at(now)) * share
        total += steps.light * np.mean(part_of(shown, pixels))
    return total


def _darker(light: LinearLight, percent: float, mixer: Mixer) -> Color:
    """Return the colour that gives some light at a brightness."""
    level = float(light.max())
    return mixer.colors_of(light * (peak_for(level, percent) / level))[0]
