"""Tell a file's format from its content, since names such as .txt and .graph say little."""

from pathlib import Path

from upconcave.errors import InputError
from upconcave.files.entries import Entries
from upconcave.files.formats import dimacs, markup, matrix_market, metis, networkx_list, pajek
from upconcave.files.formats.edge_list import read_edge_list
from upconcave.files.lines import LIMIT_BYTES, split_lines
from upconcave.files.text import read_text


def read_entries(path: str | Path, header: bool | None, *, ratings: bool) -> Entries:
    """A file's entries. Ratings always have two sides, and a graph has if its file says so."""

    def refuse_ratings(name: str) -> None:
        if ratings:
            raise InputError(f"{path}: this is a graph in {name} format, not users and items")

    text = read_text(path, LIMIT_BYTES, unpack=True)
    if name := markup.format_of(text):
        refuse_ratings(name)
        return markup.read(path, text, name)
    lines = split_lines(path, text)
    del text  # the lines are a second copy
    # Pajek and METIS may list all of a node's neighbours on a line, however long it gets.
    if pajek.recognises(lines):
        refuse_ratings("Pajek")
        return pajek.read(lines)
    is_matrix = matrix_market.recognises(lines)
    if not is_matrix and (entries := metis.read_if_metis(lines, header is not None or ratings)):
        refuse_ratings("METIS")
        return entries
    lines.refuse_long_lines()
    if is_matrix:
        return matrix_market.read(lines, "rating" if ratings else "weight")
    for name, reader in (("DIMACS", dimacs), ("networkx's", networkx_list)):
        if reader.recognises(lines):
            refuse_ratings(name)
            return reader.read(lines)
    return read_edge_list(lines, header, ratings)
