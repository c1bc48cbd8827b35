"""The claimed α beside that which the ratio study achieves, and that which a lemma allows."""

from upconcave.ratio_study.schema import RatioLine
from upconcave.report import wording
from upconcave.report.escaping import Tex
from upconcave.report.run_results import Results
from upconcave.report.tables.layout import Column, LatexTable
from upconcave.report.tables.verdicts import flag
from upconcave.report.wording import decimal


def ratio_table(results: Results) -> LatexTable:
    rows = [
        [
            line.family,
            *_names(line),
            decimal(line.claimed),
            decimal(line.achieved),
            flag(line.status),
        ]
        for line in results.ratios
    ]
    columns = [Column("Family"), Column("Problem"), Column("Algorithm")]
    columns += [Column("Claimed α", "r"), Column("Achieved", "r"), Column("Status")]
    caption = [
        "Each algorithm plays one fixed function, with exact gradients.",
        "Achieved is its mean reward over the whole game, as a share of the optimum or of an upper "
        "bound on it, with no allowance for regret.",
    ]
    notes = [
        "Met: the whole 95% interval reaches α. Short: none of it does. Unboosted: plain gradient "
        "ascent, shown beside a guarantee that it does not have.",
        "A trap is a function with a poor stationary point, at which the algorithm is started.",
    ]
    title = "Approximation ratios: claimed and achieved"
    return LatexTable(title, caption, columns, rows, notes, grouped=2, ruled=1)


def ratio_details(results: Results) -> LatexTable:
    rows = [
        [
            *_names(line),
            decimal(line.earlier_claim),
            wording.interval(line),
            wording.optimum(line),
            wording.longer_run(line),
        ]
        for line in results.ratios
    ]
    headings = ["Problem", "Algorithm", "Earlier α", "Achieved", "Optimum", "Longer run"]
    caption = [
        "Achieved is the 95% interval of the mean reward, as a share of the optimum.",
        "Where the optimum is only bracketed, the share is of the upper end.",
    ]
    notes = [
        Tex(r"Earlier $\alpha$: $\gamma^{2}/(1+\gamma^{2})$, on which the paper improves."),
        "In brackets: how the optimum was found (MILP: by an integer programme).",
    ]
    if any(line.longer_horizon for line in results.ratios):
        notes.append("Longer run: the share in a longer game, played where α was not met.")
    title = "Approximation ratios: details"
    return LatexTable(title, caption, list(map(Column, headings)), rows, notes, grouped=1)


def lemma_table(results: Results) -> LatexTable:
    rows = [
        [
            wording.lemma_name(line),
            line.function_class,
            f"{line.gamma:g}",
            f"{line.curvature:g}",
            f"{line.h:g}" if line.lemma == 3 else "",
            decimal(line.claimed),
            decimal(line.computed),
            wording.standing(line),
        ]
        for line in results.lemmas
    ]
    numbers = ["γ", Tex("$c$"), Tex("$h$"), "Claimed α", "Computed α"]
    columns = [Column("Lemma"), Column("Class"), *(Column(name, "r") for name in numbers)]
    caption = [
        "Each lemma claims an inequality with a ratio α, for a whole class of functions.",
        "A linear programme searches that class on the unit square for the function that allows "
        "the least α, at the lemma's own β.",
        "No larger α can hold; that the computed one does is not proved.",
    ]
    notes = [
        Tex(r"The functions are $\gamma$-weakly up-concave with curvature $c$, and"),
        Tex(r"$h$ is the least $\ell_{\infty}$ norm in the set."),
        "A claim has room if the computed α is larger.",
    ]
    title = "The linearizations' ratios: claimed and computed"
    return LatexTable(title, caption, [*columns, Column("The claim")], rows, notes, 3, 1)


def _names(line: RatioLine) -> list[str]:
    return [line.problem, line.algorithm.replace("()", "")]
