"""Advice on an assessed stock: its figures, its rules and its checks."""

from dataclasses import replace

import numpy as np
import pytest

from core.advice import checks, report, why
from core.advice.assessed import advice
from core.advice.case import Case
from core.advice.draws import State
from core.advice.settings import AdviceSettings
from core.advice.survey import Survey
from core.advice.working import Terms, worked
from core.assessment.posterior import Posterior
from core.assessment.settings import AssessSettings
from core.assessment.solver import Assess, assessment
from core.data.observations import Index, Observations
from core.errors import InputError
from core.reading.request import Answers, Upload
from core.stocks.checks import observations
from core.stocks.example import simulated_example
from core.stocks.opening import open_stock
from tests.support import real_data

EXAMPLE = observations(simulated_example())
ROUGHY = "Hopl_atl_BassianWBassianGAustrBightSAustrGulfsLeeuwinCapeH"
ALBACORE = {"resilience": "medium", "start_range": (0.8, 1.1), "interim_catch": 20}
# By catch: F/Fmsy in 1991; B/Bmsy and P(B < Blim) in 1992; P(B ≥ Bmsy) in 1996 and in 2001.
# From 40,000 effective draws of a separate, plain implementation.
ALBACORE_OPTIONS = {
    0: (0, 0.686, 0.003, 0.88, 1.00),
    5: (0.447, 0.646, 0.008, 0.64, 0.97),
    10: (0.894, 0.606, 0.019, 0.33, 0.74),
    15: (1.341, 0.566, 0.037, 0.13, 0.30),
    20: (1.788, 0.526, 0.068, 0.05, 0.08),
    25.3: (2.262, 0.484, 0.116, 0.02, 0.02),
}


def case(data=EXAMPLE, **settings):
    own = {name: settings.pop(name) for name in [*settings] if name in AssessSettings.fields()}
    return Case(data, AssessSettings.parse(own), AdviceSettings.parse(settings))


def rows(found):
    return {each.basis: each.values for each in found.options}


def test_albacore_has_the_reference_figures(source):
    data = replace(real_data.albacore(), unit="kt")
    found = advice(case(data, **ALBACORE, catch_options=[*ALBACORE_OPTIONS]), source)
    assert (found.case.year, found.quota) == (1991, pytest.approx(10.0, rel=0.03))
    assert found.state["b_over_bmsy"] == pytest.approx(0.556, rel=0.03)
    ends = [found.state[f"b_over_bmsy_{end}"] for end in ("low", "high")]
    assert ends == pytest.approx([0.32, 0.91], rel=0.06)
    rebuilt = {(x["catch"], x["year"]): x["chance_above_bmsy"] for x in found.matrix_rows()}
    for option, (catch, expected) in zip(found.options[-6:], ALBACORE_OPTIONS.items(), strict=True):
        row = option.values
        assert [row["f_over_fmsy"], row["b_over_bmsy_after"]] == pytest.approx(expected[:2], 0.03)
        chances = [row["risk"], rebuilt[catch, 1996], rebuilt[catch, 2001]]
        assert chances == pytest.approx(expected[2:], abs=0.03)
    by_index = advice(case(data, **ALBACORE, rule="index-ratio"), source)
    assert by_index.quota == pytest.approx(20.0, abs=0.05)


@pytest.mark.parametrize(("data", "expected"), [(real_data.hake, 311), (real_data.ling, 349)])
def test_hake_and_ling_pass_every_check_with_no_setting(data, expected, source):
    """The plain implementation gives ling 349 from 20,000 draws; a short run gave 343."""
    found = advice(case(data()), source)
    assert found.quota == pytest.approx(expected, rel=0.03)
    assert not any(check.is_tripped for check in found.checks)


def test_orange_roughy_gets_no_number_until_its_class_is_given_and_then_zero(source):
    path = real_data.path("australian-stocks/O_Stocks_Catch_AusCPUE_2.csv")
    stock = open_stock([Upload(path.name, path.read_bytes())], Answers(stock=ROUGHY))
    unknown = advice(case(data := stock.to_fit[0]), source)
    assert unknown.quota is None and unknown.working.quota > 5 * data.catch[-1]
    assert {"large_increase", "resilience_decides"} <= set(unknown.withheld)
    known = advice(case(data, resilience="very-low"), source)
    assert (known.quota, known.withheld) == (0, [])


