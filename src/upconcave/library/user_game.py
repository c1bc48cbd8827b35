"""A game against the user's functions, whose answers reach the learner unchanged."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from upconcave.algorithms.feedback import Feedback
from upconcave.algorithms.recipe import Recipe, Setting
from upconcave.errors import Foul, InputError
from upconcave.function_classes import DeclaredClass
from upconcave.games.adversary import Adversary
from upconcave.games.compiled_player import compiled_if_long
from upconcave.games.game import Game, NotFinite
from upconcave.games.referee import Referee
from upconcave.kernel import Array, Real, Stream
from upconcave.library.functions import AnswerRecord, Bound, UserObjective
from upconcave.library.sampling import sample_bounds
from upconcave.library.stacks import tunes_itself
from upconcave.problems.sets.domain import Domain
from upconcave.problems.sets.groups import Groups
from upconcave.problems.sets.oracle_set import OracleSet
from upconcave.problems.sets.polytope import Polytope

_SMALL = 100
_FORESIGHT = 16  # a game is expected to last this many times as long as it has


class PlainOracle:
    """Adds no noise. Keeps the `rewards` that a bandit saw, so that they are not drawn twice."""

    def __init__(self, feedback: Feedback, keep_rewards: bool) -> None:
        self.feedback, self.keep_rewards = feedback, keep_rewards and feedback.played_only
        self.rewards: dict[UserObjective, float] = {}
        self._previous = np.zeros(0)

    def answer(self, objective: Any, scale: Real, x: Array, i: int, answers: Array) -> None:
        if self.feedback.first_order:
            objective.gradient(x, answers[i])
            return
        answers[i, 0] = objective.value(x)
        if self.keep_rewards:
            self.rewards[objective] = answers[i, 0]
        if self.feedback is Feedback.EXACT:
            if i > 0:
                distance = float(np.linalg.norm(x - self._previous))
                what = f"{objective.name('value')}(x)"
                objective.record.observe_slope(answers[i - 1, 0], answers[i, 0], distance, what)
            self._previous = x.copy()


class UserGame:
    """A `game`, with the bounds that it assumes and the calls that it costs.

    The functions share the horizon equally: one for all of it, or one a round.
    """

    def __init__(
        self,
        recipe: Recipe,
        objectives: Sequence[UserObjective],
        domain: Domain,
        declared: DeclaredClass,
        horizon: int,
        seed: int,
        start: Array | None = None,
    ) -> None:
        self.record, feedback = objectives[0].record, recipe.feedback
        self._declared, self._bounds = declared, bounds_used(self.record, feedback)
        # Steps that tune themselves need no bound, and the run itself then samples the gradients.
        if self.estimated and not (tunes_itself(recipe) and feedback.first_order):
            sample_bounds(objectives, domain, feedback.first_order, seed)
        self.sampled = self.record.calls
        self._assumed = [bound.size for bound in self._bounds]
        setting = setting_so_far(for_long_games(domain), horizon, declared, self.record, start)
        adversary = Adversary.in_equal_segments(objectives, np.arange(len(objectives)), horizon)
        self.oracle = PlainOracle(feedback, keep_rewards=len(objectives) == horizon)
        key = (seed,)
        game = Game(recipe, setting, adversary, feedback, key, keep_score=False, oracle=self.oracle)
        self.game = compiling_late(game)

    @property
    def estimated(self) -> bool:
        return any(bound.stated is None for bound in self._bounds)

    def report(self) -> dict[str, Any]:
        """The fields that every `Result` of a game has."""
        game = self.game
        return {
            "algorithm": game.recipe,
            "ratio": game.recipe.ratio(game.setting),
            "queries": game.queries,
            "samples": self.sampled,
            "evaluations": self.record.calls - self.sampled - game.queries,
        }

    def point_played(self, round_number: int) -> Array:
        """Play on to a round, counted from 1, and give the point played in it."""
        with blaming_input(self.game.setting.domain):
            return self.game.point_played(round_number)[:, 0]

    def bound(self, path_length: float = 0.0) -> float | None:
        """The recipe's bound, widened if an answer has outgrown a sampled bound.

        With the steps fixed, every term is at most quadratic in the size of the answers.
        """
        recipe, setting = self.game.recipe, self.game.setting
        if tunes_itself(recipe):
            now = setting_so_far(setting.domain, setting.horizon, self._declared, self.record)
            return recipe.bound(now, path_length)
        bound = recipe.bound(setting, path_length)
        sizes = zip(self._bounds, self._assumed, strict=True)
        overshoot = max(1.0, *(now.size / assumed for now, assumed in sizes))
        return None if bound is None else float(bound * overshoot**2)


def for_long_games(domain: Domain) -> Domain:
    """A small set of groups as a polytope, on which a game can be compiled."""
    if isinstance(domain, Groups) and domain.diameter and domain.dimension <= _SMALL:
        with suppress(InputError):  # it may be too thin for the solver
            return Polytope(*domain.halfspaces(), domain.lower, domain.upper)
    return domain


def bounds_used(record: AnswerRecord, feedback: Feedback) -> list[Bound]:
    return [record.gradients, record.values] if feedback.one_point else [record.gradients]


def setting_so_far(
    domain: Domain,
    horizon: int,
    declared: DeclaredClass,
    record: AnswerRecord,
    start: Array | None = None,
) -> Setting:
    """With the bounds that were stated, or else the largest answers until now."""
    functions = declared.with_bounds(record.gradients.size, record.values.size)
    return Setting.of(domain, horizon, functions, start=start)


@contextmanager
def blaming_input(domain: Domain) -> Iterator[None]:
    """A foul that the user's input explains is reported as the input's fault."""
    try:
        yield
    except NotFinite:
        raise InputError("the steps overflowed: scale the objective down") from None
    except Foul as foul:
        if isinstance(domain, OracleSet):
            raise InputError(f"the oracle's answers fit no convex set: {foul}") from None
        raise


def require_exact(objective: UserObjective, domain: Domain, feedback: Feedback) -> None:
    if objective.is_noisy(domain.center):
        raise not_exact(objective, feedback)
    objective.record.exact = True


def not_exact(objective: UserObjective, feedback: Feedback) -> InputError:
    instead = Feedback.BANDIT if feedback.played_only else Feedback.VALUE
    return InputError(
        f"{objective.name('value')}(x) differs between calls at one x, so {feedback} feedback "
        f"does not fit: use feedback='{instead}'"
    )


class _LateCompiledPlayer:
    """Stands in for the player and the boundary. It counts moves, so a seed fixes the switch."""

    def __init__(self, referee: Referee) -> None:
        self._plain = self._current = referee
        self._moves = 0

    @property
    def move(self) -> Any:
        return self._plain.player.move

    def propose(self, rng: Stream) -> int:
        self._moves += 1
        if self._moves.bit_count() == 1 and self._current is self._plain:
            self._review()
        return self._current.player.propose(rng)

    def update(self, answers: Array) -> None:
        self._current.player.update(answers)

    def check(self, x: Array) -> None:
        self._current.boundary.check(x)

    def _review(self) -> None:
        reviewed = (1 << self._moves.bit_length()) // 2
        self._current = compiled_if_long(self._plain, _FORESIGHT * reviewed * self.move.length)

    def __getstate__(self) -> tuple[Referee, int]:
        return self._plain, self._moves

    def __setstate__(self, state: tuple[Referee, int]) -> None:
        self._plain, self._moves = state
        self._review()


def compiling_late(game: Game) -> Game:
    """Have a game that has not begun compile its player once it has proved long.

    A choice made from the horizon would leave a run just below the threshold slower than one above.
    """
    steps: Any = _LateCompiledPlayer(game.referee)
    game.referee = game.referee._replace(player=steps, boundary=steps)
    return game
