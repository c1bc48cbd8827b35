"""The unit cube with bounds on the sum of the coordinates."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from upconcave.errors import InputError
from upconcave.kernel import Array, Engine, Real, anywhere, compiled, where
from upconcave.problems.sets.domain import Domain, checked_dimension, finite_array


@compiled
class BudgetOracles(NamedTuple):
    least: float
    most: float
    unit: float  # each coordinate of the sum's unit normal
    slack: float  # rounding that an exact sum is forgiven
    in_triangle: bool  # in the plane, with a sum of at most 1, as the probes' sets are

    def excess(self, x: Array) -> Real:
        total = smallest = largest = x[0]
        for j in range(1, len(x)):
            total += x[j]
            smallest, largest = min(smallest, x[j]), max(largest, x[j])
        of_sum = self.unit * max(total - self.most, self.least - total) - self.slack
        return max(of_sum, max(-smallest, largest - 1.0))

    def separate(self, x: Array, normal: Array) -> Any:
        """Name the constraint that is broken furthest."""
        worst = self.excess(x)
        if not anywhere(worst > 0.0):
            return False
        total = faces = 0.0
        for j in range(len(x)):
            total += x[j]
            normal[j] = where(-x[j] == worst, -1.0, where(x[j] - 1.0 == worst, 1.0, 0.0))
            faces += abs(normal[j])
        along_sum = where(total > self.most, self.unit, -self.unit)
        for j in range(len(x)):
            normal[j] = where(faces > 0.0, normal[j], along_sum)
        return worst > 0.0

    def project(self, x: Array) -> None:
        """The answer is clip(x − shift), with the shift that brings the sum within its bounds."""
        if self.in_triangle:
            self.project_in_triangle(x)
            return
        total = 0.0
        for j in range(len(x)):
            total += min(max(x[j], 0.0), 1.0)
        target = min(max(total, self.least), self.most)
        binding = total != target
        if anywhere(binding):
            shift = where(binding, self.shift(x, target), 0.0)
            for j in range(len(x)):
                x[j] -= shift
        for j in range(len(x)):
            x[j] = min(max(x[j], 0.0), 1.0)

    def project_in_triangle(self, x: Array) -> None:
        first, second = max(x[0], 0.0), max(x[1], 0.0)
        target = min(max(first + second, self.least), self.most)
        binding = first + second != target
        on_edge = min(max(0.5 * (x[0] - x[1] + target), 0.0), target)
        x[0], x[1] = where(binding, on_edge, first), where(binding, target - on_edge, second)

    def shift(self, x: Array, target: Real) -> Real:
        """Michelot's method for the simplex, repeated until no more coordinates reach 1.

        A coordinate above 1 in the relaxed answer is at 1 in the true one, so each pass is safe.
        """
        ceiling = math.inf
        while True:
            shift = -math.inf
            while True:
                surplus, free, top = -target, 0.0, -math.inf
                for j in range(len(x)):
                    is_free = (x[j] > shift) & (x[j] <= ceiling)
                    surplus += where(is_free, x[j], where(x[j] > ceiling, 1.0, 0.0))
                    free += where(is_free, 1.0, 0.0)
                    top = max(top, where(is_free, x[j], -math.inf))
                raised = where(free > 0.0, surplus / max(free, 1.0), shift)
                if not anywhere(raised > shift):
                    break
                shift = max(shift, raised)
            if not anywhere(top > shift + 1.0):
                return shift
            ceiling = min(ceiling, shift + 1.0)

    def maximize(self, direction: Array, vertex: Array) -> None:
        """Fill the best coordinates first: the gainful up to `most`, any up to `least`."""
        gainful = 0.0
        for j in range(len(vertex)):
            vertex[j] = 0.0
            gainful += where(direction[j] > 0.0, 1.0, 0.0)
        left = min(max(gainful, self.least), self.most)
        while anywhere(left > 0.0):
            best, chosen = -math.inf, -1.0
            for j in range(len(vertex)):
                better = (vertex[j] == 0.0) & (direction[j] > best)
                best, chosen = where(better, direction[j], best), where(better, float(j), chosen)
            share = min(left, 1.0)
            for j in range(len(vertex)):
                vertex[j] += where(chosen == float(j), share, 0.0)
            left -= share


class Budget(Domain):
    """The points of the unit cube with at_least ≤ Σx ≤ at_most.

    Its `diameter` is exact for Σx ≤ 1 and for a whole budget of up to half the dimension, and an
    upper bound otherwise.

    Args:
        dimension: The number of coordinates.
        at_most: The largest sum.
        at_least: The smallest sum. Equal bounds fix the sum.

    Example:
        >>> from upconcave import Budget
        >>> two_of_three = Budget(3, at_most=2)
        >>> two_of_three.contains([1, 1, 1])
        False
        >>> two_of_three.maximize([5, 1, 3])
        array([1., 0., 1.])
    """

    def __init__(self, dimension: int, at_most: float, at_least: float = 0.0) -> None:
        dimension = checked_dimension(dimension)
        bounds = finite_array([at_least, at_most], "the budget")
        self.least, self.most = max(float(bounds[0]), 0.0), min(float(bounds[1]), float(dimension))
        if self.least > self.most:
            raise InputError(
                f"the set is empty: no point of the cube has a sum from {at_least} to {at_most}"
            )
        exact = self.least == self.most
        if exact and (dimension == 1 or self.most in (0, dimension)):
            self._be_only(np.full(dimension, self.most / dimension))
            return
        root = math.sqrt(dimension)
        level, self.radius = _inner_ball(dimension, self.least, self.most)
        self.center = np.full(dimension, level)
        self.normals = np.full((int(exact), dimension), 1 / root)
        self.lower = np.full(dimension, max(0.0, self.least - (dimension - 1)))
        self.upper = np.full(dimension, min(1.0, self.most))
        # Two points of the cube are at most as far apart as two with disjoint supports.
        fullest = min(self.most, dimension - self.least)
        diagonal = float(np.linalg.norm(self.upper - self.lower))
        self.diameter = min(diagonal, math.sqrt(2 * _squared_distance(fullest, dimension, 0.0)))
        sums = (self.least, math.ceil(self.least), math.floor(self.most), self.most)
        self.reach = max(
            math.sqrt(_squared_distance(total, dimension, level))
            for total in sums
            if self.least <= total <= self.most
        )

    def oracles(self, engine: Engine) -> BudgetOracles:
        self._require_two_points()
        slack = self.tolerance / 10 if self.least == self.most else 0.0
        triangle = self.dimension == 2 and self.most <= 1
        return BudgetOracles(self.least, self.most, 1 / math.sqrt(self.dimension), slack, triangle)

    def contains(self, x: ArrayLike) -> bool:
        point = self.as_point(x)
        beyond_sum = max(point.sum() - self.most, self.least - point.sum()) / math.sqrt(len(point))
        return bool(max(beyond_sum, -point.min(), point.max() - 1) <= self.tolerance)

    def anchor(self) -> Array:
        return np.full(self.dimension, self.least / self.dimension)

    def halfspaces(self) -> tuple[Array, Array]:
        """Without the constraints that the others imply, which would distort a barrier."""
        identity, ones = np.eye(self.dimension), np.ones((1, self.dimension))
        families = [
            (-identity, 0.0, True),
            (identity, 1.0, self.most > 1),
            (ones, self.most, self.most < self.dimension or self.dimension == 1),
            (-ones, -self.least, self.least > 0),
        ]
        needed = [(rows, np.full(len(rows), limit)) for rows, limit, keep in families if keep]
        return np.vstack([rows for rows, _ in needed]), np.hstack([limits for _, limits in needed])


def _inner_ball(dimension: int, least: float, most: float) -> tuple[float, float]:
    """The largest ball, whose centre is level·(1, …, 1) by symmetry."""
    root = math.sqrt(dimension)
    if least == most:
        level = most / dimension
        return level, min(level, 1 - level) / math.sqrt(1 - 1 / dimension)

    def radius(level: float) -> float:
        total = level * dimension
        return min(level, 1 - level, (most - total) / root, (total - least) / root)

    crossings = (
        0.5,
        most / (dimension + root),
        (least + root) / (dimension + root),
        (least + most) / (2 * dimension),
    )
    level = max(crossings, key=radius)
    return level, radius(level)


def _squared_distance(total: float, dimension: int, level: float) -> float:
    """From level·(1, …, 1) to a point with this sum and at most one fractional coordinate."""
    ones, fraction = divmod(total, 1.0)
    return ones + fraction**2 - 2 * level * total + dimension * level**2
