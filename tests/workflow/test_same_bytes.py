"""The numbers depend on the seed, and on nothing about how the run was carried out."""

from pathlib import Path

KINDS = {"games": "simulate", "traps": "trap", "lemmas": "lemma"}


def test_one_process_without_snakemake_or_forks_gives_the_same_bytes(built, fresh):
    run = fresh.plan()
    judging = [("fit", run.fitting(row), run.row_files(row)["rates"]) for row in run.rows]
    judging.append(("compare", run.comparing(), run.comparison_files["pairs"]))
    for file in sorted({file for _, step, _ in judging for file in step.sources}):
        assert fresh.job(KINDS[Path(file).parent.name], run.jobs[file].task, file) == 0
    drawing = [("plot", run.plotting(row), run.pictures(row)["figure"]) for row in run.rows]
    rendering = [("render", run.rendering(stage), ".") for stage in run.stages]
    for name, step, output in judging + drawing + rendering:
        assert fresh.job(name, step.request, output) == 0
    ours, theirs = fresh.results(), built.results()
    assert any(name.endswith(".pdf") for name in ours)
    assert [name for name in ours | theirs if ours.get(name) != theirs.get(name)] == []
