"""`travel` adds up a rate, and never jumps."""

import pytest

from custom_components.sk68xx.formula import EntityRead, Travel
from tests.helpers.formulas import moment_at, program_of

RATE = EntityRead("state", "sensor.rate", None)
START = 400 * 86400.0


class Light:
    """Shows totals from 0 to 100."""

    def __init__(self, text='travel(state("sensor.rate")) / 100', travel=None):
        self.program, self.travel = program_of(text), travel or Travel()

    def at(self, seconds, rate=1, speed=1):
        moment = moment_at(now=START + seconds, rate=speed, readings={RATE: rate})
        red = self.program.draw(moment, self.travel).item(0)
        return pytest.approx(red * 100 / 255, abs=1e-4)


def test_a_new_rate_or_speed_goes_on_from_where_it_was():
    light = Light()
    assert [light.at(0), light.at(2), light.at(3, 10), light.at(4, 10, 0.5)] == [
        0,
        2,
        3,
        13,
    ]
    assert [light.at(5, 0), light.at(6, -3), light.at(7)] == [18, 18, 15]


def test_frames_that_were_drawn_ahead_are_taken_back():
    light = Light()
    for frame in range(1000):
        light.at(frame / 64)
    shown = (999 - 64) / 64
    assert light.at(shown + 1 / 64, 32) == shown + 1 / 64
    assert light.at(shown + 2 / 64, 32) == shown + 1 / 64 + 0.5


def test_it_rewinds_further_than_it_remembers():
    light = Light()
    for frame in range(1000):
        light.at(frame / 64)
    assert [light.at(2, 5), light.at(3, 5)] == [2, 7]


def test_in_a_cross_fade_the_newer_program_decides():
    old = Light("travel(1) / 100")
    new = Light("travel(3) / 100", old.travel)
    assert [old.at(0), old.at(1)] == [0, 1]
    assert [(old.at(now), new.at(now)) for now in (2, 3)] == [(2, 2), (5, 5)]


def test_calls_are_told_apart_by_their_order_in_the_text():
    first = Light("a = travel(1)\nb = travel(2)\n(b + a * 10) / 100")
    assert [first.at(0), first.at(1)] == [0, 12]
    edited = Light("(travel(0) if travel(0) > 1.5 else 50) / 100", first.travel)
    assert edited.at(2) == 2


def test_a_call_goes_on_while_its_branch_does_not_show():
    light = Light('travel(1) / 100 if state("sensor.rate") else 0')
    assert [light.at(0), light.at(1, 0), light.at(2)] == [0, 0, 2]


@pytest.mark.parametrize("rate", ["1 / (state('sensor.rate') - 1)", "sqrt(-1)"])
def test_a_rate_that_is_no_number_counts_as_0(rate):
    light = Light(f"travel({rate}) / 100")
    assert [light.at(0), light.at(1)] == [0, 0]


def test_it_still_moves_finely_after_a_huge_rate():
    light = Light('frac(travel(state("sensor.rate")))')
    light.at(0, 1e300, 8)
    before = light.at(START, 0.04).expected
    after = light.at(START + 0.25, 0.04).expected
    assert (after - before) % 100 == pytest.approx(1, abs=0.01)
