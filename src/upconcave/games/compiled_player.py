"""Compile the player and the boundary's check, and leave the referee to call plain Python."""

from typing import Any, NamedTuple

import numpy as np

from upconcave.algorithms.recipe import Player
from upconcave.games.referee import Boundary, Referee
from upconcave.kernel import Array, Engine, Stream, compiled
from upconcave.kernel.engine import can_compile, parts

_PROPOSE, _UPDATE, _CHECK = range(3)
# Moves times the numbers that a move works on. The interpreter takes a few seconds for this many.
WORTH_COMPILING = 2_000_000


@compiled
class Steps(NamedTuple):
    player: Player
    rng: Stream
    answers: Array
    boundary: Boundary
    point: Array

    def run(self, step: int) -> int:
        if step == _PROPOSE:
            return self.player.propose(self.rng)
        if step == _UPDATE:
            self.player.update(self.answers)
        else:
            self.boundary.check(self.point)
        return 0


class CompiledSteps:
    """Stands in for the referee's player and boundary. It shares their arrays and streams."""

    def __init__(self, steps: Steps) -> None:
        self.move, self._point = steps.player.move, steps.point
        self._run = Engine.COMPILED.load(steps, len(steps.point))

    def propose(self, rng: Stream) -> int:
        return self._run(_PROPOSE)

    def update(self, answers: Array) -> None:
        self._run(_UPDATE)

    def check(self, x: Array) -> None:
        self._point[:] = x
        self._run(_CHECK)


def compiled_if_long(referee: Referee, horizon: int) -> Referee:
    """Decided by size and not by the clock, so that a seed always takes the same path."""
    player = referee.player
    point = np.zeros_like(player.move.action)
    steps = Steps(player, referee.rng, referee.answers, referee.boundary, point)
    numbers = sum(part.size for part in parts(steps) if isinstance(part, np.ndarray))
    if numbers * (horizon // player.move.length) < WORTH_COMPILING or not can_compile(steps):
        return referee
    stand_in: Any = CompiledSteps(steps)
    return referee._replace(player=stand_in, boundary=stand_in)
