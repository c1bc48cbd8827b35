"""Hashes that decide what reruns: of the code that a job can reach, and of nothing else.

Comments, docstrings and layout are left out, since they cannot move a number.
"""

import ast
import hashlib
import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from upconcave.errors import InputError
from upconcave.pipeline.syntax import syntax_of
from upconcave.settings.bundle import PACKAGE
from upconcave.settings.imports import imports_in

_MAX_BYTES = 100_000_000


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def file_digest(path: str | Path) -> str:
    if not Path(path).is_file():
        raise InputError(f"{path}: there is no such file")
    if Path(path).stat().st_size > _MAX_BYTES:
        raise InputError(f"{path}: too large, the limit is {_MAX_BYTES // 10**6} MB")
    try:
        return hashlib.sha256(Path(path).read_bytes()).hexdigest()[:16]
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None


def code_digest(modules: Iterable[str], ignoring: tuple[str, ...] = ()) -> str:
    """Of these modules and of all that they import from the package, bar some prefixes."""
    return _code_digest(frozenset(modules), ignoring)


@cache
def _code_digest(modules: frozenset[str], ignoring: tuple[str, ...]) -> str:
    pending, hashes = list(modules), {}
    while pending:
        module = pending.pop()
        if module not in hashes and not module.startswith(ignoring) and _file(module):
            hashes[module], imports = _read(module)
            pending += imports
    return digest(hashes)


def folder_digest(folder: Path) -> str:
    """Of every file below a folder that Python did not write itself."""
    files = (path for path in folder.rglob("*") if path.suffix in (".py", ".j2", ".css"))
    return digest({path.relative_to(folder).as_posix(): file_digest(path) for path in files})


@cache
def _file(module: str) -> Path | None:
    package, *parts = module.split(".")
    stem = PACKAGE.joinpath(*parts)
    candidates = (stem / "__init__.py", stem.with_suffix(".py")) if package == "upconcave" else ()
    return next((path for path in candidates if path.is_file()), None)


@cache
def _read(module: str) -> tuple[str, list[str]]:
    tree = ast.parse(Path(str(_file(module))).read_bytes())
    return digest(syntax_of(tree)), imports_in(tree)
