"""Sketches put things where their numbers say, in each format."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from made_up import WITNESS, only, points
from PIL import Image

from upconcave.pipeline import plotting
from upconcave.report import style
from upconcave.report.frames import Box, Frame, linear_scale, log_scale
from upconcave.report.panels import row_panel
from upconcave.report.printing import save
from upconcave.report.sketch import Label, Lines, Marks, Sketch
from upconcave.report.svg import svg
from upconcave.report.witness_figures import row_witnesses, witness_sheet

ROW = "online-general-bandit"


def shapes(sketch, kind):
    return [shape for shape in sketch.shapes if isinstance(shape, kind)]


def changed(results, **changes):
    row = only(results, ROW).rows[ROW]
    row.cells = [replace(row.cells[0], **changes)]
    return row


def test_scales():
    assert list(log_scale([3, 7], 10).ticks.values()) == ["10⁰", "10¹"]
    assert list(log_scale([-1, 0, np.nan], 10).ticks) == [1, 10]
    assert list(log_scale([2**12, 2**18], 2).ticks) == [2**12, 2**14, 2**16, 2**18]
    assert list(linear_scale(-0.55, -0.1).ticks.values()) == ["−0.4", "−0.2"]
    frame = Frame(Box(10, 20, 110, 220), linear_scale(0, 1), log_scale([3, 7], 10))
    assert frame.place([0.25, 2], [10**0.5, -1]) == pytest.approx(np.array([[35, 120], [110, 220]]))


def test_a_panel_can_be_read_off_its_own_ticks(results):
    sketch = row_panel(changed(results, points=points([2**10, 2**12, 2**14], 0.5, size=10 / 32)))
    at = {label.text: label for label in shapes(sketch, Label)}
    first, _, last = shapes(sketch, Marks)[0].places
    assert (first[0], last[0]) == pytest.approx((at["2¹⁰"].x, at["2¹⁴"].x))
    decade = at["10¹"].y - at["10²"].y
    assert first[1] == pytest.approx(at["10¹"].y, abs=3)  # a baseline is below its text's middle
    assert (first[1] - last[1]) / decade == pytest.approx(np.log10(4), abs=1e-6)
    fit, claim = (
        s.pieces[0] for s in shapes(sketch, Lines) if len(s.pieces[0]) == 3 and s.width == 0.7
    )
    slopes = [(line[0, 1] - line[-1, 1]) / decade / np.log10(16) for line in (fit, claim)]
    assert slopes == pytest.approx([0.65, 0.75])


def test_rows_with_no_slope_or_no_plane_are_drawn(results, tmp_path):
    cell = results.rows[ROW].cells[0]
    row = changed(
        results,
        points=points([16, 64, 256], 1, size=-1),
        rate=replace(cell.rate, estimate=None, low=None, high=None, intercept=None),
        witness=replace(WITNESS, terrain=None),
    )
    words = {
        "a point is not positive": row_panel(row),
        "share of the optimum": row_witnesses(row),
        "decoy: 0.767": witness_sheet([row]),
    }
    for text, sketch in words.items():
        assert text in ElementTree.fromstring(svg(sketch, "")).itertext()
        assert "nan" not in svg(sketch, "")
        save(sketch, tmp_path / "picture.png", smoke=True)


def test_a_witness_is_dark_at_the_optimum_and_blank_outside_its_set(results):
    folder = results.rows[ROW].folder
    plotting.run("", folder / "figure.png")
    pixels, sketch = Image.open(folder / "witness.png"), row_witnesses(results.rows[ROW])
    (east,), (middle,) = (marks.places for marks in shapes(sketch, Marks))  # (1, 0) and (½, ½)
    side = 2 * (east[0] - middle[0])

    def colour(x, y):
        place = east + side * np.array([x - 1, -y])
        return pixels.getpixel(tuple(np.rint(place * style.DPI / 72).astype(int).tolist()))

    shades = [colour(0.05, y)[0] for y in (0.05, 0.35, 0.65, 0.85)]
    assert shades == [251, 251 - 27, 251 - 54, 251 - 72]
    assert colour(0.5, 0.35) == colour(0.05, 0.35)
    assert colour(0.8, 0.8) == (255, 255, 255)
    assert colour(0.5, 0.5) == (0xD5, 0x5E, 0)


def test_a_users_matplotlibrc_changes_no_byte(results, tmp_path):
    sketch = row_witnesses(results.rows[ROW])
    odd = {"path.simplify_threshold": 1, "text.antialiased": False, "savefig.dpi": 30}
    for suffix in ("png", "pdf"):
        save(sketch, tmp_path / f"plain.{suffix}", smoke=False)
        with matplotlib.rc_context(odd | {"path.snap": False, "font.weight": "bold"}):
            save(sketch, tmp_path / f"odd.{suffix}", smoke=False)
        assert len({path.read_bytes() for path in tmp_path.glob(f"*.{suffix}")}) == 1


def test_svg_joins_steps_but_keeps_a_turn():
    sketch = Sketch(10, 10)
    sketch.lines([[(1, 1), (2, 1), (2, 1), (4, 1), (3, 1), (3, 0.5)]])
    assert re.findall(r' d="(.*?)"', svg(sketch, "")) == ["M10 10l30 0-10 0 0-5"]
