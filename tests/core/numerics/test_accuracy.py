import math

import numpy as np
import pytest
from scipy.stats import binom

from core.models.biomass.family import BIOMASS
from core.numerics.accuracy import chance_error


def test_an_event_never_seen_has_the_error_of_the_rule_of_three():
    assert chance_error(0.0, 1000) == pytest.approx(3 / 1000)
    assert chance_error(1.0, 1000) == pytest.approx(chance_error(0.0, 1000))
    assert chance_error(0.0, 1) == 0


@pytest.mark.parametrize("share", [0.05, 0.5, 0.9])
def test_a_common_event_has_the_usual_two_standard_errors(share):
    usual = 2 * math.sqrt(share * (1 - share) / 1000)
    assert chance_error(share, 1000) == pytest.approx(usual, rel=0.02)


@pytest.mark.parametrize(("runs", "least"), [(20, 0.91), (200, 0.92), (4000, 0.92)])
def test_the_true_chance_is_within_the_error_however_rare(runs, least):
    counts, truths = np.arange(runs + 1), np.geomspace(0.01 / runs, 0.5, 100)[:, None]
    is_within = np.abs(counts / runs - truths) <= chance_error(counts / runs, runs)
    coverage = (binom.pmf(counts, runs, truths) * is_within).sum(axis=1)
    assert coverage.min() > least and coverage.mean() > 0.95


def test_a_simulated_risk_of_zero_has_an_error(source):
    figures = BIOMASS.summarise(BIOMASS.params(fractions=(0.01,), grid=200), source)
    assert figures["collapse_risk"] == 0
    assert figures.errors["collapse_risk"] == chance_error(0.0, 1000)
