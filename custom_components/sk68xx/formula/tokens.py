"""Split a text, as phones type it and chatbots write it, into lines of tokens."""

from collections.abc import Iterator
from enum import Enum, auto
import keyword
import re
from typing import NamedTuple
import unicodedata

from .errors import FormulaError, Span, mistake, shortened
from .limits import MAX_LENGTH, MAX_NESTING, MAX_OPERATIONS


class Sort(Enum):
    """What a token is."""

    NAME = auto()
    NUMBER = auto()
    TEXT = auto()
    SIGN = auto()
    """An operator, also one that is a word, a bracket or a comma."""


class Token(NamedTuple):
    """`word` is its plain spelling, and for a text what is between the quotes."""

    sort: Sort
    word: str
    span: Span

    @property
    def sign(self) -> str:
        """Return the sign that it is, or nothing."""
        return self.word if self.sort is Sort.SIGN else ""


_LOOK_ALIKES = {
    "*": "\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}\N{DOT OPERATOR}\N{ASTERISK OPERATOR}",
    "-": "\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}",
    "/": "\N{DIVISION SIGN}\N{DIVISION SLASH}",
    '"': "\u201c\u201d\u201e\u201f\xab\xbb\u2033",
    "'": "\u2018\u2019\u201a\u201b\u2039\u203a\u2032\xb4",
    "\n": "\r\v\f\x85\u2028\u2029",
}
_PLAIN = {each: plain for plain, alike in _LOOK_ALIKES.items() for each in alike}
_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "π": "pi"}
_WORD_SIGNS = {"and", "or", "not", "if", "else"}
_TRUTHS = {"true": "1", "false": "0"}
_RESERVED = {word.lower() for word in keyword.kwlist}
_MODULES = {"math", "np", "numpy"}
# Signs of other languages and of school.
_INSTEAD = {
    "^": "**", "²": "** 2", "³": "** 3", "&&": "and", "&": "and", "||": "or", "|": "or",
    "!": "not", "<>": "!=", "=>": ">=", "=<": "<=", "===": "==", "!==": "!=", ":=": "=",
    "/*": "#", "√": "sqrt(…)",
}  # fmt: skip

# These could not be stored or shown, so they are refused in a comment too.
_UNFIT = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff]")
_UNUSUAL = re.compile(r"[^ -~\n]")
_TOKEN = re.compile(
    r"""
      (?P<skipped> [ ]+ | \#.* | \\[ ]*\n\n? | ```[a-zA-Z]*[ ]*(?=\n) | `+ )
    | (?P<end> \n+ | ; )
    | (?P<number> (?: [0-9]+ (?:_[0-9]+)* \.? [0-9]* | \.[0-9]+ ) (?:[eE][-+]?[0-9]+)? )
    | (?P<name> [^\W\d²³] [^\W²³]* (?: \.\w+ )* )
    | (?P<text> "[^"\n]*" | '[^'\n]*' )
    | (?P<foreign> && | \|\| | <> | => | =< | [=!]== | := | /\* )
    | (?P<update> (?: \*\* | // | [-+*/%] ) = )
    | (?P<sign> \*\* | // | [<>=!]= | [-+*/%<>=(),≤≥≠] )
    | (?P<other> . )
    """,
    re.VERBOSE,
)


def _plain_character(match: re.Match[str]) -> str:
    """Return one character for one, so that places stay those of the text as typed."""
    character = match[0]
    if character in _PLAIN or character in _INSTEAD:
        return _PLAIN.get(character, character)
    category = unicodedata.category(character)
    if character.isspace() or category == "Cf":
        return " "
    if category.startswith("M"):
        # An accent is part of a name, and names are read from the text as typed.
        return "_"
    if unicodedata.decomposition(character).startswith("<wide>"):
        return unicodedata.normalize("NFKC", character)
    return character


