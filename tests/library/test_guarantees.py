"""What is printed must be true. Each test reads the text, and holds it to a known optimum."""

import itertools
import os
import re

import numpy as np
import pytest
from known_optima import FAMILIES, covering, directed_cut, kinked, negative_below, weak

from upconcave import (
    OGA,
    Box,
    Budget,
    InputError,
    InputWarning,
    OnlineMaximizer,
    Polytope,
    maximize,
    maximize_online,
)
from upconcave.function_classes import DeclaredClass
from upconcave.library.geometry import Geometry
from upconcave.library.offline.certificate import Certificate, Tangent

SEEDS = int(os.environ.get("UPCONCAVE_GUARANTEE_SEEDS", "12"))
PRECISIONS = [
    lambda value: value,
    lambda value: lambda x: float(np.float32(value(x.astype("f4").astype(float)))),
    lambda value: lambda x: float(np.float32(3 * value(x))) / 3,  # no digit gives it away
]


def solve(known, value=None, **options):
    options = {"gradient": known.gradient, "progress": False} | known.options | options
    return maximize(value or known.value, known.domain, **options)


def promised(result, optimum):
    """The least value that the printed guarantee allows."""
    ratio, error = re.search(r">= (\S+) \* max f(?: - ([\d.e+-]+))?", result.guarantee).groups()
    return float(ratio) * optimum - float(error or 0)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("feedback", ["gradient", "exact"])
def test_no_certificate_is_false(family, feedback):
    """Short runs end on poor points, where a bound is most easily too low."""
    bounds = 0
    for seed in range(SEEDS):
        rng = np.random.default_rng(seed)
        known, horizon = (
            family(rng),
            rng.choice([8, 12, 30] if feedback == "gradient" else [30, 90]),
        )
        value = PRECISIONS[seed % 3](known.value)
        result = solve(known, value, feedback=feedback, horizon=horizon, seed=seed)
        assert known.domain.contains(result.point)
        if result.upper_bound is not None:
            bounds += 1
            assert result.upper_bound >= known.optimum
        if result.certified:
            assert float(re.search(r"<= (\S+)\)", result.guarantee)[1]) >= known.optimum
            assert result.value >= promised(result, known.optimum)
            assert result.value >= result.ratio * known.optimum - result.error
    assert bounds >= SEEDS / 2


