"""Check what a caller gives: the set, which may be SciPy's, the start, the seed and the rest."""

from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import vstack

from upconcave.algorithms.feedback import Feedback
from upconcave.errors import InputError, suggest
from upconcave.kernel import Array, Stream
from upconcave.library.geometry import Geometry
from upconcave.problems.sets.box import Box, corners
from upconcave.problems.sets.budget import Budget
from upconcave.problems.sets.domain import Domain, Unbounded, checked_dimension, finite_array
from upconcave.problems.sets.group_limits import group_limits
from upconcave.problems.sets.groups import Groups
from upconcave.problems.sets.knapsack import Knapsack
from upconcave.problems.sets.oracle_set import OracleSet
from upconcave.problems.sets.polytope import Polytope, sparse_matrix

MAX_DIMENSION = 100_000
MAX_HORIZON = 10**8

SetLike: TypeAlias = Any  # a Domain, or SciPy's Bounds or LinearConstraint, or a list of those two


def as_domain(given: SetLike, x0: ArrayLike | None = None) -> Domain:
    """Constraints without `Bounds` that leave the set unbounded are cut to the unit cube."""
    domain = given if isinstance(given, Domain) else _from_scipy(given, x0)
    checked_dimension(domain.dimension, MAX_DIMENSION)
    return domain


def as_start(domain: Domain, x0: ArrayLike | None) -> Array | None:
    """The nearest point of the set."""
    if x0 is None:
        return None
    point = domain.as_point(x0, "x0")
    if isinstance(domain, OracleSet):
        if not domain.contains(point):
            raise InputError("x0 is outside the set, and an OracleSet cannot project it")
        return point
    return Geometry(domain).project(point) if domain.diameter else domain.center


def _from_scipy(given: Any, x0: ArrayLike | None) -> Domain:
    from scipy.optimize import Bounds, LinearConstraint  # slow to import

    parts = list(given) if isinstance(given, list | tuple) else [given]
    boxes = [part for part in parts if isinstance(part, Bounds)]
    constraints = [part for part in parts if isinstance(part, LinearConstraint)]
    if not parts or len(boxes) > 1 or len(boxes) + len(constraints) < len(parts):
        raise InputError(
            "the set must be a Box, Budget, Knapsack, Polytope or OracleSet, or SciPy's Bounds, "
            f"LinearConstraint or a list of those with one Bounds, not this {type(given).__name__}"
        )
    box = (boxes[0].lb.squeeze(), boxes[0].ub.squeeze()) if boxes else (0.0, 1.0)
    widths = {constraint.A.shape[1] for constraint in constraints}
    if len(widths) > 1:
        raise InputError(f"the constraints disagree on the dimension: {sorted(widths)}")
    if not constraints:
        size = np.size(box[0]) if np.ndim(box[0]) or x0 is None else finite_array(x0, "x0").size
        return Box(size, *box)
    dimension = checked_dimension(widths.pop(), MAX_DIMENSION)
    if not boxes and sum(constraint.A.shape[0] for constraint in constraints) >= dimension:
        with suppress(Unbounded):
            return _constrained(constraints, *corners(dimension, -np.inf, np.inf))
    return _constrained(constraints, *corners(dimension, *box))


def _constrained(constraints: list[Any], lower: Array, upper: Array) -> Domain:
    """Limits on one group or on many have sets of their own, which are fast at any dimension."""
    rows = vstack([sparse_matrix(constraint.A) for constraint in constraints], format="csr")
    least, most = (np.concatenate([getattr(c, end) for c in constraints]) for end in ("lb", "ub"))
    if not ((least < np.inf) & (most > -np.inf)).all():
        raise InputError("a constraint's limit is NaN, or infinite on the wrong side")
    if rows.shape[0] == 1 and rows.min() >= 0 and np.isfinite(lower).all():
        costs, in_cube = rows.toarray()[0], (lower == 0).all() and (upper == 1).all()
        if in_cube and costs.min() == costs.max() > 0:
            at_least, at_most = np.clip(np.r_[least, most] / costs[0], -1.0, len(costs) + 1.0)
            return Budget(len(costs), at_most, at_least)
        if least[0] <= costs @ lower and np.isfinite(most[0]):
            return Knapsack(costs, most[0], lower, upper)
    if groups := group_limits(rows, least, most, lower, upper):
        return Groups(groups)
    limits = np.concatenate([most, -least])
    binding = limits != np.inf
    return Polytope(vstack([rows, -rows], format="csr")[binding], limits[binding], lower, upper)


def checked_seed(seed: int | Stream) -> int:
    """A generator gives up one draw, so that two runs on it differ."""
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(
            f"the seed must be a whole number of at least 0 or a Generator, not {seed!r}"
        )
    return int(seed)


def checked_horizon(horizon: float) -> int:
    """A whole float is welcome, since 1e6 is how people write a million."""
    number = isinstance(horizon, int | float | np.integer) and not isinstance(horizon, bool)
    if not (number and 1 <= horizon <= MAX_HORIZON and horizon == int(horizon)):
        raise InputError(f"horizon must be a whole number from 1 to {MAX_HORIZON:,}: {horizon!r}")
    return int(horizon)


def named_feedback(name: str | None, has_gradient: bool) -> Feedback:
    if name is None:
        return Feedback.GRADIENT if has_gradient else Feedback.EXACT
    try:
        feedback = Feedback(name)
    except ValueError:
        hint = suggest(str(name).lower(), Feedback)
        raise InputError(f"unknown feedback {name!r}{hint}") from None
    if feedback.first_order and not has_gradient:
        raise InputError(f"{feedback} feedback needs a gradient; without one, use exact or value")
    return feedback
