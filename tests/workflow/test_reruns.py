"""Only what changed reruns."""

import os
import shutil

from projects import jobs_in, simulated_rows

ROW, PRIOR = "online-origin-gradient", "online-origin-gradient-zhang22"
RATES = "results/quick/artifacts/data/rates.csv"


def rate(project, row):
    return next(line for line in project.table(RATES) if line["row"] == row)


def test_a_selection_leaves_the_committed_artifacts_alone(built):
    assert simulated_rows(built.first_output) == {ROW, PRIOR}
    assert not (built.folder / "paper_artifacts").exists()
    assert "measurement, 256 of 256 seeds" in "".join(
        log.read_text() for log in built.folder.glob(f"results/quick/{ROW}/logs/simulate-*.log")
    )


def test_a_copy_a_readme_edit_and_new_file_dates_rerun_nothing(project):
    project.write("README.md", "Rewritten.")
    for folder in ("src", "config", "workflow"):  # as a branch switch and back leaves them
        for path in (project.folder / folder).rglob("*"):
            os.utime(path)
    assert "Nothing to be done" in project.snakemake()


def test_artifacts_without_results_are_simulated_again(project):
    for row in (ROW, PRIOR):
        shutil.rmtree(project.folder / "results/quick" / row)
    shutil.rmtree(project.folder / ".snakemake")
    assert simulated_rows(project.snakemake("-n")) == {ROW, PRIOR}


def test_editing_a_claim_changes_the_verdict_without_simulating(project):
    before = rate(project, ROW)
    line = f'{ROW},online,origin,gradient,paper,"OMBQ(SO_OGA, BQM0)",1-exp(-gamma),1,'
    project.edit("config/claims.csv", line + "1/2", line + "1/4")
    jobs = jobs_in(project.snakemake())
    after = rate(project, ROW)
    assert (jobs["simulate"], jobs["trap"], jobs["lemma"], jobs["fit"]) == (0, 0, 0, 1)
    assert before["verdict"] != after["verdict"] == "exceeds"
    assert before["estimate"] == after["estimate"]


def test_a_change_of_style_only_redraws(project):
    project.edit("src/upconcave/report/style.py", "#0072B2", "#000000")
    assert set(project.pending()) == {"plot", "figures", "page", "provenance", "all"}


def test_editing_an_algorithm_reruns_its_rows_with_new_machine_code(built, project):
    step = "add_scaled(memory[0], self.step, gradient)"
    project.edit("src/upconcave/algorithms/so_oga.py", step, step.replace("self.step", "0.0"))
    assert simulated_rows(project.snakemake()) == {ROW}
    assert abs(float(rate(project, ROW)["estimate"]) - 1) < 1e-9  # it never moves now
    assert rate(project, PRIOR) == rate(built, PRIOR)


def test_one_rows_settings_rerun_that_row(project):
    project.edit("config/config.yaml", "seeds: 256", "seeds: 128")
    assert simulated_rows(project.snakemake("-n")) == {ROW}


def test_a_row_can_be_forced_alone_and_prints_its_verdict(project):
    project.edit("config/config.yaml", "seeds: 256", "seeds: 8")
    output = project.snakemake("-F", ROW)
    assert simulated_rows(output) == {ROW}
    (line,) = project.table(f"results/quick/{ROW}/rates.csv")
    assert f"{ROW}: {line['verdict']}" in output
    assert f"{line['rate_verdict']}; slope {float(line['estimate']):.3f}" in output
    assert f"{line['ratio_verdict']}; least share {float(line['ratio_estimate']):.3f}" in output
    refresh = project.pending()
    assert refresh["tables"] == 1
    assert (refresh["fit"], refresh["simulate"]) == (0, 1)  # the comparison at equal steps
