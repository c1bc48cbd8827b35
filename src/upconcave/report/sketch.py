"""A picture as a list of shapes, placed in points from its top left corner.

The pictures that a run makes by the hundred are sketches, since matplotlib's axes and its layout
cost far more than the drawing. `printing` saves one as PNG or PDF, and `svg` puts it in the page.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from upconcave.report.lettering import text_width

INCH = 72
SIZE, LEADING = 6.5, 1.25
DASHED, DOTTED = (3.7, 1.6), (1.0, 1.65)  # in widths of the line
BLACK = "#000000"

Points = NDArray[np.float64]
Align = Literal["left", "center", "right"]


class Lines(NamedTuple):
    pieces: list[Points]
    colour: str
    width: float
    dashes: tuple[float, ...]


class Area(NamedTuple):
    """A ring that runs against the others is a hole."""

    rings: list[Points]
    colour: str


class Marks(NamedTuple):
    places: Points
    colour: str
    marker: str  # as matplotlib names it
    size: float
    hollow: bool
    link: tuple[str, str] | None  # in the page: the id that they lead to, and their tooltip


class Label(NamedTuple):
    """One line of text, by a point on its baseline. Turned, it reads upward."""

    x: float
    y: float
    text: str
    size: float
    colour: str
    align: Align
    turned: bool


class Entry(NamedTuple):
    """An entry of a legend. It has no line if `dashes` is None."""

    text: str
    colour: str = BLACK
    marker: str = ""
    dashes: tuple[float, ...] | None = ()
    width: float = 0.9


@dataclass
class Sketch:
    """Later shapes cover earlier ones."""

    width: float
    height: float
    shapes: list[Lines | Area | Marks | Label] = field(default_factory=list)

    def lines(
        self,
        pieces: Sequence[ArrayLike],
        colour: str = BLACK,
        width: float = 0.9,
        dashes: tuple[float, ...] = (),
    ) -> None:
        if pieces:
            self.shapes.append(Lines([np.asarray(p, float) for p in pieces], colour, width, dashes))

    def area(self, rings: Sequence[ArrayLike], colour: str) -> None:
        if rings:
            self.shapes.append(Area([np.asarray(ring, float) for ring in rings], colour))

    def marks(
        self,
        places: ArrayLike,
        colour: str,
        marker: str = "o",
        size: float = 3,
        hollow: bool = False,
        link: tuple[str, str] | None = None,
    ) -> None:
        if len(points := np.asarray(places, float).reshape(-1, 2)):
            self.shapes.append(Marks(points, colour, marker, size, hollow, link))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = SIZE,
        colour: str = BLACK,
        align: Align = "center",
        turned: bool = False,
    ) -> None:
        """(x, y) is level with the middle of the first line."""
        for index, line in enumerate(filter(None, text.splitlines())):
            drop = size * (0.35 + LEADING * index)
            place = (x + drop, y) if turned else (x, y + drop)
            self.shapes.append(Label(*place, line, size, colour, align, turned))

    def legend(self, x: float, y: float, entries: Sequence[Entry]) -> None:
        """A column, from its first entry's left end."""
        for index, entry in enumerate(entries):
            level = y + index * SIZE * 1.35
            if entry.dashes is not None:
                self.lines([[(x, level), (x + 13, level)]], entry.colour, entry.width, entry.dashes)
            if entry.marker:
                self.marks(
                    (x + 6.5, level), entry.colour, entry.marker, 3 + 3 * (entry.marker == "|")
                )
            self.text(x + 17, level, entry.text, align="left")

    def legend_row(self, y: float, entries: Sequence[Entry]) -> None:
        widths = [text_width(entry.text, SIZE) + 27 for entry in entries]
        left = (self.width - sum(widths) + 10) / 2
        for index, entry in enumerate(entries):
            self.legend(left + sum(widths[:index]), y, [entry])
