"""Turn a formula's lines into a graph, and check its names and kinds on the way."""

import ast
from collections.abc import Sequence
from functools import partial, reduce
from typing import NamedTuple

from . import arithmetic, colors, operators
from .arguments import bind, usage
from .entities import entity_id_in
from .errors import FormulaError, Span, mistake
from .functions import FUNCTION_TABLE
from .given import EntityFunction, EntityRead
from .graph import BY_PIXEL, Graph, Kind, Node
from .inputs import INPUT_TABLE
from .limits import MAX_ENTITIES, MAX_NESTING
from .spelling import nearest_name
from .syntax import Line
from .tokens import Sort, Token


class Mention(NamedTuple):
    """One place where an entity is named."""

    read: EntityRead
    span: Span
    """Of the id, with its quotes."""
    has_default: bool


class _Named(NamedTuple):
    value: Node
    uses: frozenset[str]


class Compiler:
    """Compiles one formula. The attributes are what it found."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.graph = Graph()
        self.mentions: list[Mention] = []
        self.uses: set[str] = set()
        """The built-in names on which the line depends: in the end, the last line."""
        self._lines = lines
        self._names: dict[str, _Named] = {}
        self._entity_ids: set[str] = set()
        self._depth = 0
        self._travels = [
            token.span.start
            for line in lines
            for token, after in zip(line.tokens, line.tokens[1:], strict=False)
            if token.word == "travel" and after.sign == "("
        ]
        for line in lines:
            self._line, self.uses = line, set()
            value = self._value(line.tree)
            if line.name:
                self._names[line.name.word] = _Named(value, frozenset(self.uses))
        self.result = self._as_color(value)

    def _as_color(self, value: Node) -> Node:
        if value.kind is Kind.COLOR:
            return value
        self.uses.add("color")
        graph = self.graph
        level = graph.apply(arithmetic.WITHIN_UNIT, operators.as_number(graph, value))
        return graph.apply(colors.DIM, INPUT_TABLE["color"](graph), level)

    def _value(self, node: ast.expr) -> Node:
        if self._depth > MAX_NESTING:
            raise mistake("formula_too_deep", self._line.span, most=MAX_NESTING)
        self._depth += 1
        match node:
            case ast.Name():
                value = self._name(self._line.token(node))
            case ast.BinOp():
                value = self._arithmetic(node)
            case ast.Call():
                value = self._call(node)
            case ast.UnaryOp():
                value = self._unary(node)
            case ast.Compare():
                value = self._comparison(node)
            case ast.BoolOp():
                value = self._logic(node)
            case ast.IfExp():
                yes, no = self._pair(node.body, node.orelse)
                value = operators.choose(self.graph, self._no_color(node.test), yes, no)
            case _:
                # The tokens can make no other form than a constant.
                value = self._constant(self._line.token(node))
        self._depth -= 1
        return value

    def _no_color(self, node: ast.expr) -> Node:
        if (value := self._value(node)).kind is Kind.COLOR:
            raise mistake("formula_needs_number", self._line.span_of(node))
        return value

    def _number(self, node: ast.expr) -> Node:
        return operators.as_number(self.graph, self._no_color(node))

    def _pair(self, first: ast.expr, second: ast.expr) -> tuple[Node, Node]:
        """Return two numbers or two colours."""
        a, b = self._value(first), self._value(second)
        if pair := operators.of_one_kind(self.graph, a, b):
            return pair
        number = second if a.kind is Kind.COLOR else first
        raise mistake("formula_needs_color", self._line.span_of(number))

    def _constant(self, token: Token) -> Node:
        if token.sort is not Sort.NUMBER:
            raise mistake("formula_stray_text", token.span, value=_quoted_text(token))
        return self.graph.number(float(token.word))

    def _name(self, token: Token) -> Node:
        if named := self._names.get(token.word):
            self.uses |= named.uses
            return named.value
        if token.word in INPUT_TABLE:
            self.uses.add(token.word)
            return INPUT_TABLE[token.word](self.graph)
        if any(line.name and line.name.word == token.word for line in self._lines):
            raise mistake("formula_name_set_later", token.span)
        if token.word in FUNCTION_TABLE:
            raise mistake("formula_needs_call", token.span, usage=usage(token.word))
        raise _unknown(token, [*self._names, *INPUT_TABLE])

    def _arithmetic(self, node: ast.BinOp) -> Node:
        graph = self.graph
        a = operators.as_number(graph, self._value(node.left))
        b = operators.as_number(graph, self._value(node.right))
        if Kind.COLOR not in (a.kind, b.kind):
            return operators.ARITHMETIC[type(node.op)](graph, a, b)
        if color := operators.with_color(graph, node.op, a, b):
            return color
        after = self._line.tokens[self._line.last(node.left) + 1 :]
        sign = next(token for token in after if token.sign != ")")
        raise mistake("formula_color_operator", sign.span)

    def _unary(self, node: ast.UnaryOp) -> Node:
        if isinstance(node.op, ast.Not):
            truth = operators.as_truth(self.graph, self._no_color(node.operand))
            return self.graph.apply(arithmetic.NOT, truth)
        value = self._number(node.operand)
        is_negated = isinstance(node.op, ast.USub)
        return operators.negate(self.graph, value) if is_negated else value

    def _comparison(self, node: ast.Compare) -> Node:
        values = [self._number(each) for each in (node.left, *node.comparators)]
        truths = [
            self.graph.apply(operators.COMPARISONS[type(sign)], a, b)
            for sign, a, b in zip(node.ops, values, values[1:], strict=False)
        ]
        return reduce(partial(operators.both, self.graph), truths)

    def _logic(self, node: ast.BoolOp) -> Node:
        join = operators.both if isinstance(node.op, ast.And) else operators.either
        values = [self._no_color(each) for each in node.values]
        return reduce(partial(join, self.graph), values)

    def _call(self, node: ast.Call) -> Node:
        token = self._line.token(node)
        name = token.word
        if name in self._names or name in INPUT_TABLE:
            raise mistake("formula_not_a_function", token.span)
        if name not in FUNCTION_TABLE:
            raise _unknown(token, list(FUNCTION_TABLE))
        self.uses.add(name)
        arguments, default = bind(self._line, node, name)
        match name:
            case "mix":
                values = [*self._pair(*arguments[:2]), self._number(arguments[2])]
            case "travel":
                call = self._travels.index(token.span.start)
                values = [self.graph.constant(call), self._rate(arguments[0])]
            case "state" | "since" | "is_state":
                values = [self._read(name, arguments, default)]
                values += [self._number(default)] if default else []
            case _:
                values = [self._number(argument) for argument in arguments]
        return FUNCTION_TABLE[name].build(self.graph, *values)

    def _rate(self, node: ast.expr) -> Node:
        if (rate := self._number(node)).varies & BY_PIXEL:
            raise mistake("formula_travel_by_pixel", self._line.span_of(node))
        return rate

    def _read(
        self, name: EntityFunction, arguments: list[ast.expr], default: ast.expr | None
    ) -> Node:
        entity, *others = (self._text(argument, name) for argument in arguments)
        if not (entity_id := entity_id_in(entity.word)):
            raise mistake(
                "formula_bad_entity_id", entity.span, value=_quoted_text(entity)
            )
        self._entity_ids.add(entity_id)
        if len(self._entity_ids) > MAX_ENTITIES:
            raise mistake("formula_too_many_entities", entity.span, most=MAX_ENTITIES)
        read = EntityRead(name, entity_id, others[0].word if others else None)
        self.mentions.append(Mention(read, entity.span, default is not None))
        return self.graph.constant(read)

    def _text(self, node: ast.expr, function: str) -> Token:
        token = self._line.token(node)
        if not isinstance(node, ast.Constant) or token.sort is not Sort.TEXT:
            span = self._line.span_of(node)
            raise mistake("formula_needs_text", span, usage=usage(function))
        return token


def _quoted_text(token: Token) -> str:
    """Return a text for a message, without a second pair of quotes."""
    text, start, end = token.span
    return Span(text, start + 1, end - 1).quoted


def _unknown(token: Token, known: list[str]) -> FormulaError:
    if suggestion := nearest_name(token.word, known):
        return mistake("formula_unknown_name_near", token.span, suggestion=suggestion)
    return mistake("formula_unknown_name", token.span)
