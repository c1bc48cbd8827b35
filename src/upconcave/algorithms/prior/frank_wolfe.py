"""Meta-Frank-Wolfe and (semi-)bandit Frank-Wolfe (Pedramfar, Nadew, Quinn and Aggarwal 2024).

A reconstruction: docs/algorithms.md says on what each part rests.
"""

import math
from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass, field, replace
from fractions import Fraction
from typing import ClassVar, NamedTuple

import numpy as np

from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.ombq import BaseLearner, Learner
from upconcave.algorithms.prior.oga import OGA
from upconcave.algorithms.recipe import Move, Player, Recipe, Setting
from upconcave.algorithms.sftt import Blocks, blocks
from upconcave.algorithms.zeroth_order import one_point
from upconcave.errors import InputError
from upconcave.kernel import Array, Stream, compiled
from upconcave.kernel.vectors import assign
from upconcave.problems.sets.requirements import require_origin, require_unit_cube

_CLASSES = ("origin", "general", "nonmono")  # those for which the cited paper has a chain


@compiled
class Chain(NamedTuple):
    """x₁ = anchor and x_(k+1) = retain·x_k + stride·v_k, where learner k chooses v_k.

    Query k is x_k. The action is the chain's end, drawn to the centre by the factor `keep`.
    """

    learner: Learner
    memories: Array
    anchor: Array
    retain: float
    stride: float
    center: Array
    keep: float
    move: Move

    def propose(self, rng: Stream) -> int:
        x = self.move.action
        assign(x, self.anchor)
        for k in range(len(self.memories)):
            assign(self.move.queries[k], x)
            vertex = self.memories[k][0]
            for j in range(len(x)):
                x[j] = self.retain * x[j] + self.stride * vertex[j]
        for j in range(len(x)):
            x[j] = self.keep * x[j] + (1.0 - self.keep) * self.center[j]
        return len(self.memories)

    def update(self, answers: Array) -> None:
        for k in range(len(self.memories)):
            self.learner.update(self.memories[k], answers[k])


