"""The size at which each piece of text lands in an uncompressed PDF from pdflatex."""

import math
import re
from typing import NamedTuple

import numpy as np

UNCOMPRESSED = r"\pdfcompresslevel=0 \pdfobjcompresslevel=0 "
_TEX_POINTS = 72.27 / 72
_STREAM = re.compile(r"stream\n(.*?)endstream", re.DOTALL)
_STRING = re.compile(r"\((?:\\.|[^\\)])*\)", re.DOTALL)
_OPERATION = re.compile(r"((?:-?[\d.]+\s+)*)\b(q|Q|cm|BT|Td|Tf|TJ)\b")


class Text(NamedTuple):
    size: float  # in TeX's points, after any scaling
    height: float  # of its baseline on the page


def texts(pdf):
    for stream in _STREAM.findall(pdf.read_text("latin-1")):
        if stream.isascii() and "BT\n" in stream:  # a page, not a font
            yield from _page(_STRING.sub("", stream))


def _page(content):
    saved, matrix, place, font = [], np.eye(3), np.array([0.0, 0, 1]), 0.0
    for operands, operator in _OPERATION.findall(content):
        numbers = [float(number) for number in operands.split()]
        if operator == "q":
            saved.append(matrix)
        elif operator == "Q":
            matrix = saved.pop()
        elif operator == "cm":
            matrix = np.column_stack([np.reshape(numbers[-6:], (3, 2)), [0, 0, 1]]) @ matrix
        elif operator == "BT":
            place = np.array([0.0, 0, 1])
        elif operator == "Td":
            place[:2] += numbers[-2:]
        elif operator == "Tf":
            font = numbers[-1]
        else:
            scale = min(math.hypot(*row) for row in matrix[:2, :2])
            yield Text(round(font * scale * _TEX_POINTS, 2), (place @ matrix)[1])


def least_sizes(pdf):
    """Of the text, and of its sub- and superscripts.

    A script is smaller than the text before it, and off that text's baseline by less than a line.
    """
    text, scripts = [], []
    for piece in texts(pdf):
        last = text[-1] if text else piece
        is_script = piece.size < last.size and 0.5 < abs(piece.height - last.height) < 7.5
        (scripts if is_script else text).append(piece)
    return min(text).size, min(scripts).size
