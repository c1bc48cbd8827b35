"""Boosted Query oracle for Non-monotone functions on any set in the unit cube (Lemma 3)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from upconcave.algorithms.linearization import Linearization
from upconcave.algorithms.recipe import Setting
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream, compiled
from upconcave.problems.sets.domain import finite_array
from upconcave.problems.sets.requirements import require_unit_cube


@compiled
class TowardsAnchor(NamedTuple):
    anchor: Array

    def action(self, x: Array, out: Array) -> None:
        self.query(x, 1.0, out)

    def draw(self, rng: Stream) -> float:
        """Invert P(Z ≤ z) = ((1 − z/2)^(−2) − 1)/3."""
        return 2.0 - 2.0 / math.sqrt(1.0 + 3.0 * rng.random())

    def query(self, x: Array, z: float, out: Array) -> None:
        for j in range(len(x)):
            out[j] = self.anchor[j] + 0.5 * z * (x[j] - self.anchor[j])

    def estimate(self, x: Array, z: float, gradient: Array) -> None:
        pass


@dataclass(frozen=True, repr=False, kw_only=True)
class BQN(Linearization):
    """The linearization for non-monotone functions on any convex set in the unit cube.

    The name is short for Boosted Query oracle, Non-monotone. With a fixed point u of the set::

        draw z from [0, 1] with density ∝ (1 − z/2)^(−3)
        play (x + u)/2, and estimate with ∇f(u + (z/2)·(x − u))
        α = (1 − ‖u‖∞)/4    β = 3/8

    It needs γ = 1. In the paper: Algorithm 3, Lemma 3 and Theorem 4.

    Args:
        anchor: The point u. By default the set's point of least sup-norm, which gives the best α.

    Example:
        >>> from upconcave import BQN, Box, FunctionClass, Setting
        >>> setting = Setting.of(Box(2), 100, FunctionClass(lipschitz=1, magnitude=1))
        >>> BQN().alpha(setting), BQN(anchor=[0.5, 0]).alpha(setting)
        (0.25, 0.125)
    """

    anchor: ArrayLike | None = None

    def __post_init__(self) -> None:
        if self.anchor is not None:
            point = finite_array(self.anchor, "BQN's anchor")
            object.__setattr__(self, "anchor", tuple(point.ravel().tolist()))

    def alpha(self, setting: Setting) -> float:
        return (1 - float(np.abs(self.rule(setting).anchor).max())) / 4

    def beta(self, setting: Setting) -> float:
        return 3 / 8

    def rule(self, setting: Setting) -> TowardsAnchor:
        domain = setting.domain
        if setting.functions.gamma < 1:
            raise InputError("BQN has no guarantee for gamma below 1")
        require_unit_cube(domain, "BQN")
        if self.anchor is None:
            return TowardsAnchor(domain.anchor())
        anchor = domain.as_point(self.anchor, "BQN's anchor")
        if not domain.contains(anchor):
            raise InputError("BQN's anchor is outside the set")
        return TowardsAnchor(anchor)
