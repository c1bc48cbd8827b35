"""A concave objective on the simplex, whose optimum has a closed form."""

import math

import numpy as np

from upconcave import Budget

WEIGHTS = np.array([3.0, 2.0, 0.5])
SIMPLEX = Budget(3, at_most=1)
OPTIMUM = 3 * math.log(1.8) + 2 * math.log(1.2)  # where 3/(1 + x₀) = 2/(1 + x₁)


def value(x):
    return WEIGHTS @ np.log1p(x)


def gradient(x):
    return WEIGHTS / (1 + x)
