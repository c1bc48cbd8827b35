"""Pick the algorithm for a class and a feedback, or check the user's own."""

import math
from dataclasses import replace

import numpy as np

from upconcave.algorithms.extra.adagrad import AdaGrad
from upconcave.algorithms.extra.baseline import BaselineFOTZO
from upconcave.algorithms.extra.hedged import Hedged
from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.linearization import Linearization
from upconcave.algorithms.ombq import OMBQ, BaseLearner, core_of
from upconcave.algorithms.otb import OTB
from upconcave.algorithms.prior.bandit_drsm import BanditDRSM
from upconcave.algorithms.prior.continuous_greedy import ContinuousGreedy
from upconcave.algorithms.prior.frank_wolfe import FrankWolfe
from upconcave.algorithms.recipe import Recipe, Setting, Wrapper
from upconcave.algorithms.sftt import SFTT
from upconcave.algorithms.so_oga import SO_OGA
from upconcave.algorithms.zeroth_order import FOTZO, FOTZO2P, STB
from upconcave.errors import InputError
from upconcave.function_classes import CLASSES, DeclaredClass
from upconcave.games.game import check_feedback
from upconcave.kernel import Array
from upconcave.problems.objective import check_range
from upconcave.problems.sets.domain import Domain
from upconcave.problems.sets.oracle_set import OracleSet
from upconcave.problems.sets.requirements import require_unit_cube


def chosen_stack(
    declared: DeclaredClass,
    domain: Domain,
    feedback: Feedback,
    base: BaseLearner | None,
    algorithm: Recipe | None,
) -> Recipe:
    if algorithm is None:
        if not isinstance(base, BaseLearner | None):
            raise InputError(f"base must be a base learner such as OGA(), not {base!r}")
        if base is None and not isinstance(domain, OracleSet):
            return default_stack(declared, feedback)
        return paper_stack(declared, feedback, base or SO_OGA())  # an OracleSet cannot project
    if base is not None:
        raise InputError("give a base learner or a whole algorithm, not both")
    if not isinstance(algorithm, Recipe):
        raise InputError(f"algorithm must be one such as OMBQ(OGA(), BQM0()), not {algorithm!r}")
    check_feedback(algorithm, feedback)
    return algorithm


def fitted_to_set(recipe: Recipe, domain: Domain, horizon: int) -> Recipe:
    """For a default stack: the paper's δ = 1/T drowns in rounding on a wide set.

    δ = r/√T keeps the rate, and scales with the set.
    """
    if not (isinstance(recipe, FOTZO2P) and tunes_itself(recipe)):
        return recipe
    return replace(recipe, delta=domain.radius * min(0.5, 1 / math.sqrt(horizon)))


def tunes_itself(recipe: Recipe) -> bool:
    """Whether what it plays is the same whatever bounds it is told."""
    wrappers = OTB, SFTT, FOTZO, BaselineFOTZO, FOTZO2P, STB, Hedged, OMBQ
    while type(recipe) in wrappers and isinstance(recipe, Wrapper):
        recipe = recipe.inner
    return type(recipe) is AdaGrad


def paper_stack(declared: DeclaredClass, feedback: Feedback, base: BaseLearner) -> Recipe:
    """The online stack of the paper's Table 1."""
    stack = declared.definition.algorithm_on(base)
    return _for_feedback(stack, feedback, STB if stack.feedback.played_only else FOTZO)


def default_stack(declared: DeclaredClass, feedback: Feedback) -> Recipe:
    """It has the ratio and the exponent of the paper's, and earns more on ordinary functions."""
    stack = declared.definition.algorithm_on(AdaGrad())
    return _for_feedback(stack if declared.monotone else Hedged(stack), feedback, BaselineFOTZO)


def _for_feedback(stack: Recipe, feedback: Feedback, one_point: type[FOTZO]) -> Recipe:
    if feedback is Feedback.EXACT:
        return FOTZO2P(stack)
    if not feedback.first_order:
        stack = one_point(stack)
    return stack if feedback.serves(stack.feedback) else SFTT(stack)


def check_support(recipe: Recipe, declared: DeclaredClass, domain: Domain, horizon: int) -> None:
    """Raise all that the theorems object to, before any of the user's functions is called."""
    if not domain.diameter:
        raise InputError("the set is a single point, so there is nothing to learn")
    declared.check_set(domain)
    setting = Setting.of(domain, horizon, declared.with_bounds(1.0, 1.0))
    if isinstance(domain, OracleSet) and recipe.separation_bound(setting) is None:
        raise InputError(
            f"{recipe!r} needs projections or vertices, which an OracleSet lacks: use SO_OGA"
        )
    covered = _class_covered(core_of(recipe))
    if covered and CLASSES[covered].monotone and not declared.monotone:
        raise InputError(
            f"{recipe!r} has a guarantee only for monotone functions, not {declared.name}"
        )
    if recipe.queries_the_cube:
        require_unit_cube(domain, repr(recipe))
    recipe.start(setting)
    recipe.ratio(setting)
    if covered:
        DeclaredClass(covered).check_set(domain)


def query_box(recipe: Recipe, domain: Domain) -> tuple[Array, Array]:
    """The corners of a box that holds every point at which the user's functions are called."""
    if recipe.queries_the_cube:
        return np.zeros(domain.dimension), np.ones(domain.dimension)
    return domain.lower, domain.upper


def _class_covered(core: Recipe | Linearization) -> str | None:
    """None where the user wrote that part, and so vouches for it."""
    if isinstance(core, FrankWolfe):
        return core.function_class
    if isinstance(core, ContinuousGreedy | BanditDRSM):
        return "origin"
    return next((name for name, c in CLASSES.items() if isinstance(core, c.linearization)), None)


def check_online(recipe: Recipe, path_length: float) -> None:
    if recipe.guarantee is Guarantee.OFFLINE:
        raise InputError(f"{recipe!r} is offline: pass it to maximize")
    check_range("path_length", path_length)
    if path_length and recipe.guarantee is not Guarantee.DYNAMIC:
        raise InputError(f"{recipe!r} has no guarantee against a moving comparator: use base=IA()")
