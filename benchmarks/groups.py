"""`maximize` under limits on groups, beside SciPy's solvers."""

import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog, minimize
from scipy.sparse import csr_array, random_array, vstack

from benchmarks.markdown import figure, row, section, verdict
from upconcave import maximize
from upconcave.kernel import Array

SECONDS = 10
SLSQP_DIMENSION = 300  # above it, one run takes minutes
FRANK_WOLFE_STEPS = 200


class Reach:
    """The mean number of people reached, if each item reaches about ten."""

    def __init__(self, dimension: int) -> None:
        self.rates = csr_array(random_array((dimension, dimension), density=10 / dimension, rng=0))
        self.by_item = csr_array(self.rates.T)

    def value(self, x: Array) -> float:
        return float(-np.expm1(-(self.rates @ x)).sum())

    def gradient(self, x: Array) -> Array:
        return self.by_item @ np.exp(-(self.rates @ x))


def constraints() -> dict[str, LinearConstraint]:
    rng = np.random.default_rng(1)

    def groups(dimension: int, count: int, costs: Any = 1.0) -> csr_array:
        places = rng.permutation(dimension) % count, np.arange(dimension)
        return csr_array((costs * np.ones(dimension), places))

    regions = groups(3000, 30, rng.lognormal(0, 0.5, 3000))
    with_total = vstack([groups(5000, 250), np.ones((1, 5000))])
    return {
        "one of each 10": LinearConstraint(groups(300, 30), ub=1),
        "exactly one of each 8": LinearConstraint(groups(4000, 500), 1, 1),
        "30 regions' budgets, dense": LinearConstraint(regions.toarray(), ub=10),
        "3 of each 20, 400 in all": LinearConstraint(with_total, ub=[3] * 250 + [400]),
    }


def ours(reach: Reach, limits: LinearConstraint) -> Array:
    options = {"function_class": "general" if limits.lb[0] > 0 else "origin", "progress": False}
    return maximize(reach.value, [Bounds(0, 1), limits], gradient=reach.gradient, **options).point


def frank_wolfe(reach: Reach, limits: LinearConstraint) -> Array:
    rows = (None, None, limits.A, limits.ub) if limits.lb[0] > 0 else (limits.A, limits.ub)
    x = np.zeros(limits.A.shape[1])
    for step in range(FRANK_WOLFE_STEPS):
        x = x + (linprog(-reach.gradient(x), *rows, bounds=(0, 1)).x - x) * 2 / (step + 2)
    return x


def slsqp(reach: Reach, limits: LinearConstraint) -> Array | None:
    if limits.A.shape[1] > SLSQP_DIMENSION:
        return None
    return minimize(
        lambda x: -reach.value(x),
        np.zeros(limits.A.shape[1]),
        jac=lambda x: -reach.gradient(x),
        method="SLSQP",
        bounds=Bounds(0, 1),
        constraints=limits,
    ).x


def timed(method: Callable[..., Any], limits: LinearConstraint) -> tuple[float, float] | None:
    reach, start = Reach(limits.A.shape[1]), time.process_time()
    if (x := method(reach, limits)) is None:
        return None
    seconds = time.process_time() - start
    if min(slack.min() for slack in limits.residual(x)) < -1e-6:
        raise SystemExit(f"benchmark failed: {method.__name__} broke a limit")
    return reach.value(x), seconds


def report() -> Iterator[str]:
    cases = constraints()
    methods = {
        "`maximize`": ours,
        f"Frank-Wolfe on `linprog`, {FRANK_WOLFE_STEPS} steps": frank_wolfe,
        "SLSQP": slsqp,
    }
    table = {name: [timed(m, case) for case in cases.values()] for name, m in methods.items()}
    best = [max(cell[0] for cell in column if cell) for column in zip(*table.values(), strict=True)]
    columns = [f"{name}, d = {case.A.shape[1]:,}" for name, case in cases.items()]
    method = "The share of the best value found, and CPU-seconds, building the set included."
    yield from section("Limits on groups", method, "method", *columns, "target")
    for name, cells in table.items():
        texts = [
            f"{cell[0] / top:.4f} in {figure(cell[1])} s" if cell else "not run"
            for cell, top in zip(cells, best, strict=True)
        ]
        met = all(cell and cell[1] <= SECONDS for cell in cells)
        yield row(name, *texts, verdict(f"≤ {SECONDS} s", met) if methods[name] is ours else "")
