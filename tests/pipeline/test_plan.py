"""Rows outside the selection are planned when they are needed."""

import pytest

from upconcave.pipeline.plan import Plan
from upconcave.settings.config import read_settings

pytestmark = pytest.mark.usefixtures("empty_folder")


def test_a_node_finds_the_jobs_of_a_row_that_was_only_named_as_a_target():
    settings = read_settings(overrides={"preset": "quick", "rows": "offline-general-exact"})
    submitter, node = Plan(settings), Plan(settings)
    files = submitter.fit("online-origin-gradient").inputs
    assert not set(files) & set(node.jobs)
    assert [node.job(file) for file in files] == [submitter.job(file) for file in files]
