"""What is stored, what stop_fade holds and what shows are one model of a fade."""

from random import Random

import pytest

from custom_components.sk68xx.color.color import Color
from custom_components.sk68xx.looks.commands import (
    ChangeSettings,
    Paint,
    StopFade,
    TurnOff,
    TurnOn,
)
from custom_components.sk68xx.looks.content import Bar
from custom_components.sk68xx.looks.layout import STRIP
from custom_components.sk68xx.looks.look import TRANSITION_STYLES
from custom_components.sk68xx.looks.stopping import fade_position
from custom_components.sk68xx.looks.zone import Zone
from tests.helpers.model import Model

SEGMENTS = [Zone("a", 3, 14, grouping=2), Zone("b", 10, 25, mirror=True)]
COLORS = [Color(each) for each in [(90, 0, 0), (2700,), (255, 0, 0), (0, 40, 255)]]
CONTENTS = ["off", "Rainbow", "Gradient", "Breathe", "Sunrise", Bar(value=40)]
# A restart ends fades of under five seconds.
SHORT, LONG = [0, 0.4, 2], [8, 20, 60]


def any_command(random, zone):
    seconds = random.choice(SHORT + LONG * 2)
    match random.randrange(8):
        case 0:
            return TurnOff(zone, seconds)
        case 1:
            style = {"transition_style": random.choice(TRANSITION_STYLES)}
            settings = random.choice(
                [style, style, {"speed": 80}, {"palette": "Ocean"}]
            )
            return ChangeSettings(zone, settings)
        case 2:
            return Paint(zone, 1, [random.choice(COLORS)] * 3, seconds)
    brightness = random.choice([None, None, 1, 40, 255])
    color = random.choice([None, None, Color((0, 0, 0)), *COLORS])
    content = random.choice([None] * 4 + CONTENTS)
    return TurnOn(zone, brightness, color, content, seconds, seconds)


@pytest.mark.parametrize("limit", [0, 250])
@pytest.mark.parametrize("first_seed", [0, 100, 200])
def test_restart_goes_on_with_the_same_frames(clock, first_seed, limit):
    mid_fade = 0
    for seed in range(first_seed, first_seed + 100):
        random = Random(seed)
        model = Model("sk6812_rgbw", 30, SEGMENTS * (seed % 2), max_current_ma=limit)
        for _ in range(6):
            model.apply(any_command(random, random.choice(list(model.lights.looks))))
            model.frame(random.choice([0.1, 1, 3]))
        model.frame(max(SHORT))
        twin, first = model.restarted(), model.frame()
        for seconds in (0, 1, 4, 15, 60):
            assert abs(twin.frame(seconds) - model.frame(seconds)).max() <= 1, seed
        mid_fade += (first != model.frame()).any()
    assert mid_fade > 50


@pytest.mark.parametrize("limit", [0, 250])
def test_stop_fade_holds_what_shows(limit):
    for seed in range(150):
        random = Random(seed)
        model = Model("sk6812_rgbw", 30, max_current_ma=limit).on((255, 0, 0))
        for _ in range(3):
            brightness = random.choice([None, 10, 90, 255])
            color = random.choice([None, *COLORS[1:]])
            model.apply(TurnOn(STRIP, brightness, color, None, random.choice(LONG)))
            shown = model.frame(random.choice([1, 3, 7])).mean(axis=0)
        is_limited = model.renderer.render(model.now).is_limited
        if position := fade_position(
            model.lights, STRIP, model.mixer, model.now, is_limited=is_limited
        ):
            model.apply(StopFade(STRIP, {STRIP: position}))
        held = model.frame(100).mean(axis=0)
        # One step of brightness is up to three levels. What is within 4% of a white
        # becomes that white, so that the light has a colour temperature again.
        is_white = model.lights.looks[STRIP].style.color.is_white
        assert abs(held - shown).max() <= 3 + is_white * 0.04 * shown.max(), seed
