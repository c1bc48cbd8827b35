"""The raw scores of one experiment at one horizon."""

from dataclasses import dataclass

import numpy as np

from upconcave.kernel import LANES, Array

PILOT_SCALES = 2.0 ** (-1.5 * np.arange(LANES))


@dataclass(frozen=True)
class Sample:
    """A stretch is a part of the game that is scored apart: a segment for adaptive regret."""

    horizon: int
    first_seed: int
    segments: int
    path_length: float
    bound: float  # NaN where there is none
    separation_bound: float
    pilot_scales: Array  # empty where the probe is not scaled
    pilot_regrets: Array
    scales: Array
    targets: Array  # stretch × comparator
    rewards: Array  # seed × stretch × scale
    idle: Array  # seed × stretch
    queries: Array  # seed
    calls: Array  # seed × oracle × scale
    most_separations: Array  # seed


def regrets(targets: Array, rewards: Array, scales: Array) -> Array:
    """α-regret, seed × interval × scale, against the best fixed comparator on each interval."""
    starts, ends = np.triu_indices(len(targets) + 1, k=1)
    wanted = np.pad(targets, ((1, 0), (0, 0))).cumsum(axis=0)
    earned = np.pad(rewards, ((0, 0), (1, 0), (0, 0))).cumsum(axis=1)
    best = (wanted[ends] - wanted[starts]).max(axis=1)
    return best[:, None] * scales - (earned[:, ends] - earned[:, starts])


def mean_regrets(targets: Array, rewards: Array, scales: Array) -> Array:
    """The mean over seeds, interval × scale. It is taken before any maximum."""
    return regrets(targets, rewards.mean(axis=0, keepdims=True), scales)[0]
