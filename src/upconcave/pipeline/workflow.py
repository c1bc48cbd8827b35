"""What the Snakefile needs: the plan of a run, and the jobs that render its artifacts."""

import json
import os
import re
import shlex
import sys
import sysconfig
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from upconcave.errors import InputError, suggest
from upconcave.pipeline.fingerprints import code_digest, digest, folder_digest
from upconcave.pipeline.plan import Job, Plan
from upconcave.pipeline.provenance import describe_run
from upconcave.pipeline.rendering import RenderTask
from upconcave.report.data_files import DATA_FILES
from upconcave.report.outline import Outline, figures_of, sections_of
from upconcave.results.records import to_json
from upconcave.results.row_folder import ROW_FILES
from upconcave.settings.bundle import PACKAGE, ROOT
from upconcave.settings.config import read_settings
from upconcave.settings.sections import LEMMA_TABLE, LEMMAS

_CPU_HOURS_TO_WARN = 12


class Run(Plan):
    def __init__(self, files: Sequence[Path], overrides: Mapping[str, Any]) -> None:
        super().__init__(read_settings(files, overrides))
        sections = sections_of(self.claims)
        filled = {name: [r for r in rows if r in self.rows] for name, rows in sections.items()}
        filled = {name: rows for name, rows in filled.items() if rows}
        ratios = [file for name, file in self.ratio_file.items() if name in self.selected]
        lemmas = self.lemma_sweep if LEMMAS in self.selected else None
        tables = [*sections, LEMMA_TABLE, "ratios", "bounds", "comparison"]
        compared = list(dict.fromkeys(pair.paper.row for pair in self.pairs))
        figures = figures_of(filled, compared, self.swept, bool(ratios), bool(lemmas))
        in_checkout = self.publishes and Path.cwd() == ROOT
        self.findings = "docs/findings.md" if in_checkout else f"{self.artifacts}/findings.md"
        self.tables = [f"{self.artifacts}/tables/{name}.tex" for name in tables]
        self.figures = [f"{self.artifacts}/figures/{name}" for name in figures]
        self.data = [f"{self.artifacts}/data/{name}.csv" for name in DATA_FILES]
        self.comparison_files = {
            n: f"{self.folder}/comparison/{n}.csv" for n in ("pairs", "curves")
        }
        self.row_figures = [file for row in self.rows for file in self.pictures(row).values()]
        self.results = [file for row in self.rows for file in self.row_files(row).values()]
        self.results += [*ratios, *filter(None, [lemmas]), *self.comparison_files.values()]
        self._outline = Outline(
            folder=self.folder,
            artifacts=self.artifacts,
            findings=self.findings,
            preset=self.settings.preset,
            smoke=self.settings.smoke,
            tolerance=self.settings.tolerance,
            claims=self.claims,
            rows=self.rows,
            sections=sections,
            ratios=ratios,
            lemmas=lemmas,
            pairs=len(self.pairs),
            tables=tables,
            figures=figures,
        )
        self._arguments = _arguments(files, overrides)

    def row_files(self, row: str) -> dict[str, str]:
        return {Path(name).stem: f"{self.folder}/{row}/{name}" for name in ROW_FILES}

    def pictures(self, row: str) -> dict[str, str]:
        return {name: f"{self.folder}/{row}/{name}.png" for name in ("figure", "witness")}

    def target_files(self, row: str) -> dict[str, str]:
        """What `snakemake <row>` builds."""
        if row == LEMMAS:
            return {"result": self.lemma_sweep}
        if row in self.ratio_file:
            return {"result": self.ratio_file[row]}
        return {"result": self.row_files(row)["rates"], **self.pictures(row)}

    def job_in(self, folder: str, name: str) -> Job:
        return self.job(f"{self.folder}/{folder}/{name}")

    def row_figure_task(self) -> str:
        return code_digest(["upconcave.pipeline.plotting"])

    def render_task(self, stage: str) -> str:
        code = [code_digest([f"upconcave.report.{stage}"])]
        if stage in ("tables", "page", "findings"):
            code.append(folder_digest(PACKAGE / "report/templates"))
        outline = replace(self._outline, arguments=self._arguments * (stage == "page"))
        provenance = describe_run(self.settings) if stage == "provenance" else None
        return to_json(RenderTask(stage, outline, digest(code), provenance))

    def cpu_hours(self) -> float:
        """The estimated CPU time of the selected simulations that have no result yet."""
        needed = {file for row in self.rows for file in self.fits[row].inputs}
        needed |= {*self.comparison.inputs, *self._outline.ratios}
        return sum(self.jobs[file].seconds for file in needed if not Path(file).exists()) / 3600


def plan_run(workflow: Any) -> Run:
    """Plan from Snakemake's command line, or stop with one line that says what is wrong."""
    # Jobs must run this installation, also when its environment is not active.
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    given = workflow.config_settings
    with _stopping_in_one_line():
        return Run([_relative(Path(file)) for file in given.configfiles], given.config or {})


def check_targets(workflow: Any, run: Run) -> None:
    """Once the rules are defined: refuse a target that none makes, and warn of a very long run."""
    if not workflow.is_main_process:
        return
    targets, known = _targets(), [rule.name for rule in workflow.rules if not rule.has_wildcards()]
    with _stopping_in_one_line():
        for target in map(str, targets):
            if in_row := re.fullmatch(r"results/\w+/([^/]+-[^/]+)/.+", target):
                target = in_row[1]
            if target not in known and "/" not in target:
                hint = suggest(target, known) or "; `upconcave rows` lists them"
                raise InputError(f"there is no row {target!r}{hint}")
            if any(claim.row == target for claim in run.claims):
                run.fit(target)
    if not targets and (hours := run.cpu_hours()) > _CPU_HOURS_TO_WARN:
        print(f"upconcave: the simulations need about {hours:,.0f} CPU-hours", file=sys.stderr)


@contextmanager
def _stopping_in_one_line() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        print(f"upconcave: {error}", file=sys.stderr)
        raise SystemExit(2) from None


def _targets() -> list[str]:
    """Read from the command line: Snakemake hands them over only after the Snakefile has run."""
    from snakemake.cli import get_argument_parser

    if "snakemake" not in Path(sys.argv[0]).parts[-2:]:  # driven through its API
        return []
    return get_argument_parser().parse_known_args(sys.argv[1:])[0].targets


def _relative(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _arguments(files: Sequence[Path], overrides: Mapping[str, Any]) -> str:
    """The command-line settings that a rerun of one row needs, without a path of this machine."""
    words = ["--configfile"] * bool(files)
    words += [file.name if file.is_absolute() else str(file) for file in files]
    settings = [
        f"{key}={value if isinstance(value, str) else json.dumps(value)}"
        for key, value in overrides.items()
        if key != "rows"
    ]
    return "".join(
        f" {shlex.quote(word)}" for word in words + ["--config"] * bool(settings) + settings
    )
