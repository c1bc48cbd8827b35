"""Gradients from values: FOTZO, STB and FOTZO-2P (Theorems 5 and 6)."""

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.feedback import Feedback
from upconcave.algorithms.recipe import Move, Player, Recipe, Setting, Wrapper
from upconcave.errors import InputError
from upconcave.kernel import Array, Real, Stream, compiled
from upconcave.problems.objective import check_range
from upconcave.problems.sets.domain import Hull


@compiled
class Smoother(NamedTuple):
    """Estimates gradients of f'(y) = E f(T(y) + δv), where T shrinks the set to its centre."""

    hull: Hull
    delta: float
    keep: float  # 1 − δ/r
    gain: float  # (1 − δ/r)·k/δ
    directions: Array
    gradients: Array

    def perturb(self, i: int, y: Array, sign: float, out: Array) -> None:
        direction, center = self.directions[i], self.hull.center
        for j in range(len(y)):
            offset = (1.0 - self.keep) * center[j] + sign * self.delta * direction[j]
            out[j] = self.keep * y[j] + offset

    def estimate(self, i: int, value: Real) -> None:
        direction, gradient = self.directions[i], self.gradients[i]
        for j in range(len(gradient)):
            gradient[j] = value * (self.gain * direction[j])


@compiled
class OnePoint(NamedTuple):
    inner: Player
    smoother: Smoother
    move: Move

    def propose(self, rng: Stream) -> int:
        count = self.inner.propose(rng)
        for i in range(count):
            self.smoother.hull.draw_direction(self.smoother.directions[i], rng)
            self.smoother.perturb(i, self.inner.move.queries[i], 1.0, self.move.queries[i])
        return count

    def update(self, answers: Array) -> None:
        for i in range(len(answers)):
            self.smoother.estimate(i, answers[i][0])
        self.inner.update(self.smoother.gradients)


@compiled
class TwoPoint(NamedTuple):
    inner: Player
    smoother: Smoother
    move: Move

    def propose(self, rng: Stream) -> int:
        count = self.inner.propose(rng)
        for i in range(count):
            self.smoother.hull.draw_direction(self.smoother.directions[i], rng)
            self.smoother.perturb(i, self.inner.move.queries[i], 1.0, self.move.queries[2 * i])
            self.smoother.perturb(i, self.inner.move.queries[i], -1.0, self.move.queries[2 * i + 1])
        return 2 * count

    def update(self, answers: Array) -> None:
        for i in range(len(self.smoother.gradients)):
            self.smoother.estimate(i, 0.5 * (answers[2 * i][0] - answers[2 * i + 1][0]))
        self.inner.update(self.smoother.gradients)


def smoother(setting: Setting, delta: float, queries: int) -> Smoother:
    domain = setting.domain
    keep = 1 - delta / domain.radius
    directions = np.zeros((queries, domain.dimension))
    gain = keep * domain.rank / delta
    return Smoother(domain.hull, delta, keep, gain, directions, setting.zeros(queries))


def one_point(inner: Player, setting: Setting, delta: float) -> OnePoint:
    """Answer a player's gradient queries with one value each, and play its action."""
    queries = len(inner.move.queries)
    move = inner.move._replace(queries=setting.zeros(queries))
    return OnePoint(inner, smoother(setting, delta, queries), move)


@dataclass(frozen=True, repr=False)
class Smoothing(Wrapper):
    """What the three wrappers share.

    The inner recipe is told the estimator's exact bound. With `rounded` it is told the
    theorem's, which leaves out the factor 1 − δ/r.
    """

    inner: Recipe
    _: KW_ONLY
    delta: float | None = None
    rounded: bool = False

    from_row = ("rounded",)

    @abstractmethod
    def usual_delta(self, horizon: int) -> float: ...

    @abstractmethod
    def rounded_bound(self, setting: Setting, delta: float) -> float: ...

    def objection(self) -> str | None:
        if self.delta is not None:
            check_range("delta", self.delta, open_low=True)
        if not self.inner.feedback.first_order:
            return "it already learns from values"
        if self.inner.queries_the_cube:
            return "its queries leave the set, and only points of the set have room to be smoothed"
        if self.inner.in_blocks:
            return "it plays in blocks; smooth first, and put the blocks outside"
        if self.inner.exponent == 0:
            return "its logarithmic regret is not linear in the gradient bound"
        return None

    def smoothing_radius(self, setting: Setting) -> float:
        radius = setting.domain.radius
        if self.delta is None:
            return min(radius / 2, self.usual_delta(setting.horizon))
        if self.delta >= radius:
            raise InputError(f"delta = {self.delta} must be below the inner radius, {radius:g}")
        return float(self.delta)

    def inner_setting(self, setting: Setting) -> Setting:
        delta = self.smoothing_radius(setting)
        keep = 1.0 if self.rounded else 1 - delta / setting.domain.radius
        return replace(setting, gradient_bound=keep * self.rounded_bound(setting, delta))

    def bound(self, setting: Setting, path_length: float = 0.0) -> float | None:
        inner = self.inner.bound(self.inner_setting(setting), path_length)
        domain, delta = setting.domain, self.smoothing_radius(setting)
        bias = (3 + 2 * domain.diameter / domain.radius) * delta * setting.functions.lipschitz
        return None if inner is None else inner + bias * setting.horizon


