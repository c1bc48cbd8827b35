"""What recipes and linearizations share: they are checked when built, and print as they were."""

import inspect
from abc import ABCMeta
from dataclasses import Field, fields, is_dataclass
from typing import Any, ClassVar

import numpy as np

from upconcave.errors import InputError


class _Checked(ABCMeta):
    """Checks around the constructor, so that they run however a user has written theirs."""

    def __call__(cls, *values: Any, **options: Any) -> Any:
        if cls.__abstractmethods__:
            missing = ", ".join(sorted(cls.__abstractmethods__))
            raise InputError(f"{cls.__name__} must define {missing}")
        built = super().__call__(*values, **options)
        vars(built)["_arguments"] = values, options
        built._check()
        return built

    @property
    def __signature__(cls: Any) -> inspect.Signature:
        """The constructor's, which `__call__` would hide."""
        if cls.__init__ is object.__init__:
            return inspect.Signature()
        return inspect.Signature(list(inspect.signature(cls.__init__).parameters.values())[1:])


class Expression(metaclass=_Checked):
    """Something whose repr is the expression that builds it."""

    # Parameters that a table row fills in from its own columns and the settings.
    from_row: ClassVar[tuple[str, ...]] = ()

    def _check(self) -> None:
        """Raise an InputError if what was just built cannot be used."""

    def __repr__(self) -> str:
        arguments: list[str] = []
        for field in _parameters(self):
            value = getattr(self, field.name)
            if value is field.default or (np.isscalar(value) and value == field.default):
                continue
            text = repr(str(value)) if isinstance(value, str) else str(value)
            arguments.append(f"{field.name}={text}" if field.kw_only else text)
        if not is_dataclass(self):
            if isinstance(inner := vars(self).get("inner"), Expression):
                arguments.append(repr(inner))
            arguments += [f"{k}={v!r}" for k, v in vars(self).items() if np.isscalar(v)]
        return f"{type(self).__name__}({', '.join(arguments)})"


def _parameters(expression: Any) -> tuple[Field[Any], ...]:
    return fields(expression) if is_dataclass(expression) else ()
