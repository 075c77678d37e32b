"""Palettes: evenly spaced sRGB stops, dark to bright where that means something."""

from dataclasses import dataclass

import numpy as np

from ..color.color import Color, LinearLight
from ..color.mixer import Mixer

DEFAULT_PALETTE = "Default"
STEPS = 2048
MAX_PALETTE_COLORS = 16
# Blending on this curve looks even, as it does between the built-in stops.
_BLEND_GAMMA = 2.2

PALETTES = {
    "Rainbow": "ff0000 ffff00 00ff00 00ffff 0000ff ff00ff ff0000",
    "Pastel": "ff9c9c ffd890 a0ffa8 94e4ff b49cff ff9ce0 ff9c9c",
    "Party": "7010ff ff10a0 ff3018 ffb400 10e0c0 1858ff 7010ff",
    "Neon": "ff0090 00f0ff 90ff00 ff0090",
    "Fire": "000000 780c00 e03800 ff8400 ffc030 ffeca8",
    "Embers": "280200 701000 b82400 f05000 ff9420",
    "Candle": "802c00 d06410 ff9430 ffb458",
    "Lava": "300018 900018 f01800 ff6800 ffb810",
    "Sunset": "381070 a01880 f03050 ff7020 ffc050",
    "Dawn": "000000 500808 a82808 e86818 ffa850 ffd8a8",
    "Ocean": "001060 0038b0 0078d8 00c0d0 a0ffec",
    "Lagoon": "005058 00a890 30e8b0 e8f0a0",
    "Ice": "1028a0 3880f0 90d8ff f0fcff",
    "Aurora": "00ff58 00e8a0 10a0e0 7838f0 e030b0",
    "Forest": "084810 188818 68b818 c8d838",
    "Spring": "38d048 c8f038 ffe468 ff88b0 c890ff",
    "Autumn": "801808 d04008 f08810 e0b820 887810",
    "Desert": "883018 d87038 f8b868 ffe0a8",
    "Rose": "780828 e01858 ff6898 ffc8d0",
    "Lavender": "301078 6838d8 a878ff e0c8ff",
    "Galaxy": "100858 4818c0 c018d0 ff5880 38b0ff",
    "Citrus": "ff5800 ffa800 f8f010 78e010",
    "Christmas": "ff0000 ff0000 ffb030 00d020 00d020 ffb030 ff0000",
    "Halloween": "ff6000 ff6000 8000e0 8000e0 40e000 ff6000",
    "Vintage": "ff2010 ffa010 18d030 2050ff ff40a0 ff2010",
}
PALETTE_NAMES = [DEFAULT_PALETTE, *PALETTES]


@dataclass(frozen=True, slots=True)
class Palette:
    """Mixed light in STEPS columns: from end to end, and as a loop with no seam."""

    ramp: LinearLight
    loop: LinearLight
    stops: LinearLight
    """The colours that it was made of, a column each."""
    is_own: bool = False
    """Whether a user saved it."""


@dataclass(frozen=True, slots=True)
class UserPalette:
    """Colours that a user has saved, to be blended or shown in blocks."""

    name: str
    colors: tuple[Color, ...]
    blend: bool


def _mix_user_palette(palette: UserPalette, mixer: Mixer) -> Palette:
    # Each colour is mixed by itself, since whites and four values have no sRGB form.
    stops = np.hstack([mixer.light(color) for color in palette.colors])
    count = len(palette.colors)
    if not palette.blend:
        blocks = stops[:, np.arange(STEPS) * count // STEPS]
        return Palette(blocks, blocks, stops, is_own=True)

    def table(last: int) -> LinearLight:
        places, rows = np.linspace(0, last, STEPS), stops ** (1 / _BLEND_GAMMA)
        blended = [np.interp(places, range(count), row, period=count) for row in rows]
        return np.asarray(
            np.minimum(np.array(blended) ** _BLEND_GAMMA, 255), np.float32
        )

    return Palette(table(count - 1), table(count), stops, is_own=True)


def mix_palette(palette: str | UserPalette, mixer: Mixer) -> Palette:
    """Return a palette in a strip's light."""
    if isinstance(palette, UserPalette):
        return _mix_user_palette(palette, mixer)
    stops = [list(bytes.fromhex(stop)) for stop in PALETTES[palette].split()]
    there_and_back = stops if stops[0] == stops[-1] else stops + stops[-2::-1]

    def table(colors: list[list[int]]) -> LinearLight:
        places = np.linspace(0, len(colors) - 1, STEPS)
        rows = [
            np.interp(places, range(len(colors)), row) for row in np.transpose(colors)
        ]
        return mixer.mix(mixer.linear(rows))

    # A stop is repeated to widen its part of the blend, or to close the loop.
    distinct = list(dict.fromkeys(map(tuple, stops)))
    mixed = mixer.mix(mixer.linear(np.transpose(distinct)))
    return Palette(table(stops), table(there_and_back), mixed)
