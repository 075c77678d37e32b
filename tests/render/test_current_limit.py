"""The current limit."""

from hypothesis import given, settings, strategies as st
import numpy as np
import pytest

from custom_components.sk68xx.color.color import Color
from custom_components.sk68xx.effects import EFFECTS
from custom_components.sk68xx.looks.alerts import Alert
from custom_components.sk68xx.looks.commands import Paint
from custom_components.sk68xx.looks.zone import Zone
from tests.helpers.fakes.datasheets import CHIP_IDS, CURRENTS, milliamps
from tests.helpers.model import COLORS, Model

STEP = st.tuples(
    st.sampled_from(["strip", "part", "alert", "stream", "paint"]),
    COLORS,
    st.sampled_from([None, "off", *EFFECTS]),
    st.sampled_from([0, 0.3]),
)


@pytest.mark.parametrize("chip", CHIP_IDS)
@settings(max_examples=20)
@given(
    count=st.integers(1, 40), share=st.floats(0, 0.6), steps=st.lists(STEP, max_size=6)
)
def test_no_frame_exceeds_the_budget(chip, count, share, steps):
    dies, idle = CURRENTS[chip]
    budget = int(count * (idle + share * sum(dies))) + 1
    model = Model(chip, count, [Zone("part", 0, count // 2)], max_current_ma=budget)
    for kind, color, effect, seconds in steps:
        if kind == "alert":
            model.alert(Alert("strip", 0.3, Color(color)))
        elif kind == "stream":
            model.renderer.stream(
                np.full((max(len(color), 3), count), 255, "u1"), model.now
            )
        elif kind == "paint":
            model.apply(Paint("strip", 0, [Color(color)]))
        else:
            model.on(color, 255, effect, seconds, kind)
        for frame in model.film(0.5, 6):
            assert milliamps(chip, frame) <= budget + 1e-3


@pytest.mark.parametrize("chip", CHIP_IDS)
@settings(max_examples=10)
@given(color=COLORS, share=st.floats(0.1, 0.9))
def test_limited_color_keeps_its_hue_and_uses_the_budget(chip, color, share):
    free = Model(chip).on(color).frame()
    idle = 60 * CURRENTS[chip][1]
    budget = int(idle + share * (milliamps(chip, free) - idle))
    limited = Model(chip, max_current_ma=budget).on(color).frame()
    assert 0.97 * budget <= milliamps(chip, limited) <= budget + 1e-3
    assert np.ptp(limited, axis=0).max() <= 1
    mean = limited.mean(axis=0)
    assert abs(mean - free[0] * mean.max() / free.max()).max() <= 0.1


@pytest.mark.parametrize("effect", ["Breathe", "Fire", "Color Loop", "Heartbeat"])
def test_limiter_does_not_pump(effect):
    """After one cycle, the limited effect is the free one at one steady share."""
    limited = Model("sk6812", max_current_ma=500).on(effect=effect)
    free = Model("sk6812").on(effect=effect)
    films = [np.array(model.film(600, 9000)) for model in (limited, free)]
    shown, asked = (film[450:].sum(axis=(1, 2)) for film in films)
    share = (shown / asked)[asked > 3000]
    assert share.max() < 1
    assert abs(np.diff(share)).max() < 0.1 * share.mean()
    assert share.max() < 1.2 * share.min()
    assert max(milliamps("sk6812", frame) for frame in films[0][450:]) > 450
