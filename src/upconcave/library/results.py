"""What a run returns."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import TYPE_CHECKING, Any

import numpy as np

from upconcave.algorithms.feedback import Guarantee
from upconcave.algorithms.recipe import Recipe
from upconcave.errors import InputError
from upconcave.kernel import Array
from upconcave.library.functions import abbreviated

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """`estimated` says that the guarantee rests on a bound that was sampled, and not stated.

    `condition` is what it asks of the function's sign and could not check, if anything. Every call
    to the user's functions is one of the algorithm's `queries`, one of the `samples` that look for
    noise and bounds, or one of the `evaluations` that score points.
    """

    ratio: float
    estimated: bool
    algorithm: Recipe
    queries: int
    samples: int
    evaluations: int
    condition: str | None = None

    def _table(self, **rows: str) -> str:
        rows["algorithm"] = repr(self.algorithm)
        rows["queries"] = (
            f"{self.queries:,} (and {self.samples:,} samples, {self.evaluations:,} evaluations)"
        )
        return "\n".join(f"{name:<10} {text}" for name, text in rows.items())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Solution(Result):
    """E f(point) ≥ ratio·max f − error. For a noisy objective, `value` is a mean of fresh calls.

    `upper_bound`, if there is one, is at least max f. If the result is `certified`, `error` comes
    from that bound, and the inequality holds for this very point, without the expectation.
    """

    point: Array
    value: float
    error: float | None
    upper_bound: float | None = None
    certified: bool = False

    @property
    def guarantee(self) -> str:
        if not self.certified or self.upper_bound is None:
            text = _inequality("E f(point)", self.ratio, "max f", self.error, self.estimated)
        else:
            share = self.value / self.upper_bound if self.upper_bound > 0 else 1.0
            top = _rounded(self.upper_bound, ROUND_CEILING, digits=6)
            text = f"f(point) >= {_rounded(share, ROUND_FLOOR)} * max f (certified: max f <= {top})"
        return _provided(text, self.condition)

    def __repr__(self) -> str:
        point, value = abbreviated(self.point), f"{self.value:.6g}"
        if self.upper_bound is not None and not self.certified:
            value += f" (max f <= {_rounded(self.upper_bound, ROUND_CEILING, digits=6)})"
        return self._table(point=point, value=value, guarantee=self.guarantee)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OnlineRun(Result):
    """E Σ rewards ≥ ratio·Σ f_t(y_t) − regret, for any comparators y_t within `path_length`.

    So `regret` is the theorem's bound. What happened is in `realised_regret`.
    """

    points: Array
    rewards: Array
    regret: float | None
    path_length: float
    comparator: Array | None = None
    comparator_rewards: Array | None = None

    @property
    def guarantee(self) -> str:
        return online_guarantee(self)

    def realised_regret(self, ratio: float = 1.0) -> Array:
        """After each round, `ratio` times the comparator's total reward, less the run's."""
        if self.comparator_rewards is None:
            raise InputError("the run has no comparator: pass comparator='best' or a point")
        return np.cumsum(ratio * self.comparator_rewards - self.rewards)

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the realised regret, against the comparator's whole reward and `ratio` of it."""
        from matplotlib import pyplot

        whole, rounds = self.realised_regret(), np.arange(1, len(self.rewards) + 1)
        axes = axes or pyplot.subplots(figsize=(5, 3.6), layout="constrained")[1]
        axes.axhline(0, color="0.7", linewidth=0.8)
        axes.plot(rounds, whole, label="against the comparator's reward")
        label = f"against {self.ratio:.3g} of it"
        if self.regret is not None:
            label += f" (final bound: {_rounded(self.regret, ROUND_CEILING)})"
        axes.plot(rounds, self.realised_regret(self.ratio), linestyle="--", label=label)
        axes.set(xlabel="round", ylabel="realised regret")
        axes.legend(frameon=False)
        return axes

    def __repr__(self) -> str:
        reward = f"{self.rewards.sum():.6g} in {len(self.rewards):,} rounds"
        if self.comparator_rewards is not None:
            reward += f"; the comparator's is {self.comparator_rewards.sum():.6g}"
        return self._table(reward=reward, guarantee=self.guarantee)


def online_guarantee(run: Any) -> str:
    """For an `OnlineRun` or an `OnlineMaximizer`, which name these things alike."""
    rival = "(best fixed point's)"
    if run.algorithm.guarantee is Guarantee.DYNAMIC:
        rival = f"(best path's of length {run.path_length:g})"
    text = _inequality("E reward", run.ratio, rival, run.regret, run.estimated)
    return _provided(text, run.condition)


def _inequality(left: str, ratio: float, right: str, loss: float | None, estimated: bool) -> str:
    text = f"{left} >= {_rounded(ratio, ROUND_FLOOR)} * {right} - "
    if loss is None:
        return f"{text}(no explicit bound is known)"
    return text + _rounded(loss, ROUND_CEILING) + (" (estimated)" if estimated else "")


def _provided(text: str, condition: str | None) -> str:
    return text if condition is None else f"{text}, if {condition}"


def _rounded(number: float, direction: str, digits: int = 4) -> str:
    """In the direction that keeps an inequality true."""
    return f"{float(Context(digits, direction).create_decimal(f'{number:.14g}')):.{digits}g}"
