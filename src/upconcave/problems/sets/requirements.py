"""What a theorem may ask of a set. Each raises an InputError that names `who` asks."""

import numpy as np

from upconcave.errors import InputError
from upconcave.kernel import random_stream
from upconcave.problems.linear_programmes import best_vertex
from upconcave.problems.sets.box import Box
from upconcave.problems.sets.budget import Budget
from upconcave.problems.sets.domain import Domain
from upconcave.problems.sets.groups import Groups
from upconcave.problems.sets.knapsack import Knapsack
from upconcave.problems.sets.polytope import Polytope

_TRIALS = 32
_BISECTIONS = 8
_SOLVER_SLACK = 1e-7


def require_origin(domain: Domain, who: str) -> None:
    if not domain.contains(np.zeros(domain.dimension)):
        raise InputError(f"{who} needs a set that holds the origin")
    if domain.lower.min() < -domain.tolerance:
        raise InputError(f"{who} needs a set without negative coordinates")


def require_unit_cube(domain: Domain, who: str) -> None:
    if domain.lower.min() < -domain.tolerance or domain.upper.max() > 1 + domain.tolerance:
        raise InputError(f"{who} needs a set within the unit cube: rescale the coordinates")


def require_down_closed(domain: Domain, who: str) -> None:
    """Exact for linear constraints. Any other set can only be tried at some points."""
    require_unit_cube(domain, who)
    require_origin(domain, who)
    if isinstance(
        domain, Box | Budget | Groups | Knapsack
    ):  # holding the origin is enough for these
        return
    if not (_rows_hold_below(domain) if isinstance(domain, Polytope) else _trials_pass(domain)):
        raise InputError(f"{who} needs a down-closed set: with x, it must hold all of 0 <= y <= x")


def _rows_hold_below(polytope: Polytope) -> bool:
    """Below x, a row is largest where the coordinates that it counts against are 0."""
    rows, limits = polytope.halfspaces()
    gains, room = np.maximum(rows, 0.0), limits + _SOLVER_SLACK
    doubtful = np.flatnonzero((rows < 0).any(axis=1) & (gains @ polytope.upper > room))
    return all(gains[i] @ best_vertex(polytope, gains[i]) <= room[i] for i in doubtful)


def _trials_pass(domain: Domain) -> bool:
    """Set some coordinates to 0, at points near the boundary."""
    rng, size = random_stream(0), domain.dimension
    for trial in range(_TRIALS):
        corner = np.where(rng.random(size) < 0.5, domain.upper, 0.0)
        inside = domain.last_inside(corner, _BISECTIONS)
        all_but_one, about_half = np.arange(size) != trial % size, rng.integers(2, size=size)
        if not (domain.contains(inside * all_but_one) and domain.contains(inside * about_half)):
            return False
    return True
