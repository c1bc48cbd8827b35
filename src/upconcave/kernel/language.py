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
    """Mark a named tuple's methods, or a function, as code that a game may compile.

    A game is compiled if all its parts are marked, and is then thousands of times faster. It
    plays 16 games at once, so each entry of a vector stands for 16 numbers, one in each lane.
    Write loops over single indices, with no slices or NumPy calls, and use `where` and
    `anywhere` in place of branching on an entry. docs/plugins.md has all the rules.

    Args:
        definition: A subclass of `typing.NamedTuple`, or a function.

    Returns:
        The same definition, which plain Python can still call.

    Example:
        >>> from typing import NamedTuple
        >>> from upconcave import compiled
        >>> @compiled
        ... class Overlap(NamedTuple):
        ...     weight: float
        ...     def value(self, x):
        ...         return x[0] + x[1] - self.weight * x[0] * x[1]
        >>> Overlap(0.5).value([1, 1])
        1.5
    """
    if isinstance(definition, type) and not hasattr(definition, "_fields"):
        raise InputError(f"@compiled marks a NamedTuple or a function, not {definition.__name__}")
    COMPILED.append(definition)
    return definition


def where(condition: Any, if_true: Real, if_false: Real) -> Real:
    """Choose between two numbers in `compiled` code, separately in each game.

    Args:
        condition: A comparison, or several joined with `&` and `|`.
        if_true: The result where it holds.
        if_false: The result elsewhere. Both are always evaluated.

    Returns:
        The number chosen.

    Example:
        >>> from upconcave import compiled, where
        >>> @compiled
        ... def sign(x):
        ...     return where(x < 0.0, -1.0, 1.0)
        >>> sign(-0.3)
        -1.0
    """
    return if_true if condition else if_false


def anywhere(condition: Any) -> bool:
    """Test a condition in `compiled` code, across the games that run side by side.

    Args:
        condition: A comparison, or several joined with `&` and `|`.

    Returns:
        Whether it holds in at least one game, as a bool that `if` and `while` can use.

    Example:
        >>> from upconcave import anywhere, compiled, where
        >>> @compiled
        ... def halved(x):
        ...     while anywhere(x > 1.0):
        ...         x = where(x > 1.0, x / 2, x)
        ...     return x
        >>> halved(6.0)
        0.75
    """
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
