"""`setting.rng` is a base learner's own stream, which the game's key names."""

from typing import Any, NamedTuple

import numpy as np
import pytest
from helpers import linear, make_game, make_setting, watch

from upconcave import (
    BQM0,
    FOTZO,
    OMBQ,
    SFTT,
    BaseLearner,
    Box,
    MetaFW,
    compiled,
    maximize,
    maximize_online,
)
from upconcave.games import compiled_player
from upconcave.games.oracles import LaneNoise
from upconcave.kernel import Engine


@compiled
class Jumping(NamedTuple):
    rng: Any

    def update(self, memory, gradient):
        for j in range(len(gradient)):
            memory[0][j] = self.rng.random()


class Wanderer(BaseLearner):
    """Ignores its gradients, so its points show its draws alone."""

    def learner(self, setting):
        return Jumping(setting.rng)


def last_action(recipe, key, engine=Engine.INTERPRETED, **options):
    setting = make_setting(Box(2), 40, engine, noise=0.5)
    return make_game(recipe, setting, linear(1, 1), key=key, **options).play().action


@pytest.mark.parametrize(
    "recipe", [Wanderer(), SFTT(FOTZO(OMBQ(Wanderer(), BQM0()))), MetaFW(Wanderer())], ids=repr
)
def test_the_draws_follow_the_key_alone(recipe):
    action = last_action(recipe, (1,))
    assert (last_action(recipe, (2,)) != action).all()
    assert (last_action(recipe, (1,), noise=LaneNoise(-1.0)) == action).all()
    for engine in (Engine.COMPILED, Engine.LANES):
        assert (last_action(recipe, (1,), engine) == action).all()


def test_drawing_moves_no_other_stream_and_repeats_none():
    class Still(BaseLearner):
        def __init__(self, draws):
            self.draws, self.drawn = draws, []

        def learner(self, setting):
            self.rng = setting.rng
            return self

        def update(self, memory, gradient):
            self.drawn.extend(self.rng.random(self.draws))

    def seen(learner):
        setting = make_setting(Box(2), 20, noise=0.5)
        turns, _ = watch(OMBQ(learner, BQM0()), setting, linear(1, 1))
        return [(turn.queries, turn.answers) for turn in turns]

    drawing = Still(3)
    np.testing.assert_array_equal(seen(drawing), seen(Still(0)))
    fresh = make_game(Wanderer(), make_setting(Box(2), 20), linear(1, 1)).referee
    assert drawing.drawn[0] not in (fresh.rng.random(), fresh.oracle.noise.rng.random())


@pytest.mark.parametrize("online", [False, True])
def test_the_librarys_seed_names_the_stream(online, monkeypatch):
    def found(seed):
        options = {"function_class": "general", "base": Wanderer(), "seed": seed}
        if online:
            return maximize_online([np.sum] * 20, Box(2), **options).points[-1]
        return maximize(np.sum, Box(2), horizon=20, **options).point

    point = found(1)
    assert (found(2) != point).all()
    monkeypatch.setattr(compiled_player, "WORTH_COMPILING", 0)
    assert (found(1) == point).all()
