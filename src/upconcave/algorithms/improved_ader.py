"""Improved Ader: exponential weights over gradient ascents with doubling steps."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.feedback import Guarantee
from upconcave.algorithms.ombq import BaseLearner
from upconcave.algorithms.recipe import Setting
from upconcave.kernel import Array, anywhere, compiled, multiply_add
from upconcave.kernel.vectors import dot
from upconcave.problems.sets.domain import Oracles

# While no exponent can pass this, five terms of exp's series are within 1e-11 of it.
_SMALL_EXPONENT = 1 / 64
_ROUNDS_UNSCALED = 4096.0  # in which a weight moves by at most e^64
_LEAST_SCORE = -500.0  # a lower one weighs as this does, so that its weight can still be multiplied


@compiled
class WeightedExperts(NamedTuple):
    """The memory holds the mixture; each expert's point, weight and score; and a count of rounds.

    A score is a log-weight as it was at the last `rescale`, which the rounds are counted from.
    """

    oracles: Oracles
    steps: Array
    rate: float
    small_gradient: float  # in the 1-norm

    def update(self, memory: Array, gradient: Array) -> None:
        experts, rate, length = len(self.steps), self.rate, 0.0
        for j in range(len(gradient)):
            length += abs(gradient[j])
        rounds = memory[1 + 3 * experts]
        rounds[0] += 1.0
        exact = anywhere((length > self.small_gradient) | (rounds[0] >= _ROUNDS_UNSCALED))
        if exact:
            self.rescale(memory, gradient)
            rate = rounds[0] = 0.0
        second, third, fourth, total = rate**2 / 2, rate**3 / 6, rate**4 / 24, 0.0
        for i in range(experts):
            point, weight = memory[1 + i], memory[1 + experts + i]
            # The paper also subtracts ⟨o, x⟩, which is the same for every expert.
            gain = gradient[0] * point[0]
            for j in range(1, len(point)):
                gain = multiply_add(gradient[j], point[j], gain)
            series = multiply_add(multiply_add(fourth, gain, third), gain, second)
            grown = weight[0] * multiply_add(multiply_add(series, gain, rate), gain, 1.0)
            for j in range(len(point)):
                point[j] = multiply_add(self.steps[i], gradient[j], point[j])
            self.oracles.project(point)
            weight[0] = grown
            total += grown
        share = 1.0 / total
        for j in range(len(gradient)):
            weighted = 0.0
            for i in range(experts):
                weighted = multiply_add(memory[1 + experts + i][0], memory[1 + i][j], weighted)
            memory[0][j] = share * weighted

    def rescale(self, memory: Array, gradient: Array) -> None:
        """Weigh this round exactly. No weight overflows, and none is lost to underflow for good."""
        experts, top = len(self.steps), -math.inf
        for i in range(experts):
            weight, score = memory[1 + experts + i], memory[1 + 2 * experts + i]
            growth = math.log(weight[0]) - max(score[0], _LEAST_SCORE)
            score[0] += growth + self.rate * dot(gradient, memory[1 + i])
            top = max(top, score[0])
        for i in range(experts):
            weight, score = memory[1 + experts + i], memory[1 + 2 * experts + i]
            score[0] -= top
            weight[0] = math.exp(max(score[0], _LEAST_SCORE))


@dataclass(frozen=True, repr=False)
class IA(BaseLearner):
    """Improved Ader (Zhang, Lu and Zhou 2018), a base learner that follows a moving comparator.

    Its dynamic regret is O(√(T(1 + P_T))), where P_T is the comparator's path length. It plays
    the weighted mean of N = ⌈½·log₂(1 + 4T/7)⌉ + 1 experts, whose weights start in proportion to
    1/(i(i + 1)). After the gradient o, expert i is updated by::

        wᵢ ← wᵢ·exp(λ·⟨o, xᵢ⟩)    λ = √(2/T)/(BD)
        xᵢ ← Proj(xᵢ + ηᵢ·o)      ηᵢ = 2^(i−1)·(D/B)·√(7/(2T))

    D is the set's diameter, and B bounds the gradients. In the paper: Algorithms 10 and 11, and
    Theorem 10.

    Example:
        >>> from upconcave import BQM0, IA, OMBQ
        >>> algorithm = OMBQ(IA(), BQM0())
        >>> print(algorithm.guarantee, algorithm.exponent, algorithm.path_exponent)
        dynamic 1/2 1/2
    """

    guarantee = Guarantee.DYNAMIC

    def learner(self, setting: Setting) -> WeightedExperts:
        diameter, bound, horizon = setting.domain.diameter, setting.gradient_bound, setting.horizon
        smallest = diameter / bound * math.sqrt(7 / (2 * horizon))
        steps = smallest * 2.0 ** np.arange(_experts(horizon))
        rate = math.sqrt(2 / horizon) / (bound * diameter)
        furthest = float(np.abs([setting.domain.lower, setting.domain.upper]).max())
        return WeightedExperts(setting.oracles(), steps, rate, _SMALL_EXPONENT / (rate * furthest))

    def memory(self, setting: Setting) -> Array:
        rank = np.arange(1, _experts(setting.horizon) + 1)
        weights = 1 / (rank * (rank + 1))
        numbers = np.zeros((2 * len(rank) + 1, setting.domain.dimension))
        numbers[:-1, 0] = [*weights, *np.log(weights)]
        return np.vstack([np.tile(setting.start, (1 + len(rank), 1)), numbers])

    def regret(self, setting: Setting, path_length: float) -> float:
        """Theorem 4 of Zhang, Lu and Zhou."""
        diameter, unit = setting.domain.diameter, math.sqrt(2 * setting.horizon)
        best = math.floor(math.log2(1 + 4 * path_length / (7 * diameter)) / 2) + 1
        of_expert = 0.75 * math.sqrt(7 * diameter**2 + 4 * diameter * path_length)
        of_weights = diameter / 2 * (1 + 2 * math.log(best + 1))
        return setting.gradient_bound * unit * (of_expert + of_weights)


def _experts(horizon: int) -> int:
    return math.ceil(math.log2(1 + 4 * horizon / 7) / 2) + 1
