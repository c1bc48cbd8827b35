"""The answers that a referee can give. The noise is never scaled with the function."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from upconcave.kernel import Array, Engine, Real, Stream, compiled
from upconcave.problems.objective import Objective

MOST_COPIES = 4


class QueryOracle(Protocol):
    def answer(self, objective: Objective, scale: Real, x: Array, i: int, answers: Array) -> None:
        """Answer query i of a move in `answers[i]`."""


@compiled
class Noise(NamedTuple):
    """One draw picks one of the `outcomes`, which holds a number for each lane."""

    outcomes: Array
    rng: Stream

    def draw(self) -> Real:
        return self.outcomes[int(self.rng.random() * 2**MOST_COPIES)]


class LaneNoise(NamedTuple):
    """Each lane's noise is one of `MOST_COPIES` independent `copies`, times its factor."""

    factors: ArrayLike = 1.0
    copies: ArrayLike = 0

    def of_size(self, size: float, engine: Engine, rng: Stream) -> Noise:
        """Copy c is ±`size`, by binary digit c of a draw."""
        digits = np.arange(2**MOST_COPIES)[:, None] >> (MOST_COPIES - 1 - np.asarray(self.copies))
        outcomes = engine.zeros(2**MOST_COPIES)
        engine.by_game(outcomes)[...] = (2 * (digits & 1) - 1) * np.multiply(size, self.factors)
        return Noise(outcomes, rng)


AS_DRAWN = LaneNoise()


@compiled
class ValueOracle(NamedTuple):
    noise: Noise

    def answer(self, objective: Objective, scale: Real, x: Array, i: int, answers: Array) -> None:
        answers[i][0] = scale * objective.value(x) + self.noise.draw()


@compiled
class GradientOracle(NamedTuple):
    noise: Noise  # on each coordinate

    def answer(self, objective: Objective, scale: Real, x: Array, i: int, answers: Array) -> None:
        gradient = answers[i]
        objective.gradient(x, gradient)
        for j in range(len(x)):
            gradient[j] = scale * gradient[j] + self.noise.draw()


@compiled
class SharedSampleOracle(NamedTuple):
    """All of a move's queries see one random function: f, the usual linear noise, and ±σ·x₀·x₁.

    Linear noise alone would cancel in a difference of gradients, and flatter the learner.
    """

    noise: Noise
    cross_noise: Noise
    drawn: Array  # for each coordinate, then for the cross term

    def answer(self, objective: Objective, scale: Real, x: Array, i: int, answers: Array) -> None:
        if i == 0:
            for j in range(len(x)):
                self.drawn[j] = self.noise.draw()
            self.drawn[len(x)] = self.cross_noise.draw()
        gradient = answers[i]
        objective.gradient(x, gradient)
        for j in range(len(x)):
            gradient[j] = scale * gradient[j] + self.drawn[j]
        cross, other = self.drawn[len(x)], min(1, len(x) - 1)
        gradient[0] += cross * x[other]
        gradient[other] += cross * x[0]
