"""One source, three engines: interpreted, compiled, and compiled in SIMD lanes.

Algorithms are named tuples whose methods are plain scalar maths. This is the only folder that
knows Numba, and it imports Numba only when something is compiled.
"""

from upconcave.kernel.engine import Engine, random_stream
from upconcave.kernel.language import (
    LANES,
    Array,
    Real,
    Stream,
    anywhere,
    compiled,
    lane,
    lane_count,
    multiply_add,
    where,
    with_lane,
)

__all__ = [
    "LANES",
    "Array",
    "Engine",
    "Real",
    "Stream",
    "anywhere",
    "compiled",
    "lane",
    "lane_count",
    "multiply_add",
    "random_stream",
    "where",
    "with_lane",
]
