"""Written explanations for cells that are not tight. They go into notes, and never a verdict."""

from fnmatch import fnmatchcase

from upconcave.files.tables import read_records
from upconcave.settings.bundle import config_file
from upconcave.settings.cells import Cell


class Causes:
    def __init__(self) -> None:
        records = read_records(config_file("causes.csv"), ("rows", "cause"), ("ray",))
        self._lines = [record.cells for record in records]

    def of(self, cell: Cell) -> str:
        return " ".join(
            line["cause"]
            for line in self._lines
            if line["ray"] in ("", cell.ray)
            and any(fnmatchcase(cell.row, glob) for glob in line["rows"].split())
        )
