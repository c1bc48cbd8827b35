"""What a learner may observe, and what kind of promise it makes."""

from enum import StrEnum


class Feedback(StrEnum):
    GRADIENT = "gradient"  # noisy gradients anywhere in the set
    SEMIBANDIT = "semibandit"  # a noisy gradient at the point played
    EXACT = "exact"  # exact values anywhere in the set
    VALUE = "value"  # noisy values anywhere in the set
    EXACTBANDIT = "exactbandit"  # the exact value of the point played
    BANDIT = "bandit"  # a noisy value of the point played

    @property
    def first_order(self) -> bool:
        return self in (Feedback.GRADIENT, Feedback.SEMIBANDIT)

    @property
    def exact(self) -> bool:
        return self in (Feedback.EXACT, Feedback.EXACTBANDIT)

    @property
    def one_point(self) -> bool:
        """Whether a gradient must be estimated from a single value."""
        return not self.first_order and self is not Feedback.EXACT

    @property
    def played_only(self) -> bool:
        """Whether only the point played is observed: the paper's "trivial query"."""
        return self in (Feedback.SEMIBANDIT, Feedback.EXACTBANDIT, Feedback.BANDIT)

    def serves(self, need: "Feedback") -> bool:
        """Whether a learner built for `need` can run on this feedback."""
        return (
            self.first_order == need.first_order
            and (self.exact or not need.exact)
            and (need.played_only or not self.played_only)
        )


class Guarantee(StrEnum):
    STATIC = "static"  # regret against the best fixed point
    ADAPTIVE = "adaptive"  # the same on every interval
    DYNAMIC = "dynamic"  # regret against any moving comparator
    OFFLINE = "offline"  # the error of one output

    def implies(self, other: "Guarantee") -> bool:
        return self is other or (other is Guarantee.STATIC and self is not Guarantee.OFFLINE)
