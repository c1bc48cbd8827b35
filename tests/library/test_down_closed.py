import math

import numpy as np
import pytest

from upconcave import (
    OGA,
    OMBQ,
    Box,
    Budget,
    DownClosed,
    InputError,
    OracleSet,
    Polytope,
    find_counterexample,
    maximize,
    maximize_online,
)


def cut(x):
    return x[0] * (1 - x[1])


def slope(x):
    return np.array([1 - x[1], -x[0]])


def solve(domain, **options):
    options = {"function_class": "downclosed", "gradient": slope, "horizon": 20} | options
    return maximize(cut, domain, **options)


def below(normal, limit):
    """A half of the square, known by its oracle."""
    normal = np.array(normal, float)
    return OracleSet(
        lambda x: normal if normal @ x > limit else None, center=[0.5, 0.1], radius=0.1, diameter=2
    )


@pytest.mark.parametrize(
    ("domain", "feedback", "stack"),
    [
        (Box(2), "gradient", "OMBQ(AdaGrad(), DownClosed())"),
        (Budget(2, 1), "bandit", "SFTT(BaselineFOTZO(Hedged(OMBQ(AdaGrad(), DownClosed()))))"),
        # Its second row has a negative entry, and is implied by the first.
        (Polytope([[2, 1], [1, -1]], [1, 0.5]), "gradient", "OMBQ(AdaGrad(), DownClosed())"),
        (below([1, 1], 1), "gradient", "OMBQ(SO_OGA(), DownClosed())"),
    ],
)
def test_the_default_projects_where_it_can(domain, feedback, stack):
    best = solve(domain, feedback=feedback)
    assert (repr(best.algorithm), best.ratio) == (f"OTB({stack})", 1 / math.e)


def test_the_answer_may_go_beyond_what_is_played():
    assert solve(Budget(2, 1), horizon=300).value > 0.95


def test_online_it_earns_more_than_nonmono():
    earned = {
        name: maximize_online(
            [cut] * 300, Budget(2, 1), gradients=[slope] * 300, function_class=name, base=OGA()
        ).rewards.mean()
        for name in ("downclosed", "nonmono")
    }
    assert earned["downclosed"] > 0.58 > 0.5 > earned["nonmono"]


@pytest.mark.parametrize(
    ("domain", "options", "message"),
    [
        (Budget(2, 1, at_least=0.1), {}, "holds the origin"),
        (Box(2, upper=2), {}, "unit cube"),
        (Polytope([[-1, 1]], [0]), {}, "down-closed"),
        (Polytope([[-0.001, 1]], [0.5]), {}, "down-closed"),
        (below([-1, 1], 0), {}, "down-closed"),
        (Box(2), {"gamma": 0.5}, "not downclosed"),
        (Box(2), {"algorithm": OGA()}, "only for monotone"),
        (
            Polytope([[-1, 1]], [0]),
            {"function_class": "nonmono", "algorithm": OMBQ(OGA(), DownClosed())},
            "DownClosed needs a down-closed",
        ),
    ],
)
def test_what_the_lemma_does_not_cover_is_refused(domain, options, message):
    with pytest.raises(InputError, match=message):
        solve(domain, **options)


def test_the_function_is_tested_on_the_whole_cube():
    options = {"domain": Box(2, upper=0.5), "function_class": "downclosed", "trials": 50}
    assert find_counterexample(cut, **options) is None
    assert find_counterexample(lambda x: 0.5 - x[0], **options).condition == "non-negative"
