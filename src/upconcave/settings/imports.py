"""What a Python file imports, read from its text, so that imports inside functions count too."""

import ast
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib.machinery import ModuleSpec
from importlib.util import resolve_name
from pathlib import Path

from upconcave.settings.bundle import PACKAGE

_VERSIONED = {Path(sysconfig.get_path("stdlib")).resolve(), PACKAGE}
_INSTALLED = {"site-packages", "dist-packages"}
_IMPORTING = ("import_module", "__import__")


def imports_in(source: bytes | ast.AST, package: str = "") -> list[str]:
    """Each dotted name that may be a module. Broken code has none, and fails when it is run."""
    try:
        tree = source if isinstance(source, ast.AST) else ast.parse(source)
    except (SyntaxError, ValueError):
        return []
    names = []
    for node in ast.walk(tree):
        match node:
            case ast.Import():
                names += [alias.name for alias in node.names]
            case ast.ImportFrom():
                with suppress(ImportError):  # relative, outside any package
                    module = resolve_name("." * node.level + (node.module or ""), package)
                    names += [module, *(f"{module}.{alias.name}" for alias in node.names)]
            case ast.Call(
                func=ast.Name(id=called) | ast.Attribute(attr=called),
                args=[ast.Constant(value=str(name)), *_],
            ) if called in _IMPORTING:
                with suppress(ImportError):
                    names.append(resolve_name(name, package))
    return names


def is_local(file: Path) -> bool:
    """Whether it is the user's own, and no part of Python, of this package or of a library."""
    return _INSTALLED.isdisjoint(file.parts) and _VERSIONED.isdisjoint(file.resolve().parents)


def local_files(source: bytes, find: Callable[[str], ModuleSpec | None]) -> dict[str, Path]:
    """The local modules that a file imports, at any depth. `find` locates a top-level name."""
    found, pending = dict[str, Path](), imports_in(source)
    for dotted in pending:
        for name, file in _along(dotted, find(dotted.partition(".")[0])):
            if name not in found and is_local(file):
                found[name] = file
                package = name if file.stem == "__init__" else name.rpartition(".")[0]
                with suppress(OSError):
                    pending += imports_in(file.read_bytes(), package)
    return found


def files_for(stem: Path) -> tuple[Path, Path]:
    """Where a module's code may be, in Python's order."""
    return stem / "__init__.py", Path(f"{stem}.py")


def _along(dotted: str, top: ModuleSpec | None) -> Iterator[tuple[str, Path]]:
    """The files that importing a name would run, without running any."""
    if top is None:
        return
    name, *parts = dotted.split(".")
    if top.has_location and top.origin:
        yield name, Path(top.origin)
    folders = [Path(folder) for folder in top.submodule_search_locations or ()]
    for part in parts:
        name, folders = f"{name}.{part}", [folder / part for folder in folders]
        files = (file for each in folders for file in files_for(each))
        if file := next(filter(Path.is_file, files), None):
            yield name, file
