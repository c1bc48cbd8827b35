"""The user's functions, behind checks: each answer is validated, counted and held to its bound."""

import math
import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from upconcave.errors import InputError
from upconcave.kernel import Array
from upconcave.problems.objective import check_range

ValueFunction: TypeAlias = Callable[[Array], Any]
GradientFunction: TypeAlias = Callable[[Array], ArrayLike]

ROUNDING = 1e-12  # the relative error that an exact value is forgiven
SINGLE_ROUNDING = 1e-6  # and one that was computed in single precision
_NOISE_TRIALS = 8


@dataclass
class Bound:
    """A bound on an oracle's answers: the one `stated`, or else the largest `seen` so far."""

    name: str
    stated: float | None = None
    seen: float = 0.0

    def __post_init__(self) -> None:
        if self.stated is not None:
            check_range(self.name, self.stated, open_low=True)

    @property
    def size(self) -> float:
        """Always positive, as steps are divided by it."""
        return float(self.stated or self.seen or 1.0)

    def observe(self, size: float, what: str) -> None:
        if not math.isfinite(size):
            raise InputError(f"{what} overflowed: scale the objective down")
        if self.stated is not None and size > self.stated * (1 + SINGLE_ROUNDING):
            raise InputError(f"{self.name} is {self.stated:g}, but {what} reached {size:.10g}")
        self.seen = max(self.seen, size)


class AnswerRecord:
    """What all the functions of one run have answered."""

    def __init__(self, value_bound: float | None = None, gradient_bound: float | None = None):
        self.values = Bound("value_bound", value_bound)
        self.gradients = Bound("gradient_bound", gradient_bound)
        self.calls = 0
        self.exact = False  # whether values are taken to carry no noise
        self.noisy_values = self.noisy_gradients = False  # what the caller has said
        self.known_exact = False  # whether the functions are the package's own
        self.single = True  # whether every value so far fits single precision
        self.roughness = 0.0  # relative rounding that was measured, if it was
        self._lowest = 0.0

    @property
    def went_negative(self) -> bool:
        """Whether a value was below 0 by more than rounding, which noise may or may not explain."""
        return self._lowest < -max(1e-9, self.rounding) * self.values.seen

    @property
    def rounding(self) -> float:
        """Judged by the digits and not by the type, which `float(...)` would hide."""
        return max(SINGLE_ROUNDING if self.single else ROUNDING, self.roughness)

    def assumed_exact(self, gradients: bool = False) -> str | None:
        """A few calls that agree do not rule out rare noise, so a guarantee must name this."""
        if self.known_exact or not self.exact:
            return None
        return "values and gradients" if gradients else "values"

    def observe_value(self, value: float, what: str) -> None:
        self.values.observe(abs(value), what)
        self._lowest = min(self._lowest, value)
        self.single = self.single and (math.frexp(value)[0] * 2**24).is_integer()
        if self.exact and value < -max(1e-9, self.rounding) * max(1.0, self.values.seen):
            raise InputError(f"{what} is {value:g}, but must not be negative: add a constant")

    def observe_gradient(self, gradient: Array, what: str) -> None:
        self.gradients.observe(math.sqrt(gradient @ gradient), f"the norm of {what}")

    def observe_slope(self, first: float, second: float, distance: float, what: str) -> None:
        """Two exact values are all the evidence there is about the bound on gradients."""
        coarse = self.rounding > ROUNDING
        blur = 2 * self.rounding * self.values.seen if coarse else ROUNDING * abs(second)
        if distance > 0:
            self.gradients.observe((abs(second - first) - blur) / distance, f"the slope of {what}")


