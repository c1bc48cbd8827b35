"""Turn text and formulas into LaTeX that pdflatex sets with no extra package."""

import ast
import unicodedata

from upconcave.settings.formulas import parse

_SPECIAL = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "[": "{[}",  # after a line break, a bare bracket would be read as an option
    "*": "{*}",
    "−": "$-$",
    "–": "--",
    "—": "---",
    "’": "'",
    "·": r"$\cdot$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "Σ": r"$\Sigma$",
}
_GREEK = dict(
    zip(
        "αβγδεηθλμσ",
        ["alpha", "beta", "gamma", "delta", "epsilon", "eta", "theta", "lambda", "mu", "sigma"],
        strict=True,
    )
)
_ACCENTS = {"\u0300", "\u0301", "\u0302", "\u0303", "\u0308", "\u030a", "\u030c", "\u0327"}


def escape(text: object) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", " ".join(str(text).split()))))


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character in _GREEK:
        return f"$\\{_GREEK[character]}$"
    letter, *accents = list(unicodedata.normalize("NFD", character))
    plain = character.isascii() and character.isprintable()
    accented = letter.isascii() and ord(character) < 0x180 and accents and accents[0] in _ACCENTS
    if plain or accented or character in "ßæÆøØłŁ":
        return character
    return f"{{[}}U+{ord(character):04X}]"  # pdflatex's fonts lack it, and would stop


def maths(formula: str) -> str:
    """A claims file's formula, for use between dollar signs."""
    return _maths(parse(formula.replace(",", ".")), 0)


def _maths(node: ast.expr, context: int) -> str:
    """`context` is how tightly the surrounding operator binds."""
    match node:
        case ast.Call(func=ast.Name(id="exp"), args=[argument]):
            text, binding = f"e^{{{_maths(argument, 0)}}}", 3
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
            text, binding = f"\\sqrt{{{_maths(argument, 0)}}}", 4
        case ast.Call(args=[argument]):
            text, binding = f"\\log({_maths(argument, 0)})", 4
        case ast.UnaryOp(operand=operand):
            text, binding = f"-{_maths(operand, 2)}", 1
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            text, binding = f"{_maths(left, 4)}^{{{_maths(right, 0)}}}", 3
        case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as op, right=right):
            sign = "+" if isinstance(op, ast.Add) else "-"
            text, binding = f"{_maths(left, 1)}{sign}{_maths(right, 2)}", 1
        case ast.BinOp(left=left, op=op, right=right):
            first, second = _maths(left, 2), _maths(right, 3)
            times = r" \cdot " if second[0].isdigit() or "/" in first else " "
            text, binding = first + ("/" if isinstance(op, ast.Div) else times) + second, 2
        case _:
            name = ast.unparse(node)
            text, binding = f"\\{name}" if name in _GREEK.values() else escape(name), 4
    return f"({text})" if binding < context else text