@dataclass(frozen=True, repr=False)
class FrankWolfe(Recipe):
    """Each block of L rounds builds one chain of K steps from K copies of a `base` learner.

    `function_class` is origin, general or nonmono. With `values` the gradients are one-point
    estimates, and the chain is shrunk by δ = min(r/2, 1/K).
    """

    base: BaseLearner = field(default_factory=OGA)
    _: KW_ONLY
    function_class: str = "origin"
    values: bool = False

    from_row: ClassVar[tuple[str, ...]] = ("function_class", "values")

    guarantee = Guarantee.STATIC
    in_blocks = True

    def __post_init__(self) -> None:
        name = type(self).__name__
        if self.function_class not in _CLASSES:
            raise InputError(f"{name} has no chain for the class {self.function_class!r}")
        if not isinstance(self.base, BaseLearner) or self.base.exponent != Fraction(1, 2):
            raise InputError(f"{name} needs a base learner with √T regret, not {self.base!r}")

    @property
    @abstractmethod
    def powers(self) -> tuple[Fraction, Fraction]:
        """The powers of T that give K and L."""

    @abstractmethod
    def block_length(self, steps: int, usual: int) -> int: ...

    @property
    def exponent(self) -> Fraction:
        """Regret is T/K + B·√(TL), where B grows like K for values; played queries add TK/L."""
        steps, length = self.powers
        of_learners = (1 + length) / 2 + (steps if self.values else 0)
        of_queries = 1 + steps - length if self.feedback.played_only else Fraction(0)
        return max(1 - steps, of_learners, of_queries)

    def sizes(self, horizon: int) -> tuple[int, int]:
        """K and L."""
        steps, length = (round(horizon ** float(power)) for power in self.powers)
        steps = max(steps, 2)
        return steps, self.block_length(steps, length)

    def ratio(self, setting: Setting) -> float:
        if setting.functions.gamma < 1:
            raise InputError(f"{type(self).__name__} has no guarantee for gamma below 1")
        if self.function_class == "nonmono":
            require_unit_cube(setting.domain, type(self).__name__)
            return (1 - float(np.abs(setting.domain.anchor()).max())) / 4
        return 1 - 1 / math.e if self.function_class == "origin" else 1 / 2

    def separation_bound(self, setting: Setting) -> float | None:
        steps, length = self.sizes(setting.horizon)
        each = self.base.separation_bound(
            replace(setting, horizon=max(1, setting.horizon // length))
        )
        return None if each is None else steps * each

    def start(self, setting: Setting) -> Blocks:
        domain, (steps, length) = setting.domain, self.sizes(setting.horizon)
        inner = replace(setting, horizon=max(1, setting.horizon // length))
        if not self.values:
            return blocks(self._chain(inner, steps, keep=1.0), length)
        # Shrinking is affine, so a chain in the set, shrunk, is a chain in the shrunk set.
        delta = min(domain.radius / 2, 1 / steps)
        keep = 1 - delta / domain.radius
        inner = replace(inner, gradient_bound=keep * domain.rank * setting.value_bound / delta)
        return blocks(one_point(self._chain(inner, steps, keep), setting, delta), length)

    def _chain(self, setting: Setting, steps: int, keep: float) -> Player:
        if self.function_class == "origin":
            require_origin(setting.domain, type(self).__name__)
            anchor, retain, stride = np.zeros(setting.domain.dimension), 1.0, 1 / steps
        else:
            reach = math.log(steps) / 2 if self.function_class == "general" else math.log(2)
            anchor, retain, stride = setting.domain.anchor(), 1 - reach / steps, reach / steps
        return Chain(
            learner=self.base.learner(setting),
            memories=setting.array([self.base.memory(setting)] * steps),
            anchor=anchor,
            retain=retain,
            stride=stride,
            center=setting.domain.center,
            keep=keep,
            move=setting.move(steps),
        )


@dataclass(frozen=True, repr=False, kw_only=True)
class MetaFW(FrankWolfe):
    """Meta-Frank-Wolfe (Pedramfar, Nadew, Quinn and Aggarwal 2024), for queries anywhere.

    Each block of L rounds builds a chain of K Frank-Wolfe steps from the set's point of least
    sup-norm. Step i goes towards the point vᵢ of its own copy of a base learner::

        xᵢ₊₁ = xᵢ + vᵢ/K            origin
        xᵢ₊₁ = (1 − ε)·xᵢ + ε·vᵢ    general: ε = ln(K)/(2K); nonmono: ε = ln(2)/K

    Every round plays the chain's end and asks K/L = T^θ queries, so that learner i gets the
    gradient at xᵢ once a block. Regret is T^((2−θ)/3), or T^((4−θ)/5) from values. This is a
    reconstruction of prior work in the paper's Table 1.

    Args:
        base: A base learner with regret O(√T). By default `OGA`.
        function_class: "origin", "general" or "nonmono".
        values: Learn from noisy values, with the estimate of `FOTZO` and δ = min(r/2, 1/K).
        theta: The power θ, from 0 to 1/2, or to 1/4 with `values`.

    Example:
        >>> from upconcave import MetaFW
        >>> print(MetaFW().exponent, MetaFW(theta=0.5).exponent)
        2/3 1/2
    """

    theta: Fraction | float = 0

    from_row = (*FrankWolfe.from_row, "theta")

    def __post_init__(self) -> None:
        super().__post_init__()
        top = Fraction(1, 4 if self.values else 2)
        if not isinstance(self.theta, Fraction | int | float) or not 0 <= self.theta <= top:
            raise InputError(f"MetaFW's theta must be from 0 to {top}, not {self.theta}")

    @property
    def feedback(self) -> Feedback:
        return Feedback.VALUE if self.values else Feedback.GRADIENT

    @property
    def query_exponent(self) -> Fraction:
        return Fraction(self.theta).limit_denominator(1000)

    @property
    def powers(self) -> tuple[Fraction, Fraction]:
        steps = (1 + self.query_exponent) / (5 if self.values else 3)
        return steps, steps - self.query_exponent

    def block_length(self, steps: int, usual: int) -> int:
        return usual


class BanditFW(FrankWolfe):
    """Frank-Wolfe for (semi-)bandit feedback (Pedramfar, Nadew, Quinn and Aggarwal 2024).

    Each block of L rounds builds the chain x₁, x₂, … of `MetaFW`, with K steps::

        K random rounds of the block play the chain's first K points, one each
        the other rounds play its end

    K = T^(1/4), or T^(1/6) from values, and L = K². This is a reconstruction of prior work in the
    paper's Table 1.

    Args:
        base: A base learner with regret O(√T). By default `OGA`.
        function_class: "origin", "general" or "nonmono".
        values: Learn from bandit feedback, in place of semi-bandit.

    Example:
        >>> from upconcave import BanditFW
        >>> print(BanditFW().exponent, BanditFW(values=True).exponent)
        3/4 5/6
    """

    @property
    def feedback(self) -> Feedback:
        return Feedback.BANDIT if self.values else Feedback.SEMIBANDIT

    @property
    def powers(self) -> tuple[Fraction, Fraction]:
        steps = Fraction(1, 6 if self.values else 4)
        return steps, 2 * steps

    def block_length(self, steps: int, usual: int) -> int:
        return max(usual, steps + 1)
