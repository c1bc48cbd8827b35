"""Facility location on ratings. It costs time in proportion to their number."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from upconcave.kernel import Array, compiled
from upconcave.problems.sparse_rows import SparseRows, sparse_rows


@compiled
class FacilityLocation(NamedTuple):
    """The expected sum of each user's best rating, if item i is on offer with probability x_i."""

    ratings: SparseRows  # each user's in ascending order
    fallbacks: Array  # scratch: what the user expects from the items rated lower

    def value(self, x: Array) -> float:
        ratings, total = self.ratings, 0.0
        for user in range(len(ratings.starts) - 1):
            expected = 0.0
            for entry in range(ratings.starts[user], ratings.starts[user + 1]):
                expected += x[ratings.columns[entry]] * (ratings.values[entry] - expected)
            total += expected
        return total

    def gradient(self, x: Array, out: Array) -> None:
        ratings = self.ratings
        for item in range(len(x)):
            out[item] = 0.0
        for user in range(len(ratings.starts) - 1):
            first, end = ratings.starts[user], ratings.starts[user + 1]
            expected = 0.0
            for entry in range(first, end):
                self.fallbacks[entry - first] = expected
                expected += x[ratings.columns[entry]] * (ratings.values[entry] - expected)
            nothing_better = 1.0
            for entry in range(end - 1, first - 1, -1):
                item = ratings.columns[entry]
                out[item] += nothing_better * (
                    ratings.values[entry] - self.fallbacks[entry - first]
                )
                nothing_better *= 1.0 - x[item]


def facility_location(ratings: csr_array) -> FacilityLocation:
    """From a users-by-items matrix."""
    starts, items, values = sparse_rows(ratings)
    counts = np.diff(starts)
    order = np.lexsort((values, np.repeat(np.arange(len(counts)), counts)))
    return FacilityLocation(SparseRows(starts, items[order], values[order]), np.zeros(counts.max()))
