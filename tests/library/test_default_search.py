"""What `maximize` does when it is given no learner."""

import warnings
from itertools import count

import numpy as np
import pytest
from helpers import gradient_of, make_setting
from log_utility import OPTIMUM, SIMPLEX, WEIGHTS, gradient, value
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from upconcave import (
    BQM0,
    BQN,
    OGA,
    OMBQ,
    AdaGrad,
    Box,
    Budget,
    DownClosed,
    InputError,
    InputWarning,
    Knapsack,
    Polytope,
    Trivial,
    find_counterexample,
    maximize,
    maximize_online,
)
from upconcave.algorithms.controls.linearizations import RampBQM0
from upconcave.kernel import random_stream
from upconcave.library.functions import AnswerRecord, UserObjective
from upconcave.library.geometry import Geometry
from upconcave.library.offline.ascent import Ascent, BoostedAscent
from upconcave.library.offline.slopes import Differences, Gradients
from upconcave.ratio_study.traps import coverage_trap, nonmonotone_trap

OVERLAPPING = sparse.eye_array(2000, 50_000) + sparse.eye_array(2000, 50_000, k=1)


def solve(objective=value, domain=SIMPLEX, **options):
    defaults = {"function_class": "origin", "gradient": gradient, "horizon": 400}
    return maximize(objective, domain, **defaults | options)


def watched(value, gradient, domain):
    return UserObjective(value, gradient, AnswerRecord(), (domain.lower, domain.upper))


@pytest.mark.parametrize(
    "linearization", [Trivial(), BQM0(), BQN(anchor=[0.1] * 3), DownClosed(), RampBQM0()]
)
def test_the_vector_form_plays_what_the_recipe_does(linearization):
    setting = make_setting(SIMPLEX, 30)
    player, rng = OMBQ(AdaGrad(), linearization).start(setting), random_stream(1)
    rule, slopes = linearization.rule(setting), Gradients(watched(value, gradient, SIMPLEX), True)
    ours = BoostedAscent(Geometry(SIMPLEX), setting.start, rule, random_stream(1))
    for _ in range(30):
        player.propose(rng)
        assert ours.action == pytest.approx(player.move.action, abs=1e-12)
        player.update(gradient(player.move.queries))
        ours.play(slopes)


@pytest.mark.parametrize("domain", [SIMPLEX, Budget(3, 1, 1)])
def test_differences_are_unbiased_and_within_their_spread(domain):
    objective, geometry = watched(lambda x: WEIGHTS @ x, None, domain), Geometry(domain)
    objective.record.exact, objective.record.gradients.stated = True, np.linalg.norm(WEIGHTS)
    slopes = Differences(objective, geometry, 1.0, 100, random_stream(0))
    estimates = np.array([slopes.unbiased(domain.center) for _ in range(1500)])
    assert estimates.mean(axis=0) == pytest.approx(geometry.flatten(WEIGHTS), abs=0.25)
    assert np.sqrt((estimates**2).sum(axis=1).mean()) <= slopes.spread()


@pytest.mark.parametrize("feedback", ["gradient", "exact", "value"])
@pytest.mark.parametrize("function_class", ["origin", "general", "nonmono", "downclosed"])
def test_it_nears_the_optimum_within_the_set_and_the_horizon(function_class, feedback):
    asked = []
    result = solve(
        lambda x: asked.append(x) or value(x),
        gradient=lambda x: asked.append(x) or gradient(x),
        function_class=function_class,
        feedback=feedback,
    )
    assert result.value == pytest.approx(OPTIMUM, rel=0.02 if feedback == "value" else 1e-6)
    assert len(asked) == result.queries + result.samples + result.evaluations
    assert result.queries <= (400 if feedback == "gradient" else 800)
    assert np.min(asked) >= 0 and np.sum(asked, axis=1).max() <= 1 + 1e-9
    assert result.certified == (feedback != "value")


def test_it_stops_when_more_rounds_cannot_help():
    assert solve(horizon=10**8).queries < 500
    linear = solve(lambda x: WEIGHTS @ x, gradient=lambda x: WEIGHTS)
    assert linear.queries < 30
    assert linear.upper_bound == pytest.approx(3, rel=1e-4)


