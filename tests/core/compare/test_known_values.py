"""Worked examples, reference points, and the optimum that no rule may beat."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from core.closed_loop import indicators
from core.closed_loop.kernel_rules import kernel_rule, outputs
from core.closed_loop.loop import lognormal
from core.closed_loop.trial import Trial
from core.closed_loop.world import Runs
from core.compare.report import report
from core.compare.summary import compare_rules
from core.jobs import Work
from core.models.age_structured.reference import per_recruit
from core.models.biomass.equilibria import after
from core.models.biomass.model import FORMS
from tests.core.compare.scenarios import filled, run_all, run_one, scenario

AGES = "age-structured"


def output(rule, stocks, **values):
    params = scenario(rules=rule, **values)
    return outputs(kernel_rule(*filled(params), params.reference()), np.array(stocks))


def test_aav_survives_a_closure_and_is_undefined_with_no_catch():
    found = indicators.aav(np.array([[120.0, 0], [0, 0], [80, 0]]), 100)
    assert found == approx([1.1, np.nan], nan_ok=True)


def test_the_three_risks():
    below = np.array([[1, 1, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]], bool).T
    assert [figure[0] for figure in indicators.risks(below)] == approx([1 / 3, 3 / 4, 1 / 2])


@pytest.mark.parametrize(("runs", "points"), [(240, 1.5), (1000, 0.7)])
def test_a_risks_error_is_two_binomial_standard_errors(runs, points):
    """Of 14 in 244 and 52 in 1004, by Agresti and Coull's adjustment."""
    below = np.arange(runs)[None] < runs // 20
    assert indicators.risks(below)[2][:2] == approx((0.05, 2 * points / 100), abs=5e-4)


def test_the_indicators_of_one_run():
    ref = replace(scenario().reference(), msy=10, bmsy=100, fmsy=0.1, blim=50)
    stock, catch = np.array([[40, 45, 80, 100, 120, 100], [0, 0.05, 4, 10, 24, 5]])[..., None]
    table = indicators.by_term(Runs(stock, catch, catch / stock, np.zeros(1)), ref, 2, 2, 0.2)
    whole, short, _, long = (dict(zip(indicators.INDICATORS, t[:, 0], strict=True)) for t in table)
    assert whole == approx(
        {"catch": 43.05 / 6, "catch_over_msy": 4.305 / 6, "aav": 45 / 43.05, "stock": 485 / 6}
        | {"risk1": 1 / 5, "risk2": 1, "risk3": 1, "green": 2 / 6, "closed": 2 / 6}
        | {"limited": 1 / 6}
    )
    assert (short["risk1"], long["risk3"], long["aav"]) == approx((1, 0, 33 / 29))
    assert indicators.years_to_rebuild(stock, ref) == 3
    assert math.isnan(indicators.years_to_rebuild(stock[:3], ref))


def test_the_40_10_factors():
    stocks = 820 * np.array([0, 0.1, 0.25, 0.4, 2])
    assert output("40-10,rate:1", stocks) == approx([0, 0, 0.5, 1, 1])
    assert output("40-10-catch,rate:1", stocks) == approx([0, 0, 0.8, 1, 1])


def test_a_stock_right_on_a_step_is_not_below_it():
    stocks = [99.99, 100, 200, 500]
    assert output("ices-msy,rate:1,high:400", stocks, blim=100) == approx([0, 0.25, 0.5, 1])
    assert output("ices-msy,rate:1,high:50", stocks, blim=100) == approx([0, 1, 1, 1])
    assert output("hockey-stick,rate:1,low:100,high:100", stocks) == approx([0, 1, 1, 1])


@pytest.mark.parametrize("preset", ["halibut", "salmon"])
def test_a_periodic_closure_starts_from_the_mean_mortality_of_fmsy(preset):
    params = scenario(preset=preset, rules="periodic-closure,period:5,closed:2")
    (rule,) = filled(params)
    assert (1 - rule.rate) ** 3 == approx((1 - params.reference().fmsy) ** 5)
    params = scenario(AGES, rules="periodic-closure,period:5,closed:2")
    assert 3 * filled(params)[0].rate == approx(5 * params.reference().fmsy)


def test_lognormal_noise_has_its_mean_spread_and_memory_in_every_year():
    noise = lognormal(np.random.default_rng(0).standard_normal((4, 200_000)), 0.5, 0.423)
    assert noise.mean(axis=1) == approx(1, abs=0.005)
    assert noise.std(axis=1) == approx(0.5, abs=0.005)
    assert np.diag(np.corrcoef(np.log(noise)), 1) == approx(0.423, abs=0.01)


