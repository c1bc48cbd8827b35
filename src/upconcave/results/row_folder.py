"""A row's folder: what was run, in row.json, and its points and rates, in CSV files."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from upconcave.errors import damaged
from upconcave.files.output import write_text
from upconcave.measuring.points import Point, ScaleTried
from upconcave.measuring.rate import Rate
from upconcave.results.records import CellName, from_json, read_by_cell, to_json, write_by_cell
from upconcave.settings.cells import Cell
from upconcave.settings.claims_file import Claim

ROW_FILES = ("points.csv", "rates.csv", "bank.csv", "row.json")


@dataclass(frozen=True)
class CellRecord:
    cell: Cell
    stack: str
    files: tuple[str, ...]  # of its games
    cause: str


@dataclass(frozen=True)
class RowRecord:
    """The contents of row.json, which is also the task of the job that fits the row."""

    claim: Claim
    cells: tuple[CellRecord, ...]
    stronger_oracle: bool
    tolerance: float
    smoke: bool
    code: str


@dataclass(frozen=True)
class CellResult:
    claim: Claim
    cell: Cell
    stack: str
    cause: str
    rate: Rate
    points: list[Point]

    @property
    def half_width(self) -> float | None:
        low, high = self.rate.low, self.rate.high
        return None if low is None or high is None else (high - low) / 2


class RowResult:
    """A row's folder, read back. A file that is not whole is refused."""

    def __init__(self, folder: Path) -> None:
        self.folder, record = folder, _read_record(folder / "row.json")
        self.claim, self.smoke = record.claim, record.smoke
        self.stronger_oracle = record.stronger_oracle
        horizons = sum(len(entry.cell.horizons) for entry in record.cells)
        rates = read_by_cell(folder / "rates.csv", Rate, len(record.cells))
        points = read_by_cell(folder / "points.csv", Point, horizons)
        self.cells = [
            CellResult(self.claim, entry.cell, entry.stack, entry.cause, rate, points[name])
            for entry, (name, (rate,)) in zip(record.cells, rates.items(), strict=True)
        ]

    def bank(self) -> list[ScaleTried]:
        """Of the row's first cell."""
        return next(iter(read_by_cell(self.folder / "bank.csv", ScaleTried).values()))


def name_of(cell: Cell) -> CellName:
    return CellName(cell.row, cell.theta_value, cell.ray)


def write_row(
    folder: Path,
    record: RowRecord,
    rates: Mapping[CellName, list[Rate]],
    points: Mapping[CellName, list[Point]],
    bank: Mapping[CellName, list[ScaleTried]],
) -> None:
    write_by_cell(folder / "points.csv", Point, points)
    write_by_cell(folder / "bank.csv", ScaleTried, bank)
    write_by_cell(folder / "rates.csv", Rate, rates)
    write_text(folder / "row.json", to_json(record, indent=1) + "\n")


def _read_record(path: Path) -> RowRecord:
    try:
        return from_json(RowRecord, path.read_bytes())
    except (OSError, ValueError):
        raise damaged(path) from None
