"""What an assessment promises besides its values: its check, its draws and its refusals."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import TypeAdapter

from cache import codec
from core.assessment import limits, sampler, weights
from core.assessment.posterior import LEVELS, MEDIAN
from core.assessment.priors import InverseGamma, LogNormal, priors_for
from core.assessment.projection import project
from core.assessment.ruled_out import SETTINGS, RuledOut
from core.assessment.settings import AssessSettings
from core.assessment.solver import Assess, assessment
from core.data.observations import Index, Observations
from core.errors import InputError
from core.jobs import Work
from tests.support import known_stocks

MEDIUM = AssessSettings(resilience="medium", start_level="nearly-all", effective_draws=1000)
DATA = known_stocks.fixed(np.random.default_rng(3), "two-way", 0.05, MEDIUM).observations
SURVEY, BARE = DATA.indices[0], replace(DATA, indices=())


def assessed(data=DATA, **changes):
    return assessment(data, MEDIUM.replace(**changes)).run(Work())


def with_survey(**changes):
    return replace(DATA, indices=(replace(SURVEY, **changes),))


@pytest.fixture(scope="module")
def found():
    return assessed()


def test_a_seed_repeats_exactly_and_idle_input_changes_nothing(found):
    lone = replace(DATA, indices=(SURVEY, Index("once", (None, 3.0))))
    for same in (with_survey(times=(0.0, None) * 15), lone):
        assert np.array_equal(assessed(same).paths, found.paths)
    assert not np.array_equal(assessed(seed=2).r, found.r)


def test_units_scale_the_masses_alone(found):
    scaled = with_survey(values=tuple(1e-6 * value for value in SURVEY.values))
    other = assessed(replace(scaled, catch=tuple(1e9 * catch for catch in DATA.catch)))
    assert other.median("msy") == pytest.approx(1e9 * found.median("msy"), 1e-3)
    assert other.median("b_over_bmsy") == pytest.approx(found.median("b_over_bmsy"), 1e-3)


def test_the_end_of_a_year_is_the_start_of_the_next():
    late = assessed(with_survey(times=(1.0,) * 30))
    next_year = assessed(with_survey(values=(None, *SURVEY.values)))
    assert late.paths == pytest.approx(next_year.paths)
    assert late.residuals[0, :-1] == pytest.approx(next_year.residuals[0, 1:])


def test_a_missing_standard_error_is_its_index_s_median():
    given, missing = (assessed(with_survey(errors=(0.1, 0.3, x) * 10)) for x in (0.2, None))
    assert missing.paths == pytest.approx(given.paths)


def test_bands_figures_and_draws_tell_one_story(found):
    assert found.biomass_band[:, -1] == pytest.approx(found.quantiles["biomass"])
    assert found.b_band[:, -1] == pytest.approx(found.quantiles["b_over_bmsy"])
    assert found.f_band[:, -1] == pytest.approx(found.quantiles["f_over_fmsy"])
    for name, values in found.figures().items():
        for first, tolerance in ((4000, 0.02), (200, 0.11)):  # any first few are a fair sample
            shares = [(values[:first] < point).mean() for point in found.quantiles[name]]
            assert shares == pytest.approx(LEVELS, abs=tolerance), name
    assert np.corrcoef(np.log(found.r), np.log(found.K))[0, 1] < -0.6


def test_values_that_are_known_exactly_stay_fixed():
    found = assessed(r_range=(0.4, 0.4), K_range=(1000, 1000), growth="fox")
    assert found.interval("msy") == pytest.approx((400 / np.e,) * 2)
    assert found.interval("bmsy") == pytest.approx((1000 / np.e,) * 2)


def test_the_job_and_its_result_travel_as_data(found):
    job = assessment(DATA, MEDIUM)
    job = replace(job, priors=replace(job.priors, process=InverseGamma(4.0, 0.01)))
    assert TypeAdapter(Assess).validate_json(TypeAdapter(Assess).dump_json(job)) == job
    for result in (found, assessed(K_range=(1, 2))):
        back = codec.decode("key", job, codec.encode("key", result))
        np.testing.assert_equal(vars(back), vars(result))


def test_progress_only_rises_and_a_stop_is_heard():
    seen = []
    assessment(DATA, MEDIUM).run(Work(on_progress=seen.append))
    assert len(seen) > 8 and np.diff(seen).min() > -1e-12 and seen[0] >= 0 and seen[-1] <= 1

    def stop(fraction):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        assessment(DATA, MEDIUM).run(Work(on_progress=stop))


def test_too_few_effective_draws_are_rough_or_give_no_figure(monkeypatch):
    monkeypatch.setattr(sampler, "BATCHES", 1)
    rough, failed = (
        replace(assessment(DATA, MEDIUM), effective_draws=n).run(Work()) for n in (500, 100)
    )
    assert rough.grade == "rough" and rough.has_figures
    assert failed.grade == "failed" and not failed.quantiles and not failed.paths.size


@pytest.mark.parametrize("shape", [0.2, 0.9])
def test_pareto_k_finds_a_known_tail_and_a_heavy_one_is_not_good(shape):
    k = weights.pareto_k(np.random.default_rng(0).random(100_000) ** -shape)
    assert k == pytest.approx(shape, abs=0.1)
    assert sampler.Sample(None, None, 5000, k, 0).grade == ("good" if shape < 0.7 else "rough")


@pytest.mark.parametrize("data", [DATA, BARE], ids=["index", "catches alone"])
def test_a_prior_that_the_catches_rule_out_is_named_with_a_range_that_works(data):
    settings = MEDIUM.replace(K_range=(10, 30), depletion_level="most")
    job = assessment(data, settings)
    assert job.run(Work()).grade == "refused"
    (mend,) = RuledOut(job).run(Work()).mends
    assert mend.prior == "K" and mend.stated == pytest.approx((10, 30))
    mended = assessment(data, settings.replace(**{SETTINGS[mend.prior]: mend.works}))
    found = mended.run(Work())
    assert found.grade == "good" and 0.5 <= found.survival < 0.65 and found.conflict < 2
    assert not RuledOut(mended).run(Work()).mends


def test_figures_from_a_prior_s_far_tail_say_so(found):
    assert found.survival > 0.3 and found.conflict < 2
    job = assessment(DATA, MEDIUM.replace(K_range=(500, 700), r_range=(0.05, 0.15)))
    strained = job.run(Work())
    assert strained.survival < 0.01 and strained.conflict > 2
    assert [mend.prior for mend in RuledOut(job).run(Work()).mends] == ["K", "r"]


def test_a_projection_with_no_noise_ends_where_theory_says(found):
    one = np.ones(3)
    calm = replace(found, r=0.4 * one, K=1000 * one, sigma=0 * one, paths=np.full((3, 31), 0.6))
    ahead = project(calm, (0, 75, 110), 100, 1, Work())
    assert ahead.first_year == DATA.first_year + 30
    assert ahead.b_band[MEDIAN, :, -1] == pytest.approx([2.0, 1.5, 0.002])
    assert ahead.green[:, 0].tolist() == [1, 1, 1] and ahead.green[:, -1].tolist() == [1, 1, 0]
    assert ahead.collapsed[:, 0].tolist() == [0, 0, 0] and ahead.collapsed[2, -1] == 1


def test_quotas_share_their_noise(found):
    both, alone = (project(found, quotas, 10, 1, Work()) for quotas in ((60, 90), (90,)))
    assert np.array_equal(both.b_band[:, 1], alone.b_band[:, 0])


def test_the_priors_that_answers_stand_for():
    def priors(catch=DATA.catch, **settings):
        return priors_for(replace(DATA, catch=catch), AssessSettings(**settings))

    fox = priors(growth="fox", resilience="medium", depletion_level="little")
    assert fox.r.ends == pytest.approx((0.1, 0.4))  # the same Fmsy as Schaefer's 0.2 to 0.8
    assert fox.r.median * fox.K.median / np.e == pytest.approx(0.75 * max(DATA.catch))
    assert fox.depletion.ends == pytest.approx((0.05, 0.3)) and fox.depletion_year == 1729
    typed = priors(growth="fox", resilience="high", r_range="0.1,0.2", start_level="some")
    assert typed.r.ends == pytest.approx((0.1, 0.2)) and typed.depletion is None
    assert typed.start == LogNormal.between((0.2, 0.6))
    assert priors((1.0, 1.0, 1.0, 6.0)).start.ends == pytest.approx((0.8, 1.1))
    assert priors((1.0, 1.0, 1.0, 4.0)).start.ends == pytest.approx((0.3, 1.1))


@pytest.mark.parametrize(
    ("data", "settings", "blamed"),
    [
        (BARE, {}, "depletion_range"),
        (with_survey(values=(1.0,)), {}, "depletion_level"),
        (replace(DATA, catch=(0.0,) * 30), {}, "catch"),
        (replace(DATA, catch=(1.0,) * 4), {}, "catch"),
        (replace(DATA, catch=(1.0,) * 501), {}, "catch"),
        (replace(DATA, indices=(SURVEY,) * (limits.MOST_INDICES + 1)), {}, "index"),
        (Observations(1, (1.0,) * 500, (SURVEY,)), {"effective_draws": 2001}, "effective_draws"),
        (DATA, {"depletion_level": "some", "depletion_year": 1699}, "depletion_year"),
        (DATA, {"depletion_level": "some", "depletion_year": 1731}, "depletion_year"),
        (DATA, {"depletion_range": "0.3,0.3"}, "depletion_range"),
        *((DATA, {"r_range": bad}, "r_range") for bad in ("0.8,0.2", "0.2", "0,1", "1,1,1", "a,b")),
    ],
)
def test_what_cannot_be_assessed_is_refused_before_any_sampling(data, settings, blamed):
    with pytest.raises(InputError) as refusal:
        assessment(data, AssessSettings.parse(settings))
    assert blamed in refusal.value.problems


def test_a_range_is_typed_as_people_write_it():
    kind = AssessSettings.fields()["depletion_range"]
    for text in ("20; 60", "20,60", "20 60", "20-60%", "20 % to 60 %", kind.show((0.2, 0.6))):
        assert kind.read_typed(text) == (0.2, 0.6), text
    assert kind.read_typed("2,5; 60") == (0.025, 0.6) and kind.read_typed(" ") == ()
    for text in ("20", "60; 20", "20; 200", "1; 2; 3", "20;"):
        with pytest.raises(InputError, match="Range of the stock left"):
            kind.read_typed(text)
