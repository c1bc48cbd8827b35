"""Say what a verdict rests on and what it leaves out, so that nobody takes it for more."""

import math
from collections.abc import Iterator, Sequence

from upconcave.checks.claim import ClaimedRate
from upconcave.checks.experiment import Experiment, Table
from upconcave.checks.lemma.verdict import Lemma
from upconcave.checks.rate.points import Point
from upconcave.checks.ratio.sequence_search import SearchCoverage, SequenceRecord
from upconcave.checks.ratio.trap_search import TrapRecord


def scope(
    experiment: Experiment,
    claim: ClaimedRate,
    points: Sequence[Point],
    traps: TrapRecord,
    sequences: SequenceRecord,
    lemma: Lemma,
) -> str:
    first, last = points[0].horizon, points[-1].horizon
    where = f"in {experiment.probe.domain.dimension} dimensions, from T = {first:,} to {last:,}"
    tried = [f"{_adversary(experiment)} {where}", *["traps"] * (not traps.untested)]
    untried = list[str]()
    for was_tried, words in _sequences(sequences):
        (tried if was_tried else untried).append(words)
    if lemma.ratio is not None:
        values = f"{lemma.variants} other value{'s' * (lemma.variants > 1)}"
        tried.append("the lemma" + f", also at {values} of its constants" * bool(lemma.variants))
    if not lemma.variants and not experiment.probe.functions.concave:
        untried.append("other values of γ and c")
    if experiment.ray:
        untried.append("other path lengths")
    untried.append("games on other sets, and adversaries that react to the learner's draws")
    words = f"Tried: {'; '.join(tried)}. Not tried: {'; '.join(untried)}."
    if claim.log_power and claim.exponent:
        slack = math.log(claim.other_factors(last) / claim.other_factors(first), last / first)
        words += f" On this window the claim's logarithm cannot be told from T^{slack:.2f}."
    return words


def _adversary(experiment: Experiment) -> str:
    if experiment.table is Table.ADAPTIVE:
        return "a function that flips four times"
    if experiment.table is Table.DYNAMIC:
        return "a function that flips, " + (
            "along one ray," if experiment.ray else "at every pace,"
        )
    return "one fixed function"


def _sequences(record: SequenceRecord) -> Iterator[tuple[bool, str]]:
    if not record.sets:
        yield False, "sequences of affine rewards, which the class may not hold"
    for found in record.sets:
        subject = f"sequences in {found.dimension} dimensions"
        least = f"least share {found.share or 0:z.2f} at T = {found.horizon:,}"
        if found.coverage is SearchCoverage.WHOLE:
            yield True, f"{subject} ({least})"
            continue
        if found.coverage is SearchCoverage.BASE_LEARNER:
            yield True, f"{subject} on the base learner alone ({least})"
        cannot = found.coverage is SearchCoverage.CANNOT_RUN
        yield False, f"{subject}, where the algorithm {'cannot run' if cannot else 'is too slow'}"
