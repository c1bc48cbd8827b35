"""The project's own rules: its dependencies, examples and commands."""

import csv
import re
import tomllib
from collections import Counter

import pytest
import yaml
from projects import CHECKOUT

from upconcave.cli import main
from upconcave.settings.config import DEFAULTS

PAGES = [
    CHECKOUT / "README.md",
    *(
        page
        for folder in ("docs", "config", "examples")
        for page in sorted(CHECKOUT.glob(f"{folder}/**/*.md"))
    ),
]


def python_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def test_the_conda_environment_matches_the_package():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    listed = yaml.safe_load((CHECKOUT / "environment.yml").read_text("utf-8"))["dependencies"]
    expected = [f"python{project['requires-python']}", *project["dependencies"]]
    assert listed[:-2] == expected + project["optional-dependencies"]["test"]


@pytest.mark.parametrize("page", [p for p in PAGES if python_blocks(p)], ids=lambda p: p.name)
def test_the_examples_in_the_docs_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for block in python_blocks(page):
        exec(block, namespace)
    assert any(getattr(x, "__module__", "").startswith("upconcave") for x in namespace.values())


def anchors(page):
    """As GitHub makes them from the headings."""
    prose = re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda p: str(p.relative_to(CHECKOUT)))
def test_links_lead_somewhere(page):
    broken = []
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def test_the_pages_that_the_code_names_exist():
    folders = "src", "workflow", "docs/reference"
    files = [f for name in folders for f in CHECKOUT.glob(f"{name}/**/*.*") if f.suffix != ".pyc"]
    named = {page for f in files for page in re.findall(r"docs/[\w/-]+\.md", f.read_text("utf-8"))}
    assert named and [page for page in named if not (CHECKOUT / page).exists()] == []


def test_the_readme_leads_to_every_page():
    readme = (CHECKOUT / "README.md").read_text("utf-8")
    pages = [page.relative_to(CHECKOUT).as_posix() for page in CHECKOUT.glob("docs/**/*.md")]
    assert [page for page in pages if f"({page}" not in readme] == []


def test_every_setting_is_documented():
    manual = (CHECKOUT / "config/README.md").read_text("utf-8")
    assert [key for key in DEFAULTS if f"| `{key}` |" not in manual] == []


def test_rows_lists_the_ids(capsys):
    assert main(["rows"]) == 0
    ids = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert {"online-origin-bandit", "control-frozen", "ratio-traps"} <= set(ids)


def test_init_never_overwrites(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("seed: 3\n")
    assert main(["init"]) == 0
    assert (tmp_path / "config/config.yaml").read_text() == "seed: 3\n"
    for name in ("config/claims.csv", "workflow/profiles/slurm/config.yaml"):
        assert (tmp_path / name).read_bytes() == (CHECKOUT / name).read_bytes()


def test_the_readmes_headline_figures_are_those_of_the_artifacts():
    def lines(name):
        text = (CHECKOUT / f"paper_artifacts/data/{name}.csv").read_text("utf-8")
        return list(csv.DictReader(text.splitlines()))

    readme, rates = " ".join((CHECKOUT / "README.md").read_text("utf-8").split()), lines("rates")
    counts = Counter(line["verdict"] for line in rates)
    above = sum(float(line["low"]) > float(line["claimed"]) for line in rates)
    wrong = {line["row"] for line in lines("controls")}
    refuted = {line["row"] for line in lines("controls") if line["verdict"] == "exceeds"}
    caught = refuted | {x["row"] for x in lines("controls") if x["verdict"] == "inconclusive"}
    table = re.findall(r"\| `(\w+)` \|[^|]*\| (\d+) \|", readme)
    assert len(table) == 4 and all(int(count) == counts[verdict] for verdict, count in table)
    phrases = [f"{len(rates)} results", f"{above} slopes have their whole interval above"]
    phrases += [f"Of {len(wrong)} claims", f"{len(refuted)} get `exceeds`"]
    phrases.append(f"and {len(wrong - caught)} pass")
    assert [phrase for phrase in phrases if phrase not in readme] == []
