"""Limits on the total cost of groups of coordinates, where two groups are disjoint or nested.

Whatever the outer limits ask, a group's best point lies between its best points at its least and
at its most cost. So each level of groups only narrows the box for the next level out, and
projections and vertices take one pass from the inside out.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.sparse import csr_array, vstack

from upconcave.errors import InputError
from upconcave.kernel import Array
from upconcave.problems.sets.domain import Unbounded

MAX_DEPTH = 8
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Level:
    """Disjoint groups. `members` lists their coordinates, and group i begins at `starts[i]`.

    The methods take and return vectors with an entry for each member.
    """

    members: Array
    starts: Array
    costs: Array
    least: Array
    most: Array

    @cached_property
    def sizes(self) -> Array:
        return np.diff(self.starts, append=len(self.members))

    def totals(self, x: Array) -> Array:
        return np.add.reduceat(self.costs * x, self.starts)

    def spread(self, by_group: Array) -> Array:
        return by_group.repeat(self.sizes)

    def between(self, lower: Array, upper: Array, targets: Array) -> Array:
        """In each group, the point between lower and upper whose cost is nearest its target."""
        span, missing = self.totals(upper - lower), targets - self.totals(lower)
        share = np.divide(missing, span, out=np.zeros(len(span)), where=span > 0).clip(0.0, 1.0)
        return lower + self.spread(share) * (upper - lower)

    def nearest(self, x: Array, lower: Array, upper: Array, targets: Array) -> Array:
        """The point clip(x − shift·costs) with these costs. It is linear between two bends."""
        bends = np.column_stack([(x - upper) / self.costs, (x - lower) / self.costs]).ravel()
        bends = bends[self._order_within(bends, 2)]

        def shifted(index: Array) -> Array:
            moved = x - self.spread(bends[2 * self.starts + index]) * self.costs
            return np.minimum(np.maximum(moved, lower), upper)

        return self._bisect(shifted, 2 * self.sizes - 1, lower, upper, targets)

    def furthest(self, direction: Array, lower: Array, upper: Array, targets: Array) -> Array:
        """The point with these costs that buys the best value for money."""
        rank = np.empty(len(direction), np.int64)
        rank[self._order_within(direction / self.costs, 1)] = np.arange(len(direction))

        def without_worst(count: Array) -> Array:
            return np.where(rank < self.spread(self.starts + count), lower, upper)

        return self._bisect(without_worst, self.sizes, lower, upper, targets)

    def _order_within(self, keys: Array, per_member: int) -> Array:
        order = np.argsort(keys)
        groups = np.arange(len(self.starts), dtype=np.min_scalar_type(len(self.starts)))
        return order[np.argsort(groups.repeat(per_member * self.sizes)[order], kind="stable")]

    def _bisect(
        self, at: Callable[[Array], Array], last: Array, lower: Array, upper: Array, targets: Array
    ) -> Array:
        """`at` falls from upper to lower as each group's index goes from 0 to `last`."""
        dear, cheap = np.zeros_like(last), last
        while (open_ := cheap - dear > 1).any():
            middle = (dear + cheap) // 2
            above = self.totals(at(middle)) > targets
            dear, cheap = np.where(above, middle, dear), np.where(open_ & ~above, middle, cheap)
        # Mixing two points meets the target exactly, even if x is too far to shift accurately.
        high = np.where(self.spread(dear == 0), upper, at(dear))
        low = np.where(self.spread(cheap == last), lower, at(cheap))
        return self.between(low, high, targets)


