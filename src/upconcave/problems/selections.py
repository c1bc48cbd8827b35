"""Cut, coverage and facility location as choices of items, with the bounds that certify them."""

from typing import NamedTuple, Protocol

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array, triu, vstack

from upconcave.kernel import Array
from upconcave.problems.objective import Objective
from upconcave.problems.sparse_objectives import facility_location, quadratic


class Programme(NamedTuple):
    """At a 0/1 point x, the value is max ⟨worth, y⟩ over y in the cube with y ≤ the `ceilings`.

    These are written as on_items @ x + on_terms @ y ≤ ceilings.
    """

    worth: Array
    on_items: csr_array
    on_terms: csr_array
    ceilings: Array


class Selection(Protocol):
    """A submodular set function, with affine functions above it that `multipliers` index."""

    items: int
    entries: int
    multiplier_limits: Array  # each multiplier runs from 0 to its limit

    def extension(self) -> Objective:
        """The multilinear extension."""

    def value(self, chosen: Array) -> float: ...

    def gains(self, chosen: Array) -> Array:
        """What each item that is not chosen would add."""

    def majorant(self, multipliers: Array) -> tuple[float, Array]:
        """The constant and the slopes of an affine function that is nowhere below the value."""

    def sensitivity(self, multipliers: Array, x: Array) -> Array:
        """A subgradient, in the multipliers, of that affine function's value at x."""

    def programme(self) -> Programme: ...


class CutSelection:
    """The weight of the edges with exactly one chosen end.

    An edge of weight w gives at most (w − m)(x_i + x_j) + 2m − m(x_i + x_j), for m in [0, w].
    """

    def __init__(self, weights: csr_array) -> None:
        edges = triu(weights, format="coo")
        self.items, self.entries = weights.shape[0], weights.nnz
        self.multiplier_limits = self._edge_weights = edges.data
        self._weights, self._degrees = weights, weights.sum(axis=1)
        places = np.tile(np.arange(edges.nnz), 2), np.concatenate(edges.coords)
        self._ends = csr_array((np.ones(2 * edges.nnz), places), shape=(edges.nnz, self.items))

    def extension(self) -> Objective:
        return quadratic(-2 * self._weights, self._degrees)

    def value(self, chosen: Array) -> float:
        return float(self._edge_weights[self._ends @ chosen == 1].sum())

    def gains(self, chosen: Array) -> Array:
        return self._degrees - 2 * (self._weights @ chosen)

    def majorant(self, multipliers: Array) -> tuple[float, Array]:
        return 2 * float(multipliers.sum()), self._degrees - 2 * (multipliers @ self._ends)

    def sensitivity(self, multipliers: Array, x: Array) -> Array:
        return 2 * (1 - self._ends @ x)

    def programme(self) -> Programme:
        count = len(self._edge_weights)
        identity = diags_array(np.ones(count))
        return Programme(
            worth=self._edge_weights,
            on_items=vstack([-self._ends, self._ends]),
            on_terms=vstack([identity, identity]),
            ceilings=np.repeat([0.0, 2.0], count),
        )


class FacilitySelection:
    """The sum of each user's best rating among the chosen items.

    A user gives at most m + Σ_i max(r_i − m, 0)·x_i, for any m ≥ 0.
    """

    def __init__(self, ratings: csr_array) -> None:
        self._extension = facility_location(ratings)
        starts, self._rated, self._ratings = self._extension.ratings
        (self._user_count, self.items), self.entries = ratings.shape, ratings.nnz
        self._users = np.repeat(np.arange(self._user_count), np.diff(starts))
        self.multiplier_limits = self._best(np.ones(self.items))

    def extension(self) -> Objective:
        return self._extension

    def value(self, chosen: Array) -> float:
        return float(self._best(chosen).sum())

    def gains(self, chosen: Array) -> Array:
        return self.majorant(self._best(chosen))[1]

    def majorant(self, multipliers: Array) -> tuple[float, Array]:
        surplus = np.maximum(self._ratings - multipliers[self._users], 0.0)
        return float(multipliers.sum()), np.bincount(self._rated, surplus, self.items)

    def sensitivity(self, multipliers: Array, x: Array) -> Array:
        offered = np.flatnonzero((x > 0)[self._rated])
        above = offered[self._ratings[offered] > multipliers[self._users[offered]]]
        return 1.0 - np.bincount(self._users[above], x[self._rated[above]], self._user_count)

    def programme(self) -> Programme:
        """One term for each user and distinct rating: whether the user gets at least that."""
        new_user = np.diff(self._users, prepend=-1) != 0
        new_level = new_user | (np.diff(self._ratings, prepend=0.0) != 0)
        levels, lowest = self._ratings[new_level], new_user[new_level]
        count, places = len(levels), (np.cumsum(new_level) - 1, self._rated)
        has_higher = np.flatnonzero(~lowest) - 1
        higher = coo_array((np.ones(len(has_higher)), (has_higher, has_higher + 1)), (count, count))
        return Programme(
            worth=np.where(lowest, levels, np.diff(levels, prepend=0.0)),
            on_items=csr_array((-np.ones(self.entries), places), shape=(count, self.items)),
            on_terms=diags_array(np.ones(count)) - higher,
            ceilings=np.zeros(count),
        )

    def _best(self, chosen: Array) -> Array:
        best, offered = np.zeros(self._user_count), (chosen > 0)[self._rated]
        np.maximum.at(best, self._users[offered], self._ratings[offered])
        return best


def coverage(weights: csr_array) -> FacilitySelection:
    """The number of nodes that are chosen or next to a chosen one, whatever the edges weigh."""
    return FacilitySelection(neighbourhoods(weights))


def neighbourhoods(weights: csr_array) -> csr_array:
    """A 1 for each node and each of its neighbours."""
    edges = csr_array((np.ones(weights.nnz), weights.indices, weights.indptr), weights.shape)
    return csr_array(edges + diags_array(np.ones(weights.shape[0])))
