"""Every job of a run and the files that it reads and writes. The Snakefile only looks them up.

A simulation's file is named after a hash of all that can change it, code included. So an old
result is never taken for a new one, and it is found again when a change is undone.
"""

import math
from dataclasses import dataclass
from pathlib import Path

from upconcave.errors import Foul, InputError, located
from upconcave.measuring.vetting import check_interfaces
from upconcave.pipeline.costs import part_megabytes, part_seconds, split
from upconcave.pipeline.fingerprints import code_digest, digest
from upconcave.pipeline.pairs import Pair, find_pairs
from upconcave.pipeline.reach import cell_reach, ratio_reach
from upconcave.pipeline.tasks import CompareTask, Contender, Contest, RatioTask, SimulateTask
from upconcave.results.records import to_json
from upconcave.results.row_folder import CellRecord, RowRecord
from upconcave.settings.catalogue import blaming
from upconcave.settings.causes import Causes
from upconcave.settings.cells import Cell
from upconcave.settings.config import Dataset, Settings
from upconcave.settings.rows import Row, ratio_rows, read_rows, select

MAX_JOBS = 20_000
_RATIO_SECONDS_A_ROUND = 1.5e-5


@dataclass(frozen=True)
class Job:
    """`task` is the JSON that `upconcave job` is handed; `seconds` is an estimate."""

    task: str
    inputs: tuple[str, ...] = ()
    seconds: float = 0.0
    memory: int = 0

    def megabytes(self, attempt: int) -> int:
        return attempt * self.memory

    def minutes(self, attempt: int) -> int:
        """A time limit, with room for a slower node, that grows with each retry."""
        return attempt * (5 + math.ceil(4 * self.seconds / 60))


class Plan:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.folder = settings, f"results/{settings.preset}"
        known = read_rows(settings)
        self.known_ids = [*known, *ratio_rows(settings)]
        self.selected = select(self.known_ids, settings.rows)
        self.claims = [row.claim for row in known.values()]
        self.publishes = settings.preset == "paper" and self.selected == self.known_ids
        self.artifacts = "paper_artifacts" if self.publishes else f"{self.folder}/artifacts"
        # Unselected rows get jobs too, so that any row can be named as a target.
        self.games: dict[str, Job] = {}
        causes = Causes()
        self.fits = {name: self._fit(row, causes) for name, row in known.items()}
        self.ratios: dict[str, Job] = {}
        datasets = {dataset.row: dataset for dataset in settings.data}
        self.ratio_file = {n: self._ratio(n, datasets.get(n)) for n in ratio_rows(settings)}
        self.rows = [name for name in self.selected if name in known]
        self.pairs = list(find_pairs([known[name] for name in self.rows]))
        self.comparison = self._comparison()

    def _games(self, cell: Cell) -> tuple[str, ...]:
        """Add a cell's simulations to the plan, and return their files."""
        files, reach = [], cell_reach(cell)
        for part in split(cell, self.settings.job_minutes):
            task = to_json(SimulateTask(part, reach))
            files.append(f"{self.folder}/{cell.row}/games/{digest(task)}.npz")
            self.games[files[-1]] = Job(task, (), part_seconds(part), part_megabytes(part))
            if len(self.games) > MAX_JOBS:
                raise InputError(f"a run has at most {MAX_JOBS:,} jobs; raise job_minutes")
        return tuple(files)

    def _fit(self, row: Row, causes: Causes) -> Job:
        with located(row.place), blaming(row.cells[0].plugins):
            try:
                if row.cells[0].plugins:
                    check_interfaces(row.cells[0].experiment())
                games = [self._games(cell) for cell in row.cells]
            except Foul as foul:
                raise InputError(str(foul)) from None
        recipes = [cell.experiment().recipe for cell in row.cells]
        record = RowRecord(
            claim=row.claim,
            cells=tuple(
                CellRecord(cell, repr(recipe), files, causes.of(cell))
                for cell, recipe, files in zip(row.cells, recipes, games, strict=True)
            ),
            stronger_oracle=recipes[0].shares_samples,
            tolerance=self.settings.tolerance,
            smoke=self.settings.smoke,
            code=code_digest(["upconcave.pipeline.judging"]),
        )
        return Job(to_json(record), tuple(file for files in games for file in files))

    def _ratio(self, name: str, dataset: Dataset | None) -> str:
        settings, source = self.settings, dataset or name.removeprefix("ratio-")
        effort = (settings.ratio_horizon, settings.ratio_seeds, settings.seed)
        task = to_json(RatioTask(source, *effort, ratio_reach(source)))
        file = f"{self.folder}/{name}/{digest(task)}.csv"
        if dataset is not None and not Path(file).exists():
            from upconcave.ratios.datasets import check_dataset  # slow to import

            check_dataset(Path(dataset.path), dataset.objective, dataset.budget, dataset.header)
        seconds = _RATIO_SECONDS_A_ROUND * settings.ratio_horizon * settings.ratio_seeds
        self.ratios[file] = Job(task, (), seconds, 1000 if dataset is None else 4000)
        return file

    def _comparison(self) -> Job:
        contests = tuple(
            Contest(
                self._contender(pair, pair.paper), self._contender(pair, pair.prior), pair.horizon
            )
            for pair in self.pairs
        )
        sides = [side for contest in contests for side in (contest.paper, contest.prior)]
        inputs = dict.fromkeys(file for side in sides for file in side.window + side.meeting)
        task = CompareTask(contests, code_digest(["upconcave.pipeline.comparing"]))
        return Job(to_json(task), tuple(inputs))

    def _contender(self, pair: Pair, cell: Cell) -> Contender:
        return Contender(cell, self._games(cell), self._games(pair.meeting(cell)))
