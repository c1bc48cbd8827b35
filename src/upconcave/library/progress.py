"""What a user sees of a run while it lasts: a progress bar, and calls to their callback."""

from collections.abc import Callable
from typing import Any, Self, TypeAlias

import numpy as np

from upconcave.errors import InputError
from upconcave.kernel import Array

Callback: TypeAlias = Callable[[Array], Any]

_SECONDS_BEFORE_PROGRESS = 2.0


class Interrupted(Exception):
    """The callback asked for the run to stop."""


class ProgressReporter:
    """As a context it ends quietly when the callback stops the run, and sets `interrupted`."""

    def __init__(self, horizon: int, progress: bool, callback: Callback | None = None) -> None:
        if not (callback is None or callable(callback)):
            raise InputError("callback must be a function of x")
        self._horizon, self._progress, self._callback = horizon, progress, callback
        self._bar: Any = None
        self.interrupted = False
        self.units: Array | float = 1.0  # of the points that are reported

    def __enter__(self) -> Self:
        if self._progress:
            from tqdm import tqdm  # slow to import, and the workflow's jobs do not need it

            self._bar = tqdm(total=self._horizon, unit="round", delay=_SECONDS_BEFORE_PROGRESS)
        return self

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> bool:
        if self._bar is not None:
            self._bar.close()
        self.interrupted = kind is Interrupted
        return self.interrupted

    def report(self, rounds: int, x: Array) -> None:
        if self._bar is not None:
            self._bar.update(rounds - self._bar.n)
        if self._callback is not None:
            try:
                stop = self._callback(x * self.units)
            except StopIteration:
                stop = True
            if stop is True or stop is np.True_:
                raise Interrupted
