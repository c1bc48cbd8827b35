"""How a class of functions reduces to linear ones (the paper's Section 3).

A class is upper-linearizable if α·f(y) − f(h(x)) ≤ β·⟨g(f, x), y − x⟩ for all x and y.
"""

from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from upconcave.algorithms.expression import Expression
from upconcave.algorithms.recipe import Setting
from upconcave.kernel import Array, Stream, compiled
from upconcave.kernel.vectors import assign


class QueryRule(Protocol):
    """The map h, and the way from one gradient of f to an unbiased estimate of g(f, x)."""

    def action(self, x: Array, out: Array) -> None:
        """Write h(x)."""

    def draw(self, rng: Stream) -> float:
        """The random number z behind one query."""

    def query(self, x: Array, z: float, out: Array) -> None:
        """Write the point at which to ask for the gradient."""

    def estimate(self, x: Array, z: float, gradient: Array) -> None:
        """Turn that gradient into the estimate, in place, and without making it longer."""


class Linearization(Expression):
    # Whether the query is always h(x), so that semi-bandit feedback is enough.
    queries_the_action = False

    @abstractmethod
    def alpha(self, setting: Setting) -> float: ...

    @abstractmethod
    def beta(self, setting: Setting) -> float: ...

    @abstractmethod
    def rule(self, setting: Setting) -> QueryRule: ...

    def mu(self, setting: Setting) -> float:
        """The μ for which −(μ/2)·‖y − x‖² may be added inside β's bracket."""
        return 0.0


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
    """Play x and use its gradient: monotone functions on any set (Lemma 1), or concave ones.

    γ, the curvature and μ are those of the setting's function class.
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
