"""The figure that explains the method: regret against scale, and the envelope of its peaks."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from upconcave.report import style, wording
from upconcave.report.figures.canvas import add_axes, new_figure
from upconcave.results.row_folder import RowResult

_PILOT: dict[str, Any] = {"mfc": "white", "mew": 0.5, "lw": 0.5}


def method_figure(row: RowResult) -> Figure:
    cell, tried = row.cells[0], row.scales()
    points = cell.points[:: 2 if len(cell.points) > 5 else 1]
    colours = colormaps["viridis"](np.linspace(0.8, 0, len(points)))
    sizes, scales, values = zip(*((p.horizon, p.scale, p.value) for p in cell.points), strict=True)
    figure = new_figure(style.COLUMN_WIDTH, 180)
    by_scale = add_axes(figure, 32, 14, 238, 154)
    by_horizon = add_axes(figure, 248, 14, 388, 154, sharey=by_scale)
    by_horizon.tick_params(labelleft=False)
    for axes in (by_scale, by_horizon):
        style.log_axes(axes, across=6)
    for point, colour in zip(points, colours, strict=True):
        lines = [line for line in tried if line.horizon == point.horizon]
        measured, pilot = (
            np.array([(x.scale, x.value) for x in lines if x.stage == stage]).T
            for stage in ("measurement", "pilot")
        )
        outside = (pilot[0] < measured[0].min()) | (pilot[0] > measured[0].max())
        curve = np.hstack([measured, pilot[:, outside]])
        by_scale.plot(*_positive(curve[:, curve[0].argsort()]), "o-", color=colour, **_PILOT)
        by_scale.plot(*_positive(measured), "o-", color=colour, label=f"T = {point.horizon:,}")
        by_horizon.plot(point.horizon, point.value, "o", color=colour, ms=6)
    by_scale.plot([], [], "o-", color=style.GREY, label="pilots", **_PILOT)
    peaks = [(point.scale, point.value) for point in points]
    by_scale.plot(*zip(*peaks, strict=True), "k.--", label="envelope")
    by_scale.set(
        xlim=(min(scales) / 6, min(12 * max(scales), 1.2)),
        ylim=(min(values) / 8, max(values) * 2),
    )
    by_scale.set(xlabel="scale s of the adversary", ylabel="mean α-regret")
    by_scale.set_title("A weak signal costs little; a strong one is learnt at once")
    by_scale.legend(loc="upper right", handlelength=1.5)
    by_horizon.plot(sizes, values, "k.--")
    by_horizon.set(xlabel="horizon T")
    by_horizon.set_title(f"The peaks grow with slope {wording.decimal(cell.rate.estimate)}")
    return figure


def _positive(curve: np.ndarray) -> np.ndarray:
    """NaN ends a line where it would plunge off a log axis."""
    return np.where(curve > 0, curve, np.nan)
