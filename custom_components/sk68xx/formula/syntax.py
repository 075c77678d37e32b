"""Read a formula's lines into syntax trees."""

import ast
from collections.abc import Sequence

from .errors import Span, mistake, shortened
from .grammar import check_order
from .limits import MAX_NESTING
from .tokens import Sort, Token, lines_of

# Python's parser is shown only the structure, and never what was typed. So it has no
# escape to warn of and no long number to convert, and its columns are characters.
_STAND_INS = {Sort.NAME: "a", Sort.NUMBER: "0", Sort.TEXT: "0"}

type Located = ast.expr | ast.keyword


class Line:
    """An expression, and the name that it is given unless it is the last."""

    def __init__(self, name: Token | None, tokens: Sequence[Token]) -> None:
        check_order(tokens)
        self.name = name
        self.tokens = tokens
        self.span = tokens[0].span.through(tokens[-1].span)
        words = [_STAND_INS.get(token.sort, token.word) for token in tokens]
        self._token_at = [at for at, word in enumerate(words) for _ in f"{word} "]
        try:
            self.tree = ast.parse(" ".join(words), mode="eval").body
        except SyntaxError:
            # No text is known that passes `check_order` and ends here.
            raise mistake("formula_unexpected", self.span) from None
        except MemoryError, RecursionError:
            raise mistake("formula_too_deep", self.span, most=MAX_NESTING) from None

    def first(self, node: Located) -> int:
        """Return the number of a node's first token."""
        return self._token_at[node.col_offset]

    def last(self, node: Located) -> int:
        """Return the number of a node's last token."""
        return self._token_at[node.end_col_offset or 0]

    def token(self, node: Located) -> Token:
        """Return a node's first token."""
        return self.tokens[self.first(node)]

    def span_of(self, node: Located) -> Span:
        """Return the text of a node."""
        return self.token(node).span.through(self.tokens[self.last(node)].span)


def _line(tokens: Sequence[Token]) -> Line:
    if len(tokens) < 2 or tokens[1].sign != "=":
        return Line(None, tokens)
    name, equals, *expression = tokens
    if name.sort is not Sort.NAME:
        if name.span.typed.isalpha():
            raise mistake("formula_reserved_word", name.span)
        return Line(None, tokens)
    if not expression:
        raise mistake("formula_incomplete", equals.span)
    return Line(name, expression)


def read_lines(text: str) -> list[Line]:
    """Return the lines that set names, and then the one that gives the colour."""
    lines: list[Line] = []
    for tokens in lines_of(text):
        line = _line(tokens)
        if lines and not lines[-1].name:
            raise mistake("formula_unused_line", lines[-1].span)
        lines.append(line)
    if not lines:
        raise mistake("formula_empty", Span(text, 0, 0))
    if name := lines[-1].name:
        raise mistake("formula_no_result", name.span, name=shortened(name.span.typed))
    return lines
