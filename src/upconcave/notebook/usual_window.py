"""Horizons and seeds for a recipe whose caller names none. They never depend on the claim."""

from upconcave.kernel import Engine
from upconcave.measuring.arena import Arena
from upconcave.measuring.effort import USUAL_HALF_WIDTH
from upconcave.measuring.experiment import ANY_HALF_WIDTH, MIN_HORIZON, Experiment, Table

_PLAIN_PYTHON = (2**7, 2**8, 2**9, 2**10)
_DOUBLINGS = 6
_QUERIES_A_GAME = 2**22
_DYNAMIC_HALF_WIDTH = 0.025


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


def usual_half_width(experiment: Experiment) -> float:
    """Plain Python is too slow for more than the fewest seeds."""
    if Arena(experiment, MIN_HORIZON).engine is Engine.INTERPRETED:
        return ANY_HALF_WIDTH
    return _DYNAMIC_HALF_WIDTH if experiment.table is Table.DYNAMIC else USUAL_HALF_WIDTH


def _queries(experiment: Experiment, horizon: int) -> float:
    return Arena(experiment, horizon).work().queries
