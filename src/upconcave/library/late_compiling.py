"""Interpret a game at first, and compile its player once the game has proved long.

A choice made from the horizon would leave a run just below the threshold slower than one above it.
"""

from typing import Any

from upconcave.games.compiled_player import compiled_if_long
from upconcave.games.game import Game
from upconcave.games.referee import Referee
from upconcave.kernel import Array, Stream

_FORESIGHT = 16  # a game is expected to last this many times as long as it has


class _Steps:
    """Stands in for the player and the boundary. It counts moves, so a seed fixes the switch."""

    def __init__(self, referee: Referee) -> None:
        self._plain = self._current = referee
        self._moves = 0

    @property
    def move(self) -> Any:
        return self._plain.player.move

    def propose(self, rng: Stream) -> int:
        self._moves += 1
        if self._moves.bit_count() == 1 and self._current is self._plain:
            self._review()
        return self._current.player.propose(rng)

    def update(self, answers: Array) -> None:
        self._current.player.update(answers)

    def check(self, x: Array) -> None:
        self._current.boundary.check(x)

    def _review(self) -> None:
        reviewed = (1 << self._moves.bit_length()) // 2
        self._current = compiled_if_long(self._plain, _FORESIGHT * reviewed * self.move.length)

    def __getstate__(self) -> tuple[Referee, int]:
        return self._plain, self._moves

    def __setstate__(self, state: tuple[Referee, int]) -> None:
        self._plain, self._moves = state
        self._review()


def compiling_late(game: Game) -> Game:
    """For an interpreted game that has not begun."""
    steps: Any = _Steps(game.referee)
    game.referee = game.referee._replace(player=steps, boundary=steps)
    return game
