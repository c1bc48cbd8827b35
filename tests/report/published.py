"""The results in paper_artifacts/data, as the tables and the findings read them."""

from collections import ChainMap
from dataclasses import replace
from types import SimpleNamespace

from projects import CHECKOUT

from upconcave.checks.judge import Judgement
from upconcave.checks.rate.points import Point
from upconcave.report.outline import sections_of, tables_of
from upconcave.report.run_results import Results
from upconcave.results.pair_files import PairLine
from upconcave.results.records import read_by_cell, read_records
from upconcave.results.row_folder import CellResult, name_of
from upconcave.settings.config import read_settings
from upconcave.settings.rows import Causes, read_rows

DATA = CHECKOUT / "paper_artifacts/data"


def _read(kind, *names):
    return ChainMap(*(read_by_cell(DATA / f"{name}.csv", kind) for name in names))


def published(outline):
    """`outline` gives the folders. A row that is not published yet counts as not simulated."""
    rows = read_rows(read_settings(overrides={"preset": "paper"}))
    rates = _read(Judgement, "rates", "controls", "extra", "skeletons-by-dimension")
    points, grids = _read(Point, "points", "check_points"), _read(Point, "segments")

    causes = Causes()

    def result(claim, cell):
        name = name_of(cell)
        found = {"rate": rates[name][0], "points": points[name], "grid": grids.get(name, [])}
        unused = {"stack": "", "shares": [], "witness": None, "skeleton": None}
        return CellResult(claim=claim, cell=cell, cause=causes.of(cell), **found, **unused)

    claims = [row.claim for row in rows.values()]
    sections = sections_of(claims)
    studies = {"ratios": [str(DATA / "ratios.csv")], "lemmas": str(DATA / "lemmas.csv")}
    listed = {"claims": claims, "sections": sections, "tables": tables_of(list(sections))}
    results = Results(replace(outline, rows=[], **listed, **studies))
    results.comparison = read_records(DATA / "comparison.csv", PairLine)
    for name, row in rows.items():
        if name_of(row.cells[0]) in rates:
            cells = [result(row.claim, cell) for cell in row.cells]
            stronger = row.cells[0].experiment().recipe.shares_samples
            results.rows[name] = SimpleNamespace(cells=cells, stronger_oracle=stronger)
    return results
