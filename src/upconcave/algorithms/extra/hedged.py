"""Hedge between an algorithm that has a guarantee and plain gradient ascent, which has none."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.extra.adagrad import LEAST_SQUARES, AdaGrad
from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.recipe import Move, Player, Recipe, Setting, Wrapper
from upconcave.kernel import Array, Stream, compiled, where

_INNER, _PLAIN, _BETWEEN = range(3)  # who gets a round's query
_ASKERS = 3


@compiled
class Hedge(NamedTuple):
    inner: Player
    plain: Player
    move: Move
    weight: Array  # the chance of playing the plain point, and the sum of its squared gains
    answer: Array
    asker: Array

    def propose(self, rng: Stream) -> int:
        self.inner.propose(rng)
        self.plain.propose(rng)
        safe, plain = self.inner.move.action, self.plain.move.action
        plays_plain = rng.random() < self.weight[0]
        self.asker[0] = asker = int(_ASKERS * rng.random())
        along = rng.random() if asker == _BETWEEN else 1.0
        for j in range(len(safe)):
            self.move.action[j] = where(plays_plain, plain[j], safe[j])
            if asker == _INNER:
                self.move.queries[0][j] = self.inner.move.queries[0][j]
            else:
                self.move.queries[0][j] = (1.0 - along) * safe[j] + along * plain[j]
        return 1

    def update(self, answers: Array) -> None:
        if self.asker[0] == _BETWEEN:
            self.reweigh(answers[0])
        self.pass_on(answers[0], _INNER)
        self.inner.update(self.answer)
        self.pass_on(answers[0], _PLAIN)
        self.plain.update(self.answer)

    def pass_on(self, gradient: Array, asker: int) -> None:
        """Three times the gradient in a third of the rounds, and else 0, is unbiased."""
        factor = float(_ASKERS) if self.asker[0] == asker else 0.0
        for j in range(len(gradient)):
            self.answer[0][j] = factor * gradient[j]

    def reweigh(self, gradient: Array) -> None:
        """The slope at a uniform point between the two has the mean f(plain) − f(safe)."""
        safe, plain, weight, gain = self.inner.move.action, self.plain.move.action, self.weight, 0.0
        for j in range(len(gradient)):
            gain += gradient[j] * (plain[j] - safe[j])
        weight[1] += gain * gain
        moved = weight[0] + gain / math.sqrt(2.0 * max(weight[1], LEAST_SQUARES))
        weight[0] = min(max(moved, 0.0), 1.0)


@dataclass(frozen=True, repr=False)
class Hedged(Wrapper):
    """Earn the better of an algorithm's reward and plain ascent's, with one query a round.

    It is the library's default for non-monotone functions, where a linearization plays a shrunken
    point for the sake of the worst case. Each round plays the point of plain `AdaGrad` with a
    chance that is learnt, and else that of `inner`. The round's query goes at random to `inner`,
    to plain ascent, or to a point between the two, which tells which of them earns more.
    docs/guarantees.md derives its bound.

    Args:
        inner: An algorithm that asks for one gradient a round. Its ratio is kept.

    Example:
        >>> from upconcave import BQN, OMBQ, AdaGrad, Hedged
        >>> algorithm = Hedged(OMBQ(AdaGrad(), BQN()))
        >>> print(algorithm.feedback, algorithm.exponent)
        gradient 1/2
    """

    inner: Recipe

    feedback = Feedback.GRADIENT

    def objection(self) -> str | None:
        inner = self.inner
        if not inner.feedback.first_order:
            return "it learns from values; hedge first, and put the smoothing outside"
        if inner.in_blocks:
            return "it plays in blocks; hedge first, and put the blocks outside"
        if inner.queries != 1 or inner.query_exponent:
            return "it asks more than one query a round"
        return None

    @property
    def guarantee(self) -> Guarantee:
        """The weight's regret is bounded from the first round on, and not on every interval."""
        dynamic = self.inner.guarantee is Guarantee.DYNAMIC
        return Guarantee.DYNAMIC if dynamic else Guarantee.STATIC

    @property
    def exponent(self) -> Fraction:
        return max(self.inner.exponent, Fraction(1, 2))

    def inner_setting(self, setting: Setting) -> Setting:
        return replace(setting, gradient_bound=_ASKERS * setting.gradient_bound)

    def start(self, setting: Setting) -> Hedge:
        inner = self.inner_setting(setting)
        return Hedge(
            inner=self.inner.start(inner),
            plain=AdaGrad().start(inner),
            move=setting.move(),
            weight=setting.array([0.5, 0.0]),
            answer=setting.zeros(1),
            asker=np.zeros(1, np.int64),
        )

    def bound(self, setting: Setting, path_length: float = 0.0) -> float | None:
        inner = self.inner.bound(self.inner_setting(setting), path_length)
        gain = setting.gradient_bound * setting.domain.diameter
        return None if inner is None else inner + gain * math.sqrt(2 * _ASKERS * setting.horizon)

    def separation_bound(self, setting: Setting) -> None:
        """Plain ascent projects, so a separation oracle is not enough."""
