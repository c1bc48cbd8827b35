"""Rows outside the selection are planned when they are needed."""

from pathlib import Path

import pytest

from upconcave import InputError
from upconcave.pipeline.plan import Plan
from upconcave.settings.config import read_settings

pytestmark = pytest.mark.usefixtures("empty_folder")


def test_a_row_that_is_only_named_gets_the_jobs_that_it_has_when_selected():
    row = "online-origin-gradient"
    named, selected = (
        Plan(read_settings(overrides={"preset": "quick", "rows": rows}))
        for rows in ("offline-general-exact", row)
    )
    files = selected.fits[row].inputs
    assert not set(files) & set(named.jobs)
    named.check(row)
    assert [named.job(file) for file in files] == [selected.job(file) for file in files]


def test_a_lazy_plan_reads_no_data_until_its_row_is_checked():
    Path("graph.txt").write_text("1 2\n2 3\n")
    data = {"name": "mine", "file": "graph.txt", "objective": "cut", "budget": 9}
    plan = Plan(read_settings(overrides={"preset": "quick", "data": data}), lazy=True)
    assert not plan.fits
    with pytest.raises(InputError, match="the budget of 9"):
        plan.check("ratio-mine")
