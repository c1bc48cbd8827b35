"""How the CPU time to read a graph grows when the graph is ten times larger."""

import argparse
import statistics
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from benchmarks import markdown
from benchmarks.machine import description
from benchmarks.measure import BenchmarkError, cpu_seconds
from upconcave.files.graphs import read_graph

GROWTH = 10
TARGET = 12
EDGES_A_NODE = 5

# Each form's text, from the number of nodes and the edges (u, v, weight).
FORMS: dict[str, Callable[[int, list[list[int]]], str]] = {
    "numbers": lambda _, edges: "".join(f"{u} {v}\n" for u, v, _ in edges),
    "names": lambda _, edges: (
        "source,target,weight\n" + "".join(f"user_{u},user_{v},{w / 8}\n" for u, v, w in edges)
    ),
    "counted": lambda nodes, edges: (
        f"{nodes} {len(edges)}\n" + "".join(f"{u} {v} {w}\n" for u, v, w in edges)
    ),
}


def report(forms: list[str], edges: int, turns: int) -> Iterator[str]:
    yield from markdown.section(
        "Reading a graph",
        f"Random graphs with {EDGES_A_NODE} edges a node, in random order. A turn reads the small "
        f"one {GROWTH} times, half before and half after the large one, so that both meet the same "
        f"load. Means of {turns} turns.",
        "Form",
        f"{edges:,} edges (s)",
        f"{GROWTH * edges:,} edges (s)",
        "Ratio",
        "Its range over the turns",
    )
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for form in forms:
            small, large = (_reader(Path(folder), form, size) for size in (edges, GROWTH * edges))
            small()  # the first call imports more of pandas
            short, long = np.array([_turn(small, large) for _ in range(turns)]).T
            ratios.append(long.mean() / short.mean())
            means = map(markdown.figure, (short.mean(), long.mean(), ratios[-1]))
            yield markdown.row(form, *means, f"{min(long / short):.1f} to {max(long / short):.1f}")
    yield "\n" + markdown.verdict(f"At most {TARGET} times the cost", max(ratios) <= TARGET)


def _turn(small: Callable[[], float], large: Callable[[], float]) -> tuple[float, float]:
    before = [small() for _ in range(GROWTH // 2)]
    long = large()
    short = statistics.mean([*before, *(small() for _ in range(GROWTH // 2))])
    return short, long


def _reader(folder: Path, form: str, count: int) -> Callable[[], float]:
    """Writes a graph, and returns a function that times one read of it and checks the result."""
    random, nodes = np.random.default_rng(0), count // EDGES_A_NODE
    edges = random.integers(1, [nodes + 1, nodes + 1, 40], (count, 3))
    path = folder / f"{form}-{count}.txt"
    path.write_text(FORMS[form](nodes, edges.tolist()), "utf-8")
    low, high = np.sort(edges[:, :2]).T
    expected = len(np.unique((low * (nodes + 1) + high)[low != high]))

    def read() -> None:
        if (found := read_graph(path).edges) != expected:
            raise BenchmarkError(f"{form}: read {found:,} edges of {expected:,}")

    return lambda: cpu_seconds(read)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reading", description=__doc__)
    parser.add_argument("--form", nargs="+", choices=list(FORMS), default=list(FORMS))
    parser.add_argument("--edges", type=int, default=100_000, help="of the smaller graph")
    parser.add_argument("--turns", type=int, default=5)
    options = parser.parse_args()
    if not (100 <= options.edges <= 300_000 and options.turns >= 1):
        parser.error("--edges is from 100 to 300,000, and --turns at least 1")
    print(f"# Benchmark\n\n{description()}")
    for line in report(options.form, options.edges, options.turns):
        print(line, flush=True)
