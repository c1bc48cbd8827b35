"""Search the bank of scaled adversaries for the worst, in the same way for every row."""

import math

import numpy as np

from upconcave.kernel import LANES, Array, Engine
from upconcave.measuring.arena import Arena, Outcome, stacked
from upconcave.measuring.experiment import Experiment
from upconcave.measuring.progress import Progress, Step, silent
from upconcave.measuring.samples import Sample, mean_regrets

PILOT_SCALES = 2.0 ** (-1.5 * np.arange(LANES))
_PILOT, _MEASUREMENT = range(2)


def pilot_seeds(seeds: int) -> int:
    return min(max(seeds // 8, 2), 16)


def scales_around(worst: float) -> Array:
    """Sixteen neighbours on the lattice 2^(−n/3), shifted down so that none passes 1.

    The lattice is fixed so that what is measured does not depend on the pilot's luck.
    """
    first = max(0, math.ceil(round(-3 * math.log2(worst) - (LANES - 1) / 2, 6)))
    return 2.0 ** (-(first + np.arange(LANES)) / 3)


def sample_bank(
    experiment: Experiment, horizon: int, seeds: range | None = None, progress: Progress = silent
) -> Sample:
    """Find the worst scales with a pilot, and play these `seeds` on them; by default, all."""
    arena, seeds = Arena(experiment, horizon), seeds or range(experiment.seeds)
    pilot_scales, pilot_regrets, scales = np.zeros(0), np.zeros(0), np.ones(arena.engine.width)
    if arena.probe.scaled:
        pilot_scales = PILOT_SCALES
        pilot = _play(arena, pilot_scales, _PILOT, range(pilot_seeds(experiment.seeds)), progress)
        pilot_regrets = mean_regrets(arena.targets, pilot.rewards, pilot_scales).max(axis=0)
        scales = scales_around(pilot_scales[pilot_regrets.argmax()])
    outcome = _play(arena, scales, _MEASUREMENT, seeds, progress)
    bound, separation_bound = arena.bound, arena.recipe.separation_bound(arena.setting())
    return Sample(
        horizon=horizon,
        first_seed=seeds.start,
        segments=len(arena.schedule),
        path_length=arena.path_length,
        bound=math.nan if bound is None else bound,
        separation_bound=math.nan if separation_bound is None else separation_bound,
        pilot_scales=pilot_scales,
        pilot_regrets=pilot_regrets,
        scales=scales,
        targets=arena.targets,
        **outcome._asdict(),
    )


def _play(arena: Arena, scales: Array, stage: int, seeds: range, progress: Progress) -> Outcome:
    """The outcomes of several seeds, stacked."""
    name, outcomes = ("pilot", "measurement")[stage], []
    for done, repetition in enumerate(seeds, start=1):
        outcomes.append(arena.play(scales, stage, repetition))
        progress(Step(name, arena.horizon, done, len(seeds), arena.engine is Engine.LANES))
    return stacked(outcomes)
