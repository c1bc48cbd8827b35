"""The job that draws one row's figure."""

from pathlib import Path

from upconcave.report.panels import draw_row
from upconcave.results.row_folder import RowResult


def run(text: str, output: Path) -> None:
    draw_row(RowResult(output.parent), output)
