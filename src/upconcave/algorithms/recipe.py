"""An algorithm is an immutable recipe. Started in a setting, it gives a fresh player."""

import inspect
from abc import abstractmethod
from dataclasses import dataclass, is_dataclass
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from upconcave.algorithms.expression import Expression
from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.errors import InputError
from upconcave.kernel import Array, Engine, Stream, compiled, random_stream
from upconcave.problems.objective import FunctionClass
from upconcave.problems.sets.domain import CALLS, CountingOracles, Domain


@dataclass(frozen=True)
class Setting:
    """What an algorithm knows when it starts a game.

    The package makes one for each game, and `Setting.of` makes one by hand. A wrapper hands an
    altered copy inward, such as `dataclasses.replace(setting, horizon=10)`.

    Attributes:
        domain: The feasible set.
        horizon: The number of rounds, T.
        functions: The `FunctionClass` of the objectives.
        gradient_bound: A bound on the norm of the gradients received, noise included (the
            paper's B₁).
        start: The point to begin at.
        engine: Whether the game is plain Python or compiled. `zeros` and `array` follow it.
        calls: The counts of calls to the set's oracles, which `oracles` keeps.
        rng: A random stream that the seed fixes. Keep it as a field, and call its `random()`.

    Example:
        >>> from upconcave import OGA, Box, FunctionClass, Setting
        >>> functions = FunctionClass(lipschitz=1, magnitude=1, noise=0.5)
        >>> setting = Setting.of(Box(4), 100, functions)
        >>> setting.gradient_bound, setting.domain.diameter
        (1.5, 2.0)
        >>> round(OGA().bound(setting))  # βBD√T, with β = 1/2
        15
    """

    domain: Domain
    horizon: int
    functions: FunctionClass
    gradient_bound: float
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
        """The setting of a game of `horizon` rounds on `domain`, against these `functions`.

        `start` is by default the set's centre, and `engine` plain Python.
        """
        check_count("the horizon", horizon)
        first = domain.center if start is None else domain.as_point(start, "the start")
        if start is not None and not domain.contains(first):
            raise InputError("the start is outside the set")
        bound = functions.lipschitz + functions.noise
        calls = engine.zeros(len(CALLS))
        return cls(domain, int(horizon), functions, bound, first, engine, calls, random_stream(0))

    @property
    def value_bound(self) -> float:
        """A bound on the values received, noise included (the paper's B₀)."""
        return self.functions.magnitude + self.functions.noise

    def oracles(self) -> CountingOracles:
        """The set's oracles, whose calls are counted. Each writes into its last argument.

        They are `project(x)`, `maximize(direction, vertex)`, and `separate(x, normal)`, which
        also returns whether x is outside.
        """
        return CountingOracles(self.domain.oracles(self.engine), self.calls)

    def zeros(self, *shape: int) -> Array:
        """Room for one vector, or for `shape` of them."""
        return self.engine.zeros(*shape, self.domain.dimension)

    def array(self, values: ArrayLike) -> Array:
        """A copy of `values` that the game may change, such as a point that begins at `start`."""
        return self.engine.array(values)

    def move(self, queries: int = 1) -> "Move":
        """A blank move of one round, with room for this many queries."""
        return Move(self.zeros(), self.zeros(queries), np.zeros(queries, np.int64), 1)


