"""Cut, coverage and facility location, as functions for `maximize`."""

import heapq
from collections.abc import Callable, Set
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array, csr_array, diags_array

from upconcave.errors import InputError
from upconcave.files.graphs import Graph, Ratings
from upconcave.kernel import Array, Engine, compiled
from upconcave.library.functions import ROUNDING, SINGLE_ROUNDING
from upconcave.problems import selections
from upconcave.problems.objective import Objective
from upconcave.problems.sets.domain import Domain, finite_array
from upconcave.problems.sets.group_limits import GroupLimits
from upconcave.problems.sets.requirements import require_unit_cube

_VALUE, _GRADIENT = range(2)  # a compiled task takes an integer


@compiled
class Evaluation(NamedTuple):
    objective: Objective
    x: Array
    out: Array

    def run(self, wanted: int) -> int:
        if wanted == _VALUE:
            self.out[0] = self.objective.value(self.x)
        else:
            self.objective.gradient(self.x, self.out)
        return 0


class SetFunction:
    """Called at x, it gives the mean worth of a set that holds item i with probability x_i."""

    def __init__(self, selection: selections.Selection, matrix: csr_array) -> None:
        self.dimension, self._by_item = selection.items, csc_array(matrix)
        self._task = Evaluation(selection.extension(), *np.zeros((2, self.dimension)))

    def __call__(self, x: ArrayLike) -> float:
        """The value at x."""
        return float(self._evaluate(x, _VALUE)[0])

    def gradient(self, x: ArrayLike) -> Array:
        """The gradient at x."""
        return self._evaluate(x, _GRADIENT).copy()

    def of_set(self, items: ArrayLike | Set[int]) -> float:
        """The worth of the items with these indices, or of those that a boolean mask marks."""
        indices = finite_array(list(items) if isinstance(items, Set) else items, "the items")
        if np.asarray(items).dtype == bool:
            return self(indices)
        if not np.isin(indices, np.arange(self.dimension)).all():
            raise InputError(f"the items must be indices from 0 to {self.dimension - 1}")
        return self(np.isin(np.arange(self.dimension), indices))

    def class_on(self, domain: Domain) -> str:
        return "origin" if domain.contains(np.zeros(self.dimension)) else "general"

    def check_set(self, domain: Domain) -> None:
        who = type(self).__name__
        if domain.dimension != self.dimension:
            raise InputError(
                f"this {who} has {self.dimension:,} items, and the set {domain.dimension:,}"
            )
        require_unit_cube(domain, who)

    def greedy(self, limits: GroupLimits) -> Array:
        """The 0/1 point that the lazy greedy rule reaches within the upper limits.

        :meta private:
        """
        x, state = (limits.lower > 0) * 1.0, np.zeros(self._by_item.shape[0])
        for forced in np.flatnonzero(x).tolist():
            self._add(forced, state)
        costs, groups, funds = limits.funds_at(x)
        free, cheapest = np.flatnonzero(limits.upper - x > 1 - ROUNDING), costs.min()
        # A gain only falls as the set grows, so an old one is a ceiling.
        heap = list(zip((-self.gradient(x) / costs)[free].tolist(), free.tolist(), strict=True))
        heapq.heapify(heap)
        while heap and heap[0][0] < 0:
            item = heapq.heappop(heap)[1]
            if (funds[groups[item]] < costs[item]).any():
                if funds.max() < cheapest:
                    break
                continue
            rate = self._gain(item, state) / costs[item]
            if heap and rate < -heap[0][0]:
                heapq.heappush(heap, (-rate, item))
            elif rate > 0:
                x[item] = 1.0
                funds[groups[item]] -= costs[item]
                self._add(item, state)
        return x

    def _gain(self, item: int, best: Array) -> float:
        users, ratings = self._column(item)
        return np.maximum(ratings - best[users], 0.0).sum()

    def _add(self, item: int, best: Array) -> None:
        users, ratings = self._column(item)
        best[users] = np.maximum(best[users], ratings)

    def _column(self, item: int) -> tuple[Array, Array]:
        entries = slice(self._by_item.indptr[item], self._by_item.indptr[item + 1])
        return self._by_item.indices[entries], self._by_item.data[entries]

    def _evaluate(self, x: ArrayLike, wanted: int) -> Array:
        point = finite_array(x, "x")
        if point.shape != (self.dimension,):
            raise InputError(f"x has shape {point.shape}, not ({self.dimension},)")
        self._task.x[:] = point
        self._run(wanted)
        return self._task.out

    @cached_property
    def _run(self) -> Callable[[int], int]:
        return Engine.COMPILED.load(self._task, self.dimension)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_run"}


