"""Save a sketch as PNG or PDF, through matplotlib's renderers."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from matplotlib import path as paths
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Affine2D
from PIL import Image

from upconcave.files.output import atomic
from upconcave.report import style
from upconcave.report.lettering import font, outline, text_width
from upconcave.report.sketch import INCH, Area, Label, Lines, Marks, Points, Sketch

_SHIFTS = {"left": 0, "center": 0.5, "right": 1}
_Writer = Callable[[RendererBase, GraphicsContextBase, Label, Affine2D], None]


def save(sketch: Sketch, path: Path, smoke: bool) -> None:
    width, height = sketch.width / INCH, sketch.height / INCH
    if path.suffix == ".pdf":
        with style.drawing(path, width, height, smoke, layout=None) as figure:
            figure.add_artist(_Typeset(sketch))
        return
    size = round(width * style.DPI), round(height * style.DPI)
    renderer = RendererAgg(*size, style.DPI)
    np.asarray(renderer.buffer_rgba()).fill(255)
    _paint(sketch, renderer, _write_outlines)
    if smoke:
        _stamp(renderer)
    with atomic(path) as temporary:
        pixels = Image.fromarray(np.asarray(renderer.buffer_rgba())).convert("RGB")
        pixels.save(temporary, compress_level=3, dpi=(style.DPI, style.DPI))


class _Typeset(Artist):
    """In a PDF, text stays text."""

    def __init__(self, sketch: Sketch) -> None:
        super().__init__()
        self._sketch = sketch

    def draw(self, renderer: RendererBase) -> None:
        _paint(self._sketch, renderer, _write_text)


def _paint(sketch: Sketch, renderer: RendererBase, write: _Writer) -> None:
    unit = float(np.asarray(renderer.points_to_pixels(1)))
    paper = Affine2D().translate(0, -sketch.height).scale(unit, -unit)
    for shape in sketch.shapes:
        pen = renderer.new_gc()
        pen.set_foreground(shape.colour)
        pen.set_snap(isinstance(shape, Lines) and None)  # upright lines go to whole pixels
        match shape:
            case Lines(pieces, _, width, dashes):
                pen.set_linewidth(width)
                pen.set_dashes(0, [width * length for length in dashes] or None)
                renderer.draw_path(pen, _joined(pieces), paper)
            case Area(rings, colour):
                pen.set_linewidth(0)
                renderer.draw_path(pen, _joined(rings), paper, to_rgb(colour))
            case Marks(places, colour, name, size, hollow):
                marker, fill = MarkerStyle(name), None if hollow else to_rgb(colour)
                scaled = marker.get_transform() + Affine2D().scale(size * unit)
                pen.set_linewidth(0.9)
                pen.set_joinstyle("miter")
                centres = _joined([places])
                renderer.draw_markers(pen, marker.get_path(), scaled, centres, paper, fill)
            case Label():
                write(renderer, pen, shape, paper)
        pen.restore()


def _joined(pieces: list[Points]) -> paths.Path:
    codes = np.full(sum(map(len, pieces)), paths.Path.LINETO)
    codes[np.cumsum([0, *map(len, pieces[:-1])])] = paths.Path.MOVETO
    path = paths.Path(np.concatenate(pieces), codes)
    path.should_simplify = False  # or a user's matplotlibrc would have a say
    return path


def _start(label: Label) -> tuple[float, float]:
    shift = _SHIFTS[label.align] * text_width(label.text, label.size)
    return (label.x, label.y + shift) if label.turned else (label.x - shift, label.y)


def _write_text(
    renderer: RendererBase, pen: GraphicsContextBase, label: Label, paper: Affine2D
) -> None:
    x, y = paper.transform(_start(label))
    renderer.draw_text(pen, x, y, label.text, font(label.size), 90 * label.turned)


def _write_outlines(
    renderer: RendererBase, pen: GraphicsContextBase, label: Label, paper: Affine2D
) -> None:
    turned = Affine2D().rotate_deg(90 * label.turned).scale(label.size, -label.size)
    pen.set_linewidth(0)
    placed = turned.translate(*_start(label)) + paper
    renderer.draw_path(pen, outline(label.text), placed, to_rgb(label.colour))


def _stamp(renderer: RendererAgg) -> None:
    centred = Affine2D().translate(-text_width(style.STAMP, 1) / 2, -0.3).rotate_deg(30)
    placed = centred.scale(20 * style.DPI / INCH).translate(renderer.width / 2, renderer.height / 2)
    pen = renderer.new_gc()
    pen.set_linewidth(0)
    renderer.draw_path(pen, outline(style.STAMP), placed, to_rgba(style.VERMILION, 0.2))