def test_each_standard_row_does_what_it_says_and_a_row_of_one_s_own_moves_no_other(source):
    settings = {"previous_quota": 8000, "previous_advice": 5000}
    usual = advice(case(**settings), source)
    more = advice(case(**settings, catch_options="9e4,100", f_options=0.25), source)
    assert more.options[:-3] == usual.options
    assert all(cell in [*more.matrix_rows()] for cell in [*usual.matrix_rows()][::11])
    huge, small, rate = (each.values for each in more.options[-3:])
    assert (huge["catch"], small["catch"], rate["f"]) == (9e4, 100, pytest.approx(0.25))
    assert huge["collapse_risk"] > 0.5 > small["collapse_risk"]
    row = rows(usual)
    assert row["fmsy"]["f_over_fmsy"] == pytest.approx(1)
    assert row["blim"]["risk"] == pytest.approx(0.5, abs=0.001)
    after = [row[name]["b_over_bmsy_after"] for name in ("blim", "btrigger", "bmsy")]
    assert after == pytest.approx([0.3, 0.5, 1], rel=1e-3)
    assessed = source.get(assessment(EXAMPLE, AssessSettings()))
    assert row["present-f"]["f_over_fmsy"] == pytest.approx(assessed.median("f_over_fmsy"), 0.02)
    less = row["15%-less"]
    assert [less["quota_change"], less["advice_change"]] == pytest.approx([-0.15, 0.36])
    # The matrix goes on from the same stocks, through the same year.
    cells = {(x["catch"], x["year"]): x for x in usual.matrix_rows()}
    assert cells[row["bmsy"]["catch"], 2027]["chance_above_bmsy"] == pytest.approx(0.5, abs=0.001)


def test_with_no_interim_year_the_state_is_the_assessment_s_and_typed_points_hold(source):
    typed = {"blim": 30_000, "official_btrigger": 90_000, "official_fmsy": 0.1}
    found = advice(case(advice_year=2025, **typed), source)
    biomass = source.get(assessment(EXAMPLE, AssessSettings())).figures()["biomass"]
    assert found.state["biomass"] == pytest.approx(np.median(biomass))
    assert found.quota == pytest.approx(np.median(biomass) / 9e4 * 0.1 * np.quantile(biomass, 0.35))
    assert rows(found)["blim"]["biomass_after"] == pytest.approx(30_000, rel=1e-3)
    gentle = {x["catch"]: x["chance_below_fmsy"] for x in found.matrix_rows() if x["year"] == 2025}
    assert gentle[rows(found)["fmsy"]["catch"]] == pytest.approx(0.5, abs=0.001)


def test_a_stock_right_at_the_closure_is_known_to_be_so(source):
    biomass = advice(case(), source).state["biomass"]
    assert advice(case(blim=biomass), source).doubt.may_close
    assert not advice(case(blim=0.9 * biomass), source).doubt.may_close


@pytest.mark.thorough
def test_the_stated_error_is_that_between_seeds(source):
    found = [advice(case(resilience="medium", seed=seed), source) for seed in range(30)]
    between = 2 * np.std([each.quota for each in found], ddof=1)
    assert 0.7 < np.mean([each.doubt.error for each in found]) / between < 1.6


def sure(biomass):
    """K is 1000, Fmsy 0.2, Blim 150 and Btrigger 250."""
    return State(*np.array([[biomass], [1000], [100], [500], [0.2], [150], [250]], float))


FALLING = Survey("survey", (1, 2, 3, 4, 5), (10, 8, 6, 5, 3), lowest=3)
RISING = Survey("survey", (1, 2, 3, 4, 5), (1, 2, 4, 8, 16), lowest=1)


@pytest.mark.parametrize(
    ("rule", "biomass", "previous", "survey", "expected"),
    [
        ("ices", 400, 50, None, 80),
        ("ices", 200, 50, None, 32),
        ("ices", 150, 50, None, 18),
        ("ices", 149, 50, None, 0),
        ("ices-msy", 200, 50, None, 32),
        ("hockey-stick,rate:0.1,low:100,high:500", 400, 50, None, 30),
        ("constant-escapement,escapement:330", 400, 50, None, 70),
        ("40-10-catch", 250, 50, None, 40),
        ("periodic-closure,fall:0.1", 400, 50, None, 0),
        ("constant-fraction,rise:0.2", 400, 50, None, 60),
        ("constant-fraction,rise:0.2", 400, 0, None, 80),
        ("constant-fraction,fall:0.1", 200, 50, None, 45),
        ("constant-fraction,fall:0.1,lift:yes", 200, 50, None, 40),
        ("index-ratio", 400, 50, FALLING, 40 * 0.5),
        ("index-ratio,catch:10,fall:0.2", 400, 50, FALLING, 40),
        ("ices-rb", 400, 50, FALLING, 50 * 0.5 * 0.5 / 1.4),
        ("ices-rb", 400, 50, RISING, 60),
        ("index-slope", 400, 50, RISING, 50 * (1 + 0.4 * np.log(2))),
    ],
)
def test_a_rule_gives_the_quota_worked_by_hand(rule, biomass, previous, survey, expected):
    terms = Terms(AdviceSettings(rule=rule).rule, 40, previous, survey)
    assert worked(sure(biomass), terms).quota == pytest.approx(expected)


