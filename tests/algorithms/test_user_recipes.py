"""Whole algorithms and wrappers that a user writes with public names alone."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pytest
from helpers import make_game, make_setting, monotone_quadratic

from upconcave import (
    BQM0,
    FOTZO,
    IA,
    OGA,
    OMBQ,
    SCG,
    SFTT,
    SO_OGA,
    STB,
    BaseLearner,
    Budget,
    Feedback,
    Guarantee,
    InputError,
    Move,
    Recipe,
    Wrapper,
    compiled,
    maximize,
)
from upconcave.kernel import Engine


@compiled
class Climbing(NamedTuple):
    oracles: Any
    step: float
    x: np.ndarray
    move: Move

    def propose(self, rng):
        for j in range(len(self.x)):
            self.move.action[j] = self.move.queries[0][j] = self.x[j]
        return 1

    def update(self, answers):
        for j in range(len(self.x)):
            self.x[j] += self.step * answers[0][j]
        self.oracles.project(self.x)


class Ascent(Recipe):
    """OGA, written as a whole algorithm."""

    feedback, guarantee, exponent = Feedback.SEMIBANDIT, Guarantee.STATIC, Fraction(1, 2)

    def ratio(self, setting):
        return 0.5

    def start(self, setting):
        step = setting.domain.diameter / (setting.gradient_bound * math.sqrt(setting.horizon))
        return Climbing(setting.oracles(), step, setting.array(setting.start), setting.move())


@compiled
class Scaling(NamedTuple):
    inner: Any
    factor: float
    move: Move

    def propose(self, rng):
        return self.inner.propose(rng)

    def update(self, answers):
        for j in range(len(answers[0])):
            answers[0][j] *= self.factor
        self.inner.update(answers)


class _Scaled:
    def objection(self):
        dynamic = self.inner.guarantee is Guarantee.DYNAMIC
        return f"it is dynamic, and the factor {self.factor}" if dynamic else None

    def start(self, setting):
        inner = self.inner.start(setting)
        return Scaling(inner, self.factor, inner.move)


class Bare(_Scaled, Wrapper):
    factor: float = 1.0


@dataclass(frozen=True)
class Frozen(_Scaled, Wrapper):
    inner: Recipe
    factor: float = 1.0


@dataclass(repr=False)
class Undeclared(_Scaled, Wrapper):
    factor: float = 1.0


class OwnConstructor(_Scaled, Wrapper):
    def __init__(self, algorithm, factor=1.0):
        self.factor, self.inner = factor, algorithm


class CallsSuper(_Scaled, Wrapper):
    def __init__(self, inner, factor=1.0):
        super().__init__(inner)
        self.factor = factor


STYLES = [Bare, Frozen, Undeclared, OwnConstructor, CallsSuper]


def rewards(recipe, engine=Engine.INTERPRETED):
    setting = make_setting(Budget(3, at_most=1.5), 60, engine, start=[0.1, 0, 0.3], noise=0.5)
    return make_game(recipe, setting, monotone_quadratic(3, 0)).play().rewards[:, 0]


@pytest.mark.parametrize("engine", Engine)
@pytest.mark.parametrize(
    ("written", "built_in"),
    [(STB(Ascent()), STB(OGA())), (Bare(OGA(step=0.125), 2.0), OGA(step=0.25))],
    ids=repr,
)
def test_a_users_recipe_plays_like_the_one_that_it_copies(written, built_in, engine):
    assert rewards(written, engine) == rewards(built_in)


def test_the_library_takes_them():
    options = {"function_class": "general", "gradient": lambda x: np.array([1.0, 0.0])}
    best = maximize(lambda x: x[0], Budget(2, 1), algorithm=Bare(Ascent()), horizon=99, **options)
    assert repr(best.algorithm) == "OTB(Bare(Ascent(), factor=1.0))"
    assert (best.value, best.ratio, best.error) == (pytest.approx(1), 0.5, None)


@pytest.mark.parametrize("style", STYLES)
def test_a_wrapper_works_however_it_is_declared(style):
    wrapped = style(STB(SO_OGA()), factor=2.0)
    assert (wrapped.feedback, wrapped.guarantee) == ("bandit", "adaptive")
    assert wrapped.exponent == Fraction(3, 4)
    assert rewards(eval(repr(style(OGA(step=0.125), 2.0)))) == rewards(OGA(step=0.25))
    for inner, reason in [(IA(), "factor 2.0"), (SCG(), "offline"), (OGA, r"write OGA\(\)")]:
        with pytest.raises(InputError, match=reason):
            style(inner, factor=2.0)


@pytest.mark.parametrize("style", STYLES)
def test_around_changes_only_the_inner_recipe_and_objects_again(style):
    first = style(OGA(), factor=2.0)
    second = first.around(SO_OGA())
    assert (type(second), second.inner, second.factor) == (style, SO_OGA(), 2.0)
    assert first.inner == OGA()
    with pytest.raises(InputError, match="it is dynamic"):
        second.around(IA())


def test_around_keeps_the_options_of_the_papers_wrappers():
    stack = SFTT(inner=OMBQ(OGA(), BQM0(), samples=2), block=7)
    swapped = stack.around(stack.inner.around(SO_OGA()))
    assert swapped == SFTT(OMBQ(SO_OGA(), BQM0(), samples=2), block=7)
    with pytest.raises(InputError, match="already learns from values"):
        FOTZO(OGA()).around(STB(OGA()))


def test_around_derives_anew_what_the_constructor_derives():
    class Counting(Bare):
        asked: list = field(default_factory=list)

        def __post_init__(self):
            self.asked.append(self.inner.queries)

    assert Counting(OGA()).around(OMBQ(OGA(), BQM0(), samples=3)).asked == [3]


class Closed(Bare):
    def __init__(self):
        super().__init__(OGA())


class Mislaid(Bare):
    def __init__(self, inner):
        self.algorithm = inner


class Worded(Ascent):
    feedback = "gradient"


class Forgetful(Ascent):
    def start(self, setting):
        super().start(setting)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: type("Mine", (Wrapper,), {})(OGA()), "^Mine must define start$"),
        (lambda: type("Mine", (BaseLearner,), {})(), "^Mine must define learner$"),
        (type("Mine", (Recipe,), {}), "define exponent, feedback, guarantee, ratio, start$"),
        (lambda: Mislaid(OGA()), "in self.inner"),
        (lambda: Closed().around(SO_OGA()), "does not take what it wraps"),
        (Worded, "member of Feedback, not 'gradient'"),
        (lambda: rewards(Forgetful()), "lacks move, propose, update"),
    ],
)
def test_a_mistake_gets_one_line(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()
