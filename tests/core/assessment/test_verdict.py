"""What is said of an assessment: its figures, its answer, its checks and its tables."""

import json
from dataclasses import replace

import numpy as np
import pytest

from cache import codec
from cache.cluster.messages import read_job, write_job
from core.assessment import beliefs, diagnostics, readings, report, sampler, summary
from core.assessment.diagnostics import Warn
from core.assessment.learning import learnt
from core.assessment.phrases import Chance, Odds
from core.assessment.posterior import MEDIAN
from core.assessment.retrospective import Retrospective, retrospective
from core.assessment.settings import AssessSettings
from core.assessment.solver import Assess, assessment
from core.assessment.tables import TABLES
from core.data.observations import Index, Observations
from core.errors import InputError
from core.jobs import Work
from core.origins import STOCK_WARNINGS, Doubt

MEDIUM = AssessSettings(resilience="medium", start_level="nearly-all", effective_draws=1000)
WORK = Work.remembering()


def simulated(rates=((0, 8, 12, 15), (0.04, 0.36, 0.36, 0.1)), years=22, scatter=0.1, seed=2):
    """Schaefer, with r = 0.4 and K = 1000, so MSY is 100."""
    rng, stock, catch, index = np.random.default_rng(seed), 1.0, [], []
    for rate in np.interp(range(years), *rates):
        catch.append(float(1000 * rate * stock))
        index.append(float(stock * np.exp(scatter * rng.normal())))
        stock *= (1 + 0.4 * (1 - stock) - rate) * np.exp(0.05 * rng.normal())
    return Observations(2000, tuple(catch), (Index("Survey", tuple(index)),), "t")


STOCK = simulated()
CATCHES = replace(STOCK, indices=())
BELIEF = MEDIUM.replace(depletion_range=(0.2, 0.6))


def with_index(values):
    return replace(STOCK, indices=(Index("Survey", tuple(values)),))


def codes(found):
    return [warning.code.name for warning in found.warnings]


def test_the_summary_has_the_public_names_and_chances_that_add_up():
    found = report.quick_report(STOCK, MEDIUM, WORK)
    names = "msy K r bmsy fmsy biomass b_over_bmsy f_over_fmsy process_error"
    figures = found.summary
    for name in names.split():
        assert figures[f"{name}_low"] < figures[name] < figures[f"{name}_high"]
    assert figures["msy_low"] < 100 < figures["msy_high"]
    assert found.errors.keys() == figures.keys()
    assert found.solver["grade"] == "good"
    draws = TABLES["draws"](STOCK, MEDIUM, WORK)
    low, heavy = draws.b_over_bmsy < 1, draws.f_over_fmsy > 1
    assert figures["chance_below_bmsy"] == low.mean()
    assert figures["chance_above_fmsy"] == heavy.mean()
    for row in TABLES["kobe"](STOCK, MEDIUM, WORK).itertuples():
        inside = (low == row.below_bmsy) & (heavy == row.above_fmsy)
        assert row.chance == figures[f"chance_{row.quarter}"] == inside.mean()
    assert figures["chance_yellow"] == (low & ~heavy).mean() != figures["chance_orange"]
    assert np.allclose(draws.msy, draws.r * draws.K / 4)
    assert f"{Odds(low.mean())} chance that the stock is below its MSY level" in found.answer


def test_a_yield_that_was_never_taken_is_warned_of():
    light = simulated(rates=((0, 21), (0.02, 0.08)))
    assert max(light.catch) < 100 < max(STOCK.catch)
    assert "UNTRIED_YIELD" in codes(report.quick_report(light, MEDIUM, WORK))
    assert "UNTRIED_YIELD" not in codes(report.quick_report(STOCK, MEDIUM, WORK))


def test_the_stated_errors_are_twice_the_spread_between_seeds():
    runs = [summary.summarise(STOCK, MEDIUM.replace(seed=seed), WORK) for seed in range(1, 11)]
    ratios = [
        2
        * np.std([run[name] for run in runs], ddof=1)
        / np.mean([run.errors[name] for run in runs])
        for name in summary.NAMES
    ]
    assert 0.6 < np.median(ratios) < 1.3
    assert max(ratios) < 2


@pytest.mark.parametrize(
    ("chance", "alone", "in_a_sentence"),
    [
        (0.0, "under 1%", "a less than 1%"),
        (0.004, "under 1%", "a less than 1%"),
        (0.01, "1%", "a 1%"),
        (0.11, "11%", "an 11%"),
        (0.78, "78%", "a 78%"),
        (0.797, "80%", "an 80%"),
        (0.996, "over 99%", "a more than 99%"),
        (1.0, "over 99%", "a more than 99%"),
    ],
)
def test_no_chance_reads_as_certain(chance, alone, in_a_sentence):
    assert (str(Chance(chance)), str(Odds(chance))) == (alone, in_a_sentence)
    figure = report.quantities(STOCK)[-1].cells(chance, 0.002)[0]
    assert figure.replace(" %", "%") == alone


