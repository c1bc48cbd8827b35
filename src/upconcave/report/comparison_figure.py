"""One setting's algorithms on one pair of axes, scored against one α."""

from itertools import cycle, groupby
from pathlib import Path

from upconcave.report import style, wording
from upconcave.report.check_tables import rival
from upconcave.report.run_results import Results


def draw_comparison(results: Results, paper_row: str, path: Path) -> None:
    alpha = next(line.alpha for line in results.comparison if line.paper_row == paper_row)
    offline = results.claims[paper_row].table == "offline"
    lines = [line for line in results.curves if line.paper_row == paper_row]
    lines.sort(key=lambda x: (x.row != paper_row, x.row, x.theta or 0, x.horizon))
    curves = [list(curve) for _, curve in groupby(lines, key=lambda x: (x.row, x.theta))]
    with style.drawing(path, 2.5, 2.5, results.smoke) as figure:
        axes = figure.subplots()
        style.log_axes(axes)
        for curve, (colour, marker) in zip(curves, cycle(style.SERIES)):
            sizes = [point.queries if offline else point.horizon for point in curve]
            values, errors = zip(*((p.value, 2 * p.stderr) for p in curve), strict=True)
            label = style.plain(rival(curve[0].row, curve[0].theta, results))
            axes.errorbar(sizes, values, errors, color=colour, marker=marker, label=label)
        style.show_two_ticks(axes)
        axes.set_title(f"{wording.short_name(paper_row, keep_table=True)}, α = {alpha:.4g}")
        axes.set_xlabel("queries" if offline else "horizon T")
        axes.set_ylabel("worst error" if offline else "worst α-regret")
        figure.legend(loc="outside lower center", labelspacing=0.2)
