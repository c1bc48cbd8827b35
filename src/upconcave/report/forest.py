"""Forest plots: each measured slope and its interval, against the claim and its tolerance."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from upconcave.report import style, wording
from upconcave.results.row_folder import CellResult

_LINE_HEIGHT = 0.125


def draw_forests(
    sections: Mapping[str, Sequence[CellResult]], tolerance: float, smoke: bool, path: Path
) -> None:
    """One section fills a column. Several stand side by side, for a screen."""
    lines = max(map(len, sections.values()))
    width = max(style.COLUMN_WIDTH, 3.7 * len(sections))
    with style.drawing(path, width, 1.0 + _LINE_HEIGHT * lines, smoke) as figure:
        grid = figure.subplots(1, len(sections), squeeze=False)[0]
        for axes, (name, cells) in zip(grid, sections.items(), strict=True):
            _draw_forest(axes, cells, tolerance, 0.8 * len(cells) / lines)
            axes.set_title(wording.title(name).removesuffix(" up-concave maximization"))
        handles = [
            Line2D([], [], color="black", marker="|", ms=6, ls="", label="claimed"),
            Patch(color=style.PALE, label=f"± {tolerance:g}"),
            *(Line2D([], [], color=c, marker=m, label=v) for v, (c, m) in style.VERDICTS.items()),
        ]
        figure.legend(handles=handles, loc="outside lower center", ncols=len(handles))


def _draw_forest(axes: Axes, cells: Sequence[CellResult], tolerance: float, band: float) -> None:
    mixed = len({cell.cell.table for cell in cells}) > 1
    places, claimed = range(len(cells)), [cell.rate.claimed for cell in cells]
    lefts = [claim - tolerance for claim in claimed]
    axes.use_sticky_edges = False
    axes.barh(places, 2 * tolerance, left=lefts, height=band, color=style.PALE)
    axes.plot(claimed, places, "k|", ms=7)
    for place, cell in enumerate(cells):
        rate, (colour, marker) = cell.rate, style.VERDICTS[cell.rate.verdict]
        if rate.estimate is None or rate.low is None or rate.high is None:
            axes.text(rate.claimed, place, "  no slope", va="center", size=6)
        else:
            axes.plot([rate.low, rate.high], [place, place], color=colour, lw=1.1)
            axes.plot(rate.estimate, place, marker, color=colour, ms=3.4)
    names = [(wording.short_name(c.claim.row, mixed), wording.variant(c.cell)) for c in cells]
    axes.set_yticks(places, [", ".join(filter(None, name)) for name in names])
    for label, cell in zip(axes.get_yticklabels(), cells, strict=True):
        label.set_color("black" if cell.claim.reference == "paper" else style.GREY)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="y", color=style.PALE, lw=0.3)
    axes.set(ylim=(len(cells) - 0.3, -0.7), xlabel="log-log slope, with 95% interval")
    axes.set_axisbelow(True)
