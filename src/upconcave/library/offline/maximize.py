"""Maximise one function."""

import math
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from upconcave.algorithms.bqn import BQN
from upconcave.algorithms.extra.down_closed import DownClosed
from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.ombq import BaseLearner, core_of
from upconcave.algorithms.otb import OTB
from upconcave.algorithms.recipe import Recipe
from upconcave.errors import InputError
from upconcave.function_classes import CLASSES, DeclaredClass
from upconcave.kernel import Array, Stream
from upconcave.library.arguments import (
    SetLike,
    as_domain,
    as_start,
    checked_horizon,
    checked_seed,
    named_feedback,
)
from upconcave.library.functions import (
    AnswerRecord,
    GradientFunction,
    UserObjective,
    ValueFunction,
    split,
)
from upconcave.library.geometry import limits_on_groups
from upconcave.library.offline.search import DefaultSearch
from upconcave.library.offline.units import in_even_units
from upconcave.library.progress import Callback, ProgressReporter
from upconcave.library.results import Solution
from upconcave.library.set_functions import SetFunction
from upconcave.library.stacks import check_support, chosen_stack, query_box
from upconcave.library.user_game import UserGame, not_exact, require_exact, setting_so_far
from upconcave.problems.sets.domain import Domain
from upconcave.problems.sets.oracle_set import OracleSet

_CHECKPOINTS = 1000


class _Choice(NamedTuple):
    point: Array
    value: float
    error: float  # what noise may cost, by making a worse candidate look best


