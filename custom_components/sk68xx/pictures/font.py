"""Text as lit pixels."""

from functools import lru_cache
import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from .glyphs import ACCENTS, GLYPHS, LOOKALIKES, UNDER_ACCENT

type Mask = NDArray[np.bool_]

FONT_ROWS = 8
# The panels that have rows for larger letters are too narrow to show them.
_MAX_SCALE = 8
_BOX = "□"
_SPACE = np.zeros((FONT_ROWS, 2), np.bool_)
_GAP = np.zeros((FONT_ROWS, 1), np.bool_)
# The rows that tell capitals and digits apart, the most telling first.
_ROWS_BY_WEIGHT = (3, 0, 6, 1, 5, 2, 4)
# Controls, format characters and marks, which include the variation selectors.
_UNSEEN = ("Cc", "Cf", "Mn", "Me")
_SKIN_TONES = re.compile("[\U0001f3fb-\U0001f3ff]")
_LATIN_LETTER = re.compile(r"LATIN (SMALL|CAPITAL) LETTER (?:DOTLESS )?(\w)\b")


def _mask(rows: list[str]) -> Mask:
    return np.array([[dot == "#" for dot in row] for row in rows])


def _read_sheet(sheet: str) -> dict[str, Mask]:
    return {
        character: _mask(rows)
        for block in sheet.strip().split("\n\n")
        for character, *rows in zip(*map(str.split, block.splitlines()), strict=True)
    }


def _accented(letters: dict[str, Mask]) -> dict[str, Mask]:
    """Return each letter that has room for an accent, with each accent that it takes."""
    glyphs = {}
    for letter, body in letters.items():
        for accent, forms in ACCENTS.items():
            composed = unicodedata.normalize("NFC", letter + accent)
            if len(composed) == 1 and not body[:2].any():
                top = _mask(forms[body.shape[1] - 3].split())
                glyph = np.vstack([top, body[2:]])
                glyphs[composed] = glyph[:, glyph.any(axis=0)]
    return glyphs


_DRAWN = _read_sheet(GLYPHS) | {" ": _SPACE}
_LETTERS = {c: glyph for c, glyph in _DRAWN.items() if c.isascii() and c.isalpha()}
_FONT = _accented(_LETTERS | _read_sheet(UNDER_ACCENT)) | _DRAWN


def _spelling(character: str) -> str:
    """Return the characters of the font that stand for any character."""
    if character in _FONT:
        return character
    if character in LOOKALIKES:
        return LOOKALIKES[character]
    if character.isspace():
        return " "
    if unicodedata.category(character) in _UNSEEN or _SKIN_TONES.match(character):
        return ""
    if (parts := unicodedata.normalize("NFKD", character)) != character:
        spelling = "".join(map(_spelling, parts))
        return _BOX if _BOX in spelling else spelling
    if (digit := unicodedata.decimal(character, None)) is not None:
        return str(digit)
    # Unicode does not decompose a letter with a stroke or a hook, but names its base.
    if letter := _LATIN_LETTER.match(unicodedata.name(character, "")):
        return letter[2].lower() if letter[1] == "SMALL" else letter[2]
    return _BOX


@lru_cache(1024)
def _glyph(character: str, rows: int) -> Mask:
    """Return a character of the font and the gap after it, in at most eight rows."""
    if rows < FONT_ROWS - 1:
        # Small letters and accents do not survive the loss of rows.
        capital = unicodedata.normalize("NFD", character.upper())[0]
        character = capital if capital in _FONT else character
    glyph = np.hstack([_FONT[character], _GAP])
    if rows == FONT_ROWS:
        return glyph
    if glyph[-1].any():
        # Lift a descender onto the line, or shorten the stem if there is no room above.
        glyph = np.delete(glyph, 4 if glyph[0].any() else 0, axis=0)
    return glyph[sorted(_ROWS_BY_WEIGHT[:rows])]


def scale_for(rows: int) -> int:
    """Return how many pixels wide and high a dot of the font is, given so many rows."""
    return min(max(rows // FONT_ROWS, 1), _MAX_SCALE)


def text_mask(text: str, rows: int) -> Mask:
    """Return a text on one line, centred in `rows`. With no ink it has no columns."""
    composed = unicodedata.normalize("NFC", text.replace("\r\n", "\n"))
    height = min(rows, FONT_ROWS)
    spelt = "".join(map(_spelling, composed))
    line = np.hstack([_GAP[:height], *(_glyph(each, height) for each in spelt)])
    inked = np.flatnonzero(line.any(axis=0))
    line = line[:, inked[0] : inked[-1] + 1] if inked.size else line[:, :0]

    scale = scale_for(rows)
    # Rounded up, since most text leaves the font's last row empty.
    top = (rows - height * scale + 1) // 2
    mask = np.zeros((rows, line.shape[1] * scale), np.bool_)
    mask[top : top + height * scale] = line.repeat(scale, axis=1).repeat(scale, axis=0)
    return mask
