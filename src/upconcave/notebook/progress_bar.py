"""One progress bar, which starts again for each check."""

from typing import Self

from upconcave.measuring.bank import seeds_with_pilots
from upconcave.measuring.experiment import Experiment
from upconcave.measuring.progress import Progress, Step

_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"


class ProgressBar:
    def __init__(self, shown: bool) -> None:
        from tqdm import tqdm  # slow to import

        self._bar = tqdm(total=1, desc="start", bar_format=_FORMAT, disable=not shown, leave=False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._bar.close()

    def of_bank(self, name: str, experiment: Experiment) -> Progress:
        """It counts rounds, since the longest horizon takes half of the time."""
        seeds = seeds_with_pilots(experiment, experiment.seeds)
        self.restart(name, seeds * sum(experiment.horizons))
        return self._add_rounds

    def of_stages(self, step: Step) -> None:
        """For a search that does not know how many horizons it will need."""
        if step.done == 1:
            self.restart(f"{step.stage}, T = {step.horizon:,}", step.total)
        self._bar.update()

    def _add_rounds(self, step: Step) -> None:
        self._bar.update(step.horizon)

    def restart(self, name: str, total: int = 1) -> None:
        self._bar.set_description_str(name, refresh=False)
        self._bar.reset(total)
