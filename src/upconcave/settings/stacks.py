"""Build the recipe that an expression such as `SFTT(OMBQ(SO_OGA, BQM0))` names."""

import ast
import inspect
from collections.abc import Mapping
from typing import Any

from upconcave.algorithms.recipe import Recipe
from upconcave.errors import InputError
from upconcave.settings.catalogue import Catalogue
from upconcave.settings.formulas import evaluate, parse


def build_stack(text: str, catalogue: Catalogue, row: Mapping[str, Any] | None = None) -> Recipe:
    """A name alone is a call without arguments. `row` offers values for `from_row` parameters."""
    stack = _build(parse(text), catalogue, row or {})
    if not isinstance(stack, Recipe):
        raise InputError(f"{text!r} is not a whole algorithm")
    return stack


def names_in(text: str) -> list[str]:
    return [node.id for node in ast.walk(parse(text)) if isinstance(node, ast.Name)]


def without(wrapper: str, text: str) -> str:
    """The stack with what this wrapper wraps in its place, wherever it is given no option."""

    class Unwrap(ast.NodeTransformer):
        def visit_Call(self, node: ast.Call) -> ast.AST:
            self.generic_visit(node)
            named = isinstance(node.func, ast.Name) and node.func.id == wrapper
            return node.args[0] if named and node.args and not node.keywords else node

    return ast.unparse(Unwrap().visit(parse(text)))


def _build(node: ast.expr, catalogue: Catalogue, row: Mapping[str, Any]) -> Any:
    match node:
        case ast.Name():
            return _build(ast.Call(node, [], []), catalogue, row)
        case ast.Call(func=ast.Name(id=name), args=args, keywords=keywords):
            kind = catalogue.algorithm(name)
            parts = [_build(argument, catalogue, row) for argument in args]
            options = {key: row[key] for key in kind.from_row if key in row}
            options |= {str(k.arg): _build(k.value, catalogue, row) for k in keywords}
            try:
                inspect.signature(kind).bind(*parts, **options)
            except TypeError as error:
                raise InputError(f"{name}: {error}") from None
            return kind(*parts, **options)
        case ast.Constant(value=None | bool() | str() as value):
            return value
        case ast.Tuple(elts=items) | ast.List(elts=items):
            return tuple(_build(item, catalogue, row) for item in items)
    if any(isinstance(part, ast.Name) for part in ast.walk(node)):
        raise InputError(f"{ast.unparse(node)} is neither an algorithm nor a number")
    number = evaluate(node, {})
    return int(number) if number == int(number) else float(number)
