"""Read the arithmetic in a claims file. It is parsed, and never run as Python."""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from upconcave.errors import InputError, suggest

Number: TypeAlias = Fraction | float

MAX_LENGTH = 500
MAX_NESTING = 20
_LARGEST = 1e30
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[[Any], float]] = {
    "exp": math.exp,
    "log": math.log,
    "sqrt": math.sqrt,
}
_SPELLINGS = str.maketrans({"^": "**", "−": "-", "×": "*", "γ": "gamma", "θ": "theta"})


def parse(text: str) -> ast.expr:
    if len(text) > MAX_LENGTH:
        raise InputError(f"an expression has at most {MAX_LENGTH} characters, not {len(text)}")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text.translate(_SPELLINGS).strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(f"{text!r} is not a well-formed expression") from None
    level: list[ast.AST] = [tree]
    for _ in range(MAX_NESTING):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if any(isinstance(node, ast.expr) for node in level):
        raise InputError(f"an expression is nested at most {MAX_NESTING} deep")
    return tree


def formula(text: str, **variables: Number) -> Number:
    """The value of a formula, exact where it is rational. A decimal comma is read as a point."""
    return evaluate(parse(re.sub(r"(?<=\d),(?=\d)", ".", text)), variables)


def evaluate(node: ast.expr, variables: Mapping[str, Number]) -> Number:
    try:
        value = _evaluate(node, variables)
        if -_LARGEST <= value <= _LARGEST:
            return value
    except InputError:
        raise
    except (ArithmeticError, ValueError):
        pass
    raise InputError(f"{ast.unparse(node)} has no finite value")


def _evaluate(node: ast.expr, variables: Mapping[str, Number]) -> Number:
    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            return Fraction(str(value))
        case ast.Name(id=name) if name in variables:
            return variables[name]
        case ast.Name(id=name):
            raise InputError(f"unknown name {name!r}{suggest(name, variables)}")
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -evaluate(operand, variables)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](evaluate(left, variables), evaluate(right, variables))
        case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in _FUNCTIONS:
            return _FUNCTIONS[name](evaluate(argument, variables))
    raise InputError(f"{ast.unparse(node)} is not arithmetic (+ - * / ^ exp log sqrt)")
