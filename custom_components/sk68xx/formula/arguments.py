"""Match a call's arguments with its function's parameters."""

import ast

from .decimal_commas import decimal_comma, likeliest
from .errors import mistake
from .functions import FUNCTION_TABLE, Function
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


def _takes(function: Function, count: int) -> bool:
    most = len(function.parameters)
    return count in (function.counts or [most]) or (
        function.takes_more and count > most
    )


def _check_commas(line: Line, call: ast.Call, function: Function) -> None:
    """Raise if a decimal comma has made one argument into two."""
    count = len(call.args)
    commas = [line.last(argument) + 1 for argument in call.args[:-1]]
    if (comma := likeliest(line.tokens, commas)) is None:
        return
    if _takes(function, count):
        # Whoever writes max(x, 0,5) puts spaces elsewhere, and means a half.
        is_decimal = _takes(function, count - 1) and " " in line.span_of(call).typed
    else:
        is_decimal = any(_takes(function, fewer) for fewer in range(count))
    if is_decimal:
        raise decimal_comma(line.tokens, comma)


def bind(
    line: Line, call: ast.Call, name: str
) -> tuple[list[ast.expr], ast.expr | None]:
    """Return the arguments in the order of the parameters, and what `default=` gives."""
    function = FUNCTION_TABLE[name]
    _check_commas(line, call, function)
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
    if named or not _takes(function, len(arguments)):
        raise mistake("formula_arguments", line.span_of(call), usage=usage(name))
    return arguments, default
