"""Small loops over vectors that many algorithms share."""

import math

from upconcave.kernel.language import Array, Real, Stream, compiled


@compiled
def dot(first: Array, second: Array) -> Real:
    total = first[0] * second[0]
    for j in range(1, len(first)):
        total += first[j] * second[j]
    return total


@compiled
def assign(target: Array, source: Array) -> None:
    for j in range(len(target)):
        target[j] = source[j]


@compiled
def add_scaled(target: Array, factor: Real, source: Array) -> None:
    for j in range(len(target)):
        target[j] += factor * source[j]


@compiled
def fill_isotropic(target: Array, rng: Stream) -> None:
    """A random vector whose law no rotation changes, by Marsaglia's polar method."""
    for j in range(0, len(target), 2):
        first = second = square = 0.0
        while not 0.0 < square < 1.0:
            first, second = 2.0 * rng.random() - 1.0, 2.0 * rng.random() - 1.0
            square = first * first + second * second
        # One pair is isotropic as it is. Several are so together only once each is Gaussian.
        stretch = math.sqrt(-2.0 * math.log(square) / square) if len(target) > 2 else 1.0
        target[j] = stretch * first
        if j + 1 < len(target):
            target[j + 1] = stretch * second
