"""Learn one round at a time, from answers that the caller brings."""

import io
import pickle
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from upconcave.algorithms.extra.hedged import Hedged
from upconcave.algorithms.feedback import Feedback
from upconcave.algorithms.ombq import OMBQ, BaseLearner, Quadratized
from upconcave.algorithms.recipe import Move, Recipe, Setting
from upconcave.errors import InputError
from upconcave.function_classes import DeclaredClass
from upconcave.games.adversary import Adversary
from upconcave.games.game import Game
from upconcave.kernel import Array, Stream
from upconcave.kernel.engine import parts
from upconcave.library.arguments import (
    SetLike,
    as_domain,
    as_start,
    checked_horizon,
    checked_seed,
    named_feedback,
)
from upconcave.library.functions import AnswerRecord, checked_answer
from upconcave.library.results import online_guarantee
from upconcave.library.stacks import (
    check_online,
    check_support,
    chosen_stack,
    fitted_to_set,
    query_box,
    tunes_itself,
)
from upconcave.library.user_game import (
    blaming_input,
    bounds_used,
    compiling_late,
    for_long_games,
    setting_so_far,
)

_FIRST_EPOCH = 64
_ENDLESS = 2**53


@dataclass(frozen=True, eq=False)
class Request:
    """What `OnlineMaximizer.ask` returns.

    Attributes:
        round: The round's number, counted from 1.
        point: The point to play.
        queries: A row for each point at which a gradient or a value is wanted. There may be none.

    Example:
        >>> from upconcave import Box, OnlineMaximizer
        >>> request = OnlineMaximizer(Box(2), function_class="origin").ask()
        >>> request.round, request.point.tolist(), request.queries.shape
        (1, [0.5, 0.5], (1, 2))
    """

    round: int
    point: Array
    queries: Array


