"""The paper's three tables with their measurements, and others like them.

Each has a main table, with the claim and the verdict, and a table of details for an appendix.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from upconcave.report import wording
from upconcave.report.escaping import Tex
from upconcave.report.run_results import Results
from upconcave.report.tables.formulas import claim_formula, formula
from upconcave.report.tables.layout import Column, LatexTable
from upconcave.report.tables.verdicts import (
    STEPS_OF_THE_PROOF,
    flag,
    gap_legend,
    marked,
    verdict_legend,
)
from upconcave.report.tables.wrapping import NEW_LINE, Entry
from upconcave.results.row_folder import CellResult
from upconcave.settings.claims_file import PAPER_TABLES, Claim
from upconcave.settings.stacks import names_in

_CLASSES = {
    "origin": ("Monotone", Tex(r"$0 \in \mathcal{K}$")),
    "general": ("Monotone", "general"),
    "nonmono": ("Non-mon.", "general"),
}
_PROJECTS, _SOLVES = Tex(r"$\ddagger$"), Tex(r"$\ddagger\ddagger$")
_RECONSTRUCTED, _STRONGER = Tex(r"$\dagger$"), Tex(r"$\S$")
_MARKS = {
    _PROJECTS: "Uses projections, with the paper's wrappers around gradient ascent.",
    _SOLVES: "Solves a convex problem in each block.",
    _RECONSTRUCTED: "Our reconstruction: its structure or parameters are second-hand or derived.",
    _STRONGER: "Gets a stronger oracle, which answers two queries from one random function.",
}
_ONLINE = Tex(
    r"The measured rate is the exponent of $T$: the slope of log $\alpha$-regret against $\log T$, "
    "for the worst adversary that we found."
)
_OFFLINE = Tex(
    r"Offline, the measured $p$ is that of $O(1/\epsilon^{p})$: log error against log queries has "
    r"the slope $-1/p$, for the worst function that we found."
)
_DYNAMIC = Tex(
    r"For a dynamic claim $T^{a}(1+P_{T})^{b}$, the slope is that of the largest "
    r"regret$/(1+P_{T})^{b}$ over a grid of path lengths $P_{T}$, so it estimates $a$."
)
_QUERIES = Tex(
    r"Queries are per round, at the longest horizon, with the claimed $T^{\theta}$ in brackets."
)
_LOGARITHMIC = Tex(r"A claim of $\log T$ is a slope of 0 for regret$/\ln T$.")
_RAYS = Tex(
    "Along a ray the path grows with the horizon: “still” has 8 segments and the slope $a$, "
    r"“moving” $T^{1/4}/2$ and $a+b/4$, and “fast” $\sqrt{T}/2$ and $a+b/2$."
)


class _Line(NamedTuple):
    claim: Claim
    cell: CellResult | None  # if it was simulated
    marks: list[Tex]


class _Field(NamedTuple):
    column: Column
    entry: Callable[[_Line], Entry]


def rate_table(results: Results, section: str) -> LatexTable:
    lines = _lines(results, section)
    rates = [line.cell.rate for line in lines if line.cell]
    offline = section == "offline"
    fields = [
        _Field(Column("Appx.", "c"), lambda line: formula(line.claim.ratio)),
        *_claim_fields(section),
        _measurement(("Measured", NEW_LINE, Tex("$p$") if offline else "rate"), _rate, "c"),
        _Field(Column("Verdict"), _verdict),
    ]
    caption = [
        *_what_is_measured(lines),
        "The verdict is on both the rate and the approximation ratio (Appx.).",
        *gap_legend(rates),
    ]
    notes = list[str](verdict_legend(results.outline.tolerance))
    if objectors := {name for rate in rates for name in rate.objectors}:
        notes.append("Under a verdict stand the checks that object to the claim.")
        notes += [STEPS_OF_THE_PROOF] * bool(objectors & {"skeleton", "lemma"})
    if any(rate.bound_check == "refuted" for rate in rates):
        notes.append("A refuted bound is the one with explicit constants that the theorems give.")
    title = f"{wording.title(section)}: claimed and measured"
    return _table(section, lines, title, caption, fields, notes)


def rate_details(results: Results, section: str) -> LatexTable:
    lines = _lines(results, section)
    fields = [
        _measurement(("Claimed", NEW_LINE, "slope"), lambda c: wording.decimal(c.rate.claimed)),
        _measurement(("Measured slope,", NEW_LINE, "95% interval"), _slope),
        _measurement(("Measured", NEW_LINE, "ratio"), _ratio, "l"),
    ]
    caption = [
        "A slope is that of log error against log queries."
        if section == "offline"
        else Tex(r"A slope is that of log $\alpha$-regret against $\log T$."),
        "The measured ratio is the least share of the optimum that the algorithm earned against "
        "adversaries built to hold it back, such as functions with a poor stationary point.",
    ]
    notes = [
        "After a ratio stands the half-width of its 95% interval. Its colour is that of its own "
        "verdict:",
        Tex(f"{flag('tight')} (near the claimed $\\alpha$), {flag('within')} (well above it),"),
        Tex(f"{flag('inconclusive')} or {flag('exceeds')} (it stays below)."),
    ]
    if section == "online":
        fields.insert(0, _measurement(("Queries", NEW_LINE, "counted"), _queries, "c"))
        notes.append(_QUERIES)
    elif section == "nonstationary":
        fields = [_REGRET_TYPE, _variant("Ray"), *fields]
    elif section != "offline":
        fields.insert(0, _variant("Case"))
        if any(line.claim.table == "offline" for line in lines):
            caption.insert(1, "Offline it is that of log error against log queries.")
    return _table(section, lines, f"{wording.title(section)}: details", caption, fields, notes)


def _table(
    section: str,
    lines: Sequence[_Line],
    title: str,
    caption: Sequence[str],
    fields: Sequence[_Field],
    notes: Sequence[str],
) -> LatexTable:
    """With the columns that name a row in front, grouped as in the paper."""
    if section in PAPER_TABLES:
        access = section != "offline"  # the paper's offline table has no column for it
        names = [Column(Tex("$F$"), "c"), Column("Set", "c"), Column("")]
        names += [Column("Feedback"), *[Column("")] * access]
        rows = [_setting(line.claim, access) for line in lines]
    else:
        names = [Column("Row and algorithm")]
        rows = [[(line.claim.row, NEW_LINE, line.claim.algorithm)] for line in lines]
    for row, line in zip(rows, lines, strict=True):
        row += [_reference(line), *(field.entry(line) for field in fields)]
    return LatexTable(
        title,
        caption,
        columns=[*names, Column("Reference"), *(field.column for field in fields)],
        rows=rows,
        notes=[*notes, *_notes(lines)],
        grouped=len(names) + 1,
        ruled=len(names),
        rotated=2 * (section in PAPER_TABLES),
    )


def _lines(results: Results, section: str) -> list[_Line]:
    return [
        _Line(results.claims[name], cell, _marks(results.claims[name], results))
        for name in results.outline.sections[section]
        for cell in list[CellResult | None](results.cells([name])) or [None]
    ]


def _measurement(heading: Entry, entry: Callable[[CellResult], Entry], side: str = "r") -> _Field:
    return _Field(Column(heading, side), lambda line: entry(line.cell) if line.cell else "")


def _variant(heading: str) -> _Field:
    return _measurement(heading, lambda cell: wording.variant(cell.cell), "l")


_REGRET_TYPE = _Field(Column(("Regret", NEW_LINE, "type")), lambda line: line.claim.table)


def _claim_fields(section: str) -> list[_Field]:
    def claimed(heading: str) -> _Field:
        return _Field(Column(heading, "c"), lambda line: claim_formula(line.claim))

    if section == "online":
        exponent = Column((Tex(r"$\log_{T}$"), NEW_LINE, "(α-regret)"), "c")
        return [
            _Field(Column(("# of", NEW_LINE, "queries"), "c"), _claimed_queries),
            _Field(exponent, lambda line: formula(line.claim.exponent)),
        ]
    if section == "offline":
        return [claimed("Complexity")]
    if section == "nonstationary":
        return [_REGRET_TYPE, claimed("α-regret"), _variant("Ray")]
    return [_REGRET_TYPE, claimed("Claim"), _variant("Case")]


def _setting(claim: Claim, with_access: bool) -> list[Entry]:
    feedback = claim.feedback
    played = "Semi-bandit" if feedback.first_order else "Bandit"
    return [
        *_CLASSES.get(claim.function_class, ("", claim.function_class)),
        Tex(r"$\nabla F$" if feedback.first_order else "$F$"),
        *[played if feedback.played_only else "Full info."] * with_access,
        "det." if feedback.exact else "stoch.",
    ]


def _marks(claim: Claim, results: Results) -> list[Tex]:
    names = names_in(claim.algorithm)
    applies = {
        _PROJECTS: "OGA" in names and claim.row not in results.outline.checks,
        _SOLVES: "BanditDRSM" in names,
        _RECONSTRUCTED: wording.is_reconstruction(claim),
        _STRONGER: claim.row in results.rows and results.rows[claim.row].stronger_oracle,
    }
    return [mark for mark, holds in applies.items() if holds]


def _reference(line: _Line) -> Entry:
    name = wording.reference(line.claim)
    own = line.claim.reference == "paper"
    return (Tex(rf"\textcolor{{blue}}{{{name}}}") if own else name, *line.marks)


def _claimed_queries(line: _Line) -> str:
    text = line.claim.queries
    if line.cell:
        text = text.replace("theta", f"({line.cell.cell.theta or 0})")
    return formula(text) if text else "-"


def _queries(cell: CellResult) -> str:
    counted, claimed = cell.rate.queries_counted, cell.rate.queries_claimed
    count = f"{counted:.0f}" if counted >= 10 else f"{counted:.2g}"
    return f"{count} ({claimed:.3g})" if cell.cell.theta else count


def _rate(cell: CellResult) -> str:
    """In the terms of the claim."""
    slope = cell.rate.estimate
    if cell.claim.table != "offline":
        return wording.decimal(slope) or "–"
    return wording.decimal(-1 / slope, 2) if slope and slope < 0 else "–"


def _slope(cell: CellResult) -> Entry:
    return wording.decimal(cell.rate.estimate) or "–", wording.interval(cell.rate)


def _ratio(cell: CellResult) -> str:
    rate = cell.rate
    if rate.ratio_estimate is None or rate.ratio_high is None:
        return "not tested"
    reach = wording.decimal(rate.ratio_high - rate.ratio_estimate, 3).removeprefix("0")
    return Tex(rf"{flag(rate.ratio_verdict, wording.decimal(rate.ratio_estimate))}$\pm${reach}")


def _verdict(line: _Line) -> Entry:
    if line.cell is None:
        return "not run"
    rate = line.cell.rate
    below = rate.objectors + ["bound", flag("refuted")] * (rate.bound_check == "refuted")
    return (marked(rate), *(item for word in below for item in (NEW_LINE, word)))


def _what_is_measured(lines: Sequence[_Line]) -> list[Tex]:
    offline = {line.claim.table == "offline" for line in lines}
    return [_ONLINE] * (False in offline) + [_OFFLINE] * (True in offline)


def _notes(lines: Sequence[_Line]) -> list[str]:
    claims, used = [line.claim for line in lines], {mark for line in lines for mark in line.marks}
    applies = {
        "A range of θ is tested at its ends and its middle.": any(c.theta_max for c in claims),
        _DYNAMIC: any(claim.table == "dynamic" for claim in claims),
        _RAYS: any(line.cell and line.cell.cell.ray for line in lines),
        _LOGARITHMIC: any(claim.logarithmic for claim in claims),
        "A claim's logarithm is divided out before the fit.": any(c.log_power for c in claims),
    }
    marks = [Tex(f"{mark}~{text}") for mark, text in _MARKS.items() if mark in used]
    return [note for note, holds in applies.items() if holds] + marks
