"""What `measure` says of claims that one fixed function, one ray or one γ would misjudge."""

import math

import pytest

from upconcave import BQM0, OGA, OMBQ, InputError, measure
from upconcave.algorithms.controls.learners import FreezingOGA

BRIEFLY = {"horizons": "2^11..2^15", "seeds": 8, "trap_minutes": 0, "progress": False}


def test_a_learner_that_stops_learning_is_refuted_and_its_witness_replays():
    result = measure(OMBQ(FreezingOGA(), BQM0()), **BRIEFLY)
    assert (result.verdict, result.ratio_verdict) == ("exceeds", "exceeds")
    assert "rounds, and then" in result.shares[-1].formula
    assert result.replay(seed=5) == pytest.approx(result.ratio_estimate, abs=0.05)
    assert result.replay(horizon=2**18) < result.ratio_claimed
    with pytest.raises(InputError, match="horizon"):
        result.replay(horizon=1)


@pytest.mark.parametrize("ray", [None, "moving"])
def test_zinkevichs_dynamic_bound_is_not_refuted(ray):
    claim = {"table": "dynamic", "exponent": 1 / 2, "path_exponent": 1, "ray": ray}
    window = BRIEFLY | {"horizons": [n**4 for n in range(12, 25, 2)], "seeds": 16}
    result = measure(OMBQ(OGA(), BQM0()), **claim, **window)
    assert result.verdict != "exceeds"
    assert ("the grid of segment counts decides" in result.note) == (ray is not None)
    assert ("other path lengths" in result.note.partition("Not tried:")[2]) == (ray is not None)


def test_a_ratio_that_forgets_gamma_is_refuted_at_a_lower_one():
    class ForgetsGamma(BQM0):
        def alpha(self, setting):
            return 1 - 1 / math.e

    result = measure(OMBQ(OGA(), ForgetsGamma()), **BRIEFLY | {"horizons": "2^12..2^16"})
    assert (result.verdict, result.lemma_verdict) == ("exceeds", "exceeds")
    assert "That is at γ = 0.25" in result.note
    assert result.replay() < result.ratio_claimed


@pytest.mark.parametrize("ratio", [1 / 2, 1 - 1 / math.e])
def test_a_number_for_the_general_class_is_a_claim_about_every_curvature(ratio):
    result = measure(OGA(), "general", ratio=ratio, **BRIEFLY | {"horizons": "2^12..2^16"})
    assert (result.verdict == "exceeds") == (ratio > 1 / 2)
