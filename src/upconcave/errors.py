"""The errors that the package raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Something that the user supplied cannot be used. The message is one line and says why."""


class InputWarning(UserWarning):
    """A file was read, but perhaps not as it was meant. The message says how to settle it."""


class Foul(RuntimeError):
    """A learner broke a rule of the game, or an oracle broke its promise."""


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
