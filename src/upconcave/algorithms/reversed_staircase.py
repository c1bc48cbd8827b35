"""The 4/9 linearization of examples/follow_ups, made wrong on purpose by reversing its order."""

from typing import Any, NamedTuple

from upconcave.algorithms.down_closed import DownClosed
from upconcave.algorithms.linearization import Linearization
from upconcave.algorithms.recipe import Setting
from upconcave.kernel import Array, Stream, compiled, where


@compiled
class Downstairs(NamedTuple):
    """z holds the choice of a coordinate, a share of the way along it, and a coin."""

    def action(self, x: Array, out: Array) -> None:
        for j in range(len(x)):
            out[j] = x[j] / (1.0 + x[j])

    def draw(self, rng: Stream, z: Array) -> None:
        for k in range(len(z)):
            z[k] = rng.random()

    def query(self, x: Array, z: Array, out: Array) -> None:
        self.action(x, out)
        i = int(z[0] * len(x))
        played, spread = out[i], x[i] * (1.0 - x[i])
        end = where(played > z[2], 1.0, 0.0)
        for j in range(len(x)):
            other = x[j] * (1.0 - x[j])
            out[j] = where((other > spread) | ((other == spread) & (j > i)), out[j], end)
        out[i] = end + z[1] * (played - end)

    def estimate(self, x: Array, z: Array, gradient: Array) -> None:
        for j in range(len(x)):
            gradient[j] *= len(x) if j == int(z[0] * len(x)) else 0


class ReversedFourNinths(Linearization):
    """It takes the coordinates by decreasing x(1 − x), and still claims α = β = 4/9."""

    numbers_per_query = 3
    queries_the_cube = True

    def alpha(self, setting: Setting) -> float:
        return 4 / 9

    beta = alpha

    def estimate_factor(self, setting: Setting) -> float:
        return setting.domain.dimension

    def rule(self, setting: Setting) -> Any:
        DownClosed().rule(setting)  # it refuses the same sets and functions
        return Downstairs()