@dataclass(frozen=True, slots=True, eq=False)
class UserObjective:
    """An `Objective` that hands copies to plain functions. `index` is its place in a sequence.

    The copies are clipped to the `box`, as a coordinate that rounds to −1e-17 has no root. With
    `units`, it is the function x ↦ f(units·x).
    """

    value_function: ValueFunction
    gradient_function: GradientFunction | None
    record: AnswerRecord
    box: tuple[Array, Array]
    index: int | None = None
    units: Array | None = None

    def __post_init__(self) -> None:
        if not callable(self.value_function):
            raise InputError(f"{self.name('value')} must be a function of x")
        if not (self.gradient_function is None or callable(self.gradient_function)):
            raise InputError(f"{self.name('gradient')} must be a function of x")

    def name(self, kind: str) -> str:
        return kind if self.index is None else f"{kind}s[{self.index}]"

    def value(self, x: Array) -> float:
        value = float(self._ask(self.value_function, "value", x, shape=()))
        self.record.observe_value(value, f"{self.name('value')}(x)")
        return value

    def gradient(self, x: Array, out: Array) -> None:
        if self.gradient_function is None:
            raise InputError(f"{self.name('gradient')} must be a function of x")
        out[:] = self._ask(self.gradient_function, "gradient", x, x.shape)
        converted = out if self.units is None else out * self.units
        in_users_units = self.record.gradients.stated is not None
        self.record.observe_gradient(
            out if in_users_units else converted, f"{self.name('gradient')}(x)"
        )
        out[:] = converted

    def is_noisy(self, x: Array) -> bool:
        """Whether the caller says so, or repeated values at one point differ."""
        if self.record.noisy_values or self.record.known_exact:
            return self.record.noisy_values
        return differ([self.value(x) for _ in range(_NOISE_TRIALS)])

    def has_noisy_gradient(self, x: Array) -> bool:
        if self.record.noisy_gradients or self.record.known_exact:
            return self.record.noisy_gradients
        gradients = np.zeros((_NOISE_TRIALS, len(x)))
        for gradient in gradients:
            self.gradient(x, gradient)
        return differ(gradients)

    def _ask(self, function: ValueFunction, kind: str, x: Array, shape: tuple[int, ...]) -> Array:
        self.record.calls += 1
        x = x if self.units is None else x * self.units
        answer = checked_answer(function(x.clip(*self.box)), shape)
        if isinstance(answer, str):
            raise InputError(f"{self.name(kind)}(x) returned {answer}, at x = {abbreviated(x)}")
        return answer


class ValueAndGradient:
    """Splits a function that returns both. One call serves both halves, but each only once."""

    def __init__(self, both: ValueFunction) -> None:
        if not callable(both):
            raise InputError("value must be a function of x")
        self._both = both
        self._spare: tuple[int, Array, Any] | None = None

    def value(self, x: Array) -> Any:
        return self._half(0, x)

    def gradient(self, x: Array) -> Any:
        return self._half(1, x)

    def _half(self, half: int, x: Array) -> Any:
        spare, self._spare = self._spare, None
        if spare and spare[0] == half and np.array_equal(spare[1], x):
            return spare[2]
        pair = self._both(x.copy())
        if not (isinstance(pair, tuple | list) and len(pair) == 2):
            raise InputError("with gradient=True, the function must return (value, gradient)")
        self._spare = 1 - half, x, pair[1 - half]
        return pair[half]


def split(
    value: ValueFunction, gradient: GradientFunction | bool | None
) -> tuple[ValueFunction, GradientFunction | None]:
    """As with SciPy's `jac`, True says that `value` returns both, and False that there is none."""
    if gradient is True:
        both = ValueAndGradient(value)
        return both.value, both.gradient
    return value, None if gradient is False else gradient


def checked_answer(returned: Any, shape: tuple[int, ...]) -> Array | str:
    """An array of this shape, or else what is wrong. An array of one number counts as a number."""
    try:
        answer = np.asarray(returned)
    except ValueError:  # a ragged list
        answer = np.asarray(None)
    if answer.dtype.kind not in "fiub":
        return f"{' '.join(reprlib.repr(returned).split())}, not real numbers"
    if answer.shape != shape:
        if answer.size != 1 or math.prod(shape) != 1:
            return f"shape {answer.shape}, not {shape or 'one number'}"
        answer = answer.reshape(shape)
    finite = np.isfinite(answer).all() if shape else math.isfinite(answer)
    return answer if finite else "NaN or an infinite number"


def differ(answers: ArrayLike) -> bool:
    """Whether answers to one question differ by more than rounding."""
    return bool(np.ptp(answers, axis=0).max() > ROUNDING * np.abs(answers).max())


def abbreviated(x: Array) -> str:
    """A point on one line."""
    cells = [f"{number:.4g}" for number in (x if len(x) <= 6 else np.r_[x[:3], x[-3:]])]
    if len(x) > 6:
        cells.insert(3, "...")
    return f"[{', '.join(cells)}]"
