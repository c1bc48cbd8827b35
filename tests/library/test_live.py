import math
import pickle

import numpy as np
import pytest

from upconcave import (
    IA,
    OGA,
    SO_OGA,
    Box,
    Budget,
    InputError,
    MetaFW,
    OnlineMaximizer,
    maximize_online,
)
from upconcave.games import compiled_player

SIMPLEX = Budget(2, at_most=1)
PRICES = np.random.default_rng(0).random((600, 2)) * [1.0, 0.3]
FEEDBACKS = ["gradient", "semibandit", "exact", "value", "bandit"]
BOUNDS = {"gradient_bound": 1.1, "value_bound": 1.0}


def learner(feedback="gradient", **options):
    return OnlineMaximizer(SIMPLEX, **{"function_class": "origin", "feedback": feedback} | options)


def play(live, feedback, until):
    """Only the function of the present round is ever used."""
    points = []
    for prices in PRICES[live.rounds : until]:
        request = live.ask()
        points.append(request.point)
        if "bandit" in feedback:
            assert request.queries.tolist() in ([], [request.point.tolist()])
        first_order = feedback in ("gradient", "semibandit")
        live.tell(
            [prices / (1 + x) if first_order else prices @ np.log1p(x) for x in request.queries]
        )
        assert request.round == live.rounds
    return np.array(points)


@pytest.mark.parametrize(
    ("feedback", "options"),
    [(feedback, {}) for feedback in FEEDBACKS]
    + [("gradient", {"algorithm": MetaFW()}), ("gradient", {"base": IA(), "path_length": 1})],
)
def test_it_plays_what_a_whole_run_does(feedback, options):
    live = learner(feedback, horizon=101, **BOUNDS, **options)
    run = maximize_online(
        [lambda x, p=p: p @ np.log1p(x) for p in PRICES[:101]],
        SIMPLEX,
        gradients=[lambda x, p=p: p / (1 + x) for p in PRICES[:101]],
        function_class="origin",
        feedback=feedback,
        **BOUNDS,
        **options,
    )
    assert np.array_equal(play(live, feedback, 101), run.points)
    assert live.guarantee == run.guarantee
    with pytest.raises(InputError, match="the run is over"):
        live.ask()


@pytest.mark.parametrize("feedback", FEEDBACKS)
@pytest.mark.parametrize("function_class", ["origin", "general"])
def test_a_pickle_carries_on_identically(function_class, feedback):
    live = learner(feedback, function_class=function_class)
    play(live, feedback, 41)
    live.ask()
    twin = pickle.loads(pickle.dumps(live))
    assert np.array_equal(play(twin, feedback, 90), play(live, feedback, 90))
    assert twin.guarantee == live.guarantee


def test_a_pickle_of_a_compiled_learner_does_too(monkeypatch):
    monkeypatch.setattr(compiled_player, "WORTH_COMPILING", 0)
    options = {"function_class": "origin", "feedback": "exact", "gradient_bound": 4}
    live = OnlineMaximizer(Budget(3, 1), base=SO_OGA(), **options)  # the code of another test

    def rounds(player):
        for _ in range(11):
            player.tell(player.ask().queries @ [1, 2, 3])
        return player.ask().point

    rounds(live)
    assert np.array_equal(rounds(pickle.loads(pickle.dumps(live))), rounds(live))


@pytest.mark.parametrize("feedback", ["gradient", "semibandit", "exact"])
def test_it_learns_without_a_horizon_or_bounds(feedback):
    live = learner(feedback)
    points = play(live, feedback, 600)
    assert points[-100:, 0].mean() > 0.85
    best = PRICES[:, 0].sum() * math.log(2)
    assert (PRICES * np.log1p(points)).sum() >= live.ratio * best - live.regret
    assert live.estimated


def test_the_bound_without_a_horizon():
    anytime, doubling = learner(gradient_bound=2), learner(base=OGA(), gradient_bound=2)
    points = [play(live, "gradient", 100) for live in (anytime, doubling)][1]
    unit = (1 - 1 / math.e) * math.sqrt(2) * 2
    assert anytime.regret == pytest.approx(unit * math.sqrt(2 * 100))
    assert doubling.regret == pytest.approx(unit * (math.sqrt(64) + math.sqrt(128)))
    assert points[64] == pytest.approx(points[63], abs=0.1)  # the new epoch keeps the point
    blind = learner("bandit")
    play(blind, "bandit", 20)
    assert blind.regret is None


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ([], "1, not 0"),
        ([1.0, 0.5], "1, not 2"),
        (3.0, "takes a list"),
        ([[1.0, np.nan]], "NaN"),
        ([[1.0]], "shape"),
        ([[30.0, 40.0]], "gradient_bound is 2"),
    ],
)
def test_refused_answers_change_nothing(answers, message):
    live = learner(gradient_bound=2)
    live.ask().point[:] = np.nan
    with pytest.raises(InputError, match=message):
        live.tell(answers)
    assert np.array_equal(play(live, "gradient", 9), play(learner(), "gradient", 9))


def test_misuse_is_refused():
    with pytest.raises(InputError, match="call ask before tell"):
        learner().tell([[1, 0]])
    with pytest.raises(InputError, match="gradient_bound and value_bound, which must be stated"):
        learner("bandit", base=OGA(), gradient_bound=1)
    with pytest.raises(InputError, match="holds the origin"):
        OnlineMaximizer(Box(2, 0.5), function_class="origin")
