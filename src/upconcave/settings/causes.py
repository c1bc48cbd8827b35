"""Written explanations for cells that are not tight. They go into notes, and never a verdict."""

from fnmatch import fnmatchcase

from upconcave.files.tables import read_records
from upconcave.measuring.experiment import RAYS
from upconcave.settings.bundle import config_file
from upconcave.settings.cells import Cell
from upconcave.settings.checked_values import choice


class Causes:
    def __init__(self) -> None:
        path, self._lines = config_file("causes.csv"), []
        for record in read_records(path, ("rows", "cause"), ("ray",)):
            ray, place = record.cells["ray"], f"{path}, line {record.line}, ray"
            self._lines.append({**record.cells, "ray": ray and choice(ray, place, RAYS)})

    def of(self, cell: Cell) -> str:
        return " ".join(
            line["cause"]
            for line in self._lines
            if line["ray"] in ("", cell.ray)
            and any(fnmatchcase(cell.row, glob) for glob in line["rows"].split())
        )
