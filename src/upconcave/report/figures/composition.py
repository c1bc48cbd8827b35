"""The paper's Figure 1: a tree of wrappers, and beside each what its recipe reports."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from upconcave.algorithms.bqm0 import BQM0
from upconcave.algorithms.bqn import BQN
from upconcave.algorithms.feedback import Feedback, Guarantee
from upconcave.algorithms.linearization import Trivial
from upconcave.algorithms.recipe import Recipe
from upconcave.report import style
from upconcave.report.figures.canvas import add_axes, new_figure
from upconcave.report.figures.composition_tree import Composition, compositions

_CLASSES = {
    "monotone,\nany convex set": Trivial(),
    "monotone,\nset contains 0": BQM0(),
    "non-monotone,\nany convex set": BQN(),
}
_PURPOSES = {
    "OMBQ": "makes rewards linear",
    "SFTT": "plays its queries",
    "FOTZO": "gradient from 1 value",
    "FOTZO2P": "gradient from 2 values",
    "STB": "gradient from 1 value",
}
_OBSERVED = {
    Feedback.GRADIENT: "noisy gradient, anywhere",
    Feedback.SEMIBANDIT: "noisy gradient where it plays",
    Feedback.EXACT: "exact values, anywhere",
    Feedback.VALUE: "noisy value, anywhere",
    Feedback.BANDIT: "noisy value where it plays",
}
# The left edges of the tree and of the feedback, and the middles of the rates.
_TREE, _FEEDBACK, _RATES = 126, 320, (502, 586, 676)
_WIDTH, _HEADING, _LINE, _GAP, _FOOT = 720, 54, 39, 16, 36
_CLASS_WIDTH, _BOX_WIDTH, _BOX_HEIGHT, _INDENT = 94, 130, 31, 26
_POINTS_A_UNIT = style.COLUMN_WIDTH / _WIDTH


class _Entry(NamedTuple):
    """All that is drawn of a composition."""

    path: tuple[str, ...]
    feedback: Feedback
    rates: tuple[str, ...]


def composition_figure() -> Figure:
    """Classes whose trees would look the same share one."""
    trees = defaultdict(list)
    for name, linearization in _CLASSES.items():
        trees[tuple(map(_entry, compositions(linearization)))].append(name)
    height = _HEADING + sum(_LINE * len(tree) + _GAP for tree in trees) + _FOOT
    size = style.COLUMN_WIDTH, height * _POINTS_A_UNIT
    figure = new_figure(*size)
    figure.set_dpi(2 * style.DPI)  # a screen shows it twice as wide as a page does
    axes = add_axes(figure, 0, 0, *size, xlim=(0, _WIDTH), ylim=(height, 0))
    axes.set_axis_off()
    _draw_heading(axes, compositions(Trivial())[0])
    top = _HEADING
    for tree, classes in trees.items():
        axes.plot([6, _WIDTH - 6], [top, top], color=style.GREY, lw=0.4)
        _draw_classes(axes, classes, top + (_GAP + _LINE) / 2)
        _draw_tree(axes, tree, top + (_GAP + _LINE) / 2)
        top += _LINE * len(tree) + _GAP
    axes.plot([6, _WIDTH - 6], [top, top], color=style.GREY, lw=0.4)
    key = (
        "An arrow adds a wrapper: OMBQ → FOTZO → SFTT is "
        "SFTT(FOTZO(OMBQ(SO_OGA, BQM0))). A dash: no theorem covers it.\n"
        "T is the number of rounds, P the distance that the comparator moves, and ε the error. "
        "Lower exponents are better."
    )
    _write(axes, 6, top + _FOOT / 2, key, 10, color=style.GREY, linespacing=1.4)
    return figure


def _entry(composition: Composition) -> _Entry:
    path, *recipes = composition
    return _Entry(path, composition.on_so_oga.feedback, tuple(map(_rate, recipes)))


def _rate(recipe: Recipe | None) -> str:
    if recipe is None:
        return "–"
    if recipe.guarantee is Guarantee.OFFLINE:
        return f"$1/{_power('ε', recipe.exponent)}$"
    path = _power(r"\,(1{+}P)", recipe.path_exponent)
    return f"${_power('T', recipe.exponent)}{path}$"


def _power(base: str, exponent: Fraction) -> str:
    return f"{base}^{{{exponent}}}" if exponent else ""


def _draw_heading(axes: Axes, first: Composition) -> None:
    for x, title, detail in (
        (6, "Functions", "and linearization"),
        (_TREE, "Wrappers", "around a learner, SO_OGA or IA"),
        (_FEEDBACK, "Feedback", "what it sees in a round"),
    ):
        _write(axes, x, 27, title, 12, weight="bold")
        _write(axes, x, 43, detail, 10, color=style.GREY)
    details = ("on SO_OGA", "on IA", "OTB on SO_OGA")
    for x, recipe, detail in zip(_RATES, first[1:], details, strict=True):
        assert recipe
        measure = "queries" if recipe.guarantee is Guarantee.OFFLINE else "regret"
        _write(
            axes, x, 20, f"{recipe.guarantee.title()}\n{measure}", 12, weight="bold", ha="center"
        )
        _write(axes, x, 43, detail, 10, color=style.GREY, ha="center")


def _draw_classes(axes: Axes, names: Sequence[str], root: float) -> None:
    for index, name in enumerate(names):
        y = root + 6 + 54 * index
        _box(axes, 6, y, _CLASS_WIDTH, 44, "#FBEBC8")
        _write(axes, 12, y - 7, name, 10)
        _write(axes, 12, y + 13, type(_CLASSES[name]).__name__, 10, weight="bold")
        edge = 6 + _CLASS_WIDTH
        start = y if index else root
        _arrow(axes, [edge, edge + 10, edge + 10], [start, start, root], _TREE)


def _draw_tree(axes: Axes, tree: Sequence[_Entry], root: float) -> None:
    levels = {entry.path: root + _LINE * index for index, entry in enumerate(tree)}
    for path, feedback, rates in tree:
        x, y = _TREE + _INDENT * (len(path) - 1), levels[path]
        if len(path) > 1:
            stem = x - _INDENT + 10
            _arrow(axes, [stem, stem], [levels[path[:-1]] + _BOX_HEIGHT / 2, y], x)
        _box(axes, x, y, _BOX_WIDTH, _BOX_HEIGHT, "#D9EAF4")
        _write(axes, x + 6, y - 6, path[-1], 11, weight="bold")
        _write(axes, x + 6, y + 7, _PURPOSES[path[-1]], 10)
        axes.plot([x + _BOX_WIDTH + 3, _FEEDBACK - 5], [y, y], ":", color=style.GREY, lw=0.5)
        _write(axes, _FEEDBACK, y - 6, feedback, 11)
        _write(axes, _FEEDBACK, y + 7, _OBSERVED[feedback], 10, color=style.GREY)
        for column, rate in zip(_RATES, rates, strict=True):
            _write(axes, column, y, rate, 13, ha="center", parse_math=True)


def _box(axes: Axes, left: float, middle: float, width: float, height: float, fill: str) -> None:
    corner, shape = (left, middle - height / 2), "round,pad=0,rounding_size=4"
    axes.add_patch(FancyBboxPatch(corner, width, height, shape, fc=fill, ec=style.GREY, lw=0.4))


def _arrow(axes: Axes, xs: list[float], ys: list[float], tip: float) -> None:
    """Through the corners, and then to the right."""
    axes.plot([*xs, tip - 4], [*ys, ys[-1]], color="black", lw=0.6)
    axes.plot(tip - 4, ys[-1], ">", color="black", ms=2.6, mew=0.5)


def _write(axes: Axes, x: float, y: float, text: str, size: float, **options: Any) -> None:
    axes.text(x, y, text, size=size * _POINTS_A_UNIT, va="center", **options)
