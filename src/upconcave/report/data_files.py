"""Gather the rows' results into the CSV files of the artifacts."""

from pathlib import Path

from upconcave.measuring.points import Point
from upconcave.measuring.rate import Rate
from upconcave.ratios.schema import RatioLine
from upconcave.report.run_results import Results
from upconcave.results.pair_files import PairLine
from upconcave.results.records import write_by_cell, write_records
from upconcave.results.row_folder import name_of


def write_data_files(results: Results, folder: Path) -> None:
    data, controls, extra = folder / "data", results.section("controls"), results.section("extra")
    for name, cells in (("rates", results.claimed), ("controls", controls), ("extra", extra)):
        write_by_cell(data / f"{name}.csv", Rate, {name_of(c.cell): [c.rate] for c in cells})
    for name, cells in (("points", results.claimed), ("check_points", controls + extra)):
        write_by_cell(data / f"{name}.csv", Point, {name_of(c.cell): c.points for c in cells})
    write_records(data / "ratios.csv", RatioLine, results.ratios)
    write_records(data / "comparison.csv", PairLine, results.comparison)
