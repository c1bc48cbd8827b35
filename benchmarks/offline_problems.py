"""Problems for `maximize` and its peers. Each is over the unit cube with Σx ≤ `budget`."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array

from upconcave import read_ratings
from upconcave.kernel import Array


@dataclass(frozen=True)
class Problem:
    name: str
    dimension: int
    budget: int
    function_class: str
    value: Callable[[Array], float]
    gradient: Callable[[Array], Array]
    noisy: bool = False

    @property
    def start(self) -> Array:
        return np.full(self.dimension, self.budget / self.dimension / 2)

    def with_noise(self, size: float, rng: np.random.Generator) -> "Problem":
        """Normal noise: `size` times the start's value, and as long as the start's gradient."""
        on_value = size * self.value(self.start)
        on_entry = np.linalg.norm(self.gradient(self.start)) / np.sqrt(self.dimension)
        return replace(
            self,
            value=lambda x: self.value(x) + on_value * rng.normal(),
            gradient=lambda x: self.gradient(x) + on_entry * rng.normal(size=len(x)),
            noisy=True,
        )


def problems(path: Path | None) -> list[Problem]:
    ratings = drawn_ratings() if path is None else read_ratings(path).values
    return [
        influence(busiest(ratings, users=400, items=1000)),
        facility(busiest(ratings, users=60, items=100).toarray()),
        log_det(),
        cut(),
        capped(),
    ]


def drawn_ratings() -> csr_array:
    """Half stars from 1,500 users, for 2,000 items whose popularity falls as one over the rank."""
    rng = np.random.default_rng(0)
    rated = rng.random((1500, 2000)) < 2 / np.arange(5, 2005)
    return csr_array(rated * rng.integers(1, 9, rated.shape) / 2)


def busiest(ratings: csr_array, users: int, items: int) -> csr_array:
    popular = ratings[:, np.argsort(-(ratings > 0).sum(axis=0), kind="stable")[:items]]
    return popular[np.argsort(-(popular > 0).sum(axis=1), kind="stable")[:users]]


def influence(ratings: csr_array) -> Problem:
    """The mean number of users reached, if a fully funded top-rated item reaches one in five."""
    rates = ratings.copy()
    rates.data = -np.log1p(-0.2 * rates.data / rates.data.max())
    by_item = csr_array(rates.T)
    return Problem(
        "influence",
        rates.shape[1],
        20,
        "origin",
        lambda x: float(np.sum(1 - np.exp(-(rates @ x)))),
        lambda x: by_item @ np.exp(-(rates @ x)),
    )


def facility(ratings: Array) -> Problem:
    """A user gets the first item on offer, in the order of their liking."""
    liking = np.argsort(-ratings, axis=1, kind="stable")
    stars = np.take_along_axis(ratings, liking, axis=1)

    def unserved(absent: Array) -> Array:
        return np.cumprod(absent, axis=1) / absent

    def value(x: Array) -> float:
        return float(np.sum(stars * x[liking] * unserved(np.maximum(1 - x, 1e-9)[liking])))

    def gradient(x: Array) -> Array:
        absent = np.maximum(1 - x, 1e-9)[liking]
        offered = stars * unserved(absent)
        earned = offered * x[liking]
        later = np.cumsum(earned[:, :0:-1], axis=1)[:, ::-1]
        offered[:, :-1] -= later / absent[:, :-1]
        return np.bincount(liking.ravel(), offered.ravel(), len(x))

    return Problem("facility", ratings.shape[1], 5, "origin", value, gradient)


def log_det(experiments: int = 200, unknowns: int = 10, budget: int = 10) -> Problem:
    """The information in a weighted choice of experiments. It is concave."""
    rng = np.random.default_rng(1)
    rows = rng.normal(size=(experiments, unknowns)) * rng.lognormal(0, 0.5, (experiments, 1))

    def information(x: Array) -> Array:
        return np.eye(unknowns) + rows.T @ (x[:, None] * rows)

    return Problem(
        "log det",
        experiments,
        budget,
        "origin",
        lambda x: float(np.linalg.slogdet(information(x)).logabsdet),
        lambda x: np.einsum("ij,ij->i", rows @ np.linalg.inv(information(x)), rows),
    )


def cut(seed: int = 2) -> Problem:
    rng = np.random.default_rng(seed)
    upper = np.triu(rng.random((25, 25)) * (rng.random((25, 25)) < 0.3), 1)
    weights = upper + upper.T
    degrees = weights.sum(axis=1)
    return Problem(
        "cut",
        25,
        8,
        "nonmono",
        lambda x: float(x @ (degrees - weights @ x)),
        lambda x: degrees - 2 * weights @ x,
    )


def diversity() -> Problem:
    """The softmax extension of a determinantal point process, raised to be non-negative."""
    rng = np.random.default_rng(4)
    basis = np.linalg.qr(rng.normal(size=(30, 30))).Q
    spectrum = rng.lognormal(0.5, 1, 30)
    excess, floor = (basis * (spectrum - 1)) @ basis.T, np.log(np.minimum(spectrum, 1)).sum()

    def mixed(x: Array) -> Array:
        return np.eye(30) + x[:, None] * excess

    return Problem(
        "diversity",
        30,
        15,
        "nonmono",
        lambda x: float(np.linalg.slogdet(mixed(x)).logabsdet - floor),
        lambda x: np.diag(excess @ np.linalg.inv(mixed(x))),
    )


def revenue() -> Problem:
    """A gift of x_i makes person i an advocate with chance 1 − 4^(−x_i). The others then buy."""
    rng = np.random.default_rng(5)
    sway = rng.lognormal(0, 1, (40, 40)) * (rng.random((40, 40)) < 0.1) * (1 - np.eye(40))
    return Problem(
        "revenue",
        40,
        10,
        "nonmono",
        lambda x: float((1 - 4.0**-x) @ sway @ 4.0**-x),
        lambda x: np.log(4) * 4.0**-x * (sway @ 4.0**-x - (1 - 4.0**-x) @ sway),
    )


def capped() -> Problem:
    """Demands that are met up to a cap of 1, so that the optimum lies on many kinks."""
    rng = np.random.default_rng(3)
    supply = rng.random((80, 50)) * (rng.random((80, 50)) < 0.2)
    return Problem(
        "capped",
        50,
        10,
        "origin",
        lambda x: float(np.minimum(supply @ x, 1).sum()),
        lambda x: (supply @ x < 1) @ supply,
    )
