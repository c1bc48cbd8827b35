"""Kills, damaged files, full disks and failing rows."""

import os
import resource
import signal
import time

import pytest
from projects import simulated_rows

ROW, SLOW = "online-origin-gradient", "online-origin-gradient-zhang22"
FAILING_PLUGIN = """
from upconcave import BaseLearner

class Broken(BaseLearner):
    def learner(self, setting):
        return Tired()

class Tired:
    rounds = 0

    def update(self, memory, gradient):
        self.rounds += 1
        memory[0][0] += 0 / (3 - self.rounds)
"""


def heed_interrupts():
    """A shell makes its background jobs ignore them, and so the tests that they run."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.parametrize("kill", [signal.SIGINT, signal.SIGKILL])
def test_a_killed_run_resumes_and_keeps_finished_rows(built, started, kill):
    started.edit("config/config.yaml", "windows:", f"windows:\n  - {{rows: {SLOW}, seeds: 8192}}")
    process = started.start("snakemake", "-c2", start_new_session=True, preexec_fn=heed_interrupts)
    finished, deadline = started.folder / f"results/quick/{ROW}/rates.csv", time.monotonic() + 120
    while not finished.exists() and process.poll() is None and time.monotonic() < deadline:
        time.sleep(0.02)
    os.killpg(process.pid, kill)
    process.communicate(timeout=60)  # the pipe closes only when every worker has gone
    assert process.returncode != 0
    assert not list(started.folder.glob(f"results/quick/{SLOW}/games/[!.]*"))

    started.edit("config/config.yaml", "seeds: 8192", "seeds: 4")
    assert simulated_rows(started.run("upconcave", "resume", "-c2")) == {SLOW}
    rates = "results/quick/artifacts/data/rates.csv"
    assert started.read(rates) == built.read(rates)


@pytest.mark.parametrize("name", ["games/*.npz", "points.csv"])
def test_a_truncated_result_is_named(project, name):
    path = next(project.folder.glob(f"results/quick/{ROW}/{name}"))
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    output = project.snakemake(succeeds=False)
    assert f"upconcave: {path.relative_to(project.folder)}: truncated or damaged" in output
    assert "Traceback" not in output


def test_a_write_that_fails_names_the_file_and_leaves_no_part_of_it(started):
    def limit_file_size():  # fails a write as a full disk does, and needs no root
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    output = started.snakemake(ROW, succeeds=False, preexec_fn=limit_file_size)
    assert f"upconcave: results/quick/{ROW}/games/" in output
    assert ".npz: cannot be written" in output
    assert not list(started.folder.glob(f"results/quick/{ROW}/games/*"))


def test_a_failing_row_names_its_line_and_spares_the_others(started):
    started.write("broken.py", FAILING_PLUGIN)
    started.write(
        "mine.csv",
        "row,table,class,feedback,algorithm,ratio,exponent\n"
        "my-row,online,general,semibandit,Broken,1/2,1/2\n",
    )
    started.write("more.yaml", f"plugins: broken.py\nclaims: mine.csv\nrows: [my-row, {ROW}]")
    output = started.run(
        "upconcave", "reproduce", "-c1", "--configfile", "more.yaml", succeeds=False
    )
    assert "upconcave: broken.py, line 13: ZeroDivisionError" in output
    assert "Traceback" not in output
    assert (started.folder / f"results/quick/{ROW}/figure.png").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-F", "online-origin-bandt"], "did you mean online-origin-bandit"),
        (["results/quick/online-origin-exat/rates.csv"], "did you mean online-origin-exact"),
        (["--config", "sed=7"], "unknown key 'sed'; did you mean seed?"),
    ],
)
def test_a_slip_on_the_command_line_gets_one_line(fresh, arguments, message):
    output = fresh.snakemake(*arguments, succeeds=False)
    (line,) = (line for line in output.splitlines() if line.startswith("upconcave: "))
    assert message in line
    assert "Traceback" not in output
    assert not (fresh.folder / "results").exists()