@pytest.mark.parametrize("trap", [coverage_trap(), nonmonotone_trap()], ids=lambda t: t.name)
@pytest.mark.parametrize("noise", [0, 0.05])
def test_it_escapes_where_plain_ascent_stays(trap, noise):
    rng, optimum = np.random.default_rng(0), trap.optimum.low

    def slope(x):
        return gradient_of(trap.objective, x) * (1 + noise * rng.uniform(-1, 1))

    loop = Ascent(Geometry(trap.domain), trap.start)
    for _ in range(100):
        loop.step(slope(loop.x))
    assert trap.objective.value(loop.x) < 0.55 * optimum
    options = {"function_class": trap.function_class, "x0": trap.start, "horizon": 300}
    best = maximize(trap.objective.value, trap.domain, gradient=slope, **options)
    assert best.value > 0.99 * optimum


def test_noise_is_averaged_away():
    rng = np.random.default_rng(0)
    noisy = solve(gradient=lambda x: gradient(x) + rng.normal(size=3), horizon=1000)
    blind = solve(lambda x: value(x) + rng.normal(0, 0.02), feedback="value", horizon=1000)
    assert min(noisy.value, value(blind.point)) > 0.98 * OPTIMUM


def test_a_steep_origin_a_thin_side_and_single_precision_on_a_wide_box():
    steep = solve(
        lambda x: WEIGHTS @ np.sqrt(x + 1e-9), gradient=lambda x: WEIGHTS / 2 / np.sqrt(x + 1e-9)
    )
    assert steep.value > 0.999 * np.linalg.norm(WEIGHTS)
    thin = Box(3, 0, [1e-6, 1, 1])
    for feedback in "gradient", "exact":
        assert solve(domain=thin, feedback=feedback).value > 0.999 * value(thin.upper)

    def single(x):
        return WEIGHTS.astype("f4") @ np.log1p((x / 1e5).astype("f4"))

    options = {"function_class": "origin", "gradient_bound": np.linalg.norm(WEIGHTS) / 1e5}
    wide, top = Box(3, 0, 1e5), value(np.ones(3))
    assert solve(single, wide, gradient=None, **options).value > 0.999 * top
    assert maximize_online([single] * 200, wide, **options).rewards[-50:].mean() > 0.9 * top


@pytest.mark.parametrize(
    ("domain", "optimum"),
    [
        (Bounds([0, 0, 0], 2), 11),
        (LinearConstraint([2, 2, 2], 1, 3), 4),
        (LinearConstraint([4, 1, 1], ub=2), 2.75),
        (LinearConstraint(np.eye(3), 0, 5), 27.5),  # bounded, so not cut to the cube
        (LinearConstraint(np.eye(3), ub=5), 5.5),
        ([Bounds(0, 2), LinearConstraint(sparse.csr_array([[4.0, 1, 1]]), ub=2)], 4),
        ([LinearConstraint([1, -1, 0], 0, 0), LinearConstraint([1, 1, 1], ub=1)], 2.5),
        (Polytope(sparse.csr_array(np.ones((2, 3))), [1, np.inf]), 3),
        (Box(3, [1, 2, 0], [1, 2, 0]), 7),
    ],
)
def test_the_sets_that_scipy_users_bring(domain, optimum):
    options = {"function_class": "general", "gradient": lambda x: WEIGHTS}
    result = solve(lambda x: WEIGHTS[None] @ x, domain, **options)
    assert result.value == pytest.approx(optimum)
    assert optimum <= result.upper_bound <= 1.25 * optimum


def test_constraints_that_do_not_fit_are_refused():
    for domain, message in [
        ([LinearConstraint([1, 1]), LinearConstraint([1, 1, 1])], "disagree"),
        ([Bounds(0, 1), Bounds(0, 2)], "one Bounds"),
        (Bounds([0, 0, 0], np.inf), "unbounded"),
        (LinearConstraint([1, 1, 1], lb=5), "empty"),
        (LinearConstraint(np.eye(3) - np.eye(3, k=1), 0, 1e-12), "too small"),
        (LinearConstraint(np.ones((2, 3)), ub=[1, np.nan]), "NaN"),
        (LinearConstraint(OVERLAPPING, ub=1), "at most 300 coordinates.*disjoint or nested"),
    ]:
        with pytest.raises(InputError, match=message):
            solve(domain=domain)


def test_a_knapsack_of_any_dimension():
    costs = np.arange(1.0, 5001)
    domain = Polytope(costs[None], [55])
    assert isinstance(domain, Knapsack)
    assert solve(np.sum, domain, gradient=np.ones_like).value == pytest.approx(10)


