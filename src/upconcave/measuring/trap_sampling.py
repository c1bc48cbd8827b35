"""Find the worst lure at one horizon, and measure it.

The share falls with the bait and then jumps, where the learner escapes. So the least lies at a
cliff, which a coarse sweep misses by up to a step.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from upconcave.kernel import LANES, Array, Engine
from upconcave.measuring.experiment import MIN_SEEDS, Experiment
from upconcave.measuring.lures import BEAT, Lure, higher, refined, sweeps_of, without_bait
from upconcave.measuring.progress import Progress, Step, silent
from upconcave.measuring.shares import TrapSample, least_share
from upconcave.measuring.trap_games import MEASUREMENT, PILOT, SURVEY, TrapGames

MOST_SEEDS = 32
_STAGES = {SURVEY: "trap survey", PILOT: "trap pilot", MEASUREMENT: "trap measurement"}
_MOST_REFINED, _USUALLY_REFINED = 8, 5
_NEAR_THE_WORST = 0.1  # more than a step of a built-in survey can hide
_GUARDS = 2  # lanes that the measurement leaves for lures without a bait
_DISAPPOINTING, _MORE_SEEDS = 0.04, 4


def sample_traps(
    experiment: Experiment, horizon: int, seeds: int, progress: Progress = silent
) -> TrapSample:
    search = _Search(TrapGames(experiment, horizon), progress)
    lures, hoped = search.pilot(search.survey(), max(seeds // 16, 1))
    sample = search.measure(lures, range(seeds))
    # A pilot can be held, by luck, at baits from which the learner mostly escapes.
    if lures != [BEAT] and sample.least_mean > hoped + _DISAPPOINTING:
        further = search.measure(
            higher(search.traps[lures[0].trap], lures), range(seeds, 2 * seeds)
        )
        sample = min(sample, further, key=lambda tried: tried.least_mean)
    # So can a few seeds that choose the bait. The others then escape, and the interval is wide.
    if least_share(sample).is_vague and seeds < MOST_SEEDS:
        more = min(_MORE_SEEDS * seeds, MOST_SEEDS)
        sample = search.measure(sample.lures, range(2 * seeds, 2 * seeds + more))
    return sample


def usual_runs(experiment: Experiment) -> int:
    sweeps = _sweeps(experiment)
    surveyed = math.ceil(sum(map(len, sweeps)) / LANES)
    return surveyed + min(len(sweeps), _USUALLY_REFINED) + MIN_SEEDS


class _Search:
    def __init__(self, games: TrapGames, progress: Progress) -> None:
        self.games, self.traps, self._progress = games, games.traps, progress

    def survey(self) -> list[list[Lure]]:
        """Try every lure once, and refine the sweeps that may hold the worst."""
        sweeps = _sweeps(self.games.experiment) + [[BEAT]] * self.games.has_beat
        tried = sorted(self._play(sweeps, SURVEY, range(1)), key=lambda pair: pair[1].min())
        near = [pair for pair in tried if pair[1].min() <= tried[0][1].min() + _NEAR_THE_WORST]
        return [self._finer(*pair, reach=(1, 1), size=LANES) for pair in near[:_MOST_REFINED]]

    def pilot(self, sweeps: Sequence[list[Lure]], seeds: int) -> tuple[list[Lure], float]:
        """The lures around the worst of all, and its share."""
        tried = self._play(sweeps, PILOT, range(seeds))
        sweep, shares = min(tried, key=lambda pair: pair[1].mean(axis=0).min())
        reach = (1, 1) if sweep[0].quiet else (1, 4)  # noise blurs a cliff, and the least is above
        return self._finer(sweep, shares, reach, LANES - _GUARDS), shares.mean(axis=0).min()

    def measure(self, lures: list[Lure], seeds: range) -> TrapSample:
        experiment = self.games.experiment
        plain = _sweeps(experiment)[0][0]
        own = plain if lures == [BEAT] else without_bait(self.traps[lures[0].trap], lures[0])
        guards = [own, plain] if own.trap == plain.trap else [own]
        (_, unbaited), (_, shares) = self._play([guards, lures], MEASUREMENT, seeds)
        earned = float(unbaited.mean(axis=0).min())
        # Another trap needs runs of its own, so they are played only if a verdict may rest on them.
        if plain not in guards and shares.mean(axis=0).min() < experiment.alpha:
            ((_, unbaited),) = self._play([[plain]], MEASUREMENT, seeds[:MIN_SEEDS])
            earned = min(earned, float(unbaited.mean()))
        return TrapSample(self.games.horizon, self.games.queries, lures, shares.tolist(), earned)

    def _play(
        self, sweeps: Sequence[list[Lure]], stage: int, seeds: range
    ) -> list[tuple[list[Lure], Array]]:
        """Each sweep with its shares, seed × lure."""
        games, shares = self.games, []
        batches = games.batches([lure for sweep in sweeps for lure in sweep])
        for done, repetition in enumerate(seeds, start=1):
            shares.append(np.concatenate([games.shares(b, stage, repetition) for b in batches]))
            compiled = batches[0].engine is Engine.LANES
            self._progress(Step(_STAGES[stage], games.horizon, done, len(seeds), compiled))
        ends = np.cumsum(list(map(len, sweeps)))[:-1]
        return list(zip(sweeps, np.split(np.array(shares), ends, axis=1), strict=True))

    def _finer(
        self, sweep: list[Lure], shares: Array, reach: tuple[int, int], size: int
    ) -> list[Lure]:
        if sweep == [BEAT]:
            return sweep
        worst = int(shares.mean(axis=0).argmin())
        return refined(self.traps[sweep[0].trap], sweep, worst, reach, size)


def _sweeps(experiment: Experiment) -> list[list[Lure]]:
    """Noise on a gradient can shake a learner out of a trap, and an oracle need not add any."""
    quiets = (False, True) if experiment.noise and experiment.feedback.first_order else (False,)
    return [
        [replace(lure, quiet=quiet) for lure in sweep]
        for trap in experiment.probe.traps
        for quiet in quiets
        for sweep in sweeps_of(trap)
    ]
