"""What every feasible set provides."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from upconcave.errors import InputError
from upconcave.kernel import Array, Engine, Real, Stream, anywhere, compiled, where
from upconcave.kernel.vectors import add_scaled, dot, fill_isotropic

MAX_DIMENSION = 10_000_000
CALLS = ("separations", "projections", "linear_calls")


class Unbounded(InputError):
    pass


class Oracles(Protocol):
    """A set as an algorithm sees it. Each method writes its answer into an array it is given."""

    def excess(self, x: Array) -> Real:
        """How far x is past its worst constraint; at most 0 inside the set."""

    def separate(self, x: Array, normal: Array) -> Any:
        """Whether x is outside, and if so a `normal` with ⟨normal, x − y⟩ > 0 for all y inside."""

    def project(self, x: Array) -> None:
        """Move x to the nearest point of the set."""

    def maximize(self, direction: Array, vertex: Array) -> None:
        """Find a `vertex` of the set that maximises ⟨direction, ·⟩."""


@compiled
class Hull(NamedTuple):
    """The affine hull: the points that differ from `center` along none of the `normals`."""

    center: Array
    normals: Array

    def flatten(self, direction: Array) -> None:
        """Project a direction onto the hull's linear space."""
        for i in range(len(self.normals)):
            add_scaled(direction, -dot(self.normals[i], direction), self.normals[i])

    def project(self, x: Array) -> None:
        for i in range(len(self.normals)):
            normal = self.normals[i]
            add_scaled(x, dot(normal, self.center) - dot(normal, x), normal)

    def draw_direction(self, direction: Array, rng: Stream) -> None:
        """A uniform unit vector of the hull's linear space."""
        square = 0.0
        while square < 1e-6:  # a shorter draw would lose digits when it is stretched
            fill_isotropic(direction, rng)
            self.flatten(direction)
            square = dot(direction, direction)
        stretch = 1.0 / math.sqrt(square)
        for j in range(len(direction)):
            direction[j] *= stretch


class Domain(ABC):
    """A compact convex set. Every set has these attributes and methods.

    A set may be a single point, with diameter 0, but then no game is played on it.

    Attributes:
        center: The centre c of a ball that the set holds, within its affine hull.
        radius: That ball's radius r.
        diameter: A bound D on the distance between two points of the set.
        reach: A bound on their distance from the centre.
        lower: The lowest corner of a box around the set.
        upper: Its highest corner.
        normals: Orthonormal rows, each normal to the affine hull.
    """

    center: Array
    radius: float
    diameter: float
    reach: float
    normals: Array
    lower: Array
    upper: Array

    @abstractmethod
    def oracles(self, engine: Engine) -> Oracles:
        """Fresh oracles, with scratch space of their own."""

    @abstractmethod
    def anchor(self) -> Array:
        """The point of least sup-norm."""

    def halfspaces(self) -> tuple[Array, Array]:
        """A matrix and limits that describe the set as matrix @ x ≤ limits."""
        raise InputError(f"{type(self).__name__} is not given by linear constraints")

    @property
    def dimension(self) -> int:
        """The number of coordinates, d."""
        return len(self.center)

    @property
    def rank(self) -> int:
        """The dimension of the affine hull."""
        return self.dimension - len(self.normals)

    @property
    def hull(self) -> Hull:
        return Hull(self.center, self.normals)

    @property
    def tolerance(self) -> float:
        """How far outside rounding may leave a point that counts as feasible."""
        return 1e-9 * max(1.0, self.reach + float(np.abs(self.center).max()))

    def contains(self, x: ArrayLike) -> bool:
        """Whether the point `x` is in the set, up to rounding."""
        if not self.diameter:
            return bool(np.abs(self.as_point(x) - self.center).max() <= self.tolerance)
        excess = self.oracles(Engine.INTERPRETED).excess(self.as_point(x))
        return bool(excess <= self.tolerance)

    def separate(self, x: ArrayLike) -> Array | None:
        """None for a point of the set; else the normal of a hyperplane that cuts x off."""
        normal = np.zeros(self.dimension)
        outside = self.oracles(Engine.INTERPRETED).separate(self.as_point(x), normal)
        return normal if outside else None

    def project(self, x: ArrayLike) -> Array:
        """The point of the set that is nearest to `x`."""
        point = self.as_point(x)
        self.oracles(Engine.INTERPRETED).project(point)
        return point

    def maximize(self, direction: ArrayLike) -> Array:
        """A point of the set that lies furthest along `direction`."""
        vertex = np.zeros(self.dimension)
        self.oracles(Engine.INTERPRETED).maximize(self.as_point(direction), vertex)
        return vertex

    def last_inside(self, towards: Array, bisections: int) -> Array:
        """Near where the way from the centre to a point leaves the set. It needs no projection."""
        inside, outside = self.center, towards
        for _ in range(bisections):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if self.contains(middle) else (inside, middle)
        return inside

    def as_point(self, x: ArrayLike, what: str = "the point") -> Array:
        point = finite_array(x, what)
        if point.shape != (self.dimension,):
            raise InputError(f"{what} has shape {point.shape}, not ({self.dimension},)")
        return point

    def _bound_distances(self, furthest: Callable[[Array], Array]) -> None:
        """Set `diameter` and `reach` from the box, the centre and two vertices."""
        sides = self.upper - self.lower
        # Each (x_j − y_j)² is at most side_j times the two distances from either end of the side.
        spread = min(
            sides @ (furthest(sides) - self.lower), sides @ (self.upper - furthest(-sides))
        )
        self.diameter = math.sqrt(min(sides @ sides, 2 * spread))
        corner = np.maximum(self.upper - self.center, self.center - self.lower)
        self.reach = min(self.diameter, float(np.linalg.norm(corner)))

    def _be_only(self, point: Array) -> None:
        self.center = self.lower = self.upper = point
        self.radius = self.diameter = self.reach = 0.0
        self.normals = np.zeros((0, len(point)))

    def _require_two_points(self) -> None:
        if not self.diameter:
            raise InputError("the set is a single point")


def finite_array(values: ArrayLike, what: str, allowed: Callable[..., Any] = np.isfinite) -> Array:
    """A fresh array of floats."""
    try:
        values = values.toarray() if hasattr(values, "toarray") else values  # a sparse matrix
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{what} must be an array of numbers") from None
    if not allowed(array).all():
        raise InputError(f"{what} holds NaN or an infinite number")
    return array


def checked_dimension(dimension: Any, limit: int = MAX_DIMENSION) -> int:
    if not isinstance(dimension, int | np.integer) or not 1 <= dimension <= limit:
        raise InputError(f"the dimension must be a whole number from 1 to {limit:,}: {dimension!r}")
    return int(dimension)


@compiled
class CountingOracles(NamedTuple):
    """Counts an algorithm's calls to a set's oracles."""

    oracles: Oracles
    calls: Array  # in the order of CALLS

    def excess(self, x: Array) -> Real:
        return self.oracles.excess(x)

    def separate(self, x: Array, normal: Array) -> Any:
        outside = self.oracles.separate(x, normal)
        # A game that is inside and waits for other lanes is charged once, by the last call.
        self.calls[0] += where(outside, 1.0, 0.0) if anywhere(outside) else 1.0
        return outside

    def project(self, x: Array) -> None:
        self.oracles.project(x)
        self.calls[1] += 1.0  # last, so that x can stay in registers until it is projected

    def maximize(self, direction: Array, vertex: Array) -> None:
        self.calls[2] += 1.0
        self.oracles.maximize(direction, vertex)
