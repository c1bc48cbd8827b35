"""A game against the user's functions, whose answers reach the learner unchanged."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from upconcave.algorithms.feedback import Feedback
from upconcave.algorithms.recipe import Recipe, Setting
from upconcave.errors import Foul, InputError
from upconcave.games.adversary import Adversary
from upconcave.games.game import Game, NotFinite
from upconcave.kernel import Array, Real
from upconcave.library.classes import DeclaredClass
from upconcave.library.functions import ROUNDING, Bound, UserObjective
from upconcave.library.sampling import sampling_stream, slope, spread_over
from upconcave.problems.domain import Domain
from upconcave.problems.oracle_set import OracleSet

_SECONDS_BEFORE_PROGRESS = 2.0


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
                self._observe_slope(objective, x, answers[i, 0], answers[i - 1, 0])
            self._previous = x.copy()

    def _observe_slope(self, objective: UserObjective, x: Array, now: float, before: float) -> None:
        """Two exact values are all the evidence there is about the bound on gradients."""
        rise, run = abs(now - before) - ROUNDING * abs(now), np.linalg.norm(x - self._previous)
        if run > 0:
            what = f"the slope of {objective.name('value')}(x)"
            objective.ledger.gradients.observe(float(rise / run), what)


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
    ) -> None:
        self.ledger, feedback = objectives[0].ledger, recipe.feedback
        self._bounds: list[Bound] = [self.ledger.gradients]
        if not (feedback.first_order or feedback is Feedback.EXACT):
            self._bounds.append(self.ledger.values)
        if self.estimated:
            self._sample(objectives, domain, feedback, seed)
        self.sampled = self.ledger.calls
        self._assumed = [bound.size for bound in self._bounds]
        functions = declared.with_bounds(self.ledger.gradients.size, self.ledger.values.size)
        setting = Setting.of(domain, horizon, functions)
        adversary = Adversary.in_equal_segments(objectives, np.arange(len(objectives)), horizon)
        self.oracle = PlainOracle(feedback, keep_rewards=len(objectives) == horizon)
        self.game = Game(
            recipe,
            setting,
            adversary,
            feedback,
            (int(seed),),
            keep_score=False,
            oracle=self.oracle,
            compile_player=True,
        )

    @property
    def estimated(self) -> bool:
        return any(bound.stated is None for bound in self._bounds)

    @property
    def evaluations(self) -> int:
        """The calls that were neither sampling nor the learner's queries."""
        return self.ledger.calls - self.sampled - self.game.queries

    def points_played(self, rounds: Iterable[int], progress: bool) -> Iterator[tuple[int, Array]]:
        """Play on to each of these rounds, which rise from 1, and give the point played in it."""
        from tqdm import tqdm  # slow to import, and the workflow's jobs do not need it

        horizon, delay = self.game.setting.horizon, _SECONDS_BEFORE_PROGRESS
        with tqdm(total=horizon, unit="round", delay=delay, disable=not progress) as bar:
            for round_number in rounds:
                yield round_number, self._point_played(round_number)
                bar.update(round_number - bar.n)

    def bound(self, path_length: float = 0.0) -> float | None:
        """The recipe's bound, widened if an answer has outgrown a sampled bound.

        With the steps fixed, every term is at most quadratic in the size of the answers.
        """
        bound = self.game.recipe.bound(self.game.setting, path_length)
        sizes = zip(self._bounds, self._assumed, strict=True)
        overshoot = max(1.0, *(now.size / assumed for now, assumed in sizes))
        return None if bound is None else float(bound * overshoot**2)

    def _point_played(self, round_number: int) -> Array:
        """A foul that the user's input explains is reported as the input's fault."""
        try:
            return self.game.point_played(round_number)[:, 0]
        except NotFinite:
            raise InputError("the steps overflowed: scale the objective down") from None
        except Foul as foul:
            if isinstance(self.game.setting.domain, OracleSet):
                raise InputError(f"the oracle's answers fit no convex set: {foul}") from None
            raise

    def _sample(
        self, objectives: Sequence[UserObjective], domain: Domain, feedback: Feedback, seed: int
    ) -> None:
        rng, gradients = sampling_stream(seed), self.ledger.gradients
        for objective, x in spread_over(objectives, domain, rng):
            objective.value(x)
            if feedback.first_order:
                objective.gradient(x, np.zeros(domain.dimension))
            elif gradients.stated is None:
                gradients.observe(slope(objective, x, domain, rng), "the slope")


def require_exact(objective: UserObjective, domain: Domain, feedback: Feedback) -> None:
    if objective.is_noisy(domain.center):
        instead = Feedback.BANDIT if feedback.played_only else Feedback.VALUE
        raise InputError(
            f"{objective.name('value')}(x) differs between calls at one x, so {feedback} feedback "
            f"does not fit: use feedback='{instead}'"
        )
    objective.ledger.exact = True
