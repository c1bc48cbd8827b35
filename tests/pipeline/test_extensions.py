"""Users' rows and data, and the page and tables that show them."""

import html
import shutil
import subprocess

import pytest
from projects import CHECKOUT, simulated_rows

LABEL = "=a_b % & # <i>$x</i> '\\ $(touch pwned) {row} Ж"
ARTIFACTS = "results/quick/artifacts"
SETTINGS = """
preset: quick
plugins: examples/down_closed/down_closed.py
claims: examples/down_closed/down_closed.csv
rows: ["*downclosed*", online-origin-gradient, online-origin-gradient-zhang22,
  dynamic-general-exact, "ratio-a-b*"]
windows:
  - {rows: online-origin-gradient, seeds: 32}
data:
  - {name: '%s', file: my graph.txt, objective: cut, budget: 2}
"""


@pytest.fixture(scope="module")
def extended(built, tmp_path_factory):
    project = built.copy(tmp_path_factory.mktemp("extended"))
    project.write("config/config.yaml", SETTINGS % LABEL.replace("'", "''"))
    project.write("my graph.txt", "ann bob\nbob cy\ncy dee\ndee ann\n")
    project.edit("examples/down_closed/down_closed.csv", "Lu et al.", LABEL)
    project.output = project.snakemake("all", *["pdf"] * bool(shutil.which("pdflatex")))
    return project


def test_the_example_adds_five_rows_with_verdicts(extended):
    rates = [r for r in extended.table(f"{ARTIFACTS}/data/rates.csv") if "downclosed" in r["row"]]
    assert len(rates) == 5
    exact = next(rate for rate in rates if rate["row"].endswith("exact"))
    assert exact["verdict"] == "tight"
    assert all(rate["verdict"] and rate["bound_check"] in ("holds", "vacuous") for rate in rates)
    assert all(rate["ratio_verdict"] == "not tested" for rate in rates)  # its probe has no traps
    table = extended.read(f"{ARTIFACTS}/tables/down_closed.tex")
    assert "online-downclosed-bandit" in table
    assert table.count(r"} $\bullet$") == 5  # the mark for "ratio not tested"


def test_editing_a_plugin_reruns_only_its_rows(extended, tmp_path):
    project = extended.copy(tmp_path)
    project.edit("examples/down_closed/down_closed.py", "magnitude=1", "magnitude=2")
    rows = simulated_rows(project.snakemake("-n"))
    assert len(rows) == 5
    assert all("downclosed" in row for row in rows)


def test_a_data_file_joins_the_ratios_and_its_label_stays_text(extended):
    line = extended.table(f"{ARTIFACTS}/data/ratios.csv")[0]
    assert line["problem"] == "'" + LABEL
    assert float(line["optimum_high"]) == pytest.approx(4)  # opposite corners cut the square
    assert not list(extended.folder.rglob("pwned"))


def test_every_table_and_figure_compiles(extended, tool):
    tool("pdflatex")
    assert "results/quick/pdf/main.pdf" in extended.output
    log = extended.read("results/quick/logs/pdf.log")
    for name in ("online", "offline", "nonstationary", "ratios", "down_closed"):
        assert f"tables/{name}.tex" in log.replace("\n", "")
    assert "Overfull" not in log


def test_the_committed_tables_compile(tool, tmp_path):
    command = [tool("pdflatex"), "-halt-on-error", "-interaction=nonstopmode"]
    command += [f"-output-directory={tmp_path}", "main.tex"]
    done = subprocess.run(command, cwd=CHECKOUT / "paper_artifacts", capture_output=True)
    assert done.returncode == 0, done.stdout[-2000:]
    assert b"Overfull" not in done.stdout
    assert b"too large" not in done.stdout


def test_snakemakes_own_report_lists_the_artifacts(extended):
    pytest.importorskip("pygments")
    extended.snakemake("--report", "snakemake.html")
    assert "online_forest.pdf" in extended.read("snakemake.html")


def test_the_page_is_built_and_users_text_stays_text_in_it(extended):
    page = extended.read(f"{ARTIFACTS}/report.html")
    assert "online-downclosed-gradient" in page
    assert LABEL in html.unescape(page)
    assert "<i>$x</i>" not in page
