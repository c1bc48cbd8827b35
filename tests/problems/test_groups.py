"""Limits on groups, against linear programmes and the general polytope."""

import inspect
import pickle

import numpy as np
import pytest
from scipy.optimize import linprog

from upconcave import InputError, OnlineMaximizer, Polytope
from upconcave.problems.sets.group_limits import group_limits
from upconcave.problems.sets.groups import Groups


def random_limits(seed):
    """Nested groups around one point, with equalities, fixed coordinates and repeated rows."""
    rng = np.random.default_rng(seed)
    size = rng.integers(3, 12)
    costs, point = rng.choice([np.ones(size), rng.lognormal(0, 1, size)]), rng.uniform(-1, 2, size)
    lower, upper = point - rng.choice([0, 0.3, 1], size), point + rng.choice([0, 0.3, 1, 1], size)
    rows, parts = [], [rng.permutation(size)]
    while parts:
        part = parts.pop()
        for _ in range(rng.choice([0, 1, 1, 2])):
            rows.append(np.isin(range(size), part) * costs * rng.choice([1, -2.5]))
        if len(part) > 1:
            parts += np.split(part, [rng.integers(1, len(part))])
    rows = np.array([*rows, np.zeros(size)])
    gaps = rng.choice([0, 0.2, 1, 1, np.inf, np.inf], (2, len(rows)))
    return rows, rows @ point - gaps[0], rows @ point + gaps[1], lower, upper


def as_inequalities(rows, least, most, lower, upper):
    limits = np.concatenate([most, -least])
    return np.vstack([rows, -rows])[limits < np.inf], limits[limits < np.inf], lower, upper


@pytest.mark.parametrize("seed", range(60))
def test_against_linear_programmes(seed):
    given, rng = random_limits(seed), np.random.default_rng(seed)
    domain, (rows, limits, lower, upper) = Groups(group_limits(*given)), as_inequalities(*given)

    def highest(direction):
        return -linprog(-direction, rows, limits, bounds=np.column_stack([lower, upper])).fun

    def excess(x):
        return max((rows @ x - limits).max(initial=0), (lower - x).max(), (x - upper).max())

    peer = Polytope(rows, limits, lower, upper)
    assert np.r_[domain.lower, domain.upper] == pytest.approx(
        np.r_[peer.lower, peer.upper], abs=1e-7
    )
    assert domain.upper == pytest.approx([highest(axis) for axis in np.eye(len(lower))], abs=1e-7)
    if not peer.diameter:
        assert not domain.diameter
        return
    assert domain.normals.T @ domain.normals == pytest.approx(
        peer.normals.T @ peer.normals, abs=1e-7
    )
    assert peer.radius / 5 <= domain.radius <= peer.radius * (1 + 1e-6)
    assert np.abs(domain.anchor()).max() == pytest.approx(np.abs(peer.anchor()).max(), abs=1e-6)
    for scale in 0.3, 3, 1e6:
        step = rng.choice([rng.normal(size=len(lower)), rng.integers(-1, 2, len(lower))])
        x = domain.center + scale * step
        vertex, nearest = domain.maximize(step), domain.project(x)
        assert max(excess(vertex), excess(nearest)) <= 1e-9
        assert step @ vertex == pytest.approx(highest(step), abs=1e-7)
        away = (x - nearest) / scale
        assert away @ nearest == pytest.approx(highest(away), abs=1e-7)
        assert domain.contains(x) == (excess(x) <= 1e-9) == (domain.separate(x) is None)
        assert np.linalg.norm(vertex - domain.maximize(-step)) <= domain.diameter + 1e-9
    for row in np.vstack([rows, np.eye(len(lower)), -np.eye(len(lower))]):
        along = row - domain.normals @ row @ domain.normals
        if (length := np.linalg.norm(along)) > 1e-9:
            assert excess(domain.center + domain.radius * along / length) <= 1e-9


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 1, 0], [0, 1, 1]],
        [[1, 1, 0], [1, 2, 1]],
        [[1, -1, 0]],
        np.tri(12),  # nested too deeply to be fast
    ],
)
def test_other_constraints_are_not_taken_for_groups(rows):
    count, size = np.shape(rows)
    assert (
        group_limits(rows, np.zeros(count), np.ones(count), np.zeros(size), np.ones(size)) is None
    )


@pytest.mark.parametrize(
    ("least", "most", "upper", "message"),
    [
        ([2, 0], [2, 1], 1, "empty"),
        ([0, 3], [0.5, 3], 1, "empty"),
        ([0, 0], [1, np.inf], np.inf, "unbounded"),
    ],
)
def test_an_unusable_set_is_refused(least, most, upper, message):
    with pytest.raises(InputError, match=message):
        box = np.zeros(3), np.full(3, upper, float)
        Groups(group_limits([[1, 1, 0], [1, 1, 1]], np.array(least), np.array(most), *box))


def test_a_large_polytope_of_groups_learns_live_and_pickles():
    domain, slopes = Polytope(np.kron(np.eye(80), np.ones(5)), np.ones(80)), np.arange(400) % 5
    learner = OnlineMaximizer(domain, function_class="origin")
    for _ in range(30):
        request = learner.ask()
        learner.tell([slopes])
    assert slopes @ request.point == pytest.approx(4 * 80)
    assert pickle.loads(pickle.dumps(learner)).ask().point.tolist() == learner.ask().point.tolist()


def test_help_shows_a_polytopes_arguments():
    assert list(inspect.signature(Polytope).parameters) == ["matrix", "limits", "lower", "upper"]


@pytest.mark.parametrize("low", [0, -0.3])
def test_a_polytope_needs_few_programmes_for_its_box(low, monkeypatch):
    rng, calls = np.random.default_rng(0), []
    rows, limits = rng.uniform(low, 1, (10, 40)), np.full(10, 0.8 if low == 0 else 3)
    monkeypatch.setattr(
        "scipy.optimize.linprog", lambda *a, **k: calls.append(1) or linprog(*a, **k)
    )
    domain = Polytope(rows, limits)
    assert len(calls) <= 5
    tops = [-linprog(-axis, rows, limits, bounds=(0, 1)).fun for axis in np.eye(40)]
    assert domain.upper == pytest.approx(tops) and not domain.lower.any()
