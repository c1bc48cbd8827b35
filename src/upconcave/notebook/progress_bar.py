"""A progress bar that counts the rounds played, since a long horizon takes most of the time."""

from collections.abc import Iterator
from contextlib import contextmanager

from upconcave.measuring.bank import pilot_seeds
from upconcave.measuring.experiment import Experiment
from upconcave.measuring.progress import Progress, Step

_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"


@contextmanager
def progress_bar(experiment: Experiment, shown: bool) -> Iterator[Progress]:
    from tqdm import tqdm  # slow to import

    seeds = experiment.seeds + experiment.probe.scaled * pilot_seeds(experiment.seeds)
    total = seeds * sum(experiment.horizons)
    with tqdm(total=total, desc="rate", bar_format=_FORMAT, disable=not shown, leave=False) as bar:

        def advance(step: Step) -> None:
            bar.update(step.horizon)

        yield advance
