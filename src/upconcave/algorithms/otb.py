"""Online To Batch (Theorem 8)."""

from dataclasses import dataclass
from fractions import Fraction

from upconcave.algorithms.feedback import Guarantee
from upconcave.algorithms.recipe import Player, Recipe, Setting, Wrapper


@dataclass(frozen=True, repr=False)
class OTB(Wrapper):
    """Online To Batch: turn an online algorithm into one that maximises a single function.

    It plays every round against that function::

        output the point played in a uniformly random round

    Regret T^η with T^θ queries a round becomes ε^(−(1+θ)/(1−η)) queries for an error of ε. In
    the paper: Theorem 8.

    Args:
        inner: An online algorithm with a static or adaptive guarantee.

    Example:
        >>> from upconcave import BQM0, OMBQ, OTB, SO_OGA
        >>> algorithm = OTB(OMBQ(SO_OGA(), BQM0()))
        >>> print(algorithm.guarantee, algorithm.exponent)  # O(1/ε²) gradients
        offline 2
    """

    inner: Recipe

    guarantee = Guarantee.OFFLINE

    def objection(self) -> str | None:
        if self.inner.guarantee is Guarantee.DYNAMIC:
            return "a dynamic guarantee gains nothing offline; use a static or adaptive learner"
        return None

    @property
    def exponent(self) -> Fraction:
        return (1 + self.inner.query_exponent) / (1 - self.inner.exponent)

    def start(self, setting: Setting) -> Player:
        return self.inner.start(setting)

    def bound(self, setting: Setting, path_length: float = 0.0) -> float | None:
        regret = self.inner.bound(setting)
        return None if regret is None else regret / setting.horizon
