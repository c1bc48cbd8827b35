"""How a class of functions reduces to linear ones (the paper's Section 3).

A class is upper-linearizable if α·f(y) − f(h(x)) ≤ β·⟨g(f, x), y − x⟩ for all x and y.
"""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from upconcave.algorithms.expression import Expression
from upconcave.algorithms.recipe import Setting, check_count
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream, compiled
from upconcave.kernel.vectors import assign
from upconcave.problems.objective import check_range


class QueryRule(Protocol):
    """The map h, and the way from one gradient of f to an unbiased estimate of g(f, x)."""

    def action(self, x: Array, out: Array) -> None:
        """Write h(x)."""

    def draw(self, rng: Stream) -> float:
        """The random number z behind one query.

        With several numbers a query it is `draw(rng, z)`, which writes them into the array z.
        """

    def query(self, x: Array, z: Any, out: Array) -> None:
        """Write the point at which to ask for the gradient."""

    def estimate(self, x: Array, z: Any, gradient: Array) -> None:
        """Turn that gradient into the estimate, in place and by a linear map."""


class Linearization(Expression):
    """The base class of reductions from a class of functions to linear ones.

    A linearization gives maps h and g, and constants α and β, such that for every f of the class
    and all x and y of the set::

        α·f(y) − f(h(x)) ≤ β·⟨g(f, x), y − x⟩

    The paper calls such a class upper-linearizable (Section 3). Define `alpha`, `beta` and
    `rule`; then `OMBQ` makes an algorithm of it, and `best_ratio` tests the inequality.

    Attributes:
        queries_the_action: Set it if the query is always h(x), so that semi-bandit feedback is
            enough.
        queries_the_cube: Set it if queries may leave the set, for any point of the unit cube.
        numbers_per_query: How many random numbers a query draws. By default 1.

    Example:
        >>> from upconcave import Box, Linearization, best_ratio
        >>> class PlainGradient:
        ...     def action(self, x, out):
        ...         out[:] = x
        ...     def draw(self, rng):
        ...         return 1.0
        ...     def query(self, x, z, out):
        ...         out[:] = x
        ...     def estimate(self, x, z, gradient):
        ...         pass
        >>> class Half(Linearization):
        ...     def alpha(self, setting):
        ...         return 0.5
        ...     def beta(self, setting):
        ...         return 0.5
        ...     def rule(self, setting):
        ...         return PlainGradient()
        >>> best_ratio(Half(), "general", domain=Box(2)).holds
        True
    """

    queries_the_action = False
    queries_the_cube = False
    numbers_per_query = 1

    def _check(self) -> None:
        who = type(self).__name__
        check_count(f"{who}.numbers_per_query", self.numbers_per_query)
        if self.queries_the_action and self.queries_the_cube:
            raise InputError(f"{who} cannot both query its action and leave the set")

    @abstractmethod
    def alpha(self, setting: Setting) -> float:
        """The approximation ratio α, for the setting's set and functions."""

    @abstractmethod
    def beta(self, setting: Setting) -> float:
        """The factor β, by which the base learner's regret is multiplied."""

    @abstractmethod
    def rule(self, setting: Setting) -> QueryRule:
        """Return an object that computes h, and estimates g from one gradient of f.

        It has four methods, of which only `draw` returns anything:

        - `action(x, out)` writes h(x).
        - `draw(rng)` returns the random number z behind one query. With several
          `numbers_per_query` it is `draw(rng, z)`, and fills the array z.
        - `query(x, z, out)` writes the point at which to ask for the gradient.
        - `estimate(x, z, gradient)` turns that gradient into an unbiased estimate of g(f, x), in
          place and by a linear map.
        """

    def mu(self, setting: Setting) -> float:
        """The μ for which −(μ/2)·‖y − x‖² may be added inside β's bracket."""
        return 0.0

    def estimate_factor(self, setting: Setting) -> float:
        """An estimate is at most this many times as long as the gradient that it is made from."""
        return 1.0


def call_in_place(method: Any, *arguments: Any) -> None:
    if method(*arguments) is not None:
        raise InputError(f"{method.__qualname__} must write into its arguments and return nothing")


def checked_factor(linearization: Linearization, setting: Setting) -> float:
    factor = linearization.estimate_factor(setting)
    check_range(f"the estimate_factor of {linearization!r}", factor, open_low=True)
    return factor


@compiled
class OneNumber(NamedTuple):
    def fill(self, rule: Any, rng: Any, draws: Array, i: int) -> None:
        draws[i] = rule.draw(rng)


@compiled
class SeveralNumbers(NamedTuple):
    def fill(self, rule: Any, rng: Any, draws: Array, i: int) -> None:
        rule.draw(rng, draws[i])


Drawer = OneNumber | SeveralNumbers


def blank_draws(linearization: Linearization, queries: int) -> tuple[Drawer, Array]:
    """What fills in `draws[i]`, the z of query i, and room for that many."""
    if linearization.numbers_per_query == 1:
        return OneNumber(), np.zeros(queries)
    return SeveralNumbers(), np.zeros((queries, linearization.numbers_per_query))


@compiled
class TrivialRule(NamedTuple):
    def action(self, x: Array, out: Array) -> None:
        assign(out, x)

    def draw(self, rng: Stream) -> float:
        return 1.0

    def query(self, x: Array, z: float, out: Array) -> None:
        assign(out, x)

    def estimate(self, x: Array, z: float, gradient: Array) -> None:
        pass


@dataclass(frozen=True, repr=False)
class Trivial(Linearization):
    """The linearization for monotone functions on any convex set, and for concave ones.

    It changes nothing, so semi-bandit feedback is enough::

        play x, and estimate with ∇f(x)
        α = γ²/(1 + cγ²)    β = γ/(1 + cγ²)

    γ, the curvature c and μ are those of the `FunctionClass`. For concave functions α = β = 1.
    In the paper: Lemma 1 and Theorem 2.

    Example:
        >>> from upconcave import Box, FunctionClass, Setting, Trivial
        >>> setting = Setting.of(Box(2), 100, FunctionClass(lipschitz=1, magnitude=1))
        >>> Trivial().alpha(setting)
        0.5
    """

    queries_the_action = True

    def alpha(self, setting: Setting) -> float:
        functions = setting.functions
        return 1.0 if functions.concave else functions.gamma * self.beta(setting)

    def beta(self, setting: Setting) -> float:
        functions = setting.functions
        if functions.concave:
            return 1.0
        return functions.gamma / (1 + functions.curvature * functions.gamma**2)

    def rule(self, setting: Setting) -> TrivialRule:
        return TrivialRule()

    def mu(self, setting: Setting) -> float:
        return setting.functions.mu
