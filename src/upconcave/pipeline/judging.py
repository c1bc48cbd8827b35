"""The job that turns one row's raw scores into its points and verdicts."""

from dataclasses import replace
from pathlib import Path

from upconcave.measuring.experiment import RAYS
from upconcave.measuring.points import scales_tried, worst_case
from upconcave.measuring.rate import judge_rate
from upconcave.measuring.verdicts import Verdict
from upconcave.results.game_files import load_samples
from upconcave.results.records import from_json
from upconcave.results.row_folder import RowRecord, name_of, write_row


def run(text: str, output: Path) -> None:
    record = from_json(RowRecord, text)
    rates, points, bank = {}, {}, {}
    for entry in record.cells:
        cell, name, samples = entry.cell, name_of(entry.cell), load_samples(entry.files)
        points[name] = [worst_case(sample, cell.table) for sample in samples]
        bank[name] = [tried for sample in samples for tried in scales_tried(sample)]
        claim = record.claim.rate(cell.theta, cell.horizons[-1])
        rate = judge_rate(points[name], claim, RAYS.get(cell.ray), record.tolerance)
        notes = ["Smoke run, not a result." * record.smoke, rate.note]
        notes.append(entry.cause * (rate.verdict is not Verdict.TIGHT))
        rates[name] = [replace(rate, note=" ".join(filter(None, notes)))]
    write_row(output.parent, record, rates, points, bank)
