"""What a check can conclude."""

from enum import StrEnum

NOT_TESTED = "not tested"


class Verdict(StrEnum):
    TIGHT = "tight"
    WITHIN = "within"
    INCONCLUSIVE = "inconclusive"
    EXCEEDS = "exceeds"

    def __repr__(self) -> str:
        return repr(self.value)


def verdict_on_slope(low: float, high: float, claimed: float, tolerance: float) -> Verdict:
    if low > claimed + tolerance:
        return Verdict.EXCEEDS
    if high > claimed + tolerance:
        return Verdict.INCONCLUSIVE
    return Verdict.TIGHT if low >= claimed - tolerance else Verdict.WITHIN
