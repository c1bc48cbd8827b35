"""findings.md: what the tables show, with every number taken from the data."""

from collections import Counter, defaultdict
from pathlib import Path
from statistics import median

from upconcave.report.run_results import Results, tally
from upconcave.report.templating import render


def write_findings(results: Results, folder: Path) -> None:
    cells = results.claimed
    paper = [cell for cell in cells if cell.claim.reference == "paper"]
    groups = {
        "The paper's, not dynamic": [cell for cell in paper if cell.cell.table != "dynamic"],
        "The paper's, dynamic": [cell for cell in paper if cell.cell.table == "dynamic"],
        "Prior work and others": [cell for cell in cells if cell.claim.reference != "paper"],
        "All": cells,
    }
    summary = []
    for name, members in groups.items():
        if widths := [width for cell in members if (width := cell.half_width) is not None]:
            spread = {"median": median(widths), "widest": max(widths)}
            summary.append({"name": name, "slopes": len(members)} | tally(members) | spread)
    causes = defaultdict(list)
    for cell in cells:
        if cell.rate.verdict != "tight":
            causes[cell.cause].append(cell)
    render(
        "findings.md.j2",
        Path(results.outline.findings),
        results=results,
        summary=summary,
        paper=paper,
        causes=causes,
        count=lambda lines, column: Counter(getattr(line, column) for line in lines),
    )
