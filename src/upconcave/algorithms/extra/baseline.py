"""One-point gradient estimates from which a fitted baseline is subtracted."""

from typing import NamedTuple

import numpy as np

from upconcave.algorithms.feedback import Feedback
from upconcave.algorithms.recipe import Move, Setting
from upconcave.algorithms.zeroth_order import FOTZO, OnePoint
from upconcave.kernel import Array, Real, Stream, compiled
from upconcave.kernel.vectors import add_scaled, dot

_TERMS = 4  # a cubic
_WARM_UP = 8  # moves that only teach the baseline
_FIRST_VARIANCE, _DRIFT = 1e4, 0.01  # of a coefficient, over that of an answer
_WIDTH = 2.5


@compiled
class RunningFit(NamedTuple):
    """A polynomial in one number. A Kalman filter lets its coefficients follow the answers."""

    coefficients: Array
    covariance: Array
    extremes: Array  # the least and the largest answer so far
    powers: Array
    gain: Array

    def surprise(self, height: Real, answer: Real) -> Real:
        """The answer less its prediction from earlier answers. The fit then learns from it."""
        powers, gain, extremes = self.powers, self.gain, self.extremes
        for i in range(1, len(powers)):
            powers[i] = powers[i - 1] * height
        predicted = dot(self.coefficients, powers)
        baseline = min(max(predicted, extremes[0]), extremes[1])
        extremes[0], extremes[1] = min(extremes[0], answer), max(extremes[1], answer)
        for i in range(len(powers)):
            self.covariance[i][i] += _DRIFT
            gain[i] = dot(self.covariance[i], powers)
        weight = 1.0 / (1.0 + dot(gain, powers))
        add_scaled(self.coefficients, weight * (answer - predicted), gain)
        for i in range(len(powers)):
            for j in range(len(powers)):
                self.covariance[i][j] -= gain[i] * gain[j] * weight
        return answer - baseline


@compiled
class OnePointLessBaseline(NamedTuple):
    one_point: OnePoint
    move: Move
    fit: RunningFit
    lower: Array
    scale: float  # gives the set's centre the height 1
    moves: Array

    def propose(self, rng: Stream) -> int:
        return self.one_point.propose(rng)

    def update(self, answers: Array) -> None:
        self.moves[0] += 1
        for i in range(len(answers)):
            # The query before its random direction is added, or the estimate would be biased.
            query, height = self.one_point.inner.move.queries[i], 0.0
            for j in range(len(query)):
                height += self.scale * (query[j] - self.lower[j])
            surprise = self.fit.surprise(height - 1.0, answers[i][0])
            answers[i][0] = surprise * (1.0 if self.moves[0] > _WARM_UP else 0.0)
        self.one_point.update(answers)


class BaselineFOTZO(FOTZO):
    """`FOTZO` that subtracts a baseline from each value, which lowers the variance.

    It is the library's default for one value a round. The query y is answered with
    (1 − δ/r)·(k/δ)·(f(T(y) + δv) − b)·v. The baseline b is a cubic in the sum of y's coordinates,
    fitted to earlier values. It does not depend on v, so the estimate keeps its mean and the
    exponent is `FOTZO`'s. Around an algorithm that queries only the point that it plays, it plays
    its query as `STB` does. docs/guarantees.md derives its bound.

    Args:
        inner: An algorithm that learns from gradients, with regret T^η.
        delta: The smoothing radius. By default δ = r·min(1/2, 2.5·T^((η−1)/2)), where r is the
            set's inner radius.
        rounded: Whether the bound that `inner` is told leaves out the factor 1 − δ/r.

    Example:
        >>> from upconcave import BQM0, OMBQ, SFTT, AdaGrad, BaselineFOTZO
        >>> algorithm = SFTT(BaselineFOTZO(OMBQ(AdaGrad(), BQM0())))
        >>> print(algorithm.feedback, algorithm.exponent)
        bandit 4/5
    """

    @property
    def feedback(self) -> Feedback:  # type: ignore[override]
        return Feedback.BANDIT if self.inner.feedback.played_only else Feedback.VALUE

    def smoothing_radius(self, setting: Setting) -> float:
        if self.delta is not None:
            return super().smoothing_radius(setting)
        return setting.domain.radius * min(0.5, _WIDTH * self.usual_delta(setting.horizon))

    def rounded_bound(self, setting: Setting, delta: float) -> float:
        """A value and a baseline may lie at opposite ends of the values' range."""
        return 2 * super().rounded_bound(setting, delta)

    def start(self, setting: Setting) -> OnePointLessBaseline:  # type: ignore[override]
        player, domain = super().start(setting), setting.domain
        move = player.move
        if self.feedback.played_only:
            move = move._replace(action=move.queries[0])
        fit = RunningFit(
            coefficients=setting.array(np.zeros(_TERMS)),
            covariance=setting.array(_FIRST_VARIANCE * np.eye(_TERMS)),
            extremes=setting.array([1e300, -1e300]),
            powers=setting.array(np.ones(_TERMS)),
            gain=setting.array(np.zeros(_TERMS)),
        )
        scale = 1 / float((domain.center - domain.lower).sum())
        return OnePointLessBaseline(player, move, fit, domain.lower, scale, np.zeros(1, np.int64))

    def bound(self, setting: Setting, path_length: float = 0.0) -> float | None:
        learning = super().bound(setting, path_length)
        each = setting.functions.lipschitz * setting.domain.diameter
        return None if learning is None else learning + min(_WARM_UP, setting.horizon) * each