@dataclass(frozen=True, eq=False)
class GroupLimits:
    """The points of a box within the limits of all `levels`, of which the innermost comes first.

    A coordinate has one positive cost, in all the groups that hold it.
    """

    lower: Array
    upper: Array
    levels: tuple[Level, ...]

    def project(self, x: Array) -> Array:
        return x.clip(*self._narrowed(Level.nearest, x))

    def furthest(self, direction: Array) -> Array:
        lower, upper = self._narrowed(Level.furthest, direction)
        return np.where(direction > 0, upper, lower)

    def highest(self, direction: Array) -> float:
        return float(direction @ self.furthest(direction))

    def faces(self) -> tuple[csr_array, Array]:
        """The groups' limits as rows @ x ≤ limits: all upper limits, and then all lower ones."""
        blocks = [csr_array((0, len(self.lower)))]
        for level in self.levels:
            entries = level.costs, level.members, np.append(level.starts, len(level.members))
            blocks.append(csr_array(entries, shape=(len(level.starts), len(self.lower))))
        limits = [level.most for level in self.levels] + [-level.least for level in self.levels]
        rows = vstack(blocks, format="csr")
        return vstack([rows, -rows], format="csr"), np.concatenate([[], *limits])

    def funds_at(self, x: Array) -> tuple[Array, Array, Array]:
        """Each coordinate's cost, its group on each level, and what each group has left."""
        count = sum(len(level.starts) for level in self.levels)
        costs, groups = np.ones(len(x)), np.full((len(x), len(self.levels)), count)
        funds: list[float] = []
        for depth, level in enumerate(self.levels):
            costs[level.members] = level.costs
            groups[level.members, depth] = level.spread(len(funds) + np.arange(len(level.starts)))
            funds.extend(level.most * (1 + _ROUNDING) - level.totals(x[level.members]))
        unlimited = [np.inf] * bool((groups == count).any())  # for those without a group on a level
        return costs, groups, np.array(funds + unlimited)

    def in_units(self, units: Array) -> "GroupLimits":
        """The limits on x / units."""
        levels = [replace(level, costs=level.costs * units[level.members]) for level in self.levels]
        return GroupLimits(self.lower / units, self.upper / units, tuple(levels))

    def is_empty(self) -> bool:
        return self._reaches(_ROUNDING / 100) is None

    def tightened(self) -> "GroupLimits":
        """The same set, with every bound and limit attained. Those of an equality are equal."""
        upper = self.upper.copy()
        for level in self.levels:
            lowest = self.lower[level.members]
            funds = level.spread(np.maximum(level.most - level.totals(lowest), 0.0))
            upper[level.members] = np.minimum(upper[level.members], lowest + funds / level.costs)
        if np.isinf(upper).any():
            raise Unbounded("the set is unbounded")
        reaches = replace(self, upper=upper)._reaches(_ROUNDING)
        if reaches is None:
            raise InputError("the set is empty: no point meets every constraint")
        # From the outside in: how much cost any one part of a group can add, or shed.
        size = np.abs(self.lower) + np.abs(upper)
        rise, fall = np.full((2, len(size)), np.inf)
        costs, levels = np.ones(len(size)), []
        for level, (floor, ceiling) in zip(self.levels[::-1], reaches[::-1], strict=True):
            members, blur = level.members, _ROUNDING * level.totals(size[level.members])
            least, most = level.least.clip(floor, ceiling), level.most.clip(floor, ceiling)
            first = members[level.starts]
            least, most = _within_reach(least, most, rise[first], fall[first], blur)
            rise[members] = level.spread(np.where(most - floor > blur, most - floor, 0.0))
            fall[members] = level.spread(np.where(ceiling - least > blur, ceiling - least, 0.0))
            costs[members] = level.costs
            levels.append(replace(level, least=least, most=most))
        box = _within_reach(self.lower, upper, rise / costs, fall / costs, _ROUNDING * size)
        return GroupLimits(*box, tuple(levels[::-1]))

    def _narrowed(self, best: Callable[..., Array], x: Array) -> tuple[Array, Array]:
        lower, upper = self.lower.copy(), self.upper.copy()
        for level in self.levels:
            low, high = lower[level.members], upper[level.members]
            costing = partial(best, level, x[level.members], low, high)
            upper[level.members] = top = costing(level.most)
            if (level.least == level.most).all():
                lower[level.members] = top
            elif (level.least > level.totals(low)).any():
                lower[level.members] = np.minimum(costing(level.least), top)
        return lower, upper

    def _reaches(self, slack: float) -> list[tuple[Array, Array]] | None:
        """The least and most cost that each group's parts allow; None if that breaks a limit."""
        lower, upper, reaches = self.lower.copy(), self.upper.copy(), []
        if (lower - upper > slack * (np.abs(lower) + np.abs(upper))).any():
            return None
        for level in self.levels:
            low, high = lower[level.members], upper[level.members]
            floor, ceiling = level.totals(low), level.totals(high)
            gap = np.maximum(level.least, floor) - np.minimum(level.most, ceiling)
            if (gap > slack * level.totals(np.abs(low) + np.abs(high))).any():
                return None
            lower[level.members] = level.between(low, high, level.least)
            upper[level.members] = level.between(low, high, level.most)
            reaches.append((floor, ceiling))
        return reaches


