import pickle
import runpy
import warnings

import numpy as np
import pytest
from known_optima import multilinear, subsets
from projects import CHECKOUT
from scipy.optimize import Bounds, LinearConstraint

from upconcave import (
    Box,
    Budget,
    Coverage,
    Cut,
    FacilityLocation,
    InputError,
    InputWarning,
    maximize,
    round_to_set,
)
from upconcave.library.arguments import as_domain
from upconcave.library.geometry import limits_on_groups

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
        (lambda: Cut(GRAPH + 1e-4 * HALF), "symmetric"),
        (lambda: Cut([[0, 1e6, 1e-3], [1e6, 0, 0], [0, 0, 0]]), "symmetric"),
        (lambda: round_to_set([1, 1], Budget(2, 1)), "outside"),
        (lambda: round_to_set([1, 0], Budget(2, 1.5, 0.5)), "whole numbers"),
        (lambda: round_to_set([1, 0], LinearConstraint([1, 2], 1, 2)), "equal costs"),
        (lambda: round_to_set([1, 0], Box(2, 0, 2)), "unit cube"),
        (lambda: round_to_set([0, 0], LinearConstraint([[1, 2], [2, 1]], ub=2)), "or nested"),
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


GROUPS = np.array([[1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 1, 1, 0, 0], [1, 1, 1, 1, 1, 1, 1]])
COSTS = np.array([1, 2, 1.5, 3, 1, 2, 0.5])
COUNTING = [
    [Bounds(0, 1), LinearConstraint(GROUPS, ub=[1, 1, 3])],
    [LinearConstraint(GROUPS, [1, 0, 3], [2, 1, 3])],
    [Bounds(np.eye(7)[5], 1 - np.eye(7)[0]), LinearConstraint(GROUPS[2], ub=3)],
    [Bounds(np.eye(7)[1], 1), LinearConstraint(0.1 * GROUPS[:2], 0.1, [0.2, 0.1])],
]
COSTING = [[LinearConstraint(GROUPS * COSTS, ub=[2.2, 2.5, 5])], [LinearConstraint(COSTS, ub=4.2)]]


def obeyed(constraints, x):
    return all(slack.min() >= -1e-9 for part in constraints for slack in part.residual(x))


def test_rounding_warns_if_it_must_drop_much():
    with pytest.warns(InputWarning, match="47% of the point"):
        assert round_to_set([1, 0.9], LinearConstraint([1, 10], ub=10)).tolist() == [0]
    with warnings.catch_warnings(action="error"):
        assert len(round_to_set(np.full(40, 0.5125), Budget(40, 20.5))) == 20


@pytest.mark.filterwarnings("ignore::upconcave.InputWarning")
@pytest.mark.parametrize("constraints", COUNTING + COSTING)
def test_a_rounded_set_obeys_the_constraints_that_were_maximised_over(constraints):
    domain, rng = as_domain(constraints), np.random.default_rng(0)
    point = np.mean([domain.maximize(rng.normal(size=7) + 1) for _ in range(5)], axis=0)
    sets = np.array([np.isin(range(7), round_to_set(point, domain, seed=s)) for s in range(500)])
    assert all(obeyed(constraints, 1.0 * chosen) for chosen in sets)
    if any(constraints is counting for counting in COUNTING):
        assert sets.mean(axis=0) == pytest.approx(point, abs=0.07)
    else:
        assert (sets.mean(axis=0) <= point + 0.07).all()
        assert sets.sum(axis=1).mean() >= point.sum() - len(constraints[0].ub)


@pytest.mark.parametrize("constraints", COUNTING)
@pytest.mark.parametrize(("function", "worth"), FUNCTIONS)
def test_groups_and_forced_items_against_enumeration(function, worth, constraints):
    optimum = max(worth(chosen) for chosen in subsets(7) if obeyed(constraints, chosen))
    best = maximize(function, constraints, horizon=300)
    assert best.assumed_exact is None and (best.upper_bound or np.inf) >= optimum
    assert function.of_set(round_to_set(best.point, constraints)) >= 0.9 * optimum


@pytest.mark.parametrize("constraints", [*COUNTING[::2], *COSTING])
@pytest.mark.parametrize("seed", range(4))
def test_lazy_greedy_chooses_what_plain_greedy_does(constraints, seed):
    rng = np.random.default_rng(seed)
    half, domain = np.triu(rng.random((7, 7))), as_domain(constraints)
    costs = COSTS if any(constraints is costing for costing in COSTING) else np.ones(7)
    for function in Cut(half + half.T), FacilityLocation(rng.random((9, 7)) ** 3):
        x = domain.lower.copy()
        while True:
            rates = [
                (function(y) - function(x)) / cost if obeyed(constraints, y) else 0
                for y, cost in zip(np.maximum(x, np.eye(7)), costs, strict=True)
            ]
            if max(rates) <= 0:
                break
            x[np.argmax(rates)] = 1
        assert function.greedy(limits_on_groups(domain)).tolist() == x.tolist()


def test_choosing_items_stops_soon_and_no_lower_than_greedy():
    function, budget = FacilityLocation(np.random.default_rng(1).random((80, 200))), Budget(200, 10)
    best = maximize(function, budget)
    assert best.queries < 40 and best.certified
    assert best.value >= function(function.greedy(limits_on_groups(budget)))


def test_it_goes_on_where_greedy_is_poor():
    """The first item serves half of every user, and the other two serve them whole."""
    function = FacilityLocation([[0.51, 1, 0], [0.51, 0, 1]])
    assert function(function.greedy(limits_on_groups(Budget(3, 2)))) == 1.51
    assert maximize(function, Budget(3, 2)).value == pytest.approx(2)


@pytest.mark.parametrize("kind", [Cut, Coverage])
def test_a_matrix_that_is_symmetric_up_to_rounding_is_symmetric(kind):
    x = np.linspace(0, 1, 7)
    for blurred in GRAPH + 1e-7 * HALF, GRAPH - 1e-17 * np.tri(7):
        assert kind(blurred)(x) == pytest.approx(kind(GRAPH)(x), rel=1e-6)
