"""The linear programme: the function of the class that is worst at one pair (x, y).

Its unknowns are a function's values on a grid, and it minimises f(h(x)) + β·⟨g(f, x), y − x⟩
subject to f(y) = 1. Within a cell each slope is a mean of the slopes on the cell's edges, so
conditions on the edges put the whole function in the class.
"""

from typing import Any, NamedTuple

import numpy as np

from upconcave.kernel import Array
from upconcave.lemmas.claim import Claim
from upconcave.lemmas.classes import LemmaClass
from upconcave.lemmas.grid import grid_lines
from upconcave.lemmas.quadrature import Quadrature
from upconcave.lemmas.witness import Witness

MAX_VALUE = 16.0  # beside f(y) = 1, on a set that is 1 wide
_MAX_ITERATIONS = 1000
_PRICE, _LEAST_PRICE = 2.0**-12, 1e-6

Terms = list[tuple[Array, Any]]  # of many like rows: each term's columns, and its weights


class Worst(NamedTuple):
    ratio: float  # by the quadrature, and with the price of the witness's steepness
    witness: Witness


def worst_function(claim: Claim, nodes: Quadrature, y: Array, cells: int) -> Worst | None:
    """None if the solver fails. In the plane the grid has about `cells` cells a side."""
    from scipy.optimize import linprog  # slow to import

    width = float((claim.domain.upper - claim.domain.lower).max())
    knots = grid_lines(claim.domain, nodes, y, cells)
    directions = (y - nodes.x) @ nodes.maps
    cost = _reading(knots, nodes.action) + claim.beta * _mean_slope(
        knots, nodes.queries, directions
    )
    matrix = _matrix(_conditions(knots, claim.kind))
    extra = matrix.shape[1] - len(cost)
    result = linprog(
        np.r_[cost, _price(claim, nodes) * width, np.zeros(extra - 1)],
        A_ub=matrix,
        b_ub=np.zeros(matrix.shape[0]),
        A_eq=[np.pad(_reading(knots, y), (0, extra))],
        b_eq=[1],
        bounds=[(0, MAX_VALUE / width)] * len(cost) + [(0, None)] * extra,
        # So many functions tie that the simplex method can stall. The limit is not a time, so
        # that the result repeats.
        method="highs-ipm",
        options={"presolve": False, "maxiter": _MAX_ITERATIONS},
    )
    if not result.success:
        return None
    values = result.x[: len(cost)].clip(0).reshape([len(axis) for axis in knots])
    return Worst(result.fun, Witness(knots, values))


def _price(claim: Claim, nodes: Quadrature) -> float:
    """Of steepness. The quadrature's error grows with it, and the solver would seek that out.

    The grid's lines leave little error to one number a draw, and much more to several.
    """
    error = (_LEAST_PRICE, _PRICE, 4 / len(nodes.queries))[min(claim.numbers, 2)]
    return claim.beta * claim.factor * error


def _hats(knots: Array, places: Array) -> tuple[Array, Array]:
    """The value and the slope of each knot's hat function, with a row for each place."""
    places, unit = places.clip(0, 1), np.eye(len(knots))
    cell = np.minimum((places[:, None] >= knots).sum(axis=1), len(knots) - 1) - 1
    slopes = (np.diff(unit, axis=0) / np.diff(knots)[:, None])[cell]
    return unit[cell] + (places - knots[cell])[:, None] * slopes, slopes


def _outer(first: Array, second: Array) -> Array:
    return (first[:, :, None] * second[:, None, :]).reshape(len(first), -1)


def _reading(knots: tuple[Array, ...], point: Array) -> Array:
    """f(point), as weights on the values."""
    weights = np.ones((1, 1))
    for j, axis in enumerate(knots):
        weights = _outer(weights, _hats(axis, point[j : j + 1])[0])
    return weights[0]


def _mean_slope(knots: tuple[Array, ...], points: Array, directions: Array) -> Array:
    """The mean of ⟨∇f(point), direction⟩, as weights on the values: the product rule, by axis."""
    value, slope = np.ones((len(points), 1)), np.zeros((len(points), 1))
    for j, axis in enumerate(knots):
        hats, rises = _hats(axis, points[:, j])
        slope = _outer(slope, hats) + _outer(value, rises * directions[:, j, None])
        value = _outer(value, hats)
    return slope.mean(axis=0)


def _conditions(knots: tuple[Array, ...], kind: LemmaClass) -> list[Terms]:
    """Rows that are at most 0. The column after the values bounds the size of every slope."""
    shape = [len(axis) for axis in knots]
    steepest = int(np.prod(shape))
    grid, columns, rows = np.arange(steepest).reshape(shape), steepest + 1, list[Terms]()
    for j, axis in enumerate(knots):
        line = np.moveaxis(grid, j, -1)
        scale = np.broadcast_to(1 / np.diff(axis), line[..., 1:].shape)
        slope: Terms = [(line[..., 1:], scale), (line[..., :-1], -scale)]
        # `ceiling` is at least the slope on every edge at or above this one.
        ceiling = slope
        if kind.gamma < 1:
            ceiling = [(columns + np.arange(scale.size).reshape(scale.shape), np.ones(scale.shape))]
            columns += scale.size
            rows += [slope + _times(-1, ceiling), _times(kind.gamma, ceiling) + _times(-1, slope)]
        # With γ = 1 two axes give the same rows across each other, so one of them is left out.
        for k in range(0 if kind.gamma < 1 else j, len(knots)):
            above, below = ((slice(None),) * k + (part,) for part in (np.s_[1:], np.s_[:-1]))
            rows.append(_at(above, ceiling) + _times(-1, _at(below, ceiling)))
        first, last = (0,) * len(knots), (-1,) * len(knots)
        top = _at(first, ceiling)
        rows.append([*top, (np.array(steepest), -1.0)])
        if not kind.monotone:
            rows.append([*_times(-1, _at(last, slope)), (np.array(steepest), -1.0)])
        else:
            least = slope if kind.gamma < 1 else _at(last, slope)
            rows.append(_times(-1, least) + _times(1 - kind.curvature, top))
    return rows


def _times(factor: float, terms: Terms) -> Terms:
    return [(columns, factor * weights) for columns, weights in terms]


def _at(index: Any, terms: Terms) -> Terms:
    return [(columns[index], weights[index]) for columns, weights in terms]


def _matrix(families: list[Terms]) -> Any:
    from scipy import sparse

    entries, count = [], 0
    for terms in families:
        shape = np.shape(terms[0][0])
        rows = count + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        entries += [[part.ravel() for part in np.broadcast_arrays(rows, *term)] for term in terms]
        count += rows.size
    numbers, columns, weights = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csc_array((weights, (numbers, columns)))
