"""The datasheets' figures, and a chip that obeys them. None comes from the product."""

from math import inf
import re

_SK6812 = (150, 450), (450, 750), (750, 1050), (450, 750), (650, 1850), 80_000
_MINI_E = (200, 400), (580, 1000), (800, 20_000), (200, 20_000), (1200, inf), 80_000
_EC4228 = (250, 350), (850, 950), (850, 950), (250, 350), (1200, inf), 200_000
_SKC = (200, 400), (650, 1000), (800, 20_000), (200, 20_000), (1200, inf), 200_000
_WS2812B = (250, 550), (650, 950), (700, 1000), (300, 600), (650, 1850), 280_000

# T0H, T1H, T0L, T1L, period and reset in ns, for each sheet that a chip must satisfy.
WINDOWS = {
    "sk6812": [_SK6812],
    "sk6812_mini_e": [_MINI_E],
    "sk6812_mini_e_5ma": [_MINI_E],
    "sk6812d_ec4228": [_EC4228],
    "sk6805d_ec4228": [_EC4228],
    "skc6812_rgbw": [_SKC],
    "skc6812_rgby": [_SKC],
    "skc6812_rgba": [_SKC],
    "sk6812_rgbw": [_SK6812, _MINI_E, _SKC],
    "ws2812b": [_WS2812B],
}
# The same for chips that are not in the list. docs/chips.md names the sources.
# fmt: off
UNLISTED_WINDOWS = {
    "WS2811, first, 400 kHz":
        ((350, 650), (1050, 1350), (1850, 2150), (1150, 1450), (0, inf), 50_000),
    "WS2811, first, 800 kHz":
        ((100, 400), (450, 750), (850, 1150), (500, 800), (0, inf), 50_000),
    "WS2811, before V1.4":
        ((220, 380), (580, 1600), (580, 1600), (220, 420), (0, inf), 280_000),
    "WS2811, V1.4 to V2.2":
        ((220, 380), (580, 1000), (580, 1000), (580, 1000), (0, inf), 280_000),
    "WS2815B, V1.0":
        ((220, 380), (580, 1600), (580, 1600), (220, 420), (0, inf), 280_000),
    "WS2815B-V1, from V2.2":
        ((220, 380), (580, 840), (900, 5000), (600, 5000), (1250, inf), 280_000),
}
# fmt: on
# mA of each die at 255, and of an idle pixel.
CURRENTS = {
    "sk6812": ((20, 20, 20), 1),
    "sk6812_mini_e": ((12, 12, 12), 1),
    "sk6812_mini_e_5ma": ((5, 5, 5), 1),
    "sk6812d_ec4228": ((12, 12, 12), 0.25),
    "sk6805d_ec4228": ((5, 5, 5), 0.25),
    "skc6812_rgbw": ((8, 8, 8, 16.5), 0.29),
    "skc6812_rgby": ((8, 8, 8, 16.5), 0.29),
    "skc6812_rgba": ((8, 8, 8, 16.5), 0.29),
    "sk6812_rgbw": ((20, 20, 20, 20), 1),
    "ws2812b": ((20, 20, 20), 1),
}
CHIP_IDS = list(WINDOWS)


def die_count(chip):
    return len(CURRENTS[chip][0])


def milliamps(chip, pixels):
    dies, idle = CURRENTS[chip]
    return sum(
        idle + sum(int(level) * ma / 255 for level, ma in zip(pixel, dies, strict=True))
        for pixel in pixels
    )


def receive(transfer, slot_ns, chip):
    """Return the bytes that a chain of chips takes in, checking every pulse."""
    line = format(int.from_bytes(b"\1" + transfer), "b")[1:]
    pulses = re.findall("(1+)(0*)", line)
    for t0h, t1h, t0l, t1l, period, reset in WINDOWS[chip]:
        assert line.index("1") * slot_ns > reset
        assert len(pulses[-1][1]) * slot_ns > reset
        threshold = (t0h[1] + t1h[0]) / 2
        for high, low in set(pulses[:-1]):
            high_ns, low_ns = len(high) * slot_ns, len(low) * slot_ns
            highs, lows = (t1h, t1l) if high_ns > threshold else (t0h, t0l)
            assert highs[0] <= high_ns <= highs[1]
            assert lows[0] <= low_ns <= lows[1]
            assert period[0] <= high_ns + low_ns <= period[1]
    bits = "".join("01"[len(high) * slot_ns > threshold] for high, _ in pulses)
    assert len(bits) % 8 == 0
    return int(bits, 2).to_bytes(len(bits) // 8)


def latch(data, order):
    """Return (R, G, B[, W]) of each pixel whose dies take bytes in this order."""
    size = len(order)
    return [
        tuple(data[start + order.index(die)] for die in "RGBW"[:size])
        for start in range(0, len(data) - size + 1, size)
    ]
