"""Formulas and groups in the tables, and a main.tex that compiles to the same bytes anywhere."""

import os
import subprocess

import pytest
from made_up import ROWS, only
from published import published

from upconcave.report.figures.write import write_figures
from upconcave.report.outline import Picture
from upconcave.report.tables.formulas import maths
from upconcave.report.tables.layout import Column, LatexTable, TableLayout
from upconcave.report.tables.write import write_tables


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1-exp(-gamma)", r"1-e^{-\gamma}"),
        ("gamma^2/(1+c*gamma^2)", r"\gamma^{2}/(1+c \gamma^{2})"),
        ("(1-h)/4", "(1-h)/4"),
        ("T^(1/4)", "T^{1/4}"),
        ("1-(1/2-theta)", r"1-(1/2-\theta)"),
        ("2*3/(4*5)", r"2 \cdot 3/(4 \cdot 5)"),
    ],
)
def test_formulas_keep_their_meaning(formula, expected):
    assert maths(formula) == expected


def test_a_group_label_is_shown_once_and_again_in_a_new_group():
    rows = [["a", "x", "1"], ["a", "x", "2"], ["b", "x", "3"]]
    (body,) = TableLayout(LatexTable("", [], [Column("")] * 3, rows, grouped=2, ruled=1)).parts(600)
    assert body == [r"a & x & 1 \\", r" &  & 2 \\", r"\cmidrule{1-3}", r"b & x & 3 \\"]


def test_a_long_table_is_split_between_groups_and_a_long_group_repeats_its_label():
    rows = [[label, "x"] for label in "a" * 8 + "b" * 16]
    parts = TableLayout(LatexTable("", [], [Column("")] * 2, rows, grouped=1)).parts(100)
    assert [(part[0][0], len(part)) for part in parts] == [("a", 8), ("b", 8), ("b", 8)]


def test_a_gap_in_the_test_is_marked_beside_the_verdict_and_explained(results, tmp_path):
    run = published(results.outline)
    write_tables(run, tmp_path)
    caption, body = (tmp_path / "tables/online.tex").read_text("utf-8").split(r"\toprule")
    gaps = [gap for cell in run.section("online") for gap in cell.rate.gaps]
    assert body.count(r"} $\circ$") == gaps.count("too slow to search") > 0
    assert body.count(r"} $\bullet$") == gaps.count("ratio not tested") > 0
    assert r"$\circ$~marks" in caption
    assert r"$\bullet$~means: ratio not tested" in caption


def test_the_pdf_has_no_date_and_no_path(results, tool, tmp_path):
    command = [tool("pdflatex"), "-halt-on-error", "-interaction=nonstopmode"]
    figures = {"forest.pdf": Picture("forest", ["online"], "A caption.")}
    run, built = only(results, *ROWS, figures=figures), set()
    for name, epoch in (("here", "0"), ("some/other-place", "1000000000")):
        folder = tmp_path / name
        write_tables(run, folder)
        write_figures(run, folder)
        environment = os.environ | {"SOURCE_DATE_EPOCH": epoch, "TEXINPUTS": f"{folder}:"}
        arguments = [f"-output-directory={folder}", folder / "main.tex"]
        subprocess.run(command + arguments, env=environment, capture_output=True, check=True)
        built.add((folder / "main.pdf").read_bytes())
    assert len(built) == 1
    assert "ratio not tested" in (folder / "tables/controls.tex").read_text("utf-8")
