"""Play against a sequence of functions, and set the rewards against a comparator's."""

import math
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from upconcave.algorithms.ombq import BaseLearner
from upconcave.algorithms.recipe import Recipe
from upconcave.errors import InputError
from upconcave.function_classes import DeclaredClass
from upconcave.kernel import Array, Stream
from upconcave.library.arguments import SetLike, as_domain, as_start, checked_seed, named_feedback
from upconcave.library.functions import (
    AnswerRecord,
    GradientFunction,
    UserObjective,
    ValueFunction,
    differ,
    split,
)
from upconcave.library.offline.maximize import maximize
from upconcave.library.progress import ProgressReporter
from upconcave.library.results import OnlineRun
from upconcave.library.sampling import ordinary_point
from upconcave.library.stacks import (
    check_online,
    check_support,
    chosen_stack,
    fitted_to_set,
    query_box,
)
from upconcave.library.user_game import UserGame, require_exact
from upconcave.problems.sets.domain import Domain, finite_array

MAX_ROUNDS = 10**6
MAX_COORDINATES = 10**8  # of all the points played, which are returned

_Function = TypeVar("_Function")
_COMPARATOR_ROUNDS = 200  # each calls every function of the sequence
_COMPARATOR_TANGENTS = 20  # that values alone must pay for


def maximize_online(
    values: Iterable[ValueFunction],
    domain: SetLike,
    *,
    function_class: str,
    gradients: Iterable[GradientFunction] | bool | None = None,
    feedback: str | None = None,
    gamma: float = 1.0,
    curvature: float = 1.0,
    mu: float = 0.0,
    gradient_bound: float | None = None,
    value_bound: float | None = None,
    base: BaseLearner | None = None,
    algorithm: Recipe | None = None,
    path_length: float = 0.0,
    comparator: ArrayLike | str | None = None,
    x0: ArrayLike | None = None,
    seed: int | Stream = 0,
    progress: bool = True,
) -> OnlineRun:
    """Play one round for each function: commit to a point x, earn `values[t](x)`, and learn.

    Args:
        values: A function of x for each round.
        domain: The set, as for `maximize`.
        function_class: "origin", "general", "nonmono" or "downclosed".
        gradients: A function for each round, or True if each of `values` returns both.
        feedback: "gradient", "semibandit", "exact", "value" or "bandit". By default "gradient" if
            there are gradients, and else "exact".
        gamma: The γ of weakly up-concave monotone functions.
        curvature: A bound on the curvature of monotone functions.
        mu: The functions' strong up-concavity.
        gradient_bound: A bound on the gradients' norm, noise included. By default it is sampled.
        value_bound: The same for the size of the values.
        base: A base learner such as `IA()`, on which the paper's algorithm runs.
        algorithm: A whole algorithm, to run in place of that.
        path_length: With a dynamic learner, how far the guarantee's comparators may move in all.
        comparator: A point, a point for each round, or "best" to search for the best fixed one.
            The result can then give the regret that was realised.
        x0: The start, which is projected onto the set.
        seed: An integer or a NumPy `Generator`.
        progress: Whether a long run shows a bar.

    Returns:
        An `OnlineRun`.

    Example:
        >>> from upconcave import Budget, maximize_online
        >>> both = [lambda x: (x[0], [1, 0])] * 50
        >>> run = maximize_online(both, Budget(2, 1), gradients=True, function_class="origin")
        >>> run.points[-1].round(3).tolist()
        [1.0, 0.0]
    """
    domain = as_domain(domain, x0)
    declared = DeclaredClass(function_class, gamma, curvature, mu)
    offered = named_feedback(
        feedback, has_gradient=gradients is not None and gradients is not False
    )
    recipe = chosen_stack(declared, domain, offered, base, algorithm)
    check_online(recipe, path_length)
    seed, start = checked_seed(seed), as_start(domain, x0)
    pairs = _paired(values, gradients)
    horizon = len(pairs)
    check_support(recipe, declared, domain, horizon)
    if horizon * domain.dimension > MAX_COORDINATES:
        raise InputError(f"the rounds times the dimension must be at most {MAX_COORDINATES:,}")
    if base is None and algorithm is None:
        recipe = fitted_to_set(recipe, domain, horizon)
    rivals = _checked_comparator(comparator, domain, horizon)
    record, box = AnswerRecord(value_bound, gradient_bound), query_box(recipe, domain)
    objectives = [UserObjective(*pair, record, box, t) for t, pair in enumerate(pairs)]
    if offered.exact:
        require_exact(objectives[0], domain, offered)

    run = UserGame(recipe, objectives, domain, declared, horizon, seed, start)
    points, rewards = np.zeros((horizon, domain.dimension)), np.zeros(horizon)
    with ProgressReporter(horizon, progress) as reporter:
        for t, objective in enumerate(objectives):
            points[t] = run.point_played(t + 1)
            observed = run.oracle.rewards.pop(objective, None)
            rewards[t] = objective.value(points[t]) if observed is None else observed
            reporter.report(t + 1, points[t])
    # Before the comparator's calls reach the record.
    regret, condition = run.bound(path_length), declared.condition(domain, record.went_negative)
    if isinstance(comparator, str):
        rivals = _best_fixed_point(objectives, domain, declared, seed, progress)
    rival_rewards = None
    if rivals is not None:
        path = np.broadcast_to(rivals, points.shape)
        rival_rewards = np.array([f.value(y) for f, y in zip(objectives, path, strict=True)])
    return OnlineRun(
        points=points.clip(domain.lower, domain.upper, out=points),
        rewards=rewards,
        regret=regret,
        comparator=rivals,
        comparator_rewards=rival_rewards,
        condition=condition,
        assumed_exact=record.assumed_exact(),
        path_length=path_length,
        estimated=run.estimated,
        **run.report(),
    )


