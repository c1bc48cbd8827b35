"""Stochastic Continuous Greedy (Mokhtari et al. 2020) and SCG++ (Hassani et al. 2020).

Reconstructions: docs/algorithms.md says on what each part rests.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.recipe import Move, Recipe, Setting
from upconcave.kernel import Array, Stream, compiled
from upconcave.kernel.vectors import add_scaled, assign
from upconcave.problems.sets.domain import Oracles
from upconcave.problems.sets.requirements import require_origin


@compiled
class Climber(NamedTuple):
    """Walks from the origin in `steps` equal strides, each to the best vertex for `gradient`."""

    oracles: Oracles
    steps: int
    gradient: Array
    vertex: Array
    rounds: Array

    def stride(self, x: Array) -> None:
        self.oracles.maximize(self.gradient, self.vertex)
        add_scaled(x, 1.0 / self.steps, self.vertex)


@compiled
class Momentum(NamedTuple):
    climber: Climber
    move: Move

    def propose(self, rng: Stream) -> int:
        assign(self.move.queries[0], self.move.action)
        return 1

    def update(self, answers: Array) -> None:
        gradient, rounds = self.climber.gradient, self.climber.rounds
        rounds[0] += 1
        weight = 4.0 / (rounds[0] + 8.0) ** (2 / 3)
        for j in range(len(gradient)):
            gradient[j] += weight * (answers[0][j] - gradient[j])
        self.climber.stride(self.move.action)


@compiled
class PathIntegral(NamedTuple):
    """One sample a round: n² at the origin, then n differences across each of n − 1 strides."""

    climber: Climber
    move: Move

    def propose(self, rng: Stream) -> int:
        steps = self.climber.steps
        differences = self.climber.rounds[0] - steps * steps
        if differences >= steps * (steps - 1):
            return 0
        return 1 if differences < 0 else 2

    def update(self, answers: Array) -> None:
        climber, steps = self.climber, self.climber.steps
        differences = climber.rounds[0] - steps * steps
        climber.rounds[0] += 1
        if differences < 0:
            add_scaled(climber.gradient, 1.0 / (steps * steps), answers[0])
        elif differences < steps * (steps - 1):
            add_scaled(answers[0], -1.0, answers[1])
            add_scaled(climber.gradient, 1.0 / steps, answers[0])
        if -1 <= differences < steps * (steps - 1) and (differences + 1) % steps == 0:
            assign(self.move.queries[1], self.move.action)
            climber.stride(self.move.action)
            assign(self.move.queries[0], self.move.action)


class ContinuousGreedy(Recipe):
    """Offline, for monotone functions on a set that holds the origin. Outputs its last point."""

    feedback = Feedback.GRADIENT
    guarantee = Guarantee.OFFLINE
    outputs_last = True
    walks_from_origin = True

    def ratio(self, setting: Setting) -> float:
        return -math.expm1(-setting.functions.gamma)

    def climber(self, setting: Setting, steps: int) -> Climber:
        require_origin(setting.domain, type(self).__name__)
        rounds = np.zeros(1, np.int64)
        return Climber(setting.oracles(), steps, setting.zeros(), setting.zeros(), rounds)


@dataclass(frozen=True, repr=False)
class SCG(ContinuousGreedy):
    """Stochastic Continuous Greedy (Mokhtari et al. 2020), an offline algorithm.

    It is for monotone functions on a set that holds the origin. It walks from the origin in T
    strides, and outputs its last point. After the noisy gradient o of round t::

        g ← (1 − ρ)·g + ρ·o    ρ = 4/(t + 8)^(2/3)
        x ← x + v/T            v maximises ⟨g, v⟩ over the set

    This is a reconstruction of prior work in the paper's Table 2.

    Example:
        >>> from upconcave import SCG
        >>> print(SCG().guarantee, SCG().exponent)  # O(1/ε³) gradients
        offline 3
    """

    exponent = Fraction(3)

    def start(self, setting: Setting) -> Momentum:
        return Momentum(self.climber(setting, setting.horizon), setting.move())


@dataclass(frozen=True, repr=False)
class SCGPP(ContinuousGreedy):
    """SCG++ (Hassani et al. 2020), which is `SCG` with a variance-reduced gradient.

    It takes n strides, and g starts as the mean of n² noisy gradients at the origin::

        x' = x + v/n    v maximises ⟨g, v⟩ over the set
        g ← g + the mean of n samples of ∇F(x') − ∇F(x)

    Each sample asks one random function F at both points, so it needs a stronger oracle than the
    other algorithms. The horizon is a budget for all 3n² − 2n queries. This is a reconstruction
    of prior work in the paper's Table 2.

    Example:
        >>> from upconcave import SCGPP
        >>> print(SCGPP().guarantee, SCGPP().exponent)  # O(1/ε²) gradients
        offline 2
    """

    exponent = Fraction(2)
    shares_samples = True

    def start(self, setting: Setting) -> PathIntegral:
        steps = (1 + math.isqrt(1 + 3 * setting.horizon)) // 3
        return PathIntegral(self.climber(setting, steps), setting.move(2))
