"""BanditDRSM (Wan, Zhang, Chen, Sun and Zhang 2023).

A reconstruction: docs/algorithms.md says on what each part rests.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.barrier import Barrier, log_barrier
from upconcave.algorithms.bqm0 import BQM0, TowardsOrigin
from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.recipe import Move, Recipe, Setting, require_origin
from upconcave.algorithms.sftt import Blocks, blocks
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream, compiled
from upconcave.kernel.vectors import assign
from upconcave.problems.domain import Hull

_ALPHA = 1 - 1 / math.e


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
        self.barrier.lean(self.x, self.pull)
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
    """For monotone functions with f(0) = 0, on a full-dimensional polytope that holds the origin.

    One random round of each block of L = T^(1/4)/√d plays z·(x + δHv), with
    δ = min(1, d^(1/4)·T^(−1/8)); the leader's step is 1/(D²d√T).
    """

    @property
    def feedback(self) -> Feedback:
        return Feedback.EXACTBANDIT

    @property
    def guarantee(self) -> Guarantee:
        return Guarantee.STATIC

    @property
    def exponent(self) -> Fraction:
        return Fraction(3, 4)

    @property
    def in_blocks(self) -> bool:
        return True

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
