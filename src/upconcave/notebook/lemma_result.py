"""What `best_ratio` returns."""

import textwrap
from typing import TYPE_CHECKING

from upconcave.checks.lemma.search import Finding
from upconcave.errors import InputError
from upconcave.library.functions import abbreviated
from upconcave.problems.sets.budget import Budget
from upconcave.problems.sets.domain import Domain

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class BestRatio:
    """What `best_ratio` found. Print it for a summary.

    If the rule breaks another of its promises at `x`, such as by leaving the set, then `holds` is
    False, and `ratio`, `y` and `witness` are None.

    Attributes:
        holds: False if `ratio` + `error` is below `claimed`. True is not a proof.
        claimed: The linearization's α on `domain`.
        ratio: The largest α that the witness allows at `x` and `y`.
        error: The uncertainty of `ratio`, from sampling the rule.
        witness: The worst function found, with f(y) = 1. Call it, or its `gradient`, on a point.
        x: The learner's point in the inequality.
        y: The comparator in the inequality.
        domain: The set on which they were found.

    Example:
        >>> from upconcave import Box, Trivial, best_ratio
        >>> class Hopeful(Trivial):
        ...     def alpha(self, setting):
        ...         return 0.6
        >>> result = best_ratio(Hopeful(), "general", domain=Box(2))
        >>> result.holds, result.claimed, round(result.ratio, 2)
        (False, 0.6, 0.5)
    """

    def __init__(self, name: str, setting: str, finding: Finding) -> None:
        self._name, self._setting, self._finding = name, setting, finding
        self.ratio, self.error, self.claimed = finding.ratio, finding.error, finding.claimed
        self.holds, self.witness = finding.holds, finding.witness
        self.x, self.y, self.domain = finding.x, finding.y, finding.domain

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the witness, with x and y, on matplotlib `axes` (by default new), and return them.

        Beyond two dimensions, it draws a plane through both points.
        """
        from upconcave.report.figures.canvas import notebook_axes
        from upconcave.report.figures.lemmas import draw_worst_function

        if self.witness is None or self.y is None:
            raise InputError(f"there is no witness to plot: {self._verdict()}")
        axes = axes or notebook_axes(5, 4.2)
        draw_worst_function(axes, self.witness, self.x, self.y, self._finding.action)
        axes.set_title(f"{self._name}\nratio {self._ratio()}", size="medium", parse_math=False)
        return axes

    def __repr__(self) -> str:
        finding = self._finding
        rows = {
            "lemma": f"{self._name}, β = {finding.beta:.4g}",
            "class": self._setting,
            "ratio": self._ratio(),
            "verdict": self._verdict(),
            "set": _described(self.domain),
            "x": abbreviated(self.x),
        }
        if finding.sets > 1 and not finding.breach:
            rows["set"] += f", the worst of {finding.sets}"
        if self.y is not None:
            rows["y"] = abbreviated(self.y)
        if refusals := finding.refusals:
            rows["untested"] = f"{len(refusals)} of the class's sets, as in: {refusals[0]}"
        return "\n".join(
            textwrap.fill(text, 90, initial_indent=f"{name:<10} ", subsequent_indent=" " * 11)
            for name, text in rows.items()
        )

    def _ratio(self) -> str:
        found = "none" if self.ratio is None else f"{self.ratio:.4f} ± {max(self.error, 1e-4):.4f}"
        return f"{found}, claimed {self.claimed:.4f}"

    def _verdict(self) -> str:
        if self._finding.breach:
            return f"fails: {self._finding.breach.value}"
        if self.holds:
            return "no function was found that breaks the claim, which is not a proof"
        return "fails: the witness, checked afresh, is in the class and breaks the inequality"


def _described(domain: Domain) -> str:
    kind = type(domain).__name__
    if isinstance(domain, Budget):
        return f"{kind}({domain.dimension}, at_most={domain.most:g}, at_least={domain.least:g})"
    return f"{kind} from {abbreviated(domain.lower + 0.0)} to {abbreviated(domain.upper)}"
