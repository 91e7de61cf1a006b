"""Every real series, assessed with no setting. Each answer was read, and is held to its sense."""

from dataclasses import replace

import pytest

from core.assessment import report
from core.assessment.settings import AssessSettings
from core.jobs import Work
from core.reading.request import Answers, Upload
from core.stocks.checks import observations
from core.stocks.opening import open_stock
from tests.support import real_data

ROUGHY = "Hopl_atl_BassianWBassianGAustrBightSAustrGulfsLeeuwinCapeH"
LOW, UNSURE, HIGH = (0.9, 1.0), (0.1, 0.9), (0.0, 0.2)  # the chance of being below Bmsy
# With some of the warnings that need no refit.
EXPECTED = {
    "Geny_bla_CapeHoweManningTweed": (LOW, {"PRIOR_CONFLICT", "OLD_INDEX"}),
    "Geny_bla_BassianWBassianGAustrBightSAustrGulfsLeeuwin": (UNSURE, {"OLD_INDEX"}),
    ROUGHY: ((0.5, 1.0), {"UNSEEN_RECOVERY", "RUNS"}),
    "Macro_nov_BassianWBassianGAustrBightSAustrGulfsLeeuwin": (HIGH, {"MOSTLY_PRIOR"}),
    "Nema_mac_Australia": (LOW, {"MOSTLY_PRIOR"}),
    "Seri_pun_SouthAustralia": (HIGH, {"OLD_INDEX"}),
    "georges-bank-cod": (LOW, set()),
    "namibian-hake": (HIGH, {"PRIOR_CONFLICT"}),
    "north-atlantic-swordfish": (UNSURE, set()),
    "northeast-arctic-cod": (HIGH, {"PRIOR_CONFLICT"}),
    "pacific-halibut": (UNSURE, set()),
    "pink-ling": (UNSURE, set()),
    "south-atlantic-albacore": (LOW, set()),
    "south-atlantic-swordfish": (HIGH, {"CONFLICT", "RUNS"}),
}
CATCH_COLUMNS = {
    "georges-bank-cod": ["catch"],
    "pacific-halibut": ["Commercial", "Bycatch", "Sport", "Personal"],
}


def series(name):
    if "_" in name:
        folder, answers = "australian-stocks", Answers(stock=name)
    else:
        folder, answers = name, Answers(catch=CATCH_COLUMNS.get(name))
    files = [Upload(p.name, p.read_bytes()) for p in sorted(real_data.path(folder).iterdir())]
    return observations(open_stock(files, answers).series)


def _case(name):
    is_one_of_many = "_" in name and name != ROUGHY
    return pytest.param(name, marks=[pytest.mark.thorough] * is_one_of_many)


@pytest.mark.parametrize("name", [*map(_case, EXPECTED)])
def test_each_is_graded_good_and_says_what_its_data_show(name):
    found = report.quick_report(series(name), AssessSettings(), Work.remembering())
    (least, most), warnings = EXPECTED[name]
    assert found.solver["grade"] == "good"
    assert least <= found.summary["chance_below_bmsy"] <= most
    assert warnings <= {warning.code.name for warning in found.warnings}
    assert " 0%" not in found.answer and "100%" not in found.answer
    assert ("no index has seen" in found.answer) == (name == ROUGHY)


@pytest.mark.thorough
@pytest.mark.parametrize("growth", ["schaefer", "fox", "pella-tomlinson"])
def test_orange_roughy_is_never_confidently_healthy(growth):
    found = report.report(series(ROUGHY), AssessSettings(growth=growth), Work.remembering())
    assert found.summary["chance_below_bmsy"] > 0.2
    assert "no index has seen" in found.answer
    assert "STATE_DIFFERS" in {warning.code.name for warning in found.warnings}


@pytest.mark.thorough
@pytest.mark.parametrize("name", EXPECTED)
def test_each_has_a_whole_report_with_its_indices_and_without(name):
    data = series(name)
    for each, settings in (
        (data, AssessSettings()),
        (replace(data, indices=()), AssessSettings(depletion_range=(0.2, 0.6))),
    ):
        found = report.report(each, settings, Work.remembering())
        assert {row["grade"] for row in found.details["readings"]} == {"good"}
