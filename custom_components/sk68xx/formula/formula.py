"""A formula that has been checked, and what others need to know of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType

from .compiler import Compiler, Mention
from .errors import Place, mistake
from .given import EntityRead
from .inputs import SOUND_NAMES
from .limits import MAX_ROWS, MAX_WORK
from .plan import Plan, make_plan
from .syntax import read_lines


@dataclass(frozen=True)
class Formula:
    """Two with the same text are equal. Any thread may read one."""

    text: str
    """As it was typed."""
    uses: frozenset[str] = field(compare=False, repr=False)
    """The built-in inputs and functions on which the result depends."""
    plan: Plan = field(compare=False, repr=False)
    _mentions: tuple[Mention, ...] = field(compare=False, repr=False)
    """In the order of the text."""

    @cached_property
    def reads(self) -> frozenset[EntityRead]:
        """Return all that are written, also in lines that the result does not need."""
        return frozenset(mention.read for mention in self._mentions)

    @cached_property
    def entities(self) -> Mapping[str, Place]:
        """Return each entity's id, and where it is first named."""
        places: dict[str, Place] = {}
        for read, span, _ in self._mentions:
            if read.entity_id not in places:
                places[read.entity_id] = span.place
        return MappingProxyType(places)

    @cached_property
    def required_entities(self) -> frozenset[str]:
        """Return the entities that are named at least once without `default=`."""
        return frozenset(
            read.entity_id for read, _, has_default in self._mentions if not has_default
        )

    @property
    def follows_sound(self) -> bool:
        """Return whether the result depends on the sound."""
        return not self.uses.isdisjoint(SOUND_NAMES)

    def with_entity_renamed(self, old: str, new: str) -> str:
        """Return the text with an entity's new id, and otherwise untouched."""
        text = self.text
        for read, span, _ in reversed(self._mentions):
            if read.entity_id == old:
                text = text[: span.start + 1] + new + text[span.end - 1 :]
        return text


def parse(text: str) -> Formula:
    """Return a text as a formula, or raise a `FormulaError`."""
    lines = read_lines(text)
    compiled = Compiler(lines)
    plan = make_plan(compiled.graph, compiled.result)
    if plan.work > MAX_WORK or plan.rows > MAX_ROWS:
        raise mistake("formula_too_much_work", lines[-1].span)
    mentions = sorted(compiled.mentions, key=lambda mention: mention.span.start)
    return Formula(text, frozenset(compiled.uses), plan, tuple(mentions))
