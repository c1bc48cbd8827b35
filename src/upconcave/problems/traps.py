"""A trap is a family of functions that may hold a learner at a poor point."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from math import prod
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from upconcave.errors import InputError
from upconcave.kernel import Array, Real, compiled, where
from upconcave.problems.sets.domain import finite_array

MAX_FUNCTIONS = 1024
_START_VALUES = tuple(step / 15 for step in range(16))
_STEEPNESS = (8.0, 32.0, 128.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Trap:
    """A family of functions that may hold an algorithm at a poor point, to test its ratio.

    Give it to a `Probe`. You vouch that every function of the family is in the probe's class.

    Args:
        name: Its name in the results.
        formula: The function as text, for the reader.
        objective: A named tuple with `value(x)` and `gradient(x, out)`.
        search: The values to try for some of its fields, in at most 1,024 combinations. The
            first field sets what the start is worth. Its values rise from one at which the start
            is worth nothing, and are refined around the worst.
        start: The point at which the algorithm begins.
        comparators: Points whose best value is taken as a function's optimum.

    Example:
        >>> from typing import NamedTuple
        >>> from upconcave import Trap, compiled
        >>> @compiled
        ... class Overlap(NamedTuple):
        ...     a: float
        ...     def value(self, x):
        ...         return self.a * x[0] * (1 - x[1]) + x[1]
        ...     def gradient(self, x, out):
        ...         out[0], out[1] = self.a * (1 - x[1]), 1 - self.a * x[0]
        >>> trap = Trap(
        ...     name="overlap",
        ...     formula="a·x₀(1 − x₁) + x₁",
        ...     objective=Overlap(0.0),
        ...     search={"a": [0, 0.5, 1]},
        ...     start=(1, 0),
        ...     comparators=[(0, 1)],
        ... )
        >>> trap.bait
        'a'
    """

    name: str
    formula: str
    objective: Any
    search: Mapping[str, Sequence[float]]
    start: ArrayLike
    comparators: Sequence[ArrayLike]

    def __post_init__(self) -> None:
        who = f"the trap {self.name}"
        if not isinstance(self.search, Mapping) or not self.search:
            raise InputError(f"{who} needs a search, such as {{'a': [0, 0.5, 1]}}")
        search = {}
        for field, given in self.search.items():
            if field not in getattr(self.objective, "_fields", ()):
                raise InputError(f"{who} needs a named tuple with the field {field!r} as objective")
            values = finite_array(given, f"the search of {who}")
            if values.ndim != 1 or not len(values):
                raise InputError(f"{who} needs a list of values for {field}")
            search[field] = tuple(values.tolist())
        object.__setattr__(self, "search", search)
        start_values = search[self.bait]
        if len(start_values) < 2 or any(a >= b for a, b in pairwise(start_values)):
            raise InputError(f"{who} needs two or more rising values of its bait, {self.bait}")
        if prod(map(len, search.values())) > MAX_FUNCTIONS:
            raise InputError(f"{who} may search at most {MAX_FUNCTIONS:,} functions")

    @property
    def bait(self) -> str:
        """The name of the first field in `search`, which sets what the start is worth."""
        return next(iter(self.search))


@compiled
class TrapFunction(NamedTuple):
    """φ(x₀)·(1 − k1·x₁) + min(1, k·x₁)·(1 − k2·x₀), with φ = a·x₀(1 + b(1 − x₀)(1 − k3·x₀)).

    The decoy, the taper and the kink have this form, and share their machine code. Each starts the
    learner at e₀, and has its optimum towards e₁.
    """

    a: Real
    b: Real
    k: Real
    k1: float
    k2: float
    k3: float = 0.0

    def value(self, x: Array) -> Real:
        gain = min(self.k * x[1], 1.0)
        return self.phi(x) * (1.0 - self.k1 * x[1]) + gain * (1.0 - self.k2 * x[0])

    def gradient(self, x: Array, out: Array) -> None:
        bend_slope = 1.0 - x[0] * (2.0 + self.k3 * (2.0 - 3.0 * x[0]))
        phi_slope, gain = self.a * (1.0 + self.b * bend_slope), self.k * x[1]
        gain_slope = where(gain <= 1.0, self.k, 0.0)
        out[0] = phi_slope * (1.0 - self.k1 * x[1]) - self.k2 * min(gain, 1.0)
        out[1] = gain_slope * (1.0 - self.k2 * x[0]) - self.k1 * self.phi(x)

    def phi(self, x: Array) -> Real:
        return self.a * x[0] * (1.0 + self.b * (1.0 - x[0]) * (1.0 - self.k3 * x[0]))


@compiled
class WeakDecoy(NamedTuple):
    """g + a·x₀(1 − overlap·g), with the convex g = x₁(1 − bend·(1 − x₁))."""

    a: Real
    bend: float
    overlap: float

    def value(self, x: Array) -> Real:
        gain = x[1] * (1.0 - self.bend * (1.0 - x[1]))
        return gain + self.a * x[0] * (1.0 - self.overlap * gain)

    def gradient(self, x: Array, out: Array) -> None:
        out[0] = self.a * (1.0 - self.overlap * x[1] * (1.0 - self.bend * (1.0 - x[1])))
        out[1] = (1.0 - self.bend * (1.0 - 2.0 * x[1])) * (1.0 - self.a * self.overlap * x[0])


@compiled
class Hump(NamedTuple):
    """1/4 − (x₀ − 1/2)², with the fall beyond its top scaled by a."""

    a: Real

    def value(self, x: Array) -> Real:
        return 0.25 - where(x[0] > 0.5, self.a, 1.0) * (x[0] - 0.5) * (x[0] - 0.5)

    def gradient(self, x: Array, out: Array) -> None:
        out[0], out[1] = where(x[0] > 0.5, self.a, 1.0) * (1.0 - 2.0 * x[0]), 0.0 * x[1]


_in_the_plane = partial(Trap, start=(1.0, 0.0), comparators=[(0.0, 1.0)])


def decoy(monotone: bool, curvature: float = 1.0) -> Trap:
    """Worth a at e₀ and 1 at e₁. A bend would break a bound on the curvature."""
    bends = curvature == 1
    phi = "a·x₀(1 + b(1 − x₀))" if bends else "a·x₀"
    overlap = "x₁" if bends else f"{curvature:g}·x₁"
    return _in_the_plane(
        name="decoy",
        formula=f"{phi}(1 − {overlap}) + {'x₁' if monotone else 'x₁(1 − x₀)'}",
        objective=TrapFunction(a=0.0, b=0.0, k=1.0, k1=curvature, k2=0.0 if monotone else 1.0),
        search={"a": _START_VALUES} | ({"b": (0.0, 0.5, 1.0)} if bends else {}),
    )


def weak_decoy(gamma: float, curvature: float) -> Trap:
    """The decoy of a γ-weak class: x₁'s slope starts at γ times what it ends at.

    That rise counts towards the curvature, and the overlap takes what is left of it.
    """
    weakness = max(gamma, 1 - curvature)
    bend, overlap = (1 - weakness) / (1 + weakness), 1 - (1 - curvature) / weakness
    return _in_the_plane(
        name="weak decoy",
        formula=f"g + a·x₀(1 − {overlap:.3g}·g), where g = x₁(1 − {bend:.3g}·(1 − x₁))",
        objective=WeakDecoy(a=0.0, bend=bend, overlap=overlap),
        search={"a": _START_VALUES},
    )


def taper() -> Trap:
    """Its φ is close to a·(1 − e^(−x₀))/(1 − 1/e), which a greedy walk follows to the end."""
    return _in_the_plane(
        name="taper",
        formula="a·x₀(1 + 0.58(1 − x₀)(1 − 0.28x₀))(1 − x₁) + x₁",
        objective=TrapFunction(a=0.0, b=0.58, k=1.0, k1=1.0, k2=0.0, k3=0.28),
        search={"a": _START_VALUES},
    )


def hump() -> Trap:
    """More is worse, which no monotone function shows. It holds a learner that overshoots."""
    return _in_the_plane(
        name="hump",
        formula="1/4 − (x₀ − 1/2)², with the square times a where x₀ > 1/2",
        objective=Hump(a=0.0),
        search={"a": tuple(step / 7 for step in range(8))},
        comparators=[(0.5, 0.0)],
    )


def kink() -> Trap:
    """All of x₁'s worth lies in a strip that a wide smoothing misses."""
    return _in_the_plane(
        name="kink",
        formula="a·x₀ + min(1, k·x₁)",
        objective=TrapFunction(a=0.0, b=0.0, k=1.0, k1=0.0, k2=0.0),
        search={"a": (0.0, 0.25, 0.5, 0.75, 1.0), "k": _STEEPNESS},
        comparators=[(1 - 1 / k, 1 / k) for k in _STEEPNESS],
    )
