"""What `measure` returns."""

import textwrap
from typing import TYPE_CHECKING

from upconcave.measuring.experiment import Experiment, Table
from upconcave.measuring.fitting import Series
from upconcave.measuring.points import Point
from upconcave.measuring.rate import ClaimedRate, Rate
from upconcave.report.wording import decimal, interval, significant

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Measurement:
    """A slope, its 95% interval from `low` to `high`, and the `verdict` on the claim.

    `estimate`, `low` and `high` are None if a point is not positive. Each of the `points` has
    the columns of points.csv as attributes, so `pandas.DataFrame(result.points)` is a table.
    """

    def __init__(
        self,
        setting: str,
        experiment: Experiment,
        claim: ClaimedRate,
        points: list[Point],
        rate: Rate,
    ) -> None:
        self._setting, self._experiment, self._claim, self._rate = setting, experiment, claim, rate
        self.points = points
        self.claimed, self.estimate = rate.claimed, rate.estimate
        self.low, self.high = rate.low, rate.high
        self.verdict, self.note = str(rate.verdict), rate.note

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the points, the fit, the claimed slope and any explicit bound on log-log axes."""
        from upconcave.report import series_plot, style

        axes, claim = axes or _new_axes(), self._claim
        style.log_axes(axes)
        series = Series.of(self.points, claim.table, claim.logarithmic)
        series_plot.draw_series(axes, series, self._rate, *style.SERIES[0])
        series_plot.fit_value_axis(axes, series.values.tolist())
        series_plot.label_axes(axes, claim.table, claim.logarithmic)
        axes.set_title(style.plain(f"{self._experiment.recipe!r}\n{self._slope()}"), size="medium")
        axes.legend(handles=series_plot.key(bool(self._rate.bound_check)), frameon=False)
        return axes

    def __repr__(self) -> str:
        experiment = self._experiment
        head = {
            "algorithm": repr(experiment.recipe),
            "setting": f"{self._setting}, α = {experiment.alpha:.4g}, {experiment.seeds} seeds",
            "verdict": self.verdict,
            "rate": self._slope(),
            "note": self.note,
        }
        lines = [
            textwrap.fill(text, 90, initial_indent=f"{name:<10} ", subsequent_indent=" " * 11)
            for name, text in head.items()
        ]
        quantity = "error" if experiment.table is Table.OFFLINE else "α-regret"
        table = [("horizon", "worst scale", quantity, "s.e.")] + [
            (f"{p.horizon:,}", f"{p.scale:.2g}", significant(p.value), significant(p.stderr, 2))
            for p in self.points
        ]
        return "\n".join([*lines, "", *("".join(f"{c:>13}" for c in line) for line in table)])

    def _slope(self) -> str:
        slope = f"slope {decimal(self.estimate)} {interval(self._rate)}"
        return f"{'no slope' if self.estimate is None else slope}, claimed {decimal(self.claimed)}"


def _new_axes() -> "Axes":
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(5, 3.6), layout="constrained")[1]
