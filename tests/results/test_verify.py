"""`upconcave verify` forgives another seed, and not another algorithm."""

from pathlib import Path

import pytest
from rows import judge, points, row

from upconcave import InputError
from upconcave.cli import main
from upconcave.measuring.points import Point
from upconcave.measuring.rate import Rate
from upconcave.results.records import write_by_cell
from upconcave.results.row_folder import name_of
from upconcave.results.verify import verify
from upconcave.settings.bundle import RELEASED

pytestmark = pytest.mark.usefixtures("empty_folder")


def rebuild(folder, **changes):
    claimed = row("online-origin-gradient")
    (cell,), name = claimed.cells, name_of(claimed.cells[0])
    found = points(cell, seeds=256, **changes)
    write_by_cell(Path(folder, "points.csv"), Point, {name: found})
    write_by_cell(Path(folder, "rates.csv"), Rate, {name: [judge(claimed.claim, cell, found)]})
    return Path(folder)


def test_another_seed_passes_and_a_doubled_step_fails():
    released = rebuild("released")
    same = verify(rebuild("reseeded", seed=7), released)
    assert (same.comparisons, same.differences) == (6, [])
    doubled = verify(rebuild("doubled", algorithm="OMBQ(SO_OGA(v=8), BQM0)"), released)
    assert doubled.differences
    assert doubled.differences[0].startswith("online-origin-gradient T=")


def test_other_windows_do_not_pass_in_silence():
    other = rebuild("other", horizons=(200, 300, 400))
    assert "the windows differ" in verify(other, rebuild("released")).differences[0]


def test_only_a_rebuild_from_before_the_fast_ray_may_lack_it():
    for name in ("points.csv", "rates.csv"):
        lines = (RELEASED / name).read_text("utf-8").splitlines(keepends=True)
        for folder, gone in (("older", ",fast,"), ("broken", "dynamic-origin-exact,,fast,")):
            Path(folder).mkdir(exist_ok=True)
            Path(folder, name).write_text("".join(x for x in lines if gone not in x), "utf-8")
    assert verify(Path("older"), RELEASED).differences == []
    assert "only in the release" in verify(Path("broken"), RELEASED).differences[0]


def test_the_command(capsys):
    Path("paper_artifacts/data").mkdir(parents=True)
    with pytest.raises(InputError, match=r"points\.csv: cannot be read"):
        verify(Path("paper_artifacts/data"), RELEASED)
    for name in ("points.csv", "rates.csv"):
        Path("paper_artifacts/data", name).write_bytes((RELEASED / name).read_bytes())
    assert main(["verify"]) == 0
    points = Path("paper_artifacts/data/points.csv")
    header, first, *others = points.read_text().splitlines(keepends=True)
    cells = first.split(",")
    cells[header.split(",").index("value")] = "1e9"
    points.write_text("".join([header, ",".join(cells), *others]))
    assert main(["verify"]) == 1
    assert f"{cells[0]} T=" in capsys.readouterr().out
