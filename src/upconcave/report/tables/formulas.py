"""A claims file's formulas, as LaTeX."""

import ast

from upconcave.report.escaping import GREEK, Tex, to_tex
from upconcave.report.tables.wrapping import width
from upconcave.settings.claims_file import Claim
from upconcave.settings.formulas import parse

_WIDEST = 68  # points. A formula cannot be broken, so a wider one is shown as it was typed.


def formula(text: str) -> str:
    return _if_it_fits(maths(text), text)


def claim_formula(claim: Claim) -> tuple[str, ...]:
    """In pieces, between which a line may end."""
    if claim.logarithmic:
        return (Tex(r"$\log T$"),)
    exponent, logarithm = claim.exponent, claim.log_power
    if claim.table == "offline":
        if not logarithm:
            return (_power(r"O(1/\epsilon", "O(1/ε", exponent, ")"),)
        above = _power(r"O(\log", "O(log", logarithm, "(1/ε)")
        return above, _power(r"/\epsilon", "/ε", exponent, ")")
    pieces = [_power("T", "T", exponent)]
    if claim.path_exponent:
        pieces.append(_power("(1+P_{T})", "(1+P_T)", claim.path_exponent))
    if logarithm:
        pieces.append(_power(r"\log", "log", logarithm, " T"))
    return tuple(pieces)


def _power(base: str, typed_base: str, exponent: str, rest: str = "") -> str:
    after = rest.replace("ε", r"\epsilon")
    return _if_it_fits(f"{base}^{{{maths(exponent)}}}{after}", f"{typed_base}^({exponent}){rest}")


def _if_it_fits(tex: str, typed: str) -> str:
    return Tex(f"${tex}$") if width(f"${tex}$") <= _WIDEST else typed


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
            text, binding = f"\\{name}" if name in GREEK.values() else to_tex(name), 4
    return f"({text})" if binding < context else text