def maximize(
    value: ValueFunction,
    domain: SetLike,
    *,
    function_class: str | None = None,
    gradient: GradientFunction | bool | None = None,
    feedback: str | None = None,
    horizon: int = 10_000,
    gamma: float = 1.0,
    curvature: float = 1.0,
    mu: float = 0.0,
    gradient_bound: float | None = None,
    value_bound: float | None = None,
    base: BaseLearner | None = None,
    algorithm: Recipe | None = None,
    x0: ArrayLike | None = None,
    callback: Callback | None = None,
    seed: int | Stream = 0,
    progress: bool = True,
    noisy: bool | Literal["gradients"] = False,
) -> Solution:
    """Maximise a function over a convex set, with a guarantee.

    By default the paper's algorithm runs with steps that tune themselves, its answer is polished,
    and exact answers give a certificate.

    Args:
        value: A function of x that returns a number. It must be non-negative and up-concave.
        domain: A set such as `Budget`, or SciPy's `Bounds` and `LinearConstraint` or a list of
            those.
        function_class: "origin", "general", "nonmono" or "downclosed". A `Cut`, `Coverage` or
            `FacilityLocation` brings its own, and its gradient.
        gradient: A function of x, or True if `value` returns the value and the gradient.
        feedback: "gradient", "semibandit", "exact", "value" or "bandit". By default "gradient" if
            there is one, and else "exact", or "value" if the values are `noisy`.
        horizon: The most rounds. A round is one gradient or two values.
        gamma: The γ of a weakly up-concave monotone function.
        curvature: A bound on the curvature of a monotone function.
        mu: The function's strong up-concavity.
        gradient_bound: A bound on the gradients' norm, noise included. By default it is sampled.
        value_bound: The same for the size of the values.
        base: A base learner such as `OGA()`. The paper's algorithm runs on it, unpolished.
        algorithm: A whole algorithm, to run in place of that.
        x0: The start, which is projected onto the set.
        callback: Gets each point. If it returns True or raises StopIteration, the run stops.
        seed: An integer or a NumPy `Generator`.
        progress: Whether a long run shows a bar.
        noisy: "gradients" if those are noisy, or True if the values are too. By default, answers
            that agree on a few calls are taken to be exact, and the guarantee says so.

    Returns:
        A `Solution`.

    Example:
        >>> from upconcave import Budget, maximize
        >>> best = maximize(lambda x: x[0], Budget(2, 1), function_class="origin")
        >>> round(best.ratio, 3), round(best.value, 3), round(best.upper_bound, 3)
        (0.632, 1.0, 1.0)
    """
    domain, items = as_domain(domain, x0), value if isinstance(value, SetFunction) else None
    if items:
        items.check_set(domain)
        function_class = function_class or items.class_on(domain)
        gradient = gradient or items.gradient
    value, gradient = split(value, gradient)
    if function_class is None:
        raise InputError(f"function_class is needed: one of {', '.join(CLASSES)}")
    declared = DeclaredClass(function_class, gamma, curvature, mu)
    offered = _feedback(feedback, gradient is not None, noisy)
    recipe = chosen_stack(declared, domain, offered, base, algorithm)
    recipe = recipe if recipe.guarantee is Guarantee.OFFLINE else OTB(recipe)
    horizon, seed, start = checked_horizon(horizon), checked_seed(seed), as_start(domain, x0)
    if start is not None and recipe.walks_from_origin:
        raise InputError(f"{recipe!r} walks from the origin, so it takes no x0")
    reporter, record = (
        ProgressReporter(horizon, progress, callback),
        AnswerRecord(value_bound, gradient_bound),
    )
    record.noisy_values, record.noisy_gradients = noisy is True, bool(noisy)
    record.known_exact = items is not None and gradient == items.gradient and not noisy
    objective = UserObjective(value, gradient, record, query_box(recipe, domain))
    if not domain.diameter:
        return _only_point(objective, domain, recipe, horizon)
    check_support(recipe, declared, domain, horizon)
    _establish_noise(objective, domain, offered, declared.monotone)

    if base or algorithm or offered.played_only or isinstance(domain, OracleSet):
        run = UserGame(recipe, [objective], domain, declared, horizon, seed, start)
        return _play(run, objective, declared, reporter, start)
    limits = limits_on_groups(domain) if record.known_exact and offered.first_order else None
    greedy = items.greedy(limits) if items and limits else None
    even, units = in_even_units(domain, declared)
    if units is not None:
        objective, reporter.units = replace(objective, units=units), units
        start = None if start is None else as_start(even, start / units)
        greedy = None if greedy is None else greedy / units
    search = DefaultSearch(
        objective, declared, setting_so_far(even, horizon, declared, record, start), offered, seed
    )
    search.run(reporter, greedy)
    choice = _choose(objective, even, search.candidates, horizon)
    if record.exact and search.was_misled(choice.value):
        if offered.exact:
            raise not_exact(objective, offered)
        search.admit_noise()
        choice = _choose(objective, even, search.candidates, horizon)
    if units is not None:
        choice = choice._replace(point=(choice.point * units).clip(domain.lower, domain.upper))
    return _with_better_guarantee(choice, search, record, declared, domain)


def _feedback(name: str | None, has_gradient: bool, noisy: object) -> Feedback:
    if not (isinstance(noisy, bool) or (isinstance(noisy, str) and noisy == "gradients")):
        raise InputError(f"noisy must be True, False or 'gradients', not {noisy!r}")
    offered = named_feedback(name, has_gradient)
    if noisy is True and offered.exact:
        if name is not None:
            raise InputError(f"{offered} feedback has no noise, so it does not fit noisy=True")
        return Feedback.VALUE
    return offered


def _play(
    run: UserGame,
    objective: UserObjective,
    declared: DeclaredClass,
    reporter: ProgressReporter,
    start: Array | None,
) -> Solution:
    """Run an algorithm for its whole horizon, with no polishing and no certificate."""
    record, setting = objective.record, run.game.setting
    candidates = _candidates(run, reporter) + ([] if start is None else [start])
    choice = _choose(objective, setting.domain, candidates, setting.horizon)
    error = None if reporter.interrupted else run.bound()
    return Solution(
        point=choice.point,
        value=choice.value,
        error=None if error is None else error + choice.error,
        estimated=run.estimated or (not record.exact and record.values.stated is None),
        condition=declared.condition(setting.domain, record.went_negative),
        assumed_exact=record.assumed_exact(),
        **run.report(),
    )