@pytest.mark.parametrize("base", [None, OGA()], ids=repr)
def test_the_answer_is_no_worse_than_the_point_nearest_to_x0(base):
    assert solve(x0=[1.8, 1.2, 0], horizon=1, base=base).value == pytest.approx(OPTIMUM)


@pytest.mark.parametrize("base", [None, OGA()], ids=repr)
@pytest.mark.parametrize("stop", [lambda: True, lambda: next(iter([]))])
def test_a_callback_stops_the_run_and_voids_the_theorem(base, stop):
    calls = count(1)
    result = solve(callback=lambda x: next(calls) == 5 and stop(), base=base)
    assert (result.queries, result.error) == (5, None)
    assert result.value > value(SIMPLEX.center)


def test_a_generator_seeds_the_run():
    def point(seed):
        return solve(feedback="value", horizon=20, seed=seed).point.tolist()

    rng = np.random.default_rng(0)
    assert point(rng) == point(np.random.default_rng(0)) != point(rng)


@pytest.mark.parametrize("calls", [3, 12, 40, 150])
@pytest.mark.parametrize(
    "run",
    [
        lambda f: solve(f, gradient=None),
        lambda f: solve(f, feedback="value", horizon=10),
        lambda f: solve(f, gradient=None, base=OGA(), gradient_bound=4),
        lambda f: maximize_online([f] * 99, SIMPLEX, function_class="origin", gradient_bound=4),
        lambda f: find_counterexample(f, SIMPLEX, function_class="origin"),
    ],
)
def test_the_end_of_a_users_stream_passes_through(run, calls):
    stream = iter([1.0] * calls)
    with pytest.raises(StopIteration):
        run(lambda x: next(stream) * value(x))


@pytest.mark.parametrize("feedback", ["gradient", "exact", "noisy"])
@pytest.mark.parametrize("kind", ["knapsack", "groups", "polytope", "box"])
def test_the_units_do_not_matter(kind, feedback):
    rng = np.random.default_rng(1)
    weights, costs = rng.lognormal(0, 1, 8), rng.uniform(0.5, 2, (2, 8))
    halves = np.kron(np.eye(2), np.ones(4)) * costs[0]
    rows = {"knapsack": costs[:1], "groups": halves, "polytope": costs, "box": 0 * costs}[kind]
    name, price = ("nonmono", 1.2) if kind == "box" else ("origin", 0)

    def share(units):
        domain, seen = [Bounds(0, units), LinearConstraint(rows / units, ub=1.5)], []

        def slope(x):
            noise = rng.normal(0, 0.1, 8) if feedback == "noisy" else 0
            return weights * (3 / (1 + 3 * x / units) - price + noise) / units

        best = maximize(
            lambda x: weights @ (np.log1p(3 * x / units) - price * x / units),
            domain,
            gradient=feedback != "exact" and slope,
            function_class=name,
            horizon=400,
            callback=seen.append,
        )
        assert (np.array(seen) <= units * (1 + 1e-9)).all()
        assert (rows / units @ best.point).max() <= 1.5 + 1e-9
        return best.value

    assert share(np.logspace(-5, 0, 8)) == pytest.approx(share(np.ones(8)), rel=0.005)


def test_a_stated_bound_is_in_the_users_units():
    domain, slopes = Box(2, 0, [1, 1e-3]), np.array([1, 1e3])
    with pytest.raises(InputError, match="gradient_bound is 10"):
        solve(lambda x: slopes @ x, domain, gradient=lambda x: slopes, gradient_bound=10)


def test_from_few_values_quality_falls_gently_and_with_a_warning():
    size, rng = 200, np.random.default_rng(1)
    weights, budget = rng.lognormal(0, 1, size), Budget(size, 20)

    def found(**options):
        return solve(lambda x: weights @ np.log1p(2 * x), budget, **options).value

    top = found(gradient=lambda x: 2 * weights / (1 + 2 * x))
    with pytest.warns(InputWarning, match="horizon=804") as caught:
        horizons = np.geomspace(60, 450, 18).astype(int)
        shares = [found(gradient=None, horizon=horizon) / top for horizon in horizons]
    assert len(caught) == len(horizons) and caught[0].filename == __file__
    assert np.abs(np.diff(shares)).max() < 0.12 and shares[-1] > 0.95
    with warnings.catch_warnings(action="error"):
        assert found(gradient=None, horizon=804) > 0.99 * top


