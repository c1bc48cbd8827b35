"""Which tables and figures a run makes, and which rows go into each."""

from collections.abc import Sequence
from dataclasses import dataclass

from upconcave.report import wording
from upconcave.settings.claims_file import CHECKS, LEMMA_TABLE, MAIN, PAPER_TABLES, SKELETONS, Claim

DETAILS, CALLS = "-details", "comparison-calls"  # in the names of the appendix's tables
ROW_PICTURES = ("figure.png", "witness.png")  # in each row's own folder
_CHECK_SECTIONS = {"control": "controls", "skeleton": SKELETONS}
_PANELS_A_FIGURE = 32
_METHOD_ROW = "online-origin-gradient"
_PANELS = (
    "Points with two standard errors, the fit, the claimed slope drawn from the fit's start, and "
    "the explicit bound where there is one."
)
_METHOD = (
    "The method. Left: mean α-regret against the adversary's scale; past its peak it turns "
    "negative and leaves the plot. Right: the peaks against the horizon."
)
_COMPOSITION = "How the paper's algorithms compose, with the feedback and the rates of each."
_WITNESSES = (
    "Each row's worst adversary, the share of the optimum that it leaves, and one game on it, "
    "from the ring to the dot. Darker is better. A row with a range of θ is shown at θ = 0."
)
_SEGMENTS = (
    "Dynamic regret over its claimed bound, against the number of segments S, with two standard "
    "errors. The claim is that each curve stays bounded."
)
_LEMMAS = "Each lemma's claimed α (lines), and the best that the linear programme allows (marks)."
_COMPARISON = "The paper's algorithm beside prior work in each setting, scored against one α."


@dataclass(frozen=True)
class Picture:
    kind: str
    subjects: list[str]
    caption: str


@dataclass(frozen=True)
class Outline:
    """Where a run's results are, and what is made of them."""

    folder: str
    artifacts: str
    findings: str
    preset: str
    smoke: bool
    tolerance: float
    claims: list[Claim]
    rows: list[str]  # those that were simulated
    sections: dict[str, list[str]]
    ratios: list[str]  # the files of the ratio study
    lemmas: str | None  # the file of their sweep
    pairs: int
    tables: list[str]
    figures: dict[str, Picture]
    arguments: str = ""  # what the command that reruns a row must end with

    @property
    def checks(self) -> list[str]:
        return [claim.row for claim in self.claims if claim.group == CHECKS]

    @property
    def filled(self) -> list[str]:
        """The sections with a row that was simulated."""
        return [name for name, rows in self.sections.items() if set(rows) & set(self.rows)]


def sections_of(claims: Sequence[Claim]) -> dict[str, list[str]]:
    """The rows of each table, in the order of the claims files."""
    sections: dict[str, list[str]] = {name: [] for name in PAPER_TABLES}
    checks: dict[str, list[str]] = {"controls": [], SKELETONS: [], "extra": []}
    for claim in claims:
        if claim.group == CHECKS:
            checks[_CHECK_SECTIONS.get(claim.reference, "extra")].append(claim.row)
        elif claim.group == MAIN:
            name = next(name for name, tables in PAPER_TABLES.items() if claim.table in tables)
            sections[name].append(claim.row)
        else:
            sections.setdefault(claim.group, []).append(claim.row)
    return sections | checks


def tables_of(sections: Sequence[str]) -> list[str]:
    """The names of the tables' files: the main tables, and then those for an appendix."""
    detailed = [name for name in (*sections, "ratios", "comparison") if name != SKELETONS]
    appendix = [name + DETAILS for name in detailed] + [CALLS]
    return [*sections, LEMMA_TABLE, "ratios", "bounds", "comparison", *appendix]


def figures_of(
    filled: dict[str, list[str]],
    compared: Sequence[str],
    swept: Sequence[str],
    has_ratios: bool,
    has_lemmas: bool,
) -> dict[str, Picture]:
    """The figures, by file name. `filled` holds the rows that were simulated."""
    figures: dict[str, Picture] = {}

    def add(name: str, kind: str, subjects: Sequence[str], caption: str) -> None:
        figures[name] = Picture(kind, list(subjects), caption)

    if _METHOD_ROW in filled.get("online", ()):
        for suffix in ("pdf", "png"):
            add(f"method.{suffix}", "method", [_METHOD_ROW], _METHOD)
    if headline := [name for name in PAPER_TABLES if name in filled]:
        add("summary.png", "forest", headline, "")
        add("headline.png", "headline", headline, "")
        for suffix in ("pdf", "png"):
            add(f"composition.{suffix}", "composition", [], _COMPOSITION)
    for name, rows in filled.items():
        title = wording.title(name)
        legend = "Measured against claimed; rows other than the paper's own are named in grey."
        add(f"{name}_forest.pdf", "forest", [name], f"{title}. {legend}")
        for page, first in enumerate(range(0, len(rows), _PANELS_A_FIGURE), start=1):
            shown, number = rows[first : first + _PANELS_A_FIGURE], page if page > 1 else ""
            add(f"{name}_panels{number}.pdf", "panels", shown, f"{title}. {_PANELS}")
            if name != SKELETONS:
                add(f"{name}_witnesses{number}.pdf", "witnesses", shown, f"{title}. {_WITNESSES}")
    for suffix in ("pdf", "png") if swept else ():
        add(f"segments.{suffix}", "segments", swept, _SEGMENTS)
    for suffix in ("pdf", "png") if has_lemmas else ():
        add(f"lemmas.{suffix}", "lemmas", [], _LEMMAS)
    if has_ratios:
        add("ratios.pdf", "ratios", [], "The achieved share of the optimum, beside the claimed α.")
    for row in compared:
        add(f"compare_{row}.pdf", "comparison", [row], _COMPARISON)
    return figures
