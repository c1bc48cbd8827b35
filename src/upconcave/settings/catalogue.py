"""The names that a claims file can use: the package's own, and those in users' files."""

import hashlib
import importlib
import inspect
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from upconcave.algorithms.expression import Expression
from upconcave.errors import Foul, InputError, suggest
from upconcave.problems.probes import PROBES, Probe

# Named by text and not imported, so that a row depends only on the modules that it uses.
_FIRST_RELEASED = {
    "BanditDRSM": "bandit_drsm",
    "BanditFW": "frank_wolfe",
    "BQM0": "bqm0",
    "BQN": "bqn",
    "FOTZO": "zeroth_order",
    "FOTZO2P": "zeroth_order",
    "IA": "improved_ader",
    "LazyOGA": "controls",
    "MetaFW": "frank_wolfe",
    "MistunedOGA": "controls",
    "OGA": "oga",
    "OMBQ": "ombq",
    "OTB": "otb",
    "SCG": "continuous_greedy",
    "SCGPP": "continuous_greedy",
    "SFTT": "sftt",
    "SO_OGA": "so_oga",
    "STB": "zeroth_order",
    "Trivial": "linearization",
}
# A plugin written before these were added may use their names, so its own come first.
_MODULES = _FIRST_RELEASED | {
    "DownClosed": "down_closed",
    "PredictableSFTT": "controls",
    "RampBQM0": "wrong_lemmas",
    "ReversedFourNinths": "reversed_staircase",
    "ShortMetaFW": "controls",
    "UniformBQM0": "wrong_lemmas",
    "UniformBQN": "wrong_lemmas",
}
_TAKEN = {*_FIRST_RELEASED, "origin", "general", "nonmono", "strong"}
_BASES = "BaseLearner, Linearization, Wrapper or Recipe"


class Catalogue:
    """A plugin adds each recipe or linearization class and each `Probe` that it names."""

    def __init__(self, plugins: Sequence[str] = ()) -> None:
        self._classes: dict[str, Any] = {}
        self._probes = dict(PROBES)
        self._defined: set[str] = set()
        self._strays: set[str] = set()
        self.plugin_of: dict[str, str] = {}
        for path in plugins:
            module = _load(path, Path(path).resolve(), _source(path))
            for name, value in vars(module).items():
                if name.startswith("_"):
                    continue
                if isinstance(value, Probe):
                    self._claim_name(name.lower(), path)
                    self._probes[name.lower()] = value
                elif _is_algorithm(value) and value.__module__ == module.__name__:
                    self._claim_name(name, path)
                    self._classes[name] = value
                elif inspect.isclass(value) and name not in _MODULES:
                    self._strays.add(name)
                    self.plugin_of.setdefault(name, path)

    def algorithm(self, name: str) -> Any:
        if name in _MODULES and name not in self._classes:
            return getattr(importlib.import_module(f"upconcave.algorithms.{_MODULES[name]}"), name)
        if name not in self._classes:
            if name in self._strays:
                raise InputError(f"{name} is not a subclass of {_BASES}")
            known = [*_MODULES, *self._classes]
            raise InputError(f"unknown algorithm {name!r}{suggest(name, known)}")
        return self._classes[name]

    def from_row(self, name: str) -> tuple[str, ...]:
        """The parameters that a row fills in; none if the name is no algorithm's."""
        return self.algorithm(name).from_row if name in _MODULES or name in self._classes else ()

    def probe(self, name: str) -> Probe:
        if name not in self._probes:
            raise InputError(f"unknown class {name!r}{suggest(name, self._probes)}")
        return self._probes[name]

    def _claim_name(self, name: str, path: str) -> None:
        if name in _TAKEN or name in self._defined:
            raise InputError(f"{path}: the name {name} is taken")
        self._defined.add(name)
        self.plugin_of[name] = path


def is_built_in(name: str) -> bool:
    return name in _MODULES or name in PROBES


@contextmanager
def blaming(plugins: Sequence[str]) -> Iterator[None]:
    """Turn a crash in a user's file into one line that says where."""
    try:
        yield
    except Exception as error:
        names = {str(Path(path).resolve()): path for path in plugins}
        places = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
        if isinstance(error, SyntaxError):
            places.append((error.filename or "", error.lineno))
        theirs = [f"{names[file]}, line {line}" for file, line in places if file in names]
        ours = isinstance(error, InputError | Foul)
        if not plugins or (ours and not theirs):
            raise
        cause = str(error) if ours else f"{type(error).__name__}: {error}"
        place = theirs[-1] if theirs else ", ".join(plugins)
        raise InputError(f"{place}: {' '.join(cause.split())}") from error


def _is_algorithm(value: Any) -> bool:
    return inspect.isclass(value) and issubclass(value, Expression)


def _source(path: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None


@cache
def _load(path: str, file: Path, source: bytes) -> ModuleType:
    # Not importlib, whose bytecode cache misses an edit that keeps the size and the second.
    module = ModuleType(f"upconcave_plugin_{hashlib.sha256(source).hexdigest()[:12]}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    with blaming([path]):
        exec(compile(source, file, "exec", dont_inherit=True), vars(module))
    return module
