"""Match a call's arguments with its function's parameters."""

import ast

from .decimal_commas import decimal_comma, likeliest
from .errors import FormulaError, mistake
from .functions import FUNCTION_TABLE
from .syntax import Line

# Their parameters' names would not show the quotes.
_EXAMPLES = {
    "state": 'state("sensor.x") / state("climate.x", "attribute", default=0)',
    "since": 'since("binary_sensor.x")',
    "is_state": 'is_state("person.x", "home")',
}


def usage(name: str) -> str:
    """Return the ways to call a function, for a message."""
    if name in _EXAMPLES:
        return _EXAMPLES[name]
    parameters, _, counts, takes_more = FUNCTION_TABLE[name]
    more = ", …" if takes_more else ""
    return " / ".join(
        f"{name}({', '.join(parameters[:count])}{more})"
        for count in counts or [len(parameters)]
    )


def _wrong_count(line: Line, call: ast.Call, name: str) -> FormulaError:
    commas = [line.last(argument) + 1 for argument in call.args[:-1]]
    # Too few cannot be the fault of a decimal comma.
    if len(call.args) > min(_counts(name)) and (at := likeliest(line.tokens, commas)):
        return decimal_comma(line.tokens, at)
    return mistake("formula_arguments", line.span_of(call), usage=usage(name))


def _counts(name: str) -> tuple[int, ...]:
    function = FUNCTION_TABLE[name]
    return function.counts or (len(function.parameters),)


def bind(
    line: Line, call: ast.Call, name: str
) -> tuple[list[ast.expr], ast.expr | None]:
    """Return the arguments in the order of the parameters, and what `default=` gives."""
    function = FUNCTION_TABLE[name]
    allowed = {*function.parameters[len(call.args) :]}
    if name == "state":
        allowed.add("default")
    named = {}
    for keyword in call.keywords:
        token = line.token(keyword)
        if token.word not in allowed or token.word in named:
            raise mistake("formula_named_argument", token.span, usage=usage(name))
        named[token.word] = keyword.value
    default = named.pop("default", None)
    arguments = list(call.args)
    for parameter in function.parameters[len(arguments) :]:
        if parameter not in named:
            break
        arguments.append(named.pop(parameter))
    has_more = function.takes_more and len(arguments) > len(function.parameters)
    if named or not (has_more or len(arguments) in _counts(name)):
        raise _wrong_count(line, call, name)
    return arguments, default