def _with_better_guarantee(
    choice: _Choice,
    search: DefaultSearch,
    record: AnswerRecord,
    declared: DeclaredClass,
    domain: Domain,
) -> Solution:
    """A monotone certificate needs no condition, so it beats a theorem that does."""
    bound, condition = search.certificate.bound, declared.condition(domain, record.went_negative)
    error = None
    if bound is not None and choice.value >= 0:  # a negative share of max f would be no lower bound
        error = max(0.0, search.ratio * bound - choice.value)
    certified = error is not None
    if error is None or (error > 0 and not (declared.monotone and condition)):
        promised = search.theorem_error()
        if promised is not None and (error is None or promised < error):
            error, certified = promised + choice.error, False
    sampled = record.gradients.stated is None or (not record.exact and record.values.stated is None)
    return Solution(
        point=choice.point,
        value=choice.value,
        ratio=search.ratio,
        error=error,
        upper_bound=bound,
        certified=certified,
        estimated=sampled and not certified,
        condition=None if certified and declared.monotone else condition,
        assumed_exact=record.assumed_exact(gradients=search.trusts_gradients),
        algorithm=search.recipe,
        queries=search.slopes.queries,
        samples=search.sampled,
        evaluations=record.calls - search.sampled - search.slopes.queries,
    )


def _only_point(objective: UserObjective, domain: Domain, recipe: Recipe, horizon: int) -> Solution:
    record = objective.record
    record.exact = not objective.is_noisy(domain.center)
    sampled, choice = record.calls, _choose(objective, domain, [domain.center], horizon)
    return Solution(
        point=choice.point,
        value=choice.value,
        ratio=1.0,
        error=0.0,
        upper_bound=choice.value if record.exact else None,
        certified=record.exact,
        estimated=False,
        assumed_exact=record.assumed_exact(),
        algorithm=recipe,
        queries=0,
        samples=sampled,
        evaluations=record.calls - sampled,
    )


def _establish_noise(
    objective: UserObjective, domain: Domain, feedback: Feedback, monotone: bool
) -> None:
    """Gradient feedback does not say whether the values are exact, so find out."""
    if feedback.exact:
        require_exact(objective, domain, feedback)
    elif feedback.first_order:
        objective.record.exact = not objective.is_noisy(domain.center)
        # The lemmas need f >= 0 at the lower corner too, where a run may never ask for a value.
        corner = monotone and domain.contains(domain.lower)
        objective.value(domain.lower if corner else domain.center)


def _candidates(run: UserGame, reporter: ProgressReporter) -> list[Array]:
    """Play the game. Return the theorem's point, and those that tend to be better in practice."""
    game = run.game
    domain, horizon, drawn = game.setting.domain, game.setting.horizon, game.output_round()
    checkpoints = {*np.linspace(horizon, 1, _CHECKPOINTS).astype(int).tolist(), drawn}
    candidates, late_sum, late_count = [], np.zeros(domain.dimension), 0
    with reporter:
        for round_number in sorted(checkpoints):
            point = run.point_played(round_number)
            if round_number == drawn:
                candidates.append(point)
            if 2 * round_number > horizon:
                late_sum += game.action[:, 0]
                late_count += 1
            reporter.report(round_number, point)
    late_mean = late_sum / late_count if late_count else game.action[:, 0]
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
    return candidates


def _choose(
    objective: UserObjective, domain: Domain, candidates: list[Array], horizon: int
) -> _Choice:
    record, points = objective.record, [x.clip(domain.lower, domain.upper) for x in candidates]
    repeats = 1 if record.exact else max(16, horizon // 50)
    means = [_mean_value(objective, x, repeats) for x in points]
    point = points[int(np.argmax(means))]
    if record.exact:
        return _Choice(point, max(means), 0.0)
    worth = _mean_value(objective, point, repeats)  # the winning mean is biased upwards
    # By Hoeffding's lemma, the luckiest mean is at most this far above its truth on average.
    luck = record.values.size * math.sqrt(2 * math.log(len(points)) / repeats)
    return _Choice(point, worth, luck)


def _mean_value(objective: UserObjective, x: Array, repeats: int) -> float:
    return math.fsum([objective.value(x) for _ in range(repeats)]) / repeats
