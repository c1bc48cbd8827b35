"""Graphs and ratings from files, as sparse matrices with an account of what was dropped."""

import unicodedata
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from upconcave.errors import InputError, InputWarning
from upconcave.files.entries import Entries
from upconcave.files.formats import dimacs, markup, matrix_market, metis, networkx_list, pajek
from upconcave.files.formats.edge_list import read_edge_list
from upconcave.files.lines import LIMIT_BYTES, split_lines
from upconcave.files.text import read_text


@dataclass(frozen=True, eq=False)
class Graph:
    """An undirected graph without loops, as `read_graph` returns it.

    Attributes:
        names: The nodes' names, in the order of the matrix's rows.
        weights: The symmetric matrix of weights, a SciPy sparse array.
        lines: The number of entries read, which is `edges + loops + repeats`.
        loops: How many were dropped as loops.
        repeats: How many were dropped as repeats of an edge.
        warnings: The text of each `InputWarning`.
    """

    names: tuple[str, ...]
    weights: csr_array
    lines: int
    loops: int
    repeats: int
    warnings: tuple[str, ...] = ()

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return len(self.names)

    @property
    def edges(self) -> int:
        """The number of edges."""
        return int(self.weights.nnz) // 2

    def summary(self) -> str:
        """One line on what was read and what was dropped."""
        return (
            f"{self.nodes:,} nodes and {self.edges:,} edges ({_span(self.weights, 'weights')}) "
            f"from {self.lines:,} lines; dropped {self.loops:,} loops and {self.repeats:,} repeats"
            f"{_notes(self.warnings)}{_lookalike_note(self.names)}"
        )


@dataclass(frozen=True, eq=False)
class Ratings:
    """Users' ratings of items, as `read_ratings` returns them.

    Attributes:
        users: The users' names, in the order of the matrix's rows.
        items: The items' names, in the order of its columns.
        values: The ratings, a SciPy sparse array in which a rating of 0 is a stored entry.
        lines: The number of entries read.
        repeats: How many were dropped because a later one rates the same item.
        warnings: The text of each `InputWarning`.
    """

    users: tuple[str, ...]
    items: tuple[str, ...]
    values: csr_array
    lines: int
    repeats: int
    warnings: tuple[str, ...] = ()

    def summary(self) -> str:
        """One line on what was read and what was dropped."""
        return (
            f"{len(self.users):,} users, {len(self.items):,} items and {self.values.nnz:,} ratings "
            f"({_span(self.values, 'values')}) from {self.lines:,} lines; "
            f"dropped {self.repeats:,} repeats{_notes(self.warnings)}"
            f"{_lookalike_note(self.users) or _lookalike_note(self.items)}"
        )


_Result = TypeVar("_Result", Graph, Ratings)


def read_graph(path: str | Path, *, header: bool | None = None) -> Graph:
    r"""Read an undirected graph from a file, whose format is told from its content.

    Loops are dropped. A pair listed more than once, in either direction, keeps its largest weight.

    Args:
        path: An edge list, or any other format in docs/input-files.md. It may be compressed.
        header: Whether the first line names the columns. By default that is told from the line.

    Returns:
        A `~upconcave.files.graphs.Graph`, which `Cut` and `Coverage` take.

    Raises:
        InputError: If the file is wrong, or could be read in two ways.

    Example:
        >>> from pathlib import Path
        >>> from upconcave import read_graph
        >>> _ = Path("friends.csv").write_text("source,target\nAnn,Bob\nBob,Cy\nBob,Ann\n")
        >>> graph = read_graph("friends.csv")
        >>> graph.names, graph.edges, graph.repeats
        (('Ann', 'Bob', 'Cy'), 2, 1)
    """
    return _read(path, lambda: _graph(path, _read_entries(path, header, ratings=False)))


def read_ratings(path: str | Path, *, header: bool | None = None) -> Ratings:
    r"""Read users' ratings of items from a file, whose format is told from its content.

    If a user rates an item more than once, the last line counts.

    Args:
        path: A file with the columns user, item and rating, or in MatrixMarket format. It may be
            compressed.
        header: Whether the first line names the columns. By default that is told from the line.

    Returns:
        The `~upconcave.files.graphs.Ratings`, which `FacilityLocation` takes.

    Raises:
        InputError: If the file is wrong, or could be read in two ways.

    Example:
        >>> from pathlib import Path
        >>> from upconcave import read_ratings
        >>> _ = Path("films.csv").write_text("user,item,rating\nAnn,Up,4\nBob,Jaws,5\n")
        >>> read_ratings("films.csv").values.toarray()
        array([[4., 0.],
               [0., 5.]])
    """
    return _read(path, lambda: _ratings(path, _read_entries(path, header, ratings=True)))


