"""A game stepped by `ask` and `tell` is the game that `play` plays."""

import numpy as np
import pytest
from helpers import build, gradient_of, linear, make_game, make_setting, monotone_quadratic

from upconcave import BQM0, OGA, OMBQ, Box, Budget, Foul, InputError
from upconcave.games.adversary import Adversary
from upconcave.games.game import Game
from upconcave.kernel import Engine

OBJECTIVES = tuple(monotone_quadratic(3, seed) for seed in range(3))
EDGES = np.array([0, 7, 14, 15, 16, 18, 45, 46, 80, 100, 101])
SCHEDULE = np.arange(len(EDGES) - 1) % 3
OF_ROUND = np.repeat(SCHEDULE, np.diff(EDGES))
CUT_SHORT = "SFTT(FOTZO(OMBQ(SO_OGA(), BQN(), samples=2)), block=7)"


def new_game(expression, engine=Engine.INTERPRETED):
    recipe, setting = build(expression), make_setting(Budget(3, at_most=1.5), 101, engine)
    adversary = Adversary(OBJECTIVES, SCHEDULE, EDGES, scales(engine))
    return Game(recipe, setting, adversary, recipe.feedback, (4,))


def scales(engine):
    return 2.0 ** -np.arange(engine.width)


def step(game):
    now, move, answers = game.rounds, game.ask(), []
    for query, slot in zip(move.queries, move.slots, strict=True):
        f, first_order = OBJECTIVES[OF_ROUND[now + slot]], game.recipe.feedback.first_order
        by_lane = [gradient_of(f, x) if first_order else [f.value(x)] for x in query.T]
        answers.append(np.transpose(by_lane) * scales(game.setting.engine))
    game.tell(answers)
    assert game.rounds == now + move.length
    return move


def assert_same(game, other):
    for result in ("rewards", "action", "calls", "queries", "rounds"):
        np.testing.assert_array_equal(getattr(game, result), getattr(other, result))


@pytest.mark.parametrize(
    ("expression", "engine"),
    [
        ("OMBQ(IA(), BQM0())", Engine.INTERPRETED),
        ("STB(SO_OGA())", Engine.INTERPRETED),
        ("FOTZO2P(OGA())", Engine.INTERPRETED),
        ("MetaFW(theta=0.25)", Engine.INTERPRETED),
        ("BanditFW()", Engine.INTERPRETED),
        ("SCGPP()", Engine.INTERPRETED),
        *((CUT_SHORT, engine) for engine in Engine),
    ],
)
def test_stepping_equals_playing(expression, engine):
    game = new_game(expression, engine)
    while game.rounds < 101:
        step(game)
    assert_same(game, new_game(expression, engine).play())


def test_steps_and_play_mix_and_a_short_last_block_asks_nothing():
    game = new_game(CUT_SHORT).play(10)
    assert len(step(game).queries) == 2
    last = step(game.play(98))
    assert (last.length, len(last.queries)) == (3, 0)
    assert_same(game, new_game(CUT_SHORT).play())
    with pytest.raises(InputError, match="game is over"):
        game.ask()


def test_the_halves_must_alternate():
    game = new_game("OGA()")
    with pytest.raises(InputError, match="call ask before tell"):
        game.tell(np.ones((1, 3, 1)))
    game.ask()
    for out_of_turn in (game.ask, game.play):
        with pytest.raises(InputError, match="call tell first"):
            out_of_turn()


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        (np.ones((1, 1, 1)), r"shape \(1, 3, 1\).* not \(1, 1, 1\)"),
        ([], "shape"),
        (np.full((1, 3, 1), np.nan), "finite"),
        ([[1], [1, 2]], "real numbers"),
        (None, "real numbers"),
    ],
)
def test_bad_answers_are_refused_and_can_be_put_right(answers, message):
    game = new_game("OGA()")
    move = game.ask()
    with pytest.raises(InputError, match=message):
        game.tell(answers)
    game.tell(gradient_of(OBJECTIVES[0], move.queries[0, :, 0])[None, :, None])
    assert_same(game.play(), new_game("OGA()").play())


class Unscorable:
    def __init__(self, worth):
        self.value, self.gradient = lambda x: worth, linear(1, 1).gradient


@pytest.mark.parametrize("worth", [np.nan, np.inf])
@pytest.mark.parametrize("place", range(3))
def test_a_reward_that_is_not_finite_is_caught_in_any_segment_played(worth, place):
    objectives = [linear(1, 1)] * 4
    objectives[1 + place] = Unscorable(worth)
    game = make_game(OGA(), make_setting(Box(2), 8), *objectives).play(2)
    with pytest.raises(Foul, match="NaN or an infinite"):
        game.play()


def test_a_stepped_game_checks_its_rewards_too():
    game = make_game(OGA(), make_setting(Box(2), 8), Unscorable(np.nan))
    with pytest.raises(Foul, match="NaN or an infinite"):
        game.ask()


def test_a_given_oracle_answers_the_queries():
    class Contrary:
        def answer(self, objective, scale, x, i, answers):
            answers[i] = -1.0

    game = make_game(OMBQ(OGA(), BQM0()), make_setting(Box(2), 50), linear(1, 1), oracle=Contrary())
    assert not game.play().action.any()