def test_the_steps_lead_from_the_estimate_to_the_quota(source):
    found = advice(case(rule="constant-fraction,rate:0.3,rise:0.1", previous_quota=9000), source)
    biomass = found.state["biomass"]
    steps = {each["step"]: each["value"] for each in why.steps(found)}
    expected = {"estimate": biomass, "rule": 0.3 * biomass, "cap": 9900, "quota": 9900}
    assert steps == pytest.approx(expected) and found.doubt.error == 0


def test_the_steps_of_a_survey_rule_hold_the_index_that_it_read(source):
    step = why.steps(advice(case(rule="ices-rb", previous_quota=9000), source))[1]
    assert step["survey"]["values"] == [*EXAMPLE.indices[0].values[-6:-1]]
    assert (step["start"], step["factor"], step["value"]) == (9000, 0.7, pytest.approx(6300))


def ending(years_before):
    """The example, whose indices end so long before its last catch."""
    end = len(EXAMPLE.catch) - years_before
    return replace(EXAMPLE, indices=tuple(Index(x.name, x.values[:end]) for x in EXAMPLE.indices))


def test_an_old_index_withholds_until_a_belief_about_today_clears_it(source):
    def is_old(data, **settings):
        return checks.old_index(case(data, **settings)).is_tripped

    assert not is_old(ending(3)) and not is_old(ending(4), depletion_range=(0.4, 0.8))
    assert is_old(ending(4), depletion_range=(0.4, 0.8), depletion_year=2020)
    assert not is_old(replace(EXAMPLE, indices=()), depletion_level="most")
    settings = {"data": ending(4), "resilience": "medium"}
    old = advice(case(**settings), source)
    assert (old.quota, old.withheld) == (None, ["old_index"])
    assert advice(case(**settings, override="No survey sailed"), source).quota == old.working.quota
    assert advice(case(**settings, rule="constant-catch,catch:0"), source).quota == 0


def test_a_rise_to_over_twice_the_recent_catches_is_withheld(source):
    most = 2 * max(EXAMPLE.catch[-5:])
    for catch, withheld in [(most, []), (most + 1, ["large_increase"])]:
        assert advice(case(rule=f"constant-catch,catch:{catch}"), source).withheld == withheld
    assert checks.large_increase([9, 1, 1, 1, 1, 1], 3).is_tripped
    assert not checks.large_increase([9, 1, 1, 1, 1], 3).is_tripped


class Scaled:
    """Each resilience class gives the same draws, but the slowest's are smaller by a factor."""

    def __init__(self, found, factor):
        self.found, self.factor = found, factor

    def get(self, job):
        is_slowest = job.priors.r.median < 0.05
        return replace(self.found, K=self.found.K / self.factor) if is_slowest else self.found


@pytest.mark.parametrize(
    ("slow_draws", "factor", "settings", "is_tripped"),
    [
        (400, 2.01, {}, True),
        (400, 1.99, {}, False),
        (399, 2.01, {}, False),
        (400, 2.01, {"r_range": (0.01, 1)}, False),
    ],
)
def test_resilience_decides_between_plausible_classes_that_differ_twofold(
    slow_draws, factor, settings, is_tripped, source
):
    found = source.get(assessment(EXAMPLE, AssessSettings()))
    mixed = replace(found, r=np.where(np.arange(4000) < slow_draws, 0.03, 0.55))
    asked = case(advice_year=2025, **settings)
    assert checks.resilience_decides(asked, mixed, Scaled(found, factor)).is_tripped == is_tripped


class Graded:
    def __init__(self, source, grade):
        self.source, self.grade = source, grade

    def get(self, job):
        found = self.source.get(job)
        if not isinstance(job, Assess) or self.grade == "rough":
            return replace(found, grade=self.grade) if isinstance(job, Assess) else found
        names = ("theta", "first_year", "indices", "survival", "drawn")
        return Posterior(self.grade, 90.0, 1.2, **{name: getattr(found, name) for name in names})


def test_a_failed_assessment_withholds_even_a_closure_with_a_reason_and_a_rough_one_does_not(
    source,
):
    asked = case(rule="constant-catch,catch:0", override="The minister insists")
    failed = report.report(asked, Graded(source, "failed"))
    assert (failed.summary["advice"], failed.details["withheld"]) == (None, ["failed"])
    assert advice(asked, Graded(source, "rough")).quota == 0


def test_a_survey_rule_reads_the_longest_index_that_is_kept_up_and_needs_five_values():
    old, new = Index("old", (1.0,) * 8), Index("new", (None,) * 6 + (1.0, 2, None, 3, 4, 5))
    data = Observations(2000, (1.0,) * 11 + (0.0,), (old, new))
    assert Survey.of(data) == Survey("new", (2006, 2007, 2009, 2010, 2011), (1, 2, 3, 4, 5), 1)
    with pytest.raises(InputError, match="catch:100"):
        case(data, rule="index-ratio")
    with pytest.raises(InputError, match="last 5 values"):
        case(replace(data, indices=(Index("short", (1.0,) * 4),)), rule="index-ratio")