@pytest.mark.parametrize("theta", [0.01, 0.5, 1, 4])
def test_theta_logistic_points(theta):
    ref = scenario(growth="logistic", theta=theta, capacity=1000, msy=60).reference()
    escapement = 1000 * (1 + theta) ** (-1 / theta)
    assert (ref.msy, ref.bmsy, ref.fmsy) == approx(
        (60, escapement + 60, 60 / (escapement + 60)), rel=1e-5
    )
    assert (ref.blim, ref.btrigger) == approx((200, max(ref.bmsy / 2, 277.9156)))  # at least Bpa


def test_schaefers_mey_lies_halfway_from_open_access_to_the_unfished_stock():
    # Growth so slow that the stock is much the same before and after fishing.
    params = scenario(
        growth="logistic", capacity=1000, msy=0.1, cost_share=0.3, stock_elasticity=1,
        effort_elasticity=1,
    )  # fmt: skip
    ref, catch = params.reference(), 4e-4 * 650 * (1 - 0.65)
    assert (ref.bmey, ref.mey) == approx((650, 4 * catch * (1 - 300 / 650)), rel=1e-3)


def test_halibuts_msy():
    ref = scenario().reference()
    assert (ref.msy, ref.fmsy) == approx((74.51, 0.1492), rel=1e-3)


@pytest.mark.parametrize("plus_group", [False, True])
def test_per_recruit_points(plus_group):
    params = scenario(AGES, plus_group=plus_group, horizon=100)
    gear = [0.01, 0.04, 0.18, 0.43, 0.72, 0.82, 0.83, *[1] * 6]

    def life(f):
        alive, catch, spawners = 1.0, 0.0, 0.0
        for age in range(400 if plus_group else 13):
            at = min(age, 12)
            z, weight = 0.15 + gear[at] * f, 0.055 * at
            catch += alive * weight * gear[at] * f / z * (1 - math.exp(-z))
            spawners += alive * weight * params.biology().maturity[at]
            alive *= math.exp(-z)
        return catch, spawners

    def slope(f):
        return (life(f + 1e-5)[0] - life(f - 1e-5)[0]) / 2e-5

    ref = params.reference()
    assert per_recruit(params.setting(), 0.3)[:2] == approx(life(0.3))
    assert slope(ref.f01) == approx(0.1 * slope(0), rel=1e-5)
    assert slope(ref.fmax) == approx(0, abs=1e-6)
    assert life(ref.f40)[1] == approx(0.4 * life(0)[1])
    assert ref.spr_at_fmsy == approx(life(ref.fmsy)[1] / life(0)[1])
    assert ref.unfished == approx(4.5 * life(0)[1] if plus_group else 5.72797, rel=1e-5)


def test_an_fmax_that_does_not_exist_is_not_the_grids_edge(source):
    params = scenario(AGES, selectivity=4, gear="knife-edge")
    assert (np.diff(per_recruit(params.setting(), np.linspace(0, 10, 200)).catch) > 0).all()
    ref = params.reference()
    assert (ref.fmax, ref.is_proxy, ref.fmsy) == (None, True, ref.f01)
    assert any("F0.1 stands in" in str(warning) for warning in report(params, source).warnings)


@pytest.mark.parametrize("growth", FORMS)
@pytest.mark.parametrize("values", [{}, {"theta": 2}, {"preset": "cod"}, {"selectivity": 0.1}])
def test_fishing_an_unfished_biomass_at_fmsy_settles_at_msy(growth, values):
    params = scenario(growth=growth, volatility=0, horizon=100, **values)
    ref, stock = params.reference(), params.capacity
    near = after(params.biology(), (ref.fmsy,), ref.bmsy / params.capacity + np.array([0, 1e-6]))
    assert abs(np.diff(near)[0]) < 1e-6, "the equilibrium is not stable"
    for _ in range(3):  # centuries
        (runs,) = run_all(params.replace(rules="constant-fraction", stock=stock))
        stock = runs.stock[-1, 0]
    assert (stock, runs.catch[-1, 0]) == approx((ref.bmsy, ref.msy), rel=1e-4)


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"scenario": "DC"},
        {"scenario": "DC", "plus_group": True, "selectivity": -1, "gear": "observed"},
        {"scenario": "DC", "weights": "given", "mortality": "by-age"},
    ],
)
def test_fishing_an_unfished_age_structure_at_fmsy_settles_at_msy(values):
    values = {
        "horizon": 100,
        "gear": "knife-edge",
        "stock": 4500 * np.exp(-0.15 * np.arange(13)),
    } | values
    ref, runs = scenario(AGES, **values).reference(), run_one("constant-fraction", AGES, **values)
    assert (runs.stock[-1, 0], runs.catch[-1, 0]) == approx((ref.bmsy, ref.msy), rel=2e-3)


