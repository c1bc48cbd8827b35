"""The verdict on a whole claim, from those of its checks."""

from dataclasses import dataclass, replace

from upconcave.measuring.lemma import Lemma
from upconcave.measuring.rate import Rate
from upconcave.measuring.ratio import Ratio
from upconcave.measuring.verdicts import NOT_TESTED, Verdict

# The rate and the ratio test the claim itself. The others test a step of its proof.
_OF_THE_CLAIM = ("rate", "ratio")


@dataclass(frozen=True, kw_only=True)
class Judgement(Rate):
    """A line of rates.csv. `verdict` and `note` are on the whole claim.

    The fields of a skeleton or a lemma are empty where the stack has none.
    """

    rate_verdict: Verdict
    ratio_claimed: float
    ratio_estimate: float | None
    ratio_low: float | None
    ratio_high: float | None
    ratio_verdict: str
    skeleton_estimate: float | None
    skeleton_verdict: str
    lemma_ratio: float | None
    lemma_verdict: str

    @property
    def checks(self) -> dict[str, str]:
        return _checks(
            self.rate_verdict, self.ratio_verdict, self.skeleton_verdict, self.lemma_verdict
        )

    @property
    def objectors(self) -> list[str]:
        return _whole(self.checks)[1]

    @property
    def qualifier(self) -> str:
        """What must be shown with the verdict: the checks that object, and any gap in the test."""
        gaps = ["ratio not tested"] * (self.ratio_verdict == NOT_TESTED)
        return ", ".join([*self.objectors, *gaps])


def judge(rate: Rate, ratio: Ratio, skeleton: Rate | None, lemma: Lemma) -> Judgement:
    skeleton_verdict = skeleton.verdict if skeleton else ""
    verdict, objectors = _whole(
        _checks(rate.verdict, ratio.verdict, skeleton_verdict, lemma.verdict)
    )
    notes = [f"{verdict.capitalize()} by the {' and the '.join(objectors)}."] if objectors else []
    notes += [rate.note, ratio.note]
    if skeleton and skeleton.verdict is Verdict.EXCEEDS:
        notes.append(f"Skeleton: at α = 1 its slope is {skeleton.estimate:.3f}, above the claim.")
    notes.append(lemma.note)
    return Judgement(
        **vars(replace(rate, verdict=verdict, note=" ".join(filter(None, notes)))),
        rate_verdict=rate.verdict,
        ratio_claimed=ratio.claimed,
        ratio_estimate=ratio.estimate,
        ratio_low=ratio.low,
        ratio_high=ratio.high,
        ratio_verdict=ratio.verdict,
        skeleton_estimate=skeleton.estimate if skeleton else None,
        skeleton_verdict=skeleton_verdict,
        lemma_ratio=lemma.ratio,
        lemma_verdict=lemma.verdict,
    )


def _checks(*verdicts: str) -> dict[str, str]:
    return dict(zip(("rate", "ratio", "skeleton", "lemma"), verdicts, strict=True))


def _whole(checks: dict[str, str]) -> tuple[Verdict, list[str]]:
    """The verdict, and the checks that keep it from passing."""
    failed = [name for name, verdict in checks.items() if verdict == Verdict.EXCEEDS]
    if refuting := [name for name in failed if name in _OF_THE_CLAIM]:
        return Verdict.EXCEEDS, refuting
    unsure = [name for name in _OF_THE_CLAIM if checks[name] == Verdict.INCONCLUSIVE]
    if unsure or failed:
        return Verdict.INCONCLUSIVE, unsure + failed
    return Verdict(checks["rate"]), []
