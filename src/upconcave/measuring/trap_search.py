"""Search a probe's traps for the least share of the optimum, in the same way for every row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from upconcave.kernel import LANES, Array, Engine
from upconcave.measuring.arena import Arena
from upconcave.measuring.bank import pilot_seeds
from upconcave.measuring.experiment import MAX_HORIZON, MIN_HORIZON, Experiment, Table
from upconcave.measuring.lures import BEAT, Lure, refined, sweeps_of, without_bait
from upconcave.measuring.progress import Progress, Step, silent
from upconcave.measuring.shares import (
    LeastShare,
    TrapSample,
    falls_short,
    is_stuck,
    least_share,
)
from upconcave.measuring.trap_games import MEASUREMENT, PILOT, REHEARSAL, SURVEY, TrapGames
from upconcave.measuring.witness import Witness, trace

USUAL_MINUTES = 1  # that a lengthened horizon may cost
_STAGES = {SURVEY: "trap survey", PILOT: "trap pilot", MEASUREMENT: "trap measurement"}
_SWEEPS_REFINED = 5
_NEAR_THE_WORST = 0.1  # more than a step of a built-in survey can hide
_FACTOR, _LENGTHENINGS = 4, 2
_FEWEST_SEEDS, _MOST_SEEDS, _SHARE_FOR_SEEDS = 6, 64, 1 / 60
_HARDLY_CLOSING = -0.1  # a shortfall that falls more slowly than T to this power is not waited for
_MOVES_TO_FORGET, _FAINT = 3, 1e-3
_IGNORES_START = "its learner ignores its start"


@dataclass(frozen=True)
class TrapRecord:
    """All that was played, by rising horizon; or else the reason why nothing was."""

    untested: str
    samples: list[TrapSample]
    witness: Witness | None

    @property
    def points(self) -> list[LeastShare]:
        return [least_share(sample) for sample in self.samples]


def search_traps(experiment: Experiment, seconds: float, progress: Progress = silent) -> TrapRecord:
    """Play at the experiment's last horizon. A share below α there calls for more horizons.

    Two shorter ones show whether the shortfall is closing. While it is neither forgiven nor plainly
    stuck, the games are lengthened, if the next horizon's estimated cost is within `seconds`.
    """
    reason = why_untested(experiment)
    if reason not in ("", _IGNORES_START):
        return TrapRecord(reason, [], None)
    last, alpha = experiment.horizons[-1], experiment.alpha
    samples = [sample_traps(experiment, last, seconds, progress)]
    if least_share(samples[0]).share < alpha:
        shorter = [early for early in (last // _FACTOR**2, last // _FACTOR) if early >= MIN_HORIZON]
        samples[:0] = [sample_traps(experiment, early, seconds, progress) for early in shorter]
    for _ in range(_LENGTHENINGS):
        points, longer = [least_share(s) for s in samples], _FACTOR * samples[-1].horizon
        if _plainly_stuck(points, alpha) or not falls_short(points, alpha):
            break
        if longer > MAX_HORIZON or search_seconds(experiment, longer, seconds) > seconds:
            break
        samples.append(sample_traps(experiment, longer, seconds, progress))
    # Being stuck refutes a claim from any start, but escaping from another start shows nothing.
    if reason and not _plainly_stuck([least_share(s) for s in samples], alpha):
        return TrapRecord(reason, [], None)
    games = TrapGames(experiment, samples[-1].horizon)
    return TrapRecord("", samples, trace(games, samples[-1].worst, len(samples)))


def sample_traps(
    experiment: Experiment, horizon: int, seconds: float, progress: Progress = silent
) -> TrapSample:
    """Survey every trap, refine the sweeps that may hold the worst, and measure the worst again.

    The share falls with the bait and then jumps, where the learner escapes. So the least lies at
    a cliff, which a coarse sweep misses by up to a step.
    """
    games, count = TrapGames(experiment, horizon), _seeds(experiment, horizon, seconds)

    def play(sweeps: Sequence[Sequence[Lure]], stage: int, seeds: int) -> list[Array]:
        """Each sweep's shares, seed × lure."""
        batches, shares = games.batches([lure for sweep in sweeps for lure in sweep]), []
        for repetition in range(seeds):
            shares.append(np.concatenate([games.shares(b, stage, repetition) for b in batches]))
            compiled = batches[0].engine is Engine.LANES
            progress(Step(_STAGES[stage], horizon, repetition + 1, seeds, compiled))
        return np.split(np.array(shares), np.cumsum(list(map(len, sweeps)))[:-1], axis=1)

    def finer(sweep: list[Lure], shares: Array, reach: int, size: int) -> list[Lure]:
        worst = int(shares.mean(axis=0).argmin())
        if sweep == [BEAT]:
            return sweep
        return refined(games.traps[sweep[0].trap], sweep, worst, reach, size)

    sweeps = _sweeps(experiment)
    guards = [sweeps[0][0]]
    sweeps += [[BEAT]] * games.has_beat
    survey = sorted(zip(sweeps, play(sweeps, SURVEY, 1), strict=True), key=lambda s: s[1].min())
    near = [pair for pair in survey if pair[1].min() <= survey[0][1].min() + _NEAR_THE_WORST]
    sweeps = [finer(*pair, reach=1, size=LANES) for pair in near[:_SWEEPS_REFINED]]
    pilot = zip(sweeps, play(sweeps, PILOT, pilot_seeds(count)), strict=True)
    lures = finer(*min(pilot, key=lambda s: s[1].mean(axis=0).min()), reach=2, size=LANES - 2)
    if lures != [BEAT]:
        guards.append(without_bait(games.traps[lures[0].trap], lures[0]))
    unbaited, shares = play([guards, lures], MEASUREMENT, count)
    earned = float(unbaited.mean(axis=0).min())
    return TrapSample(horizon, games.queries, lures, shares.tolist(), earned)