STOCKS = [{"growth": growth} for growth in FORMS] + [{"preset": "cod"}, {"preset": "salmon"}]
EXTREMES = [
    {}, {"discount": 0.01}, {"discount": 0.3}, {"price": 0.25}, {"price": 4}, {"selectivity": 0.1},
    {"theta": 0.2}, {"theta": 4}, {"cost_share": 0}, {"effort_elasticity": 1.25},
    {"stock_elasticity": 0},
]  # fmt: skip


@pytest.mark.parametrize("volatility", [0, 1])
@pytest.mark.parametrize("stock", STOCKS, ids=str)
def test_no_rule_beats_the_optimum_which_earns_the_solvers_value(stock, volatility):
    rules = "constant-escapement,tune:yes;constant-fraction,tune:yes;hockey-stick;periodic-closure"
    for extreme in EXTREMES:
        params = scenario(rules=rules, volatility=volatility, grid=400, **stock, **extreme)
        work, problem = Work.remembering(), params.feedback()
        found = compare_rules(params, work)
        value = params.money * problem.decide(work.get(problem), params.share)[1]
        top = found.optimum.figures()
        # Of so many cases, some would pass two standard errors by chance.
        sampling = 2 * top.errors["npv"] * bool(volatility)
        assert top["npv"] == approx(value, abs=sampling + 2e-3 * value + 1e-6), extreme
        assert abs(top["npv"] - value) <= 2 * top.errors["npv"], extreme
        for row in found.rules:
            assert row.figures()["loss"] >= -2 * row.figures().errors["loss"], (extreme, row.name)


def test_escapement_is_optimal_with_beverton_holt_growth_and_no_cost(source):
    params = scenario(
        growth="bh", peak_recruitment=0.748, capacity=1068, cost_share=0, volatility=0.5, runs=200,
        rules="constant-escapement,tune:yes",
    )  # fmt: skip
    best = compare_rules(params, source).best
    assert 0.99 < best.figures()["share_of_optimum"] < 1.001
    assert best.rule.escapement == approx(250.2, rel=0.03)  # Reed's


def test_the_age_models_own_values(source):
    params = scenario(AGES, rules="constant-fraction,rate:0.06", horizon=100, search="full")
    bound, constant = (row.figures()["npv"] for row in compare_rules(params, source).rows)
    assert (bound, constant) == (approx(12262.9, rel=1e-3), approx(10562.8, rel=1e-4))


@pytest.mark.parametrize(
    ("values", "passes"),
    [
        ({}, False),
        ({"scenario": "SR", "runs": 10}, False),
        ({"scenario": "DC", "cost": 0, "blim": 0, "max_rate": 10}, False),
        (
            {
                "scenario": "DC",
                "cost": 0,
                "blim": 5,
                "discount": 0.2,
                "horizon": 20,
                "max_rate": 10,
                "price_rule": "constant",
                "selectivity": 2,
            },
            True,
        ),
    ],
)
def test_no_rule_passes_the_foresight_bound_without_a_warning(values, passes, source):
    rules = "constant-fraction,tune:yes;constant-escapement,tune:yes;periodic-closure"
    found = report(scenario(AGES, rules=rules, **values), source)
    assert any(row["loss"] < 0 for row in found.details["rules"]) == passes
    assert any("breaking its floor" in str(warning) for warning in found.warnings) == passes


@pytest.mark.parametrize(("model", "values"), [("biomass", {}), (AGES, {}), (AGES, {"blim": 0})])
def test_an_optimum_that_falls_short_of_a_rule_is_owned_up_to(model, values, source):
    def fetch(job, work):
        result = source.get(job)
        if isinstance(job, Trial):
            worth = result.worth.copy()
            worth[-1, 2] = -50, 1
            return replace(result, worth=worth)
        return result

    params = scenario(model, rules="constant-fraction,rate:0.05,name:Mine", **values)
    assert any(
        "earns less than Mine" in str(warning) for warning in report(params, Work(fetch)).warnings
    )


def test_an_optimum_within_the_solvers_tolerance_of_nothing_has_no_shares(source):
    found = report(scenario(price=0.25, selectivity=0.1, cost_share=1, grid=800), source)
    assert {row["share_of_optimum"] for row in found.details["rules"]} == {None}
    assert any("next to nothing" in str(warning) for warning in found.warnings)
