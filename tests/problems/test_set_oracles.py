"""Projection, linear maximisation and separation, by optimality conditions and scipy's solvers."""

from typing import Any, NamedTuple

import numpy as np
import pytest
from scipy.optimize import linprog, nnls

from upconcave import Box, Budget, Knapsack, Polytope, compiled, where
from upconcave.kernel import LANES, Engine
from upconcave.library.geometry import Geometry


def random_polytope(seed, equalities=0):
    rng = np.random.default_rng(seed)
    inside, rows = rng.uniform(0.2, 0.8, 4), rng.normal(size=(7, 4))
    flat = rows[:equalities]
    rows = np.vstack([rows, -flat, 3 * flat])
    room = np.zeros(len(rows))
    room[equalities:7] = rng.uniform(0.05, 0.6, 7 - equalities)
    return Polytope(rows, rows @ inside + room)


SIGNS = np.array(np.meshgrid(*[[-1, 1]] * 4)).reshape(4, -1).T
SETS = {
    "box": Box(4, lower=[0, -1, 0.5, 2], upper=[1, 3, 0.5, 2.5]),
    "triangle": Budget(2, at_most=1, at_least=0.1),
    "hexagon": Budget(2, at_most=1.5, at_least=0.5),
    "diagonal": Budget(2, at_most=1.2, at_least=1.2),
    "simplex": Budget(9, at_most=1),
    "slab": Budget(9, at_most=6.5, at_least=3.25),
    "fixed sum": Budget(12, at_most=4, at_least=4),
    "nearly full": Budget(9, at_most=9, at_least=8.5),
    "knapsack": Knapsack([1, 2, 2, 0.5], 2.2),
    "uneven knapsack": Knapsack([1e-3, 0, 50, 3], 9, lower=[0, -1, 0.1, 1], upper=[2, 1, 1, 1]),
    "polytope": random_polytope(0),
    "plane in a polytope": random_polytope(1, equalities=2),
    "line in a polytope": random_polytope(2, equalities=3),
    "redundant rows": Polytope([[1, 1, 1, 1], [2, 2, 2, 2], [0] * 4, [1, 1, 0, 0]], [1, 2, 0, 1]),
    "eight facets at each vertex": Polytope(SIGNS, np.ones(16), lower=-np.inf, upper=np.inf),
    "equality by implication": Polytope([[1, -1, 0, 0], [0, 1, -1, 0], [-1, 0, 1, 0]], [0, 0, 0]),
}


@compiled
class Questions(NamedTuple):
    oracles: Any
    points: np.ndarray
    nearest: np.ndarray
    vertices: np.ndarray
    normals: np.ndarray
    outside: np.ndarray

    def run(self, count):
        for i in range(count):
            self.outside[i] = where(
                self.oracles.separate(self.points[i], self.normals[i]), 1.0, 0.0
            )
            self.oracles.maximize(self.points[i], self.vertices[i])
            self.oracles.project(self.nearest[i])
        return count


def sample_points(domain):
    """Near and far, inside and out, with many ties, and zero."""
    rng, shape = np.random.default_rng(3), (LANES, domain.dimension)
    near = domain.center + rng.normal(size=shape) * np.geomspace(0.01, 100, LANES)[:, None]
    ties = rng.integers(-2, 5, shape) / 2
    ties[:3] = np.array([0.0, 2.0, -1.0])[:, None]
    inside = [(domain.center + domain.project(x)) / 2 for x in near]
    return rng.permutation(np.vstack([near, ties, inside]))


def ask(domain, engine, points):
    """The nearest points, best vertices, normals and verdicts, one row for each point."""
    count = len(points) // engine.width
    arrays = [engine.zeros(count, domain.dimension) for _ in range(4)] + [engine.zeros(count)]
    for array in arrays[:2]:
        engine.by_game(array)[...] = points.reshape(count, engine.width, -1).swapaxes(1, 2)
    engine.load(Questions(domain.oracles(engine), *arrays), domain.dimension)(count)
    views = [np.moveaxis(engine.by_game(array), -1, 1) for array in arrays[1:]]
    nearest, vertices, normals, outside = (view.reshape(len(points), -1) for view in views)
    return nearest, vertices, normals * outside, outside[:, 0] == 1


@pytest.mark.parametrize("domain", SETS.values(), ids=SETS)
def test_the_answers_are_optimal(domain):
    (rows, limits), points = domain.halfspaces(), sample_points(domain)
    answers = ask(domain, Engine.INTERPRETED, points)
    assert 0 < answers[3].sum() < len(points)

    geometry = Geometry(domain)

    def highest(direction):
        return -linprog(-direction, rows, limits, bounds=(None, None)).fun

    for x, nearest, vertex, normal, outside in zip(points, *answers, strict=True):
        assert max((rows @ nearest - limits).max(), (rows @ vertex - limits).max()) <= 1e-9
        # x − nearest is a non-negative mixture of the rows that hold with equality there.
        touching = rows.T * (rows @ nearest - limits > -1e-9)
        assert nnls(touching, x - nearest)[1] < 1e-8
        top = highest(x)
        assert x @ vertex == pytest.approx(top, abs=1e-7)
        # The library's own oracles, whose `highest` may err only upwards.
        assert geometry.project(x) == pytest.approx(nearest, abs=1e-8)
        assert -1e-7 <= geometry.highest(x) - top <= 1e-4 * np.linalg.norm(x) + 1e-7
        assert domain.contains(geometry.project(1e9 * x))
        assert outside == ((rows @ x - limits).max() > 1e-9)
        if outside:
            assert normal @ x > highest(normal)


@pytest.mark.parametrize("engine", [Engine.COMPILED, Engine.LANES], ids=lambda e: e.value)
@pytest.mark.parametrize("domain", SETS.values(), ids=SETS)
def test_every_engine_gives_the_same_answers(domain, engine):
    points = sample_points(domain)
    expected = ask(domain, Engine.INTERPRETED, points)
    for found, wanted in zip(ask(domain, engine, points), expected, strict=True):
        np.testing.assert_array_equal(found, wanted)


@pytest.mark.parametrize(
    "domain", [Box(1, 0.2, 0.7), Budget(1, 0.7, 0.2), Polytope([[2], [-1]], [1.4, -0.2])]
)
def test_one_dimension(domain):
    assert [domain.project([x]).item() for x in (-3, 0.4, 0.9)] == pytest.approx([0.2, 0.4, 0.7])
    assert [domain.maximize([x]).item() for x in (-1, 1)] == pytest.approx([0.2, 0.7])
    assert domain.separate([0.4]) is None
    assert domain.separate([0.1]).item() < 0 < domain.separate([0.8]).item()
    assert (domain.radius, domain.diameter) == pytest.approx((0.25, 0.5))


@pytest.mark.parametrize("domain", SETS.values(), ids=SETS)
def test_the_room_around_the_centre_reaches_the_boundary(domain):
    geometry, centre = Geometry(domain), domain.center
    direction = geometry.flatten(np.random.default_rng(0).normal(size=domain.dimension))
    step = geometry.room(direction) * direction
    assert domain.contains(centre + step) and domain.contains(centre - step)
    assert not (domain.contains(centre + 1.01 * step) and domain.contains(centre - 1.01 * step))
    if (below := geometry.room_below()) is not None:
        assert all(map(domain.contains, centre - np.diag(below)))
        assert below[geometry.free].min() >= domain.radius * (1 - 1e-9)
