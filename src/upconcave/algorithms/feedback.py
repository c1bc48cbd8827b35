"""What a learner may observe, and what kind of promise it makes."""

from enum import StrEnum


class Feedback(StrEnum):
    """What an algorithm may observe. Each member equals its name in lower case.

    Attributes:
        GRADIENT: Noisy gradients anywhere in the set.
        SEMIBANDIT: A noisy gradient at the point played.
        EXACT: Exact values anywhere in the set.
        VALUE: Noisy values anywhere in the set.
        EXACTBANDIT: The exact value of the point played.
        BANDIT: A noisy value of the point played.

    Example:
        >>> from upconcave import Feedback
        >>> Feedback("gradient").serves(Feedback.SEMIBANDIT)
        True
    """

    GRADIENT = "gradient"
    SEMIBANDIT = "semibandit"
    EXACT = "exact"
    VALUE = "value"
    EXACTBANDIT = "exactbandit"
    BANDIT = "bandit"

    @property
    def first_order(self) -> bool:
        """Whether the answers are gradients."""
        return self in (Feedback.GRADIENT, Feedback.SEMIBANDIT)

    @property
    def exact(self) -> bool:
        """Whether the answers are free of noise."""
        return self in (Feedback.EXACT, Feedback.EXACTBANDIT)

    @property
    def one_point(self) -> bool:
        """Whether a gradient must be estimated from a single value."""
        return not self.first_order and self is not Feedback.EXACT

    @property
    def played_only(self) -> bool:
        """Whether only the point played is observed, which the paper calls a "trivial query"."""
        return self in (Feedback.SEMIBANDIT, Feedback.EXACTBANDIT, Feedback.BANDIT)

    def serves(self, need: "Feedback") -> bool:
        """Whether a learner built for `need` can run on this feedback."""
        return (
            self.first_order == need.first_order
            and (self.exact or not need.exact)
            and (need.played_only or not self.played_only)
        )


class Guarantee(StrEnum):
    """What an algorithm's rate is about. Each member equals its name in lower case.

    Attributes:
        STATIC: Regret against the best fixed point.
        ADAPTIVE: The same on every interval of rounds.
        DYNAMIC: Regret against any moving comparator.
        OFFLINE: The error of one output.

    Example:
        >>> from upconcave import SO_OGA, Guarantee
        >>> SO_OGA().guarantee.implies(Guarantee.STATIC)
        True
    """

    STATIC = "static"
    ADAPTIVE = "adaptive"
    DYNAMIC = "dynamic"
    OFFLINE = "offline"

    def implies(self, other: "Guarantee") -> bool:
        """Whether an algorithm with this guarantee also has the `other`."""
        return self is other or (other is Guarantee.STATIC and self is not Guarantee.OFFLINE)
