"""The names that a claims file can use: the package's own, and those in users' files."""

import importlib
import inspect
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from upconcave.algorithms.expression import Expression
from upconcave.errors import InputError, suggest
from upconcave.function_classes import PROBES
from upconcave.problems.probes import Probe
from upconcave.settings.plugins import Plugin, load_plugin

# Named by text and not imported, so that a row depends only on the modules that it uses.
_FIRST_RELEASED = {
    "BanditDRSM": "prior.bandit_drsm",
    "BanditFW": "prior.frank_wolfe",
    "BQM0": "bqm0",
    "BQN": "bqn",
    "FOTZO": "zeroth_order",
    "FOTZO2P": "zeroth_order",
    "IA": "improved_ader",
    "LazyOGA": "controls.learners",
    "MetaFW": "prior.frank_wolfe",
    "MistunedOGA": "controls.learners",
    "OGA": "prior.oga",
    "OMBQ": "ombq",
    "OTB": "otb",
    "SCG": "prior.continuous_greedy",
    "SCGPP": "prior.continuous_greedy",
    "SFTT": "sftt",
    "SO_OGA": "so_oga",
    "STB": "zeroth_order",
    "Trivial": "linearization",
}
# A plugin written before these were added may use their names, so its own come first.
_MODULES = _FIRST_RELEASED | {
    "AdaGrad": "extra.adagrad",
    "BaselineFOTZO": "extra.baseline",
    "DownClosed": "extra.down_closed",
    "FreezingOGA": "controls.learners",
    "Hedged": "extra.hedged",
    "PredictableSFTT": "controls.learners",
    "RampBQM0": "controls.linearizations",
    "ReversedFourNinths": "controls.linearizations",
    "ShortMetaFW": "controls.learners",
    "SignOGA": "controls.learners",
    "UniformBQM0": "controls.linearizations",
    "UniformBQN": "controls.linearizations",
}
_TAKEN = {*_FIRST_RELEASED, "origin", "general", "nonmono", "strong"}
_BASES = "BaseLearner, Linearization, Wrapper or Recipe"


class Catalogue:
    """A plugin adds each recipe or linearization class and each `Probe` that it names."""

    def __init__(self, plugins: Sequence[str] = ()) -> None:
        self._classes: dict[str, Any] = {}
        self._probes = dict(PROBES)
        self._defined: set[str] = set()
        self._refusals: dict[str, str] = {}  # for a name that does harm only if a row uses it
        self._helpers: dict[str, Path] = {}
        self.plugin_of: dict[str, str] = {}
        for path in plugins:
            self._add(path, load_plugin(path))

    def algorithm(self, name: str) -> Any:
        if name in self._refusals and name not in self._defined:
            raise InputError(self._refusals[name])
        if found := self._find(name):
            return found
        known = [*_MODULES, *self._classes]
        raise InputError(f"unknown algorithm {name!r}{suggest(name, known)}")

    def from_row(self, name: str) -> tuple[str, ...]:
        """The parameters that a row fills in; none if the name is no algorithm's."""
        return getattr(self._find(name), "from_row", ())

    def probe(self, name: str) -> Probe:
        if name not in self._probes:
            raise InputError(f"unknown class {name!r}{suggest(name, self._probes)}")
        return self._probes[name]

    def _find(self, name: str) -> Any:
        if name in _MODULES and name not in self._classes:
            return getattr(importlib.import_module(f"upconcave.algorithms.{_MODULES[name]}"), name)
        return self._classes.get(name)

    def _add(self, path: str, plugin: Plugin) -> None:
        for name, file in plugin.helpers.items():
            if (other := self._helpers.setdefault(name, file)) != file:
                raise InputError(f"{path}: {file} and {other} are both imported as {name}")
        for name, value in vars(plugin.module).items():
            if name.startswith("_"):
                continue
            if isinstance(value, Probe):
                self._claim_name(name.lower(), path)
                self._probes[name.lower()] = value
            elif inspect.isclass(value):
                self._add_class(name, value, path, plugin)

    def _add_class(self, name: str, cls: type, path: str, plugin: Plugin) -> None:
        own, helpers = cls.__module__ == plugin.module.__name__, cls.__module__ in plugin.helpers
        if not issubclass(cls, Expression):
            # A built-in of its name must not run in its place.
            if name not in _MODULES or ((own or helpers) and _may_lack_its_base(cls)):
                self._refusals[name] = f"{name} is not a subclass of {_BASES}"
                self.plugin_of.setdefault(name, path)
        elif own:
            self._claim_name(name, path)
            self._classes[name] = cls
        elif helpers and name not in _TAKEN:  # it may be imported only as a base, so it yields
            if self._classes.setdefault(name, cls) is not cls:
                self._refusals[name] = f"{name} is imported by two plugins, from different files"
            self.plugin_of.setdefault(name, path)

    def _claim_name(self, name: str, path: str) -> None:
        if name in _TAKEN or name in self._defined:
            raise InputError(f"{path}: the name {name} is taken")
        self._defined.add(name)
        self.plugin_of[name] = path


def is_built_in(name: str) -> bool:
    return name in _MODULES or name in PROBES


def _may_lack_its_base(cls: type) -> bool:
    return cls.__bases__ == (object,) or any(hasattr(cls, m) for m in ("learner", "rule", "ratio"))
