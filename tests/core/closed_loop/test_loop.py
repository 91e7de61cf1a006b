"""The compiled loop against a plain one, and what must hold of any run."""

import json

import numpy as np
import pytest
from numba import njit
from pytest import approx

from core.closed_loop.kernels import ALLOWED, QUOTA
from core.closed_loop.loop import stream
from core.closed_loop.rules import KINDS
from core.compare.family import COMPARISONS
from core.compare.report import report
from core.compare.summary import compare_rules
from core.numerics import vector_math
from tests.core.compare.scenarios import FEW, MODELS, filled, run_all, run_one, scenario
from tests.support import compare_plain

ERRORS = {
    "assessment_cv": 0.3, "assessment_memory": 0.6, "assessment_bias": 0.1, "lag": 2,
    "index_cv": 0.2, "hyperstability": 0.7, "effort_creep": 0.02, "implementation_cv": 0.15,
    "overage": 0.05,
}  # fmt: skip
EXTRAS = [
    "",
    ",rise:0.1,fall:0.15",
    ",fall:0.05,lift:yes",
    ",rise:0.2",
    ",carry_over:0.1",
    ",carry_over:-0.1,interval:2",
    ",interval:3,rise:0.2,fall:0.2,lift:yes,carry_over:0.3",
]
WORLDS = {
    # Few years are simulated at this discount. Over many, a chaotic rule magnifies rounding.
    "halibut": ("biomass", {"stock": 400, "discount": 0.15}),
    "cod": ("biomass", {"preset": "cod", "growth": "bh_allee", "theta": 2, "selectivity": 0.7}),
    "bh": ("biomass", {"growth": "bh", "theta": 0.5, "volatility": 1, "stock_elasticity": 1}),
    "ricker": ("biomass", {"growth": "ricker", "effort_elasticity": 1.25, "price": 2}),
    "logistic": ("biomass", {"growth": "logistic", "theta": 0.3, "msy": 90, "discount": 0.2}),
    "SR": ("age-structured", {"scenario": "SR", "horizon": 40, "selectivity": 0.5}),
    "SC": ("age-structured", {"scenario": "SC", "plus_group": True, "mortality": "by-age"}),
    "DR": (
        "age-structured",
        {"scenario": "DR", "weights": "given", "gear": "knife-edge", "price_rule": "constant"},
    ),
}


def assert_agrees_with_the_plain_loop(params):
    loop = params.loop()
    noise = compare_plain.draws(loop)
    for rule, ours in zip(filled(params), run_all(params), strict=True):
        plain = compare_plain.simulate(params, loop, rule, noise)
        for name in ("stock", "catch", "rate", "value"):
            a, b = getattr(ours, name), getattr(plain, name)
            assert np.abs(a - b).max() <= 1e-6 * np.abs(b).max(), (rule, name)


@pytest.mark.parametrize("world", ["halibut", "SR"])
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_rule_agrees_with_the_plain_loop(kind, world):
    model, values = WORLDS[world]
    rules = ";".join(kind + extra for extra in EXTRAS)
    for errors in ({}, ERRORS):
        assert_agrees_with_the_plain_loop(scenario(model, rules=rules, runs=11, **values, **errors))


@pytest.mark.parametrize("world", WORLDS)
def test_every_kind_of_stock_agrees_with_the_plain_loop(world):
    model, values = WORLDS[world]
    assert_agrees_with_the_plain_loop(scenario(model, runs=260, cap=0.3, **values, **ERRORS))


def test_more_runs_or_years_leave_the_first_ones_alone():
    few = run_one("hockey-stick", runs=30, horizon=20, **ERRORS)
    many = run_one("hockey-stick", runs=300, horizon=100, discount=0.03, **ERRORS)
    assert many.stock[:20, :30] == approx(few.stock, rel=1e-9)


def test_the_managers_errors_share_no_stream_with_the_age_models_futures():
    errors = {stream(1, source, block).random() for source in range(4) for block in range(4)}
    assert len(errors) == 16
    assert errors.isdisjoint(np.random.default_rng([1, pair]).random() for pair in range(20))


@pytest.mark.parametrize("model", MODELS)
def test_adding_a_rule_changes_no_other_row(model, source):
    def rows(rules):
        params = scenario(model, rules=rules, information="typical", cap=0.2)
        details = report(params, source).details
        both = [*details["rules"], *details["indicators"]]
        return [row for row in both if "added" not in (row.get("name"), row.get("rule"))]

    rules = "constant-fraction,tune:yes;ices-rb;hockey-stick,carry_over:0.1"
    assert rows(f"index-slope,name:added,carry_over:0.5,gain:20;{rules}") == rows(rules)


