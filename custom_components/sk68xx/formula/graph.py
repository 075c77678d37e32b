"""A formula as operations that take each other's results."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

# What a value depends on, as bits. With none, it is one value that is worked out once.
BY_PIXEL, BY_READINGS, BY_FRAME = 1, 2, 4


class Kind(Enum):
    """What a value is."""

    NUMBER = auto()
    """A float64, or an array with one for each pixel."""
    TRUTH = auto()
    """The same as booleans. To a user it is a number."""
    COLOR = auto()
    """`LinearLight`, which may be out of range until the end."""
    OTHER = auto()
    """What only the operations pass to each other."""


@dataclass(frozen=True, slots=True, eq=False)
class Operation:
    """A function of values. It never changes its arguments, which others may share."""

    run: Callable[..., Any]
    cost: int
    """Microseconds on 8,192 pixels on a desktop processor, with the worst numbers."""
    kind: Kind = Kind.NUMBER
    varies: int = 0
    """What its result depends on, besides what its arguments do."""
    rows: int = 1
    """The size of its result, in float64 for each pixel."""
    is_table: bool = False
    """Whether it takes that time and room even if nothing differs by pixel."""
    is_finished: bool = False
    """Whether its result is always a new array of light that is within range."""


@dataclass(frozen=True, slots=True, eq=False)
class Node:
    """A value: an operation's result, a constant, or one of the `Given`."""

    kind: Kind
    varies: int = 0
    operation: Operation | None = None
    arguments: tuple[Node, ...] = ()
    constant: Any = None

    def is_number(self, number: float) -> bool:
        """Return whether this is that very number, written out."""
        return self.kind is Kind.NUMBER and bool(self.constant == number)


class Given(NamedTuple):
    """What a `Program` fills in, in the order of its first slots."""

    pixels: Node
    colors: Node
    intensity: Node
    readings: Node
    moment: Node
    travel: Node


GIVEN = Given(
    pixels=Node(Kind.OTHER),
    colors=Node(Kind.OTHER),
    intensity=Node(Kind.NUMBER),
    readings=Node(Kind.OTHER, BY_READINGS),
    moment=Node(Kind.OTHER, BY_FRAME),
    travel=Node(Kind.OTHER, BY_FRAME),
)


class Graph:
    """Makes nodes. What is written twice becomes one node, and is worked out once."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Node] = {}

    @property
    def nodes(self) -> list[Node]:
        """Return all nodes, each after its arguments."""
        return list(self._known.values())

    def number(self, value: float) -> Node:
        """Return a constant number."""
        key = (Kind.NUMBER, float(value).hex())
        if key not in self._known:
            self._known[key] = Node(Kind.NUMBER, constant=np.float64(value))
        return self._known[key]

    def constant(self, value: Hashable) -> Node:
        """Return a constant that is no number to calculate with."""
        node = Node(Kind.OTHER, constant=value)
        return self._known.setdefault((Kind.OTHER, value), node)

    def apply(self, operation: Operation, *arguments: Node) -> Node:
        """Return an operation's result."""
        key = (operation, arguments)
        if (node := self._known.get(key)) is None:
            varies = operation.varies
            for argument in arguments:
                varies |= argument.varies
            node = self._known[key] = Node(operation.kind, varies, operation, arguments)
        return node
