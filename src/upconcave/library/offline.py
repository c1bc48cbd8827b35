"""Maximise one function."""

import math

import numpy as np

from upconcave.algorithms.bqn import BQN
from upconcave.algorithms.down_closed import DownClosed
from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.ombq import BaseLearner, core_of
from upconcave.algorithms.otb import OTB
from upconcave.algorithms.recipe import Recipe
from upconcave.errors import InputError
from upconcave.kernel import Array
from upconcave.library.classes import DeclaredClass
from upconcave.library.functions import GradientFunction, Ledger, UserObjective, ValueFunction
from upconcave.library.results import Solution
from upconcave.library.sampling import check_seed
from upconcave.library.stacks import check_support, chosen_stack, named_feedback, query_box
from upconcave.library.user_game import UserGame, require_exact
from upconcave.problems.domain import Domain

MAX_HORIZON = 10**8
_CHECKPOINTS = 1000


def maximize(
    value: ValueFunction,
    domain: Domain,
    *,
    function_class: str,
    gradient: GradientFunction | None = None,
    feedback: str | None = None,
    horizon: int = 10_000,
    gamma: float = 1.0,
    curvature: float = 1.0,
    mu: float = 0.0,
    gradient_bound: float | None = None,
    value_bound: float | None = None,
    base: BaseLearner | None = None,
    algorithm: Recipe | None = None,
    seed: int = 0,
    progress: bool = True,
) -> Solution:
    """Maximise `value` over `domain` for `horizon` rounds, with the paper's stack for its class.

    `function_class` is origin, general, nonmono or downclosed, refined by `gamma`, `curvature` and
    `mu`. `feedback` is gradient, semibandit, exact, value or bandit: by default gradient if there
    is a `gradient`, and else exact. `gradient_bound` and `value_bound` bound the answers on the
    set, noise included, and are sampled if they are needed and not given. `base` replaces the
    stack's SO_OGA(), or for downclosed its OGA(), and `algorithm` replaces all of it.

    The point is the best of a few, among them the one that the theorem covers.

    >>> from upconcave import Budget
    >>> best = maximize(lambda x: x[0], Budget(2, 1), function_class="origin", horizon=1000)
    >>> round(best.ratio, 3), best.value > 0.9
    (0.632, True)
    """
    declared = DeclaredClass(function_class, gamma, curvature, mu)
    offered = named_feedback(feedback, has_gradient=gradient is not None)
    recipe = chosen_stack(declared.name, domain, offered, base, algorithm)
    recipe = recipe if recipe.guarantee is Guarantee.OFFLINE else OTB(recipe)
    horizon = _checked_horizon(horizon)
    check_seed(seed)
    check_support(recipe, declared, domain, horizon)
    ledger = Ledger(value_bound, gradient_bound)
    objective = UserObjective(value, gradient, ledger, query_box(recipe, domain))
    _establish_noise(objective, domain, offered)

    run = UserGame(recipe, [objective], domain, declared, horizon, seed)
    candidates = _candidates(run, progress)
    repeats = 1 if ledger.exact else max(16, horizon // 50)
    means = [_mean_value(objective, x, repeats) for x in candidates]
    point, worth, choice_error = candidates[int(np.argmax(means))], max(means), 0.0
    if not ledger.exact:
        worth = _mean_value(objective, point, repeats)  # the winning mean is biased upwards
        # By Hoeffding's lemma, the luckiest mean is at most this far above its truth on average.
        choice_error = ledger.values.size * math.sqrt(2 * math.log(len(candidates)) / repeats)
    error = run.bound()
    return Solution(
        point=point,
        value=worth,
        ratio=recipe.ratio(run.game.setting),
        error=None if error is None else error + choice_error,
        estimated=run.estimated or (not ledger.exact and value_bound is None),
        algorithm=recipe,
        queries=run.game.queries,
        samples=run.sampled,
        evaluations=run.evaluations,
    )


def _checked_horizon(horizon: float) -> int:
    """A whole float is welcome, since 1e6 is how people write a million."""
    number = isinstance(horizon, int | float | np.integer) and not isinstance(horizon, bool)
    if not (number and 1 <= horizon <= MAX_HORIZON and horizon == int(horizon)):
        raise InputError(f"horizon must be a whole number from 1 to {MAX_HORIZON:,}: {horizon!r}")
    return int(horizon)


def _establish_noise(objective: UserObjective, domain: Domain, feedback: Feedback) -> None:
    """Gradient feedback does not say whether the values are exact, so find out."""
    if feedback.exact:
        require_exact(objective, domain, feedback)
    elif feedback.first_order:
        objective.ledger.exact = not objective.is_noisy(domain.center)
        objective.value(domain.center)  # a negative value should not wait for the end of the run


def _candidates(run: UserGame, progress: bool) -> list[Array]:
    """Play the game. Return the theorem's point, and those that tend to be better in practice."""
    game = run.game
    domain, horizon, drawn = game.setting.domain, game.setting.horizon, game.output_round()
    checkpoints = {*np.linspace(horizon, 1, _CHECKPOINTS).astype(int).tolist(), drawn}
    candidates, late_sum, late_count = [], np.zeros(domain.dimension), 0
    for round_number, point in run.points_played(sorted(checkpoints), progress):
        if round_number == drawn:
            candidates.append(point)
        if 2 * round_number > horizon:
            late_sum += game.action[:, 0]
            late_count += 1
    late_mean = late_sum / late_count
    candidates += [game.action[:, 0], late_mean]
    core = core_of(game.recipe)
    if isinstance(core, BQN):
        # BQN plays halfway from the anchor to its learner's point, which may be better itself.
        doubled = 2 * late_mean - core.rule(game.setting).anchor
        if domain.contains(doubled):
            candidates.append(doubled)
    if isinstance(core, DownClosed):
        # It plays no coordinate above 1 − 1/e, and its learner's point may be better too.
        undone = -np.log1p(-late_mean)
        if domain.contains(undone):
            candidates.append(undone)
    return [x.clip(domain.lower, domain.upper) for x in candidates]


def _mean_value(objective: UserObjective, x: Array, repeats: int) -> float:
    return math.fsum(objective.value(x) for _ in range(repeats)) / repeats
