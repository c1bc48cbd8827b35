"""Users' rows and data, and the page and tables that show them."""

import os
import subprocess

import pytest
from projects import CHECKOUT, Project, simulated_rows

LABEL = "=a_b % & # <i>$x</i> '\\ $(touch pwned) {row} Ж"
ARTIFACTS = "results/quick/artifacts"
SETTINGS = """
preset: quick
plugins: examples/down_closed/down_closed.py
claims: examples/down_closed/down_closed.csv
rows: ["*downclosed*", online-origin-gradient, online-origin-gradient-zhang22,
  dynamic-general-exact, "ratio-a-b*"]
data:
  - {name: '%s', file: my graph.txt, objective: cut, budget: 2}
"""


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("extended"), SETTINGS % LABEL.replace("'", "''"))
    project.write("my graph.txt", "ann bob\nbob cy\ncy dee\ndee ann\n")
    project.edit("examples/down_closed/down_closed.csv", "Lu et al.", LABEL)
    project.snakemake()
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
    assert table.count("ratio not tested") == 5


def test_editing_a_plugin_reruns_only_its_rows(extended, tmp_path):
    project = extended.copy(tmp_path)
    project.write("my graph.txt", extended.read("my graph.txt"))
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
    extended.snakemake("pdf")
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


@pytest.fixture(scope="module")
def browser(tool):
    chromium, driver_path = tool("chromium"), tool("chromedriver")
    webdriver = pytest.importorskip("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = "headless disable-gpu disable-quic no-first-run disable-sync"
    for flag in f"{flags} disable-background-networking disable-component-update".split():
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:  # Chromium will not start as root with its sandbox
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(driver_path)) as driver:
        yield driver


@pytest.mark.parametrize("width", [1280, 375])
def test_the_page_works_offline_on_a_laptop_and_a_phone(extended, browser, width, tmp_path):
    alone = tmp_path / "report.html"
    alone.write_text(extended.read(f"{ARTIFACTS}/report.html"), encoding="utf-8")
    screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    browser.get(alone.as_uri())

    def find(selector):
        return browser.find_elements("css selector", selector)

    rates = extended.table(f"{ARTIFACTS}/data/rates.csv")
    assert sum(int(count.text) for count in find(".counts b")) == len(rates)
    assert len(find(".caveats li")) == 3
    assert "Smoke run" in find(".alarm")[0].text

    row = "#online-downclosed-gradient"
    assert not find(f"{row} img")[0].is_displayed()
    find(f"{row} summary")[0].click()
    assert find(f"{row} img")[0].get_property("naturalWidth") > 300
    assert find(f"{row} .stack")[0].text == "OMBQ(SO_OGA(), DownClosed())"
    assert find(f"{row} .command")[0].text == "snakemake -c8 -F online-downclosed-gradient"
    assert len(find(f"{row} .points tr")) == 1 + 5
    assert "seeds" in find(f"{row} .seeds")[0].text
    assert "ratio not tested" in find(f"{row} summary")[0].text
    find("#online-origin-gradient summary")[0].click()
    checks = [name.text for name in find("#online-origin-gradient .checks dt")]
    assert checks == ["rate", "ratio", "witness", "skeleton", "lemma"]
    assert find("#online-origin-gradient .witness")[0].get_property("naturalWidth") > 300
    assert LABEL in find(row)[0].text
    assert not find("i")

    overflow = "const e = document.documentElement; return e.scrollWidth - e.clientWidth"
    assert browser.execute_script(overflow) == 0
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
