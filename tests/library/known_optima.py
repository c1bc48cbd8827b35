"""Random problems whose maximum is known by enumeration, a linear programme or a fine grid."""

import itertools
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog

from upconcave import Box, Budget, Knapsack, Polytope
from upconcave.library.arguments import as_domain


class Known(NamedTuple):
    value: Any
    gradient: Any
    domain: Any
    options: dict
    optimum: float  # of some point of the set, so never above the true one
    steepest: float


def subsets(size):
    return np.array(list(itertools.product([0.0, 1.0], repeat=size)))


def some_set(rng, size):
    costs, lower = rng.random(size) + 0.05, rng.random(size) * rng.choice([0, 0.3])
    units, least = 10 ** rng.uniform(0, 3, size), rng.choice([-np.inf, 0.04])
    groups = np.array([np.arange(size) < 2, np.ones(size)]) * costs / units
    return [
        lambda: Box(size, lower, lower + costs * 10.0 ** rng.integers(-2, 3)),
        lambda: Budget(size, size / 2, rng.choice([0, 0.7, size / 2])),
        lambda: Knapsack(costs, costs @ lower + 0.3 * costs.sum(), lower),
        lambda: Polytope(rng.normal(size=(3, size)), rng.random(3) + 0.1),
        lambda: Polytope(rng.normal(size=(3, size)) / units, rng.random(3) + 0.1, upper=units),
        lambda: Knapsack(costs / units, 0.3 * costs.sum(), upper=units),
        lambda: as_domain([Bounds(0, units), LinearConstraint(groups, least, [0.4, 0.6])]),
    ][rng.integers(7)]()


def kinked(rng):
    """The least of one or more linear functions. With one, the certificate has no slack."""
    size = rng.integers(2, 6)
    domain, slopes = some_set(rng, size), rng.random((rng.integers(1, 4), size))
    rows, limits = domain.halfspaces()
    programme = np.block([[rows, 0 * rows[:, :1]], [-slopes, 1 + 0 * slopes[:, :1]]])
    padded = np.append(limits, np.zeros(len(slopes)))
    optimum = -linprog(-np.eye(size + 1)[-1], programme, padded, bounds=(None, None)).fun
    name = "origin" if domain.contains(np.zeros(size)) else "general"
    return Known(
        lambda x: (slopes @ x).min(),
        lambda x: slopes[np.argmin(slopes @ x)],
        domain,
        {"function_class": name},
        optimum,
        np.linalg.norm(slopes, axis=1).max(),
    )


def multilinear(worth, size, budget, name):
    """Under a whole budget, a submodular function's extension is largest at a set."""
    sets = subsets(size)
    worths = np.array([worth(chosen) for chosen in sets])
    table = worths.reshape([2] * size)

    def value(x):
        return worths @ np.where(sets, x, 1 - x).prod(axis=1)

    def gradient(x):
        chances = np.where(sets, x, 1 - x)[:, None, :]
        return worths @ np.where(np.eye(size), 2 * sets[:, None, :] - 1, chances).prod(axis=2)

    steepest = np.linalg.norm([np.abs(np.diff(table, axis=j)).max() for j in range(size)])
    optimum = worths[sets.sum(axis=1) <= budget].max()
    return Known(value, gradient, Budget(size, budget), {"function_class": name}, optimum, steepest)


def covering(rng):
    covers, weights = rng.random((6, 9)) < 0.35, rng.random(9)
    name = rng.choice(["origin", "general"]).item()
    return multilinear(lambda s: weights @ (s @ covers > 0), 6, rng.integers(1, 4), name)


def directed_cut(rng):
    arcs = rng.random((6, 6)) ** 4
    name = rng.choice(["nonmono", "downclosed"]).item()
    return multilinear(lambda s: s @ arcs @ (1 - s), 6, rng.integers(1, 7), name)


def weak(rng):
    """Convex, with slopes that rise by a factor of 1/γ, so it is largest at a set."""
    gamma, weights = rng.uniform(0.1, 0.9), rng.random(4)
    options = {"function_class": rng.choice(["origin", "general"]).item(), "gamma": gamma}
    return Known(
        lambda x: weights @ (gamma * x + (1 - gamma) * x**2 / 2),
        lambda x: weights * (gamma + (1 - gamma) * x),
        Budget(4, 2),
        options,
        np.sort(weights)[-2:].sum() * (1 + gamma) / 2,
        np.linalg.norm(weights),
    )


def negative_below(rng):
    """Non-negative on its set and not on the box, so Lemma 1 does not hold for it."""
    weight, rows = rng.uniform(1.3, 2), np.array([[-1, -1], [rng.uniform(0.6, 0.9), 1]])
    grid = np.array(np.meshgrid(*[np.linspace(0, 1, 101)] * 2)).reshape(2, -1)
    inside = grid[:, (rows @ grid <= [[-1 + 1e-12], [1]]).all(axis=0)]

    def raw(x):
        return x[0] + weight * x[1] - x[0] * x[1]

    floor = raw(inside).min() - 0.001
    return Known(
        lambda x: raw(x) - floor,
        lambda x: np.array([1 - x[1], weight - x[0]]),
        Polytope(rows, [-1, 1]),
        {"function_class": "general"},
        raw(inside).max() - floor,
        np.hypot(1, weight),
    )


FAMILIES = [kinked, covering, directed_cut, weak, negative_below]
