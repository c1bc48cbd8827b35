"""METIS: a line `nodes edges [format]`, and then each node's neighbours on a line of its own."""

import numpy as np
from numpy.typing import NDArray

from upconcave.errors import InputError
from upconcave.files.archives import format_suffix
from upconcave.files.columns import parse_values
from upconcave.files.entries import Entries, numbered_names, parse_indices
from upconcave.files.layout import konect_kinds
from upconcave.files.lines import MAX_LINES, Lines, whole_numbers

# Its digits say whether there are node sizes, node weights and edge weights.
_FORMATS = (0, 1, 10, 11, 100, 101, 110, 111)


def read_if_metis(lines: Lines, prefer_columns: bool) -> Entries | None:
    """The format has no mark, so a file is METIS only if all of it fits, or its name says so."""
    head = whole_numbers(lines.texts[0])
    if not 2 <= len(head) <= 4 or len(lines.texts) < 2 or konect_kinds(lines):
        return None
    nodes, edges, form = (*head, 0)[:3]
    named = format_suffix(lines.path) in (".graph", ".metis")
    if form not in _FORMATS or len(lines.texts) - 1 > nodes:
        return None
    skipped = form // 100 + form // 10 % 10 * (head[3] if len(head) == 4 else 1)
    step = 1 + form % 10
    widths = np.array([len(text.split()) for text in lines.below(0).texts])
    ragged = widths.min() < widths.max()
    listed = int((widths - skipped).sum()) // step
    if listed != 2 * edges:
        if named and ragged:
            raise lines.error(
                0,
                f"as METIS adjacency lists, {edges:,} edges need {2 * edges:,} neighbours, "
                f"but {listed:,} follow",
            )
        return None
    try:
        entries = _adjacency(lines, nodes, widths, skipped, step)
    except InputError as error:
        if ragged:
            raise InputError(f"{error} (read as METIS adjacency lists)") from None
        return None
    if named or ragged or len(head) > 2 or edges != len(widths):
        return entries
    # Every node has two neighbours, so each line could also be an edge.
    if prefer_columns:
        return None
    return entries.warned("read as METIS adjacency lists; if the lines are edges, set header")


def _adjacency(lines: Lines, nodes: int, widths: NDArray, skipped: int, step: int) -> Entries:
    body, names = lines.below(0), numbered_names(lines, 0, nodes)
    degrees, odd = np.divmod(widths - skipped, step)
    if (broken := (degrees < 0) | (odd > 0)).any():
        raise body.error(int(broken.argmax()), "a weight is missing")
    if not 0 < degrees.sum() <= 2 * MAX_LINES:
        raise body.error(0, f"a graph has 1 to {MAX_LINES:,} edges")
    owners = _owners(lines, nodes)
    cells = np.array([cell for text in body.texts for cell in text.split()[skipped:]], dtype=object)
    places = body.only(np.repeat(np.arange(len(degrees)), degrees))
    rows, columns = np.repeat(owners, degrees), parse_indices(places, cells[::step], len(names))
    there, back = rows * len(names) + columns, columns * len(names) + rows
    if (rows == columns).any() or not np.array_equal(np.sort(there), np.sort(back)):
        index = int(((rows == columns) | ~np.isin(there, back)).argmax())
        raise places.error(index, "each edge must join two nodes, and be listed at both")
    values = parse_values(places.where, cells[1::2], "weight") if step == 2 else None
    return Entries(rows, columns, values, names, names)


def _owners(lines: Lines, nodes: int) -> NDArray[np.int64]:
    """The node of each line below the first. A blank line is a node without neighbours."""
    if len(lines.texts) - 1 == nodes:
        return np.arange(nodes)
    places = lines.numbers - np.searchsorted(list(lines.comments), lines.numbers)
    owners = places[1:] - places[0] - 1
    if owners[-1] >= nodes:
        raise lines.error(-1, f"more lines than the {nodes:,} nodes declared")
    return owners
