"""A verdict as the tables show it, and the words that explain it to a reader of the paper."""

from collections.abc import Sequence

from upconcave.checks.judge import Judgement
from upconcave.report.escaping import Tex, to_tex

_COLOURS = {
    "tight": "0,0.40,0.65",
    "within": "0,0.45,0.33",
    "inconclusive": "0.48,0.33,0",
    "exceeds": "0.75,0.28,0",
}
_ALARMS = ("exceeds", "short", "refuted")
_GAPS = {
    "too slow to search": (
        r"$\circ$",
        "marks an algorithm that learns too slowly for our search over sequences of changing "
        "rewards, a part of the ratio's test.",
    ),
    "ratio not tested": (r"$\bullet$", "means: ratio not tested."),
}
STEPS_OF_THE_PROOF = (
    "Skeleton: the rate of the algorithm without its linearization, on a concave function. "
    "Lemma: the best α that a numerical search allows the linearization."
)


def flag(word: str | None, shown: str | None = None) -> Tex:
    """A verdict or a status, in a colour that print and colour-blind eyes can tell apart.

    `shown` is other text to set in that colour.
    """
    text = to_tex(shown or ("REFUTED" if word == "refuted" else word or ""))
    if word in _ALARMS:
        return Tex(rf"\textcolor[rgb]{{{_COLOURS['exceeds']}}}{{\textbf{{{text}}}}}")
    return Tex(rf"\textcolor[rgb]{{{_COLOURS[word]}}}{{{text}}}") if word in _COLOURS else text


def marked(line: Judgement) -> Tex:
    """The verdict, with a mark for a gap in its test."""
    return Tex(" ".join([flag(line.verdict), *(_GAPS[gap][0] for gap in line.gaps)]))


def gap_legend(lines: Sequence[Judgement]) -> list[Tex]:
    used = {gap for line in lines for gap in line.gaps}
    return [Tex(f"{mark}~{text}") for gap, (mark, text) in _GAPS.items() if gap in used]


def verdict_legend(tolerance: float) -> list[Tex]:
    meanings = {
        "tight": "no adversary that we tried breaks the claim, and the slope is within "
        f"{tolerance:g} of it",
        "within": "none breaks it, and the slope may be lower than claimed",
        "inconclusive": "the data cannot decide, or a step of the proof fails its check",
        "exceeds": "some adversary makes the regret grow faster than claimed",
    }
    return [Tex(f"{flag(word)}: {text}.") for word, text in meanings.items()]
