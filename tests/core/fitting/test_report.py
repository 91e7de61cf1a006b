"""What a fit says, refuses, draws and hands on."""

import itertools
import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.data.observations import Index, Observations
from core.errors import InputError
from core.fitting import scenario, solver, verdict
from core.fitting.report import Say, quantities, report, warm_up
from core.fitting.settings import FORMS, GROWTH, FitSettings
from core.fitting.summary import fitted_series
from core.models.biomass import equilibria
from core.models.biomass.parameters import BiomassParams
from core.numerics.residuals import runs_chance
from tests.core.fitting import plain

UNSUPPORTED = "The data cannot support an estimate"
QUICK = FitSettings(refits=50)
GOOD = plain.stock(0.1)
COUNTED = plain.counted_stock("ricker_allee", 0.005, 0.0033, noise=8)
CATCH, BIOMASS = plain.simulate()


def with_values(values, data=GOOD):
    return replace(data, indices=(replace(data.indices[0], values=tuple(values)),))


def test_good_data_get_a_plain_answer(source):
    warm_up()
    found, shown = report(GOOD, QUICK, source), quantities(GOOD, QUICK)
    assert found.solver["supported"] and not found.warnings
    assert found.notes[-1].code is Say.EXPLORATION
    assert f"about {found.summary['msy']:.3g} t a year (95% range" in found.answer
    assert verdict.is_supported(GOOD, QUICK, source)
    assert {q.name for q in shown} == set(found.summary) and sum(q.headline for q in shown) == 4
    assert shown[0].unit == "t" and shown[1].label.endswith("2020")


@pytest.mark.parametrize("growth", ["schaefer", "fox"])
@pytest.mark.parametrize("sigma", [0.0, 0.02, 0.2])
@pytest.mark.parametrize("depletion", [1.0, None])
def test_a_flat_index_gets_no_estimate(growth, sigma, depletion, source):
    flat = with_values(plain.index(np.ones(30), sigma).values)
    found = report(flat, QUICK.replace(growth=growth, depletion=depletion), source)
    assert found.answer.startswith(UNSUPPORTED) and found.solver["supported"] is False
    assert "yield is about" not in found.answer and "What would help" in str(found.warnings[0])


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (with_values(v if t % 5 == 0 else None for t, v in enumerate(BIOMASS)), "too few"),
        (plain.stock(0.2, fishing=plain.ONE_WAY[:16], r=0.1), "fits about as well"),
        (with_values([1.0] * 30), "limit of the search"),
        (replace(with_values(BIOMASS[:15].tolist()), catch=(*CATCH[:15], *[150.0] * 6)), "empty"),
    ],
)
def test_each_reason_for_giving_no_estimate(data, reason, source):
    reasons = verdict.reasons_against(data, QUICK, solver.estimate(data, QUICK, source))
    assert any(reason in str(each) for each in reasons)
    assert not verdict.is_supported(data, QUICK, source)
    assert report(data, QUICK, source).answer.startswith(UNSUPPORTED)


def test_a_drifting_index_is_warned_of(source):
    drifting = plain.index(BIOMASS * 1.04 ** np.arange(31), 0.05, name="fleet")
    found = report(replace(GOOD, indices=(*GOOD.indices, drifting)), QUICK, source)
    assert "survey against fleet" in str(found.warnings[0]) and "in runs" in str(found.warnings[1])
    assert "read the warnings" in found.answer
    agreeing = plain.index(BIOMASS, 0.1, seed=3, name="fleet")
    assert not report(replace(GOOD, indices=(*GOOD.indices, agreeing)), QUICK, source).warnings


def test_a_late_fall_is_a_retrospective_pattern(source):
    values = BIOMASS[:-1] * np.append(np.ones(24), 0.8 ** np.arange(1, 7))
    warnings = map(str, report(with_values(values.tolist()), QUICK, source).warnings)
    assert any("retrospective" in warning and "higher" in warning for warning in warnings)


def test_failed_refits_and_idle_settings_are_warned_of(source):
    found = replace(solver.estimate(GOOD, QUICK, source), failed=9)
    failed, idle = map(str, verdict.cautions(GOOD, QUICK.replace(theta=2), found))
    assert failed.startswith("9 of 50 bootstrap refits failed") and "theta is ignored" in idle


def test_the_runs_test_is_exact():
    def runs(signs):
        return len(list(itertools.groupby(signs)))

    orders = [order for order in itertools.product((1, -1), repeat=9) if sum(order) == 1]
    for order in orders[::10]:
        chance = np.mean([runs(other) <= runs(order) for other in orders])
        assert runs_chance(np.array(order, float)) == pytest.approx(chance)


@pytest.mark.parametrize(
    ("data", "growth", "words"),
    [
        (replace(GOOD, indices=()), "schaefer", "no index.*--index"),
        (with_values([1.0]), "bh", "no index"),
        (with_values([1.0, 0.9, 0.8]), "fox", "3 index values.*at least 6"),
        (replace(GOOD, catch=(0.0,) * 30), "schaefer", "no catch.*--catch"),
        (replace(GOOD, indices=GOOD.indices * 2), "ricker", "2 indices.*--index"),
        (GOOD, "bh", "In 1990 the catch.*use it as an index.*--unit"),
        (with_values([900.0, None] * 15, COUNTED), "bh", "pairs of successive years"),
        (
            Observations(1990, (1.0,) * 12, (Index("b", tuple(900 * 0.85**t for t in range(12))),)),
            "ricker",
            "no stock can live",
        ),
    ],
)
def test_data_that_cannot_be_fitted_are_refused_with_the_remedy(data, growth, words, source):
    with pytest.raises(InputError, match=words):
        report(data, QUICK.replace(growth=growth), source)


