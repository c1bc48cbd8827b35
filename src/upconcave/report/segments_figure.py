"""Dynamic regret against the number of segments, in units of what √(T(1 + P_T)) allows."""

from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

import numpy as np

from upconcave.report import style, wording
from upconcave.results.row_folder import CellResult


def draw_segments(cells: Sequence[CellResult], smoke: bool, path: Path) -> None:
    groups = {
        "gradients": [cell for cell in cells if cell.cell.feedback.first_order],
        "values": [cell for cell in cells if not cell.cell.feedback.first_order],
    }
    groups = {name: members for name, members in groups.items() if members}
    with style.drawing(path, style.COLUMN_WIDTH, 2.6, smoke) as figure:
        grid = figure.subplots(1, len(groups), squeeze=False, sharey=True)[0]
        for axes, (name, members) in zip(grid, groups.items(), strict=True):
            style.log_axes(axes, ticks=7)
            for cell, (colour, marker) in zip(members, cycle(style.SERIES)):
                segments, values, errors = np.array(cell.per_root).T
                control = cell.claim.reference == "control"
                label = wording.short_name(cell.claim.row, keep_table=control)
                look = {"color": colour, "marker": marker, "ls": "--" if control else "-"}
                axes.errorbar(segments, values, 2 * errors, label=label, **look)
            horizons = {cell.sweep[0].horizon for cell in members}
            at = f", T = {min(horizons):,}" if len(horizons) == 1 else ""
            axes.set(title=f"From {name}{at}", xlabel="segments S")
            axes.legend(labelspacing=0.2)
        style.show_two_ticks(grid[0])
        grid[0].set_ylabel("worst α-regret / √(TS)")
