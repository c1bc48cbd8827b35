"""How the default search learns which way is up: from gradients, or from differences of values."""

import math
import warnings

import numpy as np

from upconcave.errors import InputWarning
from upconcave.kernel import Array, Stream
from upconcave.library.functions import ROUNDING, UserObjective, differ
from upconcave.library.geometry import Geometry
from upconcave.library.offline.certificate import Tangent
from upconcave.library.sampling import measure_roughness

_NOISE_SAMPLES = 16
_FEWEST_TANGENTS = 4  # with which polishing comes near the top
_LINE_SEARCH = 8  # values that are kept for the step along a tangent


class Gradients:
    """The user's own. `queries` counts the calls, of which a round and a tangent each take one."""

    per_round = per_tangent = 1
    delta = None

    def __init__(self, objective: UserObjective, exact: bool) -> None:
        self.objective, self.exact, self.queries = objective, exact, 0

    def unbiased(self, x: Array) -> Array:
        gradient = np.empty(len(x))
        self.queries += 1
        self.objective.gradient(x, gradient)
        return gradient

    def rough(self, x: Array, round_number: int) -> Array:
        return self.unbiased(x)

    def value(self, x: Array) -> float:
        return self.objective.value(x)

    def tangent(self, x: Array, value: float | None = None) -> Tangent:
        gradient = self.unbiased(x)
        return Tangent(x, self.value(x) if value is None else value, gradient, gradient)

    def repeats(self, tangent: Tangent) -> bool:
        """Whether a second look agrees. Noise that the first trials missed would void a bound."""
        gradient = np.empty(len(tangent.point))
        self.objective.gradient(tangent.point, gradient)
        value = self.objective.value(tangent.point)
        return not (differ([gradient, tangent.gradient]) or differ([value, tangent.value]))

    def spread(self) -> float:
        """A bound on the root mean square of the norm of `unbiased`."""
        return self.objective.record.gradients.size

    def bias(self) -> float:
        """What the theorem loses in a round because `unbiased` is not about f itself."""
        return 0.0


