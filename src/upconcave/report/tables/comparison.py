"""The tables of the paper's algorithms beside prior work."""

from collections.abc import Callable, Sequence

from upconcave.report import wording
from upconcave.report.escaping import Tex
from upconcave.report.run_results import Results
from upconcave.report.tables.layout import Column, LatexTable
from upconcave.report.tables.wrapping import NEW_LINE
from upconcave.report.wording import decimal, significant
from upconcave.results.pair_files import PairLine

_TITLE = "The paper's algorithms beside prior work"
_SETTING = (
    "A setting is named by its table, its functions and its feedback. Functions: monotone over a "
    "set that holds 0 (origin), monotone over any set (general), or non-monotone (nonmono). "
    "Feedback: noisy gradients or values anywhere in the set (gradient, value), or only at the "
    "point played (semibandit, bandit)."
)


def comparison_table(results: Results) -> LatexTable:
    def entries(line: PairLine) -> list[str]:
        slopes = [decimal(line.paper.estimate), decimal(line.prior.estimate)]
        return [*slopes, line.lower_exponent, line.lower_regret]

    columns = [Column((whose, NEW_LINE, "slope"), "r") for whose in ("Paper's", "Prior")]
    columns += [Column(("Lower", NEW_LINE, what)) for what in ("slope", "regret")]
    caption = [
        Tex(r"A slope is the measured exponent of $T$ in the $\alpha$-regret or, offline, that of"),
        "the number of queries in the error.",
        "The last two columns say whose is lower, at 95% confidence for each pair on its own.",
        "Regrets are compared at the longest horizon that both algorithms played, against the "
        "smaller of their two ratios α.",
    ]
    note = (
        "The Frank-Wolfe, BanditDRSM and SCG algorithms of prior work are our reconstructions. "
        "Their constants were not tuned, and regret at one horizon depends on constants."
    )
    return _pairs(results, _TITLE, caption, columns, entries, note)


def comparison_details(results: Results) -> LatexTable:
    def entries(line: PairLine) -> list[str]:
        values = (line.paper.value, line.prior.value, line.equal_step_value)
        return [f"{line.alpha:.4g}", _horizon(line.horizon), *map(significant, values)]

    columns = [Column("α"), Column(Tex("$T$")), Column("Paper", "r"), Column("Prior", "r")]
    columns.append(Column(("Same", NEW_LINE, "step"), "r"))
    caption = [
        Tex(r"Each algorithm's $\alpha$-regret or, offline, its error, at the longest horizon $T$"),
        "that both played. Both are scored against the smaller of their two ratios α.",
    ]
    note = (
        "Same step: where the two differ only in their base learner, the paper's algorithm with "
        "the step of SO-OGA made as long as that of projected gradient ascent."
    )
    return _pairs(results, f"{_TITLE}: regrets", caption, columns, entries, note)


def call_table(results: Results) -> LatexTable:
    def entries(line: PairLine) -> list[str]:
        return [wording.costs(side).replace(" ", "") for side in (line.paper, line.prior)]

    caption = [
        "Each entry counts the calls per round: queries / separations / projections / linear "
        "maximisations."
    ]
    note = "The convex problems that BanditDRSM (Wan et al. 2023) solves are not counted."
    columns = [Column("Paper"), Column("Prior")]
    return _pairs(results, f"{_TITLE}: oracle calls", caption, columns, entries, note)


def _pairs(
    results: Results,
    title: str,
    caption: Sequence[str],
    columns: Sequence[Column],
    entries: Callable[[PairLine], list[str]],
    note: str,
) -> LatexTable:
    rows = [
        [
            wording.short_name(line.paper_row, keep_table=True),
            wording.rival(results.claims[line.prior_row], line.theta),
            *entries(line),
        ]
        for line in results.comparison
    ]
    columns = [Column("Setting"), Column("Prior work"), *columns]
    return LatexTable(title, caption, columns, rows, [note, _SETTING], grouped=1, ruled=1)


def _horizon(rounds: int) -> str:
    power = rounds.bit_length() - 1
    return Tex(f"$2^{{{power}}}$") if rounds == 2**power else f"{rounds:,}"
