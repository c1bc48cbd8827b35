"""Test a linearization's inequality from Python."""

from upconcave.algorithms.linearization import Linearization
from upconcave.checks.lemma.search import search_lemma
from upconcave.notebook.lemma_result import BestRatio
from upconcave.problems.sets.domain import Domain


def best_ratio(
    linearization: Linearization,
    function_class: str = "origin",
    gamma: float = 1,
    curvature: float = 1,
    domain: Domain | None = None,
) -> BestRatio:
    """Test a linearization's lemma, by searching for the function that allows the least α.

    The lemma is α·f(y) − f(h(x)) ≤ β·⟨g(f, x), y − x⟩, at the linearization's own β. A failure
    comes with its evidence. Finding none is not a proof.

    Args:
        linearization: A built-in `Linearization`, or your own.
        function_class: "origin", "general", "nonmono" or "downclosed".
        gamma: The functions' γ, for the first two classes.
        curvature: A bound on their curvature, for the first two classes.
        domain: A set within the unit cube, of at most six dimensions. By default several sets of
            the class are searched, and the one that is worst for the claim is reported.

    Returns:
        A `BestRatio`, with the least α found and the function that gives it.

    Example:
        >>> from upconcave import Box, Trivial, best_ratio
        >>> result = best_ratio(Trivial(), "general", domain=Box(2))
        >>> round(result.ratio, 2), result.holds
        (0.5, True)
    """
    finding = search_lemma(linearization, function_class, gamma, curvature, domain)
    setting = f"{function_class}, γ = {gamma:g}, curvature {curvature:g}"
    return BestRatio(repr(linearization), setting, finding)
