"""A claimed ratio is a formula in γ, c and h, and a probe has only one value of each."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from upconcave.errors import InputError
from upconcave.function_classes import is_built_in_probe
from upconcave.problems.probes import Probe

_GAMMAS, _CURVATURES, _HEIGHTS = (1 / 4, 1 / 2, 3 / 4, 1.0), (0.0, 1 / 2, 1.0), (0.0, 1 / 4, 1 / 2)


@dataclass(frozen=True)
class Variant:
    """The `alpha` that is claimed for other constants. Without an `h`, the set is the probe's."""

    gamma: float
    curvature: float
    h: float | None
    alpha: float

    def __str__(self) -> str:
        if self.h is not None:
            return f"h = {self.h:g}"
        return f"γ = {self.gamma:g} and c = {self.curvature:g}"


def variants_of(
    probe: Probe, names: Collection[str], claimed: Callable[[float, float, float | None], float]
) -> list[Variant]:
    """For each of `gamma`, `c` and `h` that is in `names`; `claimed` takes the three in that order.

    Where it refuses the constants, nothing is claimed.
    """
    gamma, curvature = probe.functions.gamma, probe.functions.curvature
    gammas = _GAMMAS if "gamma" in names else [gamma]
    # A built-in class holds every curvature, so a claim that names none is about the largest.
    curvatures = _CURVATURES if "c" in names else [1.0 if is_built_in_probe(probe) else curvature]
    heights = [(gamma, curvature, h) for h in _HEIGHTS if "h" in names]
    found = []
    for constants in [*product(gammas, curvatures, [None]), *heights]:
        with suppress(InputError):
            found.append(Variant(*constants, min(claimed(*constants), 1.0)))
    return [
        variant
        for variant in found
        if variant.alpha > 0
        and (variant.gamma, variant.curvature, variant.h) != (gamma, curvature, None)
        and not any(_implies(other, variant) for other in found)
    ]


def _implies(wide: Variant, narrow: Variant) -> bool:
    """A higher curvature allows more functions."""
    alike = (wide.gamma, wide.h) == (narrow.gamma, narrow.h)
    return alike and wide.curvature > narrow.curvature and wide.alpha >= narrow.alpha
