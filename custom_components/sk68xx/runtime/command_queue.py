"""Gather the commands that one call gives to a strip's lights, and keep calls in order."""

import asyncio
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from homeassistant.core import Context, HomeAssistant, callback

from ..looks.alerts import Alert
from ..looks.commands import (
    Command,
    NameLook,
    Paint,
    Restore,
    Switching,
    TurnOff,
    TurnOn,
)
from ..looks.layout import STRIP

# Each level of nested groups takes one turn of the event loop to pass a call on.
QUIET_TURNS = 8
_MOST_TURNS = 100

type LightCommand = Command | Alert


def _left_of(
    early: LightCommand, later: Switching, overlays: Collection[str]
) -> LightCommand | None:
    """Return the part of a command that a later one has not overruled."""
    if isinstance(early, Alert) or later.zone_id not in (early.zone_id, STRIP):
        return early
    if isinstance(early, NameLook) and isinstance(later, TurnOff):
        return early  # A light that is off keeps its look.
    is_level_only = isinstance(later, TurnOn) and not (later.effect or later.color)
    if later.zone_id == STRIP and early.zone_id in overlays:
        is_level_only = isinstance(later, TurnOn | Paint)
    if not is_level_only or isinstance(early, TurnOff):
        return None
    if isinstance(early, TurnOn) and isinstance(later, TurnOn) and later.brightness:
        return replace(early, brightness=None)
    return early


def _as_if_first(
    commands: Iterable[LightCommand],
    later_commands: list[Switching],
    overlays: Collection[str],
) -> list[LightCommand]:
    """Return what to apply in place of commands that later ones have overtaken."""
    result = list(commands)
    for later in later_commands:
        result = [left for each in result if (left := _left_of(each, later, overlays))]
        # The strip's command would cover the segment, so the segment's is repeated.
        if later.zone_id not in (STRIP, *overlays) and any(
            isinstance(each, TurnOn | Paint | Restore) and each.zone_id == STRIP
            for each in result
        ):
            result.append(later)
    return result


@dataclass(frozen=True, eq=False)
class _Place:
    """An action on one light, which has begun and may yet submit commands."""

    call: object
    overtaken_by: list[Switching] = field(default_factory=list)


class CommandQueue:
    """Applies commands together, once no more have come for a few turns of the loop.

    A call is known by its context's id and by its time. The steps of a script share a
    context, but each waits for the one before.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        apply: Callable[[list[LightCommand], Context | None], None],
        overlays: Collection[str],
    ) -> None:
        self._overlays = overlays
        self.waiting: list[LightCommand] = []
        self._loop = hass.loop
        self._apply = apply
        self._context: Context | None = None
        self._callers: list[asyncio.Future[None]] = []
        self._quiet_turns = 0
        self._next_turn: asyncio.Handle | None = None
        # By the task that carries the action out, the oldest first.
        self._places: dict[object, _Place] = {}

    @contextmanager
    def keep_place(self, call: object) -> Iterator[None]:
        """Let what this task submits in the block count as given when it began.

        So a picture that is still loading does not undo a `turn_off` that came after
        it. `call` is the same object for all the lights of one call.
        """
        task = asyncio.current_task()
        self._places[task] = _Place(call)
        try:
            yield
        finally:
            self._places.pop(task, None)

    async def async_submit(
        self, context: Context | None, *commands: LightCommand
    ) -> None:
        """Return once commands have been applied, with the others of their call."""
        self.async_begin_call(context)
        self.waiting += self._in_order(commands)
        self._callers.append(applied := self._loop.create_future())
        self._context, self._quiet_turns = context, 0
        if self._next_turn is None:
            self._next_turn = self._loop.call_soon(self._turn, 1)
        await applied

    @callback
    def async_apply(self, context: Context, commands: Iterable[Command]) -> None:
        """Apply the commands of a whole call at once, after those that are waiting."""
        self.async_flush()
        self._apply(self._in_order(tuple(commands)), context)

    @callback
    def async_begin_call(self, context: Context | None) -> None:
        """Apply what an earlier call has left, so that this one sees its result."""
        if context != self._context:
            self.async_flush()

    @callback
    def async_flush(self) -> None:
        """Apply what is waiting."""
        if self._next_turn is None:
            return
        self._next_turn.cancel()
        commands, callers, context = self.waiting, self._callers, self._context
        self.waiting, self._callers, self._context, self._next_turn = [], [], None, None
        try:
            self._apply(commands, context)
        except Exception as error:  # noqa: BLE001 (the callers raise it)
            for caller in callers:
                if not caller.done():
                    caller.set_exception(error)
        for caller in callers:
            if not caller.done():
                caller.set_result(None)

    def _in_order(self, commands: tuple[LightCommand, ...]) -> list[LightCommand]:
        """Tell earlier actions of some commands, and heed those of later actions."""
        own = self._places.get(asyncio.current_task())
        switching = [c for c in commands if isinstance(c, Switching)]
        is_earlier = True
        for place in self._places.values():
            if place is own:
                is_earlier = False
            elif own and place.call is own.call:
                # Within one call the strip comes first, whichever is ready first.
                place.overtaken_by.extend(c for c in switching if c.zone_id != STRIP)
            elif is_earlier:
                place.overtaken_by.extend(switching)
        return _as_if_first(commands, own.overtaken_by if own else [], self._overlays)

    def _turn(self, count: int) -> None:
        self._quiet_turns += 1
        if self._quiet_turns > QUIET_TURNS or count >= _MOST_TURNS:
            self.async_flush()
        else:
            self._next_turn = self._loop.call_soon(self._turn, count + 1)
