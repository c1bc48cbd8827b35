"""A box with a limit on the total cost."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from upconcave.errors import InputError
from upconcave.kernel import Array, Engine, Real, anywhere, compiled, where
from upconcave.kernel.vectors import dot
from upconcave.problems.sets.box import Box, BoxOracles, corners
from upconcave.problems.sets.domain import Domain, checked_dimension, finite_array


@dataclass(frozen=True, eq=False)
class Slab:
    """The points with lower ≤ x ≤ upper and least ≤ ⟨costs, x⟩ ≤ most. No cost is negative.

    Its oracles work on whole NumPy vectors, and serve a `Box` and a `Budget` too.
    """

    lower: Array
    upper: Array
    costs: Array
    least: float
    most: float

    def project(self, x: Array) -> Array:
        """The answer is clip(x − shift·costs), which is linear in the shift between two bends."""
        clipped = self._clip(x)
        total = self.costs @ clipped
        if self.least <= total <= self.most:
            return clipped
        target, paid = min(max(total, self.least), self.most), self.costs > 0
        at, costs = x[paid], self.costs[paid]
        bends = np.concatenate([(at - self.upper[paid]) / costs, (at - self.lower[paid]) / costs])
        bends.sort()

        def shifted(index: int) -> Array:
            if 0 < index < len(bends) - 1:
                return self._clip(x - bends[index] * self.costs)
            return np.where(paid, self.lower if index else self.upper, clipped)

        def saving(index: int) -> float:
            return float(target - self.costs @ shifted(index))

        after = bisect_left(range(len(bends) - 1), 0.0, lo=1, key=saving)
        # Mixing the two ends meets the target exactly, even if x is too far to shift accurately.
        dear, cheap = shifted(after - 1), shifted(after)
        excess, span = self.costs @ dear - target, self.costs @ (dear - cheap)
        return dear + min(max(excess / span, 0.0), 1.0) * (cheap - dear) if span > 0 else cheap

    def furthest(self, direction: Array) -> Array:
        """A point that lies furthest along `direction`: buy the best value for money first."""
        point = np.where(direction > 0, self.upper, self.lower)
        total = self.costs @ point
        if self.least <= total <= self.most:
            return point
        paid = np.flatnonzero(self.costs > 0)
        order = paid[np.argsort(-direction[paid] / self.costs[paid], kind="stable")]
        costs, sides = self.costs[order], (self.upper - self.lower)[order]
        funds = min(max(total, self.least), self.most) - self.costs @ self.lower
        spent = np.concatenate([[0.0], np.cumsum(costs * sides)[:-1]])
        point[order] = self.lower[order] + np.clip((funds - spent) / costs, 0.0, sides)
        return point

    def highest(self, direction: Array) -> float:
        return float(direction @ self.furthest(direction))

    def faces(self) -> tuple[Array, Array]:
        """The two limits as rows @ x ≤ limits."""
        return np.array([self.costs, -self.costs]), np.array([self.most, -self.least])

    def _clip(self, x: Array) -> Array:
        return np.minimum(np.maximum(x, self.lower), self.upper)


@compiled
class KnapsackOracles(NamedTuple):
    box: BoxOracles
    costs: Array  # a unit vector, or zeros
    limit: float
    slack: float  # rounding that a projection's total cost is forgiven

    def excess(self, x: Array) -> Real:
        return max(self.box.excess(x), dot(self.costs, x) - self.limit)

    def separate(self, x: Array, normal: Array) -> Any:
        beyond_box = self.box.separate(x, normal)
        for j in range(len(x)):
            normal[j] = where(beyond_box, normal[j], self.costs[j])
        return beyond_box | (dot(self.costs, x) > self.limit)

    def project(self, x: Array) -> None:
        """The answer is clip(x − shift·costs). Newton's method finds the shift, in a bracket."""
        lower, upper, costs = self.box.lower, self.box.upper, self.costs
        shift = low = high = 0.0
        for j in range(len(x)):
            if costs[j] > 0.0:
                high = max(high, (x[j] - lower[j]) / costs[j])
        while True:
            surplus, slope = -self.limit, 0.0
            for j in range(len(x)):
                moved = x[j] - shift * costs[j]
                surplus += costs[j] * min(max(moved, lower[j]), upper[j])
                slope += where((moved > lower[j]) & (moved <= upper[j]), costs[j] * costs[j], 0.0)
            low, high = where(surplus > 0.0, shift, low), where(surplus > 0.0, high, shift)
            unsettled = (abs(surplus) > self.slack) & (high - low > 1e-15 * high)
            if not anywhere(unsettled):
                break
            guess = shift + surplus / max(slope, 1e-200)
            guess = where((guess > low) & (guess < high), guess, 0.5 * (low + high))
            shift = where(unsettled, guess, shift)
        for j in range(len(x)):
            x[j] = min(max(x[j] - shift * costs[j], lower[j]), upper[j])

    def maximize(self, direction: Array, vertex: Array) -> None:
        """Buy the gainful coordinates, in the order of their value for money."""
        lower, upper, costs = self.box.lower, self.box.upper, self.costs
        left, level = self.limit - dot(costs, lower), math.inf
        for j in range(len(vertex)):
            vertex[j] = where(
                direction[j] > 0.0, where(costs[j] > 0.0, lower[j], upper[j]), lower[j]
            )
        while anywhere((left > 0.0) & (level > 0.0)):
            best = 0.0
            for j in range(len(vertex)):
                if costs[j] > 0.0:
                    rate = direction[j] / costs[j]
                    best = max(best, where(rate < level, rate, 0.0))
            level = best
            for j in range(len(vertex)):
                if costs[j] > 0.0:
                    due = (direction[j] / costs[j] == level) & (level > 0.0) & (left > 0.0)
                    price = costs[j] * (upper[j] - lower[j])
                    vertex[j] += where(due, min(price, left) / costs[j], 0.0)
                    left -= where(due, price, 0.0)


