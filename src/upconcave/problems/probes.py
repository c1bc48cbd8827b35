"""The plane problems on which rates are measured: one for each class of functions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from upconcave.kernel import Array, Real, compiled, where
from upconcave.problems.objective import FunctionClass, Objective
from upconcave.problems.sets.budget import Budget
from upconcave.problems.sets.domain import Domain
from upconcave.problems.traps import Trap


@dataclass(frozen=True)
class Probe:
    """The problem on which `measure` tests a rate, for a class of functions of your own.

    It is a set with two mirror-image objectives, between which an adversary can switch. A rate
    can be measured only if the set's centre earns less than α times the optimum.

    Args:
        domain: The feasible set.
        targets: The two objectives. Each has `value(x)`, and `gradient(x, out)`, which writes
            into `out`.
        comparators: Points that include the best one for any mixture of the two.
        functions: The `FunctionClass` that the algorithm is told.
        scaled: Whether the adversary may scale the functions down. The class must allow that.
        traps: Each `Trap` on which to test a claimed ratio. With none, no trap is played.
        lemma_class: The built-in class, if any, to which all its functions belong. The
            linearization is then tested against that class.

    Example:
        >>> from typing import NamedTuple
        >>> from upconcave import Budget, FunctionClass, Probe, compiled
        >>> @compiled
        ... class Linear(NamedTuple):
        ...     a: float
        ...     b: float
        ...     def value(self, x):
        ...         return self.a * x[0] + self.b * x[1]
        ...     def gradient(self, x, out):
        ...         out[0], out[1] = self.a, self.b
        >>> probe = Probe(
        ...     Budget(2, at_most=1),
        ...     targets=(Linear(1.0, 0.0), Linear(0.0, 1.0)),
        ...     comparators=[(1, 0), (0, 1)],
        ...     functions=FunctionClass(lipschitz=1, magnitude=1, concave=True),
        ... )
        >>> probe.worth([(0.75, 0.25)])
        array([[0.75, 0.25]])
    """

    domain: Domain
    targets: tuple[Objective, Objective]
    comparators: Sequence[ArrayLike]
    functions: FunctionClass
    scaled: bool = True
    traps: Sequence[Trap] = ()
    lemma_class: str | None = None

    def worth(self, points: Sequence[ArrayLike]) -> Array:
        """The values of the `points`, with a row for each point and a column for each target."""
        arrays = [self.domain.as_point(point) for point in points]
        return np.array([[target.value(x) for target in self.targets] for x in arrays])


@compiled
class Bilinear(NamedTuple):
    """first·x₀ + second·x₁ − overlap·x₀·x₁: DR-submodular, and not concave."""

    first: float
    second: float
    overlap: float

    def value(self, x: Array) -> Real:
        return self.first * x[0] + (self.second - self.overlap * x[0]) * x[1]

    def gradient(self, x: Array, out: Array) -> None:
        out[0] = self.first - self.overlap * x[1]
        out[1] = self.second - self.overlap * x[0]


@compiled
class Paraboloid(NamedTuple):
    """1 − (μ/2)·‖x − peak‖²."""

    peak: Array
    mu: float

    def value(self, x: Array) -> Real:
        across, along = x[0] - self.peak[0], x[1] - self.peak[1]
        return 1.0 - 0.5 * self.mu * (across * across + along * along)

    def gradient(self, x: Array, out: Array) -> None:
        for j in range(len(x)):
            out[j] = self.mu * (self.peak[j] - x[j])


@compiled
class Tent(NamedTuple):
    """1 − steepness·|x[axis] − peak|: concave, and with a corner that smoothing rounds off."""

    axis: int
    peak: float
    steepness: float

    def value(self, x: Array) -> Real:
        return 1.0 - self.steepness * abs(x[self.axis] - self.peak)

    def gradient(self, x: Array, out: Array) -> None:
        for j in range(len(x)):
            out[j] = 0.0
        out[self.axis] = where(x[self.axis] < self.peak, self.steepness, -self.steepness)


def tent_probe(domain: Domain) -> Probe:
    """Peaks at 0.7 and 0.1 of the way along the set's widest coordinate.

    A mixture of the two is best at the peak of the heavier.
    """
    axis = int(np.argmax(domain.upper - domain.lower))
    along = (np.arange(domain.dimension) == axis).astype(float)
    low, high = domain.maximize(-along), domain.maximize(along)
    steepness = 1 / float(high[axis] - low[axis])
    first, second = peaks = [low + way * (high - low) for way in (0.7, 0.1)]
    tents = Tent(axis, float(first[axis]), steepness), Tent(axis, float(second[axis]), steepness)
    return Probe(
        domain, tents, peaks, FunctionClass(lipschitz=steepness, magnitude=1.0, concave=True)
    )


def bilinear_probe(other: float, overlap: float, at_least: float, curvature: float = 1.0) -> Probe:
    """x_i + other·x_j − overlap·x_i·x_j on at_least ≤ Σx ≤ 1, with optimum 1 at e_i.

    Every mixture is linear along the axes and convex along Σx = 1, so a corner is best.
    """
    steepest = math.hypot(1.0, max(other, overlap - other))
    return Probe(
        domain=Budget(2, at_most=1.0, at_least=at_least),
        targets=(Bilinear(1.0, other, overlap), Bilinear(other, 1.0, overlap)),
        comparators=[(1.0, 0.0), (0.0, 1.0)],
        functions=FunctionClass(lipschitz=steepest, magnitude=1.0, curvature=curvature),
    )


def strongly_concave_probe() -> Probe:
    target = Paraboloid(np.array([0.5, 0.25]), mu=1.0)
    steepest = target.mu * math.dist(target.peak, (0.0, 1.0))
    functions = FunctionClass(lipschitz=steepest, magnitude=1.0, mu=target.mu, concave=True)
    # Shrinking a function would shrink its μ, which the learner is promised.
    return Probe(Budget(2, at_most=1.0), (target, target), [target.peak], functions, scaled=False)
