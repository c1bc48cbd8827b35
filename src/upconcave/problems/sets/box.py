"""A product of intervals."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from upconcave.errors import InputError
from upconcave.kernel import Array, Engine, Real, compiled, where
from upconcave.problems.sets.domain import Domain, checked_dimension, finite_array

MAX_HULL_ENTRIES = 10_000_000


@compiled
class BoxOracles(NamedTuple):
    lower: Array
    upper: Array

    def excess(self, x: Array) -> Real:
        worst = max(self.lower[0] - x[0], x[0] - self.upper[0])
        for j in range(1, len(x)):
            worst = max(worst, max(self.lower[j] - x[j], x[j] - self.upper[j]))
        return worst

    def separate(self, x: Array, normal: Array) -> Any:
        # A fixed coordinate may miss its value by rounding, and no step in the hull mends that.
        worst = 0.0
        for j in range(len(x)):
            gap = x[j] - min(max(x[j], self.lower[j]), self.upper[j])
            slack = 1e-10 if self.lower[j] == self.upper[j] else 0.0
            normal[j] = where(abs(gap) > slack, gap, 0.0)
            worst = max(worst, abs(normal[j]))
        for j in range(len(x)):
            normal[j] = where(abs(normal[j]) == worst, where(normal[j] < 0.0, -1.0, 1.0), 0.0)
        return worst > 0.0

    def project(self, x: Array) -> None:
        for j in range(len(x)):
            x[j] = min(max(x[j], self.lower[j]), self.upper[j])

    def maximize(self, direction: Array, vertex: Array) -> None:
        for j in range(len(vertex)):
            vertex[j] = where(direction[j] > 0.0, self.upper[j], self.lower[j])


class Box(Domain):
    """The points with lower ≤ x ≤ upper; by default the unit cube.

    Args:
        dimension: The number of coordinates.
        lower: One finite bound for all coordinates, or one for each.
        upper: Likewise. Equal bounds fix a coordinate.

    Example:
        >>> from upconcave import Box
        >>> Box(2, upper=[1, 3]).project([2, 2])
        array([1., 2.])
    """

    def __init__(self, dimension: int, lower: ArrayLike = 0.0, upper: ArrayLike = 1.0) -> None:
        self.lower, self.upper = corners(checked_dimension(dimension), lower, upper)
        sides = self.upper - self.lower
        if np.isinf(sides).any():
            raise InputError("the set is unbounded: a box needs finite sides")
        if not sides.any():
            self._be_only(self.lower)
            return
        fixed = np.flatnonzero(sides == 0)
        if len(fixed) * dimension > MAX_HULL_ENTRIES:
            raise InputError("the box has too many fixed coordinates: leave them out of x")
        self.normals = np.zeros((len(fixed), dimension))
        self.normals[np.arange(len(fixed)), fixed] = 1.0
        self.center = (self.lower + self.upper) / 2
        self.radius = float(sides[sides > 0].min() / 2)
        self.diameter = float(np.linalg.norm(sides))
        self.reach = self.diameter / 2

    def oracles(self, engine: Engine) -> BoxOracles:
        self._require_two_points()
        return BoxOracles(self.lower, self.upper)

    def anchor(self) -> Array:
        return np.clip(0.0, self.lower, self.upper)

    def halfspaces(self) -> tuple[Array, Array]:
        identity = np.eye(self.dimension)
        return np.vstack([-identity, identity]), np.concatenate([-self.lower, self.upper])


def corners(dimension: int, lower: ArrayLike, upper: ArrayLike) -> tuple[Array, Array]:
    """Bounds on each coordinate, which may be infinite, as two vectors."""
    vectors = []
    for name, bound in (("lower", lower), ("upper", upper)):
        values = finite_array(bound, name, allowed=lambda array: ~np.isnan(array))
        if values.shape not in ((), (dimension,)):
            raise InputError(f"{name} must be one number or {dimension}, not shape {values.shape}")
        vectors.append(np.full(dimension, values))
    low, high = vectors
    if (low > high).any() or np.isposinf(low).any() or np.isneginf(high).any():
        raise InputError("the set is empty: a lower bound is above its upper bound")
    return low, high
