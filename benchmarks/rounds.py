"""Time per round of one game, beside scalar C and batched NumPy."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from benchmarks import c_baseline, numpy_baseline, package
from benchmarks.cases import HORIZONS, SCALES, Case, budget_case
from benchmarks.markdown import figure, row, section, verdict
from benchmarks.measure import REPEATS, best_runs, checked_gap
from benchmarks.numpy_sets import UnitBudget
from upconcave.kernel import Engine

TARGETS = {("one_point", 2): 6, ("ader", 2): 10}  # times as fast as C, in lanes
NUMPY_COPIES = 16  # of the bank: a small batch would measure little but call overhead
NUMPY_ROUNDS = 256


def report(algorithms: Sequence[str], dimensions: Sequence[int]) -> Iterator[str]:
    method = (
        f"Nanoseconds per round of one game on Budget(d, 1) with the referee on, over the "
        f"{len(SCALES)} scales of a bank; best of {REPEATS}. Lanes and NumPy share their draws "
        f"among games; the scalar loops draw for each game. With their own noise, the lanes hold "
        f"four scales, each with two noises and their negatives. C is {c_baseline.compiler_name()} "
        f"with `{' '.join(c_baseline.FLAGS)}`. NumPy plays {NUMPY_COPIES * len(SCALES)} games at "
        f"once, for the first {NUMPY_ROUNDS} rounds only, which seldom reach the boundary and so "
        f"flatter it. All see the same draws: the gap is the largest relative difference from the "
        f"reward in lanes."
    )
    times = ("lanes", "own noise", "scalar", "C", "NumPy")
    ratios = ("C / lanes", "C / own noise", "C / scalar", "NumPy / lanes")
    columns = ("algorithm", "d", "T", *times, *ratios, "gap", "target")
    yield from section("Time per round", method, *columns)
    for algorithm in algorithms:
        for dimension in dimensions:
            yield _measured_row(budget_case(algorithm, dimension, HORIZONS[dimension]))


def _measured_row(case: Case) -> str:
    batch = np.tile(SCALES, NUMPY_COPIES)
    runs = best_runs(
        {
            "lanes": lambda: package.run(case, Engine.LANES),
            "own noise": lambda: package.run_with_own_noise(case),
            "scalar": lambda: package.run(case, Engine.COMPILED),
            "C": c_baseline.contender(case),
            "NumPy": lambda: numpy_baseline.run(case, UnitBudget(), batch, NUMPY_ROUNDS),
        }
    )
    # A prefix never sees the target flip, so NumPy also plays a short game to its end.
    short = replace(case, horizon=2 * NUMPY_ROUNDS + 1)
    prefix = package.loaded_game(case, Engine.LANES).play(NUMPY_ROUNDS)
    rewards = {
        "the scalar engine": (runs["scalar"].rewards, runs["lanes"].rewards),
        "lanes with their own noise": (runs["own noise"].rewards, runs["lanes"].rewards[:, :4]),
        "C": (runs["C"].rewards, runs["lanes"].rewards),
        "NumPy": (runs["NumPy"].rewards, np.tile(prefix.rewards, NUMPY_COPIES)),
        "NumPy's short game": (
            numpy_baseline.run(short, UnitBudget(), SCALES, short.horizon).rewards,
            package.run(short, Engine.LANES).rewards,
        ),
    }
    dimension = case.domain.dimension
    where = f"for {case.recipe!r} at d = {dimension}"
    gap = max(checked_gap(f"{where}, {who}", *pair) for who, pair in rewards.items())
    lanes, own, scalar, in_c, in_numpy = (1e9 * run.seconds for run in runs.values())
    ratios = (in_c / lanes, in_c / own, in_c / scalar, in_numpy / lanes)
    figures = (lanes, own, scalar, in_c, in_numpy, *ratios)
    target = TARGETS.get((case.algorithm, dimension))
    return row(
        f"`{case.recipe!r}`",
        dimension,
        f"{case.horizon:,}",
        *map(figure, figures),
        f"{gap:.0e}",
        verdict(f"C / lanes ≥ {target}", in_c / lanes >= target) if target else "",
    )
