"""What was written for version 0.1.0, or by it, still works.

The fixtures were recorded with that version. If a test fails, mend the package and not them.
Only public names and the command line are used, since all else may move.
"""

import csv
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

FIXTURES = Path(__file__).parent / "fixtures"
STORED = FIXTURES / "stored_results"
UPCONCAVE = Path(sysconfig.get_path("scripts"), "upconcave")
# A ratio row's own file is named after a hash of the code. Its lines are in data/ratios.csv too.
TABLES = [
    path.relative_to(STORED)
    for path in sorted(STORED.rglob("*.csv"))
    if not path.parent.name.startswith("ratio-")
]
NAMING_COLUMNS = ("row", "theta", "ray", "horizon", "stage", "prior_row", "problem", "algorithm")


def run(folder, *command):
    done = subprocess.run([sys.executable, *command], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def reproduce(folder, *targets):
    run(folder, UPCONCAVE, "reproduce", *targets, "-c2", "--configfile", "study.yaml")


def copy_of_the_study(factory):
    return shutil.copytree(FIXTURES / "study", factory.mktemp("released") / "study")


@pytest.fixture(scope="module")
def continued(tmp_path_factory):
    """The results after a whole run in the folder that the release left."""
    folder = copy_of_the_study(tmp_path_factory)
    shutil.copytree(STORED, folder / "results")
    for path in folder.rglob("*"):  # or the order of git's checkout would decide what reruns
        os.utime(path, (1e9, 1e9))
    reproduce(folder)
    return folder / "results"


@pytest.fixture(scope="module")
def rebuilt(tmp_path_factory):
    """The tables from an empty start, so that no stored number can stand in for a new one."""
    folder = copy_of_the_study(tmp_path_factory)
    reproduce(folder, "results/quick/artifacts/data/rates.csv")
    return folder / "results"


def read(path):
    reader = csv.DictReader(path.read_text("utf-8").splitlines())
    return reader.fieldnames, list(reader)


def parsed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def roughly(value):
    return pytest.approx(value, rel=1e-6) if isinstance(value, float) else value


def measured(line, columns):
    """Notes may grow, and `rate_verdict`, where there is one, means what `verdict` did."""
    if "rate_verdict" in line:
        line = line | {"verdict": line["rate_verdict"]}
    return {column: parsed(line[column]) for column in columns if column != "note"}


def name(line, columns):
    return [line[column] for column in NAMING_COLUMNS if column in columns]


def test_the_program_gets_the_recorded_values(tmp_path_factory):
    run(copy_of_the_study(tmp_path_factory), "program.py")


def test_the_released_artifacts_verify():
    assert "has 3 of the" in run(FIXTURES, UPCONCAVE, "verify")


def test_the_stored_folder_gets_its_report_and_keeps_its_games(continued):
    assert "plugin-compiled" in (continued / "quick/artifacts/report.html").read_text("utf-8")
    games = [path.relative_to(STORED) for path in STORED.rglob("*.npz")]
    assert games
    for game in games:
        assert (continued / game).read_bytes() == (STORED / game).read_bytes(), game


@pytest.mark.parametrize("table", TABLES, ids=str)
@pytest.mark.parametrize("results", ["continued", "rebuilt"])
def test_every_released_column_and_line_is_kept(results, table, request):
    columns, released = read(STORED / table)
    header, lines = read(request.getfixturevalue(results) / table)
    assert header[: len(columns)] == columns
    for old in released:
        namesakes = [measured(x, columns) for x in lines if name(x, columns) == name(old, columns)]
        assert {column: roughly(x) for column, x in measured(old, columns).items()} in namesakes
