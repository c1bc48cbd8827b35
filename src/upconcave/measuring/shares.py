"""From the scores on traps to the least share of the optimum, and how fast its shortfall closes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import stdtrit

from upconcave.kernel import Array
from upconcave.measuring.lures import Lure
from upconcave.measuring.points import held_out_maximum

JUDGED_HORIZONS = 3
_SHORTFALL_FORGIVEN, _WIDEST_USEFUL = 0.02, 0.05
_LINGERING = 0.8  # of a shortfall, after 16 times the rounds; regret T^0.9 would leave 0.76


@dataclass(frozen=True)
class TrapSample:
    """The `shares` of the optimum, seed × lure, on the lures around a pilot's worst."""

    horizon: int
    queries: int
    lures: list[Lure]
    shares: list[list[float]]
    without_bait: float  # the mean share where nothing holds the learner back

    @property
    def worst(self) -> Lure:
        return self.lures[int(np.mean(self.shares, axis=0).argmin())]

    @property
    def least_mean(self) -> float:
        """Biased low, so it only steers the search."""
        return float(np.mean(self.shares, axis=0).min())


@dataclass(frozen=True)
class LeastShare:
    """At one horizon, with its 95% interval and the worst lure."""

    horizon: int
    queries: int
    seeds: int
    share: float
    stderr: float
    low: float
    high: float
    without_bait: float
    trap: str
    parameters: str
    formula: str

    @property
    def is_vague(self) -> bool:
        return self.high - self.share > _WIDEST_USEFUL


def least_share(sample: TrapSample) -> LeastShare:
    losses, worst = -np.array(sample.shares), sample.worst
    found = held_out_maximum(lambda seeds: losses[seeds].mean(axis=0), lambda s, i: losses[s, i])
    share, step = -found.value, _resolution(losses.mean(axis=0))
    # Each half of the seeds has its own mean, which costs a degree of freedom.
    reach = math.hypot(float(stdtrit(len(losses) - 2, 0.975)) * found.stderr, step)
    parameters = [f"{name} = {value:.3g}" for name, value in worst.parameters.items()]
    return LeastShare(
        horizon=sample.horizon,
        queries=sample.queries,
        seeds=len(losses),
        share=share,
        stderr=math.hypot(found.stderr, step / 2),
        low=share - reach,
        high=share + reach,
        without_bait=sample.without_bait,
        trap=worst.trap,
        parameters=", ".join(parameters + ["no noise"] * worst.quiet),
        formula=worst.formula,
    )


def falls_short(points: Sequence[LeastShare], alpha: float) -> bool:
    """A small shortfall is forgiven, unless it is certain and has nearly stopped falling.

    Nor is it forgiven in a learner that does not yet earn α without the bait. A wide interval is
    taken at its bottom.
    """
    last, shortfalls = points[-1], [alpha - point.share for point in points[-JUDGED_HORIZONS:]]
    lingering = len(points) > 1 and last.high < alpha
    lingering = lingering and shortfalls[-1] >= min(shortfalls[-2], _LINGERING * shortfalls[0])
    early = max(last.share, last.without_bait) < alpha
    least = last.low if last.is_vague else last.share
    return least < alpha - _SHORTFALL_FORGIVEN or lingering or early


def is_stuck(points: Sequence[LeastShare], alpha: float, allowed: Sequence[float]) -> bool:
    """Whether the shortfall α − share is positive at three horizons, and falls too slowly.

    It may be in proportion to `allowed`, one number for each point. Both steps must beat that at
    95% confidence. A learner that does not yet earn α without the bait is slow, and not stuck.
    """
    judged = list(zip(points, allowed, strict=True))[-JUDGED_HORIZONS:]
    if len(judged) < JUDGED_HORIZONS:
        return False
    if any(point.share >= alpha or point.without_bait < alpha for point, _ in judged):
        return False
    for (early, before), (late, after) in pairwise(judged):
        factor = after / before
        surplus = (alpha - late.share) - factor * (alpha - early.share)
        if surplus <= math.hypot(late.high - late.share, factor * (early.high - early.share)):
            return False
    return True


def _resolution(losses: Array) -> float:
    """How much worse a lure between two tried ones may be: the gentler slope beside the worst."""
    worst = int(losses.argmax())
    beside = [losses[i] for i in (worst - 2, worst + 2) if 0 <= i < len(losses)]
    return float(losses[worst] - max(beside, default=losses[worst])) / 2
