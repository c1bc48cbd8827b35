"""The classes of functions that a user can name, and what each asks of the set."""

from dataclasses import dataclass

import numpy as np

from upconcave.algorithms.down_closed import require_down_closed
from upconcave.algorithms.recipe import require_origin
from upconcave.errors import InputError, suggest
from upconcave.problems.domain import Domain, checked_dimension
from upconcave.problems.objective import FunctionClass

CLASSES = ("origin", "general", "nonmono", "downclosed")
MAX_DIMENSION = 100_000


@dataclass(frozen=True)
class DeclaredClass:
    name: str
    gamma: float
    curvature: float
    mu: float

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or self.name not in CLASSES:
            hint = suggest(str(self.name).lower(), CLASSES)
            raise InputError(f"unknown function_class {self.name!r}{hint}")
        self.with_bounds(1.0, 1.0)  # checks the ranges
        if not self.monotone and (self.gamma < 1 or self.curvature < 1):
            raise InputError(
                f"gamma and curvature below 1 are for monotone classes, not {self.name}"
            )

    @property
    def monotone(self) -> bool:
        return self.name in ("origin", "general")

    def with_bounds(self, gradient_bound: float, value_bound: float) -> FunctionClass:
        """The bounds cover the user's own noise, so the referee is told of none to add."""
        return FunctionClass(
            lipschitz=gradient_bound,
            magnitude=value_bound,
            gamma=self.gamma,
            curvature=self.curvature,
            mu=self.mu,
        )


def check_domain(domain: Domain, class_name: str) -> None:
    """The paper works in the unit cube, but only the non-monotone lemmas depend on its size.

    Origin's survives scaling the coordinates, and general's shifting them as well.
    """
    if not isinstance(domain, Domain):
        kind = type(domain).__name__
        raise InputError(f"the set must be a Box, Budget, Polytope or OracleSet, not a {kind}")
    checked_dimension(domain.dimension, MAX_DIMENSION)
    negative = np.min(domain.lower) < -domain.tolerance
    if class_name == "origin":
        require_origin(domain, "the class origin (unlike general)")
        if negative:
            raise InputError("the class origin needs a set without negative coordinates")
    if class_name == "nonmono" and (negative or np.max(domain.upper) > 1 + domain.tolerance):
        raise InputError("the class nonmono needs a set within the unit cube: rescale x")
    if class_name == "downclosed":
        require_down_closed(domain, "the class downclosed")
