"""What every objective provides, and what can be known of a class of them."""

import math
from dataclasses import dataclass
from typing import Protocol

from upconcave.errors import InputError
from upconcave.kernel import Array, Real


class Objective(Protocol):
    """A differentiable function. It compiles if it is a named tuple marked `compiled`."""

    def value(self, x: Array) -> Real: ...

    def gradient(self, x: Array, out: Array) -> None: ...


@dataclass(frozen=True, kw_only=True)
class FunctionClass:
    """All that an algorithm is told about the functions and their oracles.

    Args:
        lipschitz: A bound on the gradients' norm on the set (the paper's M₁).
        magnitude: A bound on the values on the set (M₀).
        noise: A bound on what an oracle adds to either (σ).
        gamma: The functions are γ-weakly up-concave, with γ above 0 and at most 1.
        curvature: A bound on their curvature c, from 0 to 1.
        mu: They are μ-strongly up-concave.
        concave: Whether they are concave in every direction, so that `Trivial` has α = 1.

    Example:
        >>> from upconcave import Box, FunctionClass, Setting, Trivial
        >>> functions = FunctionClass(lipschitz=2, magnitude=1, curvature=0.25)
        >>> round(Trivial().alpha(Setting.of(Box(2), 100, functions)), 3)
        0.8
    """

    lipschitz: float
    magnitude: float
    noise: float = 0.0
    gamma: float = 1.0
    curvature: float = 1.0
    mu: float = 0.0
    concave: bool = False

    def __post_init__(self) -> None:
        check_range("lipschitz", self.lipschitz, open_low=True)
        check_range("magnitude", self.magnitude, open_low=True)
        check_range("noise", self.noise)
        check_range("gamma", self.gamma, high=1.0, open_low=True)
        check_range("curvature", self.curvature, high=1.0)
        check_range("mu", self.mu)


def check_range(name: str, value: float, high: float = math.inf, open_low: bool = False) -> None:
    """Refuse all but a finite number from 0 (left out if `open_low`) to `high`."""
    try:
        valid = math.isfinite(value) and 0 <= value <= high and not (open_low and value == 0)
    except TypeError:
        valid = False
    if not valid:
        low = "above 0" if open_low else "at least 0"
        top = f" and at most {high:g}" if high < math.inf else ""
        raise InputError(f"{name} must be a number {low}{top}, not {value!r}")
