"""A box with limits on groups of coordinates, as a set to play on."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from upconcave.errors import InputError
from upconcave.kernel import Array, Engine
from upconcave.problems.sets.box import MAX_HULL_ENTRIES
from upconcave.problems.sets.domain import Domain
from upconcave.problems.sets.group_limits import GroupLimits

_BISECTIONS = 50


class GroupOracles(NamedTuple):
    """They work on whole NumPy vectors, so a game on this set is never compiled."""

    limits: GroupLimits
    rows: csr_array  # of length 1
    heights: Array
    slack: float  # rounding that an equality is forgiven

    def excess(self, x: Array) -> float:
        beyond_box = np.maximum(self.limits.lower - x, x - self.limits.upper).max()
        return float((self.rows @ x - self.heights).max(initial=beyond_box))

    def separate(self, x: Array, normal: Array) -> bool:
        if self.excess(x) <= self.slack:
            return False
        away = x - self.limits.project(x)
        normal[:] = away / np.linalg.norm(away)
        return True

    def project(self, x: Array) -> None:
        x[:] = self.limits.project(x)

    def maximize(self, direction: Array, vertex: Array) -> None:
        vertex[:] = self.limits.furthest(direction)


class Groups(Domain):
    """The points within `limits`. The diameter is an upper bound, and the radius a lower one."""

    def __init__(self, limits: GroupLimits) -> None:
        self.limits = limits = limits.tightened()
        self.lower, self.upper = limits.lower, limits.upper
        rows, heights = limits.faces()
        lengths = np.sqrt((rows * rows).sum(axis=1))
        self._rows, self._heights = csr_array(diags_array(1 / lengths) @ rows), heights / lengths
        if not (sides := self.upper - self.lower).any():
            self._be_only(self.lower)
            return
        self.normals = self._normals()
        self.radius = _last_with_room(self._shrunk, 0.0, sides[sides > 0].min() / 2)
        if not self.radius:
            raise InputError("the set is too thin to hold a ball: state its equalities exactly")
        self.center = self._shrunk(self.radius).project((self.lower + self.upper) / 2)
        self._bound_distances(limits.furthest)

    def oracles(self, engine: Engine) -> GroupOracles:
        self._require_two_points()
        if engine is not Engine.INTERPRETED:
            raise InputError("a set of groups calls NumPy, so it cannot be compiled")
        return GroupOracles(self.limits, self._rows, self._heights, self.tolerance / 10)

    def anchor(self) -> Array:
        def within(size: float) -> GroupLimits:
            lower, upper = np.maximum(self.lower, -size), np.minimum(self.upper, size)
            return replace(self.limits, lower=lower, upper=upper)

        if self.contains(nearest := np.clip(0.0, self.lower, self.upper)):
            return nearest
        size = _last_with_room(within, 2 * np.abs([self.lower, self.upper]).max(), 0.0)
        return within(size).project(np.zeros(self.dimension))

    def halfspaces(self) -> tuple[Array, Array]:
        axes = np.eye(self.dimension)
        rows = np.vstack([-axes, axes, self._rows.toarray()])
        return rows, np.concatenate([-self.lower, self.upper, self._heights])

    def _normals(self) -> Array:
        """A coordinate is fixed, or belongs to the innermost equality around it, or to none."""
        size = len(self.lower)
        equality, costs = np.full(size, -1), np.ones(size)
        for number, level in enumerate(self.limits.levels[::-1], start=1):
            tied = level.spread(level.least == level.most)
            equality[level.members[tied]] = number * size + level.spread(level.starts)[tied]
            costs[level.members] = level.costs
        equality = np.where(self.lower == self.upper, np.arange(size), equality)
        held = np.flatnonzero(equality >= 0)
        distinct, rows = np.unique(equality[held], return_inverse=True)
        if len(distinct) * size > MAX_HULL_ENTRIES:
            raise InputError(
                f"{len(distinct):,} equalities and fixed coordinates, times the dimension, "
                f"is more than {MAX_HULL_ENTRIES:,}"
            )
        normals = np.zeros((len(distinct), size))
        normals[rows, held] = costs[held]
        return normals / np.linalg.norm(normals, axis=1, keepdims=True)

    def _shrunk(self, radius: float) -> GroupLimits:
        """The centres of the balls with this radius."""
        free, levels = self.upper > self.lower, []
        for level in self.limits.levels:
            length = np.sqrt(level.totals(level.costs * free[level.members]))
            margin = radius * length * (level.most > level.least)
            levels.append(replace(level, least=level.least + margin, most=level.most - margin))
        return GroupLimits(self.lower + radius * free, self.upper - radius * free, tuple(levels))


def _last_with_room(set_at: Callable[[float], GroupLimits], roomy: float, narrow: float) -> float:
    """Near where a shrinking set becomes empty, on the side where it is not."""
    for _ in range(_BISECTIONS):
        middle = (roomy + narrow) / 2
        roomy, narrow = (roomy, middle) if set_at(middle).is_empty() else (middle, narrow)
    return float(roomy)
