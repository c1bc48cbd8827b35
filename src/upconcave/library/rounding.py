"""From a point of the unit cube to a set of items."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from upconcave.errors import InputError, InputWarning
from upconcave.kernel import Array, Stream, random_stream
from upconcave.library.arguments import SetLike, as_domain, checked_seed
from upconcave.library.functions import SINGLE_ROUNDING
from upconcave.library.geometry import limits_on_groups
from upconcave.problems.sets.domain import Domain
from upconcave.problems.sets.group_limits import GroupLimits
from upconcave.problems.sets.oracle_set import OracleSet
from upconcave.problems.sets.requirements import require_unit_cube

_SLACK = 1e-9  # of an item
_MUCH = 0.1  # of a point, to lose without a warning


def round_to_set(point: ArrayLike, budget: SetLike, *, seed: int | Stream = 0) -> Array:
    """Round a point to a random set of items that obeys the same constraints.

    This is randomised pipage rounding. If the limits count items, item i is chosen with
    probability `point[i]`, and for a submodular function the set is on average worth at least as
    much as the point. Under unequal costs or fractional limits, items that do not fit whole are
    dropped, with an `InputWarning` if they were over a tenth of the point.

    Args:
        point: A point of the set, such as that of `maximize`.
        budget: The set, as `maximize` took it. It may force items in or out, and limit groups of
            them that are disjoint or nested. Lower limits need every limit to count whole items.
        seed: An integer or a NumPy `Generator`.

    Returns:
        The indices of the chosen items, in ascending order.

    Example:
        >>> from upconcave import Budget, round_to_set
        >>> round_to_set([0, 1, 0, 1], Budget(4, 2)).tolist()
        [1, 3]
    """
    domain = as_domain(budget, point)
    limits = None if isinstance(domain, OracleSet) else limits_on_groups(domain)
    if limits is None:
        raise InputError("rounding needs a Budget, or limits on groups that are disjoint or nested")
    require_unit_cube(domain, "rounding")
    _require_roundable(limits)
    x, rng = _inside(point, domain, limits), random_stream(checked_seed(seed), 0, 0, 3)
    total, unaffordable = x.sum(), limits.upper < 1 - _SLACK
    dropped, x[unaffordable] = x[unaffordable].sum(), 0.0
    for level in limits.levels:
        for start, size, least, most in zip(
            level.starts, level.sizes, level.least, level.most, strict=True
        ):
            members, costs = level.members[start : start + size], level.costs[start : start + size]
            x[members], lost = _round_group(x[members], costs, least, most, rng)
            dropped += lost
    if dropped > _MUCH * total:
        warnings.warn(
            f"{dropped / total:.0%} of the point was in items that did not fit whole, so the set "
            "may be worth much less than the point",
            InputWarning,
            stacklevel=2,
        )
    fractional = np.flatnonzero((x > 0) & (x < 1))
    x[fractional] = rng.random(len(fractional)) < x[fractional]
    return np.flatnonzero(x)


def _round_group(
    x: Array, costs: Array, least: float, most: float, rng: Stream
) -> tuple[Array, float]:
    """Leave at most one item fractional, if the limits allow it, and say how much was dropped."""
    fractional = np.flatnonzero((x > 0) & (x < 1)).tolist()
    if not fractional:
        return x, 0.0
    held = fractional[0]
    for other in fractional[1:]:
        # The two trade cost until one is whole, in a direction that keeps both means.
        rate = costs[held] / costs[other]
        up, down = min(1 - x[held], x[other] / rate), min(x[held], (1 - x[other]) / rate)
        move = up if rng.random() * (up + down) < down else -down
        x[held], x[other] = x[held] + move, x[other] - rate * move
        whole, held = sorted((held, other), key=lambda item: min(x[item], 1 - x[item]))
        x[whole] = x[whole] > 0.5
    without, slack = costs @ x - costs[held] * x[held], _SLACK * costs[held]
    if without + costs[held] > most + slack:
        dropped, x[held] = x[held], 0.0
        return x, dropped
    if without < least - slack:  # only rounding leaves a whole limit this far away
        x[held] = 1.0
    return x, 0.0


def _require_roundable(limits: GroupLimits) -> None:
    """Dropping an item meets an upper limit of any kind, but might break a lower one."""
    whole, bounded_below = _is_whole([limits.lower, limits.upper]), not _is_whole(limits.lower)
    for level in limits.levels:
        unit, lowest = level.costs[level.starts], level.totals(limits.lower[level.members])
        counts_items = np.allclose(level.costs, level.spread(unit), rtol=_SLACK, atol=0)
        whole &= counts_items and _is_whole([level.least / unit, level.most / unit])
        bounded_below |= bool((level.least > lowest + _SLACK * unit).any())
    if bounded_below and not whole:
        raise InputError(
            "with a lower limit, rounding needs equal costs, and bounds that are whole numbers"
        )


def _is_whole(numbers: Any) -> bool:
    return bool(np.abs(numbers - np.round(numbers)).max() <= _SLACK)


def _inside(point: ArrayLike, domain: Domain, limits: GroupLimits) -> Array:
    """A point that was stored in single precision may have left the set by its rounding."""
    x = domain.as_point(point)
    if not domain.contains(x):
        given, x = x, limits.project(x)
        if np.abs(x - given).max() > SINGLE_ROUNDING:
            raise InputError("the point is outside the budget")
    return np.where(np.abs(x - x.round()) <= _SLACK, x.round(), x)
