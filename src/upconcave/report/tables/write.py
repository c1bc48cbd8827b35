"""Write every LaTeX table, and the document that inputs them."""

from pathlib import Path

from upconcave.report.outline import CALLS, DETAILS
from upconcave.report.run_results import Results
from upconcave.report.tables.bounds import bound_table
from upconcave.report.tables.comparison import call_table, comparison_details, comparison_table
from upconcave.report.tables.controls import control_details, control_table, skeleton_table
from upconcave.report.tables.layout import LatexTable
from upconcave.report.tables.rates import rate_details, rate_table
from upconcave.report.tables.ratios import lemma_table, ratio_details, ratio_table
from upconcave.report.templating import render
from upconcave.settings.claims_file import LEMMA_TABLE, SKELETONS

_BUILDERS = {
    "controls": control_table,
    "controls" + DETAILS: control_details,
    SKELETONS: skeleton_table,
    LEMMA_TABLE: lemma_table,
    "ratios": ratio_table,
    "ratios" + DETAILS: ratio_details,
    "bounds": bound_table,
    "comparison": comparison_table,
    "comparison" + DETAILS: comparison_details,
    CALLS: call_table,
}


def write_tables(results: Results, folder: Path) -> None:
    outline, smoke = results.outline, results.smoke
    for name in outline.tables:
        _table(results, name).write(folder / "tables" / f"{name}.tex", smoke)
    render("main.tex.j2", folder / "main.tex", outline=outline, smoke=smoke)


def _table(results: Results, name: str) -> LatexTable:
    if name in _BUILDERS:
        return _BUILDERS[name](results)
    if name.endswith(DETAILS):
        return rate_details(results, name.removesuffix(DETAILS))
    return rate_table(results, name)
