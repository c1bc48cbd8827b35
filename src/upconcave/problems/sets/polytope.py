"""A set given by linear constraints."""

import math
from functools import wraps
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, issparse

from upconcave.errors import InputError
from upconcave.kernel import Array, Engine, Real, compiled, lane, lane_count, where, with_lane
from upconcave.kernel.vectors import add_scaled, assign, dot
from upconcave.problems.linear_programmes import Status, minimize_linear
from upconcave.problems.sets.active_set import ActiveSet, active_set
from upconcave.problems.sets.box import corners
from upconcave.problems.sets.domain import Domain, Unbounded, checked_dimension, finite_array
from upconcave.problems.sets.group_limits import group_limits
from upconcave.problems.sets.groups import Groups
from upconcave.problems.sets.knapsack import Knapsack

MAX_DIMENSION = 300
MAX_CONSTRAINTS = 3000
_THINNEST = 1e-8  # a set that is thinner along some direction counts as flat there


@compiled
class PolytopeOracles(NamedTuple):
    limits: Array  # with slack for rounding on the rows that hold with equality everywhere
    center: Array
    far: float
    solver: ActiveSet
    point: Array
    direction: Array

    def excess(self, x: Array) -> Real:
        worst = -math.inf
        for i in range(len(self.limits)):
            worst = max(worst, self.solver.along(i, x) - self.limits[i])
        return worst

    def separate(self, x: Array, normal: Array) -> Any:
        worst, chosen = 0.0, 0.0
        for i in range(len(self.limits)):
            height = self.solver.along(i, x) - self.limits[i]
            worst, chosen = max(worst, height), where(height > worst, float(i), chosen)
        for game in range(lane_count(x[0])):
            _scatter(self.solver.rows[int(lane(chosen, game))], normal, game)
        return worst > 0.0

    def project(self, x: Array) -> None:
        for game in range(lane_count(x[0])):
            _gather(x, game, self.point)
            self.solver.project(self.point)
            _scatter(self.point, x, game)

    def maximize(self, direction: Array, vertex: Array) -> None:
        """Project ever further points along the direction: this ends on an optimal face."""
        for game in range(lane_count(vertex[0])):
            _gather(direction, game, self.direction)
            assign(self.point, self.center)
            length = math.sqrt(dot(self.direction, self.direction))
            height, gain = dot(self.direction, self.point), length * self.far
            while gain > 1e-13 * length * self.far:
                add_scaled(self.point, self.far / length, self.direction)
                self.solver.project(self.point)
                gain = dot(self.direction, self.point) - height
                height += gain
            self.solver.project(self.point)  # from near by, to shed the far point's rounding
            _scatter(self.point, vertex, game)


@compiled
def _gather(source: Array, game: int, target: Array) -> None:
    for j in range(len(target)):
        target[j] = lane(source[j], game)


@compiled
def _scatter(source: Array, target: Array, game: int) -> None:
    for j in range(len(target)):
        target[j] = with_lane(target[j], game, source[j])


