"""What a user would write in place of `maximize`. Each takes a problem, and returns a point."""

from dataclasses import replace

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, brentq, minimize

from benchmarks.offline_problems import Problem
from upconcave.kernel import Array


def nearest(x: Array, budget: float) -> Array:
    def surplus(shift: float) -> float:
        return np.clip(x - shift, 0, 1).sum() - budget

    return np.clip(x - (brentq(surplus, 0, x.max(), xtol=1e-13) if surplus(0) > 0 else 0), 0, 1)


def projected_ascent(problem: Problem, steps: int = 200) -> Array:
    """With AdaGrad-norm steps. Under noise it returns the mean of its second half."""
    x, squares, total = problem.start, 1e-30, 0.0
    for step in range(steps):
        gradient = problem.gradient(x)
        squares += gradient @ gradient
        x = nearest(x + gradient * np.sqrt(2 * problem.budget / squares), problem.budget)
        if problem.noisy and 2 * step >= steps:
            total = total + x
    return total / (steps // 2) if problem.noisy else x


def frank_wolfe(problem: Problem) -> Array:
    x = problem.start
    for step in range(200):
        gradient = problem.gradient(x)
        ranks = np.argsort(np.argsort(-gradient))
        x = x + (((ranks < problem.budget) & (gradient > 0)) - x) * 2 / (step + 2)
    return x


def slsqp(problem: Problem) -> Array:
    found = minimize(
        lambda x: -problem.value(x),
        problem.start,
        jac=lambda x: -problem.gradient(x),
        method="SLSQP",
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(np.ones(problem.dimension), ub=problem.budget),
    )
    return nearest(found.x, problem.budget)


def spsa(problem: Problem) -> Array:
    """The same ascent on 10,000 differences along random signs. It looks outside the set."""
    rng, spacing = np.random.default_rng(0), problem.start[0] if problem.noisy else 1e-4

    def estimate(x: Array) -> Array:
        signs = 2.0 * rng.integers(2, size=len(x)) - 1
        rise = problem.value(x + spacing * signs) - problem.value(x - spacing * signs)
        return signs * rise / (2 * spacing)

    return projected_ascent(replace(problem, gradient=estimate), 10_000)