class Differences:
    """Values near a point, which is first moved a `share` of the way to the centre to make room."""

    per_round = 2

    def __init__(
        self, objective: UserObjective, geometry: Geometry, gamma: float, rounds: int, rng: Stream
    ) -> None:
        self._gamma = gamma
        self.objective, self._geometry, self._rng = objective, geometry, rng
        self._domain, self._record = geometry.domain, objective.record
        self.exact, self.queries = objective.record.exact, 0
        self.per_tangent = 1 + int(geometry.free.sum())
        # A difference errs by its length squared, and by the noise over its length.
        if self.exact:
            measure_roughness(objective, self._domain)
            self.share = min(0.5, self._record.rounding ** (1 / 3))
        else:
            self._first_share = 20 * max(self._noise_to_signal(), ROUNDING) ** (1 / 3)
            self.share = self._noisy_share(rounds)
        self.delta = self.share * self._domain.radius

    def fit_into(self, values: int) -> None:
        """With too few values for a whole tangent, take it along some of the coordinates."""
        if values < _FEWEST_TANGENTS * self.per_tangent:
            warnings.warn(
                f"a gradient costs {self.per_tangent:,} values, so this horizon pays for fewer "
                f"than {_FEWEST_TANGENTS} and the point may be poor: pass a gradient, or "
                f"horizon={_FEWEST_TANGENTS * self.per_tangent}",
                InputWarning,
                stacklevel=4,
            )
        if values > 2 * _LINE_SEARCH:
            self.per_tangent = min(self.per_tangent, values - _LINE_SEARCH)

    def unbiased(self, x: Array) -> Array:
        """FOTZO2P's estimate. One function serves both values, so they may be noisy too."""
        direction = self._geometry.flatten(self._rng.normal(size=len(x)))
        direction /= math.sqrt(direction @ direction)
        slope = self._slope(x, self.share, direction, self.delta)
        return (1 - self.share) * self._domain.rank * slope * direction

    def rough(self, x: Array, round_number: int) -> Array:
        """Along random signs, as far as they fit: in a wide set, much further than a ball does."""
        signs = self._geometry.flatten(np.sign(self._rng.random(len(x)) - 0.5))
        if np.abs(signs).max() < 1e-6:
            return np.zeros(len(x))
        share = self.share if self.exact else self._noisy_share(round_number)
        return self._slope(x, share, signs, share * self._geometry.room(signs)) * signs

    def value(self, x: Array) -> float:
        self.queries += 1
        return self.objective.value(x)

    def tangent(self, x: Array, value: float | None = None) -> Tangent:
        """Up-concavity makes a backward difference, over γ, a ceiling on the derivative."""
        geometry, room = self._geometry, self._geometry.room_below()
        point, gradient = x + self.share * (self._domain.center - x), np.zeros(len(x))
        steps = np.full(len(x), self.delta) if room is None else self.share * room
        value, free = self.value(point), np.flatnonzero(geometry.free)
        partial = len(free) >= self.per_tangent
        asked = self._rng.permutation(free)[: self.per_tangent - 1] if partial else free
        for j in asked:
            step = np.zeros(len(x))
            step[j] = steps[j]
            behind = self.value(point - (geometry.flatten(step) if room is None else step))
            gradient[j] = (value - behind) / steps[j]
        if partial:
            gradient[np.setdiff1d(free, asked)] = gradient[asked].mean()
        if room is None or partial:
            return Tangent(point, value, gradient, None)
        ceiling = gradient.copy()
        # The coordinates are rounded too, which changes the length of a short step.
        slip = self._record.rounding * np.abs(gradient * point).sum()
        ceiling[free] += 2 * (self._blur + slip) / steps[free]
        return Tangent(point, value, gradient, ceiling / self._gamma)

    def repeats(self, tangent: Tangent) -> bool:
        return not differ([self.objective.value(tangent.point), tangent.value])

    def spread(self) -> float:
        """With exact values, by Poincaré's inequality on the sphere."""
        rank, record = self._domain.rank, self._record
        if not self.exact:
            return rank * record.values.size / self.delta
        return rank * (
            record.gradients.size / math.sqrt(max(rank - 1, 1)) + self._blur / self.delta
        )

    def bias(self) -> float:
        """That of smoothing (Theorem 6), and that of rounding."""
        domain = self._domain
        shift = 3 * self.delta + 2 * self.share * domain.diameter
        smoothing = shift * self._record.gradients.size
        rounding = domain.diameter * math.sqrt(domain.rank) * self._blur / self.delta
        return smoothing + (rounding if self.exact else 0.0)

    @property
    def _blur(self) -> float:
        """How far rounding may have moved a value."""
        return self._record.rounding * self._record.values.seen

    def _noisy_share(self, rounds: int) -> float:
        return min(0.5, self._first_share * rounds**-0.25)

    def _noise_to_signal(self) -> float:
        """The noise's standard deviation, over the range of values along the set's diagonal."""
        domain, value = self._domain, self.objective.value
        repeats = [value(domain.center) for _ in range(_NOISE_SAMPLES)]
        ends = [self._geometry.project(domain.center + sign * domain.diameter) for sign in (-1, 1)]
        signal = np.ptp(repeats + [value(x) for x in ends])
        return float(np.std(repeats) / signal) if np.std(repeats) else 1.0

    def _slope(self, x: Array, share: float, direction: Array, length: float) -> float:
        middle, step = x + share * (self._domain.center - x), length * direction
        ahead, behind = self.value(middle + step), self.value(middle - step)
        if self.exact:
            self._record.observe_slope(behind, ahead, 2 * math.sqrt(step @ step), "value(x)")
        return (ahead - behind) / (2 * length)


Slopes = Gradients | Differences
