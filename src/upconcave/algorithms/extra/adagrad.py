"""Projected gradient ascent with AdaGrad-norm steps."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.ombq import BaseLearner
from upconcave.algorithms.recipe import Setting
from upconcave.kernel import Array, compiled
from upconcave.kernel.vectors import add_scaled, dot
from upconcave.problems.sets.domain import Oracles

LEAST_SQUARES = 1e-300  # keeps the step finite while every gradient has been 0


@compiled
class AdaptiveAscent(NamedTuple):
    """The memory holds the point, and then the sum of the gradients' squared norms."""

    oracles: Oracles
    diameter: float

    def update(self, memory: Array, gradient: Array) -> None:
        x, squares = memory[0], memory[1]
        squares[0] += dot(gradient, gradient)
        add_scaled(x, self.diameter / math.sqrt(2.0 * max(squares[0], LEAST_SQUARES)), gradient)
        self.oracles.project(x)


@dataclass(frozen=True, repr=False)
class AdaGrad(BaseLearner):
    """Projected gradient ascent whose step needs neither a gradient bound nor the horizon.

    After the gradient o it takes the AdaGrad-norm step, where D is the set's diameter::

        S ← S + ‖o‖²
        x ← Proj(x + D/√(2S)·o)

    Its regret is at most D·√(2S) after every round. It is not in the paper.

    Example:
        >>> from upconcave import BQM0, OMBQ, AdaGrad
        >>> algorithm = OMBQ(AdaGrad(), BQM0())
        >>> print(algorithm.guarantee, algorithm.exponent)
        static 1/2
    """

    def learner(self, setting: Setting) -> AdaptiveAscent:
        return AdaptiveAscent(setting.oracles(), float(setting.domain.diameter))

    def memory(self, setting: Setting) -> Array:
        return np.pad([setting.start], ((0, 1), (0, 0)))

    def regret(self, setting: Setting, path_length: float) -> float:
        bound = max(setting.gradient_bound, math.sqrt(LEAST_SQUARES))
        return setting.domain.diameter * bound * math.sqrt(2 * setting.horizon)
