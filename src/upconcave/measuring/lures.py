"""A lure is one function of a trap. This lists those to try, and sizes each to its class."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np

from upconcave.errors import InputError
from upconcave.kernel import Array, random_stream
from upconcave.problems.domain import Domain
from upconcave.problems.objective import Objective
from upconcave.problems.probes import Probe
from upconcave.problems.traps import Trap

_DIRECTIONS = 32


@dataclass(frozen=True)
class Lure:
    trap: str
    formula: str
    parameters: dict[str, float]
    quiet: bool = False  # whether the oracle leaves out the noise that the learner expects


BEAT = Lure("beat", "the mirror image, in the rounds where a rehearsal explored", {})


def sweeps_of(trap: Trap) -> list[list[Lure]]:
    """For each choice of the trap's other fields, its lures in order of their bait."""
    baits, *others = trap.search.values()
    return [
        [
            Lure(trap.name, trap.formula, dict(zip(trap.search, (bait, *rest), strict=True)))
            for bait in baits
        ]
        for rest in product(*others)
    ]


def refined(
    trap: Trap, sweep: Sequence[Lure], worst: int, reach: tuple[int, int], count: int
) -> list[Lure]:
    """A finer sweep, over `reach` steps below and above the worst, which it keeps."""
    baits = [lure.parameters[trap.bait] for lure in sweep]
    fine = np.linspace(
        baits[max(worst - reach[0], 0)], baits[min(worst + reach[1], len(baits) - 1)], count
    )
    fine[np.abs(fine - baits[worst]).argmin()] = baits[worst]
    return [_with_bait(trap, sweep[worst], bait) for bait in fine.tolist()]


def higher(trap: Trap, sweep: Sequence[Lure]) -> list[Lure]:
    """A sweep of twice the span, from this one's middle up, within the trap's own baits."""
    first, last = (lure.parameters[trap.bait] for lure in (sweep[0], sweep[-1]))
    middle = (first + last) / 2
    top = min(middle + 2 * (last - first), trap.search[trap.bait][-1])
    return [_with_bait(trap, sweep[0], b) for b in np.linspace(middle, top, len(sweep)).tolist()]


def _with_bait(trap: Trap, lure: Lure, bait: float) -> Lure:
    return replace(lure, parameters=lure.parameters | {trap.bait: bait})


def without_bait(trap: Trap, lure: Lure) -> Lure:
    """With the usual noise, since without any a start that is worth nothing can be stationary."""
    return replace(_with_bait(trap, lure, trap.search[trap.bait][0]), quiet=False)


def objective_of(trap: Trap, lure: Lure) -> Objective:
    return trap.objective._replace(**lure.parameters)


def optimum_of(probe: Probe, trap: Trap, lure: Lure) -> float:
    objective = objective_of(trap, lure)
    best = max(objective.value(probe.domain.as_point(x)) for x in trap.comparators)
    if not best > 0:
        raise InputError(f"the trap {trap.name} is worth nothing at its comparators")
    return float(best)


def scale_of(probe: Probe, trap: Trap, lure: Lure) -> float:
    """The factor that brings a lure within the bounds that the learner was told."""
    objective, gradient = objective_of(trap, lure), np.zeros(probe.domain.dimension)
    excess = 1.0
    for x in [*_landmarks(probe.domain), *np.array([trap.start, *trap.comparators], float)]:
        objective.gradient(x, gradient)
        steepness = float(np.linalg.norm(gradient)) / probe.functions.lipschitz
        excess = max(excess, steepness, abs(objective.value(x)) / probe.functions.magnitude)
    if excess > 1 + 1e-9 and not probe.scaled:
        raise InputError(f"the trap {trap.name} is past the bounds of a class that cannot shrink")
    return 1 / excess


@cache
def _landmarks(domain: Domain) -> Array:
    """The centre, vertices, and the points between them. A gradient is seldom longer elsewhere."""
    directions = random_stream(0).standard_normal((_DIRECTIONS, domain.dimension))
    vertices = np.unique([domain.maximize(direction) for direction in directions], axis=0)
    return np.vstack([domain.center, vertices, (vertices + domain.center) / 2])
