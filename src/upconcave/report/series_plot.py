"""One series on log-log axes: its points, the fit, the claimed slope and the explicit bound."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from upconcave.measuring.experiment import Table
from upconcave.measuring.fitting import Series
from upconcave.measuring.rate import Rate
from upconcave.report import style


def draw_series(axes: Axes, series: Series, rate: Rate, colour: str, marker: str) -> None:
    sizes, values, stderrs, bounds = series
    axes.update_datalim([(size, 1) for size in sizes], updatey=False)
    if (values > 0).any():
        axes.errorbar(sizes, values, 2 * stderrs, fmt=marker, color=colour, ms=2.4, elinewidth=0.7)
    if not np.isnan(bounds).all():
        axes.plot(sizes, bounds, ":", color=colour)
    if rate.estimate is None or rate.intercept is None:
        axes.text(
            0.5, 0.5, "a point is not positive", size=6, ha="center", transform=axes.transAxes
        )
        return
    fitted = math.exp(rate.intercept) * sizes**rate.estimate
    axes.plot(sizes, fitted, color=colour, lw=0.7)
    axes.plot(sizes, fitted[0] * (sizes / sizes[0]) ** rate.claimed, "k--", lw=0.7, zorder=3)


def fit_value_axis(axes: Axes, values: Sequence[float]) -> None:
    if max(values) <= 0:
        axes.set_ylim(1, 10)
    style.show_two_ticks(axes)


def label_axes(axes: Axes, table: Table, logarithmic: bool) -> None:
    quantity = "worst error" if table is Table.OFFLINE else "worst α-regret"
    axes.set_ylabel(f"{quantity} / ln T" if logarithmic else quantity)
    axes.set_xlabel("queries" if table is Table.OFFLINE else "horizon T")


def key(bound: bool) -> list[Line2D]:
    handles = [
        Line2D([], [], color=style.BLUE, marker="o", ls="", label="point ± 2 s.e."),
        Line2D([], [], color=style.BLUE, lw=0.7, label="fit"),
        Line2D([], [], color="black", ls="--", lw=0.7, label="claimed slope"),
        Line2D([], [], color=style.BLUE, ls=":", label="explicit bound"),
    ]
    return handles if bound else handles[:-1]