def _read(path: str | Path, build: Callable[[], _Result]) -> _Result:
    result = None
    # The message is made outside the handler, once the traceback has let go of the data.
    with suppress(MemoryError):
        result = build()
    if result is None:
        raise InputError(f"{path}: memory ran out while reading it; allow more, or use less data")
    for warning in result.warnings:
        warnings.warn(f"{path}: {warning}", InputWarning, stacklevel=3)
    return result


def _graph(path: str | Path, entries: Entries) -> Graph:
    names, sources, targets = entries.row_names, entries.rows, entries.columns
    if entries.two_sided:
        targets = targets + len(names)
        names = (
            *(f"user {name}" for name in entries.row_names),
            *(f"item {name}" for name in entries.column_names),
        )
    proper = sources != targets
    if not proper.any():
        raise InputError(f"{path}: no edges, every line is a loop")
    low, high = np.minimum(sources, targets)[proper], np.maximum(sources, targets)[proper]
    pairs, values = _largest_of_each(low * len(names) + high, _values(entries)[proper])
    loops, repeats = len(proper) - len(low), len(low) - len(pairs)
    low, high = np.divmod(pairs, len(names))
    # The mirrored half comes first, so that every row arrives sorted.
    weights = csr_array(
        (np.tile(values, 2), (np.concatenate([high, low]), np.concatenate([low, high]))),
        shape=(len(names), len(names)),
    )
    return Graph(names, weights, len(proper), loops, repeats, entries.warnings)


def _ratings(path: str | Path, entries: Entries) -> Ratings:
    if entries.symmetric:
        raise InputError(f"{path}: the file declares an undirected graph, not users and items")
    users, items = entries.row_names, entries.column_names
    lines = len(entries.rows)
    _, kept = _largest_of_each(entries.rows * len(items) + entries.columns, np.arange(lines))
    values = csr_array(
        (_values(entries)[kept], (entries.rows[kept], entries.columns[kept])),
        shape=(len(users), len(items)),
    )
    return Ratings(users, items, values, lines, lines - len(kept), entries.warnings)


def _values(entries: Entries) -> NDArray[np.float64]:
    return np.ones(len(entries.rows)) if entries.values is None else entries.values


def _largest_of_each(keys: NDArray[np.int64], values: NDArray) -> tuple[NDArray[np.int64], NDArray]:
    """The distinct keys in rising order, and the largest value of each."""
    bits = len(keys).bit_length()
    if int(keys.max()).bit_length() + bits < 64:
        # Sorting is far kinder to the cache than argsort, so each key carries its place along.
        packed = np.sort((keys << bits) | np.arange(len(keys)))
        order, keys = packed & (2**bits - 1), packed >> bits
    else:
        order = np.argsort(keys)
        keys = keys[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[starts], np.maximum.reduceat(values[order], starts)


def _notes(doubts: tuple[str, ...]) -> str:
    return "".join(f"; warning: {doubt}" for doubt in doubts)


def _lookalike_note(names: tuple[str, ...]) -> str:
    """Ids may be case-sensitive, so near twins are reported rather than merged or refused."""
    seen: dict[str, str] = {}
    for name in names:
        key = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
        key = key.removesuffix(".0").lstrip("0")
        if (twin := seen.setdefault(key, name)) != name:
            return f"; warning: similar names such as {twin!r} and {name!r} were kept apart"
    return ""


def _span(matrix: csr_array, noun: str) -> str:
    low, high = matrix.data.min(), matrix.data.max()
    return f"all {noun} {low:g}" if low == high else f"{noun} {low:g} to {high:g}"


def _read_entries(path: str | Path, header: bool | None, *, ratings: bool) -> Entries:
    """The format is told from the content, since names such as .txt and .graph say little.

    Ratings always have two sides, and a graph has if its file says so.
    """

    def refuse_ratings(name: str) -> None:
        if ratings:
            raise InputError(f"{path}: this is a graph in {name} format, not users and items")

    text = read_text(path, LIMIT_BYTES, unpack=True)
    if name := markup.format_of(text):
        refuse_ratings(name)
        return markup.read(path, text, name)
    lines = split_lines(path, text)
    del text  # the lines are a second copy
    # A list of neighbours in Pajek or METIS, or a comment in DIMACS, may be of any length.
    for name, reader in (("Pajek", pajek), ("DIMACS", dimacs)):
        if reader.recognises(lines):
            refuse_ratings(name)
            return reader.read(lines)
    is_matrix = matrix_market.recognises(lines)
    if not is_matrix and (entries := metis.read_if_metis(lines, header is not None or ratings)):
        refuse_ratings("METIS")
        return entries
    lines.refuse_long_lines()
    if is_matrix:
        return matrix_market.read(lines, "rating" if ratings else "weight")
    if networkx_list.recognises(lines):
        refuse_ratings("networkx's")
        return networkx_list.read(lines)
    return read_edge_list(lines, header, ratings)
