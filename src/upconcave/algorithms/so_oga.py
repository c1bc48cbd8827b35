"""Online Gradient Ascent via a Separation Oracle, and its infeasible projection SO-IP."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.feedback import Guarantee
from upconcave.algorithms.ombq import BaseLearner, ascent_regret
from upconcave.algorithms.recipe import Setting
from upconcave.errors import Foul
from upconcave.kernel import Array, anywhere, compiled, where
from upconcave.kernel.vectors import add_scaled, dot
from upconcave.problems.objective import check_range
from upconcave.problems.sets.domain import Hull, Oracles


@compiled
class InfeasibleProjection(NamedTuple):
    """SO-IP: bring y into the set, and no further from any point of the set shrunk by δ."""

    oracles: Oracles
    hull: Hull
    diameter: float
    delta: float
    normal: Array

    def apply(self, y: Array) -> None:
        self.hull.project(y)
        center, square = self.hull.center, 0.0
        for j in range(len(y)):
            square += (y[j] - center[j]) * (y[j] - center[j])
        far = square > self.diameter * self.diameter
        if anywhere(far):
            shrink = self.diameter / math.sqrt(max(square, self.diameter * self.diameter))
            for j in range(len(y)):
                y[j] = where(far, center[j] + shrink * (y[j] - center[j]), y[j])
        # Each step takes δ² off the squared distance to the centre.
        room = self.diameter * self.diameter
        while True:
            outside = self.oracles.separate(y, self.normal)
            if not anywhere(outside):
                return
            self.hull.flatten(self.normal)
            square = where(outside, dot(self.normal, self.normal), 1.0)
            room -= self.delta * self.delta
            if room < 0.0 or anywhere(square == 0.0):
                raise Foul("the separation oracle contradicts the set's inner ball")
            stride = where(outside, -self.delta, 0.0)
            unscaled = abs(square - 1.0) > 1e-14
            if anywhere(unscaled):  # most normals are unit vectors already, and roots are slow
                stride /= math.sqrt(where(unscaled, square, 1.0))
            add_scaled(y, stride, self.normal)


@compiled
class SeparatingAscent(NamedTuple):
    projection: InfeasibleProjection
    step: float

    def update(self, memory: Array, gradient: Array) -> None:
        add_scaled(memory[0], self.step, gradient)
        self.projection.apply(memory[0])


@dataclass(frozen=True, repr=False, kw_only=True)
class SO_OGA(BaseLearner):
    """Online gradient ascent that needs only a separation oracle, and no projection.

    Its regret is O(√T) on every interval of rounds. After the gradient o it takes the step::

        x ← SO-IP(x + η·o)

    SO-IP returns to the set in strides of δ, each against the normal of a separating hyperplane.
    In the paper: Algorithms 8 and 9, and Theorem 9.

    Args:
        v: Sets the stride δ = vr/√T, which is capped at r/2. r is the set's inner radius.
        step: The step size η. By default δ/(2B), where B bounds the gradients.

    Example:
        >>> from upconcave import SO_OGA
        >>> learner = SO_OGA(v=2)
        >>> print(learner.guarantee, learner.exponent)
        adaptive 1/2
    """

    v: float = 4.0
    step: float | None = None

    guarantee = Guarantee.ADAPTIVE

    def __post_init__(self) -> None:
        check_range("SO_OGA's v", self.v, open_low=True)
        if self.step is not None:
            check_range("SO_OGA's step", self.step, open_low=True)

    def learner(self, setting: Setting) -> SeparatingAscent:
        domain, (delta, step) = setting.domain, self._parameters(setting)
        projection = InfeasibleProjection(
            setting.oracles(), domain.hull, domain.diameter, delta, setting.zeros()
        )
        return SeparatingAscent(projection, step)

    def regret(self, setting: Setting, path_length: float) -> float:
        delta, step = self._parameters(setting)
        shrinkage = delta / setting.domain.radius * setting.domain.reach
        return ascent_regret(setting, step) + setting.gradient_bound * shrinkage * setting.horizon

    def separation_bound(self, setting: Setting) -> float:
        """SO-IP's lemma summed over the rounds: (5/4 + R/r)·T with the usual step and start."""
        domain, (delta, step) = setting.domain, self._parameters(setting)
        stride = step * setting.gradient_bound / delta
        each_round = 1 + stride**2 + 2 * stride * domain.reach / domain.radius
        from_start = float(np.linalg.norm(setting.start - domain.center)) / domain.radius
        return each_round * setting.horizon + from_start**2

    def _parameters(self, setting: Setting) -> tuple[float, float]:
        delta = setting.domain.radius * min(0.5, self.v / math.sqrt(setting.horizon))
        return delta, float(self.step or delta / (2 * setting.gradient_bound))