def test_a_sound_stock_passes_every_check_and_its_series_end_on_its_figures():
    found = report.report(STOCK, MEDIUM, WORK)
    assert not found.warnings
    assert "prior" not in found.answer
    assert [row["check"] for row in found.details["checks"]] == [
        "beliefs", "sampling", "learning", "rmse", "runs", "tried", "rho_b", "rho_f", "mase",
        "state", "msy",
    ]  # fmt: skip
    assert readings.Say.AGREE in [note.code for note in found.notes]
    json.dumps([found.summary, found.details, found.solver], allow_nan=False)
    years = TABLES["fitted"](STOCK, MEDIUM, WORK).set_index("year")
    for name, year in (("biomass", 2022), ("b_over_bmsy", 2022), ("f_over_fmsy", 2021)):
        for end in summary.ENDS:
            assert years.loc[year, name + end] == pytest.approx(found.summary[name + end])
    assert np.allclose(years.harvest_rate_low[:-1], (years.catch / years.biomass_high)[:-1])
    fits = TABLES["indices"](STOCK, MEDIUM, WORK).dropna()
    assert np.allclose(fits.residual, np.log(fits.observed / fits.fitted))
    assert ((fits.fitted_low < fits.fitted) & (fits.fitted < fits.fitted_high)).all()


def test_the_quick_report_waits_for_no_refit_and_every_job_can_be_stored_and_sent():
    asked = []

    def fetch(job, work):
        asked.append(job)
        key = codec.key_for(job)
        assert read_job(write_job(job)) == job
        return codec.decode(key, job, codec.encode(key, WORK.get(job)))

    quick = report.quick_report(STOCK, MEDIUM, Work(fetch))
    assert {job.observations for job in asked} == {STOCK, CATCHES}
    assert not any(job.slow for job in asked)
    whole = report.report(STOCK, MEDIUM, Work(fetch))
    assert {type(job) for job in asked if job.slow} == {Retrospective, readings.CompareReadings}
    assert quick.summary == whole.summary
    assert whole.details == report.report(STOCK, MEDIUM, WORK).details


def test_with_catches_alone_the_answer_opens_with_the_belief_and_what_came_of_it():
    found = report.quick_report(CATCHES, BELIEF, WORK)
    left = WORK.get(assessment(CATCHES, BELIEF)).paths[:, -2]
    row = TABLES["learning"](CATCHES, BELIEF, WORK).set_index("figure").loc["depletion"]
    assert [row.believed_low, row.believed_high] == pytest.approx([0.2, 0.6])
    ends = [row.learnt_low, row.learnt_high]
    assert ends == pytest.approx(np.quantile(left, (0.025, 0.975)), rel=0.03)
    assert found.answer.startswith("With catches alone, the data say little; this is mostly your")
    assert "20 to 60% of the stock was left in 2021" in found.answer
    assert f"becomes {100 * ends[0]:.0f} to {ends[1]:.0%}" in found.answer
    assert codes(found) == ["CATCH_ONLY"]
    assert TABLES["indices"](CATCHES, BELIEF, WORK).empty


def test_an_index_without_contrast_is_said_to_add_little():
    flat = simulated(rates=((0, 1), (0.02, 0.02)), scatter=0.2)
    found = report.quick_report(flat, MEDIUM, WORK)
    assert found.answer.startswith("The data say little; this is mostly your prior")
    assert "MOSTLY_PRIOR" in codes(found)


def test_the_ratios_to_the_prior_are_those_of_a_lognormal():
    row = next(each for each in learnt(STOCK, MEDIUM, WORK) if each.figure == "K")
    job = assessment(STOCK, MEDIUM)
    drawn = WORK.get(job).K
    assert row.mean_ratio == pytest.approx(drawn.mean() / (job.priors.K.median * np.exp(0.5)))
    assert row.variance_ratio == pytest.approx(drawn.var() / drawn.mean() ** 2 / (np.e - 1))


