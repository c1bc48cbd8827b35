"""How a long measurement tells its caller where it is."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias


class Step(NamedTuple):
    """`done` of a stage's `total` seeds have been played."""

    stage: str
    horizon: int
    done: int
    total: int
    compiled: bool


Progress: TypeAlias = Callable[[Step], None]


def silent(step: Step) -> None:
    pass
