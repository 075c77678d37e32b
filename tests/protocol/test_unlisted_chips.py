"""What the manual says of the WS2811 and WS2815, against what the outputs send."""

from math import inf
import re

import pytest

from custom_components.sk68xx.host.machine import Board, Host, Installation
from custom_components.sk68xx.outputs.base import Wiring
from custom_components.sk68xx.outputs.pio import PioOutput
from custom_components.sk68xx.outputs.pwm import PwmOutput
from custom_components.sk68xx.protocol.chips import CHIPS
from tests.helpers.fakes.datasheets import CHIP_IDS, UNLISTED_WINDOWS
from tests.helpers.rig import ROOT

from .test_wire import CLOCKS

SECTION = (ROOT / "docs/chips.md").read_text().split("## WS2811 and WS2815")[1]
WINDOW_TABLE, MISS_TABLE, *_ = (
    [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]
    for table in re.findall(r"(?:^\|.*\n)+", SECTION, re.MULTILINE)
)
FAST_SHEETS = [name for name in UNLISTED_WINDOWS if "400 kHz" not in name]


async def spi_pulses(rig, pi, chip):
    """Return T0H, T1H, T0L, T1L, the bit and the reset on the wire, at each clock."""
    await rig.add(chip=chip)
    await rig.on(rgb_color=(255, 0, 0))
    found = []
    for board, mhz in CLOCKS:
        pi.become(board, mhz)
        await rig.reload()
        await rig.wire()
        line = format(int.from_bytes(b"\1" + pi.spi.transfers[-1]), "b")[1:]
        *bits, (_, reset) = re.findall("(1+)(0*)", line)
        (t0h, t0l), (t1h, t1l) = sorted(set(bits))
        lengths = (t0h, t1h, t0l, t1l, t0h + t0l, reset[len(t0l) :])
        found.append([len(each) * pi.spi.slot_ns for each in lengths])
    return found


def misses(waveforms, sheet):
    """Return each pulse's worst distance from its window, as the manual writes it."""
    *windows, reset = UNLISTED_WINDOWS[sheet]
    names = ("T0H", "T1H", "T0L", "T1L", "bit", "reset")
    rows = zip(names, [*windows, (reset, inf)], *waveforms, strict=True)
    found = []
    for name, (low, high), *lengths in rows:
        if miss := max((ns - min(max(ns, low), high) for ns in lengths), key=abs):
            amount = f"{miss / 1000:+.0f} µs" if name == "reset" else f"{miss:+.0f}"
            found.append(f"{name} {amount}")
    return ", ".join(found) or "inside"


def check_column(title, waveforms):
    header, _, *rows = MISS_TABLE
    printed = {row[0]: row[header.index(title)] for row in rows}
    assert printed == {sheet: misses(waveforms, sheet) for sheet in FAST_SHEETS}


def test_manual_has_the_datasheets_windows():
    printed = {}
    for sheet, *windows, bit, reset_us in WINDOW_TABLE[2:]:
        pulses = (tuple(map(int, each.split(" to "))) for each in windows)
        printed[sheet] = (*pulses, (int(bit or 0), inf), int(reset_us) * 1000)
    assert printed == UNLISTED_WINDOWS


@pytest.mark.parametrize("chip", ["ws2812b", "sk6812"])
async def test_misses_on_spi(rig, pi, chip):
    check_column(f"`spi` as `{chip}`", await spi_pulses(rig, pi, chip))


@pytest.mark.parametrize(
    ("title", "output", "boards"),
    [
        ("`pio`", PioOutput, [Board.PI_5]),
        ("`pwm`", PwmOutput, [Board.PI_3, Board.PI_4]),
    ],
    ids=["pio", "pwm"],
)
def test_misses_of_the_fixed_waveforms(title, output, boards):
    wiring = Wiring(CHIPS["ws2812b"], 100, "RGB", "/dev/leds0", 18, "", 0)
    pulses = [output(wiring, Host(b, "", Installation.OS)).pulses() for b in boards]
    check_column(title, [[*each.lengths().values(), each.reset] for each in pulses])


@pytest.mark.parametrize("chip", CHIP_IDS)
async def test_only_the_ws2812b_has_the_long_reset(rig, pi, chip):
    shortest = min(reset for *_, reset in await spi_pulses(rig, pi, chip))
    assert (shortest > 280_000) == (chip == "ws2812b")
