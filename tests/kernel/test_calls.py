"""Compiled calls do what Python's do, whichever of Numba's passes they need."""

import gc
from typing import NamedTuple

import numba
import pytest
from numba import literal_unroll

from upconcave import Foul, InputError, compiled
from upconcave.kernel import Engine
from upconcave.kernel.warm_up import warm_up


@compiled
class Pair(NamedTuple):
    low: int
    high: int

    def itself(self):
        return self


@compiled
def halves(x):
    return x // 2, x - x // 2


@compiled
def if_even(x):
    return x if x % 2 == 0 else None


@compiled
def with_a_closure(x):
    def twice(y):
        return 2 * y + x

    return twice(x)


@compiled
def unrolled(x):
    for term in literal_unroll((1, 2.0)):
        x += int(term)
    return x


@compiled
def checked(x):
    if x < 0:
        raise Foul("below zero")
    return x


@compiled
class Medley(NamedTuple):
    pair: Pair

    def run(self, x):
        first, second = halves(checked(x))
        even = if_even(x)
        total = first * second + (-1 if even is None else even) + self.pair.itself().high
        return total + with_a_closure(x) + unrolled(x)


def test_results_and_exceptions_come_back():
    warm_up()
    task = Medley(Pair(2, 30))
    run = Engine.COMPILED.load(task, 1)
    with pytest.raises(Foul, match="below zero"):
        run(-1)
    assert [run(x) for x in (4, 5, 2**31 + 1)] == [task.run(x) for x in (4, 5, 2**31 + 1)]


@compiled
class Halving(NamedTuple):
    def run(self, x):
        return x / 2


def test_a_refusal_leaves_python_and_numba_as_they_were():
    before = numba.types.Function.get_call_type
    with pytest.raises(InputError, match="must return an integer"):
        Engine.COMPILED.load(Halving(), 1)
    assert gc.isenabled()
    assert numba.types.Function.get_call_type is before


@compiled
class Doubling(NamedTuple):
    size: int

    def value(self):
        return 2 * self.size


@compiled
class Squaring(NamedTuple):
    size: int

    def value(self):
        return self.size * self.size


@compiled
class Padded(NamedTuple):
    size: int
    padding: int

    value = Doubling.value


@compiled
class Holder(NamedTuple):
    before: object
    part: object
    parts: tuple
    after: int

    def run(self, x):
        return 10_000 * self.chosen().value() + 100 * self.last() + self.second()

    def chosen(self):
        return self.part

    def last(self):
        return self.after

    def second(self):
        return self.parts[1].size


def test_tasks_share_a_function_only_if_all_that_it_touches_is_alike():
    """They differ in a method, a place, the length of a member, and a value that is compiled in."""
    first = Holder(0, Doubling(5), (Doubling(2), Doubling(3)), 7)
    changes = {
        "part": Squaring(5),
        "before": Pair(8, 9),
        "parts": (Padded(2, 6), Padded(4, 6)),
        "after": 1,
    }
    tasks = [first._replace(**{field: value}) for field, value in changes.items()]
    for task in (*tasks[::-1], first):
        assert Engine.COMPILED.load(task, 1)(0) == task.run(0)