class Polytope(Domain):
    """The points with matrix @ x ≤ limits and lower ≤ x ≤ upper.

    Write an equality as two opposite inequalities. A polytope has at most 300 coordinates and
    3,000 rows. A larger one is accepted if its rows are limits on groups of coordinates, where
    two groups are disjoint or nested; the result is then a set of another class.

    Args:
        matrix: A row for each constraint. It may be sparse.
        limits: A number for each row, which may be infinite.
        lower: The least value of each coordinate, or of all.
        upper: The largest value of each coordinate, or of all.

    Example:
        >>> from upconcave import Polytope
        >>> Polytope([[1, 2], [2, 1]], [2, 2]).project([1, 1]).round(3).tolist()
        [0.667, 0.667]
    """

    def __init__(
        self, matrix: ArrayLike, limits: ArrayLike, lower: ArrayLike = 0.0, upper: ArrayLike = 1.0
    ) -> None:
        self._rows, self._limits = _unit_rows(matrix, limits, lower, upper)
        self._box = np.column_stack(corners(self._rows.shape[1], lower, upper))
        extremes = self._extremes(*self._box.T)
        self.lower, self.upper = extremes.min(axis=0), extremes.max(axis=0)
        self._flat, inside = self._flat_rows(extremes)
        _, singular, vectors = np.linalg.svd(self._rows[self._flat], full_matrices=False)
        self.normals = np.ascontiguousarray(vectors[singular > _THINNEST])
        if len(self.normals) == len(inside):
            if ((self._limits != 0) & (np.abs(self._limits) < 10 * _THINNEST)).any():
                raise InputError("the set is too small to tell from a single point: rescale x")
            self._be_only(inside)
            return
        self.center, self.radius = self._inner_ball(inside)
        self._bound_distances(self._furthest)

    @wraps(__init__)  # type: ignore[misc]  # so that `help` shows the real arguments
    def __new__(cls, matrix: Any = (), limits: Any = (), *box: Any, **named: Any) -> Any:
        shape = _shape(matrix) if cls is Polytope else ()  # a subclass has its own arguments
        if len(shape) == 2 and (shape[0] > MAX_CONSTRAINTS or shape[1] > MAX_DIMENSION):
            return _large(matrix, limits, *box, **named)
        return super().__new__(cls)

    def oracles(self, engine: Engine) -> PolytopeOracles:
        self._require_two_points()
        return PolytopeOracles(
            limits=self._limits + self._flat * self.tolerance / 10,
            center=self.center,
            far=1e3 * self.diameter,
            solver=active_set(self._rows, self._limits),
            point=np.zeros(self.dimension),
            direction=np.zeros(self.dimension),
        )

    def anchor(self) -> Array:
        axes, ones = np.eye(self.dimension), np.ones((self.dimension, 1))
        padded = np.pad(self._rows, ((0, 0), (0, 1)))
        rows = np.vstack([padded, np.hstack([axes, -ones]), np.hstack([-axes, -ones])])
        limits = np.pad(self._limits, (0, 2 * self.dimension))
        return self.project(_solve(-np.eye(self.dimension + 1)[-1], rows, limits)[:-1])

    def halfspaces(self) -> tuple[Array, Array]:
        return self._rows.copy(), self._limits.copy()

    def _furthest(self, direction: Array) -> Array:
        # The solver is faster with bounds than with their rows, which come first.
        first = np.isfinite(self._box).sum()
        direction = direction / (np.abs(direction).max() or 1.0)
        return _solve(direction, self._rows[first:], self._limits[first:], bounds=self._box)

    def _extremes(self, lower: Array, upper: Array) -> Array:
        """Points of the set at which each coordinate takes its least and its largest value.

        Most need no programme: a known point can reach the stated bound along that axis.
        """
        axes, rows, limits = np.eye(len(lower)), self._rows, self._limits
        at_corner = np.isfinite(lower).all() and (rows @ lower <= limits).all()
        points = [lower if at_corner else self._furthest(-axes[0])]
        # With no negative entry but the lower bounds', an axis reaches furthest from the corner.
        packing = at_corner and (rows[len(axes) :] >= 0).all()
        for sign, bounds in (-1, lower), (1, upper):
            for j, axis in enumerate(sign * axes):
                start = max(points, key=lambda point: sign * point[j])
                rates = sign * rows[:, j]
                room = np.maximum(limits - rows @ start, 0.0)[rates > 0] / rates[rates > 0]
                step = room.min(initial=np.inf)
                done = step < np.inf and (packing or step >= sign * (bounds[j] - start[j]))
                points.append(start + step * axis if done else self._furthest(axis))
        return np.array(points)

    def _flat_rows(self, points: Array) -> tuple[Array, Array]:
        """The rows that hold with equality at every point, and one point of the set."""
        flat = (self._limits - points @ self._rows.T).max(axis=0) <= _THINNEST
        for i in np.flatnonzero(flat):
            flat[i] = self._limits[i] - self._rows[i] @ self._furthest(-self._rows[i]) <= _THINNEST
        return flat, points.mean(axis=0)

    def _inner_ball(self, inside: Array) -> tuple[Array, float]:
        """Chebyshev's centre, with each row measured along the hull."""
        lengths = np.linalg.norm(self._rows - self._rows @ self.normals.T @ self.normals, axis=1)
        facing = ~self._flat & (lengths > _THINNEST)
        rows = np.column_stack([self._rows, np.where(facing, lengths, 0.0)])
        center = _solve(np.eye(len(inside) + 1)[-1], rows, self._limits)[:-1]
        center -= self.normals.T @ (self.normals @ (center - inside))
        room = (self._limits - self._rows @ center)[facing] / lengths[facing]
        if room.min() <= 0:
            raise InputError("the set is too thin to hold a ball: state its equalities exactly")
        return center, float(room.min())


