"""Search for evidence that a function is not in the class that was declared."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from upconcave.algorithms.recipe import check_count
from upconcave.errors import InputError
from upconcave.function_classes import DeclaredClass
from upconcave.kernel import Array, Stream
from upconcave.library.arguments import SetLike, as_domain, checked_seed
from upconcave.library.functions import (
    AnswerRecord,
    GradientFunction,
    UserObjective,
    ValueFunction,
    abbreviated,
    split,
)
from upconcave.library.sampling import ordinary_point, sampling_stream

_STEP = 1e-4  # of a finite difference, as a share of the way from one point to the other
_TOLERANCE = 1e-9  # relative to the largest value seen
_SINGLE_STEP, _SINGLE_TOLERANCE = 1e-2, 2e-6  # the same for values in single precision


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Counterexample:
    """The result of `find_counterexample`: points at which a function breaks its class.

    Attributes:
        condition: One of "non-negative", "monotone", "gradient", "up-concave" or "curvature".
        detail: The numbers, in words.
        x: The point at which it fails.
        y: The second point, if the condition has two.
        step: For curvature, a step from which the two points gain unequally.

    Example:
        >>> from upconcave import Box, find_counterexample
        >>> find_counterexample(lambda x: 1 - x[0], Box(1), function_class="origin").detail
        'x <= y, but f(y) - f(x) = -1'
    """

    condition: str
    detail: str
    x: Array
    y: Array | None = None
    step: Array | None = None

    def __repr__(self) -> str:
        points = {"x": self.x, "y": self.y, "step": self.step}
        lines = [f"  {name} = {abbreviated(x)}" for name, x in points.items() if x is not None]
        return "\n".join([f"{self.condition} fails: {self.detail}", *lines])


def find_counterexample(
    value: ValueFunction,
    domain: SetLike,
    *,
    function_class: str,
    gradient: GradientFunction | bool | None = None,
    gamma: float = 1.0,
    curvature: float = 1.0,
    mu: float = 0.0,
    trials: int = 500,
    seed: int | Stream = 0,
) -> Counterexample | None:
    """Test random pairs of points against the definition of a class of functions.

    The theorems make their assumptions beyond the set, and so does the search: on the box around
    it, or for "nonmono" and "downclosed" on the unit cube.

    Args:
        value: A function of x, free of noise.
        domain: The set, as for `maximize`.
        function_class: "origin", "general", "nonmono" or "downclosed".
        gradient: A function of x, or True if `value` returns both. It is tested against the values.
        gamma: The γ of a weakly up-concave monotone function.
        curvature: A bound on the curvature of a monotone function.
        mu: The function's strong up-concavity.
        trials: The number of pairs.
        seed: An integer or a NumPy `Generator`.

    Returns:
        A `Counterexample`, or None, which is evidence and not proof.

    Example:
        >>> from upconcave import Box, find_counterexample
        >>> find_counterexample(lambda x: x[0] * x[1], Box(2), function_class="origin").condition
        'up-concave'
    """
    declared = DeclaredClass(function_class, gamma, curvature, mu)
    domain = as_domain(domain)
    declared.check_set(domain)
    check_count("trials", trials)
    seed = checked_seed(seed)
    cube = np.zeros(domain.dimension), np.ones(domain.dimension)
    lower, upper = (domain.lower, domain.upper) if declared.monotone else cube
    objective = UserObjective(*split(value, gradient), AnswerRecord(), (lower, upper))
    if objective.is_noisy(ordinary_point(domain)):
        raise InputError("value(x) differs between calls at one x: pass it without its noise")
    search = _CounterexampleSearch(objective, declared, lower, upper, sampling_stream(seed))
    try:
        return next(search.failures(trials), None)
    except RuntimeError as error:  # a generator disguises a StopIteration from the user's function
        if isinstance(error.__cause__, StopIteration):
            raise error.__cause__ from None
        raise


@dataclass(frozen=True)
class _CounterexampleSearch:
    objective: UserObjective
    declared: DeclaredClass
    lower: Array
    upper: Array
    rng: Stream

    @property
    def tolerance(self) -> float:
        record = self.objective.record
        return (_SINGLE_TOLERANCE if record.single else _TOLERANCE) * record.values.seen

    @property
    def step(self) -> float:
        return _SINGLE_STEP if self.objective.record.single else _STEP

    def failures(self, trials: int) -> Iterator[Counterexample]:
        for trial in range(trials):
            x, y = self._ordered_pair() if trial else (self.lower.copy(), self.upper.copy())
            low, high = self.objective.value(x), self.objective.value(y)
            for point, value in ((x, low), (y, high)):
                if value < -self.tolerance:
                    yield Counterexample(
                        condition="non-negative", detail=f"f(x) = {value:.6g}", x=point
                    )
            if self.declared.monotone and high < low - self.tolerance:
                detail = f"x <= y, but f(y) - f(x) = {high - low:.6g}"
                yield Counterexample(condition="monotone", detail=detail, x=x, y=y)
            if self.objective.gradient_function is not None:
                yield from self._gradient_failures()
            yield from self._concavity_failures(x, y, high - low)
            if self.declared.curvature < 1:
                yield from self._curvature_failures(x, y)

    def _ordered_pair(self) -> tuple[Array, Array]:
        """x ≤ y, near and far, at corners and inside, differing in few coordinates or in many."""
        rng, size = self.rng, len(self.lower)
        shares = rng.random(size) * rng.choice([0.0, rng.random(), 1.0])
        shares[rng.random(size) < rng.choice([0.0, rng.random()])] = 1.0
        moved = rng.permutation(size)[: rng.choice([1, 2, 1 + int(rng.integers(size))])]
        shares[moved] *= rng.random()
        x = np.minimum(self.lower + shares * (self.upper - self.lower), self.upper)
        reach = rng.choice([0.1, 1.0, 2.0]) * rng.random(len(moved))
        y = x.copy()
        y[moved] += reach * (self.upper - x)[moved]
        return x, np.minimum(y, self.upper)

    def _derivative(self, x: Array, y: Array) -> tuple[float, float]:
        """⟨∇f(x), y − x⟩ from values between the two points, and a margin for its error."""
        step, blur = self.step, self.tolerance
        if self.objective.record.single:
            blur /= step
        here, near, far = [self.objective.value(x + k * step * (y - x)) for k in range(3)]
        short, long = (near - here) / step, (far - here) / (2 * step)
        return 2 * short - long, 2 * abs(short - long) + blur

    def _gradient_failures(self) -> Iterator[Counterexample]:
        """At a point in general position, where a function with kinks has a gradient too."""
        x, y = self.rng.uniform(self.lower, self.upper, (2, len(self.lower)))
        gradient = np.zeros(len(x))
        self.objective.gradient(x, gradient)
        claimed = gradient @ (y - x)
        # A kink within one of the two steps cannot spoil the step that leaves x the other way.
        behind = np.clip(x - self.step**0.5 * (y - x), self.lower, self.upper)
        measured, margin = self._derivative(x, y)
        back, back_margin = self._derivative(x, behind)
        if abs(claimed - measured) > margin and abs(gradient @ (behind - x) - back) > back_margin:
            detail = f"<gradient(x), y - x> = {claimed:.6g}, but the values give {measured:.6g}"
            yield Counterexample(condition="gradient", detail=detail, x=x, y=y)

    def _concavity_failures(self, x: Array, y: Array, gain: float) -> Iterator[Counterexample]:
        """γ·(⟨∇f(y), y − x⟩ + q) ≤ f(y) − f(x) ≤ (⟨∇f(x), y − x⟩ − q)/γ, q = (μ/2)·‖y − x‖²."""
        gamma, bend = self.declared.gamma, self.declared.mu / 2 * float((y - x) @ (y - x))
        onward, onward_margin = self._derivative(x, y)
        backward, backward_margin = self._derivative(y, x)
        most, least = (onward - bend) / gamma, gamma * (bend - backward)
        found = f"x <= y and f(y) - f(x) = {gain:.6g}, but with gamma = {gamma:g} and "
        found += f"mu = {self.declared.mu:g} the slope at"
        if gain > most + onward_margin / gamma:
            detail = f"{found} x allows at most {most:.6g}"
            yield Counterexample(condition="up-concave", detail=detail, x=x, y=y)
        if gain < least - backward_margin:
            detail = f"{found} y demands at least {least:.6g}"
            yield Counterexample(condition="up-concave", detail=detail, x=x, y=y)

    def _curvature_failures(self, x: Array, y: Array) -> Iterator[Counterexample]:
        """No point gains less from a step than 1 − c times what another does."""
        step, value = y - x, self.objective.value
        starts = [x, self.lower.copy(), np.maximum(self.upper - step, self.lower)]
        gains = [value(start + step) - value(start) for start in starts]
        if min(gains) < (1 - self.declared.curvature) * max(gains) - self.tolerance:
            detail = f"the step gains {max(gains):.6g} from x, but only {min(gains):.6g} from y"
            best, worst = starts[int(np.argmax(gains))], starts[int(np.argmin(gains))]
            yield Counterexample(condition="curvature", detail=detail, x=best, y=worst, step=step)
