"""From raw scores to a point: the largest mean α-regret in the bank at one horizon."""

import math
from dataclasses import dataclass

import numpy as np

from upconcave.measuring.experiment import Table
from upconcave.measuring.samples import Sample, mean_regrets, regrets


@dataclass(frozen=True)
class Point:
    """The worst `value` of α-regret, or offline of the error, that was found at one horizon."""

    horizon: int
    segments: int | None  # of a dynamic game
    path_length: float | None
    queries: int
    seeds: int
    scale: float
    value: float
    stderr: float
    bound: float | None
    idle: float  # the score of a learner that never moves, at full scale
    separations: float
    projections: float
    linear_calls: float
    most_separations: float  # in any one game of the bank
    separation_bound: float | None
    edge: str


@dataclass(frozen=True)
class ScaleTried:
    """The mean regret at one scale, on its worst interval."""

    horizon: int
    stage: str
    scale: float
    value: float


def worst_case(sample: Sample, table: Table) -> Point:
    """Choose the adversary on half of the seeds and measure it on the other, both ways round.

    The maximum of noisy means would be biased upward.
    """
    halves = (slice(0, None, 2), slice(1, None, 2))
    held_out, hoped, lanes, calls = [], [], [], []
    for chooser, measurer in (halves, halves[::-1]):
        means = mean_regrets(sample.targets, sample.rewards[chooser], sample.scales)
        interval, lane = np.unravel_index(means.argmax(), means.shape)
        rewards, scale = sample.rewards[measurer][:, :, [lane]], sample.scales[[lane]]
        held_out.append(regrets(sample.targets, rewards, scale)[:, interval, 0])
        hoped.append(means.max())
        lanes.append(int(lane))
        calls.append(sample.calls[measurer][:, :, lane])
    seeds = len(sample.rewards)
    value = float(np.concatenate(held_out).mean())
    variance = sum(len(half) * half.var(ddof=1) for half in held_out) / seeds**2
    # The choice is random too. How far the choosers' hopes overshot shows how much.
    variance += ((np.mean(hoped) - value) / 2) ** 2
    separations, projections, linear_calls = np.concatenate(calls).mean(axis=0).tolist()
    return Point(
        horizon=sample.horizon,
        segments=sample.segments if table is Table.DYNAMIC else None,
        path_length=sample.path_length if table is Table.DYNAMIC else None,
        queries=int(sample.queries.max()),
        seeds=seeds,
        scale=math.sqrt(sample.scales[lanes].prod()),
        value=value,
        stderr=math.sqrt(variance),
        bound=_known(sample.bound),
        idle=float(mean_regrets(sample.targets, sample.idle[..., None], np.ones(1)).max()),
        separations=separations,
        projections=projections,
        linear_calls=linear_calls,
        most_separations=float(sample.most_separations.max()),
        separation_bound=_known(sample.separation_bound),
        edge=_edge(sample, lanes),
    )


def scales_tried(sample: Sample) -> list[ScaleTried]:
    measured = mean_regrets(sample.targets, sample.rewards, sample.scales).max(axis=0)
    stages = {
        "pilot": zip(sample.pilot_scales, sample.pilot_regrets, strict=True),
        "measurement": dict(zip(sample.scales, measured, strict=True)).items(),
    }
    return [
        ScaleTried(sample.horizon, stage, scale, value)
        for stage, pairs in stages.items()
        for scale, value in pairs
    ]


def _known(number: float) -> float | None:
    return None if math.isnan(number) else number


def _edge(sample: Sample, lanes: list[int]) -> str:
    """Whether the search ran into an end of the pilot's scales, or of those measured."""
    if not len(sample.pilot_regrets):
        return ""
    if sample.pilot_regrets.argmax() == len(sample.pilot_regrets) - 1:
        return "floor"
    if sample.scales[lanes].min() == 1:
        return "ceiling"
    return "rim" if lanes[0] == lanes[1] and lanes[0] in (0, len(sample.scales) - 1) else ""
