"""Projected Online Gradient Ascent."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.ombq import BaseLearner, Learner, ascent_regret
from upconcave.algorithms.recipe import Setting
from upconcave.errors import InputError
from upconcave.kernel import Array, compiled
from upconcave.kernel.vectors import add_scaled
from upconcave.problems.objective import check_range
from upconcave.problems.sets.domain import Oracles


@compiled
class ProjectedAscent(NamedTuple):
    oracles: Oracles
    step: float

    def update(self, memory: Array, gradient: Array) -> None:
        add_scaled(memory[0], self.step, gradient)
        self.oracles.project(memory[0])


@compiled
class SlowingAscent(NamedTuple):
    oracles: Oracles
    mu: float

    def update(self, memory: Array, gradient: Array) -> None:
        x, rounds = memory[0], memory[1]
        rounds[0] += 1.0
        add_scaled(x, 1.0 / (self.mu * rounds[0]), gradient)
        self.oracles.project(x)


@dataclass(frozen=True, repr=False, kw_only=True)
class OGA(BaseLearner):
    """Projected online gradient ascent, a base learner with regret O(√T).

    After the gradient o it takes the step::

        x ← Proj(x + η·o)

    The paper names it in Corollaries 1 to 3, as the base learner that recovers prior work.

    Args:
        step: The step size η. By default D/(B√T), for the diameter D and gradient bound B.
        mu: If above 0, the step of round t is 1/(μt), and regret on μ-strongly concave rewards
            is O(log T). It cannot be given with `step`.

    Example:
        >>> from upconcave import OGA
        >>> print(OGA().exponent, OGA(mu=1).exponent)
        1/2 0
    """

    step: float | None = None
    mu: float = 0.0

    def __post_init__(self) -> None:
        check_range("OGA's mu", self.mu)
        if self.step is not None:
            check_range("OGA's step", self.step, open_low=True)
            if self.mu:
                raise InputError("OGA takes a step or a mu, not both")

    @property
    def required_mu(self) -> float:
        return self.mu

    @property
    def exponent(self) -> Fraction:
        return Fraction(0) if self.mu else Fraction(1, 2)

    def learner(self, setting: Setting) -> Learner:
        if self.mu:
            return SlowingAscent(setting.oracles(), float(self.mu))
        return ProjectedAscent(setting.oracles(), self.step_size(setting))

    def memory(self, setting: Setting) -> Array:
        return np.pad([setting.start], ((0, int(self.mu > 0)), (0, 0)))

    def regret(self, setting: Setting, path_length: float) -> float:
        if self.mu:
            return setting.gradient_bound**2 / (2 * self.mu) * (1 + math.log(setting.horizon))
        return ascent_regret(setting, self.step_size(setting))

    def step_size(self, setting: Setting) -> float:
        usual = setting.domain.diameter / (setting.gradient_bound * math.sqrt(setting.horizon))
        return float(self.step or usual)
