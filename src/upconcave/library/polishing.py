"""Climb to a local maximum by projected gradient steps, with a line search on exact values."""

import math
from collections.abc import Callable

from upconcave.kernel import Array
from upconcave.library.certificate import Tangent
from upconcave.library.geometry import Geometry
from upconcave.library.slopes import Slopes

_STEPS = 100
_BACKTRACKS = 20
_LONGEST = 1e3  # diameters, before a step is projected


def polish(
    x: Array,
    slopes: Slopes,
    geometry: Geometry,
    limit: int,
    reached: Callable[[Array, float], None],
) -> Tangent | None:
    """Report each point as `reached`, within `limit` queries in all. Return the last tangent.

    The step lengths are Barzilai and Borwein's, so they need no scale.
    """
    diameter, last = geometry.domain.diameter, None
    tolerance = max(slopes.objective.ledger.rounding, 1e-10 if slopes.delta is None else 1e-7)
    if slopes.queries + slopes.per_tangent >= limit:
        return None
    value = slopes.value(x)
    reached(x, value)
    for _ in range(_STEPS):
        if slopes.queries + slopes.per_tangent > limit:
            break
        before, last = last, slopes.tangent(x, value)
        gradient = last.gradient
        norm = math.sqrt(gradient @ gradient)
        if not norm:
            break
        size = diameter / norm
        if before is not None:
            moved = last.point - before.point
            bend = moved @ (before.gradient - gradient)
            size = min(moved @ moved / bend, _LONGEST * size) if bend > 0 else _LONGEST * size
        step = geometry.project(x + size * gradient) - x
        for _ in range(_BACKTRACKS):
            promised = gradient @ step
            if promised <= tolerance * abs(value) or slopes.queries >= limit:
                return last
            trial = slopes.value(x + step)
            # Where f is as steep as a root at 0, no step gains a fair part of what is promised.
            if trial - value >= min(0.01 * promised, 10 * tolerance * abs(value)):
                break
            # To the top of the parabola through what is known.
            step = step * max(0.1, 0.5 * promised / (promised - (trial - value)))
        else:
            break
        x, value = x + step, trial
        reached(x, value)
    return last
