"""Estimate what a simulation costs, and divide a cell into jobs."""

import math
from functools import cache

from upconcave.kernel import LANES
from upconcave.measuring.arena import ADAPTIVE_SEGMENTS, Arena
from upconcave.measuring.bank import pilot_seeds
from upconcave.measuring.experiment import Table
from upconcave.measuring.trap_search import search_seconds
from upconcave.pipeline.tasks import Part
from upconcave.settings.cells import Cell

_START_UP_SECONDS, START_UP_MEGABYTES = 3.0, 500


@cache
def seed_seconds(cell: Cell, horizon: int) -> float:
    return Arena(cell.experiment(), horizon).seed_seconds()


def part_seconds(part: Part) -> float:
    games = part.end - part.first + pilot_seeds(part.cell.seeds)
    return _START_UP_SECONDS + games * sum(seed_seconds(part.cell, h) for h in part.horizons)


def trap_seconds(cell: Cell, minutes: float) -> tuple[float, float]:
    """If the first horizon settles the matter, and at the most."""
    experiment, last = cell.experiment(), cell.horizons[-1]
    first = search_seconds(experiment, last, 60 * minutes) if experiment.probe.traps else 0.0
    return _START_UP_SECONDS + first, _START_UP_SECONDS + 1.4 * first + min(
        20 * first, 90 * minutes
    )


def part_megabytes(part: Part) -> int:
    """Memory is flat in the horizon; only the scores grow, with the seeds."""
    stretches = ADAPTIVE_SEGMENTS if part.cell.table is Table.ADAPTIVE else 1
    scores = 8 * LANES * (stretches + 3) * (part.end - part.first) * len(part.horizons)
    return START_UP_MEGABYTES + math.ceil(4 * scores / 1e6)


def split(cell: Cell, job_minutes: float | None) -> list[Part]:
    """Cheap horizons share a job, and a dear one is divided by seeds.

    Each share repeats the pilot, so none gets fewer than twice the pilot's seeds.
    """
    limit = math.inf if job_minutes is None else 60 * job_minutes
    parts, shared, spent = [], [], 0.0
    for horizon in cell.horizons:
        seconds = cell.seeds * seed_seconds(cell, horizon)
        if spent + seconds <= limit:
            shared.append(horizon)
            spent += seconds
            continue
        count = min(math.ceil(seconds / limit), cell.seeds // (2 * pilot_seeds(cell.seeds)))
        edges = [cell.seeds * share // count for share in range(count + 1)]
        parts += [Part(cell, (horizon,), edges[i], edges[i + 1]) for i in range(count)]
    return [Part(cell, tuple(shared), 0, cell.seeds), *parts] if shared else parts
