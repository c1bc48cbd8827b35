"""Inner ball, diameter, reach, hull and anchor, against vertices found by brute force."""

import itertools
import math

import numpy as np
import pytest
from scipy.linalg import null_space
from scipy.optimize import linprog
from scipy.spatial.distance import pdist

from upconcave import Box, Budget, InputError, Knapsack, Polytope
from upconcave.kernel import Engine

BUDGETS = [
    (2, 1, 0),
    (2, 1, 0.1),
    (2, 0.3, 0),
    (3, 1, 1),
    (3, 2.5, 2.5),
    (3, 7, -1),
    (4, 2, 0),
    (4, 2.6, 1.3),
    (4, 4, 3.5),
    (5, 2, 2),
    (5, 1.7, 1.4),
]


def budget_by_rows(dimension, most, least):
    return Polytope([np.ones(dimension), -np.ones(dimension)], [most, -least])


def random_polytope(seed):
    rng = np.random.default_rng(seed)
    rows = rng.normal(size=(4, 3))
    return Polytope(rows, rows @ rng.random(3) + rng.uniform(0.1, 0.5, 4), lower=-1.0)


SETS = {
    "box": Box(3, lower=[-1, 0.5, 0.2], upper=[2, 0.5, 0.6]),
    **{f"budget {sizes}": Budget(*sizes) for sizes in BUDGETS},
    **{f"rows {sizes}": budget_by_rows(*sizes) for sizes in BUDGETS[1::2]},
    **{f"random {seed}": random_polytope(seed) for seed in range(4)},
    "knapsack": Knapsack([1, 2, 0.5], 1.2),
    "loose knapsack": Knapsack([1, 2, 0], 2.9, upper=[1, 1, 0.1]),
    "knapsack with a fixed item": Knapsack([1, 2, 3], 2, [0, 0.5, 0.1], [1, 0.5, 2]),
    "knapsack below zero": Knapsack([1, 2], -1, lower=-1),
    "knapsack without funds": Knapsack([1, 0, 0], 0),
    "line": Polytope([[1, -1, 0], [0, 1, -1], [-1, 0, 1]], [0, 0, 0]),
    "face of the cube": Polytope([[1, 1, 0, 0]], [0]),
}


def vertices_of(rows, limits):
    chosen = np.array(list(itertools.combinations(range(len(rows)), rows.shape[1])))
    chosen = chosen[np.abs(np.linalg.det(rows[chosen])) > 1e-9]
    points = np.linalg.solve(rows[chosen], limits[chosen][..., None])[..., 0]
    return points[(points @ rows.T - limits).max(axis=1) < 1e-9]


@pytest.mark.parametrize("domain", SETS.values(), ids=SETS)
def test_geometry(domain):
    rows, limits = domain.halfspaces()
    vertices = vertices_of(rows, limits)
    diameter, reach = pdist(vertices).max(), np.linalg.norm(vertices - domain.center, axis=1).max()
    assert diameter - 1e-9 <= domain.diameter <= 1.6 * diameter
    assert reach - 1e-9 <= domain.reach <= domain.diameter + 1e-9
    if isinstance(domain, Box | Budget):
        assert domain.reach == pytest.approx(reach)
    np.testing.assert_allclose(domain.lower, vertices.min(axis=0), atol=1e-9)
    np.testing.assert_allclose(domain.upper, vertices.max(axis=0), atol=1e-9)

    normals = null_space(vertices - vertices[0], rcond=1e-9)
    across = normals @ normals.T
    np.testing.assert_allclose(domain.normals.T @ domain.normals, across, atol=1e-9)
    assert domain.rank == domain.dimension - normals.shape[1]

    lengths = np.linalg.norm(rows - rows @ across, axis=1)
    assert (rows @ domain.center + domain.radius * lengths - limits).max() <= 1e-9
    last, free = np.eye(domain.dimension + 1)[-1], (None, None)
    largest = -linprog(-last, np.column_stack([rows, lengths]), limits, bounds=free).fun
    assert domain.radius == pytest.approx(largest)

    height = np.abs(domain.anchor()).max()
    assert (rows @ domain.anchor() - limits).max() <= 1e-9
    if height > 1e-6:
        lower = linprog(0 * rows[0], rows, limits, bounds=(1e-5 - height, height - 1e-5))
        assert not lower.success


