"""The job that turns one row's raw scores into its points and verdicts."""

from dataclasses import replace
from pathlib import Path

from upconcave.measuring.experiment import RAYS
from upconcave.measuring.judgement import judge
from upconcave.measuring.lemma import NO_LEMMA, Lemma
from upconcave.measuring.points import Point, scales_tried, worst_case
from upconcave.measuring.rate import judge_rate
from upconcave.measuring.ratio import judge_ratio
from upconcave.measuring.trap_search import TrapRecord
from upconcave.measuring.verdicts import Verdict
from upconcave.results.game_files import load_points, load_samples
from upconcave.results.records import from_json, read_json
from upconcave.results.row_folder import (
    CellRecord,
    CellResult,
    RowRecord,
    SkeletonResult,
    name_of,
    write_row,
)


def run(text: str, output: Path) -> None:
    record = from_json(RowRecord, text)
    cells, bank = [], {}
    for entry in record.cells:
        samples = load_samples(entry.files)
        bank[name_of(entry.cell)] = [tried for sample in samples for tried in scales_tried(sample)]
        points = [worst_case(sample, entry.cell.table) for sample in samples]
        cells.append(_judged(record, entry, points))
    write_row(output.parent, record, cells, bank)


def _judged(record: RowRecord, entry: CellRecord, points: list[Point]) -> CellResult:
    cell, tolerance, ray = entry.cell, record.tolerance, RAYS.get(entry.cell.ray)
    claim = record.claim.rate(cell.theta, cell.horizons[-1])
    rate = judge_rate(points, claim, ray, tolerance)
    if entry.cause and rate.verdict is not Verdict.TIGHT:
        rate = replace(rate, note=f"{rate.note} {entry.cause}")
    traps = read_json(TrapRecord, Path(entry.traps))
    ratio = judge_ratio(traps, cell.alpha, claim, tolerance)
    skeleton = None
    if entry.skeleton:
        found = load_points(entry.skeleton.files, cell.table)
        skeleton = SkeletonResult(
            entry.skeleton.stack, judge_rate(found, claim, ray, tolerance), found
        )
    lemma = read_json(Lemma, Path(entry.lemma)) if entry.lemma else NO_LEMMA
    line = judge(rate, ratio, skeleton.rate if skeleton else None, lemma)
    if record.smoke:
        line = replace(line, note=f"Smoke run, not a result. {line.note}")
    return CellResult(
        claim=record.claim,
        cell=cell,
        stack=entry.stack,
        cause=entry.cause,
        rate=line,
        points=points,
        shares=traps.points,
        witness=traps.witness,
        skeleton=skeleton,
        sweep=[point for games in entry.sweep for point in load_points(games.files, cell.table)],
    )
