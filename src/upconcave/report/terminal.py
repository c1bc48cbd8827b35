"""One row's result, as text."""

from pathlib import Path

from upconcave.lemmas.sweep import LemmaLine
from upconcave.ratios.schema import RatioLine
from upconcave.report import wording
from upconcave.report.lemma_table import lemma_name, standing
from upconcave.report.wording import decimal, interval
from upconcave.results.records import read_records
from upconcave.results.row_folder import CellResult, RowResult
from upconcave.settings.sections import LEMMAS


def describe(path: Path) -> str:
    """`path` is a row's rates.csv, the file of a family of ratios, or that of the lemmas."""
    if path.parent.name == LEMMAS:
        return "\n".join(map(_lemma, read_records(path, LemmaLine)))
    if path.name != "rates.csv":
        return "\n".join(
            f"{line.problem}, {line.algorithm}: {line.status}; achieved "
            f"{decimal(line.achieved)} {interval(line)}, claimed {decimal(line.claimed)}"
            for line in read_records(path, RatioLine)
        )
    return "\n".join([*map(_cell, RowResult(path.parent).cells), " ".join(wording.CAVEATS)])


def _cell(cell: CellResult) -> str:
    checks = wording.check_lines(cell.rate, cell.shares)
    lines = [f"{name:<9}{text}" for name, text in checks.items()]
    return "\n  ".join([f"{cell.cell.label}: {wording.verdict(cell.rate)}", *lines, cell.rate.note])


def _lemma(line: LemmaLine) -> str:
    case = f"{lemma_name(line)}, γ = {line.gamma:g}, c = {line.curvature:g}, h = {line.h:g}"
    return f"{case}: {standing(line)}; computed {line.computed:.3f}, claimed {line.claimed:.3f}"