def sparse_matrix(matrix: Any) -> csr_array:
    """A finite matrix that was never made dense, if it came sparse."""
    rows = csr_array(
        matrix if issparse(matrix) else finite_array(matrix, "the matrix"), dtype=float
    )
    finite_array(rows.data, "the matrix")
    return rows


def _large(matrix: Any, limits: Any, lower: ArrayLike = 0.0, upper: ArrayLike = 1.0) -> Domain:
    count, dimension = _shape(matrix)
    low, high = corners(checked_dimension(dimension), lower, upper)
    rows, most = sparse_matrix(matrix), _checked_limits(limits, (count, dimension))
    if count == 1 and rows.min() >= 0 and np.isfinite(most[0]):
        return Knapsack(rows.toarray()[0], most[0], low, high)
    if groups := group_limits(rows, np.full(count, -np.inf), most, low, high):
        return Groups(groups)
    raise InputError(
        f"a polytope has at most {MAX_DIMENSION} coordinates and {MAX_CONSTRAINTS:,} constraints, "
        f"not {dimension:,} and {count:,}, unless its rows limit groups that are disjoint or nested"
    )


def _shape(matrix: Any) -> tuple[int, ...]:
    return matrix.shape if hasattr(matrix, "shape") else finite_array(matrix, "the matrix").shape


def _checked_limits(limits: ArrayLike, shape: tuple[int, ...]) -> Array:
    heights = finite_array(limits, "the limits", allowed=lambda array: array > -np.inf)
    if len(shape) != 2 or heights.shape != shape[:1]:
        raise InputError(
            f"the matrix has shape {shape} and the limits {heights.shape}, not (m, d) and (m,)"
        )
    return heights


def _unit_rows(
    matrix: ArrayLike, limits: ArrayLike, lower: ArrayLike, upper: ArrayLike
) -> tuple[Array, Array]:
    """Every constraint, the finite bounds included, as a row of length 1."""
    heights = _checked_limits(limits, _shape(matrix))
    axes = np.eye(checked_dimension(_shape(matrix)[1], MAX_DIMENSION))
    rows = finite_array(matrix, "the matrix")
    low, high = corners(len(axes), lower, upper)
    rows, heights = np.vstack([-axes, axes, rows]), np.concatenate([-low, high, heights])
    lengths = np.linalg.norm(rows, axis=1)
    if (heights[lengths == 0] < 0).any():
        raise InputError("the set is empty: a constraint asks for 0 to be negative")
    kept = (lengths > 0) & np.isfinite(heights)
    return rows[kept] / lengths[kept, None], heights[kept] / lengths[kept]


def _solve(direction: Array, rows: Array, limits: Array, **more: Any) -> Array:
    # Presolve may only tell that a problem is either empty or unbounded.
    options = {"presolve": False, "primal_feasibility_tolerance": 1e-10}
    status, x, message = minimize_linear(-direction, rows, limits, options=options, **more)
    if status is Status.FAILED:  # too strict for nearly parallel rows
        status, x, message = minimize_linear(-direction, rows, limits, **more)
    if status is Status.UNBOUNDED:
        raise Unbounded("the set is unbounded")
    if status is Status.INFEASIBLE:
        raise InputError("the set is empty: no point meets every constraint")
    if status is Status.FAILED:
        raise InputError(f"the set is ill-conditioned: {message}")
    return x
