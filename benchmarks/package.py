"""The package as a contender."""

from itertools import product

import numpy as np

from benchmarks.cases import KEY, SCALES, Case
from benchmarks.measure import Run, cpu_seconds
from benchmarks.objective import OVERLAP, PathBilinear
from upconcave.algorithms.recipe import Setting
from upconcave.games.adversary import Adversary
from upconcave.games.game import Game
from upconcave.games.oracles import AS_DRAWN, LaneNoise
from upconcave.kernel import Array, Engine


def loaded_game(
    case: Case, engine: Engine, scales: Array = SCALES, noise: LaneNoise = AS_DRAWN
) -> Game:
    """A game with its machine code in place, and no round played."""
    targets = tuple(PathBilinear(weights, OVERLAP) for weights in case.weights)
    setting = Setting.of(case.domain, case.horizon, case.functions, engine)
    adversary = Adversary.in_equal_segments(targets, [0, 1], case.horizon, scales)
    return Game(case.recipe, setting, adversary, case.recipe.feedback, KEY, noise=noise).play(0)


def run(case: Case, engine: Engine, scales: Array = SCALES) -> Run:
    games = [loaded_game(case, engine, share) for share in scales.reshape(-1, engine.width)]
    seconds = sum(cpu_seconds(game.play) for game in games)
    rewards = np.hstack([game.rewards for game in games])
    return Run(seconds / (len(scales) * case.horizon), rewards)


def run_with_own_noise(case: Case) -> Run:
    """As a seed is measured: the first four scales, each with two noises and their negatives."""
    copies, signs, scales = np.array(list(product(range(2), (1, -1), SCALES[:4]))).T
    game = loaded_game(case, Engine.LANES, scales, LaneNoise(signs, copies.astype(int)))
    return Run(cpu_seconds(game.play) / (len(scales) * case.horizon), game.rewards[:, :4])