def test_a_biomass_in_another_unit_is_converted_or_unsupported(source):
    chosen, values = QUICK.replace(growth="ricker_allee"), COUNTED.indices[0].values
    kilograms = Index("biomass", tuple(1e3 * value for value in values), unit="kg")
    found = report(replace(COUNTED, indices=(kilograms,)), chosen, source)
    assert found.summary == pytest.approx(report(COUNTED, chosen, source).summary, 1e-4)
    assert "converted from kg to t" in str(found.notes[0])
    unstated = replace(COUNTED, indices=(replace(kilograms, unit=""),))
    found = report(unstated, chosen.replace(growth="bh"), source)
    assert found.answer.startswith(UNSUPPORTED) and "--unit" in str(found.warnings[0])


@pytest.mark.parametrize("growth", GROWTH)
def test_the_biomass_page_gets_the_same_stock(growth, source):
    data, chosen = GOOD, QUICK.replace(growth=growth)
    if growth in FORMS:
        data = plain.counted_stock(growth, *plain.TRUE_FORMS[growth], noise=8)
    figures = report(data, chosen, source).summary
    params = BiomassParams(**scenario.scenario(data, chosen, source))
    msy, _ = equilibria.largest_yield(params.biology())
    assert msy * params.capacity == pytest.approx(figures["msy"], 1e-4)
    if growth in FORMS:
        assert params.stock == pytest.approx(data.indices[0].values[-1])
    else:  # both models leave the same stock after the last catch
        grown = equilibria.after(params.biology(), (0.0,), figures["biomass"] / params.capacity)
        assert params.share == pytest.approx(grown[0], 1e-3)
    *spreads, a, b, c = scenario.uncertainty(data, chosen, source)
    assert min(spreads[:2]) > 0 and (spreads[2] > 0) == (growth not in FORMS) and a < 0
    assert np.linalg.eigvalsh([[1, a, b], [a, 1, c], [b, c, 1]]).min() > -1e-12


def test_a_fit_beyond_the_biomass_page_is_refused(source):
    with pytest.raises(InputError, match="larger unit"):
        scenario.scenario(replace(GOOD, catch=tuple(1e12 * c for c in CATCH)), QUICK, source)


def test_uncertainty_is_the_bootstraps_and_ignores_wild_refits(source, monkeypatch):
    found = solver.estimate(GOOD, FitSettings(), source)
    logs = np.log([found.drawn(name) for name in ("K", "r", "stock")])
    usual = (*logs.std(axis=1), *np.corrcoef(logs)[np.triu_indices(3, 1)])
    wild = replace(found, draws=np.vstack([found.draws, 1e4 * found.draws[:3]]))
    for estimate in (found, wild):
        monkeypatch.setattr(solver, "estimate", lambda *_, estimate=estimate: estimate)
        assert scenario.uncertainty(GOOD, QUICK, source) == pytest.approx(usual, 0.15)


@pytest.mark.parametrize(("data", "growth"), [(GOOD, "fox"), (COUNTED, "ricker_allee")])
def test_the_charts_agree_with_the_figures(data, growth, source):
    chosen = QUICK.replace(growth=growth)
    figures, seen = report(data, chosen, source).summary, fitted_series(data, chosen, source)
    last = (seen.kobe.b_over_bmsy[-1], seen.kobe.f_over_fmsy[-1])
    assert last == pytest.approx((figures["b_over_bmsy"], figures["f_over_fmsy"]))
    assert seen.profile_msy[seen.profile_excess.argmin()] == pytest.approx(figures["msy"], 1e-3)
    assert np.sqrt(np.nanmean(seen.indices[0].residuals ** 2)) == pytest.approx(figures["sigma"])
    assert not (seen.biomass_low > seen.biomass_high).any()
    assert len(seen.years) == len(seen.biomass) == seen.peels.biomass.shape[1] == 31


@pytest.mark.filterwarnings("error")
def test_any_data_get_a_report_or_a_refusal(source):
    reported = []

    @settings(max_examples=30)
    @given(
        rows=st.lists(
            st.tuples(st.just(0.0) | st.floats(1e-3, 10), st.none() | st.floats(11, 1e4)),
            min_size=8,
            max_size=25,
        ),
        growth=st.sampled_from(list(GROWTH)),
        depletion=st.sampled_from([None, 0.05, 1.0, 1.5]),
    )
    def check(rows, growth, depletion):
        catch, values = zip(*rows, strict=True)
        data = Observations(2000, catch[:-1], (Index("index", values),))
        chosen = QUICK.replace(growth=growth, depletion=depletion)
        try:
            found = report(data, chosen, source)
        except InputError:
            return
        json.dumps([found.summary, found.solver, found.details], allow_nan=False)
        fitted_series(data, chosen, source)
        assert np.isfinite(scenario.uncertainty(data, chosen, source)).all()
        assert found.answer.startswith(UNSUPPORTED) != found.solver["supported"]
        assert (
            found.summary["msy_high"] <= 2 * found.summary["msy_low"]
            or not found.solver["supported"]
        )
        reported.append(found)

    check()
    assert len(reported) >= 5
