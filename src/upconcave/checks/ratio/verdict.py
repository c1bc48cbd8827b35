"""The ratio check: set the least share of the optimum beside the claimed α."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from upconcave.checks.claim import NOT_TESTED, ClaimedRate, Verdict
from upconcave.checks.experiment import Table
from upconcave.checks.ratio.guard import HIGHEST_ALPHA
from upconcave.checks.ratio.sequence_search import SearchCoverage, SequenceRecord
from upconcave.checks.ratio.shares import JUDGED_HORIZONS, LeastShare, falls_short, is_stuck, lags
from upconcave.checks.ratio.trap_search import TrapRecord

_ROOM_WHEN_TIGHT = 0.05
_SEVERITY: dict[str, int] = {Verdict.INCONCLUSIVE: 1, Verdict.EXCEEDS: 2}


@dataclass(frozen=True)
class Ratio:
    """The least share at the longest horizon played, with its 95% interval."""

    claimed: float
    estimate: float | None
    low: float | None
    high: float | None
    verdict: str
    note: str
    sequence_share: float | None = None  # the least that a search of the whole algorithm saw
    coverage: str = ""  # the most of the algorithm that was searched on any set


def judge_all(
    traps: TrapRecord, sequences: SequenceRecord, alpha: float, claim: ClaimedRate, tolerance: float
) -> tuple[Ratio, TrapRecord]:
    """The traps' verdict unless a sequence gives a worse one, and the games that it rests on."""
    traps_ratio = judge_ratio(traps, alpha, claim, tolerance)
    found = [(traps_ratio, traps)]
    for each in sequences.sets:
        if each.coverage is SearchCoverage.NO_PROGRESS:
            note = (
                f"Ratio: in {each.dimension} dimensions the learner stays below α on a fixed "
                "reward, and longer games do not help."
            )
            found.append((replace(traps_ratio, verdict=Verdict.INCONCLUSIVE, note=note), traps))
        if not each.measured:
            continue
        ratio = judge_ratio(each.measured, min(alpha, HIGHEST_ALPHA), claim, tolerance)
        note = f"{ratio.note} That sequence is, {each.measured.points[-1].formula}."
        if each.coverage is SearchCoverage.WHOLE:
            found.append((replace(ratio, claimed=alpha, note=note), each.measured))
        elif ratio.verdict == Verdict.EXCEEDS:  # a wrapper might make up for it
            note += " That is for the base learner alone, since the whole is too slow to tell."
            found.append((replace(traps_ratio, verdict=Verdict.INCONCLUSIVE, note=note), traps))
    ratio, record = max(found, key=lambda pair: _SEVERITY.get(pair[0].verdict, 0))
    whole = (each.share for each in sequences.sets if each.coverage is SearchCoverage.WHOLE)
    coverage = min(
        (each.coverage for each in sequences.sets), key=list(SearchCoverage).index, default=""
    )
    least = min((share for share in whole if share is not None), default=None)
    return replace(ratio, sequence_share=least, coverage=str(coverage)), record


def judge_ratio(traps: TrapRecord, alpha: float, claim: ClaimedRate, tolerance: float) -> Ratio:
    if traps.untested:
        return Ratio(alpha, None, None, None, NOT_TESTED, f"Ratio not tested: {traps.untested}.")
    points = traps.points
    last = points[-1]
    found = f"the {last.trap} leaves {last.share:z.3f} of the optimum at T = {last.horizon:,}"
    allowed = [_allowed(point, claim, tolerance) for point in points]
    if is_stuck(points, alpha, allowed):
        verdict, why = (
            Verdict.EXCEEDS,
            "and the shortfall closes more slowly than claimed, if at all",
        )
    elif falls_short(points, alpha) or lags(points, alpha, allowed):
        verdict, why = Verdict.INCONCLUSIVE, _doubt(points, alpha)
    elif last.share <= alpha + _ROOM_WHEN_TIGHT:
        verdict, why = Verdict.TIGHT, f"near α = {alpha:.3f}"
    else:
        verdict, why = Verdict.WITHIN, f"well above α = {alpha:.3f}"
    return Ratio(alpha, last.share, last.low, last.high, verdict, f"Ratio: {found}, {why}.")


def _doubt(points: Sequence[LeastShare], alpha: float) -> str:
    if any(point.without_bait < alpha for point in points[-JUDGED_HORIZONS:]):
        return (
            "but the learner does not yet earn α from a worthless start, so the window is too short"
        )
    if points[-1].is_vague:
        return "but its interval is too wide to tell"
    return "and the horizons played do not settle whether the shortfall closes as fast as claimed"


def _allowed(point: LeastShare, claim: ClaimedRate, tolerance: float) -> float:
    """The claimed shortfall a round, up to a constant. A trap's comparator does not move."""
    power = claim.slope + tolerance
    if claim.table is Table.OFFLINE:
        return max(point.queries, 1) ** power * claim.other_factors(max(point.queries, 2))
    return point.horizon ** (power - 1) * claim.other_factors(point.horizon)
