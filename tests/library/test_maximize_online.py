import itertools
import math

import numpy as np
import pytest
from matplotlib.figure import Figure

from upconcave import IA, OGA, OTB, Box, Budget, InputError, maximize_online

SIMPLEX = Budget(2, at_most=1)
PRICES = np.repeat([[1.0, 0.0], [0.0, 1.0]], 300, axis=0)
VALUES = [lambda x, p=p: p @ x for p in PRICES]
GRADIENTS = [lambda x, p=p: p for p in PRICES]


def play(values=VALUES, domain=SIMPLEX, **options):
    defaults = {"function_class": "origin", "gradients": GRADIENTS}
    return maximize_online(values, domain, **defaults | options)


@pytest.mark.parametrize("feedback", ["gradient", "semibandit", "exact", "value", "bandit"])
@pytest.mark.parametrize("function_class", ["origin", "general", "nonmono"])
def test_each_reward_is_that_of_the_point_played(function_class, feedback):
    run = play(function_class=function_class, feedback=feedback)
    assert run.rewards == pytest.approx((run.points * PRICES).sum(axis=1))
    assert all(SIMPLEX.contains(x) for x in run.points)
    assert run.rewards.sum() >= run.ratio * 300 - run.regret
    assert run.estimated


def test_gradients_arrive_without_added_noise():
    run = play(base=OGA(), function_class="general", gradient_bound=1)
    x, step = SIMPLEX.center, math.sqrt(2 / 600)
    for point, prices in zip(run.points, PRICES, strict=True):
        assert point == pytest.approx(x)
        x = SIMPLEX.project(x + step * prices)
    assert run.regret == pytest.approx(math.sqrt(2 * 600) / 2)
    assert (run.queries, run.samples, run.evaluations) == (600, 0, 600)


@pytest.mark.parametrize("function_class", ["origin", "general"])
def test_a_bandit_calls_each_function_once_at_the_point_played(function_class):
    rng, calls = np.random.default_rng(0), []

    def noisy(t, x):
        calls.append((t, x, VALUES[t](x) + rng.uniform(-0.1, 0.1)))
        return calls[-1][2]

    run = play(
        (lambda x, t=t: noisy(t, x) for t in range(600)),
        function_class=function_class,
        feedback="bandit",
        value_bound=1.1,
        gradient_bound=1,
    )
    rounds, points, rewards = zip(*sorted(calls, key=lambda call: call[0]), strict=True)
    assert rounds == tuple(range(600))
    assert np.array_equal(points, run.points)
    assert np.array_equal(rewards, run.rewards)


def test_a_dynamic_learner_beats_every_fixed_point():
    fixed, moving = play(base=IA()), play(base=IA(), path_length=math.sqrt(2))
    assert moving.rewards.sum() > 500
    assert moving.regret > fixed.regret
    assert "path" in str(moving)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"values": VALUES[0]}, "sequence of functions"),
        ({"values": []}, "from 1 to"),
        ({"values": itertools.repeat(VALUES[0])}, "1,000,000"),
        ({"values": VALUES[:5]}, "5 values and 600 gradients"),
        ({"values": [*VALUES[:-1], 3.0]}, r"values\[599\] must be a function"),
        ({"values": VALUES * 2, "gradients": None, "domain": Box(10**5)}, "times the dimension"),
        ({"values": [*VALUES[:99], lambda x: math.nan, *VALUES[100:]]}, r"values\[99\].*NaN"),
        ({"algorithm": OTB(OGA())}, "is offline"),
        ({"base": IA(), "feedback": "bandit"}, "does not convert dynamic regret"),
        ({"path_length": 1}, "moving comparator"),
        ({"comparator": "worst"}, "must be 'best'"),
        ({"comparator": [1, 1]}, "comparator is outside"),
        ({"comparator": PRICES[:5]}, "comparator has shape"),
        ({"domain": Budget(2, 0)}, "single point"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        play(**options)


def test_the_default_samples_no_later_round():
    run = play(gradients=[lambda x, p=p: 3 * p for p in PRICES])
    assert (repr(run.algorithm), run.samples) == ("OMBQ(AdaGrad(), BQM0())", 0)
    assert run.regret == pytest.approx((1 - 1 / math.e) * math.sqrt(2) * 3 * math.sqrt(2 * 600))


def test_the_realised_regret_and_its_plot():
    run = play(comparator=PRICES, x0=[0, 1])
    assert run.points[0] == pytest.approx([0, 1])
    rounds, earned = np.arange(1, 601), np.cumsum((run.points * PRICES).sum(axis=1))
    assert run.realised_regret() == pytest.approx(rounds - earned)
    lines = run.plot(Figure().subplots()).lines
    assert lines[-1].get_ydata() == pytest.approx(run.ratio * rounds - earned)
    with pytest.raises(InputError, match="no comparator"):
        play(VALUES[:2], gradients=None).realised_regret()


@pytest.mark.parametrize("gradients", [GRADIENTS[297:305], None])
def test_the_best_fixed_point_is_found(gradients):
    run = play(VALUES[297:305], gradients=gradients, comparator="best")
    assert run.comparator == pytest.approx([0, 1], abs=1e-6)
    assert run.comparator_rewards.sum() == pytest.approx(5)
