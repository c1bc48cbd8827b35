"""An upper bound on the maximum that holds in every run. docs/guarantees.md derives it."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from upconcave.function_classes import DeclaredClass
from upconcave.kernel import Array
from upconcave.library.functions import SINGLE_ROUNDING
from upconcave.library.geometry import Geometry

_SHARES = (1.0, 0.5, 0.25, 0.1)  # of a new plane, in its mixture with the best so far
_WITNESSES = 32
_CANCELLATION = 1e-14  # of the two terms whose difference is a plane's rise, far from the origin
_LEAST_HEADROOM = 0.05  # nearer to the cube's top, a non-monotone plane is mostly rounding


class Tangent(NamedTuple):
    """An exact value at a point, and a `gradient` there that is nowhere above the `ceiling`.

    Without a ceiling it is only an estimate, and proves nothing.
    """

    point: Array
    value: float
    gradient: Array
    ceiling: Array | None


class _Plane(NamedTuple):
    """The function y ↦ height + ⟨slopes, y − lower⟩, which is nowhere below f on the set."""

    height: float
    slopes: Array


class Certificate:
    """Mixes the tangents' planes. It gives up for good if an answer contradicts the class."""

    def __init__(self, geometry: Geometry, declared: DeclaredClass) -> None:
        self._geometry, self._declared, self._lower = geometry, declared, geometry.domain.lower
        self._witnesses: deque[tuple[Array, float]] = deque(maxlen=_WITNESSES)
        self._plane: _Plane | None = None
        self._top, self._highest_value, self._refuted = math.inf, -math.inf, False

    @property
    def bound(self) -> float | None:
        void = self._refuted or self._plane is None or self._top < self._highest_value
        return None if void else self._top

    def refute(self) -> None:
        self._refuted = True

    def witness(self, x: Array, value: float) -> None:
        """Note a value, which every plane must pass above."""
        self._witnesses.append((x, value))
        self._highest_value = max(self._highest_value, value)
        if self._plane is not None and self._passes_below(self._plane, x, value):
            self.refute()

    def add(self, tangent: Tangent) -> None:
        new = None if self._refuted else self._plane_of(tangent)
        if new is None:
            return
        if any(self._passes_below(new, x, value) for x, value in self._witnesses):
            self.refute()
        old = self._plane or new
        for share in _SHARES:
            height = share * new.height + (1 - share) * old.height
            slopes = share * new.slopes + (1 - share) * old.slopes
            top = height + self._geometry.highest(slopes) - float(slopes @ self._lower)
            top += _CANCELLATION * float(slopes @ np.abs(self._lower))
            if top < self._top:
                self._plane, self._top = _Plane(height, slopes), top

    def _plane_of(self, tangent: Tangent) -> _Plane | None:
        x, value, _, ceiling = tangent
        if ceiling is None:
            return None
        domain = self._geometry.domain
        sides = domain.upper - domain.lower
        if self._declared.monotone and (ceiling * sides).min() < -SINGLE_ROUNDING * abs(value):
            self.refute()
        kept = 1.0 if self._declared.monotone else 1 - float(x.max())
        if kept < _LEAST_HEADROOM:
            return None
        above = np.divide(domain.upper - x, sides, out=np.zeros(len(x)), where=sides > 0)
        slopes = np.maximum(ceiling, 0.0) * above.clip(0.0, 1.0) / self._declared.gamma
        widening = (1 + 2 * SINGLE_ROUNDING) / kept
        return _Plane(widening * max(value, 0.0), widening * slopes)

    def _passes_below(self, plane: _Plane, x: Array, value: float) -> bool:
        return bool(plane.height + plane.slopes @ (x - self._lower) < value - 1e-9 * abs(value))
