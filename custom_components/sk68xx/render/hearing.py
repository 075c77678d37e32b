"""Give the effects that follow sound what there is to hear, and calm them in silence."""

from functools import cache
from typing import NamedTuple

from ..color.color import LinearLight
from ..color.colorimetry import Matrix
from ..sound.groove import BEAT_SECONDS, groove
from ..sound.history import SILENCE, SoundHistory
from ..sound.sound import Sound
from .effects import EffectDrawer
from .flash_guard import FlashGuard

# The light of the still picture, as a share of the effect's colours.
_CALM_LIGHT = 0.3
_SAMPLED_BEATS = 12
# So that the samples also catch what changes slowly, such as drifting colours.
_SAMPLED_TIMES_APART = 97


class Hearing:
    """One strip's sound: the latest history of its source, heard after a delay."""

    def __init__(self, delay: float = 0) -> None:
        self._delay = delay
        self._history = SILENCE
        # All lights of one speed share a frame's sound, which is worked out once.
        self._moment = 0.0
        self._sounds: dict[float, Sound] = {}

    def take(self, history: SoundHistory) -> None:
        """Hear this from now on."""
        self._history, self._sounds = history, {}

    @property
    def calm_at(self) -> float:
        """Return when its effects stand still, unless more is heard."""
        return self._history.calm_at + self._delay

    def at(self, now: float, rate: float) -> Sound:
        """Return the sound of a moment, for a light of some speed."""
        if now != self._moment:
            self._moment, self._sounds = now, {}
        if (sound := self._sounds.get(rate)) is None:
            sound = self._sounds[rate] = Sound(self._history, now - self._delay, rate)
        return sound


class Heard(NamedTuple):
    """What such an effect is drawn for."""

    time: float
    sound: Sound
    moment: float | None = None
    """When it shows. A sample for the current limit never does."""


class SoundDrawer:
    """Draws an effect, or as much of its still picture as a silence asks for."""

    def __init__(self, drawer: EffectDrawer, luminances: Matrix) -> None:
        self._surface = drawer.surface
        self._draw = drawer.draw
        self._still = drawer.view.lay(drawer.surface.base) * _CALM_LIGHT
        self._guard = FlashGuard(luminances)

    def __call__(self, heard: Heard) -> LinearLight:
        """Return the effect's light."""
        light, calm = self._still, heard.sound.calm
        if calm < 1:
            self._surface.sound = heard.sound
            light = self._draw(heard.time)
            if calm > 0:
                light = light + (self._still - light) * calm
        return light if heard.moment is None else self._guard(light, heard.moment)


@cache
def _loud_histories() -> list[SoundHistory]:
    seconds = _SAMPLED_BEATS * BEAT_SECONDS
    return [groove(0, seconds), groove(0, seconds, at_least=1)]


def loud_samples(rate: float) -> list[Heard]:
    """Return made-up sounds, among which an effect's peak is likely to be."""
    # Some on a beat, and the others spread between two.
    moments = [
        (n + (n % 3 and n / _SAMPLED_BEATS)) * BEAT_SECONDS
        for n in range(_SAMPLED_BEATS)
    ]
    return [
        Heard(0, Sound(SILENCE, 0)),
        *(
            Heard(moment * _SAMPLED_TIMES_APART, Sound(history, moment, rate))
            for history in _loud_histories()
            for moment in moments
        ),
    ]
