"""The referee stops each kind of cheat, and its oracles give what they should."""

import numpy as np
import pytest
from helpers import Listener, assert_mean, linear, make_game, make_setting, watch

from upconcave import BQM0, FOTZO, FOTZO2P, OGA, OMBQ, Box, Feedback, Foul, InputError
from upconcave.algorithms.recipe import Move
from upconcave.games.adversary import Adversary
from upconcave.games.game import Game

INSIDE, ELSEWHERE, OUTSIDE = [0.5, 0.5], [0.2, 0.5], [1.0 + 1e-6, 0.5]


class Stubborn:
    """Makes the same move for ever."""

    shares_samples = outputs_last = queries_the_cube = False

    def __init__(
        self, feedback, action=INSIDE, queries=(INSIDE,), slots=(0,), length=1, count=None
    ):
        self.feedback, self.count = Feedback(feedback), len(queries) if count is None else count
        self.move = Move(np.array(action), np.array(queries), np.array(slots), length)

    def start(self, setting):
        return self

    def propose(self, rng):
        return self.count

    def update(self, answers):
        pass


def play(player):
    return make_game(player, make_setting(Box(2), 6), linear(1, 1)).play()


TWO = {"queries": [INSIDE, ELSEWHERE], "slots": [0, 0]}
CHEATS = {
    "plays outside": (Stubborn("gradient", action=OUTSIDE), "outside the set"),
    "queries outside": (Stubborn("value", queries=[OUTSIDE]), "outside the set"),
    "plays NaN": (Stubborn("gradient", action=[np.nan, 0.5]), "NaN|outside"),
    "queries NaN": (Stubborn("gradient", queries=[[0.5, np.nan]]), "NaN|outside"),
    "looks elsewhere": (Stubborn("bandit", queries=[ELSEWHERE]), "did not play"),
    "looks at NaN": (Stubborn("bandit", queries=[[0.5, np.nan]]), "did not play"),
    "looks twice": (Stubborn("semibandit", **TWO), "two points"),
    "looks twice in a block": (Stubborn("bandit", **TWO, length=3), "two points"),
    "looks ahead": (Stubborn("gradient", slots=[3], length=3), "outside its move"),
    "looks back": (Stubborn("gradient", slots=[-1]), "outside its move"),
    "asks too much": (Stubborn("gradient", count=2), "more queries"),
}


@pytest.mark.parametrize(("player", "reason"), CHEATS.values(), ids=CHEATS)
def test_a_cheat_is_a_foul(player, reason):
    with pytest.raises(Foul, match=reason):
        play(player)


def roaming(feedback, **move):
    player = Stubborn(feedback, **move)
    player.queries_the_cube = True
    return make_game(player, make_setting(Box(2, upper=0.6), 6), linear(1, 1)).play()


def test_a_declared_query_may_leave_the_set():
    assert roaming("gradient", queries=[[1.0, 0.0]]).queries == 6


@pytest.mark.parametrize(
    ("feedback", "move", "reason"),
    [
        ("gradient", {"queries": [OUTSIDE]}, "outside the unit cube"),
        ("gradient", {"queries": [[0.5, np.nan]]}, "outside the unit cube"),
        ("gradient", {"action": [1.0, 0.0]}, "outside the set"),
        ("semibandit", {"queries": [[1.0, 0.0]], "length": 3}, "outside the set"),
    ],
)
def test_the_cube_is_only_for_queries_that_are_not_played(feedback, move, reason):
    with pytest.raises(Foul, match=reason):
        roaming(feedback, **move)


def test_a_move_must_last_a_round():
    with pytest.raises(InputError, match="length"):
        make_game(Stubborn("gradient", length=0), make_setting(Box(2), 6), linear(1, 1))


def test_a_query_costs_a_round_only_where_it_is_played():
    move = {"queries": [INSIDE, ELSEWHERE], "slots": [2, 0], "length": 3}
    assert play(Stubborn("value", **move)).rewards.item() == pytest.approx(6)
    assert play(Stubborn("bandit", **move)).rewards.item() == pytest.approx(6 - 2 * 0.3)


@pytest.mark.parametrize(
    ("recipe", "offered", "noise", "horizon", "reason"),
    [
        (OMBQ(OGA(), BQM0()), "semibandit", 0.0, 6, "needs gradient"),
        (OGA(), "value", 0.0, 6, "needs semibandit"),
        (FOTZO(OGA()), "bandit", 0.0, 6, "needs value"),
        (FOTZO2P(OGA()), "value", 0.0, 6, "needs exact"),
        (FOTZO2P(OGA()), "exact", 0.5, 6, "no noise"),
        (OGA(), "gradient", 0.0, 7, "horizon"),
    ],
)
def test_a_mismatched_game_is_refused(recipe, offered, noise, horizon, reason):
    setting, adversary = (
        make_setting(Box(2), 6, noise=noise),
        Adversary.fixed(linear(1, 1), horizon),
    )
    with pytest.raises(InputError, match=reason):
        Game(recipe, setting, adversary, Feedback(offered))


@pytest.mark.parametrize("values", [False, True])
def test_noise_is_a_fair_sign_that_does_not_shrink_with_the_function(values):
    recipe, slopes = FOTZO(Listener()) if values else Listener(), np.array([1.0, 2.0, 3.0, 4.0])
    turns, _ = watch(recipe, make_setting(Box(4), 2000, noise=0.5), linear(*slopes), scales=0.01)
    truth = [[turn.queries[0] @ slopes] if values else slopes for turn in turns]
    signs = np.array([turn.answers[0] for turn in turns]) - 0.01 * np.array(truth)
    signs /= 0.5 if values else 0.25
    np.testing.assert_allclose(np.abs(signs), 1)
    signs = signs.ravel()
    assert_mean(np.column_stack([signs[1:], signs[1:] * signs[:-1]]), 0, precision=0.1)
