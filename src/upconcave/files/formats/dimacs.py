"""DIMACS: a line `p edge 4 3`, and then edges `e 1 2`, arcs `a 1 2 7` or bare pairs."""

import re

import numpy as np

from upconcave.files.columns import parse_values
from upconcave.files.entries import Entries, numbered_names, parse_indices
from upconcave.files.lines import Lines

_COMMENT = re.compile(r"\s*c(?:\s|$|[-=*])")
_PROBLEM = re.compile(
    r"\s*p\s+(edges?|col|clq|sp|max|mat|asn|tw|td|ds|min|cnf)\s+(\d{1,18})\s+(\d{1,18})", re.ASCII
)


def recognises(lines: Lines) -> bool:
    return bool(_PROBLEM.fullmatch(lines.texts[_problem_index(lines)]))


def read(lines: Lines) -> Entries:
    start = _problem_index(lines)
    _, problem, nodes, edges = lines.texts[start].split()
    if problem in ("min", "cnf"):
        raise lines.error(start, f"a DIMACS {problem!r} problem is not a graph with one weight")
    names = numbered_names(lines, start, int(nodes))
    rest = lines.below(start)
    # Lines that start with n give the nodes' weights, or a flow's source and sink.
    data = rest.only(np.array([text.lstrip()[:1] not in ("c", "n") for text in rest.texts], bool))
    if not data.texts:
        raise lines.error(start, "no edges below DIMACS's problem line")
    data = data.rewritten(text.lstrip().removeprefix("e").removeprefix("a") for text in data.texts)
    weighted = len(data.texts[0].split()) > 2
    cells = data.cells(3 if weighted else 2)
    entries = Entries(
        parse_indices(data, cells[:, 0], len(names)),
        parse_indices(data, cells[:, 1], len(names)),
        parse_values(data.where, cells[:, 2], "weight") if weighted else None,
        names,
        names,
    )
    if int(edges) in (len(cells), entries.distinct_pairs()):
        return entries
    shortfall = f"DIMACS's problem line declares {int(edges):,} edges but {len(cells):,} follow"
    # Some of the colouring benchmarks count each edge in both directions and list it once.
    if int(edges) == 2 * len(cells):
        return entries.warned(f"{shortfall}; either it counts each twice, or half are missing")
    raise lines.error(start, shortfall)


def _problem_index(lines: Lines) -> int:
    return next((i for i, text in enumerate(lines.texts) if not _COMMENT.match(text)), 0)
