"""Estimate what a simulation costs, and divide a cell into jobs."""

import math
from functools import cache

from upconcave.kernel import LANES, Engine
from upconcave.measuring.arena import ADAPTIVE_SEGMENTS, Arena
from upconcave.measuring.bank import pilot_seeds
from upconcave.measuring.experiment import Table
from upconcave.pipeline.tasks import Part
from upconcave.settings.cells import Cell

# Seconds for all the lanes of a bank, fitted to the jobs of the `paper` preset.
_EACH_MOVE, _EACH_QUERY, _EACH_PROJECTION = 45e-9, 20e-9, 20e-9
_PLAIN_PYTHON = 250 * LANES
_START_UP_SECONDS, _START_UP_MEGABYTES = 3.0, 500


@cache
def seed_seconds(cell: Cell, horizon: int) -> float:
    arena = Arena(cell.experiment(), horizon)
    moves, queries, projections = arena.work()
    game = _EACH_MOVE * moves + _EACH_QUERY * queries + _EACH_PROJECTION * projections
    return len(arena.twins) * game * (1 if arena.engine is Engine.LANES else _PLAIN_PYTHON)


def part_seconds(part: Part) -> float:
    games = part.end - part.first + pilot_seeds(part.cell.seeds)
    return _START_UP_SECONDS + games * sum(seed_seconds(part.cell, h) for h in part.horizons)


def part_megabytes(part: Part) -> int:
    """Memory is flat in the horizon; only the scores grow, with the seeds."""
    stretches = ADAPTIVE_SEGMENTS if part.cell.table is Table.ADAPTIVE else 1
    scores = 8 * LANES * (stretches + 3) * (part.end - part.first) * len(part.horizons)
    return _START_UP_MEGABYTES + math.ceil(4 * scores / 1e6)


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
