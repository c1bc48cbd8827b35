"""Units in which all sides of the set are about equally long, as gradient steps need."""

from contextlib import suppress

import numpy as np

from upconcave.errors import InputError
from upconcave.function_classes import DeclaredClass
from upconcave.kernel import Array
from upconcave.library.geometry import free_coordinates
from upconcave.problems.sets.box import Box
from upconcave.problems.sets.domain import Domain
from upconcave.problems.sets.groups import Groups
from upconcave.problems.sets.knapsack import Knapsack
from upconcave.problems.sets.polytope import Polytope

_FARTHEST = 100  # longest sides from the origin, to which a coordinate may be stretched


def in_even_units(domain: Domain, declared: DeclaredClass) -> tuple[Domain, Array | None]:
    """The set of all x / units, and the units, or None if the user's own will do.

    They are powers of 2, so converting is exact, and at most 1, so a bound on gradients holds.
    """
    sides = domain.upper - domain.lower
    # A side that is short beside its distance from 0 is partly rounding, which must stay small.
    lengths = np.maximum(sides, np.abs(domain.center) / _FARTHEST) / sides.max()
    units = np.exp2(np.ceil(np.log2(np.where(free_coordinates(domain), lengths.clip(max=1), 1.0))))
    # Away from the origin, a non-monotone class's ratio depends on the units.
    if units.min() < 1 and (declared.monotone or domain.contains(0 * sides)):
        with suppress(InputError):  # a solver may fail on it
            return _stretched(domain, units), units
    return domain, None


def _stretched(domain: Domain, units: Array) -> Domain:
    lower, upper = domain.lower / units, domain.upper / units
    match domain:
        case Box():
            return Box(len(units), lower, upper)
        case Knapsack():
            return Knapsack(domain.slab.costs * units, domain.slab.most, lower, upper)
        case Groups():
            return Groups(domain.limits.in_units(units))
    rows, limits = domain.halfspaces()
    beyond_box = np.count_nonzero(rows, axis=1) > 1
    return Polytope(rows[beyond_box] * units, limits[beyond_box], lower, upper)
