"""Forest plots: each measured slope and ratio, with its interval, against the claim."""

from collections.abc import Mapping, Sequence

from upconcave.report import style, wording
from upconcave.report.frames import Box, Frame, Scale, linear_scale, padded
from upconcave.report.lettering import text_width
from upconcave.report.readings import Reading, draw_reading, ratio_of, slope_of
from upconcave.report.sketch import BLACK, INCH, SIZE, Entry, Sketch
from upconcave.results.row_folder import CellResult

_LINE_HEIGHT, _LONGEST_NAME = 9, 45
_VERDICT_KEY = [Entry(verdict, *look) for verdict, look in style.VERDICTS.items()]


def forests(sections: Mapping[str, Sequence[CellResult]], tolerance: float) -> Sketch:
    """One section fills a column. Several stand side by side, for a screen."""
    lines = max(map(len, sections.values()))
    width = max(style.COLUMN_WIDTH, 4.3 * len(sections)) * INCH
    sketch, each = Sketch(width, 68 + _LINE_HEIGHT * lines), width / len(sections)
    for index, (name, cells) in enumerate(sections.items()):
        box = Box(index * each + 3, 18, (index + 1) * each - 6, sketch.height - 46)
        sketch.text((box.left + box.right) / 2, 8, wording.short_title(name), 8)
        _draw_forest(sketch, box, cells, tolerance)
    key = [Entry("claimed", BLACK, "|", None), Entry(f"± {tolerance:g}", style.PALE, width=5)]
    sketch.legend_row(sketch.height - 8, key + _VERDICT_KEY)
    return sketch


def _draw_forest(sketch: Sketch, box: Box, cells: Sequence[CellResult], tolerance: float) -> None:
    mixed = len({cell.cell.table for cell in cells}) > 1
    names = [_name(cell, mixed) for cell in cells]
    left = box.left + max(text_width(name, SIZE) for name in names) + 3
    middle, down = left + 0.55 * (box.right - left), Scale(len(cells) - 0.3, -0.7, {})
    slopes = [slope_of(cell.rate) for cell in cells]
    reached = [line.claimed + side * tolerance for line in slopes for side in (-1, 1)]
    reached += [end for line in slopes for end in (line.low, line.high) if end is not None]
    rates = Frame(box._replace(left=left, right=middle - 6), linear_scale(*padded(reached)), down)
    ratios = Frame(box._replace(left=middle + 6), linear_scale(0, 1.02), down)
    rates.draw(sketch, "rate: log-log slope\n(lower is better)")
    ratios.draw(sketch, "ratio: least share\n(higher is better)")
    _draw_readings(sketch, rates, slopes, tolerance, "no slope")
    _draw_readings(sketch, ratios, [ratio_of(cell.rate) for cell in cells], 0, "ratio not tested")
    for level, (name, cell) in enumerate(zip(names, cells, strict=True)):
        colour = BLACK if cell.claim.reference == "paper" else style.GREY
        sketch.text(left - 3, rates.place(0, level)[1], name, colour=colour, align="right")


def _draw_readings(
    sketch: Sketch, frame: Frame, readings: Sequence[Reading], tolerance: float, missing: str
) -> None:
    ends = frame.across.low, frame.across.high
    sketch.lines([frame.place(ends, level) for level in range(len(readings))], style.PALE, 0.3)
    for level, reading in enumerate(readings):
        draw_reading(sketch, frame, level, reading, tolerance)
        if reading.estimate is None:
            sketch.text(frame.box.left + 1, frame.place(0, level)[1], missing, 5, align="left")


def _name(cell: CellResult, mixed: bool) -> str:
    name = wording.short_name(cell.claim.row, mixed)
    if len(name) > _LONGEST_NAME:
        name = f"{name[: _LONGEST_NAME // 2]}…{name[-_LONGEST_NAME // 2 :]}"
    return ", ".join(filter(None, [name, wording.variant(cell.cell)]))