class Knapsack(Domain):
    """The points with ⟨costs, x⟩ ≤ at_most and lower ≤ x ≤ upper; by default within the unit cube.

    Its `diameter` is an upper bound.

    Args:
        costs: The cost of each coordinate, at least 0.
        at_most: The largest total cost.
        lower: One bound for all coordinates, or one for each.
        upper: Likewise.

    Example:
        >>> from upconcave import Knapsack
        >>> Knapsack([1, 2, 4], at_most=4).maximize([1, 1, 1])
        array([1.  , 1.  , 0.25])
    """

    def __init__(
        self, costs: ArrayLike, at_most: float, lower: ArrayLike = 0.0, upper: ArrayLike = 1.0
    ) -> None:
        prices, limit = finite_array(costs, "the costs"), finite_array(at_most, "at_most")
        if prices.ndim != 1 or limit.ndim != 0:
            raise InputError("a knapsack takes a vector of costs, and one number for at_most")
        low, high = corners(checked_dimension(len(prices)), lower, upper)
        if prices.min() < 0:
            raise InputError("a knapsack's costs must not be negative: use a Polytope")
        funds = float(limit - prices @ finite_array(low, "lower"))
        if funds < -1e-12 * abs(limit):
            raise InputError(f"the set is empty: its cheapest point costs more than {at_most}")
        funds = max(funds, 0.0)
        affordable = np.divide(funds, prices, out=np.full(len(low), np.inf), where=prices > 0)
        self._box = box = Box(len(low), low, np.minimum(high, low + affordable))
        self.lower, self.upper, self.normals = box.lower, box.upper, box.normals
        sides = self.upper - self.lower
        prices[sides == 0] = 0.0  # a fixed coordinate is paid for already
        length = math.hypot(*prices) or 1.0
        prices, funds = prices / length, funds / length
        most = float(funds + prices @ self.lower)
        self.slab = Slab(self.lower, self.upper, prices, -math.inf, most)
        self.radius = min(box.radius, funds / (prices.sum() + 1)) if prices.any() else box.radius
        # From the lowest place for the ball, go towards the box's centre while the funds last.
        lowest = self.lower + self.radius * (sides > 0)
        spare, wanted = funds - self.radius * (prices.sum() + 1), prices @ (box.center - lowest)
        share = min(max(spare / wanted, 0.0), 1.0) if wanted > 0 else 1.0
        self.center = lowest + share * (box.center - lowest)
        # Each (x_j − y_j)² is at most side_j times the two distances from the lower end.
        spread = sides @ (self.slab.furthest(sides) - self.lower)
        self.diameter = min(box.diameter, math.sqrt(2 * spread))
        corner = np.maximum(self.upper - self.center, self.center - self.lower)
        self.reach = min(self.diameter, float(np.linalg.norm(corner)))

    def oracles(self, engine: Engine) -> KnapsackOracles:
        box, slab = self._box.oracles(engine), self.slab
        return KnapsackOracles(box, slab.costs, slab.most, self.tolerance / 1e4)

    def anchor(self) -> Array:
        """Lowering a coordinate saves money, so the box's own is tried, and then lower ones."""
        inside, outside = float(np.abs(self.lower).max()), float(np.abs(self._box.anchor()).max())
        if self.contains(self._box.anchor()):
            return self._box.anchor()
        for _ in range(60):
            middle = (inside + outside) / 2
            fits = self.slab.costs @ np.clip(-middle, self.lower, self.upper) <= self.slab.most
            inside, outside = (middle, outside) if fits else (inside, middle)
        return np.clip(-inside, self.lower, self.upper)

    def halfspaces(self) -> tuple[Array, Array]:
        rows, limits = self._box.halfspaces()
        if not self.slab.costs.any():
            return rows, limits
        return np.vstack([rows, self.slab.costs]), np.append(limits, self.slab.most)

    def contains(self, x: ArrayLike) -> bool:
        point = self.as_point(x)
        beyond_box = np.maximum(self.lower - point, point - self.upper).max()
        return bool(max(beyond_box, self.slab.costs @ point - self.slab.most) <= self.tolerance)

    def project(self, x: ArrayLike) -> Array:
        return self.slab.project(self.as_point(x))

    def maximize(self, direction: ArrayLike) -> Array:
        return self.slab.furthest(self.as_point(direction))
