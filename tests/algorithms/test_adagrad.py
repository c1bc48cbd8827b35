import math

import numpy as np
import pytest
from helpers import make_game, make_setting, monotone_quadratic, onto_simplex

from upconcave import BQM0, OMBQ, AdaGrad, Budget
from upconcave.kernel import LANES, Engine, random_stream

SIMPLEX = Budget(3, at_most=1)


def drive(gradients, **functions):
    setting = make_setting(SIMPLEX, len(gradients), **functions)
    player, actions = AdaGrad().start(setting), []
    for gradient in gradients:
        player.propose(random_stream(0))
        actions.append(player.move.action.copy())
        player.update(np.array([gradient], dtype=float))
    return np.array(actions)


def test_its_steps_after_gradients_of_zero():
    first, second = np.array([3.0, 0, -4]), np.array([0, 12.0, 0])
    actions = drive([np.zeros(3), first, second, second])
    assert actions[1] == pytest.approx(SIMPLEX.center)
    assert actions[2] == pytest.approx(onto_simplex(SIMPLEX.center + first / 5))
    assert actions[3] == pytest.approx(onto_simplex(actions[2] + second / 13))


def test_neither_the_scale_nor_the_bound_moves_it():
    gradients = np.random.default_rng(0).normal(size=(20, 3))
    assert drive(1e-9 * gradients, lipschitz=50.0)[:10] == pytest.approx(drive(gradients[:10]))


@pytest.mark.parametrize("seed", range(6))
def test_its_regret_is_bounded_after_every_round(seed):
    rng = np.random.default_rng(seed)
    turns = np.outer((-1.0) ** np.arange(60), [1, -1, 0]) + rng.normal(0, 0.1 * seed, (60, 3))
    gradients = turns * 1.2 ** (np.arange(60)[:, None] * (seed % 2))
    best = np.cumsum(gradients, axis=0).max(axis=1).clip(0)
    regret = best - np.cumsum((drive(gradients) * gradients).sum(axis=1))
    shares = regret / (math.sqrt(2) * np.sqrt(2 * np.cumsum((gradients**2).sum(axis=1))))
    assert 0.2 < shares.max() <= 1
    largest = np.linalg.norm(gradients, axis=1).max()
    assert regret[-1] <= AdaGrad().regret(make_setting(SIMPLEX, 60, lipschitz=largest), 0.0)


def test_each_lane_keeps_its_own_step():
    def rewards(engine, scales):
        setting = make_setting(SIMPLEX, 50, engine, noise=0.5)
        objective = monotone_quadratic(3, 0)
        return make_game(OMBQ(AdaGrad(), BQM0()), setting, objective, scales=scales).play().rewards

    scales = 2.0 ** -np.arange(LANES)
    singly = np.hstack([rewards(Engine.INTERPRETED, scale) for scale in scales])
    np.testing.assert_array_equal(rewards(Engine.LANES, scales), singly)
