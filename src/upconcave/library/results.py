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
    """What `Solution` and `OnlineRun` share."""

    ratio: float
    estimated: bool
    algorithm: Recipe
    queries: int
    samples: int
    evaluations: int
    condition: str | None = None
    assumed_exact: str | None = None

    def _table(self, **rows: str) -> str:
        rows["algorithm"] = repr(self.algorithm)
        rows["queries"] = (
            f"{self.queries:,} (and {self.samples:,} samples, {self.evaluations:,} evaluations)"
        )
        return "\n".join(f"{name:<10} {text}" for name, text in rows.items())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Solution(Result):
    """The result of `maximize`: a point with E f(point) ≥ ratio·max f − error.

    Attributes:
        point: The answer.
        value: Its value. For noisy values, the mean of fresh calls.
        ratio: The theorem's share of the maximum.
        error: What the guarantee loses, or None if no explicit bound is known.
        upper_bound: The certificate, a number that is at least max f, or None.
        certified: Whether `error` comes from the certificate, and so holds for this very point.
        estimated: Whether `error` rests on a bound that was sampled, and not stated.
        condition: What the guarantee asks of the function's sign and could not check, or None.
        assumed_exact: The answers that `error` and `upper_bound` take to be free of noise. It
            is "values", "values and gradients" or None.
        algorithm: The algorithm whose theorem applies.
        queries: The search's calls to the gradient or, without one, to the values.
        samples: The calls that looked for noise and bounds.
        evaluations: The calls that scored points.

    Example:
        >>> from upconcave import Budget, maximize
        >>> best = maximize(lambda x: x[0], Budget(2, 1), function_class="origin")
        >>> best.certified, best.assumed_exact
        (True, 'values')
    """

    point: Array
    value: float
    error: float | None
    upper_bound: float | None = None
    certified: bool = False

    @property
    def guarantee(self) -> str:
        """The better of the theorem and the certificate as text, rounded to the safe side."""
        if not self.certified or self.upper_bound is None:
            text = _inequality("E f(point)", self.ratio, "max f", self.error, self.estimated)
        else:
            share = self.value / self.upper_bound if self.upper_bound > 0 else 1.0
            top = _rounded(self.upper_bound, ROUND_CEILING, digits=6)
            text = f"f(point) >= {_rounded(share, ROUND_FLOOR)} * max f (certified: max f <= {top})"
        return _provided(text, self)

    def __repr__(self) -> str:
        point, value = abbreviated(self.point), f"{self.value:.6g}"
        if self.upper_bound is not None and not self.certified:
            value += f" (max f <= {_rounded(self.upper_bound, ROUND_CEILING, digits=6)})"
        return self._table(point=point, value=value, guarantee=self.guarantee)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OnlineRun(Result):
    """The result of `maximize_online`: E Σ rewards ≥ ratio·Σ f_t(y_t) − regret.

    That holds for any comparators y_t that move by at most `path_length` in all.

    Attributes:
        points: The point played in each round.
        rewards: What each earned.
        regret: The theorem's bound, or None. What happened is in `realised_regret`.
        path_length: How far the comparators may move.
        comparator: The point or points that the run is compared with, if any.
        comparator_rewards: What the comparator earns in each round.
        ratio: The theorem's share of the comparators' reward.
        estimated: Whether `regret` rests on a bound that was sampled, and not stated.
        condition: What the guarantee asks of the functions' sign and could not check, or None.
        assumed_exact: Either "values", if the guarantee takes them to be free of noise, or None.
        algorithm: The algorithm that was played.
        queries: Its calls to the functions.
        samples: The calls that looked for noise and bounds.
        evaluations: The calls that scored points.

    Example:
        >>> from upconcave import Budget, maximize_online
        >>> values = [lambda x: x[0]] * 50
        >>> run = maximize_online(values, Budget(2, 1), function_class="origin", comparator=[1, 0])
        >>> bool(run.realised_regret()[-1] < 15)
        True
    """

    points: Array
    rewards: Array
    regret: float | None
    path_length: float
    comparator: Array | None = None
    comparator_rewards: Array | None = None

    @property
    def guarantee(self) -> str:
        """The inequality as text, rounded to the safe side."""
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
    return _provided(text, run)


def _inequality(left: str, ratio: float, right: str, loss: float | None, estimated: bool) -> str:
    text = f"{left} >= {_rounded(ratio, ROUND_FLOOR)} * {right} - "
    if loss is None:
        return f"{text}(no explicit bound is known)"
    return text + _rounded(loss, ROUND_CEILING) + (" (estimated)" if estimated else "")


def _provided(text: str, run: Any) -> str:
    if run.assumed_exact:
        text += f", assuming exact {run.assumed_exact}"
    return text if run.condition is None else f"{text}, if {run.condition}"


def _rounded(number: float, direction: str, digits: int = 4) -> str:
    """In the direction that keeps an inequality true."""
    return f"{float(Context(digits, direction).create_decimal(f'{number:.14g}')):.{digits}g}"
