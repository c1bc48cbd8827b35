"""`maximize` with its defaults, beside its peers: `python -m benchmarks.offline [RATINGS]`."""

import argparse
import math
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks import offline_peers as peers
from benchmarks.machine import description
from benchmarks.markdown import row, section, verdict
from benchmarks.offline_problems import Problem, problems
from upconcave import SO_OGA, Budget, InputError, Solution, maximize
from upconcave.kernel import Array

NOISE = 0.01
SLSQP_DIMENSION = 200  # above it, one run takes minutes
TARGETS = {"gradient": (0.995, 2_000), "value": (0.95, 21_000)}  # the least share, the most calls
SLOWDOWN = 3


class Outcome(NamedTuple):
    value: float
    calls: Counter[str]
    seconds: float
    upper_bound: float | None


def ours(problem: Problem, gradients: bool, **options: Any) -> Solution:
    return maximize(
        problem.value,
        Budget(problem.dimension, problem.budget),
        function_class=problem.function_class,
        feedback="gradient" if gradients else "value" if problem.noisy else "exact",
        gradient=problem.gradient,
        progress=False,
        **options,
    )


DEFAULTS = {
    "gradient": ("`maximize`, gradients", partial(ours, gradients=True)),
    "value": ("`maximize`, values", partial(ours, gradients=False)),
}
EXACT = dict(DEFAULTS.values()) | {
    "the set's centre": lambda problem: Budget(problem.dimension, problem.budget).center,
    "`base=SO_OGA()`, gradients": partial(ours, gradients=True, base=SO_OGA()),
    "projected ascent, 200 gradients": peers.projected_ascent,
    "Frank-Wolfe, 200 gradients": peers.frank_wolfe,
    "SLSQP, gradients": peers.slsqp,
    "SPSA, 20,000 values": peers.spsa,
}
NOISY = dict(DEFAULTS.values()) | {
    "projected ascent, 10,000 gradients": partial(peers.projected_ascent, steps=10_000),
    "SPSA, 20,000 values": peers.spsa,
}


def run(method: Callable[[Problem], Any], problem: Problem, noise: float = 0.0) -> Outcome | None:
    if method is peers.slsqp and problem.dimension > SLSQP_DIMENSION:
        return None
    seen = problem.with_noise(noise, np.random.default_rng(0)) if noise else problem
    calls: Counter[str] = Counter()

    def counted(kind: str, x: Array) -> Any:
        calls[kind] += 1
        return getattr(seen, kind)(x)

    watched = replace(seen, value=partial(counted, "value"), gradient=partial(counted, "gradient"))
    start = time.process_time()
    found = method(watched)
    seconds = time.process_time() - start
    point = getattr(found, "point", found)
    if not Budget(problem.dimension, problem.budget).contains(point):
        sys.exit(f"benchmark failed: a point for {problem.name} is outside the set")
    return Outcome(problem.value(point), calls, seconds, getattr(found, "upper_bound", None))


def report(cases: list[Problem], with_noise: bool) -> Iterator[str]:
    columns = [f"{case.name}, d = {case.dimension}" for case in cases]
    table = {name: [run(method, case) for case in cases] for name, method in EXACT.items()}
    best = [
        max(cell.value for cell in column if cell) for column in zip(*table.values(), strict=True)
    ]
    yield from section("Exact answers", "Shares of the best value found.", "method", *columns)
    for name, cells in table.items():
        yield _shares(name, cells, best)

    method = (
        "The loop is projected ascent, given as many gradients as `maximize` made calls of either "
        "kind. Calls are those of the row's kind."
    )
    yield from section("Cost and certificate", method, "measure", *columns, "target")
    for kind, (name, _) in DEFAULTS.items():
        yield from _costs(name, kind, table[name], cases, best)

    if with_noise:
        method = (
            f"Shares of the same best values. Each value has normal noise of {NOISE:.0%} of the "
            "start's, and each gradient noise as long as the start's gradient."
        )
        yield from section("Noisy answers", method, "method", *columns)
        for name, solver in NOISY.items():
            yield _shares(name, [run(solver, case, NOISE) for case in cases], best)


def _shares(name: str, cells: list[Outcome | None], best: list[float]) -> str:
    shares = (f"{c.value / top:.3f}" if c else "–" for c, top in zip(cells, best, strict=True))
    return row(name, *shares)


def _costs(
    name: str, kind: str, cells: list[Any], cases: list[Problem], best: list[float]
) -> Iterator[str]:
    least_share, most_calls = TARGETS[kind]
    shares = [cell.value / top for cell, top in zip(cells, best, strict=True)]
    calls, slowdowns = [cell.calls[kind] for cell in cells], []
    for cell, case in zip(cells, cases, strict=True):
        loop: Any = run(partial(peers.projected_ascent, steps=cell.calls.total()), case)
        slowdowns.append(cell.seconds / loop.seconds)
    certified = [cell.value / (cell.upper_bound or math.inf) for cell in cells]
    for label, numbers, form, target in (
        ("share", shares, ".3f", verdict(f"≥ {least_share}", min(shares) >= least_share)),
        ("calls", calls, ",", verdict(f"≤ {most_calls:,}", max(calls) <= most_calls)),
        (
            "CPU over the loop's",
            slowdowns,
            ".1f",
            verdict(f"≤ {SLOWDOWN}", max(slowdowns) <= SLOWDOWN),
        ),
        ("certified share", certified, ".2f", ""),
    ):
        yield row(f"{name}: {label}", *(format(number, form) for number in numbers), target)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.offline", description=__doc__)
    parser.add_argument("ratings", nargs="?", type=Path, help="by default, random ratings")
    parser.add_argument("--exact", action="store_true", help="leave out the noisy problems")
    options = parser.parse_args()
    try:
        cases = problems(options.ratings)
        print(f"# Offline benchmark\n\n{description()}")
        for line in report(cases, with_noise=not options.exact):
            print(line, flush=True)
    except InputError as error:
        sys.exit(f"benchmark failed: {error}")


if __name__ == "__main__":
    main()
