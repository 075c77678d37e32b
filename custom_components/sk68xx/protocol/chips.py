"""The supported chips, one row of datasheet figures each.

Where a datasheet gives a range of wavelength or intensity, the row has its middle.
"""

from dataclasses import dataclass, replace
from math import inf

LONGEST_LOW_NS = 20_000


@dataclass(frozen=True, slots=True)
class Window:
    """The lengths, in ns, that a datasheet allows a pulse."""

    low: float
    high: float = inf

    def margin(self, length: float) -> float:
        """Return how far inside the window a pulse is; negative if outside."""
        return min(length - self.low, self.high - length)


@dataclass(frozen=True, slots=True)
class Timing:
    """A chip's windows, in ns. The reset must be longer than `reset`."""

    t0h: Window
    t1h: Window
    t0l: Window
    t1l: Window
    period: Window
    reset: float


@dataclass(frozen=True, slots=True)
class Die:
    """One emitter at level 255. A white die has no wavelength."""

    milliamps: float
    millicandela: float
    nanometres: float | None


@dataclass(frozen=True, slots=True)
class Chip:
    """An LED package. Its dies are red, green, blue and perhaps a fourth."""

    id: str
    name: str
    timing: Timing
    dies: tuple[Die, ...]
    idle_milliamps: float
    assumed: str = ""

    @property
    def die_count(self) -> int:
        """Return the number of bytes that a pixel takes."""
        return len(self.dies)

    @property
    def has_white(self) -> bool:
        """Return whether the fourth die is a white one."""
        return self.dies[-1].nanometres is None

    def drawing(self, full_pixel_ma: float) -> Chip:
        """Return it with another current for a pixel at full, idle draw included."""
        idle = min(self.idle_milliamps, full_pixel_ma / 2)
        scale = (full_pixel_ma - idle) / sum(die.milliamps for die in self.dies)
        dies = tuple(replace(die, milliamps=die.milliamps * scale) for die in self.dies)
        return replace(self, dies=dies, idle_milliamps=idle)

    def idle_draw(self, pixel_count: int) -> float:
        """Return the mA of a dark strip."""
        return pixel_count * self.idle_milliamps

    def full_draw(self, pixel_count: int) -> float:
        """Return the mA with every die at 255."""
        lit = sum(die.milliamps for die in self.dies)
        return pixel_count * lit + self.idle_draw(pixel_count)


def _timing(*windows: tuple[float, float], reset_us: float) -> Timing:
    t0h, t1h, t0l, t1l, period = (Window(*window) for window in windows)
    return Timing(t0h, t1h, t0l, t1l, period, reset_us * 1000)


def _dies(milliamps: float, *light: tuple[float, float | None]) -> tuple[Die, ...]:
    return tuple(Die(milliamps, *figures) for figures in light)


# fmt: off
# ruff: noqa: E501 (the rows are tables)
_LOW = LONGEST_LOW_NS
#                 T0H         T1H          T0L          T1L          period
_SK6812 = _timing((150, 450), (450, 750),  (750, 1050), (450, 750),  (650, 1850),  reset_us=80)
_MINI_E = _timing((200, 400), (580, 1000), (800, _LOW), (200, _LOW), (1200, inf),  reset_us=80)
_EC4228 = _timing((250, 350), (850, 950),  (850, 950),  (250, 350),  (1200, inf),  reset_us=200)
_SKC    = _timing((200, 400), (650, 1000), (800, _LOW), (200, _LOW), (1200, inf),  reset_us=200)
# What the SK6812, MINI-E and SKC6812 windows have in common.
_ANY    = _timing((200, 400), (650, 750),  (800, 1050), (450, 750),  (1200, 1850), reset_us=200)
# Worldsemi's first sheet asks for a 50 µs reset, its later ones for 280.
_WS2812 = _timing((250, 550), (650, 950),  (700, 1000), (300, 600),  (650, 1850),  reset_us=280)

# (mcd, nm) of red, green and blue
_SK6812_LIGHT  = (850, 622.5), (1850, 523.75), (850, 468.75)
_MINI_E_LIGHT  = (550, 622.5), (1250, 525),    (300, 465)
_SK6812D_LIGHT = (150, 625),   (527.5, 527.5), (150, 467.5)
_SK6805D_LIGHT = (120, 625),   (240, 527.5),   (90, 467.5)
_SKC_LIGHT     = (240, 625),   (632.5, 522.5), (180, 467.5)
_WS2812_LIGHT  = (405, 622.5), (690, 523.5),   (190, 466)
_SKC_RGB = _dies(8, *_SKC_LIGHT)

CHIPS = {chip.id: chip for chip in (
    Chip("sk6812_rgbw", "SK6812 RGBW", _ANY, _dies(20, *_SKC_LIGHT, (1800, None)), 1,
         assumed="20 mA a die, 1 mA idle, and the SKC6812's light"),
    Chip("sk6812", "SK6812", _SK6812, _dies(20, *_SK6812_LIGHT), 1,
         assumed="20 mA a die"),
    Chip("sk6812_mini_e", "SK6812MINI-E", _MINI_E, _dies(12, *_MINI_E_LIGHT), 1),
    Chip("sk6812_mini_e_5ma", "SK6812MINI-E 5 mA", _MINI_E, _dies(5, *_MINI_E_LIGHT), 1,
         assumed="the 12 mA version's balance of light"),
    Chip("sk6812d_ec4228", "SK6812D-EC4228", _EC4228, _dies(12, *_SK6812D_LIGHT), 0.25),
    Chip("sk6805d_ec4228", "SK6805D-EC4228", _EC4228, _dies(5, *_SK6805D_LIGHT), 0.25),
    Chip("skc6812_rgbw", "SKC6812RGBW", _SKC, (*_SKC_RGB, Die(16.5, 1800, None)), 0.29),
    Chip("skc6812_rgby", "SKC6812RGBY", _SKC, (*_SKC_RGB, Die(16.5, 240, 590)), 0.29),
    Chip("skc6812_rgba", "SKC6812RGBA", _SKC, (*_SKC_RGB, Die(16.5, 240, 600)), 0.29,
         assumed="amber at 600 nm, as bright as the yellow die"),
    Chip("ws2812b", "WS2812B", _WS2812, _dies(20, *_WS2812_LIGHT), 1,
         assumed="20 mA a die and 1 mA idle"),
)}
# fmt: on
