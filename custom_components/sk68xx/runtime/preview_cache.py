"""Previews for all strips: rendered one at a time off the event loop, and kept."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from hashlib import sha256

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.singleton import singleton
from lru import LRU

from ..color.mixer import Mixer
from ..const import DOMAIN
from ..looks.samples import Sample
from ..render.drafts import Draft, render_draft
from ..render.previews import Clip, render_clip
from .strip import Strip

MOST_CLIPS = 128
MOST_WAITING = 16


class TooManyPreviewsError(Exception):
    """The queue is full."""


def _fingerprint(samples: tuple[Sample, ...]) -> bytes:
    """Return what stands for samples, which may hold far more bytes than their clip.

    Their text leaves out only a picture's frames, and has its digest for those.
    """
    return sha256(repr(samples).encode()).digest()


class PreviewCache:
    """Keeps the clips that were last asked for, while their strips are loaded."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._clips: LRU[tuple[Mixer, bytes], Clip] = LRU(MOST_CLIPS)
        self._mixers: dict[Strip, Mixer] = {}
        self._lock = asyncio.Lock()
        self._waiting = 0

    async def async_get(self, strip: Strip, samples: tuple[Sample, ...]) -> Clip:
        """Return the clip of some samples in a running strip's colours."""
        mixer = self._mixer_of(strip)
        key = mixer, _fingerprint(samples)
        if clip := self._clips.get(key):
            return clip
        async with self._turn():
            clip = self._clips.get(key) or await self._hass.async_add_executor_job(
                render_clip, samples, mixer
            )
            if strip in self._mixers:
                self._clips[key] = clip
            return clip

    async def async_render_draft(self, strip: Strip, draft: Draft) -> Clip:
        """Return the clip of a formula that is being typed, which is not worth keeping."""
        mixer = self._mixer_of(strip)
        async with self._turn():
            return await self._hass.async_add_executor_job(render_draft, draft, mixer)

    def _mixer_of(self, strip: Strip) -> Mixer:
        if (mixer := self._mixers.get(strip)) is None:
            mixer = self._mixers[strip] = strip.settings.make_mixer()
            strip.entry.async_on_unload(partial(self._forget, strip))
        return mixer

    @asynccontextmanager
    async def _turn(self) -> AsyncIterator[None]:
        if self._waiting >= MOST_WAITING:
            raise TooManyPreviewsError
        self._waiting += 1
        try:
            async with self._lock:
                yield
        finally:
            self._waiting -= 1

    def _forget(self, strip: Strip) -> None:
        mixer = self._mixers.pop(strip)
        for key in self._clips.keys():  # noqa: SIM118 (an LRU cannot be iterated)
            if key[0] is mixer:
                del self._clips[key]


@callback
@singleton(f"{DOMAIN}_previews")
def async_preview_cache(hass: HomeAssistant) -> PreviewCache:
    """Return the one cache."""
    return PreviewCache(hass)
