"""Non-negative DR-submodular functions on a down-closed set, with α from 4/9 to 1/2.

The linearization is that of arXiv 2610.00545. It is second-hand: it follows a description of a
transcription of that paper, so a verdict on it is not a verdict on its authors' work.
"""

from dataclasses import dataclass
from typing import NamedTuple

from upconcave import DownClosed, InputError, Linearization, compiled, where


@compiled
class Staircase(NamedTuple):
    """z[0] picks a coordinate i, z[1] is the share s, and z[2] is the coin that picks a side."""

    c: float

    def action(self, x, out):
        for j in range(len(x)):
            out[j] = x[j] / (self.c + x[j])

    def draw(self, rng, z):
        for k in range(len(z)):
            z[k] = rng.random()

    def query(self, x, z, out):
        """Keep the action before i. From i on, head for 0, or with probability p_i for 1.

        The coordinates are in order of increasing x(1 − x).
        """
        self.action(x, out)
        i = int(z[0] * len(x))
        p, place = out[i], x[i] * (1.0 - x[i])
        end = where(p > z[2], 1.0, 0.0)
        for j in range(len(x)):
            other = x[j] * (1.0 - x[j])
            before = (other < place) | ((other == place) & (j < i))
            out[j] = where(before, out[j], end)
        out[i] = end + z[1] * (p - end)

    def estimate(self, x, z, gradient):
        i = int(z[0] * len(x))
        for j in range(len(x)):
            gradient[j] *= len(x) if j == i else 0


@dataclass(frozen=True, repr=False, kw_only=True)
class FourNinths(Linearization):
    """Play x/(c + x), with c = max(1/2, 1 − ζ); α = β = 4c/(2c + 1)².

    The set must hold the point whose coordinates are all `zeta`, by default the largest such ζ.
    """

    zeta: float | None = None

    numbers_per_query = 3
    queries_the_cube = True

    def alpha(self, setting):
        c = self.offset(setting.domain)
        return 4 * c / (2 * c + 1) ** 2

    def beta(self, setting):
        return self.alpha(setting)

    def estimate_factor(self, setting):
        return setting.domain.dimension

    def rule(self, setting):
        DownClosed().rule(setting)  # it refuses the same sets and functions
        return Staircase(self.offset(setting.domain))

    def offset(self, domain):
        zeta = largest_zeta(domain) if self.zeta is None else self.zeta
        if not domain.contains([zeta] * domain.dimension):
            raise InputError(f"{self!r} needs a set that holds the point (ζ, ..., ζ)")
        return max(0.5, 1.0 - zeta)


def largest_zeta(domain):
    """From below, and in steps too coarse to gain from the set's tolerance."""
    zeta = 0.0
    for power in range(1, 25):
        if domain.contains([zeta + 0.5**power] * domain.dimension):
            zeta += 0.5**power
    return zeta
