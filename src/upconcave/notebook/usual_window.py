"""Horizons and seeds for a recipe whose caller names none. They never depend on the claim."""

from upconcave.kernel import Engine
from upconcave.measuring.arena import Arena
from upconcave.measuring.experiment import MIN_HORIZON, MIN_SEEDS, Experiment, Table

_PLAIN_PYTHON = (2**7, 2**8, 2**9, 2**10)
_DOUBLINGS = 6
_QUERIES_A_GAME, _QUERIES_A_HORIZON = 2**22, 2**24
_FEWEST_SEEDS, _MOST_SEEDS = 8, 16


def usual_horizons(experiment: Experiment) -> tuple[int, ...]:
    """Learning from one value, and learning once a block, each need 16 times the rounds."""
    if Arena(experiment, MIN_HORIZON).engine is Engine.INTERPRETED:
        return _PLAIN_PYTHON
    recipe = experiment.recipe
    one_point = recipe.feedback.one_point
    if experiment.table is Table.DYNAMIC:  # fourth powers, so that the moving ray is exact
        first = 20 if one_point else 12
        return tuple(root**4 for root in range(first, first + 21, 4))
    last = 2 ** (18 + 4 * one_point + 4 * recipe.in_blocks)
    while last > MIN_HORIZON << _DOUBLINGS and _queries(experiment, last) > _QUERIES_A_GAME:
        last //= 2
    return tuple(last >> halvings for halvings in range(_DOUBLINGS, -1, -1))


def usual_seeds(experiment: Experiment, longest_horizon: int) -> int:
    if Arena(experiment, MIN_HORIZON).engine is Engine.INTERPRETED:
        return MIN_SEEDS
    affordable = int(_QUERIES_A_HORIZON / max(_queries(experiment, longest_horizon), 1))
    return min(max(affordable, _FEWEST_SEEDS), _MOST_SEEDS)


def _queries(experiment: Experiment, horizon: int) -> float:
    return Arena(experiment, horizon).work().queries
