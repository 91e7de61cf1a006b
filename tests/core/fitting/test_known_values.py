"""Fits of real data, against values that were computed apart from this code."""

import pytest

from core.fitting import scenario
from core.fitting.report import report
from core.fitting.settings import FitSettings
from core.fitting.solver import four_forms
from tests.support import real_data as real

FITS = [  # r, K, q, sigma, MSY, -log likelihood
    (real.hake, "schaefer", None, (0.3701, 2822.9, 4.269e-4, 0.1245, 261.19, -15.941)),
    (real.hake, "fox", None, (0.2334, 3019.3, 4.120e-4, 0.1160, 259.28, -17.653)),
    (real.albacore, "schaefer", None, (0.3197, 243.37, 0.2642, 0.1104, 19.45, -18.056)),
    (real.albacore, "fox", None, (0.2464, 232.35, 0.2925, 0.1064, 21.06, -18.894)),
    (real.ling, "schaefer", 2846, (0.2424, 5173.5, 3.401e-4, 0.1636, 313.51, -12.1288)),
    (real.ling, "fox", 2757, (0.1382, 6129.3, 3.496e-4, 0.1624, 311.66, -12.353)),
    (real.north_swordfish, "schaefer", None, (0.4402, 125.35, 0.0125, 0.2366, 13.79, -1.008)),
]
HALIBUT = {  # alpha, beta, mean squared error
    "bh": (0.7480, 0.003733, 576.5),
    "ricker": (0.5065, 0.001251, 708.8),
    "bh_allee": (0.007824, 5.656e-5, 757.4),
    "ricker_allee": (0.003572, 0.003625, 1355.2),
}
COD = {
    "bh": (2.105, 0.01353, 68.19),
    "ricker": (2.071, 0.01047, 66.97),
    "bh_allee": (0.2246, 0.003530, 64.43),
    "ricker_allee": (0.2511, 0.04952, 65.69),
}


@pytest.mark.parametrize(("data", "growth", "first", "known"), FITS)
def test_exact_optima(data, growth, first, known, source):
    found = report(data(), FitSettings(growth=growth, depletion=None if first else 1), source)
    figures = {**found.summary, "q": found.details["indices"][0]["q"]}
    assert [figures[n] for n in ("r", "K", "q", "sigma", "msy")] == pytest.approx(known[:5], 0.01)
    assert figures["nll"] == pytest.approx(known[5], abs=0.005)
    assert figures["depletion"] * figures["K"] == pytest.approx(first or figures["K"], 0.01)
    assert found.solver["supported"]


@pytest.mark.parametrize(
    ("data", "published", "ends"),
    [
        (real.hake, (0.379, 2772.6, 262.7), (243, 277)),
        (real.albacore, (0.328, 239.6, 19.65), (15.6, 21.0)),
    ],
)
def test_polacheck_and_the_ranges_of_msy(data, published, ends, source):
    figures = report(data(), FitSettings(), source).summary
    assert (figures["r"], figures["K"]) == pytest.approx(published[:2], 0.03)
    assert figures["msy"] == pytest.approx(published[2], 0.015)
    assert (figures["msy_low"], figures["msy_high"]) == pytest.approx(ends, 0.01)


@pytest.mark.parametrize("weights", ["equal", "errors"])
def test_south_atlantic_swordfish_supports_no_estimate(weights, source):
    found = report(real.south_swordfish(), FitSettings(weights=weights), source)
    assert found.answer.startswith("The data cannot support an estimate")
    assert not found.solver["supported"]
    assert "What would help" in str(found.warnings[0])
    assert any("indices conflict" in str(warning) for warning in found.warnings)
    if weights == "equal":
        assert found.summary["nll"] == pytest.approx(24.033, abs=0.005)
        assert found.summary["msy_high"] > 27_800 and found.details["intervals"][0]["low_open"]


@pytest.mark.parametrize(
    ("data", "mortality", "known", "preset"),
    [
        (real.halibut, 0.15, HALIBUT, (0.3625, 820, 170, 74.51)),
        (real.cod, 0.2, COD, (1.865, 97, 22.2, 47.64)),
    ],
)
def test_the_four_forms(data, mortality, known, preset, source):
    settings = FitSettings(growth="ricker_allee", mortality=mortality)
    rows = four_forms(data(), settings, source).rows
    for row in rows:
        assert (row.alpha, row.beta, row.mean_squared_error) == pytest.approx(
            known[row.growth], 0.005
        )
    values = scenario.scenario(data(), settings, source)
    ours = (values["peak_recruitment"], values["capacity"], values["stock"], rows[-1].msy)
    assert ours == pytest.approx(preset, 0.005)
