"""Forest plots: each measured slope and ratio, with its interval, against the claim."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from upconcave.report import style, wording
from upconcave.results.row_folder import CellResult

_LINE_HEIGHT = 0.125


class Reading(NamedTuple):
    claimed: float
    estimate: float | None
    low: float | None
    high: float | None
    verdict: str


def draw_forests(
    sections: Mapping[str, Sequence[CellResult]], tolerance: float, smoke: bool, path: Path
) -> None:
    """One section fills a column. Several stand side by side, for a screen."""
    lines = max(map(len, sections.values()))
    width = max(style.COLUMN_WIDTH, 4.3 * len(sections))
    with style.drawing(path, width, 1.1 + _LINE_HEIGHT * lines, smoke) as figure:
        parts = figure.subfigures(1, len(sections), squeeze=False)[0]
        for part, (name, cells) in zip(parts, sections.items(), strict=True):
            part.suptitle(wording.title(name).removesuffix(" up-concave maximization"), size=8)
            slopes, ratios = part.subplots(1, 2, sharey=True, width_ratios=(5, 4))
            _draw_slopes(slopes, cells, tolerance, 0.8 * len(cells) / lines)
            _draw_ratios(ratios, cells)
            _name_lines(slopes, cells)
        handles = [
            Line2D([], [], color="black", marker="|", ms=6, ls="", label="claimed"),
            Patch(color=style.PALE, label=f"± {tolerance:g}"),
            *(Line2D([], [], color=c, marker=m, label=v) for v, (c, m) in style.VERDICTS.items()),
        ]
        figure.legend(handles=handles, loc="outside lower center", ncols=len(handles))


def _draw_slopes(axes: Axes, cells: Sequence[CellResult], tolerance: float, band: float) -> None:
    lines = [cell.rate for cell in cells]
    lefts = [line.claimed - tolerance for line in lines]
    axes.use_sticky_edges = False
    axes.barh(range(len(lines)), 2 * tolerance, left=lefts, height=band, color=style.PALE)
    readings = [Reading(x.claimed, x.estimate, x.low, x.high, x.rate_verdict) for x in lines]
    _draw_readings(axes, readings, "no slope")
    axes.locator_params(axis="x", nbins=5)
    axes.set_xlabel("rate: log-log slope\n(lower is better)")


def _draw_ratios(axes: Axes, cells: Sequence[CellResult]) -> None:
    readings = [
        Reading(x.ratio_claimed, x.ratio_estimate, x.ratio_low, x.ratio_high, x.ratio_verdict)
        for x in (cell.rate for cell in cells)
    ]
    _draw_readings(axes, readings, "ratio not tested")
    axes.set(xlim=(0, 1.02), xlabel="ratio: least share\n(higher is better)")


def _draw_readings(axes: Axes, readings: Sequence[Reading], missing: str) -> None:
    axes.plot([reading.claimed for reading in readings], range(len(readings)), "k|", ms=7)
    for place, (_, estimate, low, high, verdict) in enumerate(readings):
        if estimate is None or low is None or high is None:
            axes.text(
                0.02, place, missing, va="center", size=5, transform=axes.get_yaxis_transform()
            )
            continue
        colour, marker = style.VERDICTS[verdict]
        axes.plot([low, high], [place, place], color=colour, lw=1.1)
        axes.plot(estimate, place, marker, color=colour, ms=3.4)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="y", color=style.PALE, lw=0.3)
    axes.set_axisbelow(True)


def _name_lines(axes: Axes, cells: Sequence[CellResult]) -> None:
    mixed = len({cell.cell.table for cell in cells}) > 1
    names = [(wording.short_name(c.claim.row, mixed), wording.variant(c.cell)) for c in cells]
    axes.set_yticks(range(len(cells)), [", ".join(filter(None, name)) for name in names])
    for label, cell in zip(axes.get_yticklabels(), cells, strict=True):
        label.set_color("black" if cell.claim.reference == "paper" else style.GREY)
    axes.set_ylim(len(cells) - 0.3, -0.7)
