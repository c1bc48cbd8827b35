"""The witnesses of one row, and a sheet with those of a table."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path

from upconcave.report import style, wording
from upconcave.report.witness_plot import draw_both, draw_path, draw_shares
from upconcave.results.row_folder import RowResult

_COLUMNS = 6


def draw_row_witnesses(row: RowResult, path: Path) -> None:
    """The rays of a row share their traps, and each θ has its own."""
    cells = {cell.cell.theta: cell for cell in row.cells if cell.witness}.values()
    with style.drawing(path, 3.6, 2.1 * len(cells) or 0.3, row.smoke and bool(cells)) as figure:
        if not cells:
            figure.text(0.5, 0.5, "ratio not tested", ha="center", va="center")
            return
        for cell, part in zip(
            cells, figure.subfigures(len(cells), squeeze=False)[:, 0], strict=True
        ):
            theta = cell.cell.theta and f"θ = {cell.cell.theta}; "
            title = textwrap.fill(theta + wording.lure(cell.shares[-1]), 72)
            part.suptitle(style.plain(title), size=6.5)
            left, right = part.subplots(1, 2)
            if cell.witness:
                draw_both(left, right, cell.witness, cell.cell.alpha)


def draw_witness_sheet(rows: Sequence[RowResult], path: Path) -> None:
    lines, mixed = math.ceil(len(rows) / _COLUMNS), len({row.claim.table for row in rows}) > 1
    with style.drawing(path, style.COLUMN_WIDTH, 1.38 * lines, rows[0].smoke) as figure:
        for index, row in enumerate(rows):
            axes, cell = figure.add_subplot(lines, _COLUMNS, index + 1), row.cells[0]
            name = textwrap.fill(wording.short_name(row.claim.row, mixed), 18)
            axes.set_title(name, size=5.5)
            if cell.witness is None:
                axes.text(0.5, 0.5, "ratio not\ntested", size=6, ha="center", va="center")
                axes.set_aspect("equal")
                axes.set_axis_off()
                continue
            if cell.witness.terrain is None:
                draw_shares(axes, cell.witness, cell.cell.alpha)
            else:
                draw_path(axes, cell.witness, cell.witness.terrain)
            least = cell.shares[-1]
            values = least.parameters.replace(", no noise", "\nno noise")
            label = f"{least.trap}: {least.share:.3f}\n{values}"
            axes.set(xticks=[], yticks=[], ylabel="")
            axes.set_xlabel(style.plain(label), size=5)
