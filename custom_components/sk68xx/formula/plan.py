"""Sort a graph's operations by how often they run, and give each result a slot."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from . import colors
from .graph import BY_FRAME, BY_PIXEL, BY_READINGS, GIVEN, Graph, Node, Operation

# For a single value, an operation takes at most this much less time than its cost.
_SINGLE_VALUE_SAVING = 8
_ONCE, _ON_READINGS, _EACH_FRAME = range(3)


class Step(NamedTuple):
    """`slots[slot] = run(*arguments(slots))`."""

    run: Callable[..., Any]
    arguments: Callable[[list[Any]], Sequence[Any]]
    slot: int


class Plan(NamedTuple):
    """The last step of `each_frame` gives the finished light."""

    slots: tuple[Any, ...]
    """As they begin: room for what is `GIVEN`, the constants, and room for results."""
    once: tuple[Step, ...]
    on_readings: tuple[Step, ...]
    each_frame: tuple[Step, ...]
    work: int
    """The cost of all steps together."""
    rows: int
    """The size of all slots together."""


def _stage(node: Node) -> int:
    if node.varies & BY_FRAME:
        return _EACH_FRAME
    return _ON_READINGS if node.varies & BY_READINGS else _ONCE


def _finished(result: Node) -> list[Node]:
    """Return the node that must follow, so that each frame is a new array within range."""
    if result.operation and result.operation.is_finished and result.varies & BY_FRAME:
        return []
    varies = result.varies | BY_FRAME
    return [Node(result.kind, varies, colors.FINISH, (GIVEN.colors, result))]


def _needed(graph: Graph, result: Node) -> list[Node]:
    """Return the nodes on which a result depends, in the order in which they run."""
    nodes, needed = graph.nodes, {result}
    for node in reversed(nodes):
        if node in needed:
            needed.update(node.arguments)
    return sorted((node for node in nodes if node in needed), key=_stage)


def _work_and_rows(node: Node, operation: Operation) -> tuple[int, int]:
    if node.varies & BY_PIXEL or operation.is_table:
        return operation.cost, operation.rows
    return operation.cost // _SINGLE_VALUE_SAVING + 1, 0


def _getter(slots: Sequence[int]) -> Callable[[list[Any]], Sequence[Any]]:
    # With one index, itemgetter would return the value, and not a sequence of one.
    if len(slots) == 1:
        return itemgetter(slice(slots[0], slots[0] + 1))
    return itemgetter(*slots)


def make_plan(graph: Graph, result: Node) -> Plan:
    """Return the steps to a result.

    A slot is used again once its value is no longer needed, which frees that array.
    """
    nodes = _needed(graph, result) + _finished(result)
    last_reader = {each: node for node in nodes for each in node.arguments}
    # A later stage runs again and again, so what it reads keeps a slot to itself.
    kept = {each for each, node in last_reader.items() if _stage(each) < _stage(node)}
    slot_of = {node: slot for slot, node in enumerate(GIVEN)}
    slots: list[Any] = [None] * len(GIVEN)
    rows_of: dict[Node, int] = {}
    free: defaultdict[int, list[int]] = defaultdict(list)
    stages: tuple[list[Step], ...] = ([], [], [])
    all_work = all_rows = 0
    for node in nodes:
        if (operation := node.operation) is None:
            slot_of[node] = len(slots)
            slots.append(node.constant)
            continue
        for argument in node.arguments:
            if last_reader[argument] is node and argument in rows_of:
                free[rows_of.pop(argument)].append(slot_of[argument])
        work, rows = _work_and_rows(node, operation)
        all_work += work
        if node not in kept:
            rows_of[node] = rows
        if node not in kept and free[rows]:
            slot_of[node] = free[rows].pop()
        else:
            slot_of[node] = len(slots)
            slots.append(None)
            all_rows += rows
        arguments = _getter([slot_of[each] for each in node.arguments])
        stages[_stage(node)].append(Step(operation.run, arguments, slot_of[node]))
    once, on_readings, each_frame = map(tuple, stages)
    return Plan(tuple(slots), once, on_readings, each_frame, all_work, all_rows)
