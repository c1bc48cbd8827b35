"""Read a small CSV file with named columns, such as a claims file."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from upconcave.errors import InputError
from upconcave.files.text import read_text

LIMIT_BYTES = 1_000_000
DELIMITERS = ",;\t|"
SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)

_HEADER_SEARCH_LINES = 50


@dataclass(frozen=True)
class Record:
    """One row: the line of the file on which it starts, and its cells by column name."""

    line: int
    cells: dict[str, str]


@dataclass(frozen=True)
class _Header:
    line: int
    delimiter: str
    names: list[str]


def read_records(
    path: str | Path, required: Sequence[str], optional: Sequence[str] = ()
) -> list[Record]:
    """The rows below the header, with exactly the required and optional columns, trimmed."""
    lines = unicodedata.normalize("NFC", read_text(path, LIMIT_BYTES)).split("\n")
    wanted = [*required, *optional]
    header = _find_header(lines, required, wanted, path)
    positions = _positions(header, required, wanted, path)
    records = []
    for line, cells in _rows(lines, header, path):
        if not any(cells) or [column_key(cell) for cell in cells] == header.names:
            continue
        _check_width(cells, header, f"{path}, line {line}")
        found = {name: cells[position] for name, position in positions.items()}
        records.append(Record(line, dict.fromkeys(wanted, "") | found))
    return records


def column_key(name: str) -> str:
    """A column's name without the case, spaces and punctuation that people vary."""
    return re.sub(r"[\W_]+", "", name.casefold())


def _find_header(
    lines: list[str], required: Sequence[str], wanted: Sequence[str], path: str | Path
) -> _Header:
    """The first line that names every required column, or else the nearest miss."""
    declared = SEPARATOR_LINE.match(lines[0])
    required_keys, wanted_keys = set(map(column_key, required)), set(map(column_key, wanted))
    candidates = [
        _Header(number, delimiter, [column_key(cell) for cell in _split(line, delimiter)])
        for number, line in enumerate(lines[:_HEADER_SEARCH_LINES], start=1)
        for delimiter in (declared[1] if declared else DELIMITERS)
    ]
    best = max(
        candidates,
        key=lambda header: (
            len(required_keys.intersection(header.names)),
            len(wanted_keys.intersection(header.names)),
            -header.line,
            len(header.names),
        ),
    )
    if wanted_keys.isdisjoint(best.names):
        raise InputError(f"{path}: no header line with the columns {', '.join(required)}")
    return best


def _split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter))


def _positions(
    header: _Header, required: Sequence[str], wanted: Sequence[str], path: str | Path
) -> dict[str, int]:
    where = f"{path}, line {header.line}"
    positions = {}
    for name in wanted:
        if header.names.count(column_key(name)) > 1:
            raise InputError(f"{where}: the header repeats the column {name}; keep one")
        if column_key(name) in header.names:
            positions[name] = header.names.index(column_key(name))
    if missing := [name for name in required if name not in positions]:
        raise InputError(f"{where}: the header has no column {', '.join(missing)}")
    others = set(header.names) - set(map(column_key, wanted))
    for name in wanted:
        if name not in positions and (near := get_close_matches(column_key(name), others, 1, 0.85)):
            raise InputError(f"{where}: unknown column {near[0]!r}; did you mean {name}?")
    return positions


def _rows(lines: list[str], header: _Header, path: str | Path) -> Iterator[tuple[int, list[str]]]:
    # Strict parsing reports an unclosed quote, but also padding after a closed one.
    body = re.sub(rf'" +(?=[{re.escape(header.delimiter)}\n]|$)', '"', "\n".join(lines))
    stream = io.StringIO(body.split("\n", header.line)[-1] if len(lines) > header.line else "")
    reader = csv.reader(stream, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    line = header.line + 1
    try:
        for cells in reader:
            yield line, [cell.replace("\xa0", " ").replace("\u200b", "").strip() for cell in cells]
            line = header.line + reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{path}, line {line}: a quote is unclosed or misplaced, or a cell too long ({error})"
        ) from None


def _check_width(cells: list[str], header: _Header, where: str) -> None:
    named = max(position for position, name in enumerate(header.names, start=1) if name)
    if len(cells) < named:
        raise InputError(
            f"{where}: {len(cells)} cells where the header has {named}; "
            "keep the separators of empty cells"
        )
    # Even an empty surplus cell may mean that an unquoted separator shifted the rest.
    if len(cells) > len(header.names):
        raise InputError(
            f"{where}: {len(cells)} cells where the header has {len(header.names)}; "
            f"put a cell that contains {header.delimiter!r} in double quotes"
        )
