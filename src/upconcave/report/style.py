"""How every figure looks, and how it is saved so that its bytes repeat."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from upconcave.files.output import atomic

COLUMN_WIDTH = 5.5  # inches, as in the NeurIPS style
DPI, STAMP = 170, "quick: smoke run"
# Okabe and Ito's colours. Each also has a marker of its own, so that colour is never needed.
BLUE, GREEN, VERMILION, ORANGE, PURPLE = "#0072B2", "#009E73", "#D55E00", "#E69F00", "#CC79A7"
GREY, PALE = "#666666", "#E3E3E3"
SERIES = ((BLUE, "o"), (VERMILION, "s"), (GREEN, "^"), (PURPLE, "D"), (ORANGE, "v"))
VERDICTS = {
    "tight": (BLUE, "o"),
    "within": (GREEN, "v"),
    "inconclusive": (ORANGE, "s"),
    "exceeds": (VERMILION, "X"),
}
_STYLE: dict[str, Any] = {
    "font.size": 7,
    "axes.titlesize": 7,
    "axes.titlepad": 3,
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.labelsize": 6.5,
    "ytick.labelsize": 6.5,
    "xtick.major.size": 2,
    "ytick.major.size": 2,
    "xtick.major.pad": 2,
    "ytick.major.pad": 2,
    "xtick.major.width": 0.5,
    "ytick.major.width": 0.5,
    "lines.linewidth": 0.9,
    "lines.markersize": 3,
    "legend.frameon": False,
    "legend.fontsize": 6.5,
    "pdf.fonttype": 42,
    "savefig.dpi": DPI,
}


@contextmanager
def drawing(
    path: Path, width: float, height: float, smoke: bool, layout: Any = "constrained"
) -> Iterator[Figure]:
    """A figure that needs no display and ignores the user's matplotlibrc."""
    with style.context(["default", _STYLE]):
        figure = Figure(figsize=(width, height), layout=layout)
        yield figure
        if smoke:
            centre: dict[str, Any] = {"ha": "center", "va": "center", "rotation": 30, "size": 20}
            figure.text(0.5, 0.5, STAMP, color=VERMILION, alpha=0.2, **centre)
        undated = {"CreationDate": None} if path.suffix == ".pdf" else {"Software": None}
        with atomic(path) as temporary:
            figure.savefig(temporary, metadata=undated)


def log_axes(axes: Axes, ticks: int = 4) -> None:
    axes.set_xscale("log", base=2)
    axes.set_yscale("log", nonpositive="mask")
    axes.xaxis.set_major_locator(LogLocator(2, numticks=ticks + 1))
    axes.xaxis.set_major_formatter(_powers_of(2))
    axes.yaxis.set_major_formatter(_powers_of(10))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_minor_locator(NullLocator())


def power_of(base: int, power: int) -> str:
    """In plain text: matplotlib's own labels need its typesetter, which is slow to start."""
    return f"{base}{str(power).translate(str.maketrans('-0123456789', '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'))}"


def _powers_of(base: int) -> FuncFormatter:
    return FuncFormatter(lambda x, _: power_of(base, round(math.log(x, base))))


def show_two_ticks(axes: Axes) -> None:
    """Widen a short log axis to whole decades, so that its scale can be read."""
    low, high = axes.get_ylim()
    ticks = np.array(LogLocator(numticks=99).tick_values(low, high))
    if sum(low <= tick <= high for tick in ticks) < 2:
        axes.set_ylim(ticks[ticks <= low].max(), ticks[ticks >= high].min())
    axes.yaxis.set_major_locator(LogLocator(numticks=5))


def plain(text: str) -> str:
    """Text that matplotlib must not read as mathematics."""
    return text.replace("$", r"\$")