def test_a_failed_self_check_gives_no_figure_anywhere(monkeypatch):
    monkeypatch.setattr(sampler, "GOOD", 10**9)
    rough = report.quick_report(STOCK, MEDIUM, Work.remembering())
    assert (rough.solver["grade"], codes(rough)) == ("rough", ["ROUGH"])
    assert rough.solver["longer_run"] == 4000
    assert "effective_draws=4000" in str(rough.warnings[0])
    assert rough.summary["msy"] > 0

    monkeypatch.setattr(sampler, "ROUGH", 10**9)
    found = report.report(STOCK, MEDIUM, work := Work.remembering())
    assert found.solver["grade"] == "failed"
    assert found.summary == dict.fromkeys(rough.summary)
    assert found.is_blocked and not found.converged
    assert not (found.ranges or found.quantities or found.details["readings"])
    assert not any(map(str.isdigit, found.answer))
    assert [*TABLES["checks"](STOCK, MEDIUM, work).check] == ["sampling"]
    for name in TABLES.keys() - {"checks"}:
        with pytest.raises(InputError, match="no figures"):
            TABLES[name](STOCK, MEDIUM, work)


def test_a_prior_that_the_catches_rule_out_is_named_with_a_range_that_works():
    found = report.report(STOCK, MEDIUM.replace(K_range=(50, 100)), WORK)
    assert (found.solver["grade"], codes(found)) == ("refused", ["RULED_OUT"])
    assert set(found.summary.values()) == {None}
    assert "longer_run" not in found.solver
    mend = found.warnings[0].values["ranges"][0].values
    assert (mend["setting"], mend["believed"][:2]) == ("K_range", pytest.approx((50, 100)))
    assert not report.quick_report(STOCK, MEDIUM.replace(K_range=mend["works"][:2]), WORK).warnings


LEVELS = np.array(STOCK.indices[0].values)
DOUBTFUL = {
    "PRIOR_CONFLICT": (STOCK, MEDIUM.replace(r_range=(0.7, 1.2))),
    "AT_LIMIT": (CATCHES, BELIEF.replace(r_range=(1.5, 2.0), depletion_range=(0.8, 1.0))),
    "POOR_FIT": (with_index(LEVELS * 1.6 ** (np.arange(22) % 2 * 2 - 1)), MEDIUM),
    "RUNS": (
        with_index(LEVELS * 2.0 ** (np.arange(22) // 6 % 2)),
        MEDIUM.replace(process_range=(0.01, 0.01)),
    ),
    "CONFLICT": (
        replace(
            STOCK, indices=(*STOCK.indices, Index("Fleet", (*LEVELS * 1.06 ** np.arange(22),)))
        ),
        MEDIUM,
    ),
    "OLD_INDEX": (with_index(LEVELS[:6]), MEDIUM),
    "UNSEEN_RECOVERY": (with_index(LEVELS[:16]), MEDIUM),
}


@pytest.mark.parametrize("code", DOUBTFUL)
def test_each_fault_is_warned_of_with_what_to_do(code):
    found = report.quick_report(*DOUBTFUL[code], WORK)
    warning = found.warnings[codes(found).index(code)]
    assert str(warning).endswith(str(warning.advice))


def test_every_warning_that_stands_beside_figures_can_travel_in_a_link():
    names = {each.name for each in Warn} - {"FAILED"}
    names |= {each.name for each in (beliefs.Say.RULED_OUT, beliefs.Say.PRIOR_CONFLICT)}
    names |= {beliefs.Say.AT_LIMIT.name, "STATE_DIFFERS", "MSY_DIFFERS"}
    assert names <= Doubt.__members__.keys()
    assert STOCK_WARNINGS.read(",".join(Doubt.__members__))


def test_rho_and_mase_are_those_of_five_refits_made_by_hand():
    job, peels = assessment(STOCK, MEDIUM), retrospective(STOCK, MEDIUM, WORK)
    whole, logs, revised, missed = WORK.get(job), np.log(LEVELS), [], []
    for end in range(21, 16, -1):
        data = replace(with_index(LEVELS[:end]), catch=STOCK.catch[:end])
        refit = Assess(data, 1.0, job.priors, effective_draws=1000).run(Work())
        revised.append([
            refit.median("last_b_over_bmsy") / whole.b_band[MEDIAN, end - 1] - 1,
            refit.median("f_over_fmsy") / whole.f_band[MEDIAN, end - 1] - 1,
        ])  # fmt: skip
        missed.append(np.abs(logs[end] - [refit.log_fitted[0, -1], logs[end - 1]]))
    assert [peels.rho_b, peels.rho_f] == pytest.approx(np.mean(revised, axis=0))
    assert peels.mase == pytest.approx(np.divide(*np.sum(missed, axis=0)), rel=0.02)
    assert peels.index_mase == {"Survey": peels.mase}


def test_a_late_fall_of_the_index_is_a_warning_of_the_whole_report_only():
    data = with_index(LEVELS * np.minimum(1, 0.75 ** (np.arange(22) - 16)))
    settings = MEDIUM.replace(process_range=(0.02, 0.04), depletion_range=(0.05, 0.9))
    assert "RETROSPECTIVE" not in codes(report.quick_report(data, settings, WORK))
    assert "RETROSPECTIVE" in codes(report.report(data, settings, WORK))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "growth-fox growth-pella-tomlinson resilience-low resilience-high"),
        ({"growth": "fox", "theta": 1, "resilience": "very-low"}, "growth-schaefer resilience-low"),
        ({"theta": 1, "r_range": (0.1, 0.2)}, "growth-fox resilience-very-low resilience-medium"),
        (
            {"theta": 1, "depletion_level": "some", "resilience": "high"},
            "growth-fox without-1 resilience-medium",
        ),
    ],
)
def test_the_other_readings(changes, expected):
    others = readings.readings(STOCK, MEDIUM.replace(**changes), WORK)
    assert [each.code for each in others] == expected.split()


