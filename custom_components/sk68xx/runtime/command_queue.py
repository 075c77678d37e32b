"""Gather the commands that one call gives to a strip's lights."""

import asyncio
from collections.abc import Callable

from homeassistant.core import Context, HomeAssistant, callback

from ..looks.commands import Command
from ..render.alerts import Alert

# Each level of nested groups takes one turn of the event loop to pass a call on.
QUIET_TURNS = 8
_MOST_TURNS = 100

type LightCommand = Command | Alert


class CommandQueue:
    """Applies commands together, once no more have come for a few turns of the loop.

    A call is known by its context's id and by its time. The steps of a script share a
    context, but each waits for the one before.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        apply: Callable[[list[LightCommand], Context | None], None],
    ) -> None:
        self.waiting: list[LightCommand] = []
        self._loop = hass.loop
        self._apply = apply
        self._context: Context | None = None
        self._callers: list[asyncio.Future[None]] = []
        self._quiet_turns = 0
        self._next_turn: asyncio.Handle | None = None

    async def async_submit(
        self, context: Context | None, *commands: LightCommand
    ) -> None:
        """Return once commands have been applied, with the others of their call."""
        self.async_begin_call(context)
        self.waiting += commands
        self._callers.append(applied := self._loop.create_future())
        self._context, self._quiet_turns = context, 0
        if self._next_turn is None:
            self._next_turn = self._loop.call_soon(self._turn, 1)
        await applied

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

    def _turn(self, count: int) -> None:
        self._quiet_turns += 1
        if self._quiet_turns > QUIET_TURNS or count >= _MOST_TURNS:
            self.async_flush()
        else:
            self._next_turn = self._loop.call_soon(self._turn, count + 1)