@pytest.mark.parametrize("sizes", BUDGETS)
def test_a_budgets_rows_describe_it(sizes):
    dimension, most, least = sizes
    rows, limits = Budget(*sizes).halfspaces()
    points = np.random.default_rng(0).uniform(-0.2, 1.2, (4000, dimension))
    if least == most:
        points[::2] += (most - points[::2].sum(axis=1, keepdims=True)) / dimension
    in_cube = (points.min(axis=1) >= 0) & (points.max(axis=1) <= 1)
    inside = in_cube & (
        np.abs(points.sum(axis=1) - (least + most) / 2) <= (most - least) / 2 + 1e-9
    )
    assert inside.any()
    np.testing.assert_array_equal((points @ rows.T - limits).max(axis=1) <= 1e-9, inside)


def test_redundant_equalities():
    """On these very numbers HiGHS gives up if it may not presolve."""
    rows = np.array(
        [
            [-0.017652448937840147, 0.7938973169951251, -1.358992821391227, -1.254515238796393],
            [-0.4179376776425669, 1.3898544281182241, 0.500087089321086, -0.8474932851688783],
            [-1.0398629664900334, -0.22770466194901406, -0.5146603389843788, -0.4202019221655442],
            [-0.20463648547642488, -0.1747109516714274, 1.1842591284979835, 0.07262843869533392],
            [0.5026623094791887, -0.4451386621759352, -1.0822210963391345, -2.433094859558772],
        ]
    )
    fixed = [-0.8191544145763265, 0.3002427236850581, -1.1508154882377726]
    table = np.column_stack([rows, [*fixed, 0.6309326222719237, -1.8107238313344034]])
    table = np.vstack([table, -table[:3], table[:3].sum(axis=0), 3 * table[0]])
    assert Polytope(table[:, :-1], table[:, -1]).rank == 1


@pytest.mark.parametrize(("dimension", "budget"), [(2, 1), (7, 1), (6, 3), (31, 15)])
def test_a_whole_budgets_diameter_is_exact(dimension, budget):
    assert Budget(dimension, at_most=budget).diameter == pytest.approx(math.sqrt(2 * budget))


@pytest.mark.parametrize(
    ("kind", "arguments", "reason"),
    [
        (Box, (0,), "dimension"),
        (Box, (2, 1, 0), "empty"),
        (Box, (2, 0, np.inf), "unbounded"),
        (Box, (2, [0, 0, 0]), "one number or 2"),
        (Budget, (3, 1, 2), "empty"),
        (Budget, (3, 5, 4), "empty"),
        (Budget, (3, np.nan), "NaN"),
        (Polytope, ([[1, 1]], [-1]), "empty"),
        (Polytope, ([[0, 0]], [-1]), "empty"),
        (Polytope, ([[1, 1]], [-np.inf]), "NaN or an infinite"),
        (Polytope, (1 + np.eye(2, 301), [1, 1]), "at most 300 coordinates"),
        (Polytope, (1 + np.eye(3001, 2), np.ones(3001)), "3,000 constraints"),
        (Knapsack, ([1, -1], 1), "not be negative"),
        (Knapsack, ([1, 1], -1), "empty"),
        (Knapsack, ([[1, 1]], 1), "a vector of costs"),
        (Knapsack, ([1, 0], 1, 0, np.inf), "unbounded"),
        (Polytope, ([[1, -1]], [0], 0, np.inf), "unbounded"),
        (Polytope, ([[1, 1]], [1, 2]), "shape"),
    ],
)
def test_an_unusable_set_is_refused(kind, arguments, reason):
    with pytest.raises(InputError, match=reason):
        kind(*arguments)


@pytest.mark.parametrize(
    "domain", [Box(2, 0, 0), Budget(2, 0), Polytope([[1, 1]], [0]), Knapsack([1, 2], 0)]
)
def test_a_single_point_is_a_set_on_which_no_game_is_played(domain):
    assert domain.contains([0, 0])
    assert not domain.contains([0, 0.01])
    with pytest.raises(InputError, match="single point"):
        domain.oracles(Engine.INTERPRETED)
