"""The table of the theorems' explicit bounds, and of the calls that they allow."""

from upconcave.report import wording
from upconcave.report.run_results import Results
from upconcave.report.tables.layout import Column, LatexTable
from upconcave.report.tables.verdicts import flag
from upconcave.report.tables.wrapping import NEW_LINE
from upconcave.report.wording import significant


def bound_table(results: Results) -> LatexTable:
    rows = [
        [
            cell.cell.label,
            significant(cell.rate.bound_share, 2),
            f"{cell.rate.vacuous_points} of {len(cell.points)}",
            flag(cell.rate.bound_check),
            f"{cell.rate.queries_counted:.2g}",
            wording.claimed_queries(cell.claim, cell.rate),
            significant(cell.rate.separations) if cell.rate.separation_bound else "",
            significant(cell.rate.separation_bound),
        ]
        for cell in results.claimed + results.section("extra")
        if cell.rate.bound_check
    ]
    columns = [
        Column("Row"),
        Column(("Regret", NEW_LINE, "/ bound"), "r"),
        Column(("Vacuous", NEW_LINE, "at"), "c"),
        Column("Status"),
        Column(("Queries", NEW_LINE, "counted"), "r"),
        Column(("Queries", NEW_LINE, "claimed"), "r"),
        Column(("Sep.", NEW_LINE, "counted"), "r"),
        Column(("Sep.", NEW_LINE, "bound"), "r"),
    ]
    caption = [
        "The paper's theorems give each algorithm a regret bound with explicit constants.",
        "We show the largest ratio of the measured regret to that bound, over the horizons tried.",
    ]
    notes = [
        "A row is named by its table, its functions (origin: monotone over a set that holds 0; "
        "general: monotone; nonmono: non-monotone), its feedback, and any prior work.",
        "A bound is vacuous at a horizon if a learner that never moves would stay below it.",
        "Its status is vacuous if that is so at every horizon, and refuted if the regret is more "
        "than three standard errors above it.",
        "Queries and calls to the separation oracle (Sep.) are per round, at the longest horizon.",
        "Separation calls are those of the worst game.",
    ]
    title = "Explicit bounds, queries and calls to the separation oracle"
    return LatexTable(title, caption, columns, rows, notes)