def test_one_function_may_return_the_value_and_the_gradient():
    calls = []

    def both(x):
        calls.append(x)
        return value(x), gradient(x)

    joint, apart = solve(both, gradient=True), solve()
    assert joint.point.tolist() == apart.point.tolist()
    assert len(calls) < apart.queries + apart.samples + apart.evaluations
    assert find_counterexample(both, SIMPLEX, gradient=True, function_class="origin") is None
    run = maximize_online([both] * 99, SIMPLEX, gradients=True, function_class="origin")
    assert run.rewards[-1] > 0.9 * OPTIMUM
    with pytest.raises(InputError, match=r"must return \(value, gradient\)"):
        solve(gradient=True)


def test_a_shared_call_hides_no_noise():
    rng = np.random.default_rng(0)
    best = solve(lambda x: (value(x), gradient(x) + rng.normal(size=3)), gradient=True)
    assert best.upper_bound is None


@pytest.mark.parametrize("least", [-np.inf, 1])
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_one_from_each_group_at_a_thousand_coordinates(form, least):
    """Within a group, the optimum of Σ w·√x has x ∝ w²."""
    weights = np.random.default_rng(0).uniform(1, 2, 1000)
    groups = LinearConstraint(form(np.kron(np.eye(100), np.ones(10))), least, 1)
    best = solve(
        lambda x: weights @ np.sqrt(x + 1e-12),
        [Bounds(0, np.inf), groups],
        gradient=lambda x: weights / 2 / np.sqrt(x + 1e-12),
        function_class="general",
    )
    optimum = np.linalg.norm(weights.reshape(100, 10), axis=1).sum()
    assert best.value == pytest.approx(optimum, rel=1e-4) and best.upper_bound >= optimum


@pytest.mark.parametrize(
    ("constraint", "bounds", "x0"),
    [
        (LinearConstraint([[1, 1, 1], [1, 2, 2]], [1, 1.7], [1, 1.7]), Bounds(0, 1), None),
        (
            LinearConstraint([[1, 1, 2], [1, 2, 1]], ub=2),
            Bounds([1, 0, 0], [1 + 1e-12, 1, 1]),
            None,
        ),
        (LinearConstraint([[1, 1, 2], [1, 2, 1]], ub=2), Bounds([1, 0, 0], [1 + 1e-6, 1, 1]), None),
        (
            LinearConstraint([[4e-4, 2, 2], [2e-4, 4, 1]], ub=[2, 1]),
            Bounds(0, [1e4, 1, 1]),
            [1e4, 0, 1],
        ),
        (LinearConstraint([[4e-6, 1, 3], [3e-6, 4, 2]], ub=[1, 3]), Bounds(0, [1e6, 1, 1]), None),
        (LinearConstraint([1, 1, 0], ub=1500), Bounds(0, [1e3, 1e3, 0]), None),
    ],
)
def test_sides_that_are_fixed_thin_or_far_apart(constraint, bounds, x0):
    slopes = WEIGHTS / np.maximum(bounds.ub, 1e-3)
    optimum = -milp(-slopes, constraints=constraint, bounds=bounds).fun
    options = {"function_class": "general", "gradient": lambda x: slopes, "x0": x0}
    best = solve(lambda x: slopes @ x, [constraint, bounds], **options)
    assert best.value == pytest.approx(optimum, rel=1e-6)
    assert np.min(constraint.residual(best.point)) > -1e-7


@pytest.mark.parametrize("least", [0, 1])
def test_the_papers_algorithm_plays_on_small_groups(least):
    groups = LinearConstraint([[1, 1, 0], [1, 1, 1]], [0, least], [0.5, 1])
    best = solve(domain=groups, function_class="general", base=OGA(), x0=[0, 0, 1])
    assert best.value == pytest.approx(
        solve(domain=groups, function_class="general").value, rel=0.01
    )


@pytest.mark.parametrize("limits", [(2, 0), (0.4, 0), (3.5, 2.5), (5, 0), (4.5, 4.5), (2, 2)])
def test_the_top_of_a_plane_on_a_budget(limits):
    budget, total = Budget(5, *limits), LinearConstraint(np.ones(5), *limits[::-1])
    for direction in np.random.default_rng(0).normal(size=(6, 5)) + np.arange(-2, 4)[:, None]:
        top = -milp(-direction, constraints=total, bounds=Bounds(0, 1)).fun
        assert Geometry(budget).highest(direction) == pytest.approx(top)