class Cut(SetFunction):
    """The weight of the edges with exactly one chosen end.

    Called at x, it gives the mean worth of a set that holds node i with probability x_i.

    Args:
        graph: The result of `read_graph`, or a symmetric matrix of weights, which may be sparse.

    Example:
        >>> from upconcave import Cut
        >>> Cut([[0, 2], [2, 0]]).of_set([0])
        2.0
    """

    def __init__(self, graph: Any) -> None:
        weights = _weights(graph)
        super().__init__(selections.CutSelection(weights), weights)

    def class_on(self, domain: Domain) -> str:
        return "nonmono"

    def _gain(self, item: int, chosen: Array) -> float:
        nodes, weights = self._column(item)
        return weights @ (1 - 2 * chosen[nodes])

    def _add(self, item: int, chosen: Array) -> None:
        chosen[item] = 1.0


class Coverage(SetFunction):
    """The number of nodes that are chosen or next to a chosen one.

    Called at x, it gives the mean worth of a set that holds node i with probability x_i.

    Args:
        graph: The result of `read_graph`, or a symmetric matrix of weights, which may be sparse.

    Example:
        >>> from upconcave import Coverage
        >>> Coverage([[0, 1, 0], [1, 0, 1], [0, 1, 0]]).of_set([0])
        2.0
    """

    def __init__(self, graph: Any) -> None:
        reach = selections.neighbourhoods(_weights(graph))
        super().__init__(selections.FacilitySelection(reach), reach)


class FacilityLocation(SetFunction):
    """Each user's best rating of a chosen item, summed over the users.

    Called at x, it gives the mean worth of a set that holds item i with probability x_i.

    Args:
        ratings: The result of `read_ratings`, or a matrix of users by items, which may be sparse.

    Example:
        >>> from upconcave import FacilityLocation
        >>> FacilityLocation([[1, 5], [4, 2]]).of_set([0, 1])
        9.0
    """

    def __init__(self, ratings: Any) -> None:
        matrix = _matrix(ratings.values if isinstance(ratings, Ratings) else ratings, "the ratings")
        super().__init__(selections.FacilitySelection(matrix), matrix)


def _weights(graph: Any) -> csr_array:
    """Without loops, which no cut holds."""
    weights = _matrix(graph.weights if isinstance(graph, Graph) else graph, "the graph")
    if isinstance(graph, Graph):  # an edge of weight 0 still covers
        return weights
    if weights.shape[0] != weights.shape[1] or not _is_symmetric(weights):
        raise InputError("the graph's matrix must be square and symmetric")
    return csr_array(weights / 2 + weights.T / 2 - diags_array(weights.diagonal()))


def _is_symmetric(weights: csr_array) -> bool:
    """Up to each entry's rounding, even in single precision, and that of the largest."""
    gaps = abs(weights - weights.T) - SINGLE_ROUNDING * (weights + weights.T)
    return bool(gaps.max() <= ROUNDING * weights.max())


def _matrix(given: Any, what: str) -> csr_array:
    entries = given if hasattr(given, "tocsr") else finite_array(given, what)
    if entries.ndim != 2 or 0 in entries.shape:
        raise InputError(f"{what} must be a matrix with entries, not shape {entries.shape}")
    matrix = csr_array(entries, dtype=float, copy=True)
    matrix.sum_duplicates()
    if (finite_array(matrix.data, what) < -ROUNDING * matrix.max()).any():
        raise InputError(f"{what} must have no negative entry")
    matrix.data = np.maximum(matrix.data, 0.0)
    return matrix
