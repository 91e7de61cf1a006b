"""Reference values, computed independently from the model's specification."""

import numpy as np
import pytest
from pytest import approx

import harvestlab
from core.models.age_structured.model import pick
from core.models.age_structured.parameters import AgeStructuredParams as Params
from core.models.age_structured.published import Published
from core.models.age_structured.report import report
from core.models.age_structured.simple import GivenPath
from core.models.age_structured.summary import manner, run_figures
from core.optimal_control.pulses import Manner

PAST = {"scenario": "DC", "horizon": 40, "cost": 11_000}


def solve(**changes):
    return harvestlab.solve("age-structured", **changes)


@pytest.mark.parametrize(("scenario", "value"), [("DF", 10562.8), ("DC", 4475.08)])
def test_a_constant_of_six_hundredths(source, scenario, value):
    setting = Params(scenario=scenario).setting()
    figures = run_figures(setting, source.get(GivenPath(setting, (0.06,))).series)
    assert (figures["value"], figures["fishing_cost"]) == approx((value, 27390.1), rel=1e-5)


@pytest.mark.parametrize(
    ("scenario", "best"), [("DF", (0.064254, 10601.5)), ("DC", (0.050908, 4605.02))]
)
def test_the_best_constant(scenario, best):
    summary = solve(scenario=scenario).summary
    assert (summary["best_constant_f"], summary["constant_value"]) == approx(best, rel=1e-4)


def test_the_unfished_stock_and_history(source):
    series = source.get(GivenPath(Params().setting(), (0.0,))).series[0]
    last = [pick(series, name)[-1] for name in ("biomass", "spawners")]
    assert last == approx([6.13093, 5.72797], rel=1e-5)
    assert solve(**PAST).summary["historical_value"] == approx(15113.9, rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "best"),
    [
        ({}, 12262.9),
        ({"scenario": "DC"}, 8590.3),
        ({"max_change": 0.25}, 11316.1),
        (PAST, 28884.6),
        (PAST | {"max_change": 0.25}, 27628.1),
        (PAST | {"max_change": 0.1}, 27283.3),
        (PAST | {"max_change": 0.05}, 26822.6),
        (PAST | {"max_change": 0.02}, 26135.3),
        ({"discount": 0}, 47968.7),
        ({"discount": 0.2}, 4756.91),
        ({"price": 0.5}, 100.408),
        ({"cost": 50_000}, 9.2009),
        ({"price": 3}, 147_617),
        ({"selectivity": -2}, 13309.3),
        ({"selectivity": 4}, 3256.77),
        ({"cost": 0}, 99_663),
    ],
    ids=str,
)
def test_the_best_known_values(changes, best):
    result = solve(**changes)
    assert result.accuracy["converged"]
    assert result.summary["value"] == approx(best, rel=1e-3)


@pytest.mark.parametrize(
    ("price_rule", "gear", "mortality", "best", "style"),
    [
        ("constant", "observed", "constant", 10174.5, "steady"),
        ("constant", "knife-edge", "constant", 18098.9, "pulses"),
        ("constant", "observed", "by-age", 2061.29, "closed"),
        ("constant", "knife-edge", "by-age", 6885.51, "pulses"),
        ("weight", "observed", "constant", 12262.9, "pulses"),
        ("weight", "knife-edge", "constant", 14264.8, "pulses"),
        ("weight", "observed", "by-age", 4153.18, "closed"),
        ("weight", "knife-edge", "by-age", 5917.03, "closed"),
    ],
)
def test_the_eight_combinations(source, price_rule, gear, mortality, best, style):
    params = Params(price_rule=price_rule, gear=gear, mortality=mortality)
    assert report(params, source).summary["value"] == approx(best, rel=1e-5)
    assert manner(source.get(params.optimum())) is Manner[style.upper()]


def test_all_that_the_thesis_prints_is_reproduced_but_the_spread_of_costs(source):
    findings = source.get(Published()).findings
    assert len(findings) > 60
    missed = [finding.quantity for finding in findings if not finding.reproduced]
    assert missed == [f"1980 to 2013, {case}: s.d. of costs" for case in ("as fished", "optimal")]


@pytest.mark.parametrize("changes", [{"price": 0.5}, {"cost": 50_000}])
def test_a_fishery_that_does_not_pay_says_so(source, changes):
    said = report(Params(**changes), source)
    assert said.answer.startswith("Fish only in year 7.")
    assert "does not pay" in str(said.warnings[0])
    assert said.summary["best_constant_f"] == 0


def test_a_limit_that_leaves_no_profit_closes_the_fishery(source):
    said = report(Params(price=0.5, max_change=0.02), source)
    assert (said.summary["value"], said.summary["constant_share"]) == (0, None)
    assert said.answer.startswith("Do not fish")


def test_free_fishing_hits_the_cap_and_says_so():
    warnings = " ".join(solve(cost=0).warnings)
    assert "hits its cap of 10" in warnings
    assert "below 1.84 Mt" in warnings


@pytest.mark.parametrize("noise", [{}, {"scenario": "SR", "futures": 10}])
def test_an_unreachable_floor_is_infeasible_and_the_mend_works(noise):
    result = solve(mortality="by-age", blim=4, **noise)
    assert not result.accuracy["feasible"]
    assert (result.summary["value"], result.summary["best_constant_f"]) == (None, None)
    assert "infeasible" in result.warnings[0]
    reach = float(result.warnings[0].split()[-4])
    assert solve(mortality="by-age", blim=reach, **noise).accuracy["converged"]
    assert solve(mortality="by-age", blim=reach + 0.01, **noise).summary["value"] is None


def test_a_ricker_stock_can_overshoot_to_a_floor_above_its_unfished_size(source):
    params = Params(scenario="DC", blim=5)
    unfished = source.get(GivenPath(params.setting(), (0.0,))).series
    assert pick(unfished, "spawners")[0, -1] < 4.1
    assert pick(source.get(params.optimum()).series, "spawners")[0, -1] == approx(5, abs=1e-4)
    assert "No constant fishing mortality meets the floor" in report(params, source).answer


def test_foresight_is_called_an_upper_bound_and_a_constant_gains_nothing_from_noise():
    result = solve(scenario="DR", futures=100)
    summary, errors = result.summary, result.accuracy["errors"]
    assert "upper bound" in result.warnings[0]
    assert summary["value"] > 1.1 * 12262.9
    assert summary["constant_value"] == approx(10601.5, rel=0.01)
    assert 0 < 2 * result.accuracy["standard_error"] <= errors["value"] < 0.02 * summary["value"]


def test_the_standard_error_is_the_scatter_between_seeds():
    results = [
        solve(scenario="SR", futures=20, horizon=20, search="quick", seed=s) for s in range(30)
    ]
    scatter = np.std([result.summary["value"] for result in results], ddof=1)
    claimed = np.sqrt(np.mean([result.accuracy["standard_error"] ** 2 for result in results]))
    assert claimed == approx(scatter, rel=0.3)
