"""How wide a table's text is in print, and how to break it into lines of a given width.

Widths are in points, for Computer Modern at 7 pt. That is wider than Times and the other usual
fonts, so what fits here fits in those.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TypeAlias

from upconcave.report.escaping import GREEK, Tex, to_tex

# A tuple's items are joined by spaces. Plain text may be broken anywhere, and `Tex` nowhere.
Entry: TypeAlias = str | tuple[str, ...]
NEW_LINE = Tex(r"\\")

_BY_WIDTH = {
    **{2.3: "!',.:;[]`il", 2.5: "fj", 2.7: " -", 2.9: "I_", 3.2: "()rst", 3.6: "cez"},
    **{4.0: "$*/0123456789?ago", 4.3: "Jkqvxy", 4.5: "Sbdhnpu", 5.0: "LZ", 5.4: "EFP"},
    **{5.8: "BCTw", 6.0: "AHNRUVXY", 6.2: "&+=@DGKOQ", 6.6: "#%m", 7.2: "M"},
}
_WIDTHS = {character: width for width, group in _BY_WIDTH.items() for character in group}
_WIDTHS |= {f"\\{name}": 5.2 for name in GREEK.values()}
_WIDTHS |= {r"\log": 13.0, r"\circ": 4.1, r"\bullet": 4.1, r"\dagger": 3.7, r"\ddagger": 3.7}
_WIDEST = 8.1  # of any other character or symbol
_BOLD, _ITALIC, _SCRIPT = 1.18, 1.1, 0.87
_INVISIBLE = re.compile(r"\\textcolor(\[rgb\])?\{.*?\}|\\(textbf|mathcal|selectfont|font\w+\{T1\})")
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|[\^_]\{|.")
# A line may end after a space, a hyphen in a name, or the bracket that follows a name.
_WORD = re.compile(r".+?(?: |(?<=\w)[-(]|$)")


@cache
def width(tex: str) -> float:
    """Of LaTeX that this package wrote. It errs on the wide side."""
    total, in_maths, scales = 0.0, False, [_BOLD if r"\textbf" in tex else 1.0]
    for token in _TOKEN.findall(unicodedata.normalize("NFKD", _INVISIBLE.sub("", tex))):
        if token == "$":
            in_maths = not in_maths
        elif token in ("{", "^{", "_{"):
            scales.append(scales[-1] if token == "{" else _SCRIPT)
        elif token == "}":
            scales.pop()
        elif not unicodedata.combining(token[0]):
            total += scales[-1] * _token_width(token, in_maths)
    return total


def natural_width(entry: Entry) -> float:
    return max(map(width, wrap(entry, float("inf"))), default=0.0)


def least_width(entry: Entry, longest_word: float) -> float:
    """The room that it needs if no word of up to `longest_word` points is to be cut."""
    words = [(word, _printed(word)) for word in _words(entry) if word is not NEW_LINE]
    needs = (size if isinstance(word, Tex) else min(size, longest_word) for word, size in words)
    return max(needs, default=0.0)


def wrap(entry: Entry, room: float) -> list[Tex]:
    lines: list[list[str]] = [[]]
    for word in _words(entry):
        if word is NEW_LINE:
            lines.append([])
            continue
        whole = isinstance(word, Tex) or _printed(word) <= room
        for piece in [word] if whole else word:
            if lines[-1] and width(_joined([*lines[-1], piece])) > room:
                lines.append([])
            lines[-1].append(piece)
    return [text for line in lines if (text := _joined(line))]


def _token_width(token: str, in_maths: bool) -> float:
    if in_maths and token in ("+", "-", " "):
        return 0.0 if token == " " else _WIDEST
    size = _WIDTHS.get(token) or _WIDTHS.get(token[1:], _WIDEST)  # \% is as wide as %
    return size * _ITALIC if in_maths and token.isalpha() else size


def _words(entry: Entry) -> Iterator[str]:
    for item in entry if isinstance(entry, tuple) else [entry]:
        if isinstance(item, Tex):
            yield item
        else:
            yield from _WORD.findall(unicodedata.normalize("NFC", " ".join(item.split())))
        yield " "


def _printed(word: str) -> float:
    return width(to_tex(word))


def _joined(pieces: Sequence[str]) -> Tex:
    return Tex("".join(to_tex(piece) + " " * piece.endswith(" ") for piece in pieces).strip())
