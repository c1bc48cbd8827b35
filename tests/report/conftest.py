import pytest
from made_up import write_run

from upconcave.report.run_results import Results


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    return Results(write_run(tmp_path_factory.mktemp("results")))
