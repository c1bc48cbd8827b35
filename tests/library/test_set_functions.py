import pickle
import runpy

import numpy as np
import pytest
from known_optima import multilinear
from projects import CHECKOUT
from scipy.optimize import LinearConstraint

from upconcave import (
    Box,
    Budget,
    Coverage,
    Cut,
    FacilityLocation,
    InputError,
    maximize,
    round_to_set,
)

RNG = np.random.default_rng(0)
HALF = np.triu(RNG.random((7, 7)) * (RNG.random((7, 7)) < 0.4))
GRAPH, RATINGS = HALF + HALF.T + np.eye(7), RNG.integers(0, 4, (5, 7))
FUNCTIONS = [
    (Cut(GRAPH), lambda s: s @ GRAPH @ (1 - s)),
    (Coverage(GRAPH), lambda s: np.count_nonzero(GRAPH @ s)),
    (FacilityLocation(RATINGS), lambda s: (RATINGS * s).max(axis=1).sum()),
]


@pytest.mark.parametrize(("function", "worth"), FUNCTIONS)
def test_against_enumeration(function, worth):
    known, x = multilinear(worth, 7, 2, None), np.linspace(0, 1, 7)
    assert function(x) == pytest.approx(known.value(x))
    assert pickle.loads(pickle.dumps(function)).gradient(x) == pytest.approx(known.gradient(x))
    best = maximize(function, known.domain, horizon=300)
    assert best.upper_bound >= known.optimum
    assert function.of_set(round_to_set(best.point, known.domain)) == pytest.approx(known.optimum)


@pytest.mark.parametrize("budget", [Budget(7, 3), Budget(7, 3, 3)])
def test_rounding_keeps_each_chance_and_the_budget(budget):
    point = np.array([0.9, 0.1, 1, 0, 0.35, 0.25, 0.4 if budget.least else 0.1])
    sets = np.array([np.isin(range(7), round_to_set(point, budget, seed=s)) for s in range(1000)])
    assert sets.mean(axis=0) == pytest.approx(point, abs=0.045)
    assert set(sets.sum(axis=1)) == ({3} if budget.least else {2, 3})
    for function, worth in FUNCTIONS:
        assert np.mean([worth(1.0 * chosen) for chosen in sets]) > 0.99 * function(point)


def test_rounding_error_breaks_no_budget():
    for seed in range(20):
        assert len(round_to_set(np.full(30, 0.1), Budget(30, 3, 3), seed=seed)) == 3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Cut(HALF), "symmetric"),
        (lambda: Cut(-GRAPH), "negative"),
        (lambda: Coverage("graph.txt"), "array of numbers"),
        (lambda: FacilityLocation([1, 2]), "must be a matrix"),
        (lambda: FacilityLocation([[np.nan]]), "NaN"),
        (lambda: Cut(GRAPH)([1, 0]), "shape"),
        (lambda: Cut(GRAPH).of_set([7]), "from 0 to 6"),
        (lambda: maximize(Cut(GRAPH), Budget(5, 2)), "7 items"),
        (lambda: maximize(Coverage(GRAPH), Box(7, 0, 2)), "unit cube"),
        (lambda: round_to_set([1, 1], Budget(2, 1)), "outside"),
        (lambda: round_to_set([1, 0], Budget(2, 1.5)), "whole numbers"),
        (lambda: round_to_set([1, 0], Box(2)), "needs a Budget"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_example_finds_the_hubs(tmp_path, monkeypatch, capsys):
    (tmp_path / "graph.txt").write_text("a b\na c\na d\ne f\ne g\n")
    monkeypatch.setattr("sys.argv", ["", str(tmp_path / "graph.txt"), "2"])
    runpy.run_path(CHECKOUT / "examples/choose_nodes.py")
    assert "['a', 'e']" in capsys.readouterr().out


def test_a_set_may_be_a_mask_or_a_python_set():
    worth = FacilityLocation([[1, 2, 4]]).of_set
    assert worth([False, False, True]) == worth({0, 2}) == 4
    assert worth(np.zeros(3, bool)) == worth(set()) == 0


@pytest.mark.parametrize("budget", [Budget(10, 3, 3), LinearConstraint(np.ones(10), ub=3)])
def test_rounding_forgives_single_precision_and_no_more(budget):
    assert len(round_to_set(np.full(10, 0.3, "f4"), budget)) == 3
    with pytest.raises(InputError, match="outside"):
        round_to_set(np.full(10, 0.3001), budget)
