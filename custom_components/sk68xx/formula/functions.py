"""The functions that a formula can call.

Most are built from several operations, so that the part which does not change with time
is worked out once: in `noise(x * 5, t)`, all that concerns `x`.
"""

from functools import partial, reduce
from typing import NamedTuple

from . import arithmetic, colors, entities, noise, spectrum, travel
from .graph import GIVEN, Graph, Kind, Node, Operation
from .operators import Build, applying, as_number, power


class Function(NamedTuple):
    """One row of the table. An argument that is left out is not passed to `build`."""

    parameters: tuple[str, ...]
    build: Build
    counts: tuple[int, ...] = ()
    """How many arguments it can be given, unless that is always all."""
    takes_more: bool = False


def _from_values(graph: Graph, *values: Node) -> Node:
    return graph.apply(colors.FROM_VALUES, GIVEN.colors, *values)


def _hsv(graph: Graph, hue: Node, saturation: Node, value: Node) -> Node:
    if hue.varies and not saturation.varies:
        hues = graph.apply(colors.HUES, GIVEN.colors, saturation)
        full = graph.apply(colors.AROUND, hues, hue)
    else:
        full = graph.apply(colors.FROM_HUE, GIVEN.colors, hue, saturation)
    if value.is_number(1):
        return full
    share = graph.apply(colors.SHARE_OF_LIGHT, GIVEN.colors, value)
    return graph.apply(colors.DIM, full, share)


def _kelvin(graph: Graph, kelvin: Node) -> Node:
    if not kelvin.varies:
        return graph.apply(colors.WHITE, GIVEN.colors, kelvin)
    return graph.apply(colors.AT, graph.apply(colors.WHITES, GIVEN.colors), kelvin)


def _palette(graph: Graph, place: Node) -> Node:
    return graph.apply(colors.AROUND, graph.apply(colors.LOOP, GIVEN.colors), place)


def _gradient(graph: Graph, place: Node) -> Node:
    return graph.apply(colors.AT, graph.apply(colors.RAMP, GIVEN.colors), place)


def _mix(graph: Graph, a: Node, b: Node, share: Node) -> Node:
    add, subtract, scale = (
        (colors.ADD, colors.SUBTRACT, colors.DIM)
        if a.kind is Kind.COLOR
        else (arithmetic.ADD, arithmetic.SUBTRACT, arithmetic.MULTIPLY)
    )
    share = graph.apply(arithmetic.WITHIN_UNIT, share)
    return graph.apply(add, a, graph.apply(scale, graph.apply(subtract, b, a), share))


def _square(graph: Graph, place: Node, duty: Node | None = None) -> Node:
    fraction = graph.apply(arithmetic.FRACTION, place)
    is_on = graph.apply(arithmetic.LESS, fraction, duty or graph.number(0.5))
    return as_number(graph, is_on)


def _noise(graph: Graph, first: Node, *later: Node) -> Node:
    rows = [
        graph.apply(noise.ROWS, value, graph.constant(axis))
        for axis, value in enumerate(later)
    ]
    return graph.apply(noise.NOISE[len(later)], graph.apply(noise.PLACE, first), *rows)


def _random(graph: Graph, a: Node, b: Node | None = None) -> Node:
    keys = [graph.apply(noise.KEY, each) for each in (a, b or graph.number(0))]
    return graph.apply(noise.RANDOM, *keys)


def _over_all(operation: Operation, graph: Graph, *values: Node) -> Node:
    return reduce(partial(graph.apply, operation), values)


def _hypot(graph: Graph, *sides: Node) -> Node:
    squares = [graph.apply(arithmetic.MULTIPLY, side, side) for side in sides]
    return graph.apply(arithmetic.SQRT, _over_all(arithmetic.ADD, graph, *squares))


def _log(graph: Graph, *value_and_base: Node) -> Node:
    logs = [graph.apply(arithmetic.LOG, each) for each in value_and_base]
    return _over_all(arithmetic.DIVIDE, graph, *logs)


