"""Write a sketch as SVG, for the page. Lengths are whole tenths of a point, to keep it short."""

from functools import cache
from html import escape

import numpy as np
from markupsafe import Markup
from matplotlib.markers import MarkerStyle

from upconcave.report.sketch import BLACK, Area, Label, Lines, Marks, Points, Sketch

_FINE = 10
_ANCHORS = {"left": ' text-anchor="start"', "center": "", "right": ' text-anchor="end"'}


def svg(sketch: Sketch, description: str) -> Markup:
    """`description` is for a reader who cannot see it. Without one it is an ornament."""
    role = f'role="img" aria-label="{escape(description)}"' if description else 'aria-hidden="true"'
    box = f"0 0 {_fine(sketch.width)} {_fine(sketch.height)}"
    shapes = "".join(map(_element, sketch.shapes))
    return Markup(f'<svg viewBox="{box}" text-anchor="middle" {role}>{shapes}</svg>')


def _element(shape: Lines | Area | Marks | Label) -> str:
    match shape:
        case Lines(pieces, colour, width, dashes):
            pattern = " ".join(str(_fine(width * length)) for length in dashes)
            dashed = f' stroke-dasharray="{pattern}"' * bool(dashes)
            return f'<path d="{_path(pieces)}" fill="none" {_stroke(colour, width)}{dashed}/>'
        case Area(rings, colour):
            return f'<path d="{_path(rings)}" fill="{colour}"/>'
        case Marks(places, colour, marker, size, hollow, link):
            outlines = "".join(f"M{_fine(x)} {_fine(y)}{_marker(marker, size)}" for x, y in places)
            fill = "none" if hollow else colour
            marks = f'<path d="{outlines}" fill="{fill}" {_stroke(colour, 0.9)}/>'
            if link is None:
                return marks
            target, tooltip = map(escape, link)
            # The keyboard reaches each row in its table, and need not stop at a hundred marks.
            return f'<a href="#{target}" tabindex="-1"><title>{tooltip}</title>{marks}</a>'
        case Label(_, _, text, size, colour, align, turned):
            x, y = _fine(shape.x), _fine(shape.y)
            look = _ANCHORS[align] + f' fill="{colour}"' * (colour != BLACK)
            look += f' transform="rotate(-90 {x} {y})"' * turned
            return f'<text x="{x}" y="{y}" font-size="{_fine(size)}"{look}>{escape(text)}</text>'


def _fine(length: float) -> int:
    return round(length * _FINE)


def _stroke(colour: str, width: float) -> str:
    return f'stroke="{colour}" stroke-width="{_fine(width)}"'


def _path(pieces: list[Points], move: str = "M") -> str:
    return "".join(move + _steps(np.rint(piece * _FINE).astype(int)) for piece in pieces)


def _steps(points: np.ndarray) -> str:
    """The first point, then each step; steps in one direction are joined."""
    steps: list[list[int]] = []
    for x, y in np.diff(points, axis=0).tolist():
        a, b = steps[-1] if steps else (0, 0)
        if a * y == b * x and a * x + b * y > 0:
            steps[-1] = [a + x, b + y]
        elif x or y:
            steps.append([x, y])
    rest = " ".join(f"{x} {y}" for x, y in steps or [[0, 0]])
    return f"{points[0, 0]} {points[0, 1]}l{rest}".replace(" -", "-")


@cache
def _marker(name: str, size: float) -> str:
    """Its outline, from its centre."""
    if name == "o":
        r = _fine(size / 2)
        return f"m-{r} 0a{r} {r} 0 1 0 {2 * r} 0a{r} {r} 0 1 0-{2 * r} 0"
    marker = MarkerStyle(name)
    corners = marker.get_transform().transform(marker.get_path().vertices)
    return _path([corners * (size, -size)], move="m") + "z"
