"""A syntax tree as plain lists, the same under every version of Python, which `ast.dump` is not."""

import ast
from typing import Any

_HOLDS_DOCSTRING = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)
_MEANS_NOTHING = ("ctx", "kind", "type_comment", "type_ignores")


def syntax_of(node: Any) -> Any:
    """Without docstrings, and without empty fields, of which each version has more."""
    if isinstance(node, list):
        return [syntax_of(item) for item in node]
    if isinstance(node, ast.Constant):
        return ["Constant", ascii(node.value)]  # repr depends on the version of Unicode
    if isinstance(node, ast.JoinedStr):
        return ["JoinedStr", *_pieces(node)]
    if not isinstance(node, ast.AST):
        return node
    fields = dict(ast.iter_fields(node))
    if isinstance(node, _HOLDS_DOCSTRING) and ast.get_docstring(node, clean=False) is not None:
        fields["body"] = node.body[1:]
    kept = {
        name: syntax_of(value)
        for name, value in fields.items()
        if value is not None and value != [] and name not in _MEANS_NOTHING
    }
    return [type(node).__name__, kept]


def _pieces(node: Any) -> list[Any]:
    """Of an f-string or a format. Versions differ in how they cut up and wrap its plain text."""
    pieces: list[Any] = [""]
    for part in _flattened(node):
        if isinstance(part, ast.Constant):
            pieces[-1] += part.value
        else:
            pieces += [[syntax_of(part.value), part.conversion, _pieces(part.format_spec)], ""]
    return pieces


def _flattened(node: Any) -> list[Any]:
    if isinstance(node, ast.JoinedStr):
        return [part for value in node.values for part in _flattened(value)]
    return [] if node is None else [node]
