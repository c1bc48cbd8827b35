"""The headline shows every slope against its claim, whichever rows were run."""

from dataclasses import replace

import numpy as np
import pytest
from made_up import ROWS, points

from upconcave.report import style
from upconcave.report.figures.canvas import pixels
from upconcave.report.figures.headline import headline_figure
from upconcave.report.outline import figures_of
from upconcave.report.page.embedding import inline_svg

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


@pytest.fixture(autouse=True)
def styled():
    with style.applied():
        yield


def whole(figure):
    picture = np.asarray(pixels(figure))
    return min(edge.min() for edge in (*picture[[0, -1]], picture[:, [0, -1]])) == 255


def test_each_slope_stands_as_far_from_zero_as_from_its_claim(results):
    sections = {name: results.section(name) for name in ("online", "offline", "nonstationary")}
    figure = headline_figure(sections, 0.05)
    _, axes = figure.axes
    _, dots, ring = axes.lines
    rows = dict.fromkeys(cell.claim.row for cells in sections.values() for cell in cells)
    excesses = [excess for row in rows for excess in ROWS[row][0]]
    assert list(dots.get_ydata()) == pytest.approx(excesses, abs=1e-6)
    assert (np.diff(dots.get_xdata()) > 0).all()
    lows, highs = np.array(axes.collections[0].get_segments())[:, :, 1].T
    assert (lows < excesses).all() and (highs > excesses).all()
    assert axes.get_ylim()[0] < lows.min()
    assert ring.get_xdata()[0] == list(rows).index("online-origin-gradient")
    assert axes.get_title() == "All 6 claims tested"
    assert whole(figure)


@pytest.mark.parametrize(
    ("row", "label", "slope"),
    [
        ("online-general-bandit", "regret (log scale)", 0.75),
        ("offline-nonmono-value", "error (log scale)", -0.25),
    ],
)
def test_any_row_can_be_the_example_and_its_dashes_are_the_claim(results, row, label, slope):
    figure = headline_figure({"online": results.cells([row])}, 0.05)
    axes, _ = figure.axes
    sizes, values = np.log(axes.lines[0].get_xydata()).T
    assert np.diff(values) / np.diff(sizes) == pytest.approx(slope)
    assert axes.get_ylabel() == label
    assert whole(figure)


def test_a_line_with_no_slope_is_counted(results):
    (cell,) = results.cells(["online-general-bandit"])
    rate = replace(cell.rate, estimate=None, low=None, high=None, intercept=None)
    cell = replace(cell, rate=rate, points=points([16, 64, 256], 1, size=-1))
    picture = inline_svg(headline_figure({"online": [cell]}, 0.05), "")
    assert ">no slope<" in picture
    assert "1 not fitted." in picture


def test_it_is_left_out_when_none_of_the_papers_rows_was_run():
    def listed(filled):
        return "headline.png" in figures_of(filled, [], [], False, False)

    assert listed({"offline": ["offline-nonmono-value"]})
    assert not listed({"controls": ["control-frozen"]})