def test_with_no_class_stated_the_readings_lie_on_either_side_of_what_was_learnt():
    settings = MEDIUM.replace(resilience="unknown")
    slower, faster = (each.job.priors.r for each in readings.readings(STOCK, settings, WORK)[-2:])
    assert slower.median < summary.summarise(STOCK, settings, WORK)["r"] < faster.median


def test_a_typed_r_keeps_its_fmsy_in_each_growth_form_and_each_index_is_left_out():
    settings = MEDIUM.replace(growth="fox", r_range=(0.1, 0.3))
    others = readings.readings(DOUBTFUL["CONFLICT"][0], settings, WORK)
    for each in others[:2]:
        assert np.divide(each.job.priors.r.ends, 1 + each.job.theta) == pytest.approx((0.1, 0.3))
    assert [(x.label, x.job.observations.indices[0].name) for x in others[2:4]] == [
        ("Without Survey", "Fleet"),
        ("Without Fleet", "Survey"),
    ]


def test_only_a_reading_that_could_be_true_and_moves_far_is_a_difference():
    def outcome(label, msy, chance, is_ruled_out=False):
        figures = {"msy": msy, "chance_below_bmsy": chance}
        return readings.Outcome(label, "growth", label, "good", figures, is_ruled_out, (90, 140))

    def said(*others):
        found = readings.conclusion([outcome("own", 100, 0.7), *others], "t")
        return [each.code.name for each in found]

    assert said(outcome("near", 85, 0.45), outcome("within its range", 135, 0.9)) == ["AGREE"]
    assert said(outcome("lower", 80, 0.7)) == ["MSY_DIFFERS"]
    assert said(outcome("healthy", 100, 0.3)) == ["STATE_DIFFERS"]
    assert said(outcome("impossible", 5, 0.0, True), outcome("failed", None, None)) == ["LOST"]


ODD = {
    "no catch lately": (replace(STOCK, catch=(*STOCK.catch[:-3], 0.0, 0.0, 0.0)), MEDIUM),
    "five years": (
        Observations(
            2000, STOCK.catch[:5], (Index("a", (1, 0.8, None, None, 0.7)), Index("b", (1,)))
        ),
        MEDIUM,
    ),
    "nothing to learn": (
        STOCK,
        MEDIUM.replace(r_range=(0.4, 0.4), K_range=(1000, 1000), process_range=(0.05, 0.05)),
    ),
    "a survey after the last catch": (
        replace(STOCK, indices=(Index("a", (*LEVELS, 0.6), times=(0.5,) * 23),)),
        MEDIUM.replace(catch_cv=0.1),
    ),
    "catches alone": (CATCHES, BELIEF.replace(depletion_year=2022)),
}


@pytest.mark.thorough
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ODD)
def test_odd_stocks_have_a_whole_report_and_every_table(name):
    found = report.report(*ODD[name], WORK)
    json.dumps([found.summary, found.errors, found.details], allow_nan=False)
    assert "nan" not in " ".join(map(str, [found.answer, *found.warnings, *found.notes])).split()
    for table in TABLES.values():
        frame = table(*ODD[name], WORK)
        assert [*frame.attrs["units"]] == [*frame.columns]


def test_the_longer_run_is_within_the_limit():
    long = Observations(1700, (1.0,) * 300, ())
    draws = diagnostics.longer_run(long, BELIEF)
    assert assessment(long, BELIEF.replace(effective_draws=draws)).effective_draws == 3333
    assert diagnostics.longer_run(long, BELIEF.replace(effective_draws=draws)) is None
