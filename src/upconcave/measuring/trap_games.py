"""An experiment's games on lures at one horizon, scored as shares of the optimum."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from upconcave.algorithms.recipe import Player, Setting
from upconcave.games.adversary import Adversary
from upconcave.games.game import Game
from upconcave.games.oracles import AS_DRAWN, LaneNoise
from upconcave.kernel import Array, Engine
from upconcave.kernel.engine import can_compile
from upconcave.measuring.beat import rehearsed_beats, rounds_on_beat
from upconcave.measuring.experiment import Experiment, Table, stream_of
from upconcave.measuring.lures import BEAT, Lure, objective_of, optimum_of, scale_of
from upconcave.problems.objective import Objective

REHEARSAL, SURVEY, PILOT, MEASUREMENT, WITNESS = range(5)
_STREAM = stream_of("traps")  # one for all rows, so that those with one stack can share games
_GLIMPSED_ROUNDS = 16


class Batch(NamedTuple):
    """Lures that are played side by side."""

    adversary: Adversary
    start: Array | None
    optima: Array
    engine: Engine
    objectives: Sequence[Objective]  # one for each lure; any further lanes repeat the last
    noise: LaneNoise = AS_DRAWN


class TrapGames:
    def __init__(self, experiment: Experiment, horizon: int) -> None:
        self.experiment, self.horizon, self.probe = experiment, horizon, experiment.probe
        self.traps = {trap.name: trap for trap in self.probe.traps}
        self.queries = 0  # in the last game played

    @cached_property
    def has_beat(self) -> bool:
        """Offline there is one function, and a learner that asks in every round has no beat."""
        if self.experiment.table is Table.OFFLINE:
            return False
        if self._player.move.length > 1:
            return True
        glimpse = self.game(self._unbeaten(Engine.INTERPRETED), REHEARSAL, 0)
        counts = [glimpse.play(until).queries for until in range(1, _GLIMPSED_ROUNDS + 1)]
        return len(set(counts)) < min(_GLIMPSED_ROUNDS, self.horizon)

    def batches(self, lures: Sequence[Lure]) -> list[Batch]:
        found = []
        for _, group in groupby(lures, key=lambda lure: lure.trap):
            members = list(group)
            engine = self.engine(members[0])
            for first in range(0, len(members), engine.width):
                found.append(self.batch(members[first : first + engine.width], engine))
        return found

    def engine(self, lure: Lure) -> Engine:
        objectives = self.probe.targets if lure == BEAT else [self.traps[lure.trap].objective]
        oracles = self.probe.domain.oracles(Engine.INTERPRETED)
        compiles = can_compile((self._player, oracles, *objectives))
        return Engine.LANES if compiles else Engine.INTERPRETED

    def batch(self, lures: Sequence[Lure], engine: Engine) -> Batch:
        if lures[0] == BEAT:
            return self._beat(engine)
        trap = self.traps[lures[0].trap]
        filled = [*lures, *[lures[-1]] * (engine.width - len(lures))]
        members = [objective_of(trap, lure) for lure in filled]
        # Every field that a trap of this type searches is wide, so that the traps share code.
        alike = [t for t in self.traps.values() if type(t.objective) is type(trap.objective)]
        fields = {field for other in alike for field in other.search}
        wide = {field: engine.each([getattr(m, field) for m in members]) for field in fields}
        scales = np.array([scale_of(self.probe, trap, lure) for lure in filled])
        optima = np.array([optimum_of(self.probe, trap, lure) for lure in lures])
        objective = trap.objective._replace(**wide)
        adversary = Adversary.in_equal_segments((objective,), [0], self.horizon, scales)
        start = self.probe.domain.as_point(trap.start)
        noise = LaneNoise([float(not lure.quiet) for lure in filled])
        return Batch(adversary, start, optima, engine, members[: len(lures)], noise)

    def game(self, batch: Batch, stage: int, repetition: int) -> Game:
        experiment, setting = self.experiment, self._setting(batch.engine, batch.start)
        key = (experiment.seed, _STREAM, self.horizon, stage, repetition)
        recipe, feedback = experiment.recipe, experiment.feedback
        return Game(recipe, setting, batch.adversary, feedback, key, noise=batch.noise)

    def rehearsal(self, lure: Lure, engine: Engine) -> Game:
        return self.game(self.batch([lure], engine), REHEARSAL, 0)

    def shares(self, batch: Batch, stage: int, repetition: int) -> Array:
        """Each lure's mean reward, or that of the output. Twins would cancel little luck here."""
        game = self.game(batch, stage, repetition).play()
        self.queries = game.queries
        if self.experiment.recipe.outputs_last:
            earned = np.array(
                [f.value(x) for f, x in zip(batch.objectives, game.action.T, strict=False)]
            )
        else:
            earned = (game.rewards[0] / batch.adversary.scales)[: len(batch.optima)] / self.horizon
        return earned / batch.optima

    def _setting(self, engine: Engine, start: Array | None) -> Setting:
        functions = replace(self.probe.functions, noise=self.experiment.noise)
        return Setting.of(self.probe.domain, self.horizon, functions, engine, start)

    @cached_property
    def _player(self) -> Player:
        return self.experiment.recipe.start(self._setting(Engine.INTERPRETED, None))

    def _beat(self, engine: Engine) -> Batch:
        """The probe's second target, but for its first in the rounds that a rehearsal explored."""
        batch = self._unbeaten(engine)
        beats = rehearsed_beats(self.game(batch, REHEARSAL, 0))
        off = rounds_on_beat(beats, self._player.move.length, self.horizon) / self.horizon
        optimum = (self.probe.worth(self.probe.comparators) @ [off, 1 - off]).max()
        adversary = replace(batch.adversary, beats=beats)
        return batch._replace(adversary=adversary, optima=np.array([optimum]))

    def _unbeaten(self, engine: Engine) -> Batch:
        """Its beat falls in no round. Having one lets the rehearsal share the game's code."""
        targets, never = tuple(self.probe.targets)[::-1], np.array([self._player.move.length])
        adversary = replace(Adversary.in_equal_segments(targets, [0], self.horizon), beats=never)
        return Batch(adversary, None, np.ones(1), engine, targets[:1])
