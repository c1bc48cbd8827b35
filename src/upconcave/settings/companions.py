"""The cells of a row's other checks.

Each is written in a form that leaves out all that its games do not depend on. So rows with the
same stack get the same cell, and share one simulation.
"""

from dataclasses import replace

from upconcave.algorithms.feedback import Feedback
from upconcave.algorithms.otb import OTB
from upconcave.measuring.experiment import ANY_HALF_WIDTH, Table
from upconcave.measuring.lemma import linearization_of
from upconcave.measuring.skeleton import skeleton_of
from upconcave.measuring.trap_games import TrapGames
from upconcave.settings.cells import Cell
from upconcave.settings.stacks import names_in, without

_SWEEP_SEEDS = 8
_SHORTEST_SEGMENT, _MOST_SEGMENTS = 128, 2**19


def trap_cell(cell: Cell) -> Cell:
    """A fixed function is an adversary in every table, and OTB's output earns the mean reward."""
    recipe = cell.experiment().recipe
    shared = replace(cell, row="traps", ray="", horizons=cell.horizons[-1:])
    shared = replace(shared, feedback=recipe.feedback, seeds=0, half_width=0.0)
    online = replace(shared, table=Table.ONLINE, algorithm=without("OTB", cell.algorithm))
    if cell.table is not Table.OFFLINE:
        return online
    unwrapped = type(recipe) is OTB and "OTB" not in names_in(online.algorithm)
    if unwrapped and not TrapGames(online.experiment(), cell.horizons[-1]).has_beat:
        return online
    return shared


def skeleton_cell(cell: Cell) -> Cell | None:
    skeleton = skeleton_of(cell.experiment())
    if skeleton is None:
        return None
    shared = replace(cell, row="skeletons", skeleton=True, alpha=1.0)
    shared = replace(shared, seeds=skeleton.seeds, half_width=skeleton.half_width)
    if cell.plugins:
        return shared
    stack, feedback = without("OMBQ", cell.algorithm), skeleton.recipe.feedback
    return replace(shared, algorithm=stack, function_class="origin", feedback=feedback)


def lemma_cell(cell: Cell) -> Cell | None:
    linearization = linearization_of(cell.experiment())
    if linearization is None:
        return None
    shared = replace(cell, row="lemmas", ray="", horizons=(), seed=0, noise=0.0)
    shared = replace(shared, seeds=0, half_width=0.0)
    if cell.plugins:
        return shared
    shared = replace(shared, table=Table.ONLINE, feedback=Feedback.GRADIENT, rounded=False)
    return replace(shared, algorithm=f"OMBQ(OGA, {linearization!r})")


def sweep_cells(cell: Cell) -> list[Cell]:
    """Beside a cell on the fast ray: its last horizon, with 2, 8, 32 and so on segments."""
    if cell.ray != "fast" or cell.experiment().probe.functions.concave:
        return []
    last, seeds = cell.horizons[-1], min(cell.seeds, _SWEEP_SEEDS)
    most = min(last // _SHORTEST_SEGMENT, _MOST_SEGMENTS)
    counts = (2**power for power in range(1, most.bit_length(), 2))
    shared = replace(cell, horizons=(last,), seeds=seeds)
    shared = replace(shared, half_width=ANY_HALF_WIDTH if cell.half_width else 0.0)
    return [replace(shared, ray=str(count)) for count in counts]