def _paired(
    values: Iterable[ValueFunction], gradients: Iterable[GradientFunction] | bool | None
) -> list[tuple[ValueFunction, GradientFunction | None]]:
    functions = _listed(values, "values")
    if gradients is None or isinstance(gradients, bool):
        return [split(function, gradients) for function in functions]
    slopes = _listed(gradients, "gradients")
    if len(slopes) != len(functions):
        raise InputError(f"there are {len(functions):,} values and {len(slopes):,} gradients")
    return list(zip(functions, slopes, strict=True))


def _listed(functions: Iterable[_Function], name: str) -> list[_Function]:
    if not isinstance(functions, Iterable):
        raise InputError(f"{name} must be a sequence of functions, one for each round")
    listed = list(islice(functions, MAX_ROUNDS + 1))  # a generator may never end
    if not 1 <= len(listed) <= MAX_ROUNDS:
        raise InputError(f"{name} must hold from 1 to {MAX_ROUNDS:,} functions")
    return listed


def _checked_comparator(given: ArrayLike | str | None, domain: Domain, rounds: int) -> Array | None:
    """None if there is no comparator, or if it is yet to be found."""
    if isinstance(given, str) and given != "best":
        raise InputError(f"comparator must be 'best', a point or one for each round, not {given!r}")
    if given is None or isinstance(given, str):
        return None
    points, size = finite_array(given, "the comparator"), domain.dimension
    if points.shape not in ((size,), (rounds, size)):
        raise InputError(
            f"the comparator has shape {points.shape}, not ({size},) or ({rounds}, {size})"
        )
    if not all(map(domain.contains, np.unique(np.atleast_2d(points), axis=0))):
        raise InputError("the comparator is outside the set")
    return points


def _best_fixed_point(
    objectives: Sequence[UserObjective],
    domain: Domain,
    declared: DeclaredClass,
    seed: int,
    progress: bool,
) -> Array:
    """What `maximize` finds for the mean of the functions, which is in their class."""

    def value(x: Array) -> float:
        return math.fsum([objective.value(x) for objective in objectives]) / len(objectives)

    def gradient(x: Array) -> Array:
        total, one = np.zeros((2, len(x)))
        for objective in objectives:
            objective.gradient(x, one)
            total += one
        return total / len(objectives)

    if objectives[0].gradient_function is not None:
        feedback, horizon = "gradient", _COMPARATOR_ROUNDS
    else:
        point = ordinary_point(domain)
        feedback = "value" if differ([value(point) for _ in range(4)]) else "exact"
        horizon = max(_COMPARATOR_ROUNDS, _COMPARATOR_TANGENTS * domain.dimension)
    return maximize(
        value,
        domain,
        function_class=declared.name,
        gradient=gradient,
        feedback=feedback,
        gamma=declared.gamma,
        horizon=horizon,
        seed=seed,
        progress=progress,
    ).point
