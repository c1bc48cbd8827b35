"""One row's result, as text."""

from pathlib import Path

from upconcave.ratios.schema import RatioLine
from upconcave.report.wording import CAVEATS, decimal, interval
from upconcave.results.records import read_records
from upconcave.results.row_folder import RowResult


def describe(path: Path) -> str:
    """`path` is a row's rates.csv, or the file of a family of ratios."""
    if path.name != "rates.csv":
        return "\n".join(
            f"{line.problem}, {line.algorithm}: {line.status}; achieved "
            f"{decimal(line.achieved)} {interval(line)}, claimed {decimal(line.claimed)}"
            for line in read_records(path, RatioLine)
        )
    verdicts = [
        f"{cell.cell.label}: {cell.rate.verdict}; measured "
        f"{decimal(cell.rate.estimate) or 'no slope'} {interval(cell.rate)}, "
        f"claimed {decimal(cell.rate.claimed)}\n  {cell.rate.note}"
        for cell in RowResult(path.parent).cells
    ]
    return "\n".join([*verdicts, " ".join(CAVEATS)])
