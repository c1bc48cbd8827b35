"""A quadratic objective, such as a graph's cut. It costs time in proportion to its entries."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from upconcave.kernel import Array, compiled
from upconcave.problems.sparse_rows import SparseRows, sparse_rows


@compiled
class Quadratic(NamedTuple):
    """x'Hx/2 + ⟨linear, x⟩ for a symmetric H. It is DR-submodular if no entry of H is positive."""

    hessian: SparseRows
    linear: Array

    def value(self, x: Array) -> float:
        total = 0.0
        for i in range(len(x)):
            total += x[i] * (self.linear[i] + 0.5 * self.hessian.times(i, x))
        return total

    def gradient(self, x: Array, out: Array) -> None:
        for i in range(len(x)):
            out[i] = self.linear[i] + self.hessian.times(i, x)


def quadratic(hessian: Any, linear: Any) -> Quadratic:
    """From a dense or a sparse matrix."""
    return Quadratic(sparse_rows(csr_array(hessian)), np.array(linear, dtype=float))
