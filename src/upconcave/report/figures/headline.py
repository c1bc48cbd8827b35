"""The picture for a newcomer: how one rate is measured, and how far each is from its claim."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from upconcave.checks.experiment import Table
from upconcave.checks.rate.fitting import Series
from upconcave.report import style, wording
from upconcave.report.figures.canvas import add_axes, new_figure, place
from upconcave.results.row_folder import CellResult

_EXAMPLE = "online-origin-gradient"
_TITLE, _TEXT, _SMALL = 14, 12, 10.5
_GAP = 3  # between two tables, counted in points


def headline_figure(sections: Mapping[str, Sequence[CellResult]], tolerance: float) -> Figure:
    cells = [cell for section in sections.values() for cell in section]
    example = min(cells, key=lambda x: (x.rate.estimate is None, x.claim.row != _EXAMPLE))
    figure = new_figure(720, 300)
    one, every = add_axes(figure, 66, 32, 256, 238), add_axes(figure, 340, 32, 712, 238)
    _draw_example(one, example)
    _draw_gaps(every, sections, tolerance, example)
    claims = len({cell.claim.row for cell in cells})
    titles = {one: "One claim", every: f"All {claims} claims tested" if claims > 1 else "Its slope"}
    for axes, title in titles.items():
        axes.set_title(title, size=_TITLE, weight="bold", pad=10)
        axes.tick_params(labelsize=_SMALL)
    notes = _footnote(cells, claims)
    figure.text(*place(figure, 340, 266), notes, size=_SMALL, color=style.GREY, va="top")
    bars = "Bars of ± 2 s.e. can be smaller than the dots."
    figure.text(*place(figure, 161, 291), bars, size=_SMALL, color=style.GREY, ha="center")
    return figure


def _draw_example(axes: Axes, cell: CellResult) -> None:
    """The claim fixes only a slope, so its line is drawn from the fit's start."""
    rate, (sizes, values, stderrs, _) = cell.rate, Series.against(cell.points, cell.claimed_rate)
    axes.set(xscale="log", yscale="log")
    if rate.estimate is None or rate.intercept is None:
        axes.text(0.5, 0.5, "no slope", size=_TEXT, ha="center", transform=axes.transAxes)
    else:
        start = math.exp(rate.intercept) * sizes[0] ** rate.estimate
        line = start * (sizes / sizes[0]) ** rate.claimed
        axes.plot(sizes, line, "k--", lw=1.4, label=f"claimed slope {_short(rate.claimed)}")
        label = f"measured slope {_short(rate.estimate)}"
        axes.errorbar(sizes, values, 2 * stderrs, fmt="o", color=style.BLUE, ms=6, label=label)
        axes.margins(0.08, 0.2)
        corner: Any = "upper right" if rate.estimate < 0 else "upper left"
        axes.legend(loc=corner, fontsize=_TEXT, handlelength=1.4, borderaxespad=0)
    ticks = sizes[[0, (len(sizes) - 1) // 2, -1]]
    axes.set_xticks(ticks, [f"{size:,.0f}" for size in ticks])
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter("{x:,g}")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_minor_locator(NullLocator())
    across, up = ("queries", "error") if cell.claim.table is Table.OFFLINE else ("rounds", "regret")
    up = " / ".join(filter(None, [up, wording.divisor(cell.claimed_rate)]))
    axes.set_xlabel(f"number of {across} (log scale)", size=_TEXT)
    axes.set_ylabel(f"{up} (log scale)", size=_TEXT)


def _draw_gaps(
    axes: Axes, sections: Mapping[str, Sequence[CellResult]], tolerance: float, example: CellResult
) -> None:
    """Against the claim, a higher slope is worse both for regret and for an offline error."""
    places, cells, middles = [], list[CellResult](), []
    for index, section in enumerate(sections.values()):
        these = np.arange(len(section)) + len(cells) + _GAP * index
        places += these.tolist()
        cells += section
        middles.append(these.mean())
    rates = (cell.rate for cell in cells)
    claimed, *measured = np.array([(r.claimed, r.estimate, r.low, r.high) for r in rates], float).T
    gaps, lows, highs = measured - claimed
    axes.axhspan(-tolerance, tolerance, color=style.PALE, lw=0)
    axes.axhline(0, color="black", ls="--", lw=1.1)
    axes.vlines(places, lows, highs, style.BLUE, lw=1)
    axes.plot(places, gaps, "o", color=style.BLUE, ms=3.6)
    ringed = cells.index(example)
    axes.plot(places[ringed], gaps[ringed], "ko", mfc="none", ms=10, mew=1.1)
    # The same reach on both sides, with room for the words beyond every interval.
    reach = 1.3 * np.nanmax(np.abs([2 * tolerance, 0.05, *lows, *highs]))
    axes.set(xlim=(-2, places[-1] + 2), ylim=(-reach, reach))
    for y, text, colour in (
        (0.94, "↑ worse than claimed", style.VERMILION),
        (0.06, "↓ better than claimed, in these tests", style.GREY),
    ):
        axes.text(0.02, y, text, size=_TEXT, color=colour, va="center", transform=axes.transAxes)
    band = f"grey band: as claimed, ± {tolerance:g}"
    axes.text(places[-1] + 2, tolerance, band, size=_TEXT, ha="right", va="bottom")
    axes.set_xticks(middles, [wording.short_title(name).lower() for name in sections])
    axes.tick_params("x", length=0, pad=5)
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], symmetric=True))
    axes.yaxis.set_major_formatter(lambda y, _: f"{y:+g}".replace("-", "−") if round(y, 9) else "0")
    axes.set_ylabel("measured slope − claimed slope", size=_TEXT)


def _footnote(cells: Sequence[CellResult], claims: int) -> str:
    notes = []
    if len(cells) > claims:
        notes.append(f"{len(cells)} slopes: some claims have a parameter.")
    if missing := sum(cell.rate.estimate is None for cell in cells):
        notes.append(f"{missing} not fitted.")
    return "Bars are 95% intervals. The ring marks the claim on the left.\n" + " ".join(notes)


def _short(slope: float) -> str:
    return wording.decimal(slope, 2)
