"""Boosted Query oracle for Monotone functions on sets that hold the origin (Lemma 2)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from upconcave.algorithms.linearization import Linearization
from upconcave.algorithms.recipe import Setting
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream, compiled
from upconcave.kernel.vectors import assign
from upconcave.problems.objective import check_range
from upconcave.problems.sets.requirements import require_origin


@compiled
class TowardsOrigin(NamedTuple):
    gamma: float
    growth: float  # e^γ − 1

    def action(self, x: Array, out: Array) -> None:
        assign(out, x)

    def draw(self, rng: Stream) -> float:
        """Invert P(Z ≤ z) = (e^(γz) − 1)/(e^γ − 1)."""
        return math.log1p(self.growth * rng.random()) / self.gamma

    def query(self, x: Array, z: float, out: Array) -> None:
        for j in range(len(x)):
            out[j] = z * x[j]

    def estimate(self, x: Array, z: float, gradient: Array) -> None:
        pass


@dataclass(frozen=True, repr=False, kw_only=True)
class BQM0(Linearization):
    """The linearization for monotone functions on a set that holds the origin.

    The name is short for Boosted Query oracle, Monotone, with 0 in the set::

        draw z from [0, 1] with density ∝ e^(γz)
        play x, and estimate with ∇f(z·x)
        α = 1 − e^(−γ)    β = α/γ

    In the paper: Algorithm 2, Lemma 2 and Theorem 3.

    Args:
        gamma: The γ for which the functions are γ-weakly up-concave. By default that of the
            `FunctionClass`, and never above it.

    Example:
        >>> from upconcave import BQM0, Box, FunctionClass, Setting
        >>> setting = Setting.of(Box(2), 100, FunctionClass(lipschitz=1, magnitude=1))
        >>> round(BQM0().alpha(setting), 3)
        0.632
    """

    gamma: float | None = None

    def __post_init__(self) -> None:
        if self.gamma is not None:
            check_range("BQM0's gamma", self.gamma, high=1.0, open_low=True)

    def alpha(self, setting: Setting) -> float:
        return -math.expm1(-self._gamma(setting))

    def beta(self, setting: Setting) -> float:
        return self.alpha(setting) / self._gamma(setting)

    def rule(self, setting: Setting) -> TowardsOrigin:
        require_origin(setting.domain, "BQM0")
        gamma = self._gamma(setting)
        return TowardsOrigin(gamma, math.expm1(gamma))

    def _gamma(self, setting: Setting) -> float:
        promised = setting.functions.gamma
        if self.gamma is not None and self.gamma > promised:
            raise InputError(f"{self!r} assumes more than the functions' gamma of {promised}")
        return float(self.gamma or promised)
