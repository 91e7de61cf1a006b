"""Tuning, the frontier, the regret table and the catch options."""

import itertools
from dataclasses import fields, replace

import numpy as np
import pytest
from pytest import approx

from cache.codec import decode, encode, key_for
from core.closed_loop import indicators
from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.loop import Simulator
from core.closed_loop.regret import WrongModel
from core.closed_loop.rules import KINDS
from core.closed_loop.trial import Trial
from core.closed_loop.tuning import Tuning
from core.compare.options import CatchOptions
from core.compare.report import report
from core.compare.summary import compare_rules, settle
from core.models.biomass.equilibria import after
from core.models.biomass.frontier import SafetyFrontier
from tests.core.compare.scenarios import MODELS, filled, run_one, scenario

AGES = "age-structured"
# The optimum fishes this stock out, so that safety has a price.
IMPATIENT = {"growth": "bh", "discount": 0.2, "volatility": 0.8, "stock": 600, "cost_share": 0.05}


def tuning(params):
    return Tuning.around(params.loop(), *filled(params), params.objective, params.risk_limit)


@pytest.mark.parametrize(("model", "values"), [("biomass", {}), (AGES, {"scenario": "SR"})])
def test_tuning_uses_other_draws_than_any_that_can_be_reported(model, values):
    params = scenario(model, rules="constant-fraction", seed=0, **values)
    loop, rule = tuning(params).loop, kernel_rule(*filled(params), params.reference())
    assert loop.seed > params.number("seed").high
    assert not np.isin(
        Simulator(loop).run(rule).value, Simulator(params.loop()).run(rule).value
    ).any()


def line(top, count):
    return np.linspace(0, top, count).tolist()


@pytest.mark.parametrize(
    ("model", "values", "kind", "grid"),
    [
        ("biomass", {}, "constant-catch", [line(40, 200)]),
        ("biomass", IMPATIENT, "constant-escapement", [line(820, 200)]),
        ("biomass", {"objective": "catch"}, "constant-fraction", [line(0.2, 200)]),
        ("biomass", {}, "hockey-stick", [line(0.6, 10), line(600, 10), line(1200, 10)]),
        ("biomass", {"preset": "salmon"}, "index-slope", [line(12, 25), line(2, 21)]),
        (
            "biomass",
            {"preset": "cod", "information": "typical"},
            "ices-msy",
            [line(0.8, 25), line(150, 20)],
        ),
        (
            AGES,
            {"scenario": "DC", "horizon": 100},
            "hockey-stick",
            [line(0.4, 10), line(7, 12), line(9, 12)],
        ),
        (
            AGES,
            {"scenario": "DC", "horizon": 100},
            "periodic-closure",
            [line(0.2, 15), range(2, 12), range(1, 11)],
        ),
    ],
)
@pytest.mark.parametrize("limit", [0.0, None])
def test_tuning_comes_close_to_a_brute_force_search(model, values, kind, grid, limit, source):
    job = tuning(scenario(model, rules=kind, risk_limit=limit, **values))
    simulator, ref = Simulator(job.loop), job.loop.reference

    def earned(rule):
        if (rule.low or 0) > (rule.high or 0) or (rule.closed or 0) >= (rule.period or 1):
            return -np.inf
        runs = simulator.run(kernel_rule(rule, ref))
        if limit is not None and indicators.is_below(runs.stock[1:], ref).any():
            return -np.inf
        return (runs.value if job.objective == "value" else runs.catch).mean()

    settings = (dict(zip(job.rule.settings, at, strict=True)) for at in itertools.product(*grid))
    best = max(earned(replace(job.rule, **each)) for each in settings)
    tuned = source.get(job)
    assert tuned.meets_limit
    assert earned(tuned.applied(job.rule)) >= 0.99 * best > 0


def test_every_kind_tunes_to_settings_that_can_be_typed_and_give_the_same_answer(source):
    rules = [{"kind": kind, "tune": True} for kind in KINDS]
    for some in (rules[:7], rules[7:]):
        params = scenario(rules=some, risk_limit=0.05, runs=10, stock=400, discount=0.2)
        settled = settle(params, source)
        assert not any(rule.tune for rule in settled.rules)
        assert report(settled, source).details == report(params, source).details


def test_tuning_stays_within_what_can_be_typed(source):
    huge = {"growth": "logistic", "capacity": 1e12, "stock": 1e13, "msy": 1e12, "volatility": 0}
    (rule,) = settle(scenario(rules="ices-msy,tune:yes", **huge), source).rules
    assert 0 <= rule.high <= 1e13


def test_a_limit_that_cannot_be_met_is_said_so_and_the_safest_setting_is_shown(source):
    # From this far below Blim, year 2 is lost whatever is done.
    rules = "constant-fraction,tune:yes;constant-catch,tune:yes;constant-fraction,rate:0.06"
    params = scenario(rules=rules, stock=100, risk_limit=0.05, discount=0.3, cost_share=0)
    found, words = compare_rules(params, source), report(params, source)
    assert [row.cannot_meet_limit for row in found.rules] == [True, True, False]
    assert words.answer.startswith("No rule meets the risk limit.")
    assert any(str(warning).startswith("No setting of") for warning in words.warnings)
    closed = compare_rules(params.replace(rules="constant-catch,catch:0"), source).best.figures()
    for row in (*found.rules[:2], found.best):
        assert row.figures()["risk1"] == approx(closed["risk1"], abs=0.005)
    assert [rule.tune for rule in settle(params, source).rules] == [True, True, False]
    assert not any(
        row.cannot_meet_limit for row in compare_rules(params.replace(risk_from=20), source).rules
    )


