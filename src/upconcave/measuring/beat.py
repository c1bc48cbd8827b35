"""Find the rounds in which a learner explores, by watching it in a rehearsal.

The rehearsal has draws of its own, so the adversary knows the algorithm and not its luck.
"""

import numpy as np

from upconcave.games.game import Game
from upconcave.kernel import Array

_FEWEST_MOVES = 4096


def rehearsed_beats(rehearsal: Game) -> Array:
    """For each move, the round of its first query; a move that asks nothing gets a round it lacks.

    A pattern that repeats is cut to one period, so that it stays in step with the learner.
    """
    move = rehearsal.referee.player.move
    moves = min(
        max(rehearsal.setting.horizon // move.length, 1), max(2 * move.length, _FEWEST_MOVES)
    )
    beats = np.zeros(moves, np.int64)
    for index in range(moves):
        before = rehearsal.queries
        asked = rehearsal.play(index * move.length + 1).queries > before
        beats[index] = move.slots[0] if asked else move.length
    periods = (p for p in range(1, moves // 2 + 1) if np.array_equal(beats[p:], beats[:-p]))
    return beats[: next(periods, moves)].copy()


def rounds_on_beat(beats: Array, length: int, horizon: int) -> int:
    whole, tail = divmod(horizon, length)
    cycles, rest = divmod(whole, len(beats))
    held = beats < length
    return int(cycles * held.sum() + held[:rest].sum() + (beats[rest] < tail))
