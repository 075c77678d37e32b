"""What the operators become, once their operands are known to be of the right kinds."""

import ast
from collections.abc import Callable

from . import arithmetic, colors
from .graph import GIVEN, Graph, Kind, Node, Operation

type Build = Callable[..., Node]
"""Is given the graph, and then the nodes of the operands or arguments."""

# Up to here, a whole power is a few multiplications, which are far cheaper.
_LARGEST_MULTIPLIED = 64


def applying(operation: Operation) -> Build:
    """Return what builds just one operation."""
    return lambda graph, *arguments: graph.apply(operation, *arguments)


def as_number(graph: Graph, value: Node) -> Node:
    """Return true as 1 and false as 0, and all else as it is."""
    return (
        graph.apply(arithmetic.AS_NUMBER, value) if value.kind is Kind.TRUTH else value
    )


def as_truth(graph: Graph, value: Node) -> Node:
    """Return whether a number is other than 0."""
    return value if value.kind is Kind.TRUTH else graph.apply(arithmetic.IS_TRUE, value)


def of_one_kind(graph: Graph, a: Node, b: Node) -> tuple[Node, Node] | None:
    """Return two numbers or two colours, if they are. Beside a colour, 0 is black."""
    if Kind.COLOR not in (a.kind, b.kind):
        return as_number(graph, a), as_number(graph, b)
    black = graph.apply(colors.BLACK, GIVEN.colors)
    a, b = (black if each.is_number(0) else each for each in (a, b))
    return (a, b) if a.kind is b.kind else None


def negate(graph: Graph, value: Node) -> Node:
    """Return `-value`."""
    if value.constant is not None:
        return graph.number(-value.constant)
    return graph.apply(arithmetic.NEGATE, value)


def power(graph: Graph, base: Node, exponent: Node) -> Node:
    """Return `base ** exponent`."""
    if exponent.is_number(0.5):
        return graph.apply(arithmetic.SQRT, base)
    whole = exponent.constant
    if whole is None or not (1 <= whole <= _LARGEST_MULTIPLIED and whole.is_integer()):
        return graph.apply(arithmetic.POWER, base, exponent)
    result = base
    for bit in f"{int(whole):b}"[1:]:
        result = graph.apply(arithmetic.MULTIPLY, result, result)
        if bit == "1":
            result = graph.apply(arithmetic.MULTIPLY, result, base)
    return result


def choose(graph: Graph, test: Node, yes: Node, no: Node) -> Node:
    """Return `yes if test else no`, of two numbers or two colours."""
    operation = colors.CHOOSE if yes.kind is Kind.COLOR else arithmetic.CHOOSE
    return graph.apply(operation, as_truth(graph, test), yes, no)


def both(graph: Graph, a: Node, b: Node) -> Node:
    """Return `a and b`, which as in Python is one of the two."""
    if a.kind is b.kind is Kind.TRUTH:
        return graph.apply(arithmetic.BOTH, a, b)
    return choose(graph, a, as_number(graph, b), as_number(graph, a))


def either(graph: Graph, a: Node, b: Node) -> Node:
    """Return `a or b`, which as in Python is one of the two."""
    if a.kind is b.kind is Kind.TRUTH:
        return graph.apply(arithmetic.EITHER, a, b)
    return choose(graph, a, as_number(graph, a), as_number(graph, b))


def with_color(graph: Graph, sign: ast.operator, a: Node, b: Node) -> Node | None:
    """Return a sum of colours or a dimmed colour, and None for any other operator."""
    match sign, a.kind, b.kind:
        case ast.Add(), _, _ if pair := of_one_kind(graph, a, b):
            return graph.apply(colors.ADD, *pair)
        case ast.Mult(), Kind.COLOR, Kind.NUMBER:
            return graph.apply(colors.DIM, a, b)
        case ast.Mult(), Kind.NUMBER, Kind.COLOR:
            return graph.apply(colors.DIM, b, a)
        case ast.Div(), Kind.COLOR, Kind.NUMBER:
            share = graph.apply(arithmetic.DIVIDE, graph.number(1), b)
            return graph.apply(colors.DIM, a, share)
    return None


ARITHMETIC: dict[type[ast.operator], Build] = {
    ast.Add: applying(arithmetic.ADD),
    ast.Sub: applying(arithmetic.SUBTRACT),
    ast.Mult: applying(arithmetic.MULTIPLY),
    ast.Div: applying(arithmetic.DIVIDE),
    ast.FloorDiv: applying(arithmetic.FLOOR_DIVIDE),
    ast.Mod: applying(arithmetic.REMAINDER),
    ast.Pow: power,
}
COMPARISONS: dict[type[ast.cmpop], Operation] = {
    ast.Lt: arithmetic.LESS,
    ast.LtE: arithmetic.AT_MOST,
    ast.Gt: arithmetic.GREATER,
    ast.GtE: arithmetic.AT_LEAST,
    ast.Eq: arithmetic.EQUAL,
    ast.NotEq: arithmetic.UNEQUAL,
}
