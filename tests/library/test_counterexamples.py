import numpy as np
import pytest

from upconcave import Box, Budget, InputError, find_counterexample


def logs(x):
    return np.log1p(x).sum()


def convex(x):
    """The slope doubles along each side of the cube, and the worst chord needs gamma = 2/3."""
    return (x + x**2 / 2).sum()


def search(value, dimension=4, **options):
    options = {"function_class": "origin", "trials": 200} | options
    return find_counterexample(value, Budget(dimension, at_most=1), **options)


@pytest.mark.parametrize("dimension", [1, 4, 200])
@pytest.mark.parametrize(
    ("value", "options"),
    [
        (logs, {"gradient": lambda x: 1 / (1 + x), "curvature": 0.5, "mu": 0.25}),
        (lambda x: 1e9 + logs(x), {"gradient": lambda x: 1 / (1 + x)}),
        (lambda x: logs(1000 * x), {"gradient": lambda x: 1000 / (1 + 1000 * x)}),
        (lambda x: 1 - np.prod(1 - x), {}),
        (lambda x: np.minimum(x, 0.3).sum(), {"gradient": lambda x: 1.0 * (x < 0.3)}),
        (lambda x: x @ (1 - x), {"function_class": "nonmono", "mu": 2}),
        (convex, {"gamma": 2 / 3}),
        (lambda x: 0, {}),
    ],
)
def test_members_pass_at_their_tightest_constants(value, options, dimension):
    assert search(value, dimension, **options) is None


@pytest.mark.parametrize("dimension", [4, 200])
@pytest.mark.parametrize(
    ("value", "options", "condition"),
    [
        (lambda x: logs(x) - 0.01, {}, "non-negative"),
        (lambda x: x @ (1 - x), {}, "monotone"),
        (lambda x: logs(x[1:]) + 1 - 0.1 * x[0], {"trials": 2000}, "monotone"),
        (lambda x: x.sum() + x[0] * x[1], {}, "up-concave"),
        (convex, {"gamma": 0.7}, "up-concave"),
        (logs, {"mu": 0.4}, "up-concave"),
        (logs, {"curvature": 0.4}, "curvature"),
        (logs, {"gradient": lambda x: np.r_[0.0, 1 / (1 + x[1:])]}, "gradient"),
    ],
)
def test_outsiders_are_caught(value, options, condition, dimension):
    found = search(value, dimension, **options)
    assert found.condition == condition
    assert str(found).startswith(f"{condition} fails")


def test_the_points_bear_the_counterexample_out():
    found = search(logs, curvature=0.4)
    gains = [logs(start + found.step) - logs(start) for start in (found.x, found.y)]
    assert gains[1] < 0.6 * gains[0]


def test_nonmono_is_tested_on_the_whole_cube():
    found = find_counterexample(lambda x: 0.5 - x[0], Box(1, 0, 0.5), function_class="nonmono")
    assert found.condition == "non-negative"


def test_noise_is_refused():
    rng = np.random.default_rng(0)
    with pytest.raises(InputError, match="without its noise"):
        search(lambda x: rng.random())


def test_single_precision_is_not_taken_for_a_fault():
    weights, options = (
        np.linspace(0.1, 10, 8, dtype="f4"),
        {"function_class": "origin", "trials": 60},
    )
    assert not find_counterexample(lambda x: weights @ np.log1p(x.astype("f4")), Box(8), **options)
    convex = find_counterexample(lambda x: weights @ x.astype("f4") ** 2, Box(8), **options)
    assert convex.condition == "up-concave"