@pytest.mark.parametrize(
    ("model", "values"),
    [
        ("biomass", {}),
        ("biomass", {"stock": 0}),
        ("biomass", {"selectivity": 0.99, "stock_elasticity": 1, "hyperstability": 2}),
        ("age-structured", {"scenario": "DC", "max_rate": 10}),
        ("age-structured", {"scenario": "DC", "stock": [0] * 13}),
        ("age-structured", {"scenario": "DC", "stock": [0] * 13, "blim": 0}),
    ],
)
@pytest.mark.filterwarnings("error")
def test_an_emptied_stock_leaves_no_nan(model, values, source):
    rules = (
        "constant-catch,catch:1e13;constant-escapement,escapement:0;constant-fraction,rate:1;"
        "index-slope,catch:1e13,gain:20,carry_over:0.5;index-ratio,catch:1e13,gain:20;"
        "ices-rb,catch:1e13,rise:0.1;constant-catch,catch:0;40-10-catch,tune:yes"
    )
    params = scenario(model, rules=rules, information="typical", **values)
    record = COMPARISONS[model].record(params, report(params, source))
    assert json.loads(json.dumps(record, allow_nan=False)) == record
    assert all(row["npv"] is not None and row["risk3"] is not None for row in record["rules"])
    scores = compare_rules(params, source).scores
    assert np.isfinite(scores.bands).all()
    assert scores.risk[len(scores.optima), -1] == 1


def test_a_capped_rule_reopens_after_a_closure():
    runs = run_one("hockey-stick,low:210,high:211,rate:0.05", cap=0.1, last_catch=0, volatility=0)
    opened = int(np.argmax(runs.stock[:, 0] > 211))
    assert opened > 0
    assert not runs.catch[:opened].any()
    assert runs.rate[opened, 0] == approx(0.05)
    assert (runs.catch[opened + 1 :] <= 1.1 * runs.catch[opened:-1] + 1e-9).all()


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("extra", ["", ",rise:0.1,fall:0.1", ",interval:2", ",interval:3"])
def test_a_periodic_closure_is_closed_in_its_closed_years_alone(model, extra):
    catch = run_one(f"periodic-closure,rate:0.05,period:3,closed:1{extra}", model).catch
    assert ((np.arange(len(catch)) % 3 > 0) == (catch > 0).T).all()


def test_carry_over_moves_catch_between_years():
    steps = run_one("constant-fraction,rate:0.05,carry_over:0.1").steps
    quota = steps[QUOTA]
    assert steps[ALLOWED, 0] == approx(1.1 * quota[0])
    assert steps[ALLOWED, 1:] == approx(1.1 * quota[1:] - 0.1 * quota[:-1])


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "hair",
    [
        "volatility", "assessment_cv", "assessment_bias", "index_cv", "effort_creep",
        "implementation_cv", "overage", "carry_over", "banking",
    ],
)  # fmt: skip
def test_no_figure_jumps_when_a_setting_moves_off_zero_by_a_hair(model, hair, source):
    def figures(extra="", **values):
        usual = {"scenario": "SR"} if model == "age-structured" else {"stock": 400, "horizon": 12}
        rules = [*FEW.split(";"), "periodic-closure,period:20,closed:19", "constant-catch,tune:yes"]
        rules.append("index-ratio,gain:0")  # with no catch, and so no variation
        rules = ";".join(rule + extra for rule in rules)
        params = scenario(model, rules=rules, runs=10, **usual | {"volatility": 0} | values)
        found = compare_rules(params, source)
        rows = [row.place for row in found.rules]
        return found.scores.worth[rows, :2, 0], found.scores.by_term[rows, ..., 0]

    carried = {"carry_over": ",carry_over:1e-9", "banking": ",carry_over:-1e-9"}
    moved = figures(carried[hair]) if hair in carried else figures(**{hair: 1e-9})
    for after, before in zip(moved, figures(), strict=True):
        assert after == approx(before, rel=1e-4, abs=1e-5, nan_ok=True)


def test_exp_and_log_agree_with_numpy():
    @njit
    def both(xs, ys):
        return [vector_math.exp(x) for x in xs], [vector_math.log(y) for y in ys]

    xs = np.r_[np.linspace(-700, 700, 5001), np.linspace(-1, 1, 1001), -1e4, 1e4, -np.inf]
    ys = np.r_[np.geomspace(1e-300, 1e300, 5001), np.linspace(0.5, 2, 1501), 0.0, -1.0]
    exps, logs = map(np.array, both(xs, ys))
    np.testing.assert_allclose(exps, np.exp(xs.clip(-700, 700)), rtol=1e-13)
    np.testing.assert_allclose(logs, np.log(ys.clip(1e-300)), rtol=1e-14)
