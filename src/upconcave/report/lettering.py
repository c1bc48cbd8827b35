"""The font of the sketches, and text as outlines, which cost far less than typesetting it."""

from functools import cache

import numpy as np
from matplotlib import get_data_path
from matplotlib.font_manager import FontProperties, get_font
from matplotlib.ft2font import LoadFlags
from matplotlib.path import Path

# matplotlib's usual font, by its file: a search of the machine's fonts is slow.
_FILE = f"{get_data_path()}/fonts/ttf/DejaVuSans.ttf"
_EM = 100


@cache
def font(size: float) -> FontProperties:
    return FontProperties(fname=_FILE, size=size)


def text_width(text: str, size: float) -> float:
    return size * sum(_letter(character)[2] for character in text)


def outline(text: str) -> Path:
    """At a size of 1, from the left end of its baseline."""
    shapes, codes, widths = zip(*map(_letter, text), strict=True)
    lefts = np.cumsum([0, *widths[:-1]])
    placed = [np.add(shape, (left, 0)) for shape, left in zip(shapes, lefts, strict=True)]
    return Path(np.concatenate(placed), np.concatenate(codes))


@cache
def _letter(character: str) -> tuple[np.ndarray, np.ndarray, float]:
    face = get_font(_FILE)
    face.set_size(_EM, 72)
    glyph = face.load_char(ord(character), LoadFlags.NO_HINTING)
    vertices, codes = face.get_path()
    return vertices / _EM, codes, glyph.linearHoriAdvance / 2**16 / _EM
