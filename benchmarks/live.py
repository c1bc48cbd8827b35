"""What `OnlineMaximizer` earns with its defaults, beside the paper's algorithm and plain ascent."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks import offline_problems as made
from benchmarks.markdown import row, section, verdict
from benchmarks.offline_peers import nearest
from benchmarks.offline_problems import Problem
from upconcave import AdaGrad, Budget, OnlineMaximizer, maximize

SEEDS = range(3)
BANDIT_ROUNDS, BANDIT_TARGET, NOISE = 10_000, 0.85, 0.01
HEDGE_ROUNDS, HEDGE_TARGET = 1_000, 0.95

Rounds = list[Problem]  # the function of each round


def earned(rounds: Rounds, answer: Callable[[Problem, Any], Any], **options: Any) -> float:
    first, total = rounds[0], 0.0
    options = {"function_class": first.function_class, "horizon": len(rounds)} | options
    learner = OnlineMaximizer(Budget(first.dimension, first.budget), **options)
    for problem in rounds:
        request = learner.ask()
        total += problem.value(request.point)
        learner.tell([answer(problem, x) for x in request.queries])
    return total / len(rounds)


def bandit() -> Iterator[str]:
    ratings = made.drawn_ratings()
    cases = [
        replace(made.influence(made.busiest(ratings, 200, 10)), budget=3),
        replace(made.facility(made.busiest(ratings, 30, 20).toarray()), budget=4),
        made.log_det(experiments=15, unknowns=4, budget=3),
        made.capped(),
    ]
    sets = [Budget(case.dimension, case.budget) for case in cases]
    best = [
        maximize(case.value, domain, gradient=case.gradient, function_class="origin").value
        for case, domain in zip(cases, sets, strict=True)
    ]

    def share(case: Problem, top: float, noise: float, **options: Any) -> float:
        rng = np.random.default_rng(0)

        def answer(problem: Problem, x: Any) -> float:
            return problem.value(x) + noise * top * rng.normal()

        rounds = [case] * BANDIT_ROUNDS
        runs = [earned(rounds, answer, feedback="bandit", seed=s, **options) for s in SEEDS]
        return float(np.mean(runs)) / top

    method = (
        f"Mean reward over the best value, in {BANDIT_ROUNDS:,} rounds on one function and over "
        f"{len(SEEDS)} seeds. The noise is normal, and {NOISE:.0%} of the best value."
    )
    yield from section("Bandit feedback", method, "learner", *_names(cases), "target")
    pairs = list(zip(cases, best, strict=True))
    even = [case.value(2 * case.start) / top for case, top in pairs]
    yield _line("an even split", even)
    yield _line("the paper's, on `AdaGrad`", [share(*pair, 0.0, base=AdaGrad()) for pair in pairs])
    for name, noise in ("the default", 0.0), ("the default, with noise", NOISE):
        yield _line(name, [share(*pair, noise) for pair in pairs], BANDIT_TARGET)


def hedge() -> Iterator[str]:
    turning = [made.cut(seed) for seed in range(10, 14)]
    cases = {
        "weighted cut": [made.cut()] * HEDGE_ROUNDS,
        "diversity": [made.diversity()] * HEDGE_ROUNDS,
        "revenue": [made.revenue()] * HEDGE_ROUNDS,
        "a new cut every 250 rounds": [cut for cut in turning for _ in range(HEDGE_ROUNDS // 4)],
    }

    def answering(noisy: bool) -> Callable[[Problem, Any], Any]:
        rng = np.random.default_rng(0)
        return lambda case, x: (case.with_noise(0.0, rng) if noisy else case).gradient(x)

    def shares(noisy: bool, **options: Any) -> list[float]:
        return [
            np.mean([earned(rounds, answering(noisy), seed=seed, **options) for seed in SEEDS])
            / _plain_ascent(rounds, answering(noisy))
            for rounds in cases.values()
        ]

    method = (
        f"Reward over that of plain projected ascent, in {HEDGE_ROUNDS:,} rounds with one gradient "
        f"each and over {len(SEEDS)} seeds. The noise is as long as the gradient at the start."
    )
    columns = [f"{name}, d = {rounds[0].dimension}" for name, rounds in cases.items()]
    yield from section("Non-monotone functions", method, "learner", *columns, "target")
    for name in "nonmono", "downclosed":
        yield _line(f"`{name}`, the paper's", shares(False, function_class=name, base=AdaGrad()))
        yield _line(f"`{name}`, the default", shares(False, function_class=name), HEDGE_TARGET)
        yield _line("... with noise", shares(True, function_class=name), HEDGE_TARGET)


def _plain_ascent(rounds: Rounds, answer: Callable[[Problem, Any], Any]) -> float:
    x, budget, squares, total = rounds[0].start, rounds[0].budget, 1e-30, 0.0
    for problem in rounds:
        total += problem.value(x)
        gradient = answer(problem, x)
        squares += gradient @ gradient
        x = nearest(x + gradient * np.sqrt(budget / squares), budget)
    return total / len(rounds)


def _names(cases: list[Problem]) -> list[str]:
    return [f"{case.name}, d = {case.dimension}" for case in cases]


def _line(name: str, shares: list[float], target: float | None = None) -> str:
    judged = verdict(f"≥ {target}", min(shares) >= target) if target else ""
    return row(name, *(f"{share:.3f}" for share in shares), judged)
