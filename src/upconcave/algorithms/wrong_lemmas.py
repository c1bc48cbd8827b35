"""Linearizations that are wrong on purpose, to show that a lemma can be rejected.

Each draws z from the wrong law and still claims the true lemma's α. Its β is the one that serves
that law best at γ = 1 and with the anchor 0, so no other constant would save the claim.
"""

import math
from typing import Any, NamedTuple

from upconcave.algorithms.bqm0 import BQM0
from upconcave.algorithms.bqn import BQN
from upconcave.algorithms.linearization import QueryRule
from upconcave.algorithms.recipe import Setting
from upconcave.kernel import Array, Stream, compiled


@compiled
class Redrawn(NamedTuple):
    """A rule whose z is uniform on [0, 1], or if `ramp` has the density 2z."""

    rule: QueryRule
    ramp: bool

    def action(self, x: Array, out: Array) -> None:
        self.rule.action(x, out)

    def draw(self, rng: Stream) -> float:
        uniform = rng.random()
        return math.sqrt(uniform) if self.ramp else uniform

    def query(self, x: Array, z: float, out: Array) -> None:
        self.rule.query(x, z, out)

    def estimate(self, x: Array, z: float, gradient: Array) -> None:
        self.rule.estimate(x, z, gradient)


class UniformBQM0(BQM0):
    """BQM0 with a uniform z, which earns 1/2."""

    def beta(self, setting: Setting) -> float:
        return 1 / 2

    def rule(self, setting: Setting) -> Any:
        return Redrawn(super().rule(setting), ramp=False)


class RampBQM0(BQM0):
    """BQM0 with the density 2z, which earns 3/5."""

    def beta(self, setting: Setting) -> float:
        return 3 / 5

    def rule(self, setting: Setting) -> Any:
        return Redrawn(super().rule(setting), ramp=True)


class UniformBQN(BQN):
    """BQN with a uniform z, which earns 3/16."""

    def alpha(self, setting: Setting) -> float:
        return BQN(anchor=self.anchor).alpha(setting)

    def beta(self, setting: Setting) -> float:
        return 1 / 4

    def rule(self, setting: Setting) -> Any:
        return Redrawn(super().rule(setting), ramp=False)
