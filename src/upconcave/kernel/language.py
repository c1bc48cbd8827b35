"""The few words that compiled code has beyond plain Python, as the interpreter runs them.

A `Real` is one number, or one number for each of `LANES` games that run side by side. Code must
not branch on one: it selects with `where`, and loops while something holds `anywhere`.
"""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np

from upconcave.errors import InputError

LANES = 16
WIDE = np.dtype([("lanes", np.float64, LANES)])  # an array item that holds every lane

Real: TypeAlias = Any
Array: TypeAlias = np.ndarray[Any, Any]
Stream: TypeAlias = np.random.Generator

_Definition = TypeVar("_Definition", bound=Callable[..., Any])

COMPILED: list[Callable[..., Any]] = []


def compiled(definition: _Definition) -> _Definition:
    """Mark a named tuple's methods, or a function, as callable from compiled code."""
    if isinstance(definition, type) and not hasattr(definition, "_fields"):
        raise InputError(f"@compiled marks a NamedTuple or a function, not {definition.__name__}")
    COMPILED.append(definition)
    return definition


def where(condition: Any, if_true: Real, if_false: Real) -> Real:
    """Select without branching. Both sides are evaluated."""
    return if_true if condition else if_false


def anywhere(condition: Any) -> bool:
    """Whether the condition holds in at least one lane."""
    return bool(condition)


def multiply_add(first: Real, second: Real, addend: Real) -> Real:
    """first·second + addend. Machine code may round it only once, so the last bit can differ."""
    return first * second + addend


def lane_count(value: Real) -> int:
    """How many games a number holds. For steps too irregular to take side by side."""
    return 1


def lane(value: Real, index: int) -> float:
    """One game's share of a number."""
    return value


def with_lane(value: Real, index: int, share: float) -> Real:
    """The number with one game's share replaced."""
    return share
