"""The job that draws one row's points, and its witness."""

from pathlib import Path

from upconcave.report.panels import row_panel
from upconcave.report.printing import save
from upconcave.report.witness_figures import row_witnesses, witnessed
from upconcave.results.row_folder import RowResult


def run(text: str, output: Path) -> None:
    row = RowResult(output.parent)
    save(row_panel(row), output, row.smoke)
    save(row_witnesses(row), output.with_name("witness.png"), row.smoke and bool(witnessed(row)))
