"""Run a user's Python file, and let it import the files beside it.

Its folder is searched last, and only for the names that the user's own code imports. So a
queue.py there shadows nothing, and a library's optional import never lands on a user's file.
"""

import hashlib
import importlib
import os
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from itertools import accumulate
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, NamedTuple

from upconcave.errors import Foul, InputError
from upconcave.settings.imports import files_for, imports_in, is_local, local_files


class Plugin(NamedTuple):
    """`helpers` has the file of each local module that it imports, at any depth or time."""

    module: ModuleType
    helpers: dict[str, Path]
    sources: dict[Path, bytes]


class _Finder:
    def __init__(self) -> None:
        self.folders: dict[str, Path] = {}  # for each top-level name, that of the plugin
        self.loaded: dict[str, tuple[Path, bytes]] = {}

    def offer(self, names: Sequence[str], folder: Path) -> None:
        self.folders.update((name.partition(".")[0], folder) for name in names)

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        folder = self.folders.get(name.partition(".")[0])
        if folder is None:
            return None
        others = (finder for finder in sys.meta_path if not isinstance(finder, _Finder))
        spec = next(filter(None, (finder.find_spec(name, path) for finder in others)), None)
        if spec is None and path is None:
            spec = PathFinder.find_spec(name, [str(folder)])
        if spec and type(spec.loader) is SourceFileLoader and is_local(Path(spec.loader.path)):
            spec.loader = _Loader(name, spec.loader.path)
        return spec

    def unload_stale(self, folder: Path) -> None:
        """Drop the helpers if one was edited, or if this folder has another of the same name."""
        if any(
            _read(file) != source or _has_another(folder, name, file)
            for name, (file, source) in self.loaded.items()
        ):
            self.unload()

    def unload(self) -> None:
        for name in self.loaded:
            for part in accumulate(name.split("."), "{}.{}".format):
                sys.modules.pop(part, None)
        self.loaded.clear()


class _Loader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        """Python's bytecode cache would miss an edit that keeps the size and the second."""
        source = self.get_data(self.path)
        _FINDER.loaded[fullname] = Path(self.path), source
        _FINDER.offer(imports_in(source), _FINDER.folders[fullname.partition(".")[0]])
        return self.source_to_code(source, self.path)


_FINDER = _Finder()
_PLUGINS: dict[Path, Plugin] = {}


def load_plugin(path: str) -> Plugin:
    """It is run again only if it or a helper has been edited."""
    file = Path(path).resolve()
    known = _PLUGINS.get(file)
    if known is None or any(_read(each) != source for each, source in known.sources.items()):
        _PLUGINS[file] = _run(path, file)
    return _PLUGINS[file]


@contextmanager
def blaming(plugins: Sequence[str]) -> Iterator[None]:
    """Turn a crash in a user's file into one line that says where."""
    try:
        yield
    except Exception as error:
        if not plugins:
            raise
        names = {str(file): os.path.relpath(file) for file, _ in _FINDER.loaded.values()}
        names |= {str(Path(path).resolve()): path for path in plugins}
        places = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
        if isinstance(error, SyntaxError):
            places.append((error.filename or "", error.lineno))
        theirs = [f"{names[file]}, line {line}" for file, line in places if file in names]
        ours = isinstance(error, InputError | Foul)
        if ours and not theirs:
            raise
        cause = str(error) if ours else f"{type(error).__name__}: {error}"
        place = theirs[-1] if theirs else ", ".join(plugins)
        raise InputError(f"{place}: {' '.join(cause.split())}") from error


def _run(path: str, file: Path) -> Plugin:
    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)
    importlib.invalidate_caches()
    _FINDER.unload_stale(file.parent)
    _FINDER.offer(imports_in(source), file.parent)
    module = ModuleType(f"upconcave_plugin_{hashlib.sha256(source).hexdigest()[:12]}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    with blaming([path]):
        exec(compile(source, file, "exec", dont_inherit=True), vars(module))

    def find(name: str) -> ModuleSpec | None:
        _FINDER.offer([name], file.parent)
        return _FINDER.find_spec(name)

    helpers = local_files(source, find)  # only now, as it may have added to sys.path
    return Plugin(
        module, helpers, {each: _read(each) for each in helpers.values()} | {file: source}
    )


def _has_another(folder: Path, name: str, file: Path) -> bool:
    stem = folder.joinpath(*name.split("."))
    return any(other.is_file() and other != file for other in files_for(stem))


def _read(file: Path) -> bytes:
    with suppress(OSError):
        return file.read_bytes()
    return b""
