"""Let a sunset begin with what its light shows, so that it only ever dims."""

from collections.abc import Callable
from dataclasses import replace

from ..color.dimming import dimmed
from ..looks.content import Effect
from ..looks.inputs import Inputs
from ..looks.layout import owner_of
from ..looks.lights import Lights
from ..looks.look import Looks
from ..looks.reports import report
from ..render.renderer import Renderer


def note_first_light(
    lights: Lights,
    before: Looks,
    inputs: Inputs,
    make_renderer: Callable[[], Renderer],
    now: float,
) -> None:
    """Give the sunsets that begin now their light's mean, before the fades are changed.

    On a light that was off, a sunset begins with its own warm white.
    """
    layout, looks = lights.layout, lights.looks
    owners = {
        zone: owner_of(look, zone)
        for zone, look in looks.items()
        if isinstance(look.content, Effect)
        and look.content.spec.ends_dark
        and look.timing.started == now
        and look.timing != before[zone].timing
    }
    reports = {zone: report(layout, before, owner) for zone, owner in owners.items()}
    if not any(each.on for each in reports.values()):
        return
    # One frame of its own, free of alerts and streams. It has the current limit, which
    # might dim the sunset less than it dims what shows.
    renderer = make_renderer()
    renderer.show(lights.timelines, now)
    renderer.take_inputs(inputs, now)
    levels, looks = renderer.render(now).levels, dict(looks)
    for zone, owner in owners.items():
        if reports[zone].on:
            mean = levels[:, layout.zones[owner].members].mean(axis=1)
            at_full = mean * 255 / dimmed(reports[zone].brightness)
            timing = replace(
                looks[zone].timing, first_light=(*at_full.round(2).tolist(),)
            )
            looks[zone] = replace(looks[zone], timing=timing)
    lights.looks = looks
