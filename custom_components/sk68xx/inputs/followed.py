"""Read the entities that contents follow, and hand them on as `Inputs`."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
import logging

from homeassistant.core import HomeAssistant, State, callback
from homeassistant.util import dt as dt_util

from .. import clock
from ..formula import Formula
from ..ha.event_loop import Alarm, weakly
from ..ha.issues import StripIssues
from ..looks.content import Image, Text
from ..looks.fades import Easing, Fade
from ..looks.inputs import Details, Followed, Inputs
from ..looks.transitions import SETTINGS_FADE
from .entity_readers import read_bar, read_text, text_lasts
from .entity_watch import EntityWatch
from .formula_readings import FormulaReadings, week_seconds
from .images import FollowedImages

_LOGGER = logging.getLogger(__name__)


@dataclass(slots=True)
class _Known:
    values: Fade[Details] | None = None
    state: State | None = None
    has_failed: bool = False
    lasts: float | None = None
    """The seconds after which its text changes by itself, as a timer's does."""


class FollowedEntities:
    """Calls `on_change` with a new snapshot whenever a value that shows has changed."""

    def __init__(
        self,
        hass: HomeAssistant,
        issues: StripIssues,
        on_change: Callable[[Inputs], None],
    ) -> None:
        refresh = weakly(self._async_refresh)
        self.images = FollowedImages(hass, refresh)
        self._hass = hass
        self._on_change = on_change
        self._watch = EntityWatch(hass, issues, "followed", refresh)
        self._alarm = Alarm(hass, refresh)
        self._known: dict[Followed, _Known] = {}
        self._shown: Collection[Followed] = ()
        self._readings = FormulaReadings(hass)
        self.inputs = Inputs()

    @callback
    def async_follow(
        self,
        shown: Collection[Followed],
        ready: Iterable[Followed],
        formulas: Collection[Formula],
        named: set[str],
    ) -> None:
        """Follow what shows, and what lights that are off would show.

        Repairs names those of the `named` entities that are gone.
        """
        self._shown = shown
        self._known = {k: self._known.get(k) or _Known() for k in (*shown, *ready)}
        self._readings.follow(formulas)
        followed = {each.entity_id for each in self._known} | self._readings.entity_ids
        self._watch.async_watch(self._readings.renamed(named) | followed)
        if self._known or formulas or self.inputs.entities:
            self._async_refresh()

    @callback
    def async_rename(self, old_id: str, new_id: str) -> None:
        """Keep an entity's values under its new id, so that nothing blinks."""
        self.images.async_rename(old_id, new_id)
        self._readings.rename(old_id, new_id)
        self._known = {
            key._replace(entity_id=new_id) if key.entity_id == old_id else key: known
            for key, known in self._known.items()
        }
        self._shown = [key for key in self._shown if key in self._known]

    @callback
    def async_stop(self) -> None:
        """Follow nothing. The renderer keeps the last snapshot."""
        self.images.async_follow(set())
        self._watch.async_stop()
        self._alarm.async_set(None)

    @callback
    def _async_refresh(self) -> None:
        now, utc = clock.now(), dt_util.utcnow()
        self.images.async_follow(
            {(each.entity_id, each.size) for each in self._known if each.kind is Image}
        )
        for followed, known in self._known.items():
            try:
                self._update(followed, known, now, utc)
            except Exception:
                # Another integration's state may hold anything. The others go on.
                if not known.has_failed:
                    _LOGGER.exception("Could not read %s", followed.entity_id)
                known.has_failed = True
        waits = filter(None, (known.lasts for known in self._known.values()))
        moments = [
            *(now + seconds for seconds in waits),
            self._readings.update(now, utc),
        ]
        self._alarm.async_set(min(filter(None, moments), default=None))
        entities = {k: v for k in self._shown if (v := self._known[k].values)}
        inputs = Inputs(entities, self._readings.values, week_seconds)
        if inputs != self.inputs:
            self.inputs = inputs
            self._on_change(self.inputs)

    def _update(
        self, followed: Followed, known: _Known, now: float, utc: datetime
    ) -> None:
        state = self._hass.states.get(followed.entity_id)
        details: Details | None = None
        if followed.kind is Image:
            picture = self.images.picture(followed.entity_id, followed.size)
            details = {"digest": picture and picture.digest, "picture": picture}
        elif followed.kind is Text:
            if state is not known.state or not known.values or known.lasts:
                known.lasts = text_lasts(state, utc)
                details = read_text(self._hass, state, utc)
        elif state is not known.state:
            # Only once for each state, or a timer's bar would be timed again and again.
            details = read_bar(state, now)
        known.state, values = state, known.values
        if values is None:
            known.values = Fade(details or {})
        elif details is None or details == values.target:
            known.values = values.settled(now)
        else:
            known.values = values.towards(
                details, Easing(now, SETTINGS_FADE.seconds), now
            )
