"""Every table is set at 7 pt or more, and fits a page of one column or of two."""

import re
import subprocess
from dataclasses import replace
from types import SimpleNamespace

import pytest
from made_up import LABEL, OWN, ROWS, only
from pdf_text import UNCOMPRESSED, least_sizes
from published import published

from upconcave.report.outline import tables_of
from upconcave.report.tables.write import write_tables

pytestmark = pytest.mark.filterwarnings("ignore::upconcave.InputWarning")  # LABEL's Ж

PAGES = {
    "one column": r"\documentclass{article}\usepackage[textwidth=5.5in,textheight=9in]{geometry}",
    "two columns": r"\documentclass[twocolumn]{article}\usepackage[margin=0.75in]{geometry}",
}
OVERFLOW = re.compile(r"Overfull \\[hv]box.*|Float too large.*")


@pytest.fixture
def typeset(tool, tmp_path):
    """Compile tables/*.tex. Returns the least sizes of text and of scripts, and what overflows."""

    def run(page="one column"):
        files = sorted(tmp_path.glob("tables/*"))
        inputs = "".join(rf"\input{{tables/{file.stem}}}\clearpage " for file in files)
        head = UNCOMPRESSED + PAGES[page] + r"\usepackage{booktabs,graphicx,xcolor}"
        body = rf"\begin{{document}}Some text. {inputs}\end{{document}}"
        (tmp_path / "paper.tex").write_text(head + body, "utf-8")
        command = [tool("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-1000:]
        return *least_sizes(tmp_path / "paper.pdf"), OVERFLOW.findall(done.stdout)

    return run


def with_long_rows(results):
    """In every table of rows: long names, notes and formulas, and more rows than a page holds."""
    base = results.rows[OWN].cells[0]
    sum_of_many = "+".join(["1/1024"] * 14)
    changes = [
        {"algorithm": "Wrapper(" * 15 + "W" * 200 + ")" * 15, "reference": f"{LABEL} " * 8},
        {"function_class": "m" * 90, "reference": "Œ—%_≤ω" * 40, "log_power": sum_of_many},
        {"ratio": sum_of_many, "exponent": sum_of_many, "queries": f"T^({sum_of_many})"},
        {"ratio": "gamma^2/(1+c*gamma^2)", "path_exponent": "1/2-theta/3", "log_power": "3/2"},
        *[{"function_class": name} for name in ("origin", "general", "nonmono") * 10],
    ]
    rate = replace(base.rate, bound_check="refuted", bound_share=1e9, vacuous_points=0)
    names = [f"{number}-" + "w" * 95 * (number == 0) for number in range(len(changes))]
    claims = [replace(base.claim, row=n, **c) for n, c in zip(names, changes, strict=True)]
    sections = dict.fromkeys([*results.outline.sections, "long_" * 20], names)
    run = only(results, claims=claims, sections=sections, tables=tables_of(list(sections)))
    for claim, cause in zip(claims, ["A long note. " * 400] + [LABEL] * 99, strict=False):
        cell = replace(base.cell, row=claim.row)
        cells = [replace(base, claim=claim, cell=cell, cause=cause, rate=rate)]
        run.rows[claim.row] = SimpleNamespace(cells=cells, stronger_oracle=True)
    return run


@pytest.mark.parametrize("page", PAGES)
def test_the_published_tables_fit(results, typeset, tmp_path, page):
    write_tables(published(results.outline), tmp_path)
    assert typeset(page) == (7, 5, [])
    for name in ("online", "offline", "nonstationary"):
        assert (tmp_path / f"tables/{name}.tex").read_text("utf-8").count(r"\caption") == 1


def test_main_tex_holds_many_long_tables(results, tool, tmp_path):
    write_tables(with_long_rows(results), tmp_path)
    command = [tool("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "main.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert (done.returncode, OVERFLOW.findall(done.stdout)) == (0, []), done.stdout[-1000:]


def test_a_selection_fits(results, typeset, tmp_path):
    write_tables(only(results, *ROWS, tables=tables_of(list(results.outline.sections))), tmp_path)
    assert typeset() == (7, 5, [])


@pytest.mark.parametrize("page", PAGES)
def test_users_long_rows_fit_and_lose_no_text(results, typeset, tmp_path, page):
    write_tables(with_long_rows(results), tmp_path)
    assert typeset(page) == (7, 5, [])
    assert (tmp_path / "tables/controls.tex").read_text("utf-8").count("note.") == 400


@pytest.mark.parametrize(
    ("before", "after", "size", "overflows"),
    [
        (r"\scalebox{0.9}{", "}", 6.3, []),
        (r"{\tiny ", "}", 5, []),
        (r"\mbox{\hskip 1in", "}", 7, ["Overfull"]),
        (r"\rule{0pt}{9in}", "", 7, ["Float"]),
    ],
)
def test_small_type_and_overflow_are_noticed(
    results, typeset, tmp_path, before, after, size, overflows
):
    write_tables(only(results, *ROWS, tables=["nonstationary"]), tmp_path)
    file = tmp_path / "tables/nonstationary.tex"
    text = file.read_text("utf-8").replace(r"\begin{tabular}", before + r"\begin{tabular}")
    file.write_text(text.replace(r"\end{tabular}", r"\end{tabular}" + after), "utf-8")
    least, _, found = typeset()
    assert (least, sorted({message.split()[0] for message in found})) == (size, overflows)
