"""The words and number formats that tables, figures and pages share."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol

from upconcave.checks.claim import ClaimedRate, Verdict
from upconcave.checks.comparison import Side
from upconcave.checks.judge import Judgement
from upconcave.checks.lemma.sweep import LemmaLine
from upconcave.checks.rate.verdict import Rate
from upconcave.checks.ratio.shares import LeastShare
from upconcave.ratio_study.schema import RatioLine
from upconcave.settings.cells import Cell
from upconcave.settings.claims_file import MAIN, SKELETONS, Claim
from upconcave.settings.stacks import names_in

CAVEATS = (
    "A finite window of horizons can neither prove nor refute an O(·) claim, and the adversaries "
    "that were tried bound the worst case only from below.",
    "On a very weak signal most regret comes from the learner's walk to the optimum, so the rate "
    "check mostly confirms that the step size suits the claim. The ratio check sees a false α, the "
    "cost of exploring and a learner that a changing reward defeats. The skeleton sees smoothing "
    "bias, a long step and poor tracking, and the lemma check a wrong sampling law.",
    "A verdict allows a tolerance, so a slope may pass with its whole interval above the claim.",
)
SMOKE = "Smoke run (the quick preset): the windows are too short for these to be results."
MEANINGS = {
    "tight": "no adversary tried breaks the claim, and the slope is within the tolerance of it",
    "within": "no adversary tried breaks the claim, and the slope may be lower than claimed",
    "inconclusive": "the rate or the ratio cannot decide, or a step of the proof fails its check",
    "exceeds": "regret grows faster than claimed, on a weak signal, a trap or a sequence",
}
TITLES = {
    "online": "Online up-concave maximization",
    "offline": "Offline up-concave maximization",
    "nonstationary": "Non-stationary up-concave maximization",
    "controls": "Claims that are wrong on purpose",
    SKELETONS: "Skeletons in more dimensions",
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
_ROOM = 0.005  # above the error of the lemmas' sweep


def title(section: str) -> str:
    return TITLES.get(section, f"Further claims: {section}")


def short_title(section: str) -> str:
    return title(section).removesuffix(" up-concave maximization")


def reference(claim: Claim) -> str:
    if claim.reference == "paper" and claim.group == MAIN:
        corollary = 8 if claim.table == "dynamic" else 7
        return f"Corollary {corollary}{_PARTS.get(claim.function_class, '')}"
    return _REFERENCES.get(claim.reference, claim.reference)


def is_reconstruction(claim: Claim) -> bool:
    return any(name in _RECONSTRUCTED for name in names_in(claim.algorithm))


def rival(claim: Claim, theta: float | None) -> str:
    if theta is None:
        return reference(claim)
    return f"{reference(claim)}, θ = {Fraction(theta).limit_denominator(1000)}"


def variant(cell: Cell) -> str:
    """What tells a cell from the others of its row."""
    return ", ".join(filter(None, [cell.theta and f"θ = {cell.theta}", cell.ray]))


def divisor(claim: ClaimedRate) -> str:
    """What a point is divided by before it is fitted; perhaps nothing."""
    offline = claim.table == "offline"
    log_power = claim.log_power / (claim.exponent if offline else 1)
    factors = {"(1 + P)": claim.path_exponent, "ln n" if offline else "ln T": log_power}
    return " ".join(
        base if power == 1 else f"√{base}" if 2 * power == 1 else f"{base}^{float(power):.2g}"
        for base, power in factors.items()
        if power
    )


def verdict(line: Judgement) -> str:
    return f"{line.verdict} ({line.qualifier})" if line.qualifier else line.verdict


def measured_by_check(line: Judgement) -> list[tuple[float | None, str]]:
    """What each check measured, and its verdict."""
    numbers = (line.estimate, line.ratio_estimate, line.skeleton_estimate, line.lemma_ratio)
    return list(zip(numbers, line.checks.values(), strict=True))


def check_lines(line: Judgement, shares: Sequence[LeastShare]) -> dict[str, str]:
    """A line of text for each check that applies, and one for the witness."""
    slope = (
        "no slope" if line.estimate is None else f"slope {decimal(line.estimate)} {interval(line)}"
    )
    lines = {"rate": f"{line.rate_verdict}; {slope}, claimed {decimal(line.claimed)}"}
    lines["ratio"] = line.ratio_verdict
    if shares:
        least = f"least share {decimal(shares[-1].share)} {interval(shares[-1])}"
        lines["ratio"] += f"; {least}, claimed {decimal(line.ratio_claimed)}"
        lines["witness"] = adversary(shares[-1])
    if line.skeleton_verdict:
        slope = decimal(line.skeleton_estimate)
        lines["skeleton"] = f"{line.skeleton_verdict}; {f'slope {slope}' if slope else 'no slope'}"
    if line.lemma_verdict:
        best = decimal(line.lemma_ratio)
        lines["lemma"] = line.lemma_verdict + (f"; best ratio {best}" if best else "")
    return lines


def adversary(least: LeastShare) -> str:
    values = f", with {least.parameters}" if least.parameters else ""
    return f"{least.trap}: {least.formula}{values}"


def caught_by(line: Judgement) -> str:
    """A check that is only unsure has caught nothing."""
    failed = [name for name, verdict in line.checks.items() if verdict == Verdict.EXCEEDS]
    return ", ".join(failed) or ("none is sure" if line.objectors else "MISSED")


def claimed_queries(claim: Claim, rate: Rate) -> str:
    """(Semi-)bandit feedback allows one observation a round, and a learner may ignore it."""
    if rate.queries_claimed is None:
        return ""
    return f"{'' if claim.queries else '≤ '}{rate.queries_claimed:.3g}"


def costs(side: Side) -> str:
    each = (side.queries, side.separations, side.projections, side.linear_calls)
    return " / ".join(f"{calls:.0f}" if calls >= 100 else f"{calls:.2g}" for calls in each)


def optimum(line: RatioLine) -> str:
    ends = dict.fromkeys(significant(end, 4) for end in (line.optimum_low, line.optimum_high))
    return f"{' to '.join(ends)} ({line.certificate})"


def longer_run(line: RatioLine) -> str:
    if line.longer_horizon is None:
        return ""
    return f"{decimal(line.longer_achieved)} at T = {line.longer_horizon:,}"


def lemma_name(line: LemmaLine) -> str:
    return f"Lemma {line.lemma}" if line.lemma else "Down-closed"


def standing(line: LemmaLine) -> str:
    if not line.holds:
        return "FAILS"
    return "has room" if line.computed > line.claimed + _ROOM else "tight"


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
