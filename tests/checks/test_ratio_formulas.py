"""A claimed ratio is tested at several values of each constant that it names."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from helpers import gradient_of
from rows import row

from upconcave.checks.lemma.verdict import check_lemma
from upconcave.checks.ratio.traps import objective_of, sweeps_of
from upconcave.problems.traps import weak_decoy
from upconcave.settings.check_cells import lemma_cell, lemma_variants, ratio_at


def cell_with(name, ratio):
    return lemma_cell(row(name).cells[0], ratio)


def test_only_the_constants_that_a_claim_names_are_varied():
    origin = lemma_variants(cell_with("online-origin-gradient", "1-exp(-gamma)"))
    assert {v.gamma: v.alpha for v in origin} == pytest.approx(
        {gamma: 1 - math.exp(-gamma) for gamma in (1 / 4, 1 / 2, 3 / 4)}
    )
    nonmono = lemma_variants(cell_with("online-nonmono-gradient", "(1-h)/4"))
    assert {v.h: v.alpha for v in nonmono} == {0: 1 / 4, 1 / 4: 3 / 16, 1 / 2: 1 / 8}
    assert lemma_variants(cell_with("online-origin-gradient", "1-1/e")) == []


@pytest.mark.parametrize(
    ("ratio", "holds"), [("1/2", True), ("1-1/e", False), ("gamma^2/(1+gamma^2/2)", False)]
)
def test_a_ratio_that_names_no_curvature_must_hold_at_the_largest(ratio, holds):
    cell = cell_with("online-general-semibandit", ratio)
    probe = cell.experiment().probe
    cell = replace(cell, alpha=ratio_at(ratio, probe, 1, 1 / 2, None))
    lemma = check_lemma(cell.experiment(), lemma_variants(cell))
    assert lemma.failed_at is None if holds else lemma.failed_at.curvature == 1


@pytest.mark.parametrize(
    ("name", "ratio", "fails_at"),
    [
        ("online-origin-gradient", "1-exp(-gamma)", None),
        ("online-general-semibandit", "gamma^2/(1+c*gamma^2)", None),
        ("online-nonmono-gradient", "(1-h)/4", None),
        # Each of these equals the true ratio at the probe's own constants.
        ("online-origin-gradient", "1-exp(-sqrt(gamma))", lambda v: v.gamma < 1),
        ("online-general-semibandit", "1/(1.25+c/2)", lambda v: v.curvature == 1),
        ("online-nonmono-gradient", "0.95*(1.05-h)^0.25/4", lambda v: v.h > 0.05),
    ],
)
def test_a_formula_must_hold_away_from_the_probes_constants(name, ratio, fails_at):
    cell = cell_with(name, ratio)
    lemma = check_lemma(cell.experiment(), lemma_variants(cell))
    assert lemma.variants >= 2
    assert (lemma.verdict == "exceeds") == (fails_at is not None)
    assert fails_at(lemma.failed_at) if fails_at else lemma.failed_at is None


@pytest.mark.parametrize(("gamma", "curvature"), [*product([1 / 4, 1 / 2, 1], [0, 1 / 2, 1])])
def test_the_weak_decoy_is_in_its_class(gamma, curvature):
    trap = weak_decoy(gamma, curvature)
    grid = np.array(list(product(np.linspace(0, 1, 6), repeat=2)))
    below = (grid[:, None] <= grid[None]).all(axis=2)
    for candidate in sweeps_of(trap)[0][::5]:
        f = objective_of(trap, candidate)
        slopes = np.array([gradient_of(f, x) for x in grid])
        assert min(map(f.value, grid)) >= 0
        assert (slopes[:, None] >= gamma * slopes[None] - 1e-12)[below].all()
        assert (slopes.min(axis=0) >= (1 - curvature) * slopes.max(axis=0) - 1e-12).all()
        x, nudges = grid[8], 1e-6 * np.eye(2)
        differences = [(f.value(x + e) - f.value(x - e)) / 2e-6 for e in nudges]
        assert slopes[8] == pytest.approx(differences, abs=1e-7)
