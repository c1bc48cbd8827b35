"""A set that is known only through the user's separation oracle."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from upconcave.errors import InputError
from upconcave.kernel import Array, Engine, random_stream
from upconcave.problems.objective import check_range
from upconcave.problems.sets.box import corners
from upconcave.problems.sets.domain import Domain, checked_dimension, finite_array

_TRIAL_DIRECTIONS = 32
_SLACK = 1e-9  # for a ball that touches the boundary, and a diameter that is attained


class SeparationOnly(NamedTuple):
    domain: "OracleSet"

    def excess(self, x: Array) -> float:
        """The oracle tells no distances, so ask about a point slightly nearer to the centre."""
        domain = self.domain
        nudged = x + domain.tolerance / domain.radius * (domain.center - x)
        return 0.0 if domain.cut(nudged) is None else math.inf

    def separate(self, x: Array, normal: Array) -> bool:
        cut = self.domain.cut(x)
        if cut is not None:
            normal[:] = cut
        return cut is not None

    def project(self, x: Array) -> None:
        raise InputError("an OracleSet cannot project: it has only a separation oracle")

    def maximize(self, direction: Array, vertex: Array) -> None:
        raise InputError("an OracleSet cannot find a vertex: it has only a separation oracle")


class OracleSet(Domain):
    """A convex set that is known only through your separation oracle.

    It cannot project or find a vertex, so its base learner is `SO_OGA`. Its games are not compiled.

    Args:
        separate: A function of x. It returns None for a point of the set, and otherwise a vector
            g with ⟨g, x − y⟩ > 0 for every y in the set.
        center: The centre of a ball that the set holds.
        radius: That ball's radius.
        diameter: A bound on the distance between two points of the set.
        anchor: A point of the set with a small sup-norm. The non-monotone class needs one,
            unless the set holds the origin.
        lower: The set is also cut to lower ≤ x ≤ upper, by default the unit cube. One bound for
            all coordinates, or one for each.
        upper: Likewise.

    Example:
        >>> from upconcave import OracleSet
        >>> def separate(x):
        ...     return x if x @ x > 1 else None
        >>> quarter_disc = OracleSet(separate, center=[0.4, 0.4], radius=0.4, diameter=1.5)
        >>> quarter_disc.contains([0.6, 0.6]), quarter_disc.contains([0.8, 0.8])
        (True, False)
    """

    def __init__(
        self,
        separate: Callable[[Array], ArrayLike | None],
        *,
        center: ArrayLike,
        radius: float,
        diameter: float,
        anchor: ArrayLike | None = None,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = 1.0,
    ) -> None:
        if not callable(separate):
            raise InputError("the separation oracle must be a function of x")
        self._separate = separate
        self.center = finite_array(center, "the center")
        if self.center.ndim != 1:
            raise InputError(f"the center must be a vector, not shape {self.center.shape}")
        check_range("the radius", radius, open_low=True)
        check_range("the diameter", diameter, open_low=True)
        if 2 * radius > diameter * (1 + _SLACK):
            raise InputError(f"a set of diameter {diameter:g} holds no ball of radius {radius:g}")
        self.radius, self.diameter = float(radius), float(diameter)
        self.reach = self.diameter - self.radius  # the ball's far side is in the set too
        self.normals = np.zeros((0, checked_dimension(len(self.center))))
        low, high = corners(self.dimension, lower, upper)
        self.lower = np.maximum(low, self.center - self.diameter)
        self.upper = np.minimum(high, self.center + self.diameter)
        self._check_ball()
        self._anchor = None if anchor is None else self.as_point(anchor, "the anchor")
        if self._anchor is not None and not self.contains(self._anchor):
            raise InputError("the anchor is outside the set")

    def oracles(self, engine: Engine) -> SeparationOnly:
        if engine is not Engine.INTERPRETED:
            raise InputError("an OracleSet calls Python, so it cannot be compiled")
        return SeparationOnly(self)

    def anchor(self) -> Array:
        if self._anchor is not None:
            return self._anchor.copy()
        origin = np.zeros(self.dimension)
        if not self.contains(origin):
            raise InputError("this OracleSet lacks the origin, so it needs anchor=, a low point")
        return origin

    def cut(self, x: Array) -> Array | None:
        """A unit normal that cuts x off, if any, held against the stated ball and diameter."""
        beyond_box = x - np.clip(x, self.lower, self.upper)
        if beyond_box.any():
            return _unit(beyond_box)
        answer, offset = self._separate(x.copy()), x - self.center
        if answer is None:
            if np.linalg.norm(offset) > self.reach + _SLACK * self.diameter:
                raise InputError(
                    f"the oracle accepts points more than the diameter, {self.diameter:g}, apart"
                )
            return None
        if np.ndim(answer) == 0:
            raise InputError(f"the separation oracle must return None or a vector, not {answer!r}")
        normal = self.as_point(answer, "the separation oracle's answer")
        if not normal.any():
            raise InputError("the separation oracle returned zeros: return None for a point inside")
        normal = _unit(normal)
        if normal @ offset < self.radius * (1 - _SLACK / 2):
            raise InputError(
                "the separation oracle cuts into the inner ball: check the center and the radius, "
                "and that its answer points away from the set"
            )
        return normal

    def _check_ball(self) -> None:
        """Ask about the ball's edge, above all where it faces a cut. `cut` raises the error."""
        radius = self.radius * (1 - _SLACK)
        if (self.center - radius < self.lower).any() or (self.center + radius > self.upper).any():
            raise InputError("the inner ball does not fit in the box from lower to upper")
        self.cut(self.center)
        for direction in self._trial_directions():
            self.cut(self.center + radius * direction)
            far = np.clip(self.center + self.diameter * direction, self.lower, self.upper)
            normal = self.cut(far)
            if normal is not None:
                self.cut(self.center + radius * normal)

    def _trial_directions(self) -> Iterator[Array]:
        rng = random_stream(0)
        yield from (_unit(np.full(self.dimension, sign)) for sign in (1.0, -1.0))
        for _ in range(_TRIAL_DIRECTIONS):
            yield _unit(rng.normal(size=self.dimension))


def _unit(vector: Array) -> Array:
    scaled = vector / np.abs(vector).max()  # so that the squares neither vanish nor overflow
    return scaled / np.linalg.norm(scaled)
