"""Tell the comma of `wave(0,5)` from those of `rgb(1,0,0)`."""

from collections.abc import Sequence

from .errors import FormulaError, mistake, shortened
from .tokens import Sort, Token


def could_be_decimal(tokens: Sequence[Token], comma: int) -> bool:
    """Return whether a comma stands between two whole numbers, with no spaces."""
    if not 0 < comma < len(tokens) - 1:
        return False
    whole, _, fraction = tokens[comma - 1 : comma + 2]
    return (
        whole.sort is fraction.sort is Sort.NUMBER
        and whole.span.end + 1 == fraction.span.start
        and (whole.span.typed + fraction.span.typed).isdecimal()
    )


def must_be_decimal(tokens: Sequence[Token], comma: int) -> bool:
    """Return whether it makes no sense between arguments, as in `noise(x * 0,5)`."""
    if not could_be_decimal(tokens, comma):
        return False
    whole, fraction = tokens[comma - 1].word, tokens[comma + 1].word
    is_operand = comma > 1 and tokens[comma - 2].sign in ("*", "/", "+", "-", "%", "**")
    is_padded = fraction.startswith("0") and bool(fraction.strip("0"))
    return is_padded or (is_operand and whole == "0" and fraction != "0")


def likeliest(tokens: Sequence[Token], commas: Sequence[int]) -> int | None:
    """Return the comma that looks most like a decimal one, if any does."""
    return min(
        (comma for comma in commas if could_be_decimal(tokens, comma)),
        key=lambda at: (tokens[at + 1].word == "0", tokens[at - 1].word != "0"),
        default=None,
    )


def decimal_comma(tokens: Sequence[Token], comma: int) -> FormulaError:
    """Return the error that says what to write."""
    whole, _, fraction = tokens[comma - 1 : comma + 2]
    instead = shortened(f"{whole.word}.{fraction.word}")
    span = whole.span.through(fraction.span)
    return mistake("formula_decimal_comma", span, instead=instead)
