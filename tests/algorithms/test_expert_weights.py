"""Improved Ader's running weights, against exponential weights as they are written."""

import numpy as np
import pytest
from scipy.special import softmax

from upconcave import IA, Box, FunctionClass, Setting


@pytest.mark.parametrize(
    ("horizon", "length", "lower", "rounds"),
    [
        (2**14, 1.0, 0.0, 4200),  # the series, and a rescaling after 4,096 rounds
        (2**6, 1.0, 0.0, 300),  # too short a game for the series
        (2**14, 1.0, 100.0, 300),  # a set far from the origin
        (2**6, 1e4, 0.0, 300),  # gradients far past their bound, so that weights underflow
    ],
)
def test_the_mixture_is_that_of_exact_weights(horizon, length, lower, rounds):
    domain, functions = Box(1, lower, lower + 1), FunctionClass(lipschitz=1, magnitude=1)
    setting = Setting.of(domain, horizon, functions)
    learner, memory = IA().learner(setting), IA().memory(setting)
    rank = np.arange(1, len(learner.steps) + 1)
    learner = learner._replace(steps=learner.steps / length)
    points, scores = np.full(len(rank), lower + 0.5), -np.log(rank * (rank + 1))
    drift = np.where(np.arange(rounds) % 100 < 50, 0.5, -0.5)
    for gradient in length * (drift + np.random.default_rng(0).uniform(-0.5, 0.5, rounds)):
        learner.update(memory, np.array([gradient]))
        scores += learner.rate * gradient * points
        points = np.clip(points + learner.steps * gradient, lower, lower + 1)
        assert abs(memory[0, 0] - softmax(scores) @ points) < 1e-9
