"""The job that draws one row's points, and its witness."""

from pathlib import Path

from upconcave.report.panels import draw_row
from upconcave.report.witness_figures import draw_row_witnesses
from upconcave.results.row_folder import RowResult


def run(text: str, output: Path) -> None:
    row = RowResult(output.parent)
    draw_row(row, output)
    draw_row_witnesses(row, output.with_name("witness.png"))
