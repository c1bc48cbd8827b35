"""The tree that the recipes give is that of the paper's tables, and is drawn as it is."""

import csv
from fractions import Fraction

import numpy as np
import pytest
from projects import CHECKOUT

from upconcave import BQM0, BQN, Trivial
from upconcave.report import style
from upconcave.report.figures.canvas import pixels
from upconcave.report.figures.composition import composition_figure
from upconcave.report.figures.composition_tree import compositions


def claimed(function_class):
    """The paper's own rows. An adaptive bound is also the static one of the online table."""
    with (CHECKOUT / "config/claims.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["reference"] == "paper"]
    return {
        (row["algorithm"], row["table"].replace("online", "adaptive"), Fraction(row["exponent"]))
        + (() if row["table"] == "offline" else (row["feedback"],))
        for row in rows
        if row["class"] == function_class
    }


def built(linearization):
    found = set()
    for _, *recipes in compositions(linearization):
        for recipe in filter(None, recipes):
            name = repr(recipe).replace("()", "")
            for base in ("SO_OGA", "IA"):
                name = name.replace(f"OMBQ({base}, Trivial)", base)
            feedback = () if recipe.guarantee == "offline" else (recipe.feedback,)
            found.add((name, recipe.guarantee, recipe.exponent, *feedback))
    return found


def test_the_general_class_has_the_papers_rows_and_no_other():
    assert built(Trivial()) == claimed("general")


@pytest.mark.parametrize(("function_class", "kind"), [("origin", BQM0), ("nonmono", BQN)])
def test_a_boosted_class_has_the_papers_rows_and_two_slower_offline_ones(function_class, kind):
    # Theorem 8 turns regret T^(2/3) and T^(4/5) into 1/ε³ and 1/ε⁵ queries.
    root = f"OMBQ(SO_OGA, {kind.__name__})"
    more = {(f"OTB(SFTT({root}))", "offline", 3), (f"OTB(SFTT(FOTZO({root})))", "offline", 5)}
    assert built(kind()) == claimed(function_class) | more


def test_the_papers_worked_example_can_be_read_off_the_picture():
    with style.applied():
        figure = composition_figure()
        picture = np.asarray(pixels(figure))
    (axes,) = figure.axes
    texts = [(*text.get_position(), text.get_text()) for text in axes.texts]

    def lowest(word):
        return max((y, x) for x, y, text in texts if text == word)

    (level, indent), (above, parent) = lowest("SFTT"), lowest("FOTZO")
    line = [text for _, y, text in sorted(texts) if level <= y < level + 10]
    assert line == ["SFTT", "bandit", "$T^{4/5}$", "–", "$1/ε^{5}$"]
    assert lowest("OMBQ")[1] < parent < indent
    assert lowest("OMBQ")[0] < above < level
    assert min(edge.min() for edge in (*picture[[0, -1]], picture[:, [0, -1]])) == 255
    assert figure.get_figwidth() * 72 == pytest.approx(style.COLUMN_WIDTH)