def _word(span: Span) -> Token:
    word = unicodedata.normalize("NFKC", span.typed).casefold()
    # A Turkish keyboard's capital i keeps its dot.
    word = _SPELLINGS.get(word, word).replace("i\N{COMBINING DOT ABOVE}", "i")
    if word in _WORD_SIGNS:
        return Token(Sort.SIGN, word, span)
    if word in _TRUTHS:
        return Token(Sort.NUMBER, _TRUTHS[word], span)
    if word == "return":
        raise mistake("formula_return", span)
    if word == "elif":
        raise mistake("formula_choice", span)
    if word in _RESERVED:
        raise mistake("formula_reserved_word", span)
    first, dot, rest = word.partition(".")
    if dot and first in _MODULES:
        raise mistake("formula_write_instead", span, instead=shortened(rest))
    if dot:
        raise mistake("formula_dotted_name", span)
    return Token(Sort.NAME, word, span)


def _foreign(sign: str, span: Span) -> FormulaError:
    if sign in _INSTEAD:
        return mistake("formula_write_instead", span, instead=_INSTEAD[sign])
    if sign in "\"'":
        return mistake("formula_open_quote", span)
    if sign == "?":
        return mistake("formula_choice", span)
    if not span.typed.isprintable():
        return mistake("formula_character", span, value=f"U+{ord(span.typed):04X}")
    return mistake("formula_character", span)


def _tokens(text: str) -> Iterator[Token]:
    """Yield the tokens, with the sign ";" for it and a line break for those."""
    has_if = False
    for match in _TOKEN.finditer(_UNUSUAL.sub(_plain_character, text)):
        if (group := match.lastgroup) == "skipped":
            continue
        plain, span = match[0], Span(text, *match.span())
        match group:
            case "sign":
                yield Token(Sort.SIGN, _SPELLINGS.get(plain, plain), span)
            case "name":
                yield (token := _word(span))
                has_if |= token.sign == "if"
            case "number":
                yield Token(Sort.NUMBER, plain, span)
            case "text":
                yield Token(Sort.TEXT, span.typed[1:-1], span)
            case "end":
                has_if = False
                yield Token(Sort.SIGN, plain[0], span)
            case "update":
                instead = f"a = a {plain[:-1]} b"
                raise mistake("formula_write_instead", span, instead=instead)
            case _ if has_if and plain in ":{":
                raise mistake("formula_choice", span)
            case _:
                raise _foreign(plain, span)


def _check_characters(text: str) -> None:
    if len(text) > MAX_LENGTH:
        beyond = Span(text, MAX_LENGTH, MAX_LENGTH + 1)
        raise mistake("formula_too_long", beyond, most=MAX_LENGTH)
    if unfit := _UNFIT.search(text):
        raise _foreign(unfit[0], Span(text, *unfit.span()))


def _follow_brackets(token: Token, brackets: list[Token]) -> None:
    """Keep the list of the brackets that are open."""
    if token.word == "(":
        brackets.append(token)
        if len(brackets) > MAX_NESTING:
            raise mistake("formula_too_deep", token.span, most=MAX_NESTING)
    elif token.word == ")":
        if not brackets:
            raise mistake("formula_extra_bracket", token.span)
        brackets.pop()


def lines_of(text: str) -> list[list[Token]]:
    """Return the tokens of each line that has some. Inside brackets, a line goes on."""
    _check_characters(text)
    lines: list[list[Token]] = [[]]
    brackets: list[Token] = []
    operations = 0
    for token in _tokens(text):
        sign = token.sign
        if sign in ("\n", ";"):
            if not brackets:
                lines.append([])
            elif sign == ";":
                raise mistake("formula_write_instead", token.span, instead="','")
            continue
        if sign:
            _follow_brackets(token, brackets)
            operations += sign not in (")", "else")
        if operations > MAX_OPERATIONS:
            raise mistake(
                "formula_too_many_operations", token.span, most=MAX_OPERATIONS
            )
        lines[-1].append(token)
    if brackets:
        raise mistake("formula_open_bracket", brackets[-1].span)
    return [line for line in lines if line]
