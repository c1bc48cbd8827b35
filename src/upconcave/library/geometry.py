"""A set's oracles on whole NumPy vectors, so that the default search has nothing to compile."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.sparse import csr_array, diags_array

from upconcave.errors import InputError
from upconcave.kernel import Array
from upconcave.problems.linear_programmes import best_vertex
from upconcave.problems.sets.box import Box
from upconcave.problems.sets.budget import Budget
from upconcave.problems.sets.domain import Domain
from upconcave.problems.sets.group_limits import GroupLimits, group_limits
from upconcave.problems.sets.groups import Groups
from upconcave.problems.sets.knapsack import Knapsack, Slab

_FAR = 1e5  # diameters, from where a projection lands on the furthest face
_ROUNDING = 1e-11  # what a projection may be off by, as a share of the distance moved


class Geometry:
    """`project(x)` is the nearest point, and `highest(g)` is at least the largest ⟨g, x⟩."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self._shape = (
            _slab(domain) or limits_on_groups(domain) or _Faces(domain, *domain.halfspaces())
        )
        self.project, self.highest = self._shape.project, self._shape.highest
        if isinstance(domain, Budget):
            self.highest = partial(_highest_sum, domain)
        self.free = free_coordinates(domain)
        halves = np.minimum(domain.center - domain.lower, domain.upper - domain.center)
        self._sides = np.divide(1.0, halves, out=np.zeros(len(halves)), where=self.free)

    @cached_property
    def _faces(self) -> csr_array:
        """Each face's normal over its distance from the centre. No move crosses an equality."""
        rows, limits = self._shape.faces()
        gaps = limits - rows @ self.domain.center
        squares, across = (rows * rows).sum(axis=1), rows @ self.domain.normals.T
        facing = squares - (across * across).sum(axis=1) > 1e-12 * squares
        return csr_array(diags_array(1 / gaps[facing]) @ csr_array(rows)[facing])

    def flatten(self, direction: Array) -> Array:
        """The part of a direction that lies along the set's affine hull."""
        normals = self.domain.normals
        return direction - normals @ direction @ normals if len(normals) else direction

    def room(self, direction: Array) -> float:
        """How many times a flattened direction fits on both sides of the centre."""
        crowding = np.abs(self._faces @ direction).max(initial=0.0)
        return 1 / max(crowding, (np.abs(direction) * self._sides).max())

    def room_below(self) -> Array | None:
        """How far each free coordinate can fall from the centre; None if an equality ties it."""
        if np.abs(self.domain.normals[:, self.free]).max(initial=0.0) > 1e-12:
            return None
        crowding, faces = self._sides.copy(), self._faces
        np.maximum.at(crowding, faces.indices, -faces.data)
        return np.divide(1.0, crowding, out=np.zeros(len(crowding)), where=self.free)


def free_coordinates(domain: Domain) -> Array:
    """Which coordinates can vary within the set."""
    return np.linalg.norm(domain.normals, axis=0) < 1 - 1e-9


def limits_on_groups(domain: Domain) -> GroupLimits | None:
    """The set as limits on groups, if it has that form."""
    if isinstance(domain, Groups):
        return domain.limits
    slab = _slab(domain)
    rows, most = slab.faces() if slab else domain.halfspaces()
    margin = 0.0 if slab else domain.tolerance  # a polytope's box has a solver's rounding
    box = domain.lower - margin, domain.upper + margin
    with suppress(InputError):  # so has its test for emptiness
        groups = group_limits(rows, np.full(len(most), -np.inf), most, *box)
        return groups and groups.tightened()
    return None


def _highest_sum(budget: Budget, direction: Array) -> float:
    """The best coordinates need no sorting, which would be most of the time of choosing items."""
    count = min(max(int((direction > 0).sum()), budget.least), budget.most)
    whole = min(int(count), len(direction) - 1)
    best = -np.partition(-direction, whole)
    return float(best[:whole].sum() + (count - whole) * best[whole])


def _slab(domain: Domain) -> Slab | None:
    if isinstance(domain, Knapsack):
        return domain.slab
    lower, upper, ones = domain.lower, domain.upper, np.ones(domain.dimension)
    if isinstance(domain, Budget):
        return Slab(lower, upper, ones, domain.least or -math.inf, domain.most)
    return Slab(lower, upper, 0 * ones, -math.inf, math.inf) if isinstance(domain, Box) else None


@dataclass(frozen=True, eq=False)
class _Faces:
    """The points with rows @ x ≤ limits. The shortest move into them is a problem for NNLS."""

    domain: Domain
    rows: Array
    limits: Array

    def faces(self) -> tuple[Array, Array]:
        return self.rows, self.limits

    def project(self, x: Array) -> Array:
        for _ in range(3):  # a second pass sheds the rounding of a long move
            if (self.rows @ x - self.limits).max() <= self.domain.tolerance / 100:
                return x
            multipliers = self._multipliers(x)
            x = self.domain.project(x) if multipliers is None else x - multipliers @ self.rows
        return self.domain.project(x)

    def highest(self, direction: Array) -> float:
        """By weak duality, from the multipliers of a far point's projection."""
        domain, length = self.domain, float(np.linalg.norm(direction))
        if not length:
            return 0.0
        stretch = _FAR * domain.diameter / length
        multipliers = self._multipliers(domain.center + stretch * direction)
        if multipliers is None:
            margin = length * domain.diameter / _FAR  # well above the LP solver's tolerance
            return float(direction @ best_vertex(domain, direction / length) + margin)
        multipliers /= stretch
        rest = direction - multipliers @ self.rows
        in_box = np.maximum(rest * domain.lower, rest * domain.upper).sum()
        return float(multipliers @ self.limits + in_box)

    def _multipliers(self, x: Array) -> Array | None:
        """Those of the projection of x, or None. Where faces tie, NNLS errs without saying so."""
        from scipy.optimize import nnls  # slow to import, and only a polytope needs it

        heights = self.rows @ x - self.limits
        scale = heights.max()
        target = np.append(np.zeros(len(x)), 1.0)
        try:
            weights = nnls(np.vstack([self.rows.T, heights / scale]), target)[0]
        except RuntimeError:
            return None
        if not (shortfall := 1 - weights @ heights / scale) > 1e-12:
            return None
        multipliers = scale / shortfall * weights
        return multipliers if self._are_optimal(multipliers, x) else None

    def _are_optimal(self, multipliers: Array, x: Array) -> bool:
        """The KKT conditions: the move ends in the set, and on every face that pushes."""
        move = multipliers @ self.rows
        heights = self.rows @ (x - move) - self.limits
        allowed = self.domain.tolerance / 10 + _ROUNDING * np.linalg.norm(move)
        return bool(
            multipliers.min() >= 0
            and np.where(multipliers > 0, np.abs(heights), heights).max() <= allowed
            and multipliers.sum() * np.finfo(float).eps <= allowed  # or `move` is mostly rounding
        )
