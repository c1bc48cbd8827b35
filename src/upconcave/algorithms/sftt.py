"""Stochastic Full-information To Trivial query (Theorem 7)."""

from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.recipe import Move, Player, Recipe, Setting, Wrapper, check_count
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream, compiled


@compiled
class Blocks(NamedTuple):
    """Stretch each move over a block, and deal its queries to the rounds in random order."""

    inner: Player
    move: Move
    order: Array

    def propose(self, rng: Stream) -> int:
        count, length = self.inner.propose(rng), self.move.length
        order, slots = self.order, self.move.slots
        for i in range(min(count, length)):  # only as much of a shuffle as is used
            pick = i + int(rng.random() * (length - i))
            order[i], order[pick] = order[pick], order[i]
            slots[i] = order[i]
        for i in range(length, count):
            slots[i] = slots[i - length]
        return count

    def update(self, answers: Array) -> None:
        self.inner.update(answers)


def blocks(inner: Player, length: int) -> Blocks:
    move = inner.move._replace(slots=inner.move.slots.copy(), length=length)
    return Blocks(inner, move, np.arange(length, dtype=np.int64))


@dataclass(frozen=True, repr=False)
class SFTT(Wrapper):
    """Stochastic Full-information To Trivial query: observe only the point that is played.

    It turns gradient feedback into semi-bandit, and value feedback into bandit. One round of the
    inner algorithm, with its K queries, becomes a block of L rounds::

        K random rounds of the block play the queries, one each
        the other rounds play the inner algorithm's action

    Regret T^η becomes T^(1/(2−η)). The rounds after the last whole block play the next action
    and learn nothing. In the paper: Algorithm 4, Theorem 7 and Corollary 6.

    Args:
        inner: An algorithm with gradient or value feedback, and a static or adaptive guarantee.
        block: The length L, which must be above K. By default T^((1−η)/(2−η)), rounded, and at
            least K + 1.

    Example:
        >>> from upconcave import BQM0, OMBQ, SFTT, SO_OGA
        >>> algorithm = SFTT(OMBQ(SO_OGA(), BQM0()))
        >>> print(algorithm.feedback, algorithm.exponent)
        semibandit 2/3
    """

    inner: Recipe
    _: KW_ONLY
    block: int | None = None

    queries = 1
    in_blocks = True

    def objection(self) -> str | None:
        if self.block is not None:
            check_count("SFTT's block", self.block)
        if self.inner.guarantee is Guarantee.DYNAMIC:
            return "the theorem holds for a fixed comparator, and does not convert dynamic regret"
        if self.inner.feedback is Feedback.EXACT:
            return "its two queries would hit different functions"
        if self.inner.feedback.played_only:
            return "it already observes only the point that it plays"
        if self.inner.queries_the_cube:
            return "its queries leave the set, so they cannot be played"
        if self.inner.in_blocks:
            return "it already plays in blocks"
        return None

    @property
    def feedback(self) -> Feedback:
        return Feedback.SEMIBANDIT if self.inner.feedback.first_order else Feedback.BANDIT

    @property
    def exponent(self) -> Fraction:
        return 1 / (2 - self.inner.exponent)

    def block_length(self, setting: Setting) -> int:
        queries = self.inner.queries
        if self.block is None:
            return max(queries + 1, round(setting.horizon ** float(1 - self.exponent)))
        if self.block <= queries:
            raise InputError(f"SFTT's block must be longer than the {queries} queries in it")
        return self.block

    def inner_setting(self, setting: Setting) -> Setting:
        return replace(setting, horizon=max(1, setting.horizon // self.block_length(setting)))

    def start(self, setting: Setting) -> Blocks:
        return blocks(self.inner.start(self.inner_setting(setting)), self.block_length(setting))

    def bound(self, setting: Setting, path_length: float = 0.0) -> float | None:
        inner, length = self.inner.bound(self.inner_setting(setting)), self.block_length(setting)
        whole_blocks, tail = divmod(setting.horizon, length)
        lost_rounds = self.inner.queries * whole_blocks + 2 * (length - 1) + tail
        each = setting.functions.lipschitz * setting.domain.diameter
        return None if inner is None else length * inner + each * lost_rounds