def _within_reach(
    low: Array, high: Array, rise: Array, fall: Array, blur: Array
) -> tuple[Array, Array]:
    low, high = np.maximum(low, high - fall), np.minimum(high, low + rise)
    high = np.where(rise > 0, np.where(fall > 0, high, low), high)
    return np.where(high - low > blur, low, high), high


def group_limits(
    matrix: Any, least: Array, most: Array, lower: Array, upper: Array
) -> GroupLimits | None:
    """The box's points with least ≤ matrix @ x ≤ most, if those are limits on groups."""
    rows = csr_array(matrix, dtype=float, copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    lower, upper, counts = lower.copy(), upper.copy(), np.diff(rows.indptr)
    costs, innermost = np.zeros(len(lower)), np.full(len(lower), -1)
    groups: list[_Group] = []
    for i in np.argsort(-counts, kind="stable"):  # so a group comes after those around it
        entries = slice(*rows.indptr[i : i + 2])
        members, weights = rows.indices[entries], rows.data[entries]
        if not counts[i]:
            if not least[i] <= 0 <= most[i]:
                raise InputError("the set is empty: a constraint without entries excludes 0")
            continue
        if counts[i] == 1:
            low, high = _divided(least[i], most[i], weights[0])
            lower[members], upper[members] = max(low, *lower[members]), min(high, *upper[members])
            continue
        outer = innermost[members[0]]
        if outer < 0:
            costs[members] = np.abs(weights) / np.abs(weights).max()
        if (innermost[members] != outer).any():
            return None
        factor = weights[0] / costs[members[0]]
        if (np.abs(weights / (factor * costs[members]) - 1) > _ROUNDING).any():
            return None
        low, high = _divided(least[i], most[i], factor)
        if outer >= 0 and len(groups[outer].members) == len(members):
            same = groups[outer]
            same.least, same.most = max(same.least, low), min(same.most, high)
        else:
            innermost[members] = len(groups)
            groups.append(_Group(members, low, high, groups[outer].depth + 1 if outer >= 0 else 0))
    depths = sorted({group.depth for group in groups}, reverse=True)
    if len(depths) > MAX_DEPTH or np.isinf(lower).any():
        return None
    levels = [_level([g for g in groups if g.depth == depth], costs) for depth in depths]
    return GroupLimits(lower, upper, tuple(levels))


@dataclass
class _Group:
    members: Array
    least: float
    most: float
    depth: int


def _divided(least: float, most: float, factor: float) -> tuple[float, float]:
    return (least / factor, most / factor) if factor > 0 else (most / factor, least / factor)


def _level(groups: list[_Group], costs: Array) -> Level:
    members = np.concatenate([group.members for group in groups])
    starts = np.cumsum([0] + [len(group.members) for group in groups[:-1]])
    least, most = np.array([(group.least, group.most) for group in groups]).T
    return Level(members, starts, costs[members], least, most)
