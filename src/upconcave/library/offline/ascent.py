"""The default search's two ways up, on whole NumPy vectors.

One is `AdaGrad`, and `OMBQ` around it, which a test holds to the recipes. The other is polishing.
"""

import math
from collections.abc import Callable

import numpy as np

from upconcave.algorithms.bqm0 import TowardsOrigin
from upconcave.algorithms.bqn import TowardsAnchor
from upconcave.algorithms.extra.adagrad import LEAST_SQUARES
from upconcave.algorithms.extra.down_closed import Saturation
from upconcave.algorithms.linearization import QueryRule, TrivialRule
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream
from upconcave.library.geometry import Geometry
from upconcave.library.offline.certificate import Tangent
from upconcave.library.offline.slopes import Slopes

_BACKTRACKS = 20
_LONGEST = 1e3  # diameters, before a step is projected


class Ascent:
    """The learner's point `x`, and a `mean` of its points in which the late ones weigh most."""

    def __init__(self, geometry: Geometry, start: Array) -> None:
        self._geometry, self._squares = geometry, 0.0
        self.x, self.mean, self.rounds = start, start, 0

    def step(self, gradient: Array) -> None:
        gradient = self._geometry.flatten(gradient)  # the rest would only shorten the steps
        self._squares += gradient @ gradient
        if not math.isfinite(self._squares):
            raise InputError("the steps overflowed: scale the objective down")
        size = self._geometry.domain.diameter / math.sqrt(2 * max(self._squares, LEAST_SQUARES))
        self.x = self._geometry.project(self.x + size * gradient)
        self.rounds += 1
        self.mean = self.mean + 4 / (self.rounds + 3) * (self.x - self.mean)


class BoostedAscent(Ascent):
    """Learns from a linearization's queries. The usual ones are repeated here, for speed."""

    def __init__(self, geometry: Geometry, start: Array, rule: QueryRule, rng: Stream) -> None:
        super().__init__(geometry, start)
        self._rule, self._rng = rule, rng

    @property
    def action(self) -> Array:
        if isinstance(self._rule, Saturation):
            return self.query(self.x, 1.0)
        self._rule.action(self.x, action := np.empty(len(self.x)))
        return action

    def query(self, x: Array, z: float) -> Array:
        match self._rule:
            case TrivialRule():
                return x
            case TowardsOrigin():
                return z * x
            case TowardsAnchor(anchor):
                return anchor + 0.5 * z * (x - anchor)
            case Saturation():
                return -np.expm1(-z * x)
        self._rule.query(x, z, query := np.empty(len(x)))
        return query

    def play(self, slopes: Slopes) -> None:
        z = self._rule.draw(self._rng)
        query = self.query(self.x, z)
        estimate = slopes.unbiased(query)
        if isinstance(self._rule, Saturation):
            estimate = estimate * (1 - query)
        else:
            self._rule.estimate(self.x, z, estimate)
        self.step(estimate)


def polish(
    x: Array,
    slopes: Slopes,
    geometry: Geometry,
    steps: int,
    limit: int,
    reached: Callable[[Array, float], None],
) -> Tangent | None:
    """Climb to a local maximum by projected gradient steps, with a line search on exact values.

    Report each point as `reached`, within `limit` queries in all, and return the last tangent.
    The step lengths are Barzilai and Borwein's, so they need no scale.
    """
    diameter, last = geometry.domain.diameter, None
    tolerance = max(slopes.objective.record.rounding, 1e-10 if slopes.delta is None else 1e-7)
    if slopes.queries + slopes.per_tangent >= limit:
        return None
    value = slopes.value(x)
    reached(x, value)
    for _ in range(steps):
        if slopes.queries + slopes.per_tangent > limit:
            break
        before, last = last, slopes.tangent(x, value)
        gradient = geometry.flatten(last.gradient)
        norm = math.sqrt(gradient @ gradient)
        if not norm:
            break
        size = diameter / norm
        if before is not None:
            moved = last.point - before.point
            bend = moved @ (before.gradient - last.gradient)
            size = min(moved @ moved / bend, _LONGEST * size) if bend > 0 else _LONGEST * size
        step = geometry.project(x + size * gradient) - x
        for _ in range(_BACKTRACKS):
            promised = gradient @ step
            if promised <= tolerance * abs(value) or slopes.queries >= limit:
                return last
            trial = slopes.value(x + step)
            # Where f is as steep as a root at 0, no step gains a fair part of what is promised.
            if trial - value >= min(0.01 * promised, 10 * tolerance * abs(value)):
                break
            # To the top of the parabola through what is known.
            step = step * max(0.1, 0.5 * promised / (promised - (trial - value)))
        else:
            break
        x, value = x + step, trial
        reached(x, value)
    return last
