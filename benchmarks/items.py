"""Choosing k items with `maximize` and `round_to_set`, beside lazy greedy."""

import heapq
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import csc_array, eye_array

from benchmarks.markdown import figure, row, section, verdict
from benchmarks.offline_problems import drawn_ratings
from upconcave import Budget, Coverage, Cut, FacilityLocation, maximize, round_to_set

SLOWDOWN, REPEATS = 10, 5


def lazy_greedy(matrix: csc_array, cut: bool, count: int) -> list[int]:
    """Column j holds item j's edges or ratings. `state` is who is chosen, or served how well."""
    state, chosen = np.zeros(matrix.shape[0]), []
    heap = [(-gain, item) for item, gain in enumerate(matrix.sum(axis=0).tolist())]
    heapq.heapify(heap)
    while len(chosen) < count and heap[0][0] < 0:
        item = heapq.heappop(heap)[1]
        entries = slice(matrix.indptr[item], matrix.indptr[item + 1])
        rows, worths = matrix.indices[entries], matrix.data[entries]
        gain = worths @ (1 - 2 * state[rows]) if cut else np.maximum(worths - state[rows], 0).sum()
        if gain < -heap[0][0]:
            heapq.heappush(heap, (-gain, item))
            continue
        chosen.append(item)
        if cut:
            state[item] = 1.0
        else:
            state[rows] = np.maximum(state[rows], worths)
    return chosen


def ours(function: Any, count: int) -> Any:
    budget = Budget(function.dimension, count)
    return round_to_set(maximize(function, budget, progress=False).point, budget)


def cases() -> Iterator[tuple[str, Any, csc_array, int]]:
    def edges(graph: nx.Graph) -> csc_array:
        return csc_array(nx.to_scipy_sparse_array(graph, dtype=float))

    hubs = edges(nx.barabasi_albert_graph(5000, 4, seed=0))
    local = edges(nx.random_geometric_graph(2000, 0.04, seed=0))
    points = np.random.default_rng(0).normal(size=(600, 5))
    alike = np.exp(-((points[:, None] - points) ** 2).sum(axis=2) / 4)
    yield "ratings", FacilityLocation(drawn_ratings()), csc_array(drawn_ratings()), 20
    yield "exemplars", FacilityLocation(alike), csc_array(alike), 30
    yield "cover, hubs", Coverage(hubs), csc_array(hubs + eye_array(5000)), 50
    yield "cover, plane", Coverage(local), csc_array(local + eye_array(2000)), 100
    yield "cut, hubs", Cut(hubs), hubs, 50
    yield "cut, plane", Cut(local), local, 200


def timed(choose: Callable[[], Any]) -> tuple[Any, float]:
    """The least of several times, so that loading the compiled function is left out."""
    seconds = []
    for _ in range(REPEATS):
        start = time.process_time()
        chosen = choose()
        seconds.append(time.process_time() - start)
    return chosen, min(seconds)


def report() -> Iterator[str]:
    columns, milliseconds, slowdowns, worths = [], [], [], []
    for name, function, matrix, count in cases():
        theirs, their_time = timed(partial(lazy_greedy, matrix, isinstance(function, Cut), count))
        chosen, our_time = timed(partial(ours, function, count))
        columns.append(f"{name}, {count} of {function.dimension:,}")
        milliseconds.append(1000 * their_time)
        slowdowns.append(our_time / their_time)
        worths.append(function.of_set(chosen) / function.of_set(theirs))
    method = "`maximize` and then `round_to_set`, over lazy greedy in NumPy on the same matrix."
    yield from section("Choosing items", method, "measure", *columns, "target")
    yield row("lazy greedy, ms", *map(figure, milliseconds), "")
    fast, good = max(slowdowns) <= SLOWDOWN, min(worths) >= 1 - 1e-12
    yield row("CPU time", *(f"{x:.1f}" for x in slowdowns), verdict(f"≤ {SLOWDOWN}", fast))
    yield row("worth", *(f"{x:.4f}" for x in worths), verdict("≥ 1", good))