class OnlineMaximizer:
    """A learner for answers that you bring. Call `ask` and `tell` in turn, once for each round.

    It can be pickled at any moment.

    Args:
        domain: The set, as for `maximize`.
        function_class: "origin", "general", "nonmono" or "downclosed".
        feedback: "gradient", "semibandit", "exact", "value" or "bandit".
        horizon: The number of rounds, if it is known. Without it, an algorithm that needs one is
            restarted from its current point, in epochs that double.
        gamma: The γ of weakly up-concave monotone functions.
        curvature: A bound on the curvature of monotone functions.
        mu: The functions' strong up-concavity.
        gradient_bound: A bound on the norm of the gradients, noise included. A learner other than
            `AdaGrad` needs it.
        value_bound: The same for the size of the values.
        base: A base learner such as `IA()`, on which the paper's algorithm runs.
        algorithm: A whole algorithm, to run in place of that.
        path_length: With a dynamic learner, how far the guarantee's comparators may move in all.
        x0: The start, which is projected onto the set.
        seed: An integer or a NumPy `Generator`.

    Attributes:
        rounds: The number of rounds that are over.
        ratio: The theorem's share of the best reward.

    Example:
        >>> from upconcave import Budget, OnlineMaximizer
        >>> learner = OnlineMaximizer(Budget(2, 1), function_class="origin", feedback="gradient")
        >>> for _ in range(50):
        ...     request = learner.ask()
        ...     learner.tell([[1.0, 0.2] for x in request.queries])
        >>> request.point.round(3).tolist()
        [1.0, 0.0]
    """

    def __init__(
        self,
        domain: SetLike,
        *,
        function_class: str,
        feedback: str = "gradient",
        horizon: int | None = None,
        gamma: float = 1.0,
        curvature: float = 1.0,
        mu: float = 0.0,
        gradient_bound: float | None = None,
        value_bound: float | None = None,
        base: BaseLearner | None = None,
        algorithm: Recipe | None = None,
        path_length: float = 0.0,
        x0: ArrayLike | None = None,
        seed: int | Stream = 0,
    ) -> None:
        self._domain = domain = for_long_games(as_domain(domain, x0))
        self._declared = declared = DeclaredClass(function_class, gamma, curvature, mu)
        offered = named_feedback(feedback, has_gradient=True)
        self._stack = stack = chosen_stack(declared, domain, offered, base, algorithm)
        self._is_default = base is None and algorithm is None
        check_online(stack, path_length)
        self.horizon = None if horizon is None else checked_horizon(horizon)
        self._seed, start = checked_seed(seed), as_start(domain, x0)
        check_support(stack, declared, domain, self.horizon or _FIRST_EPOCH)
        self._record = AnswerRecord(value_bound, gradient_bound)
        self._record.exact = offered.exact
        if self.estimated and not tunes_itself(stack):
            names = " and ".join(bound.name for bound in bounds_used(self._record, stack.feedback))
            raise InputError(f"{stack!r} sets its steps from {names}, which must be stated")
        self._anytime = tunes_itself(stack) and isinstance(stack, Hedged | OMBQ | BaseLearner)
        self.path_length, self.rounds = path_length, 0
        self._epochs: list[tuple[Recipe, int]] = []
        self._begin(self.horizon or (_ENDLESS if self._anytime else _FIRST_EPOCH), start)
        self.ratio = stack.ratio(self._game.setting)
        self._move: Move | None = None
        self._slot, self._asked = 0, False

    def ask(self) -> Request:
        """This round's request. Until it is answered, asking again gives the same one."""
        if self.rounds == self.horizon:
            raise InputError(f"the run is over: all {self.rounds:,} rounds are played")
        move = self._move or self._next_move()
        queries = move.queries[move.slots == self._slot, :, 0]
        explores = self.algorithm.feedback.played_only and len(queries)
        point = queries[0] if explores else move.action[:, 0]
        self._asked, domain = True, self._domain
        return Request(
            self.rounds + 1,
            point.clip(domain.lower, domain.upper),
            queries.clip(*query_box(self.algorithm, domain)),
        )

    def tell(self, answers: Any = ()) -> None:
        """End the round with this round's gradient or value at each query, in their order.

        Answers that are refused change nothing, so better ones can follow.
        """
        move = self._move
        if not self._asked or move is None:
            raise InputError("no round waits for answers: call ask before tell")
        due = move.slots == self._slot
        self._answers[due] = self._checked(answers, move.queries[due, :, 0])
        self.rounds, self._slot, self._asked = self.rounds + 1, self._slot + 1, False
        if self._slot == move.length:
            self._move = None
            with blaming_input(self._domain):
                self._game.tell(self._answers[..., None])

    @property
    def algorithm(self) -> Recipe:
        """The algorithm that is being played."""
        return self._game.recipe

    @property
    def assumed_exact(self) -> str | None:
        """Either "values", if the guarantee takes them to be free of noise, or None."""
        return self._record.assumed_exact()

    @property
    def condition(self) -> str | None:
        """What the guarantee asks of the functions' sign and could not check, or None."""
        return self._declared.condition(self._domain, self._record.went_negative)

    @property
    def estimated(self) -> bool:
        """Whether `regret` takes the largest answer so far for a bound that was not stated."""
        return any(b.stated is None for b in bounds_used(self._record, self._stack.feedback))

    @property
    def regret(self) -> float | None:
        """The theorem's bound on α-regret in the rounds so far, summed over the epochs."""
        if not self.rounds:
            return 0.0
        if self._record.gradients.stated is None and not self._record.gradients.seen:
            return None  # no answer has told of a slope, as single values never do
        epochs = [(self._stack, self.rounds)] if self._anytime else self._epochs
        bounds = [stack.bound(self._setting(length), self.path_length) for stack, length in epochs]
        return None if None in bounds else float(np.sum(np.array(bounds)))

    @property
    def guarantee(self) -> str:
        """The guarantee for the rounds so far as text, rounded to the safe side."""
        return online_guarantee(self)

    def __repr__(self) -> str:
        return f"{self.algorithm!r} after {self.rounds:,} rounds: {self.guarantee}"

    def __getstate__(self) -> bytes:
        file = io.BytesIO()
        _KeepingViews(file, protocol=4).dump(vars(self))
        return file.getvalue()

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))

    def _setting(self, length: int, start: Array | None = None) -> Setting:
        return setting_so_far(self._domain, length, self._declared, self._record, start)

    def _begin(self, length: int, start: Array | None) -> None:
        stack = self._stack
        if self._is_default:
            stack = fitted_to_set(stack, self._domain, length)
        key = (self._seed, len(self._epochs)) if self._epochs else (self._seed,)
        unseen: Any = None  # the caller answers, so the referee never meets the function
        setting, adversary = self._setting(length, start), Adversary.fixed(unseen, length)
        game = Game(stack, setting, adversary, stack.feedback, key, keep_score=False)
        self._player, self._game = game.referee.player, compiling_late(game)
        self._epochs.append((stack, length))

    def _next_move(self) -> Move:
        if self._game.rounds == self._game.setting.horizon:
            points = [p.memory[0] for p in parts(self._player) if isinstance(p, Quadratized)]
            self._begin(2 * self._game.rounds, points[0] if points else None)
        with blaming_input(self._domain):
            self._move = move = self._game.ask()
        width = self._domain.dimension if self.algorithm.feedback.first_order else 1
        self._answers, self._slot = np.zeros((len(move.queries), width)), 0
        return move

    def _checked(self, given: Any, queries: Array) -> Array:
        feedback, count = self.algorithm.feedback, len(queries)
        kind = "gradient" if feedback.first_order else "value"
        try:
            listed = list(given)
        except TypeError:
            raise InputError(f"tell takes a list with one {kind} for each query") from None
        if len(listed) != count:
            raise InputError(f"tell takes one {kind} for each query: {count}, not {len(listed)}")
        answers, record = np.zeros((count, self._answers.shape[1])), copy(self._record)
        record.values, record.gradients = copy(record.values), copy(record.gradients)
        for i, returned in enumerate(listed):
            answer = checked_answer(returned, queries[i].shape if feedback.first_order else ())
            if isinstance(answer, str):
                raise InputError(f"answer {i} is {answer}")
            answers[i] = answer
            if feedback.first_order:
                record.observe_gradient(answers[i], f"answer {i}")
            else:
                record.observe_value(answers[i, 0], f"answer {i}")
            if feedback is Feedback.EXACT and i > 0:
                distance = float(np.linalg.norm(queries[i] - queries[i - 1]))
                record.observe_slope(answers[i - 1, 0], answers[i, 0], distance, "the answers")
        self._record = record
        return answers


class _KeepingViews(pickle.Pickler):
    """Keeps a view of an array a view. A player's action may be a row of its queries."""

    def reducer_override(self, thing: Any) -> Any:
        base = thing.base if type(thing) is np.ndarray else None
        if not (isinstance(base, np.ndarray) and base.flags.c_contiguous and thing.size):
            return NotImplemented
        offset = thing.ctypes.data - base.ctypes.data
        return _view, (base, thing.shape, thing.dtype, offset, thing.strides)


def _view(base: Array, shape: Any, dtype: Any, offset: int, strides: Any) -> Array:
    return np.ndarray(shape, dtype, base, offset, strides)
