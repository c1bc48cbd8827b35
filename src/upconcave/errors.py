"""The errors that the package raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """A `ValueError` for an argument, setting or file that cannot be used.

    The message is one line, and says why.

    Example:
        >>> from upconcave import OGA, SFTT, InputError
        >>> try:
        ...     SFTT(OGA())
        ... except InputError as error:
        ...     print(error)
        SFTT cannot wrap OGA(): it already observes only the point that it plays
    """


class InputWarning(UserWarning):
    r"""A `UserWarning` that an input was used, but may not give what was meant.

    The message says how to settle the doubt.

    Example:
        >>> import warnings
        >>> from pathlib import Path
        >>> from upconcave import InputWarning, read_graph
        >>> _ = Path("years.txt").write_text("1 2 2001\n2 3 2005\n3 4 2009\n")  # weights, or times?
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     graph = read_graph("years.txt")
        >>> caught[0].category is InputWarning
        True
    """


class Foul(RuntimeError):
    """A `RuntimeError` for an algorithm that breaks a rule of the game, or an oracle its promise.

    Playing a point outside the set is a foul, and so is asking more queries than were declared.

    Example:
        >>> from upconcave import BaseLearner, Foul, measure
        >>> class Unprojected:
        ...     def update(self, memory, gradient):
        ...         memory[0] += 10 * gradient
        >>> class Reckless(BaseLearner):
        ...     def learner(self, setting):
        ...         return Unprojected()
        >>> try:
        ...     measure(Reckless(), "general", progress=False)
        ... except Foul as foul:
        ...     print(foul)
        the learner played or queried a point outside the set
    """


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known ones, or all of a few."""
    names = list(known)
    nearest = get_close_matches(word, names, n=3)
    if nearest:
        return f"; did you mean {' or '.join(nearest)}?"
    return f"; choose from {', '.join(names)}" if 0 < len(names) <= 20 else ""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Start the message of any InputError with the place that it is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def damaged(path: object, cause: str = "") -> InputError:
    """The error for a result file that is not whole."""
    detail = f" ({cause})" if cause else ""
    return InputError(f"{path}: truncated or damaged{detail}; delete it and rerun")
