"""Compare a rebuild with the released results, allowing for chance and for nothing else."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from scipy.special import stdtrit

from upconcave.errors import InputError
from upconcave.measuring.points import Point
from upconcave.measuring.rate import Rate
from upconcave.results.records import read_by_cell

FALSE_ALARMS = 0.01
_FIRST_RAYS = ("", "still", "moving")
_ROUNDING = 1e-6  # what another processor may do to a number that has no sampling error


@dataclass(frozen=True)
class Verification:
    rows: int
    released_rows: int
    comparisons: int
    differences: list[str]

    def __str__(self) -> str:
        count = (
            f"{len(self.differences)} of {self.comparisons} comparisons differ; "
            f"the rebuild has {self.rows} of the {self.released_rows} released rows"
        )
        return "\n".join([*self.differences, count])


class Estimate(NamedTuple):
    value: float | None
    stderr: float
    seeds: int


def verify(rebuilt: Path, released: Path) -> Verification:
    """Test every point and slope of the rows in `rebuilt`, with Bonferroni's correction.

    Both folders hold a points.csv and a rates.csv.
    """
    new, old = _estimates(rebuilt), _estimates(released)
    rows = {key[0] for key in new} & {key[0] for key in old}
    if not rows:
        raise InputError(f"{rebuilt}: it has none of the released rows")
    # A rebuild by the first release has no fast ray, and is none the worse for that.
    known = {ray for _, _, ray, _ in new} | set(_FIRST_RAYS)
    keys = [key for key in old | new if key[0] in rows and key[2] in known]
    differences = []
    for key in keys:
        if key not in new or key not in old:
            problem = f"only in the {'rebuild' if key in new else 'release'}; the windows differ"
        else:
            problem = _discrepancy(new[key], old[key], FALSE_ALARMS / len(keys))
        if problem:
            differences.append(f"{' '.join(filter(None, key))}: {problem}")
    return Verification(len(rows), len({key[0] for key in old}), len(keys), differences)


def _estimates(folder: Path) -> dict[tuple[str, ...], Estimate]:
    points = read_by_cell(folder / "points.csv", Point)
    found: dict[tuple[str, ...], Estimate] = {}
    for cell, (rate, *_) in read_by_cell(folder / "rates.csv", Rate).items():
        if cell not in points:
            raise InputError(f"{folder / 'points.csv'}: truncated; {cell.row} has no points")
        name = (cell.row, "" if cell.theta is None else f"theta={cell.theta:g}", cell.ray)
        for point in points[cell]:
            found[*name, f"T={point.horizon}"] = Estimate(point.value, point.stderr, point.seeds)
        found[*name, "slope"] = Estimate(rate.estimate, rate.stderr or 0.0, points[cell][0].seeds)
    if unfitted := {cell.row for cell in points} - {name[0] for name in found}:
        raise InputError(f"{folder / 'rates.csv'}: truncated; {min(unfitted)} has no rate")
    return found


def _discrepancy(new: Estimate, old: Estimate, level: float) -> str:
    """Welch's test. Each half of the seeds has its own mean, which costs a degree of freedom."""
    if new.value is None or old.value is None:
        return "" if new.value == old.value else "only one side has a slope"
    variance, allowed = new.stderr**2 + old.stderr**2, _ROUNDING * abs(old.value)
    if variance > 0:
        spread = sum(side.stderr**4 / (side.seeds - 2) for side in (new, old))
        allowed -= stdtrit(variance**2 / spread, level / 2) * math.sqrt(variance)
    if abs(new.value - old.value) <= allowed:
        return ""
    return f"{new.value:.5g} against the released {old.value:.5g}; chance allows ±{allowed:.2g}"
