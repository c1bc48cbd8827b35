"""Fit a table to the page without scaling it: wrap its widest columns, and split it if it is long.

The page is NeurIPS's, 5.5 by 9 inches. Lengths are in points, and follow table.tex.j2.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest
from pathlib import Path
from typing import TypeAlias

from upconcave.report import wording
from upconcave.report.escaping import Tex, to_tex
from upconcave.report.tables.wrapping import Entry, least_width, natural_width, width, wrap
from upconcave.report.templating import render

_WIDTH, _HEIGHT = 396.0, 640.0
_LINE, _SUPERSCRIPT, _RULE = 8.0, 1.2, 2.4  # the height that each adds
_LEAST_GAP, _USUAL_GAP, _MOST_GAP = 3.5, 6.0, 12.0  # between columns
_LONGEST_WORD, _LONGEST_ROTATED = 60.0, 45.0
_TALLEST_ROW = 30  # lines of text. The rest goes into a further row, which may be on the next page.
_CAPTION_SCALE, _CAPTION_LINE, _SKIPS = 1.3, 12.0, 26.0

_Row: TypeAlias = Sequence[Sequence[str]]  # for each column, its lines of LaTeX


@dataclass(frozen=True)
class Column:
    heading: Entry
    alignment: str = "l"


@dataclass(frozen=True)
class LatexTable:
    """A column in which no row has anything is left out, unless it holds group labels."""

    title: str
    caption: Sequence[str]  # the sentences that follow the title
    columns: Sequence[Column]
    rows: Sequence[Sequence[Entry]]
    notes: Sequence[str] = ()
    grouped: int = 0  # how many leading columns are group labels, which are not repeated
    ruled: int = 0  # how many of them get a rule where they change
    rotated: int = 0  # and how many stand on end

    def write(self, path: Path, smoke: bool) -> None:
        notes = [wording.SMOKE] * smoke + list(self.notes)
        layout = TableLayout(self)
        # A title may hold a file's name, which LaTeX could not break.
        title = Tex(" ".join(wrap(self.title, _WIDTH * 0.6)))
        sentences = ["Table 10:", title, "(part 1 of 2)", *self.caption]
        caption = _paragraph_lines(sentences, _CAPTION_SCALE)
        room = _HEIGHT - _SKIPS - caption * _CAPTION_LINE - _paragraph_lines(notes) * _LINE
        context = {"title": title, "caption": self.caption, "notes": notes, "layout": layout}
        render("table.tex.j2", path, name=Tex(path.stem), parts=layout.parts(room), **context)


class TableLayout:
    def __init__(self, table: LatexTable) -> None:
        self._table = table
        kept = [
            index
            for index in range(len(table.columns))
            if index < table.grouped or not table.rows or any(row[index] for row in table.rows)
        ]
        rows = [[row[index] for index in kept] for row in table.rows]
        headings = [table.columns[index].heading for index in kept]
        columns = [{headings[index], *(row[index] for row in rows)} for index in range(len(kept))]
        for index in range(table.rotated):
            columns[index] = {e for e in columns[index] if natural_width(e) > _LONGEST_ROTATED}
            columns[index].add(headings[index])
        widths = _column_widths(columns)
        gap = min(_MOST_GAP, max(_LEAST_GAP, (_WIDTH - sum(widths)) / (len(widths) - 1)))
        self.padding = f"{math.floor(gap * 5) / 10}pt"
        self.alignment = "".join(table.columns[index].alignment for index in kept)
        from_below = [wrap(*pair)[::-1] for pair in zip(headings, widths, strict=True)]
        self.header = [_line(cells) for cells in zip_longest(*from_below, fillvalue="")][::-1]
        self._rows = [piece for row in rows for piece in self._wrapped(row, widths)]

    def parts(self, room: float) -> list[list[Tex]]:
        """The body, in parts of about equal length. Each ends with as large a group as it can."""
        room -= len(self.header) * (_LINE + _SUPERSCRIPT) + 3 * _RULE
        rows, parts = self._rows, list[list[Tex]]()
        while True:
            fit = 1
            while fit < len(rows) and self._body(rows[: fit + 1])[1] <= room:
                fit += 1
            if fit >= len(rows):
                return [*parts, self._body(rows)[0]]
            even = len(rows) / math.ceil(len(rows) / fit)
            ends = range(fit // 2 + 1, fit + 1)
            *_, end = min((self._shared(rows[n - 1], rows[n]), abs(n - even), n) for n in ends)
            parts.append(self._body(rows[:end])[0])
            rows = rows[end:]

    def _wrapped(self, row: Sequence[Entry], widths: Sequence[float]) -> Iterator[_Row]:
        cells = [
            wrap(entry, math.inf if self._stands_on_end(index, natural_width(entry)) else room)
            for index, (entry, room) in enumerate(zip(row, widths, strict=True))
        ]
        for first in range(0, max(map(len, cells)), _TALLEST_ROW):
            yield [lines[first : first + _TALLEST_ROW] for lines in cells]

    def _stands_on_end(self, column: int, length: float) -> bool:
        return column < self._table.rotated and length <= _LONGEST_ROTATED

    def _shared(self, above: _Row, below: _Row) -> int:
        """How many group labels two rows have in common."""
        grouped = self._table.grouped
        return next((index for index in range(grouped) if above[index] != below[index]), grouped)

    def _body(self, rows: Sequence[_Row]) -> tuple[list[Tex], float]:
        """Its lines, and their height."""
        lines: list[list[str]] = []
        rules: list[int | None] = []  # the column at which the rule above each line starts
        labels: list[_Row] = []
        for above, row in zip([None, *rows], rows, strict=False):
            shared = self._shared(above, row) if above else 0
            rule = shared if above and shared < self._table.ruled else None
            shown = [[] if index < shared else cell for index, cell in enumerate(row)]
            for number, cells in enumerate(zip_longest(*shown, fillvalue="")):
                lines.append(list(cells))
                rules.append(rule if number == 0 else None)
                labels.append(row)
        space = self._rotate(lines, labels)
        body, height = [], 0.0
        for line, rule, extra in zip(lines, rules, space, strict=True):
            if rule is not None:
                body.append(Tex(rf"\cmidrule{{{rule + 1}-{len(line)}}}"))
            body.append(_line(line, extra))
            height += _LINE + extra + _RULE * (rule is not None) + _SUPERSCRIPT * ("^" in body[-1])
        return body, height

    def _rotate(self, lines: list[list[str]], labels: Sequence[_Row]) -> list[int]:
        """Stand labels on end beside their groups. Returns the space to add below each line."""
        space = [0] * len(lines)
        for column in reversed(range(self._table.rotated)):
            for key, run in groupby(range(len(lines)), key=lambda i: labels[i][: column + 1]):
                members, label = list(run), key[column]
                if len(label) != 1 or not self._stands_on_end(column, width(label[0])):
                    continue
                height = sum(_LINE + space[index] for index in members)
                missing = max(0, math.ceil(width(label[0]) - height))
                space[members[-1]] += missing
                drop = (height + missing - _LINE) / 2
                turned = rf"\rotatebox[origin=c]{{90}}{{{label[0]}}}"
                lines[members[0]][column] = rf"\raisebox{{-{drop:g}pt}}[0pt][0pt]{{{turned}}}"
        return space


def _column_widths(columns: Sequence[set[Entry]]) -> list[float]:
    """Narrow the widest columns until all fit. Words are cut only if nothing else will do."""
    natural = [max(_LINE, *map(natural_width, column)) for column in columns]
    if sum(natural) + _LEAST_GAP * (len(columns) - 1) <= _WIDTH:
        return natural
    for longest_word, gap in ((_LONGEST_WORD, _USUAL_GAP), (_LINE, _LEAST_GAP)):
        room = _WIDTH - gap * (len(columns) - 1)
        least = [max(least_width(entry, longest_word) for entry in column) for column in columns]
        for cap in range(int(_WIDTH), int(_LINE), -1):
            widths = [max(low, min(high, cap)) for low, high in zip(least, natural, strict=True)]
            if sum(widths) <= room:
                return widths
    return widths


def _line(cells: Sequence[str], space_below: int = 0) -> Tex:
    return Tex(" & ".join(cells) + r" \\" + f"[{space_below}pt]" * bool(space_below))


def _paragraph_lines(sentences: Sequence[str], scale: float = 1.0) -> int:
    return math.ceil(sum(width(to_tex(text) + " ") for text in sentences) * scale / (_WIDTH - 15))
