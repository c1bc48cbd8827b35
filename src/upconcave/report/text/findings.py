"""findings.md: what the tables show, with every number taken from the data."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from statistics import median

from upconcave.report import wording
from upconcave.report.run_results import Results
from upconcave.report.templating import render


def write_findings(results: Results, folder: Path) -> None:
    cells = results.claimed
    roomy = [line for line in results.lemmas if wording.standing(line) == "has room"]
    render(
        "findings.md.j2",
        Path(results.outline.findings),
        results=results,
        paper=[cell.rate for cell in cells if cell.claim.reference == "paper"],
        half_widths=[width for cell in cells if (width := cell.half_width) is not None],
        margins=[c.rate.low - c.rate.claimed for c in cells if c.rate.low is not None],
        peaks=[max(c.by_segments, key=lambda point: point[1]) for c in cells if c.by_segments],
        standings=Counter(map(wording.standing, results.lemmas)),
        roomy=sorted(roomy, key=lambda line: line.computed - line.claimed),
        only_with_low_curvature=all(x.lemma == 1 and x.curvature < 1 - x.gamma for x in roomy),
        exact_bandits=[c.row for c in results.claims.values() if c.feedback == "exactbandit"],
        count=_count,
        median=median,
    )


def _count(lines: Iterable[object], column: str) -> Counter[str]:
    return Counter(getattr(line, column) for line in lines)
