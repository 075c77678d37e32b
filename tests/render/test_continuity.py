"""No command makes a jump, whatever is under way and wherever segments overlap."""

from random import Random

import pytest

from custom_components.sk68xx.looks.commands import ChangeSettings, TurnOff
from custom_components.sk68xx.looks.content import Bar
from custom_components.sk68xx.looks.zone import Zone
from tests.helpers.model import Model

SEGMENTS = [Zone("a", 3, 14, grouping=2), Zone("b", 10, 25, mirror=True)]
COLORS = [None, (0, 0, 0), (9, 0, 0), (2700,), (255, 255, 255)]
CONTENTS = [None, None, "off", "Rainbow", "Gradient", "Breathe", Bar(40)]


@pytest.mark.parametrize("limit", [0, 31, 45, 120, 400])
def test_every_change_goes_on_from_what_shows(limit):
    chance = Random(limit)
    model = Model(pixel_count=30, segments=SEGMENTS, max_current_ma=limit)
    for _ in range(150):
        shown = model.frame(chance.choice([0, 0.1, 0.4, 3]))
        zone, seconds = chance.choice(["strip", "a", "b"]), chance.choice([2, 8])
        match chance.randrange(6):
            case 0:
                model.apply(TurnOff(zone, seconds))
            case 1:
                settings = {
                    "speed": chance.randint(0, 100),
                    "transition_style": chance.choice(["fade", "dissolve"]),
                }
                model.apply(ChangeSettings(zone, settings))
            case _:
                color, content = chance.choice(COLORS), chance.choice(CONTENTS)
                model.on(
                    color, chance.choice([None, 1, 40, 255]), content, seconds, zone
                )
        assert abs(model.frame() - shown).max() <= 1
