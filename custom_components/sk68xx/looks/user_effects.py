"""The library of saved effects, as the lights see it."""

from collections.abc import Iterable
from dataclasses import replace

from ..names import name_key
from .content import SavedEffect
from .effect_names import EffectChoice, choices_for
from .look import Look
from .user_effect import UserEffect


class UserEffects:
    """Those that can be shown. A change makes a new one, so all strips can share it."""

    def __init__(self, effects: Iterable[UserEffect] = ()) -> None:
        self._by_key = {name_key(each.name): each for each in effects if each.formula}
        self.keys = frozenset(self._by_key)
        self.names = [each.name for each in self._by_key.values()]
        self._choices = choices_for(
            SavedEffect(each.name, each) for each in self._by_key.values()
        )

    def get(self, name: str) -> UserEffect | None:
        """Return an effect by its name, in any case and spacing."""
        return self._by_key.get(name_key(name)) if self._by_key else None

    def find(self, name: str) -> EffectChoice | None:
        """Return what a name asks for, also one such as "Tide (whole strip)"."""
        return self._choices.get(name_key(name)) if self._choices else None

    def read(self, entity_id: str) -> bool:
        """Return whether any of them names an entity."""
        formulas = (each.formula for each in self._by_key.values())
        return any(each and entity_id in each.entities for each in formulas)

    def filled_in(self, look: Look) -> Look:
        """Return a look whose saved effect is the one that has its name now."""
        content = look.content
        if not isinstance(content, SavedEffect):
            return look
        if (saved := self.get(content.effect)) is content.saved:
            return look
        return replace(look, content=replace(content, saved=saved))
