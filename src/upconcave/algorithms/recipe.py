"""An algorithm is an immutable recipe. Started in a setting, it gives a fresh player."""

from abc import ABC, abstractmethod
from dataclasses import Field, dataclass, fields, is_dataclass
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np

from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.errors import InputError
from upconcave.kernel import Array, Engine, Stream, compiled, random_stream
from upconcave.problems.counting import CALLS, CountingOracles
from upconcave.problems.domain import Domain
from upconcave.problems.objective import FunctionClass


@dataclass(frozen=True)
class Setting:
    """What a recipe knows when it starts. A wrapper hands an altered copy to the recipe inside."""

    domain: Domain
    horizon: int
    functions: FunctionClass
    gradient_bound: float  # the paper's B₁
    start: Array
    engine: Engine
    calls: Array
    rng: Stream  # a game replaces it with one that its key names

    @classmethod
    def of(
        cls,
        domain: Domain,
        horizon: int,
        functions: FunctionClass,
        engine: Engine = Engine.INTERPRETED,
        start: Array | None = None,
    ) -> "Setting":
        check_count("the horizon", horizon)
        first = domain.center if start is None else domain.as_point(start, "the start")
        if start is not None and not domain.contains(first):
            raise InputError("the start is outside the set")
        bound = functions.lipschitz + functions.noise
        calls = engine.zeros(len(CALLS))
        return cls(domain, int(horizon), functions, bound, first, engine, calls, random_stream(0))

    @property
    def value_bound(self) -> float:
        """The paper's B₀."""
        return self.functions.magnitude + self.functions.noise

    def oracles(self) -> CountingOracles:
        return CountingOracles(self.domain.oracles(self.engine), self.calls)

    def zeros(self, *shape: int) -> Array:
        """Room for one vector, or for `shape` of them."""
        return self.engine.zeros(*shape, self.domain.dimension)

    def move(self, queries: int = 1) -> "Move":
        return Move(self.zeros(), self.zeros(queries), np.zeros(queries, np.int64), 1)


@compiled
class Move(NamedTuple):
    """A player's commitment for the next `length` rounds, made before it sees any answer.

    Query i is put in round `slots[i]` of them. Where only the point played is observed, that
    round plays the query in place of the action.
    """

    action: Array
    queries: Array
    slots: Array
    length: int


class Player(Protocol):
    @property
    def move(self) -> Move: ...

    def propose(self, rng: Stream) -> int:
        """Fill in the move, and return how many of its queries are asked."""

    def update(self, answers: Array) -> None:
        """Learn from one row for each query: a gradient, or a value alone. May overwrite them."""


class Expression:
    """Something whose repr is the expression that builds it."""

    # Parameters that a table row fills in from its own columns and the settings.
    from_row: ClassVar[tuple[str, ...]] = ()

    def __repr__(self) -> str:
        arguments: list[str] = []
        for field in _parameters(self):
            value = getattr(self, field.name)
            if value is field.default or (np.isscalar(value) and value == field.default):
                continue
            text = repr(str(value)) if isinstance(value, str) else str(value)
            arguments.append(f"{field.name}={text}" if field.kw_only else text)
        if not is_dataclass(self):
            arguments += [f"{k}={v!r}" for k, v in vars(self).items() if np.isscalar(v)]
        return f"{type(self).__name__}({', '.join(arguments)})"


def _parameters(expression: Any) -> tuple[Field[Any], ...]:
    return fields(expression) if is_dataclass(expression) else ()


class Recipe(Expression, ABC):
    @property
    @abstractmethod
    def feedback(self) -> Feedback: ...

    @property
    @abstractmethod
    def guarantee(self) -> Guarantee: ...

    @property
    @abstractmethod
    def exponent(self) -> Fraction:
        """The η of regret O(T^η); offline, the p of O(1/ε^p) queries."""

    @property
    def path_exponent(self) -> Fraction:
        """The power of 1 + P_T in a dynamic guarantee."""
        return Fraction(1, 2) if self.guarantee is Guarantee.DYNAMIC else Fraction(0)

    @property
    def queries(self) -> int:
        """With `query_exponent` θ, it asks at most about `queries`·T^θ a round."""
        return 1

    @property
    def query_exponent(self) -> Fraction:
        return Fraction(0)

    @property
    def in_blocks(self) -> bool:
        """Whether one move lasts for several rounds."""
        return False

    @property
    def shares_samples(self) -> bool:
        """Whether it needs the stronger oracle that answers a move from one random function."""
        return False

    @property
    def outputs_last(self) -> bool:
        """Whether its offline output is its last action, and not that of a random round."""
        return False

    @abstractmethod
    def start(self, setting: Setting) -> Player: ...

    @abstractmethod
    def ratio(self, setting: Setting) -> float:
        """The α of its α-regret."""

    def bound(self, setting: Setting, path_length: float = 0.0) -> float | None:
        """The theorems' explicit bound on α-regret, or offline on the error, if there is one."""
        return None

    def separation_bound(self, setting: Setting) -> float | None:
        """The most calls to the separation oracle in a whole game, if it makes any."""
        return None


class Wrapper(Recipe):
    """A recipe around another, which is like it in all that it does not override."""

    inner: Recipe

    def __post_init__(self) -> None:
        if not isinstance(self.inner, Recipe):
            name = getattr(self.inner, "__name__", None)
            hint = f"; write {name}()" if name else ""
            raise InputError(f"{type(self).__name__} wraps an algorithm, not {self.inner!r}{hint}")
        reason = "it is offline" if self.inner.guarantee is Guarantee.OFFLINE else self.objection()
        if reason:
            raise InputError(f"{type(self).__name__} cannot wrap {self.inner!r}: {reason}")

    @abstractmethod
    def objection(self) -> str | None:
        """Why no theorem covers this stack, if none does."""

    def inner_setting(self, setting: Setting) -> Setting:
        return setting

    @property
    def guarantee(self) -> Guarantee:
        return self.inner.guarantee

    @property
    def queries(self) -> int:
        return self.inner.queries

    @property
    def query_exponent(self) -> Fraction:
        return self.inner.query_exponent

    @property
    def in_blocks(self) -> bool:
        return self.inner.in_blocks

    def ratio(self, setting: Setting) -> float:
        return self.inner.ratio(setting)

    def separation_bound(self, setting: Setting) -> float | None:
        return self.inner.separation_bound(self.inner_setting(setting))


def check_count(name: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 1:
        raise InputError(f"{name} must be a whole number of at least 1, not {value}")


def require_origin(domain: Domain, who: str) -> None:
    if not domain.contains(np.zeros(domain.dimension)):
        raise InputError(f"{who} needs a set that holds the origin")
    if domain.lower.min() < -domain.tolerance:
        raise InputError(f"{who} needs a set without negative coordinates")


def require_unit_cube(domain: Domain, who: str) -> None:
    if domain.lower.min() < -domain.tolerance or domain.upper.max() > 1 + domain.tolerance:
        raise InputError(f"{who} needs a set within the unit cube: rescale the coordinates")