class FOTZO(Smoothing):
    """First Order To Zeroth Order: estimate each gradient from one noisy value.

    It plays the inner algorithm's action, and answers its query y with a random unit vector v::

        y' = y + (δ/r)·(c − y)
        answer (1 − δ/r)·(k/δ)·f(y' + δv)·v

    c and r are the centre and radius of the set's inner ball, and k is the set's dimension.
    Regret T^η becomes T^((1+η)/2). In the paper: Algorithm 5, Theorem 5 and Corollary 4.

    Args:
        inner: An algorithm that learns from gradients. `SFTT` goes outside, not inside.
        delta: The smoothing radius δ, below r. By default min(r/2, T^((η−1)/2)).
        rounded: Tell the inner algorithm the theorem's bound on the answers, kB₀/δ, where B₀
            bounds the values. By default it is told the exact bound, 1 − δ/r times that.

    Example:
        >>> from upconcave import BQM0, FOTZO, OMBQ, SO_OGA
        >>> algorithm = FOTZO(OMBQ(SO_OGA(), BQM0()))
        >>> print(algorithm.feedback, algorithm.exponent)
        value 3/4
    """

    feedback = Feedback.VALUE

    @property
    def exponent(self) -> Fraction:
        return (1 + self.inner.exponent) / 2

    def usual_delta(self, horizon: int) -> float:
        return horizon ** float((self.inner.exponent - 1) / 2)

    def rounded_bound(self, setting: Setting, delta: float) -> float:
        return setting.domain.rank * setting.value_bound / delta

    def start(self, setting: Setting) -> OnePoint:
        inner = self.inner.start(self.inner_setting(setting))
        return one_point(inner, setting, self.smoothing_radius(setting))


class STB(FOTZO):
    """Semi-bandit To Bandit: learn from the noisy value of the point that is played.

    It is `FOTZO`, but plays the point that it queries. For the inner algorithm's action x and a
    random unit vector v::

        play p = x + (δ/r)·(c − x) + δv
        answer (1 − δ/r)·(k/δ)·f(p)·v

    Regret T^η becomes T^((1+η)/2). In the paper: Algorithm 6, Theorem 5 and Corollary 4.

    Args:
        inner: An algorithm with semi-bandit feedback. For one that queries other points, use
            `SFTT(FOTZO(inner))`.
        delta: The smoothing radius δ, below r. By default min(r/2, T^((η−1)/2)).
        rounded: As in `FOTZO`.

    Example:
        >>> from upconcave import OMBQ, SO_OGA, STB, Trivial
        >>> algorithm = STB(OMBQ(SO_OGA(), Trivial()))
        >>> print(algorithm.feedback, algorithm.exponent)
        bandit 3/4
    """

    feedback = Feedback.BANDIT

    def objection(self) -> str | None:
        if self.inner.feedback is Feedback.GRADIENT and not self.inner.queries_the_cube:
            return "it queries points that it does not play; use SFTT(FOTZO(...))"
        return super().objection()

    def start(self, setting: Setting) -> OnePoint:
        player = super().start(setting)
        return player._replace(move=player.move._replace(action=player.move.queries[0]))


class FOTZO2P(Smoothing):
    """FOTZO with Two Points: estimate each gradient from two exact values.

    In the notation of `FOTZO`, it answers the inner algorithm's query y by::

        y' = y + (δ/r)·(c − y)
        answer (1 − δ/r)·(k/(2δ))·(f(y' + δv) − f(y' − δv))·v

    Regret keeps its exponent. In the paper: Algorithm 7, Theorem 6 and Corollary 5.

    Args:
        inner: An algorithm that learns from gradients.
        delta: The smoothing radius δ, below r. By default min(r/2, 1/T).
        rounded: Tell the inner algorithm the theorem's bound on the answers, kM₁, where M₁ bounds
            the gradients. By default it is told the exact bound, 1 − δ/r times that.

    Example:
        >>> from upconcave import BQM0, FOTZO2P, OMBQ, SO_OGA
        >>> algorithm = FOTZO2P(OMBQ(SO_OGA(), BQM0()))
        >>> print(algorithm.feedback, algorithm.exponent, algorithm.queries)
        exact 1/2 2
    """

    feedback = Feedback.EXACT

    @property
    def queries(self) -> int:
        return 2 * self.inner.queries

    def usual_delta(self, horizon: int) -> float:
        return 1 / horizon

    def rounded_bound(self, setting: Setting, delta: float) -> float:
        return setting.domain.rank * setting.functions.lipschitz

    def start(self, setting: Setting) -> TwoPoint:
        inner = self.inner.start(self.inner_setting(setting))
        queries = len(inner.move.queries)
        move = setting.move(2 * queries)._replace(action=inner.move.action)
        return TwoPoint(inner, smoother(setting, self.smoothing_radius(setting), queries), move)
