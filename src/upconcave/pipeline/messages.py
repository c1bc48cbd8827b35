"""Lines for the user, which must not run into the progress bar."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from upconcave.errors import InputError


def clear_line() -> None:
    """The bar is drawn again within a second, below what is printed next."""
    if sys.stderr.isatty():
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def say(text: str) -> None:
    clear_line()
    print(text, file=sys.stderr, flush=True)


@contextmanager
def stopping_in_one_line() -> Iterator[None]:
    """Snakemake would add a traceback to any other exception."""
    try:
        yield
    except InputError as error:
        say(f"upconcave: {error}")
        raise SystemExit(2) from None
