"""Add to the plan the jobs that come after the verdicts: the plots and the artifacts."""

import json
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from upconcave.pipeline.freshness.hashes import code_digest, digest, folder_digest
from upconcave.pipeline.jobs.provenance import describe_run
from upconcave.pipeline.jobs.reporting import PLOTTER, WRITERS, RenderTask
from upconcave.pipeline.plan import Plan
from upconcave.report.outline import Outline, figures_of, sections_of, tables_of
from upconcave.results.records import to_json
from upconcave.settings.bundle import PACKAGE, ROOT
from upconcave.settings.claims_file import LEMMAS
from upconcave.settings.config import Settings

_SECONDS = dict.fromkeys(("compare", *WRITERS), 0.5)
_SECONDS |= {"fit": 0.1, "plot": 0.2, "page": 3.0, "pdf": 3.0}
_SECONDS_A_FIGURE, _SECONDS_A_PANEL = 0.2, 0.05


class ReportPlan(Plan):
    """`arguments` end the command that the page gives for rerunning a row."""

    def __init__(self, settings: Settings, arguments: str = "", lazy: bool = False) -> None:
        super().__init__(settings, lazy)
        sections = sections_of(self.claims)
        filled = {name: [r for r in rows if r in self.rows] for name, rows in sections.items()}
        filled = {name: rows for name, rows in filled.items() if rows}
        ratios = [file for name, file in self.ratio_file.items() if name in self.selected]
        lemmas = self.lemma_sweep if LEMMAS in self.selected else None
        compared = list(dict.fromkeys(pair.paper.row for pair in self.pairs))
        in_checkout = self.publishes and Path.cwd() == ROOT
        self.study_files = self.ratio_file | {LEMMAS: self.lemma_sweep}
        self.outline = Outline(
            folder=self.folder,
            artifacts=self.artifacts,
            findings="docs/findings.md" if in_checkout else f"{self.artifacts}/findings.md",
            preset=settings.preset,
            smoke=settings.smoke,
            tolerance=settings.tolerance,
            claims=self.claims,
            rows=self.rows,
            sections=sections,
            ratios=ratios,
            lemmas=lemmas,
            pairs=len(self.pairs),
            tables=tables_of(list(sections)),
            figures=figures_of(filled, compared, self.swept, bool(ratios), bool(lemmas)),
        )
        self._arguments = arguments

    def task(self, rule: str, row: str = "") -> str:
        """What a job is told whose outputs have fixed names. It holds a hash of the job's code."""
        if rule == "fit":
            return self.fit(row).task
        if rule == "compare":
            return self.comparison.task
        if rule == "plot":
            return code_digest([PLOTTER])
        code = [code_digest([WRITERS[rule][0]])]
        if rule in ("tables", "page", "findings"):
            code.append(folder_digest(PACKAGE / "report/templates"))
        outline = replace(self.outline, arguments=self._arguments * (rule == "page"))
        provenance = describe_run(self.settings) if rule == "provenance" else None
        return to_json(RenderTask(rule, outline, digest(code), provenance))

    def seconds(self, rule: str) -> float:
        """An estimate of the CPU time of a job that neither plays nor searches."""
        if rule == "figures":
            return _SECONDS_A_FIGURE * len(self.outline.figures) + _SECONDS_A_PANEL * len(self.rows)
        return _SECONDS.get(rule, 0.0)


def rerun_arguments(files: Sequence[Path], overrides: Mapping[str, Any]) -> str:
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
