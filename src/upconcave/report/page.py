"""report.html: one page that needs no network and no script."""

import base64
from pathlib import Path

from upconcave.errors import damaged
from upconcave.report import check_tables
from upconcave.report.run_results import Results, tally
from upconcave.report.templating import render


def write_page(results: Results, folder: Path) -> None:
    method = folder / "figures/method.png"
    render(
        "report.html.j2",
        folder / "report.html",
        results=results,
        counts=tally(results.claimed),
        refuted=[c for c in results.cells(results.rows) if c.rate.bound_check == "refuted"],
        method=_embed(method) if method.name in results.outline.figures else None,
        embed=_embed,
        formats=check_tables,
    )


def _embed(path: Path) -> str:
    image = path.read_bytes()
    if image[-8:-4] != b"IEND":
        raise damaged(path)
    return "data:image/png;base64," + base64.b64encode(image).decode()
