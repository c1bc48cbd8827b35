"""The cells of a row's other checks.

Each is written in a form that leaves out all that its games do not depend on. So rows with the
same stack get the same cell, and share one simulation.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from upconcave.algorithms.feedback import Feedback
from upconcave.algorithms.otb import OTB
from upconcave.checks.experiment import SeedRule, Table
from upconcave.checks.lemma.variants import Variant, variants_of
from upconcave.checks.lemma.verdict import linearization_of
from upconcave.checks.ratio.timing import Timing
from upconcave.checks.skeleton import skeleton_of
from upconcave.problems.probes import Probe
from upconcave.settings.cells import Cell
from upconcave.settings.formulas import formula
from upconcave.settings.stacks import names_in, without

_SWEEP_SEEDS = 8
_SHORTEST_SEGMENT, _MOST_SEGMENTS = 128, 2**19


def trap_cell(cell: Cell) -> Cell:
    """A fixed function is an adversary in every table, and OTB's output earns the mean reward."""
    recipe = cell.experiment().recipe
    shared = replace(_unseeded(cell), row="traps", ray="", horizons=cell.horizons[-1:])
    shared = replace(shared, feedback=recipe.feedback)
    online = replace(shared, table=Table.ONLINE, algorithm=without("OTB", cell.algorithm))
    if cell.table is not Table.OFFLINE:
        return online
    unwrapped = type(recipe) is OTB and "OTB" not in names_in(online.algorithm)
    if unwrapped and not Timing.against(online.experiment(), cell.horizons[-1]):
        return online
    return shared


def sequence_cell(cell: Cell) -> Cell:
    """The table matters here: it says which sequences count, and against which comparator."""
    shared = replace(_unseeded(cell), row="sequences", ray="", horizons=cell.horizons[-1:])
    return replace(shared, feedback=cell.experiment().recipe.feedback)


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


def lemma_cell(cell: Cell, ratio: str) -> Cell | None:
    linearization = linearization_of(cell.experiment())
    if linearization is None:
        return None
    shared = replace(_unseeded(cell), row="lemmas", ray="", horizons=(), seed=0, noise=0.0)
    shared = replace(shared, ratio=ratio if _constants_in(ratio) else "")
    if cell.plugins:
        return shared
    shared = replace(shared, table=Table.ONLINE, feedback=Feedback.GRADIENT, rounded=False)
    return replace(shared, algorithm=f"OMBQ(OGA, {linearization!r})")


def lemma_variants(cell: Cell) -> list[Variant]:
    """What a lemma's cell claims for other values of the class's constants."""
    experiment = cell.experiment()
    probe = experiment.probe
    if not cell.ratio:
        return variants_of(probe, (), lambda *constants: experiment.alpha)
    return variants_of(probe, _constants_in(cell.ratio), partial(ratio_at, cell.ratio, probe))


def ratio_at(ratio: str, probe: Probe, gamma: float, curvature: float, h: float | None) -> float:
    """The value of a claimed ratio's formula. Without an `h`, it has that of the probe's set."""
    known = {"gamma": gamma, "c": curvature, "e": np.e}
    if "h" in _constants_in(ratio):
        known["h"] = float(np.abs(probe.domain.anchor()).max()) if h is None else h
    return float(formula(ratio, **known))


def sweep_cells(cell: Cell) -> list[Cell]:
    """Beside a cell on the fast ray: its last horizon, with 2, 8, 32 and so on segments."""
    if cell.ray != "fast" or cell.experiment().probe.functions.concave:
        return []
    last, seeds = cell.horizons[-1], min(cell.seeds, _SWEEP_SEEDS)
    most = min(last // _SHORTEST_SEGMENT, _MOST_SEGMENTS)
    counts = (2**power for power in range(1, most.bit_length(), 2))
    rule = SeedRule.FIXED if cell.seed_rule is SeedRule.FIXED else SeedRule.FEWEST
    shared = replace(cell, horizons=(last,), seeds=seeds, seed_rule=rule, half_width=0.0)
    return [replace(shared, ray=str(count), segments=count) for count in counts]


def _constants_in(ratio: str) -> set[str]:
    return {"gamma", "c", "h"}.intersection(names_in(ratio))


def _unseeded(cell: Cell) -> Cell:
    """For a check that chooses its own seeds, or needs none."""
    return replace(cell, seeds=0, seed_rule=SeedRule.FIXED, half_width=0.0, later=0)
