"""The two wrappers of the library's live learner."""

import numpy as np
import pytest
from helpers import (
    Listener,
    assert_mean,
    build,
    gradient_of,
    linear,
    make_game,
    make_setting,
    monotone_quadratic,
    watch,
)

from upconcave import (
    BQM0,
    FOTZO,
    OMBQ,
    AdaGrad,
    BaselineFOTZO,
    Box,
    Budget,
    Hedged,
    InputError,
    OnlineMaximizer,
)
from upconcave.kernel import Engine, random_stream
from upconcave.ratio_study.traps import nonmonotone_trap


def test_the_baseline_keeps_the_mean_and_cuts_the_variance():
    objective, heard = linear(1.0, 0.3, 0.6), {}
    for wrapper in FOTZO, BaselineFOTZO:
        listener, setting = Listener(), make_setting(Box(3, 0, 2), 4000)
        make_game(wrapper(OMBQ(listener, BQM0()), delta=0.2), setting, objective).play()
        heard[wrapper] = np.array(listener.heard)
    estimates = heard[BaselineFOTZO]
    assert not estimates[:8].any()
    assert_mean(estimates[8:], 0.8 * objective.linear, precision=0.1)
    assert estimates.var(axis=0).sum() < heard[FOTZO].var(axis=0).sum() / 30


def test_no_estimate_is_longer_than_the_learner_was_told():
    listener, rng = Listener(), random_stream(0)
    player = BaselineFOTZO(OMBQ(listener, BQM0())).start(make_setting(Budget(3, 1), 500))
    for _ in range(500):
        player.propose(rng)
        player.update(rng.choice([-1.0, 1.0], (1, 1)))  # a cubic through these overshoots
    longest = np.linalg.norm(listener.heard, axis=1).max()
    assert longest == pytest.approx(listener.settings[0].gradient_bound)


def test_the_hedge_tells_its_learner_an_unbiased_gradient_from_one_query_a_round():
    listener, objective = Listener(), monotone_quadratic(3, 0)
    setting = make_setting(Box(3), 3000)
    _, game = watch(Hedged(listener), setting, objective)
    assert game.queries == 3000
    assert_mean(listener.heard, gradient_of(objective, setting.start), precision=0.03)
    assert np.linalg.norm(listener.heard, axis=1).max() <= listener.settings[0].gradient_bound


def test_the_hedges_gain_has_the_mean_of_the_gap_in_value():
    """f = x − x² is worth more at 0.5 than at 1, and has no slope there."""
    rng, gains = random_stream(0), []
    player = Hedged(Listener()).start(make_setting(Box(1), 1))
    for _ in range(3000):
        player.plain.memory[0], player.weight[:] = 1.0, (0.5, 1e4)
        player.propose(rng)
        player.update(1 - 2 * player.move.queries)
        gains.append(3 * (player.weight[0] - 0.5) * np.sqrt(2 * player.weight[1]))
    assert_mean(gains, -0.25, precision=0.04)


def test_the_bounds_in_closed_form():
    setting = make_setting(Box(4), 10_000)  # D = 2, r = 1/2, and B = B₀ = 1; β = 1/2
    adagrad = 2 * np.sqrt(2 * 10_000) / 2
    assert Hedged(AdaGrad()).bound(setting) == pytest.approx(3 * adagrad + 2 * np.sqrt(60_000))
    delta = 0.5 * 2.5 / 10
    learning, bias = adagrad * 0.75 * 2 * 4 / delta, (3 + 8) * delta * 10_000
    assert BaselineFOTZO(AdaGrad()).bound(setting) == pytest.approx(learning + bias + 8 * 2)


@pytest.mark.parametrize(
    "expression",
    ["BaselineFOTZO(AdaGrad())", "SFTT(BaselineFOTZO(Hedged(OMBQ(AdaGrad(), BQN()))))"],
)
def test_the_engines_agree(expression):
    rewards = [
        make_game(
            build(expression), make_setting(Budget(2, 1), 300, engine, noise=0.1), linear(1, 0)
        )
        .play()
        .rewards[0, 0]
        for engine in Engine
    ]
    assert rewards == pytest.approx([rewards[0]] * 3, rel=1e-9)


@pytest.mark.parametrize("inner", ["FOTZO(OGA())", "SFTT(OMBQ(OGA(), BQN()))", "MetaFW(theta=0.5)"])
def test_the_hedge_refuses_what_its_proof_does_not_cover(inner):
    with pytest.raises(InputError, match="Hedged cannot wrap"):
        Hedged(build(inner))


def mean_reward(value, answer, rounds, domain, **options):
    learner, rewards = OnlineMaximizer(domain, horizon=rounds, **options), []
    for _ in range(rounds):
        request = learner.ask()
        assert len(request.queries) <= 1
        rewards.append(value(request.point))
        learner.tell([answer(x) for x in request.queries])
    return np.mean(rewards)


@pytest.mark.parametrize("scale", [1, 1000])
@pytest.mark.parametrize("name", ["origin", "general"])
def test_from_bandit_feedback_the_default_earns_most_of_the_best(name, scale):
    def value(x):
        return 5 + np.array([1, 1, 0.1, 0.1]) @ np.sqrt(x / scale + 0.1)

    domain = Budget(4, 1) if scale == 1 else Box(4, 0, scale)
    best = value(np.array([0.5, 0.5, 0, 0]) if scale == 1 else domain.upper)
    reward = mean_reward(value, value, 3000, domain, function_class=name, feedback="bandit")
    assert reward > (value(domain.center) + best) / 2


@pytest.mark.parametrize("name", ["nonmono", "downclosed"])
def test_the_default_earns_what_plain_ascent_does(name):
    options = {"domain": Budget(3, 2), "function_class": name}
    assert mean_reward(np.sum, np.ones_like, 500, **options) > 0.97 * 2
    assert mean_reward(np.sum, np.ones_like, 500, base=AdaGrad(), **options) < 0.75 * 2


def test_the_default_escapes_where_plain_ascent_stays():
    trap = nonmonotone_trap()

    def reward(**options):
        value, slope = trap.objective.value, lambda x: gradient_of(trap.objective, x)
        return mean_reward(value, slope, 1500, trap.domain, x0=trap.start, **options)

    plain, safe = reward(function_class="general"), reward(function_class="nonmono", base=AdaGrad())
    assert reward(function_class="nonmono") > 0.95 * safe > 1.2 * plain
