"""Axes for a sketch: where a number falls on the paper, and the ticks that say so."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from upconcave.report.sketch import Points, Sketch
from upconcave.report.style import power_of

_MARGIN, _TICK = 0.05, 2


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


class Scale(NamedTuple):
    """From `low` to `high`; with a `base`, those are logarithms."""

    low: float
    high: float
    ticks: dict[float, str]
    base: int = 0

    def share(self, values: ArrayLike) -> Points:
        """How far along the axis each value is. What is off it goes to the nearer end."""
        values = np.asarray(values, float)
        if self.base:
            values = np.log(np.maximum(values, np.finfo(float).tiny)) / math.log(self.base)
        return np.clip((values - self.low) / (self.high - self.low), 0, 1)


def linear_scale(low: float, high: float, most_ticks: int = 5) -> Scale:
    found = MaxNLocator(most_ticks - 1, steps=[1, 2, 5, 10]).tick_values(low, high)
    ticks = [tick for tick in np.round(found, 9).tolist() if low <= tick <= high]
    return Scale(low, high, {tick: f"{tick:zg}".replace("-", "−") for tick in ticks})


def padded(values: ArrayLike) -> tuple[float, float]:
    low, high = float(np.min(values)), float(np.max(values))
    margin = _MARGIN * (high - low) or _MARGIN
    return low - margin, high + margin


def log_scale(values: ArrayLike, base: int, most_ticks: int = 4) -> Scale:
    """Over the positive values. A short axis is widened to two ticks, so that it can be read."""
    positive = np.extract(np.asarray(values, float) > 0, values)
    low, high = padded(np.log(positive) / math.log(base)) if positive.size else (0, 1)
    if math.floor(high) <= math.ceil(low):
        low, high = math.floor(low), math.ceil(high)
    powers = range(math.ceil(low), math.floor(high) + 1)
    shown = powers[:: math.ceil(len(powers) / most_ticks)]
    return Scale(low, high, {float(base) ** p: power_of(base, p) for p in shown}, base)


class Frame(NamedTuple):
    box: Box
    across: Scale
    up: Scale

    def place(self, xs: ArrayLike, ys: ArrayLike) -> Points:
        left, top, right, bottom = self.box
        x = left + (right - left) * self.across.share(xs)
        y = bottom - (bottom - top) * self.up.share(ys)
        return np.stack(np.broadcast_arrays(x, y), axis=-1)

    def draw(
        self, sketch: Sketch, x_label: str = "", y_label: str = "", spines: bool = True
    ) -> None:
        left, top, right, bottom = self.box
        lines: list[Sequence[tuple[float, float]]] = []
        lines += [[(left, top), (left, bottom), (right, bottom)]] * spines
        for tick, text in self.across.ticks.items():
            x = self.place(tick, 0)[0]
            lines.append([(x, bottom), (x, bottom + _TICK)])
            sketch.text(x, bottom + 7.5, text)
        for tick, text in self.up.ticks.items():
            y = self.place(0, tick)[1]
            lines.append([(left, y), (left - _TICK, y)])
            sketch.text(left - 2 * _TICK, y, text, align="right")
        sketch.lines(lines, width=0.5)
        sketch.text((left + right) / 2, bottom + 18, x_label, 7)
        room = 10 + 3.7 * max(map(len, self.up.ticks.values()), default=0)
        sketch.text(left - room, (top + bottom) / 2, y_label, 7, turned=True)
