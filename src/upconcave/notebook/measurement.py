"""What `measure` returns."""

import textwrap
from dataclasses import replace
from typing import TYPE_CHECKING

from upconcave.checks.claim import ClaimedRate
from upconcave.checks.experiment import MAX_HORIZON, MIN_HORIZON, Table
from upconcave.checks.judge import Evidence, Ruling
from upconcave.checks.rate.fitting import Series
from upconcave.checks.ratio.sequence_search import replay_sequence
from upconcave.checks.ratio.trap_sampling import replay_trap
from upconcave.errors import InputError
from upconcave.report import wording
from upconcave.report.wording import significant
from upconcave.settings import checked_values as values
from upconcave.settings.config import checked_seed

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Measurement:
    """What `measure` found. Print it for a summary. The attributes are named as in rates.csv.

    Attributes:
        verdict: On the whole claim: "tight", "within" (nothing worse than claimed was found),
            "inconclusive" or "exceeds".
        note: Its reasons, and what was and was not tried.
        rate_verdict: The verdict on how fast α-regret grows.
        claimed: The claimed slope of α-regret, or offline of the error, on log-log axes.
        estimate: The measured slope. It is None if a point is not positive.
        low: The lower end of its 95% interval, or None.
        high: The upper end, or None.
        points: One record for each horizon. `pandas.DataFrame(result.points)` is a table.
        ratio_verdict: The verdict on α, or "not tested".
        ratio_claimed: The claimed α.
        ratio_estimate: The least share of the optimum that an adversary left. That adversary is
            the witness.
        ratio_low: The lower end of its interval.
        ratio_high: The upper end.
        ratio_sequence_share: The least share seen in the search over sequences of rewards.
        ratio_coverage: How much of the algorithm that search covered.
        shares: The records of shares.csv. The last has the witness.
        skeleton_verdict: The verdict on the skeleton, which is the algorithm without its
            linearization, run on concave functions.
        skeleton_estimate: The slope of the skeleton's regret.
        lemma_verdict: The verdict on the linearization's inequality.
        lemma_ratio: The best α found for it, as by `best_ratio`.

    Example:
        >>> from upconcave import OGA, measure
        >>> result = measure(
        ...     OGA(), "strong", exponent=0.1, horizons="2^10..2^13", seeds=16, progress=False
        ... )
        >>> result.verdict, result.claimed, round(result.estimate, 1)
        ('exceeds', 0.1, 0.5)
    """

    def __init__(
        self, setting: str, evidence: Evidence, claim: ClaimedRate, ruling: Ruling
    ) -> None:
        line, worst, experiment = ruling.line, ruling.worst, evidence.rate.experiment
        self._setting, self._experiment, self._line, self._worst = setting, experiment, line, worst
        self._claim, self._witness = claim.along(experiment.ray), worst.witness
        at_variant = evidence.at_variant if worst is evidence.variant_traps else None
        self._witnessed = at_variant or experiment
        self.points, self.shares = evidence.rate.points(claim), worst.points
        self.verdict, self.note, self.rate_verdict = line.verdict, line.note, line.rate_verdict
        self.claimed, self.estimate = line.claimed, line.estimate
        self.low, self.high = line.low, line.high
        self.ratio_claimed, self.ratio_estimate = line.ratio_claimed, line.ratio_estimate
        self.ratio_low, self.ratio_high = line.ratio_low, line.ratio_high
        self.ratio_verdict, self.skeleton_verdict = line.ratio_verdict, line.skeleton_verdict
        self.skeleton_estimate = line.skeleton_estimate
        self.lemma_ratio, self.lemma_verdict = line.lemma_ratio, line.lemma_verdict
        self.ratio_sequence_share = line.ratio_sequence_share
        self.ratio_coverage = line.ratio_coverage

    def replay(self, horizon: int | None = None, seed: int = 0) -> float:
        """Play the witness once more, and return the share of the optimum that is earned.

        The `horizon` is by default the longest at which it was measured. `seed` fixes the draws.
        """
        if self._witness is None:
            raise InputError("there is no witness: the ratio was not tested")
        last = self._worst.samples[-1]
        rounds = last.horizon if horizon is None else horizon
        rounds = values.integer(rounds, "horizon", MIN_HORIZON, MAX_HORIZON)
        experiment = replace(self._witnessed, seed=checked_seed(seed))
        if self._witness.sequence:
            return replay_sequence(experiment, self._witness.sequence, rounds)
        return replay_trap(experiment, last.worst, rounds)

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the points, the fit, the claimed slope and any explicit bound, on a log-log scale.

        It draws on matplotlib `axes`, by default new, and returns them.
        """
        from upconcave.report.figures import canvas, rates

        axes, claim, line = axes or canvas.notebook_axes(5, 3.6), self._claim, self._line
        rates.draw_rates(axes, [(Series.against(self.points, claim), line)])
        rates.label_axes(axes, claim.table, wording.divisor(claim))
        title = f"{self._experiment.recipe!r}\nrate {wording.check_lines(line, ())['rate']}"
        axes.set_title(title, size="medium", parse_math=False)
        axes.legend(handles=rates.key(bool(line.bound_check)), frameon=False)
        return axes

    def plot_witness(self, axes: "tuple[Axes, Axes] | None" = None) -> "tuple[Axes, Axes]":
        """Draw one game on the witness: the algorithm's path, and its share over time.

        It draws on a pair of matplotlib `axes`, by default new, and returns them.
        """
        from upconcave.report.figures import canvas, witnesses

        if self._witness is None:
            raise InputError("there is no witness: the ratio was not tested")
        left, right = canvas.notebook_axes(7, 3.6, count=2) if axes is None else axes
        witnesses.draw_witness(left, right, self._witness, self.ratio_claimed)
        title = textwrap.fill(wording.adversary(self.shares[-1]), 45)
        right.set_title(title, size="small", pad=22, parse_math=False)
        return left, right

    def __repr__(self) -> str:
        experiment = self._experiment
        head = {
            "algorithm": repr(experiment.recipe),
            "setting": f"{self._setting}, {self.points[0].seeds} seeds",
            "verdict": wording.verdict(self._line),
            **wording.check_lines(self._line, self.shares),
            "note": self.note,
        }
        lines = [
            textwrap.fill(text, 90, initial_indent=f"{name:<10} ", subsequent_indent=" " * 11)
            for name, text in head.items()
        ]
        quantity = "error" if experiment.table is Table.OFFLINE else "α-regret"
        table = [("horizon", "worst scale", quantity, "s.e.")] + [
            (f"{p.horizon:,}", f"{p.scale:.2g}", significant(p.value), significant(p.stderr, 2))
            for p in self.points
        ]
        return "\n".join([*lines, "", *("".join(f"{c:>13}" for c in line) for line in table)])
