"""MatrixMarket. scipy.io.mmread would mirror entries and hide which line holds a bad value."""

import re

from upconcave.errors import InputError
from upconcave.files.archives import format_suffix
from upconcave.files.columns import parse_values
from upconcave.files.entries import Entries, numbered_names, parse_indices
from upconcave.files.lines import Lines, whole_numbers

_BANNER = re.compile(r'"?%+\s*MatrixMarket\b(.*)', re.IGNORECASE)
_SUPPORTED = re.compile(r"matrix coordinate (pattern|real|double|integer) (general|symmetric)")


def recognises(lines: Lines) -> bool:
    return format_suffix(lines.path) == ".mtx" or any(map(_BANNER.match, lines.comments.values()))


def read(lines: Lines, noun: str) -> Entries:
    weighted, symmetric = _kind(lines)
    if lines.delimiter == "\t":
        lines = lines.split_at_blanks()
    size, data = _size(lines)
    if len(size) != 3:
        raise lines.error(0, "expected the numbers of rows, columns and entries")
    height, width, count = size
    row_names, column_names = numbered_names(lines, 0, height), numbered_names(lines, 0, width)
    if symmetric and height != width:
        raise lines.error(0, f"a symmetric matrix cannot be {height} by {width}")
    if count != len(data.texts):
        raise lines.error(0, f"{count:,} entries are declared but {len(data.texts):,} follow")
    if not count:
        raise lines.error(0, "the matrix has no entries")
    cells = data.cells(3 if weighted else 2)
    return Entries(
        parse_indices(data, cells[:, 0], height),
        parse_indices(data, cells[:, 1], width),
        parse_values(data.where, cells[:, 2], noun, data.delimiter) if weighted else None,
        row_names,
        column_names,
        two_sided=height != width,
        symmetric=symmetric,
    )


def _kind(lines: Lines) -> tuple[bool, bool]:
    """Whether the banner declares values, and whether symmetry."""
    for number, comment in lines.comments.items():
        if banner := _BANNER.match(comment):
            kind = " ".join(re.findall(r"[\w-]+", banner[1].lower()))
            if supported := _SUPPORTED.match(kind):
                return supported[1] != "pattern", supported[2] == "symmetric"
            raise InputError(
                f"{lines.path}, line {number}: cannot read a MatrixMarket {kind[:60]!r}; it must "
                "be coordinate, then pattern, real or integer, then general or symmetric"
            )
    raise lines.error(0, "no %%MatrixMarket banner above this line; add it or rename the file")


def _size(lines: Lines) -> tuple[list[int], Lines]:
    """The size line and the entries. People comment it out to please edge-list readers."""
    size = whole_numbers(lines.texts[0])
    hidden = whole_numbers("".join(lines.leading_comments()[-1:]).lstrip("#%"))
    if len(hidden) == 3 and size != hidden and (hidden[2] == len(lines.texts) or len(size) != 3):
        return hidden, lines
    return size, lines.below(0)
