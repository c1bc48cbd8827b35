"""Non-monotone functions on down-closed sets, with α = 1/e.

The linearization is that of Lu et al. (arXiv 2602.20578), from a second-hand description.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from upconcave.algorithms.linearization import Linearization
from upconcave.algorithms.recipe import Setting
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream, compiled
from upconcave.problems.sets.requirements import require_down_closed


@compiled
class Saturation(NamedTuple):
    def action(self, x: Array, out: Array) -> None:
        self.query(x, 1.0, out)

    def draw(self, rng: Stream) -> float:
        """Invert P(Z ≤ z) = (e^z − 1)/(e − 1)."""
        return math.log1p((math.e - 1.0) * rng.random())

    def query(self, x: Array, z: float, out: Array) -> None:
        for j in range(len(x)):
            out[j] = 1.0 - math.exp(-z * x[j])

    def estimate(self, x: Array, z: float, gradient: Array) -> None:
        for j in range(len(x)):
            gradient[j] *= math.exp(-z * x[j])


@dataclass(frozen=True, repr=False)
class DownClosed(Linearization):
    """The linearization for non-monotone functions on a down-closed set in the unit cube.

    A set is down-closed if with x it holds every y with 0 ≤ y ≤ x. Coordinate by coordinate::

        draw z from [0, 1] with density ∝ e^z
        play 1 − e^(−x), and estimate with ∇f(1 − e^(−zx)) ⊙ e^(−zx)
        α = 1/e    β = 1 − 1/e

    It needs γ = 1. It is not in the paper, and follows a second-hand description of Lu et al.
    (arXiv 2602.20578).

    Example:
        >>> from upconcave import Budget, DownClosed, FunctionClass, Setting
        >>> setting = Setting.of(Budget(5, at_most=2), 100, FunctionClass(lipschitz=1, magnitude=1))
        >>> round(DownClosed().alpha(setting), 3)
        0.368
    """

    def alpha(self, setting: Setting) -> float:
        return 1 / math.e

    def beta(self, setting: Setting) -> float:
        return 1 - 1 / math.e

    def rule(self, setting: Setting) -> Saturation:
        if setting.functions.gamma < 1:
            raise InputError("DownClosed has no guarantee for gamma below 1")
        require_down_closed(setting.domain, "DownClosed")
        return Saturation()
