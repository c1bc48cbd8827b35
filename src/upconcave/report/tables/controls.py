"""The tables of what the checks can see: the wrong claims, and the skeletons by dimension."""

from upconcave.checks.claim import Verdict
from upconcave.report import wording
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
from upconcave.report.tables.wrapping import Entry
from upconcave.settings.claims_file import SKELETONS

_CHECKS = (
    "Rate: the slope of log α-regret against log T. Ratio: the least share of the optimum that an "
    f"adversary left. {STEPS_OF_THE_PROOF}"
)


def control_table(results: Results) -> LatexTable:
    rows: list[list[Entry]] = [
        [
            str(number),
            cell.cause or cell.claim.algorithm,
            formula(cell.claim.ratio),
            claim_formula(cell.claim),
            marked(cell.rate),
            wording.caught_by(cell.rate),
        ]
        for number, cell in enumerate(results.wrong_claims, start=1)
    ]
    headings = ["What is wrong", "Appx.", "Regret", "Verdict", "Caught by"]
    caption = [
        "They test our four checks: each row makes a false claim about an algorithm, so "
        "“exceeds” (the claim is contradicted) is the right verdict.",
        "Only the rate and the ratio test the claim itself. The other two test a step of its "
        "proof, so what they alone catch is “inconclusive”.",
        *gap_legend([cell.rate for cell in results.wrong_claims]),
    ]
    columns = [Column("No.", "r"), *map(Column, headings)]
    return LatexTable(wording.title("controls"), caption, columns, rows, [_CHECKS], 1, 1)


def control_details(results: Results) -> LatexTable:
    rows = [
        [
            str(number),
            cell.claim.algorithm,
            cell.claim.function_class,
            *(_measured(*found) for found in wording.measured_by_check(cell.rate)),
        ]
        for number, cell in enumerate(results.wrong_claims, start=1)
    ]
    columns = [Column("No.", "r"), Column("Algorithm"), Column("Class")]
    columns += [Column(check, "r") for check in ("Rate", "Ratio", "Skeleton", "Lemma")]
    caption = ["What each check measured, in bold if that contradicts the claim."]
    classes = (
        "Classes: monotone over a set that holds 0 (origin) or over any set (general); "
        "non-monotone over any set (nonmono) or over a down-closed one (downclosed)."
    )
    title = f"{wording.title('controls')}: details"
    return LatexTable(title, caption, columns, rows, [_CHECKS, classes])


def skeleton_table(results: Results) -> LatexTable:
    rows, explained = [], set()
    for cell in results.section(SKELETONS):
        cause = cell.cause if cell.rate.rate_verdict != Verdict.TIGHT else ""
        rows.append(
            [
                cell.claim.algorithm,
                f"{cell.cell.table} {cell.cell.ray}".strip(),
                wording.decimal(cell.rate.claimed),
                cell.claim.function_class.removeprefix("tent-"),
                wording.decimal(cell.rate.estimate),
                wording.interval(cell.rate),
                flag(cell.rate.rate_verdict),
                "As above." if cause in explained else cause,
            ]
        )
        explained |= {cause} - {""}
    columns = [Column("Skeleton"), Column("Regret"), Column("Claim", "r"), Column("d", "r")]
    columns += [Column("Slope", "r"), Column("95% interval"), Column("Verdict"), Column("Note")]
    caption = [
        "A skeleton is an algorithm of the paper without its linearization.",
        "On a concave function its plain regret (α = 1) must have the claimed exponent of T.",
        "We measure that exponent as a log-log slope, on a tent-shaped function over the unit "
        "cube of d dimensions.",
    ]
    notes = ["A dimension is missing where it needs horizons that are too long to simulate."]
    notes += verdict_legend(results.outline.tolerance)
    return LatexTable(wording.title(SKELETONS), caption, columns, rows, notes, grouped=3, ruled=1)


def _measured(number: float | None, verdict: str) -> str:
    text = wording.decimal(number, 2) or "–"
    return flag(Verdict.EXCEEDS, text) if verdict == Verdict.EXCEEDS else text
