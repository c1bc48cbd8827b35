"""Which algorithms the paper's wrappers build, found by trying each wrapper on each algorithm."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from upconcave.algorithms.improved_ader import IA
from upconcave.algorithms.linearization import Linearization
from upconcave.algorithms.ombq import OMBQ
from upconcave.algorithms.otb import OTB
from upconcave.algorithms.recipe import Recipe
from upconcave.algorithms.sftt import SFTT
from upconcave.algorithms.so_oga import SO_OGA
from upconcave.algorithms.zeroth_order import FOTZO, FOTZO2P, STB
from upconcave.errors import InputError

_WRAPPERS = (SFTT, FOTZO2P, FOTZO, STB)


class Composition(NamedTuple):
    """One chain of wrappers, used in three ways. A way that the package refuses is None."""

    path: tuple[str, ...]  # the wrappers' names, from the inside out
    on_so_oga: Recipe
    on_ia: Recipe | None
    offline: Recipe | None  # OTB around the first


def compositions(linearization: Linearization) -> list[Composition]:
    """Depth first from OMBQ, without those that another beats."""
    found = list(_grow(("OMBQ",), OMBQ(SO_OGA(), linearization), OMBQ(IA(), linearization)))
    return [one for one in found if not any(_beats(x.on_so_oga, one.on_so_oga) for x in found)]


def _grow(path: tuple[str, ...], on_so_oga: Recipe, on_ia: Recipe | None) -> Iterator[Composition]:
    yield Composition(path, on_so_oga, on_ia, _wrapped(OTB, on_so_oga))
    for wrapper in _WRAPPERS:
        if outer := _wrapped(wrapper, on_so_oga):
            yield from _grow((*path, wrapper.__name__), outer, _wrapped(wrapper, on_ia))


def _wrapped(wrapper: Callable[[Recipe], Recipe], inner: Recipe | None) -> Recipe | None:
    try:
        return wrapper(inner) if inner else None
    except InputError:
        return None


def _beats(one: Recipe, other: Recipe) -> bool:
    """It can run on the other's feedback at no worse a rate, and is not merely its equal."""
    same = (one.feedback, one.exponent) == (other.feedback, other.exponent)
    return other.feedback.serves(one.feedback) and one.exponent <= other.exponent and not same