def search_seconds(experiment: Experiment, horizon: int, seconds: float) -> float:
    """An estimate for one horizon."""
    lures = sum(map(len, _sweeps(experiment)))
    surveyed, count = -(-lures // LANES), _seeds(experiment, horizon, seconds)
    banks = surveyed + pilot_seeds(count) * min(surveyed, _SWEEPS_REFINED) + count
    return banks * _seed_seconds(experiment, horizon)


def _sweeps(experiment: Experiment) -> list[list[Lure]]:
    """Noise on a gradient can shake a learner out of a trap, and an oracle need not add any."""
    sweeps = [sweep for trap in experiment.probe.traps for sweep in sweeps_of(trap)]
    if experiment.noise and experiment.feedback.first_order:
        sweeps += [[replace(lure, quiet=True) for lure in sweep] for sweep in sweeps]
    return sweeps


def _seeds(experiment: Experiment, horizon: int, seconds: float) -> int:
    """By cost alone, and not the row's own number, so that rows with one stack share a search."""
    affordable = int(_SHARE_FOR_SEEDS * seconds / _seed_seconds(experiment, horizon))
    return min(max(affordable, _FEWEST_SEEDS), _MOST_SEEDS)


def why_untested(experiment: Experiment) -> str:
    """A trap says little of a learner that will not begin in it."""
    if not experiment.probe.traps:
        return "its class has no traps"
    if experiment.recipe.walks_from_origin:
        return ""
    games = TrapGames(experiment, experiment.horizons[-1])
    for trap in experiment.probe.traps:
        batch = games.batch(sweeps_of(trap)[0][-1:], Engine.INTERPRETED)
        faint = batch._replace(adversary=replace(batch.adversary, scales=_FAINT))
        usual = games.game(faint._replace(start=None), REHEARSAL, 0)
        rounds = _MOVES_TO_FORGET * usual.referee.player.move.length
        usual.play(rounds)
        try:
            moved = games.game(faint, REHEARSAL, 0).play(rounds)
        except Exception:  # it has just played from the centre, so the start is the cause
            return "its learner cannot begin at a trap's start"
        from_centre = np.allclose(trap.start, experiment.probe.domain.center)
        if not from_centre and np.array_equal(moved.action, usual.action):
            return _IGNORES_START
    return ""


def _plainly_stuck(points: Sequence[LeastShare], alpha: float) -> bool:
    return is_stuck(points, alpha, [point.horizon**_HARDLY_CLOSING for point in points])


def _seed_seconds(experiment: Experiment, horizon: int) -> float:
    """A trap is one segment, whatever the table."""
    table = Table.ONLINE if experiment.table is Table.ADAPTIVE else experiment.table
    return Arena(replace(experiment, table=table, ray=None), horizon).seed_seconds()