@pytest.mark.parametrize("family", [kinked, covering, directed_cut, weak])
@pytest.mark.parametrize("noisy", ["gradient", "both", "value"])
def test_under_noise_the_promise_holds_on_average(family, noisy):
    for seed in range(SEEDS // 12):
        rng = np.random.default_rng(seed)
        known = family(rng)
        spread = known.steepest / np.sqrt(known.domain.dimension)

        def value(x, known=known, rng=rng):
            return known.value(x) + (noisy != "gradient") * known.optimum * rng.uniform(-0.2, 0.2)

        def gradient(x, known=known, rng=rng, spread=spread):
            return known.gradient(x) + spread * rng.uniform(-1, 1, len(x))

        options = {"gradient": gradient, "feedback": "value" if noisy == "value" else "gradient"}
        runs = [
            solve(known, value, horizon=150, seed=rng, gradient_bound=bound, **options)
            for bound in (None, 2 * known.steepest) * 2
        ]
        assert all(run.upper_bound is None and not run.certified for run in runs)
        promises = [promised(run, known.optimum) for run in runs]
        assert np.mean([known.value(run.point) for run in runs]) >= max(promises)
        assert noisy != "gradient" or max(promises) > 0 or family is not covering


def rarely(chance):
    """Noise of mean 0 that a few calls do not reveal: the answer is nearly always too small."""
    return lambda rng, answer: answer * (0.2 + 0.8 * (rng.random() < chance) / chance)


NOISES = {
    "none": lambda rng, answer: answer,
    "normal": lambda rng, answer: answer * (1 + 0.1 * rng.normal(size=np.shape(answer))),
    "heavy tails": lambda rng, answer: answer * (1 + 0.1 * rng.standard_t(2.5)),
    "rare": rarely(0.02),
    "very rare": rarely(0.001),
}


@pytest.mark.filterwarnings("ignore::upconcave.InputWarning")
@pytest.mark.parametrize("noise", NOISES)
@pytest.mark.parametrize("answers", ["gradients", "values and gradients", "values"])
def test_a_guarantee_is_true_or_names_the_noise_that_it_assumed_away(noise, answers):
    for seed in range(SEEDS):
        rng = np.random.default_rng([seed, len(noise), len(answers)])
        known, declared = rng.choice(FAMILIES)(rng), noise != "none" and rng.random() < 0.5

        def answer(kind, function, rng=rng):
            disturb = NOISES[noise if kind in answers else "none"]
            return lambda x: disturb(rng, function(x))

        options = {
            "gradient": answers != "values" and answer("gradients", known.gradient),
            "noisy": declared and (answers != "gradients" or "gradients"),
            "horizon": rng.choice([20, 60, 200]),
        }
        try:
            runs = [solve(known, answer("values", known.value), seed=rng, **options) for _ in "123"]
        except InputError as error:  # noise in values that were said to be exact
            assert noise != "none" and not declared, error
            continue
        assert all(known.domain.contains(run.point) for run in runs)
        excused = [
            noise != "none" and any(kind in answers for kind in (run.assumed_exact or "").split())
            for run in runs
        ]
        assert not (declared and any(excused))
        for run in itertools.compress(runs, excused):
            assert f"assuming exact {run.assumed_exact}" in run.guarantee
        binding = [run for run, excuse in zip(runs, excused, strict=True) if not excuse]
        for run in binding:
            assert run.upper_bound is None or run.upper_bound >= known.optimum
            assert not run.certified or known.value(run.point) >= promised(run, known.optimum)
        if theorems := [run for run in binding if run.condition is None and run.error is not None]:
            slack = [known.value(run.point) - promised(run, known.optimum) for run in theorems]
            assert np.mean(slack) >= 0


def test_gradients_that_are_said_to_be_noisy_give_no_certificate():
    options = {"function_class": "origin", "gradient": np.ones_like, "horizon": 50}
    runs = [maximize(np.sum, Budget(3, 1), noisy=n, **options) for n in (False, "gradients", True)]
    assert [run.assumed_exact for run in runs] == ["values and gradients", "values", None]
    assert [run.upper_bound is None for run in runs] == [False, True, True]
    with pytest.raises(InputError, match="noisy must be"):
        maximize(np.sum, Budget(3, 1), noisy="gradient", **options)
    with pytest.raises(InputError, match="does not fit noisy=True"):
        maximize(np.sum, Budget(3, 1), noisy=True, feedback="exact", **options)


def test_the_theorems_errors_in_closed_form():
    rng, weights, alpha = np.random.default_rng(0), np.array([3.0, 2, 1]), 1 - 1 / np.e
    options = {"function_class": "origin", "gradient_bound": 5}
    noisy = maximize(
        lambda x: weights @ x,
        Budget(3, 1),
        gradient=lambda x: weights + rng.uniform(-0.5, 0.5, 3),
        horizon=200,
        **options,
    )
    # β·D·B·√(2/T), with D = √2 and T half of the horizon.
    assert noisy.error == pytest.approx(alpha * 2 * 5 / 10)
    assert not noisy.estimated
    # Two rounds cannot pay for a tangent, so there is no certificate.
    with pytest.warns(InputWarning):
        few = maximize(lambda x: weights @ x, Budget(3, 1), horizon=2, **options)
    assert few.error == pytest.approx(alpha * 2 * (5 * 3 / 2**0.5), rel=1e-3)


def test_a_promise_that_needs_the_box_says_so():
    domain = Polytope([[-1, -1], [0.8, 1]], [-1, 1])

    def value(x):
        return x[0] + 1.7 * x[1] - x[0] * x[1] - 0.97

    def gradient(x):
        return np.array([1 - x[1], 1.7 - x[0]])

    options = {"function_class": "general", "horizon": 300}
    paper = maximize(value, domain, gradient=gradient, base=OGA(), **options)
    run = maximize_online([value] * 9, domain, gradients=[gradient] * 9, function_class="general")
    for result in paper, run:
        assert result.guarantee.endswith(", if f >= 0 on the box around the set")
    usual = maximize(value, domain, gradient=gradient, **options)
    assert (usual.value, usual.condition, usual.certified) == (pytest.approx(0.73), None, True)


def test_only_a_certificate_drops_the_condition():
    for seed in range(SEEDS // 2):
        known = negative_below(np.random.default_rng(seed))
        result = solve(known, horizon=2 + 3 * seed)
        assert (result.condition is None) == result.certified


@pytest.mark.parametrize(
    ("domain", "name", "condition"),
    [
        (Budget(2, 1), "general", None),
        (Box(2, 0.2, 0.7), "general", None),
        (Box(2), "nonmono", None),
        (Budget(2, 1), "downclosed", "f >= 0 on the unit cube"),
    ],
)
def test_a_condition_is_left_out_where_the_set_implies_it(domain, name, condition):
    assert maximize(np.sum, domain, function_class=name, horizon=50).condition == condition


@pytest.mark.parametrize(
    ("value", "gradient"),
    [
        (np.sum, np.zeros_like),  # a wrong gradient, or noise that is nearly always 0
        (np.sum, lambda x: np.full(3, 0.01)),
        (lambda x: 1 + x[0] - x[1], lambda x: np.array([1.0, -1, 0])),  # not monotone
        (lambda x: x.sum() ** 4, lambda x: np.full(3, 4 * x.sum() ** 3)),  # convex
    ],
)
def test_answers_that_contradict_the_class_void_the_certificate(value, gradient):
    result = maximize(value, Budget(3, 2), gradient=gradient, function_class="origin", horizon=60)
    assert (result.upper_bound, result.certified) == (None, False)


def test_noise_that_the_first_trials_miss_voids_the_certificate():
    rng = np.random.default_rng(0)

    def gradient(x):
        return np.array([2.0, 1.0]) + (x[0] > 0.6) * rng.uniform(0, 0.5, 2)

    options = {"function_class": "origin", "gradient": gradient, "horizon": 60}
    assert maximize(lambda x: x @ [2, 1], Budget(2, 1), **options).upper_bound is None


def test_values_of_few_digits_give_no_false_bound():
    for digits in (2, 3, 4, 6):
        result = maximize(
            lambda x, n=digits: round(x @ [0.3, 0.7, 0.71], n),
            Budget(3, 1),
            function_class="origin",
            horizon=100,
        )
        assert (result.upper_bound or np.inf) >= 0.71
        assert result.value > 0.69


def test_printed_numbers_are_rounded_to_the_safe_side():
    result = maximize(np.sum, Box(2), function_class="downclosed", base=OGA(), horizon=7)
    assert "0.3678 *" in result.guarantee
    assert -promised(result, 0) >= result.error


@pytest.mark.parametrize("chance", [1e-2, 1e-5])
def test_rare_ones_among_zeros_are_noise(chance):
    slopes, rng = chance * np.array([1.0, 2, 3]), np.random.default_rng(0)
    options = {"function_class": "origin", "gradient_bound": 4 * chance, "value_bound": 1}
    runs = [
        maximize(
            lambda x: float(rng.random() < slopes @ x),
            Budget(3, 1),
            gradient=lambda x: slopes,
            horizon=400,
            seed=seed,
            **options,
        )
        for seed in range(6)
    ]
    assert not any(run.certified for run in runs)
    truth = np.mean([slopes @ run.point for run in runs])
    assert truth >= max(promised(run, 3 * chance) for run in runs)


def test_exact_feedback_refuses_a_best_value_that_was_luck():
    calls = itertools.count()
    with pytest.raises(InputError, match="use feedback='value'"):
        maximize(
            lambda x: x.sum() + 9 * (next(calls) == 20),  # the start's score
            Budget(3, 1),
            function_class="origin",
            horizon=50,
        )


def test_a_negative_function_gets_no_promise_without_a_condition():
    rng, cube, options = np.random.default_rng(0), Box(2), {"function_class": "origin"}

    def loss(x):
        return x.sum() - 100

    def noisy(x):
        return loss(x) + rng.uniform(-1, 1)

    live = OnlineMaximizer(cube, feedback="value", gradient_bound=2, **options)
    assert live.condition is None
    live.tell([loss(x) for x in live.ask().queries])
    for result in (
        live,
        maximize_online([loss] * 9, cube, gradients=[np.ones_like] * 9, **options),
        maximize(noisy, cube, gradient=np.ones_like, horizon=50, **options),
        maximize(noisy, cube, gradient=np.ones_like, horizon=50, base=OGA(), **options),
        maximize(lambda x: 1e-14 * loss(x), cube, horizon=50, **options),
    ):
        assert result.guarantee.endswith(", if f >= 0 on the set")


def test_a_negative_value_at_the_origin_is_found():
    options = {"gradient": np.ones_like, "gradient_bound": 2, "base": OGA(), "horizon": 50}
    with pytest.raises(InputError, match="must not be negative"):
        maximize(lambda x: x.sum() - 0.9, Box(2), function_class="origin", **options)


@pytest.mark.parametrize("corner", [-1e12, 1e11, 1e12, 1e13])
def test_a_box_far_from_the_origin_keeps_a_true_bound(corner):
    slopes = np.array([0.37, 0.74, 1.11])
    result = maximize(
        lambda x: slopes @ (x - corner),
        Box(3, corner, corner + 1),
        gradient=lambda x: slopes,
        function_class="general",
        horizon=60,
    )
    assert result.upper_bound >= slopes.sum()


def test_no_bound_is_below_a_value_seen_long_ago():
    certificate = Certificate(Geometry(Box(1)), DeclaredClass("origin"))
    certificate.witness(np.ones(1), 5.0)
    for _ in range(99):
        certificate.witness(np.zeros(1), 0.0)
    certificate.add(Tangent(np.zeros(1), 0.0, np.ones(1), np.ones(1)))
    assert certificate.bound is None
