"""The name that someone probably meant."""

from collections.abc import Iterable
from difflib import get_close_matches

# What other languages call these, which no likeness of letters would find.
_MEANT = {
    "time": "t", "now": "t", "index": "i", "pixel": "i", "count": "n", "pixelcount": "n",
    "pos": "x", "position": "x", "volume": "level", "day": "weekday", "tau": "2 * pi",
    "lerp": "mix", "blend": "mix", "mod": "a % b", "pow": "a ** b", "int": "floor",
    "ceil": "-floor(-v)", "tan": "sin(v) / cos(v)", "atan": "atan2", "ln": "log",
    "perlin": "noise", "saturate": "clamp", "constrain": "clamp", "clip": "clamp",
    "step": "smoothstep", "hsl": "hsv", "state_attr": "state", "saw": "frac",
    "red": "rgb(1, 0, 0)", "green": "rgb(0, 1, 0)", "blue": "rgb(0, 0, 1)",
    "yellow": "rgb(1, 1, 0)", "orange": "rgb(1, 0.65, 0)", "purple": "rgb(0.5, 0, 0.5)",
    "white": "rgb(1, 1, 1)", "black": "rgb(0, 0, 0)",
}  # fmt: skip
# Comparing takes time by the square of the length, and no real name is longer.
_LONGEST = 40


def nearest_name(word: str, known: Iterable[str]) -> str | None:
    """Return what to write for an unknown name, if anything comes close."""
    if word in _MEANT:
        return _MEANT[word]
    if len(word) > _LONGEST:
        return None
    names = [name for name in known if len(name) <= _LONGEST]
    # In a short name, two swapped letters leave too little in common.
    swapped = [name for name in names if sorted(name) == sorted(word)]
    return next(iter(swapped or get_close_matches(word, names, 1)), None)
