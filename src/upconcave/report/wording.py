"""The words and number formats that tables, figures and pages share."""

import math
from fractions import Fraction
from typing import Protocol

from upconcave.settings.cells import Cell
from upconcave.settings.claims_file import Claim
from upconcave.settings.sections import MAIN
from upconcave.settings.stacks import names_in

CAVEATS = (
    "A finite window of horizons can neither prove nor refute an O(·) claim.",
    "The bank of adversaries bounds the worst case only from below.",
    "The probes test how fast an algorithm learns, not whether α is right; the ratios have "
    "their own test.",
)
SMOKE = "Smoke run (the quick preset): the windows are too short for these to be results."
MEANINGS = {
    "tight": "the 95% interval lies within the tolerance of the claim",
    "within": "not tight, and nothing worse than claimed was found",
    "inconclusive": "the data cannot decide",
    "exceeds": "the whole interval is above the claim plus the tolerance",
}
TITLES = {
    "online": "Online up-concave maximization",
    "offline": "Offline up-concave maximization",
    "nonstationary": "Non-stationary up-concave maximization",
    "controls": "Controls: learners that are wrong on purpose",
    "extra": "Rows outside the paper's tables",
}
FAMILIES = {
    "traps": "Traps, started at the stationary point",
    "gamma": "Sweep of γ",
    "curvature": "Sweep of the curvature c",
    "anchor": "Sweep of h",
    "quadratic": "Random non-convex quadratics",
    "graphs": "Real graphs",
    "data": "Data files",
}
_REFERENCES = {
    "chen18": "Chen et al. 2018",
    "hassani17": "Hassani et al. 2017",
    "hassani20": "Hassani et al. 2020",
    "mokhtari20": "Mokhtari et al. 2020",
    "pedramfar23": "Pedramfar et al. 2024",
    "wan23": "Wan et al. 2023",
    "zhang22": "Zhang et al. 2022",
    "zhang24": "Zhang et al. 2024",
}
_PARTS = {"general": "-a", "origin": "-b", "nonmono": "-c"}
_RECONSTRUCTED = ("MetaFW", "BanditFW", "BanditDRSM", "SCG", "SCGPP")


def title(section: str) -> str:
    return TITLES.get(section, f"Further claims: {section}")


def reference(claim: Claim) -> str:
    if claim.reference == "paper" and claim.group == MAIN:
        corollary = 8 if claim.table == "dynamic" else 7
        return f"Corollary {corollary}{_PARTS.get(claim.function_class, '')}"
    return _REFERENCES.get(claim.reference, claim.reference)


def is_reconstruction(claim: Claim) -> bool:
    return any(name in _RECONSTRUCTED for name in names_in(claim.algorithm))


def variant(cell: Cell) -> str:
    """What tells a cell from the others of its row."""
    return ", ".join(filter(None, [cell.theta and f"θ = {cell.theta}", cell.ray]))


def short_name(row: str, keep_table: bool) -> str:
    table, _, rest = row.partition("-")
    known = table in ("online", "offline", "adaptive", "dynamic", "control", "extra")
    return (row if keep_table or not known else rest).replace("-", " ")


def decimal(value: float | None, digits: int = 3) -> str:
    return "" if value is None else f"{value:z.{digits}f}".replace("-", "−")


def significant(value: float | None, digits: int = 3) -> str:
    """Without an exponent, so that a column can be read at a glance."""
    if not value:
        return "" if value is None else "0"
    places = max(0, digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}")))))
    return f"{value:,.{places}f}".replace("-", "−")


class Bracketed(Protocol):
    @property
    def low(self) -> float | None: ...

    @property
    def high(self) -> float | None: ...


def interval(line: Bracketed) -> str:
    low, high = line.low, line.high
    return "" if low is None else f"[{decimal(low)}, {decimal(high)}]"


def fraction(value: float) -> str:
    return str(Fraction(value).limit_denominator(1000))