def test_the_frontier_rises_from_safety_to_the_optimum(source):
    params = scenario(**IMPATIENT, runs=200, risk_limit=0.05, rules="constant-escapement,tune:yes")
    frontier, found = source.get(SafetyFrontier(params.loop())), compare_rules(params, source)
    assert frontier.converged
    assert (np.diff(frontier.risk) > 0).all()
    assert (np.diff(frontier.share) > 0).all()
    assert frontier.risk[0] < 0.02
    assert (frontier.risk[-1], frontier.share[-1]) == (found.optimum.figures()["risk3"], 1)
    rule = found.best.figures()
    ceiling = frontier.share[np.searchsorted(frontier.risk, rule["risk3"])]
    assert rule["share_of_optimum"] < ceiling + rule.errors["share_of_optimum"] < 0.95


def test_safety_is_free_where_the_optimum_is_safe(source):
    frontier = source.get(SafetyFrontier(scenario().loop()))
    assert (frontier.risk.tolist(), frontier.share.tolist()) == ([0], [1])


def test_regret_in_another_world_is_what_a_comparison_in_that_world_shows(source):
    params = scenario(rules="constant-fraction,rate:0.09;constant-escapement,escapement:450", lag=1)
    regrets = source.get(WrongModel(params.loop(), filled(params)))
    worlds = {
        "assumed": {},
        "bh": {"growth": "bh"},
        "logistic": {"growth": "logistic"},
        "poor": {"peak_recruitment": 0.15 + 0.7 * (0.3625 - 0.15)},
    }
    for name, change in worlds.items():
        rows = [row.figures() for row in compare_rules(params.replace(**change), source).rules]
        column = regrets.worlds.index(name)
        assert regrets.regret[:, column] == approx([1 - row["share_of_optimum"] for row in rows])
        assert regrets.risk[:, column] == approx([row["risk3"] for row in rows])
    assert regrets.worst == approx(regrets.regret.max(axis=1))
    assert regrets.most_robust == 1


def test_regret_by_age(source):
    params = scenario(AGES, rules="constant-fraction,rate:0.06", blim=0, assessment_cv=0.2)
    regrets = source.get(WrongModel(params.loop(), filled(params)))
    for column, name in enumerate(["DF", "DC"]):
        kept = compare_rules(params.replace(scenario=name), source).best.figures()[
            "share_of_optimum"
        ]
        assert regrets.regret[0, column] == approx(1 - kept)


def test_regret_keeps_every_run_unless_each_needs_an_optimum_of_its_own(source):
    params = scenario(rules="constant-fraction", runs=800, discount=0.01)
    assert params.world().is_slow(800)
    assert source.get(WrongModel(params.loop(), filled(params))).runs == 800


def test_no_rule_is_most_robust_where_nothing_can_be_earned(source):
    params = scenario(stock=0)
    assert source.get(WrongModel(params.loop(), filled(params))).most_robust is None


def test_catch_options_follow_the_growth_curve_whatever_the_errors(source):
    rules = "constant-catch,catch:0;constant-catch,catch:25;constant-catch,catch:500"
    params = scenario(rules=rules, runs=2000, selectivity=0.5, information="typical", overage=1)
    found = source.get(CatchOptions(params.loop(), filled(params)))
    assert found.quota == approx([0, 25, 500])
    assert found.catch == approx([0, 25, 85])
    assert found.rate == approx(found.catch / 170)
    left = 170 - found.catch
    mean = 820 * after(params.biology(), (0.0,), left / 820)
    assert (np.abs(found.stock[:, 0] - mean) < 2 * found.stock[:, 1]).all()
    recruits = mean - 0.85 * left
    risk = ((164 - mean + 0.25 * recruits) / (0.5 * recruits)).clip(0, 1)
    assert 0.1 < risk[1] < 0.9
    assert (np.abs(found.risk[:, 0] - risk) <= 2 * found.risk[:, 1]).all()


def test_catch_options_by_age(source):
    params = scenario(AGES, rules="constant-fraction,rate:0.2;constant-catch,catch:0.5")
    found = source.get(CatchOptions(params.loop(), filled(params)))
    world = params.world()
    assert (found.rate[0], found.catch[1]) == approx((0.2, 0.5))
    assert found.catch == approx(world.catch_at(found.rate, np.array(world.today)))
    assert found.stock[0, 0] == approx(run_one("constant-fraction,rate:0.2", AGES).stock[1, 0])


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("is_empty", [False, True])
def test_every_result_survives_the_cache(model, is_empty, source):
    empty = {"stock": 0} if model == "biomass" else {"stock": [0] * 13, "scenario": "DC"}
    params = scenario(model, rules="periodic-closure", volatility=0, **empty if is_empty else {})
    loop, rules = params.loop(), filled(params)
    jobs = [Trial(loop, rules), tuning(params), WrongModel(loop, rules), CatchOptions(loop, rules)]
    for job in jobs + [SafetyFrontier(loop)] * (model == "biomass"):
        result, key = source.get(job), key_for(job)
        back = decode(key, job, encode(key, result))
        for item in fields(result):
            a, b = getattr(back, item.name), getattr(result, item.name)
            assert isinstance(b, type(a)), item.name
            np.testing.assert_equal(a, b)
        if isinstance(job, Tuning):
            assert repr(back.applied(job.rule)) == repr(result.applied(job.rule))
