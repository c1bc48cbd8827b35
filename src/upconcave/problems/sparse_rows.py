"""A sparse matrix in a form that compiled code can read."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from upconcave.kernel import Array, compiled


@compiled
class SparseRows(NamedTuple):
    """Row i has the entries from starts[i] up to starts[i + 1]."""

    starts: Array
    columns: Array
    values: Array

    def times(self, row: int, x: Array) -> float:
        total = 0.0
        for entry in range(self.starts[row], self.starts[row + 1]):
            total += self.values[entry] * x[self.columns[entry]]
        return total


def sparse_rows(matrix: csr_array) -> SparseRows:
    return SparseRows(
        matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data.astype(float)
    )