@compiled
class Move(NamedTuple):
    """What a player will do in the next rounds, fixed before it sees any answer.

    A player keeps one move, usually from `Setting.move`, and writes into its arrays.

    Attributes:
        action: The point to play.
        queries: The points to ask about, one in each row.
        slots: For each query, the round of the move in which it is asked, from 0. With
            (semi-)bandit feedback, that round plays the query in place of the action.
        length: The number of rounds for which the action is held.

    Example:
        >>> from upconcave import Box, FunctionClass, Setting
        >>> setting = Setting.of(Box(3), 100, FunctionClass(lipschitz=1, magnitude=1))
        >>> move = setting.move(queries=2)._replace(length=10)
        >>> move.action[:] = setting.start
        >>> move.queries.shape, move.length
        ((2, 3), 10)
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


class Recipe(Expression):
    """The base class of every algorithm: what it observes, what it promises, and how it starts.

    Define `start` and `ratio`, and set `feedback`, `guarantee` and `exponent` as class attributes
    or properties. One algorithm serves many games, so all that changes during a game belongs in
    the player that `start` returns. A `BaseLearner` or a `Wrapper` needs less.

    Example:
        >>> from fractions import Fraction
        >>> from upconcave import Box, Feedback, FunctionClass, Guarantee, Recipe, Setting
        >>> class Staying:
        ...     def __init__(self, setting):
        ...         self.move = setting.move()
        ...         self.move.action[:] = setting.start
        ...     def propose(self, rng):
        ...         return 0  # no queries
        ...     def update(self, answers):
        ...         pass
        >>> class Stay(Recipe):
        ...     feedback, guarantee, exponent = Feedback.BANDIT, Guarantee.STATIC, Fraction(1)
        ...     def ratio(self, setting):
        ...         return 1.0
        ...     def start(self, setting):
        ...         return Staying(setting)
        >>> setting = Setting.of(Box(2), 100, FunctionClass(lipschitz=1, magnitude=1))
        >>> Stay().start(setting).move.action
        array([0.5, 0.5])
    """

    def _check(self) -> None:
        for name, kind in (("feedback", Feedback), ("guarantee", Guarantee)):
            if not isinstance(value := getattr(self, name), kind):
                who = type(self).__name__
                raise InputError(f"{who}.{name} must be a member of {kind.__name__}, not {value!r}")

    @property
    @abstractmethod
    def feedback(self) -> Feedback:
        """The least `Feedback` that it must observe."""

    @property
    @abstractmethod
    def guarantee(self) -> Guarantee:
        """The `Guarantee` that `exponent` is about."""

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
        """It asks at most about `queries`·T^θ queries a round. By default 1."""
        return 1

    @property
    def query_exponent(self) -> Fraction:
        """The θ of `queries`. By default 0."""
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
    def queries_the_cube(self) -> bool:
        """Whether queries that it does not play may leave the set, within the unit cube."""
        return False

    @property
    def outputs_last(self) -> bool:
        """Whether its offline output is its last action, and not that of a random round."""
        return False

    @property
    def walks_from_origin(self) -> bool:
        """Whether its theorem is about a walk from the origin, so that it has no start to move."""
        return False

    @abstractmethod
    def start(self, setting: Setting) -> Player:
        """Return a fresh player, which has a `Move` in `move` and two methods, called in turn.

        - `propose(rng)` fills in the move, and returns how many of its queries it asks.
        - `update(answers)` gets a row for each: a gradient, or a value in `answers[i][0]`.
        """

    @abstractmethod
    def ratio(self, setting: Setting) -> float:
        """The α of its α-regret."""

    def bound(self, setting: Setting, path_length: float = 0.0) -> float | None:
        """The theorems' explicit bound on α-regret, or offline on the error; None if there is none.

        `path_length` is that of the comparator, and matters only to dynamic regret.
        """
        return None

    def separation_bound(self, setting: Setting) -> float | None:
        """The most calls to the separation oracle in a whole game, if it makes any."""
        return None


def _of_inner(name: str) -> Any:
    return property(lambda wrapper: getattr(wrapper.inner, name))


class Wrapper(Recipe):
    """The base class of algorithms that are built around another, as `SFTT` and `FOTZO` are.

    Define `start`, and whichever of `feedback`, `exponent` and the rest of `Recipe` the wrapper
    changes. The others are those of `inner`, except `bound`, `outputs_last` and
    `walks_from_origin`. Annotated class attributes become parameters, with or without
    `@dataclass`. A constructor of your own must keep the algorithm in `self.inner`.

    Args:
        inner: The algorithm to wrap. It may not be offline.
        *values: The subclass's parameters, by position.
        **options: The same, by name.

    Example:
        >>> from dataclasses import replace
        >>> from upconcave import OGA, Wrapper
        >>> class Cautious(Wrapper):
        ...     factor: float = 2.0
        ...     def inner_setting(self, setting):
        ...         return replace(setting, gradient_bound=self.factor * setting.gradient_bound)
        ...     def start(self, setting):
        ...         return self.inner.start(self.inner_setting(setting))
        >>> Cautious(OGA(), factor=3).exponent
        Fraction(1, 2)
    """

    inner: Recipe

    feedback = _of_inner("feedback")
    exponent = _of_inner("exponent")
    guarantee = _of_inner("guarantee")
    queries = _of_inner("queries")
    query_exponent = _of_inner("query_exponent")
    in_blocks = _of_inner("in_blocks")
    shares_samples = _of_inner("shares_samples")
    queries_the_cube = _of_inner("queries_the_cube")

    @property
    def path_exponent(self) -> Fraction:
        kept = self.guarantee is self.inner.guarantee
        return self.inner.path_exponent if kept else super().path_exponent

    def __init_subclass__(cls) -> None:
        """`@dataclass` takes no field from a plain base, so declare `inner` for the subclass."""
        super().__init_subclass__()
        own = inspect.get_annotations(cls)
        if "inner" not in own and not is_dataclass(cls):
            cls.__annotations__ = {"inner": Recipe} | own

    def __init__(self, inner: Recipe, *values: Any, **options: Any) -> None:
        _dataclass_constructor(type(self))(self, inner, *values, **options)

    def _check(self) -> None:
        who = type(self).__name__
        if not hasattr(self, "inner"):
            raise InputError(f"{who} must keep the algorithm that it wraps in self.inner")
        if not isinstance(self.inner, Recipe):
            name = getattr(self.inner, "__name__", None)
            hint = f"; write {name}()" if name else ""
            raise InputError(f"{who} wraps an algorithm, not {self.inner!r}{hint}")
        reason = "it is offline" if self.inner.guarantee is Guarantee.OFFLINE else self.objection()
        if reason:
            raise InputError(f"{who} cannot wrap {self.inner!r}: {reason}")
        super()._check()

    def around(self, inner: Recipe) -> Self:
        """Internal: the same wrapper with another recipe inside, built and checked anew."""
        values, options = vars(self)["_arguments"]
        arguments = dict(enumerate(values)) | options
        arguments[next((k for k, v in arguments.items() if v is self.inner), "inner")] = inner
        values = [arguments.pop(i) for i in range(len(values))]
        try:
            inspect.signature(type(self)).bind(*values, **arguments)
        except TypeError:
            raise InputError(f"{self!r} does not take what it wraps as an argument") from None
        return type(self)(*values, **arguments)

    def objection(self) -> str | None:
        """Why no theorem covers wrapping `inner`, or None. A reason becomes an `InputError`."""
        return None

    def inner_setting(self, setting: Setting) -> Setting:
        """The setting in which to start `inner`. By default the wrapper's own."""
        return setting

    def ratio(self, setting: Setting) -> float:
        return self.inner.ratio(setting)

    def separation_bound(self, setting: Setting) -> float | None:
        return self.inner.separation_bound(self.inner_setting(setting))


@cache
def _dataclass_constructor(cls: type) -> Any:
    """The `__init__` that `@dataclass` would have given a class."""
    annotations: dict[str, Any] = {}
    for base in reversed(cls.__mro__):
        annotations |= inspect.get_annotations(base)
    names = (*annotations, "__post_init__", "__module__")
    body = {name: getattr(cls, name) for name in names if hasattr(cls, name)}
    twin: Any = dataclass(type(cls.__name__, (), body | {"__annotations__": annotations}))
    return twin.__init__


def check_count(name: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 1:
        raise InputError(f"{name} must be a whole number of at least 1, not {value}")
