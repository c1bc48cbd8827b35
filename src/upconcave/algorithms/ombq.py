"""Base learners for linear rewards, and OMBQ, which turns one into a player (Theorem 1)."""

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from typing import NamedTuple, Protocol

import numpy as np

from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.linearization import (
    Drawer,
    Linearization,
    QueryRule,
    Trivial,
    blank_draws,
    checked_factor,
)
from upconcave.algorithms.recipe import Move, Player, Recipe, Setting, Wrapper, check_count
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream, compiled


class Learner(Protocol):
    def update(self, memory: Array, gradient: Array) -> None:
        """Take one step. The first row of `memory` is the learner's point."""


class BaseLearner(Recipe):
    """The base class of online learners for linear rewards, which `OMBQ` wraps.

    Define `learner`. If yours does not have static regret O(√T), also set `guarantee` and
    `exponent`. Used on its own, a base learner is `OMBQ` with `Trivial`.

    Example:
        >>> from typing import NamedTuple
        >>> from upconcave import BQM0, OMBQ, BaseLearner, compiled
        >>> @compiled
        ... class Ascent(NamedTuple):
        ...     oracles: object
        ...     step: float
        ...     def update(self, memory, gradient):
        ...         x = memory[0]
        ...         for j in range(len(x)):
        ...             x[j] += self.step * gradient[j]
        ...         self.oracles.project(x)
        >>> class Plain(BaseLearner):
        ...     def learner(self, setting):
        ...         return Ascent(setting.oracles(), setting.horizon**-0.5)
        >>> OMBQ(Plain(), BQM0())
        OMBQ(Plain(), BQM0())
    """

    feedback = Feedback.SEMIBANDIT
    guarantee = Guarantee.STATIC

    @abstractmethod
    def learner(self, setting: Setting) -> Learner:
        """Return an object whose `update(memory, gradient)` takes one step, in place.

        `memory[0]` is the learner's point. Keep all that changes in `memory`, since one learner
        may drive many copies.
        """

    def memory(self, setting: Setting) -> Array:
        """The memory at the start, as rows as long as a point. By default only `setting.start`."""
        return np.array([setting.start])

    def regret(self, setting: Setting, path_length: float) -> float | None:
        """An explicit bound on regret for gradients within `setting.gradient_bound`, or None.

        `path_length` is that of the comparator, and matters only to dynamic regret.
        """
        return None

    @property
    def required_mu(self) -> float:
        """The strong concavity on which it relies. By default 0."""
        return 0.0

    @property
    def exponent(self) -> Fraction:
        return Fraction(1, 2)

    def start(self, setting: Setting) -> Player:
        return OMBQ(self, Trivial()).start(setting)

    def ratio(self, setting: Setting) -> float:
        return Trivial().alpha(setting)

    def bound(self, setting: Setting, path_length: float = 0.0) -> float | None:
        return OMBQ(self, Trivial()).bound(setting, path_length)


def ascent_regret(setting: Setting, step: float) -> float:
    """D²/(2η) + ηB²T/2, against any point that the return to the set never moves away from."""
    drift = step * setting.gradient_bound**2 * setting.horizon
    return (setting.domain.diameter**2 / step + drift) / 2


@compiled
class Quadratized(NamedTuple):
    learner: Learner
    rule: QueryRule
    memory: Array
    move: Move
    drawer: Drawer
    draws: Array

    def propose(self, rng: Stream) -> int:
        x = self.memory[0]
        self.rule.action(x, self.move.action)
        for i in range(len(self.move.queries)):
            self.drawer.fill(self.rule, rng, self.draws, i)
            self.rule.query(x, self.draws[i], self.move.queries[i])
        return len(self.move.queries)

    def update(self, answers: Array) -> None:
        mean = answers[0]
        for i in range(len(answers)):
            self.rule.estimate(self.memory[0], self.draws[i], answers[i])
            if i > 0:
                for j in range(len(mean)):
                    mean[j] += (answers[i][j] - mean[j]) / (i + 1)
        self.learner.update(self.memory, mean)


@dataclass(frozen=True, repr=False)
class OMBQ(Wrapper):
    """Online Maximization By Quadratization: run a linear learner on up-concave functions.

    In each round, with the maps h and g of the linearization::

        x ← the base learner's point
        play h(x)
        send the base learner an unbiased estimate of g(f, x)

    Its α-regret is at most β times the base learner's regret. In the paper: Algorithm 1 and
    Theorem 1.

    Args:
        inner: The base learner, such as `SO_OGA`.
        linearization: The one for your class of functions, such as `BQM0`. It sets α and β.
        samples: How many estimates are averaged in a round. Each costs one gradient.

    Example:
        >>> from upconcave import BQM0, OMBQ, SO_OGA
        >>> algorithm = OMBQ(SO_OGA(), BQM0())
        >>> print(algorithm.feedback, algorithm.guarantee, algorithm.exponent)
        gradient adaptive 1/2
    """

    inner: BaseLearner
    linearization: Linearization
    _: KW_ONLY
    samples: int = 1

    def objection(self) -> str | None:
        check_count("OMBQ's samples", self.samples)
        if not isinstance(self.linearization, Linearization):
            return f"it needs a linearization such as BQM0(), not {self.linearization!r}"
        return None if isinstance(self.inner, BaseLearner) else "it is not a base learner"

    @property
    def feedback(self) -> Feedback:
        trivial = self.linearization.queries_the_action and self.samples == 1
        return Feedback.SEMIBANDIT if trivial else Feedback.GRADIENT

    @property
    def queries(self) -> int:
        return self.samples

    @property
    def queries_the_cube(self) -> bool:
        return self.linearization.queries_the_cube

    def inner_setting(self, setting: Setting) -> Setting:
        factor = checked_factor(self.linearization, setting)
        return replace(setting, gradient_bound=factor * setting.gradient_bound)

    def start(self, setting: Setting) -> Quadratized:
        mu = self.linearization.mu(setting)
        if self.inner.required_mu > mu:
            raise InputError(
                f"{self.inner!r} relies on strong concavity, and {self.linearization!r} gives "
                f"mu = {mu:g} on these functions"
            )
        inner = self.inner_setting(setting)
        drawer, draws = blank_draws(self.linearization, self.samples)
        return Quadratized(
            learner=self.inner.learner(inner),
            rule=self.linearization.rule(setting),
            memory=setting.array(self.inner.memory(inner)),
            move=setting.move(self.samples),
            drawer=drawer,
            draws=draws,
        )

    def ratio(self, setting: Setting) -> float:
        return self.linearization.alpha(setting)

    def bound(self, setting: Setting, path_length: float = 0.0) -> float | None:
        regret = self.inner.regret(self.inner_setting(setting), path_length)
        return None if regret is None else self.linearization.beta(setting) * regret


def core_of(recipe: Recipe) -> Recipe | Linearization:
    """The part of a stack that decides which functions it is for, and at what α."""
    if isinstance(recipe, OMBQ):
        return recipe.linearization
    if isinstance(recipe, Wrapper) and type(recipe).ratio is Wrapper.ratio:
        return core_of(recipe.inner)
    return Trivial() if isinstance(recipe, BaseLearner) else recipe
