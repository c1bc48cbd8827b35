"""The built-in traps, in the plane. Each starts the learner at e₀, with the prize towards e₁."""

from typing import NamedTuple

from upconcave.kernel import Array, Real, compiled, where
from upconcave.problems.traps import Trap

_BAITS = tuple(step / 15 for step in range(16))
_STEEPNESS = (8.0, 32.0, 128.0)


@compiled
class Decoy(NamedTuple):
    """φ(x₀)·(1 − k1·x₁) + min(1, k·x₁)·(1 − k2·x₀), with φ = a·x₀(1 + b(1 − x₀)(1 − k3·x₀)).

    Every trap here has this form, so that they share their machine code.
    """

    a: Real
    b: Real
    k: Real
    k1: float
    k2: float
    k3: float = 0.0

    def value(self, x: Array) -> Real:
        prize = min(self.k * x[1], 1.0)
        return self.bait(x) * (1.0 - self.k1 * x[1]) + prize * (1.0 - self.k2 * x[0])

    def gradient(self, x: Array, out: Array) -> None:
        bend_slope = 1.0 - x[0] * (2.0 + self.k3 * (2.0 - 3.0 * x[0]))
        bait_slope, prize = self.a * (1.0 + self.b * bend_slope), self.k * x[1]
        prize_slope = where(prize <= 1.0, self.k, 0.0)
        out[0] = bait_slope * (1.0 - self.k1 * x[1]) - self.k2 * min(prize, 1.0)
        out[1] = prize_slope * (1.0 - self.k2 * x[0]) - self.k1 * self.bait(x)

    def bait(self, x: Array) -> Real:
        return self.a * x[0] * (1.0 + self.b * (1.0 - x[0]) * (1.0 - self.k3 * x[0]))


def decoy(monotone: bool, curvature: float = 1.0) -> Trap:
    """Worth a at e₀ and 1 at e₁. A bend would break a bound on the curvature."""
    bends = curvature == 1
    bait = "a·x₀(1 + b(1 − x₀))" if bends else "a·x₀"
    overlap = "x₁" if bends else f"{curvature:g}·x₁"
    return Trap(
        name="decoy",
        formula=f"{bait}(1 − {overlap}) + {'x₁' if monotone else 'x₁(1 − x₀)'}",
        objective=Decoy(a=0.0, b=0.0, k=1.0, k1=curvature, k2=0.0 if monotone else 1.0),
        search={"a": _BAITS} | ({"b": (0.0, 0.5, 1.0)} if bends else {}),
        start=(1.0, 0.0),
        comparators=[(0.0, 1.0)],
    )


def taper() -> Trap:
    """Its bait is close to a·(1 − e^(−x₀))/(1 − 1/e), which a greedy walk follows to the end."""
    return Trap(
        name="taper",
        formula="a·x₀(1 + 0.58(1 − x₀)(1 − 0.28x₀))(1 − x₁) + x₁",
        objective=Decoy(a=0.0, b=0.58, k=1.0, k1=1.0, k2=0.0, k3=0.28),
        search={"a": _BAITS},
        start=(1.0, 0.0),
        comparators=[(0.0, 1.0)],
    )


def kink() -> Trap:
    """All of x₁'s worth lies in a strip that a wide smoothing misses."""
    return Trap(
        name="kink",
        formula="a·x₀ + min(1, k·x₁)",
        objective=Decoy(a=0.0, b=0.0, k=1.0, k1=0.0, k2=0.0),
        search={"a": (0.0, 0.25, 0.5, 0.75, 1.0), "k": _STEEPNESS},
        start=(1.0, 0.0),
        comparators=[(1 - 1 / k, 1 / k) for k in _STEEPNESS],
    )