def _round(graph: Graph, value: Node, digits: Node | None = None) -> Node:
    if digits is None:
        return graph.apply(arithmetic.ROUND, value)
    scale = power(graph, graph.number(10), digits)
    whole = graph.apply(
        arithmetic.ROUND, graph.apply(arithmetic.MULTIPLY, value, scale)
    )
    return graph.apply(arithmetic.DIVIDE, whole, scale)


def _clamp(graph: Graph, value: Node, *bounds: Node) -> Node:
    if not bounds:
        return graph.apply(arithmetic.WITHIN_UNIT, value)
    low, high = bounds
    return graph.apply(arithmetic.MIN, graph.apply(arithmetic.MAX, value, low), high)


def _smoothstep(graph: Graph, low: Node, high: Node, value: Node) -> Node:
    gone, way = (graph.apply(arithmetic.SUBTRACT, end, low) for end in (value, high))
    return graph.apply(arithmetic.EASE, graph.apply(arithmetic.DIVIDE, gone, way))


def _travel(graph: Graph, call: Node, rate: Node) -> Node:
    return graph.apply(travel.TRAVELLED, GIVEN.travel, GIVEN.moment, call, rate)


def _spectrum(graph: Graph, place: Node, seconds_ago: Node | None = None) -> Node:
    band = graph.apply(spectrum.BAND, place)
    if seconds_ago is None or seconds_ago.is_number(0):
        return graph.apply(spectrum.PRESENT, GIVEN.moment, band)
    age = graph.apply(spectrum.AGE, seconds_ago)
    return graph.apply(spectrum.PAST, GIVEN.moment, band, age)


def _reading(graph: Graph, read: Node, default: Node | None = None) -> Node:
    return graph.apply(
        entities.READING, GIVEN.readings, read, default or graph.number(0)
    )


def _since(graph: Graph, read: Node) -> Node:
    return graph.apply(entities.SINCE, GIVEN.moment, read)


# All take numbers, but for those that the compiler treats apart: `mix` also takes
# colours, `travel` is first given its number, and the last three get an `EntityRead`.
FUNCTION_TABLE = {
    "rgb": Function(("r", "g", "b"), _from_values),
    "rgbw": Function(("r", "g", "b", "w"), _from_values),
    "hsv": Function(("h", "s", "v"), _hsv),
    "kelvin": Function(("k",), _kelvin),
    "palette": Function(("p",), _palette),
    "gradient": Function(("p",), _gradient),
    "mix": Function(("a", "b", "p"), _mix),
    "wave": Function(("p",), applying(arithmetic.WAVE)),
    "triangle": Function(("p",), applying(arithmetic.TRIANGLE)),
    "square": Function(("p", "duty"), _square, (1, 2)),
    "noise": Function(("a", "b", "c"), _noise, (1, 2, 3)),
    "random": Function(("a", "b"), _random, (1, 2)),
    "sin": Function(("v",), applying(arithmetic.SIN)),
    "cos": Function(("v",), applying(arithmetic.COS)),
    "atan2": Function(("y", "x"), applying(arithmetic.ATAN2)),
    "hypot": Function(("a", "b"), _hypot, takes_more=True),
    "sqrt": Function(("v",), applying(arithmetic.SQRT)),
    "exp": Function(("v",), applying(arithmetic.EXP)),
    "log": Function(("v", "base"), _log, (1, 2)),
    "abs": Function(("v",), applying(arithmetic.ABS)),
    "min": Function(("a", "b"), partial(_over_all, arithmetic.MIN), takes_more=True),
    "max": Function(("a", "b"), partial(_over_all, arithmetic.MAX), takes_more=True),
    "floor": Function(("v",), applying(arithmetic.FLOOR)),
    "round": Function(("v", "digits"), _round, (1, 2)),
    "frac": Function(("v",), applying(arithmetic.FRACTION)),
    "clamp": Function(("v", "low", "high"), _clamp, (1, 3)),
    "smoothstep": Function(("low", "high", "v"), _smoothstep),
    "travel": Function(("rate",), _travel),
    "spectrum": Function(("p", "seconds_ago"), _spectrum, (1, 2)),
    "state": Function(("entity_id", "attribute"), _reading, (1, 2)),
    "since": Function(("entity_id",), _since),
    "is_state": Function(("entity_id", "state"), _reading),
}
