"""Pictures as light."""

from bisect import bisect_right
from itertools import accumulate

import numpy as np

from ..color.color import LinearLight
from ..color.mixer import Mixer
from ..looks.zone import Zone
from ..pictures.decoding import refit
from ..pictures.picture import Picture


class PictureFrames:
    """A picture's frames in a strip's light, fitted to a zone."""

    def __init__(
        self, picture: Picture, zone: Zone, mixer: Mixer, tint: LinearLight | None
    ) -> None:
        picture = refit(picture, *zone.size)
        rgb = np.frombuffer(picture.frames, np.uint8).reshape(-1, 3).T
        linear = mixer.linear(rgb)
        light = mixer.mix(linear) if tint is None else tint * (linear[:1] / 255)
        self._frames = np.hsplit(light, len(picture.seconds))
        self._front = zone.front
        self._ends = list(accumulate(picture.seconds))
        self.starts = [0, *self._ends[:-1]]
        self.is_still = len(self._frames) == 1

    def frame(self, seconds: float) -> LinearLight:
        """Return the frame at a time since the start. It plays again and again."""
        number = bisect_right(self._ends, max(seconds, 0) % self._ends[-1])
        return self._front.lay(self._frames[number])
