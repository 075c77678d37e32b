"""Check the order of an expression's tokens.

Python's parser would refuse most of these mistakes too, but in English, often at another
place, and without a word on what to write.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from .decimal_commas import could_be_decimal, decimal_comma, must_be_decimal
from .errors import mistake
from .tokens import Sort, Token

_BEFORE_NOT = {"(", ",", "=", "and", "or", "not", "if", "else"}


@dataclass(slots=True)
class _Group:
    """The whole expression, or the inside of a pair of brackets."""

    is_call: bool = False
    has_named_argument: bool = False
    open_if: Token | None = None

    def end_expression(self) -> None:
        if self.open_if:
            raise mistake("formula_choice", self.open_if.span)


class _Checker:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens = tokens
        self._groups = [_Group()]

    def check(self) -> None:
        has_value = False
        for at in range(len(self._tokens)):
            has_value = self._after_value(at) if has_value else self._before_value(at)
        if not has_value:
            raise mistake("formula_incomplete", self._tokens[-1].span)
        self._groups[-1].end_expression()

    def _sign(self, at: int) -> str:
        return self._tokens[at].sign if 0 <= at < len(self._tokens) else ""

    def _before_value(self, at: int) -> bool:
        """Take a token where a value must begin, and return whether it ends one."""
        token, group = self._tokens[at], self._groups[-1]
        sign, before = token.sign, self._sign(at - 1)
        if group.is_call and before in ("(", ","):
            if sign == ")":
                self._groups.pop()
                return True
            if group.has_named_argument and self._sign(at + 1) != "=":
                raise mistake("formula_unexpected", token.span)
        if not sign:
            return True
        if sign == "(":
            self._groups.append(_Group())
        elif sign in ("if", "else"):
            raise mistake("formula_choice", token.span)
        elif sign == "//" and not at:
            raise mistake("formula_write_instead", token.span, instead="#")
        elif sign in (")", ",") and at:
            raise mistake("formula_incomplete", self._tokens[at - 1].span)
        elif sign not in ("+", "-") and (
            sign != "not" or (at and before not in _BEFORE_NOT)
        ):
            raise mistake("formula_unexpected", token.span)
        return False

    def _after_value(self, at: int) -> bool:
        """Take a token that follows a value, and return whether it ends one."""
        token, before, group = self._tokens[at], self._tokens[at - 1], self._groups[-1]
        match token.sign:
            case "(" if before.sort is Sort.NAME:
                self._groups.append(_Group(is_call=True))
            case "" if token.word == "then":
                raise mistake("formula_choice", token.span)
            case "" | "(" | "not":
                raise mistake(
                    "formula_missing_operator", token.span, before=before.span.quoted
                )
            case ")":
                self._groups.pop().end_expression()
                return True
            case ",":
                self._comma(at)
            case "=":
                self._equals(at)
            case "if" | "else" as sign:
                if (sign == "if") == bool(group.open_if):
                    raise mistake("formula_choice", token.span)
                group.open_if = token if sign == "if" else None
        return False

    def _comma(self, at: int) -> None:
        tokens, group = self._tokens, self._groups[-1]
        if group.is_call:
            if must_be_decimal(tokens, at) or (
                group.has_named_argument and could_be_decimal(tokens, at)
            ):
                raise decimal_comma(tokens, at)
            group.end_expression()
        elif could_be_decimal(tokens, at) and self._sign(at + 2) != ",":
            raise decimal_comma(tokens, at)
        else:
            raise mistake("formula_comma", tokens[at].span)

    def _equals(self, at: int) -> None:
        group, is_name = self._groups[-1], self._tokens[at - 1].sort is Sort.NAME
        if not (group.is_call and is_name and self._sign(at - 2) in ("(", ",")):
            raise mistake("formula_equals", self._tokens[at].span)
        group.has_named_argument = True


def check_order(tokens: Sequence[Token]) -> None:
    """Raise unless some tokens, whose brackets match, are an expression."""
    _Checker(tokens).check()
