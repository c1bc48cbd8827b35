"""Log-log panels: the points, the fit, the claimed slope and the explicit bound."""

import math
import textwrap
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from upconcave.measuring.fitting import Series
from upconcave.report import style, wording
from upconcave.report.series_plot import draw_series, fit_value_axis, key, label_axes
from upconcave.results.row_folder import RowResult

_COLUMNS = 4


def draw_row(row: RowResult, path: Path) -> None:
    with style.drawing(path, 3.6, 2.7 + 0.12 * len(row.cells), row.smoke) as figure:
        axes = figure.subplots()
        labels = [
            f"{wording.variant(cell.cell)} {wording.decimal(cell.rate.estimate)} "
            f"{wording.interval(cell.rate)}, claimed {wording.decimal(cell.rate.claimed)}: "
            f"rate {cell.rate.rate_verdict}".strip()
            for cell in row.cells
        ]
        series = _draw_panel(axes, row)
        label_axes(axes, row.claim.table, row.claim.logarithmic)
        axes.set_title(row.claim.row)
        figure.legend(series, labels, loc="outside lower center")
        axes.legend(handles=key(any(cell.rate.bound_check for cell in row.cells))[1:])


def draw_panels(rows: Sequence[RowResult], path: Path) -> None:
    lines = math.ceil(len(rows) / _COLUMNS)
    height = 0.55 + lines * (1.0 if lines > 6 else 1.25)
    with style.drawing(path, style.COLUMN_WIDTH, height, rows[0].smoke) as figure:
        mixed = len({row.claim.table for row in rows}) > 1
        for index, row in enumerate(rows):
            axes = figure.add_subplot(lines, _COLUMNS, index + 1)
            _draw_panel(axes, row)
            name = textwrap.fill(wording.short_name(row.claim.row, mixed), 20)
            axes.set_title(name + ", ÷ ln T" * (row.claim.logarithmic), size=6.5)
            _name_series(axes, row)
        _label(figure, {row.claim.table == "offline" for row in rows})


def _label(figure: Figure, offline: set[bool]) -> None:
    sizes = " or ".join("queries" if kind else "horizon T" for kind in sorted(offline))
    values = " or ".join("error" if kind else "α-regret" for kind in sorted(offline))
    figure.supxlabel(sizes, size=7)
    figure.supylabel(f"worst {values}", size=7)
    figure.legend(handles=key(bound=True), loc="outside upper center", ncols=4)


def _name_series(axes: Axes, row: RowResult) -> None:
    """Where rising lines leave room: between the points and their bound, or else below them."""
    bounded = row.cells[0].rate.bound_check
    left, bottom, side = (0.04, 0.28, "left") if bounded else (1, 0.05, "right")
    for index, (cell, (colour, _)) in enumerate(zip(row.cells, cycle(style.SERIES))):
        height = bottom + 0.13 * (len(row.cells) - 1 - index)
        name = wording.variant(cell.cell).replace(" = ", "=")
        axes.text(left, height, name, color=colour, size=5.5, ha=side, transform=axes.transAxes)


def _draw_panel(axes: Axes, row: RowResult) -> list[Line2D]:
    style.log_axes(axes)
    handles = []
    for cell, (colour, marker) in zip(row.cells, cycle(style.SERIES)):
        series = Series.of(cell.points, row.claim.table, row.claim.logarithmic)
        draw_series(axes, series, cell.rate, colour, marker)
        handles.append(Line2D([], [], color=colour, marker=marker))
    fit_value_axis(axes, [point.value for cell in row.cells for point in cell.points])
    return handles
