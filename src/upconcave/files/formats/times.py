"""Notice times in a file without a header, whose columns are taken to be id, id and value."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from upconcave.files.columns import MAX_IDS, integer_ids
from upconcave.files.delimiters import SAMPLE_LINES
from upconcave.files.entries import Entries, count_distinct
from upconcave.files.layout import NAME_THE_COLUMNS, is_time

# Years, a spreadsheet's day serials, dates such as 20260131, and Unix times in any unit.
_CALENDARS = ((1800, 2100), (36_526, 55_000), (19_000_101, 21_001_231), (5e8, 3e18))
_MOST = 0.9
_MANY = 10


def time_warning(entries: Entries, noun: str) -> str | None:
    """Such files can be right as they are read, so they get a warning and not a refusal."""
    values = entries.values
    if values is None:
        return None
    if _first_column_is_no_id(entries, values):
        return f"column 1 may hold times or row numbers, not ids; {NAME_THE_COLUMNS}"
    if _are_times(entries, values):
        return f"column 3 may hold times, not {noun}s; {NAME_THE_COLUMNS}"
    return None


def _first_column_is_no_id(entries: Entries, values: NDArray) -> bool:
    first = [entries.row_names[code] for code in entries.rows[:SAMPLE_LINES]]
    second = [entries.column_names[code] for code in entries.columns[:SAMPLE_LINES]]
    if len(set(first)) < 2 or (values != np.floor(values)).any():
        return False
    if all(map(is_time, first)) and not any(map(is_time, second)):
        return not entries.two_sided or count_distinct(values) > _MANY or ":" in first[0]
    if entries.two_sided:  # a "user" for each line, in rising order, and "ratings" of every size
        lone = len(entries.row_names) > max(_MOST * len(values), len(entries.column_names))
        return lone and _rises(integer_ids(first)) and count_distinct(values) > _MANY
    # The two ends of edges are drawn from the same nodes, and are seldom equal.
    ids = integer_ids(entries.row_names)
    sources, targets = (np.flatnonzero(np.bincount(end)) for end in (entries.rows, entries.columns))
    shifted = _overlap(ids[targets], np.unique(np.minimum(values, 2**62)).astype(np.int64))
    if shifted < 0.2:
        return False
    loops = np.mean(ids[entries.columns] == values)
    return bool(shifted > 2 * _overlap(sources, targets) and loops < 0.05 and len(sources) > 1)


def _are_times(entries: Entries, values: NDArray) -> bool:
    levels = count_distinct(values)
    if levels < 3:
        return False
    if any(np.mean((low <= values) & (values <= high)) >= _MOST for low, high in _CALENDARS):
        return True
    # Stars, or a few small weights, may well be sorted or revised.
    if values.max() <= _MANY and levels <= _MANY + 1 and (entries.two_sided or values[0] > 0):
        return False
    if _rises(values) and (levels > 3 or values[0] == 0):
        return True
    # In any order, elapsed time starts at 0, where few weights do.
    if values.min() == 0 and (_rises(-values) or (values.max() >= 1000 and not entries.two_sided)):
        return True
    # A pair has one weight, but it may meet at many times.
    pairs = entries.rows * MAX_IDS + entries.columns
    if count_distinct(pairs) > 0.75 * len(pairs):
        return False
    events = pd.DataFrame({"pair": pairs, "value": values}).drop_duplicates()
    return bool(events["pair"].duplicated().sum() >= max(3, len(pairs) / 4))


def _rises(values: NDArray) -> bool:
    """Logs that were joined, or sorted by pair, fall now and then."""
    steps = np.diff(values)
    return bool(np.sum(steps > 0) >= _MOST * np.count_nonzero(steps) > 0)


def _overlap(these: NDArray, those: NDArray) -> float:
    """The share of all numbers that are in both. Only -1, which stands for a name, may repeat."""
    shared = len(np.intersect1d(these[these >= 0], those, assume_unique=True))
    return shared / (len(these) + len(those) - shared)
