"""Against long runs of another program, which JAGS confirms, and against known truths."""

import numpy as np
import pytest

from core.assessment.projection import Project
from core.assessment.settings import AssessSettings
from core.assessment.solver import assessment
from core.jobs import Work
from tests.support import known_stocks
from tests.support.published_assessments import albacore, swordfish

# The 2.5%, 50% and 97.5% points, and the tolerance of each on the log scale.
ALBACORE = {
    "msy": ((14.30, 19.58, 23.71), (0.06, 0.02, 0.04)),
    "K": ((180.0, 265.9, 419.8), (0.06, 0.03, 0.06)),
    "r": ((0.1485, 0.2941, 0.4879), (0.10, 0.04, 0.07)),
    "last_b_over_bmsy": ((0.514, 0.650, 0.825), (0.04, 0.02, 0.04)),
    "b_over_bmsy": ((0.418, 0.588, 0.807), (0.06, 0.02, 0.05)),
    "f_over_fmsy": ((1.415, 2.017, 2.910), (0.06, 0.03, 0.06)),
}
SWORDFISH = {
    "msy": ((11_730, 13_420, 15_040), (0.04, 0.02, 0.04)),
    "K": ((100_100, 144_800, 227_600), (0.06, 0.03, 0.08)),
    "r": ((0.167, 0.275, 0.423), (0.08, 0.03, 0.07)),
    "last_b_over_bmsy": ((0.597, 0.832, 1.277), (0.04, 0.02, 0.11)),
    "b_over_bmsy": ((0.618, 0.884, 1.347), (0.04, 0.02, 0.11)),
    "f_over_fmsy": ((0.570, 0.927, 1.297), (0.15, 0.02, 0.04)),
}


@pytest.mark.parametrize(("job", "known"), [(albacore, ALBACORE), (swordfish, SWORDFISH)])
def test_reference_values(job, known):
    found = job().run(Work())
    assert found.grade == "good" and found.effective_draws >= 2000
    for name, (values, tolerances) in known.items():
        ours = [found.quantile(name, level) for level in (0.025, 0.5, 0.975)]
        assert (abs(np.log(np.divide(ours, values))) <= tolerances).all(), (name, ours)


def test_albacore_s_kobe_matrix():
    found = Project(albacore(), (10, 15, 20, 25), 11).run(Work())
    assert found.first_year == 1990
    assert found.healthy[:, 5] == pytest.approx([0.28, 0.07, 0.01, 0.00], abs=0.04)
    assert found.healthy[:, 10] == pytest.approx([0.73, 0.24, 0.03, 0.00], abs=0.04)
    assert found.gentle[:, 10] == pytest.approx([0.96, 0.45, 0.04, 0.00], abs=0.04)


def test_the_truth_falls_evenly_among_the_draws():
    """With truth from the priors, its rank among the draws is uniform."""
    rng, ranks, held = np.random.default_rng(1), [], []
    for history, indices in [("two-way", 1), ("one-way", 1), ("one-way", 0)] * 12:
        data, settings, truth = known_stocks.from_priors(rng, history, 0.1, indices)
        found = assessment(data, settings.replace(effective_draws=1000)).run(Work())
        drawn = np.array([found.figures()[name] for name in known_stocks.FIGURES])
        ranks.append((truth > drawn.T).mean(axis=0))
        held.append(known_stocks.held(found, truth))
    wide, narrow = np.mean(held, axis=(0, 2))
    assert wide >= 0.88 and 0.35 <= narrow <= 0.65
    even = (np.arange(len(ranks)) + 0.5) / len(ranks)
    distance = abs(np.sort(ranks, axis=0).T - even).max()
    assert distance < 1.63 / np.sqrt(len(ranks))  # Kolmogorov's test at 1%


def test_priors_at_odds_with_the_catches_do_not_hide_the_higher_peak():
    """A tiny stock with wild luck is the nearer peak. A fast one has 97% of the weight."""
    settings = AssessSettings(K_range=(20, 40), resilience="low", start_level="nearly-all")
    found = assessment(albacore().observations, settings).run(Work())
    assert found.survival == 0 and found.shifts["K"] > 4
    assert (found.r > 0.5).mean() == pytest.approx(0.97, abs=0.03)
