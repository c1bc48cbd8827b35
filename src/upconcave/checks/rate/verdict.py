"""The rate check: set the slope of an experiment's points beside its claim."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from upconcave.checks.claim import ClaimedRate, Verdict, verdict_on_slope
from upconcave.checks.rate.fitting import Fit, Series, fit_series, limit_of
from upconcave.checks.rate.points import Point

_STANDARD_ERRORS_TO_REFUTE = 3
_BARELY_MOVED = 0.5  # of the regret of a learner that never moves


@dataclass(frozen=True, kw_only=True)
class Rate:
    """A slope and its 95% interval, with the checks on the explicit bound and on the calls."""

    claimed: float
    estimate: float | None = None
    low: float | None = None
    high: float | None = None
    verdict: Verdict = Verdict.INCONCLUSIVE
    note: str = ""
    stderr: float | None = None
    propagated_stderr: float | None = None
    intercept: float | None = None
    early_slope: float | None = None
    late_slope: float | None = None
    bound_check: str
    bound_share: float | None
    vacuous_points: int | None
    queries_claimed: float | None
    queries_counted: float
    separations: float
    separation_bound: float | None
    separation_share: float | None


def judge_rate(
    points: Sequence[Point], claim: ClaimedRate, tolerance: float, earlier: Sequence[Point] = ()
) -> Rate:
    """One point for each horizon. `earlier` ones only show whether the slope is falling."""
    rate, fit = _without_slope(points, claim), fit_series(Series.against(points, claim))
    if fit is None:
        notes = ["A point is not positive, so there is no slope."]
    else:
        low, high = fit.interval
        rate = replace(rate, estimate=fit.slope, low=low, high=high, stderr=fit.stderr)
        rate = replace(rate, intercept=fit.intercept, propagated_stderr=fit.propagated_stderr)
        if any(point.edge == "floor" for point in points):
            notes = ["The pilot's worst scale is its smallest, so a smaller may be worse."]
        else:
            rate = replace(rate, verdict=verdict_on_slope(low, high, rate.claimed, tolerance))
            notes = [_reason(rate.verdict, fit, rate.claimed, tolerance)]
        if rate.verdict is Verdict.EXCEEDS and falls_towards(points, earlier, claim, tolerance):
            rate = replace(rate, verdict=Verdict.INCONCLUSIVE)
            notes.append("But it is still falling, and may reach the claim on a later window.")
        if len(points) >= 5:
            half = len(points) // 2
            parts = (points[: half + 1], points[-half - 1 :])
            fits = (fit_series(Series.against(part, claim)) for part in parts)
            early, late = (local.slope for local in fits if local)
            rate = replace(rate, early_slope=early, late_slope=late)
            if rate.verdict is not Verdict.TIGHT:
                notes.append(_local_slopes(early, late, fit))
    notes += _edge_notes(points)
    if rate.bound_check == "refuted":
        notes.insert(0, "REFUTED: a point is over three standard errors above the explicit bound.")
    return replace(rate, note=" ".join(notes))


def falls_towards(
    points: Sequence[Point], earlier: Sequence[Point], claim: ClaimedRate, tolerance: float
) -> bool:
    """All the points must show it, and the latest must not rule it out: a fall can end early."""
    whole, latest = (limit_of(Series.against(p, claim)) for p in ([*earlier, *points], points))
    allowed = claim.slope + tolerance
    if latest and latest.least_slope > allowed:
        return False
    return whole is not None and whole.is_falling and whole.slope <= allowed


def check_bound(points: Sequence[Point]) -> str:
    """A bound above the score of a learner that never moves is vacuous, and has not passed."""
    bounded = [(point, point.bound) for point in points if point.bound is not None]
    if len(bounded) < len(points):
        return ""
    if any(p.value - _STANDARD_ERRORS_TO_REFUTE * p.stderr > bound for p, bound in bounded):
        return "refuted"
    if any(point.value > bound for point, bound in bounded):
        return "unclear"
    return "holds" if any(bound < point.idle for point, bound in bounded) else "vacuous"


def _without_slope(points: Sequence[Point], claim: ClaimedRate) -> Rate:
    """Calls a round are at the longest horizon, and a share of a bound is the largest at any."""
    last, status = points[-1], check_bound(points)
    bounded = [(point, point.bound) for point in points if point.bound and status]
    separating = [p.most_separations / p.separation_bound for p in points if p.separation_bound]
    return Rate(
        claimed=claim.slope,
        bound_check=status,
        bound_share=max((point.value / bound for point, bound in bounded), default=None),
        vacuous_points=sum(bound >= point.idle for point, bound in bounded) if status else None,
        queries_claimed=claim.queries,
        queries_counted=last.queries / last.horizon,
        separations=last.most_separations / last.horizon,
        separation_bound=last.separation_bound and last.separation_bound / last.horizon,
        separation_share=max(separating, default=None),
    )


def _reason(outcome: Verdict, fit: Fit, claimed: float, tolerance: float) -> str:
    gap = fit.slope - claimed
    side = f"{abs(gap):.3f} {'above' if gap > 0 else 'below'} the claim"
    return {
        "tight": f"The slope's interval lies within {tolerance:g} of the claim.",
        "within": f"The slope is {side}; no adversary tried was worse than claimed.",
        "exceeds": f"The slope is {side}, and the whole interval is past the tolerance.",
        "inconclusive": f"The slope is {side}, and the interval straddles the tolerance.",
    }[outcome]


def _edge_notes(points: Sequence[Point]) -> Iterator[str]:
    capped = [point for point in points if point.edge == "ceiling"]
    stuck = [point for point in capped if point.value > _BARELY_MOVED * point.idle]
    missed = [point for point in points if point.edge == "rim"]
    for found, text in (
        (stuck, "the learner has barely left its start: the window starts too early"),
        ([] if stuck else capped, "the worst scale is the largest, 1"),
        (missed, "the worst scale is the last one measured, so the point may be low"),
    ):
        if found:
            yield f"At {len(found)} of {len(points)} horizons {text}."


def _local_slopes(early: float, late: float, fit: Fit) -> str:
    bent = fit.residual_stderr > 2 * fit.propagated_stderr
    source = "the points' departure from a line" if bent else "sampling noise"
    return (
        f"Measured: the slope is {early:.2f} on the window's first half and {late:.2f} on its "
        f"second, and the interval's width comes mostly from {source}."
    )
