"""BanditDRSM (Wan, Zhang, Chen, Sun and Zhang 2023).

A reconstruction: docs/algorithms.md says on what each part rests.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.bqm0 import BQM0, TowardsOrigin
from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.recipe import Move, Recipe, Setting
from upconcave.algorithms.sftt import Blocks, blocks
from upconcave.errors import Foul, InputError
from upconcave.kernel import Array, Stream, anywhere, compiled, where
from upconcave.kernel.vectors import add_scaled, assign, dot
from upconcave.problems.sets.domain import Hull
from upconcave.problems.sets.requirements import require_origin

_ALPHA = 1 - 1 / math.e
_SETTLED = 1e-6  # Newton's decrement: the error, measured in radii of the Dikin ellipsoid


@compiled
class Barrier(NamedTuple):
    """A polytope's logarithmic barrier, Φ(x) = −Σ log(limit − ⟨row, x⟩)."""

    rows: Array
    limits: Array
    factor: Array  # the lower Cholesky factor C of ∇²Φ at the last point
    newton: Array

    def move_to_minimiser(self, x: Array, pull: Array) -> None:
        """Move x to the minimiser of Φ − ⟨pull, ·⟩, by damped Newton steps that stay inside."""
        newton = self.newton
        for _ in range(10_000):
            assign(newton, pull)
            self.differentiate(x, newton)
            for j in range(len(x)):
                for k in range(j):
                    newton[j] -= self.factor[j][k] * newton[k]
                newton[j] /= self.factor[j][j]
            decrement = math.sqrt(dot(newton, newton))
            if not anywhere(decrement > _SETTLED):
                return
            self.solve_transposed(newton)
            add_scaled(x, where(decrement > _SETTLED, 1.0 / (1.0 + decrement), 0.0), newton)
        raise Foul("Newton's method did not settle on the barrier's minimiser")

    def differentiate(self, x: Array, descent: Array) -> None:
        """Subtract ∇Φ(x) from `descent`, and factor ∇²Φ(x)."""
        factor = self.factor
        for j in range(len(x)):
            for k in range(j + 1):
                factor[j][k] = 0.0
        for i in range(len(self.rows)):
            row = self.rows[i]
            closeness = 1.0 / (self.limits[i] - dot(row, x))
            add_scaled(descent, -closeness, row)
            for j in range(len(x)):
                for k in range(j + 1):
                    factor[j][k] += closeness * closeness * (row[j] * row[k])
        for j in range(len(x)):
            for k in range(j + 1):
                rest = factor[j][k]
                for earlier in range(k):
                    rest -= factor[j][earlier] * factor[k][earlier]
                factor[j][k] = math.sqrt(rest) if k == j else rest / factor[k][k]

    def solve_transposed(self, vector: Array) -> None:
        """vector ← C⁻ᵀ·vector."""
        for j in range(len(vector) - 1, -1, -1):
            for k in range(j + 1, len(vector)):
                vector[j] -= self.factor[k][j] * vector[k]
            vector[j] /= self.factor[j][j]


def log_barrier(setting: Setting) -> Barrier:
    rows, limits = setting.domain.halfspaces()
    factor = setting.zeros(setting.domain.dimension)
    return Barrier(np.ascontiguousarray(rows), limits, factor, setting.zeros())


@compiled
class EllipsoidLeader(NamedTuple):
    """Follow the leader under a barrier, exploring on its Dikin ellipsoid.

    With ∇²Φ = CCᵀ, the pair C⁻ᵀv and Cv has the law of (∇²Φ)^(−1/2)·v and (∇²Φ)^(1/2)·v.
    """

    barrier: Barrier
    hull: Hull
    boost: TowardsOrigin
    delta: float
    step: float
    x: Array
    pull: Array  # the step times the sum of the estimates
    direction: Array
    z: Array
    move: Move

    def propose(self, rng: Stream) -> int:
        self.barrier.move_to_minimiser(self.x, self.pull)
        assign(self.move.action, self.x)
        self.hull.draw_direction(self.direction, rng)
        self.z[0] = max(self.boost.draw(rng), 1e-300)
        query = self.move.queries[0]
        assign(query, self.direction)
        self.barrier.solve_transposed(query)
        for j in range(len(query)):
            query[j] = self.z[0] * (self.x[j] + self.delta * query[j])
        return 1

    def update(self, answers: Array) -> None:
        size = self.step * _ALPHA * len(self.x) * answers[0][0] / (self.delta * self.z[0])
        for j in range(len(self.x)):
            for k in range(j + 1):
                self.pull[j] += size * self.barrier.factor[j][k] * self.direction[k]


@dataclass(frozen=True, repr=False)
class BanditDRSM(Recipe):
    """BanditDRSM (Wan, Zhang, Chen, Sun and Zhang 2023), which learns from exact bandit values.

    It is for monotone functions with f(0) = 0, on a full-dimensional polytope that holds the
    origin, and has α = 1 − 1/e. With the set's logarithmic barrier Φ, each block of T^(1/4)/√d
    rounds does this::

        play x = argmin Φ − η·⟨Σg, ·⟩, but in one random round y = z·(x + δHv)
        g = (1 − 1/e)·d·f(y)/(δz)·H⁻¹v

    H = (∇²Φ(x))^(−1/2), v is a random unit vector, and z is drawn as in `BQM0`. The step is
    η = 1/(D²d√T), and δ = min(1, d^(1/4)·T^(−1/8)). This is a reconstruction of prior work in
    the paper's Table 1.

    Example:
        >>> from upconcave import BanditDRSM
        >>> print(BanditDRSM().feedback, BanditDRSM().exponent)
        exactbandit 3/4
    """

    feedback = Feedback.EXACTBANDIT
    guarantee = Guarantee.STATIC
    exponent = Fraction(3, 4)
    in_blocks = True

    def ratio(self, setting: Setting) -> float:
        return _ALPHA

    def start(self, setting: Setting) -> Blocks:
        domain, horizon, dimension = setting.domain, setting.horizon, setting.domain.dimension
        if setting.functions.noise:
            raise InputError("BanditDRSM needs exact values: noise/z has infinite variance")
        if domain.rank < dimension or setting.functions.gamma < 1:
            raise InputError("BanditDRSM needs a full-dimensional set and gamma = 1")
        require_origin(domain, "BanditDRSM")
        leader = EllipsoidLeader(
            barrier=log_barrier(setting),
            hull=domain.hull,
            boost=BQM0().rule(setting),
            delta=min(1.0, dimension**0.25 * horizon**-0.125),
            step=1 / (domain.diameter**2 * dimension * math.sqrt(horizon)),
            x=setting.array(domain.center),
            pull=setting.zeros(),
            direction=np.zeros(dimension),
            z=np.zeros(1),
            move=setting.move(),
        )
        return blocks(leader, max(2, round(horizon**0.25 / math.sqrt(dimension))))
