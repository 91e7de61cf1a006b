"""The kernels against a plain model, and what must hold of any optimum."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize

from core.jobs import Work
from core.models.age_structured import kernels
from core.models.age_structured.biology import Biology
from core.models.age_structured.mackerel import GEAR
from core.models.age_structured.model import follow, pick
from core.models.age_structured.parameters import AgeStructuredParams as Params
from core.models.age_structured.problem import FishingProblem
from core.models.age_structured.solver import Optimum
from core.models.age_structured.summary import summarise
from tests.core.models.age_structured import plain
from tests.support.drawing import anywhere
from tests.support.gradients import assert_exact_gradient

CHOICES = ("price_rule", "gear", "mortality", "weights", "plus_group")
SCENARIOS = st.builds(
    Params,
    scenario=st.sampled_from(["DF", "DC"]),
    horizon=st.integers(20, 45),
    max_change=st.none() | st.floats(0.02, 0.5),
    blim=st.floats(0, 2),
    **anywhere(Params, "discount", "price", "selectivity", "cost"),
    **{name: st.sampled_from(list(Params.fields()[name].options)) for name in CHOICES},
)


def own_setting(seed):
    """A stock with any number of ages, as a user might bring."""
    random = np.random.default_rng(seed)
    ages = int(random.integers(2, 25))

    def table(low, high):
        return tuple(random.uniform(low, high, ages))

    stock = Biology(
        numbers=table(0, 3000),
        weights=tuple(np.cumsum(table(0.01, 0.1))),
        maturity=table(0, 1),
        mortality=table(0.05, 0.6),
        gear=((0, table(0, 1)), (9, table(0, 1))),
        plus_group=bool(seed & 1),
        growth=(0.05, 0.03) if seed & 2 else None,
        recruits=3000.0,
        recruits_sd=1000.0,
        ricker=(5000.0, 0.4),
    )
    usual = Params(horizon=20, selectivity=random.uniform(-2, 4), blim=0.5).setting()
    return replace(usual, stock=stock, ricker=bool(seed & 4)), random


@given(seed=st.integers(0, 999))
def test_any_stock_follows_the_plain_model_and_no_fish_is_lost(seed):
    setting, random = own_setting(seed)
    f, (fishery,) = 10 * random.random(20) ** 6 * (random.random(20) < 0.8), setting.fisheries()
    series, (value, years) = follow(fishery, [f])[0], plain.run(setting, f)
    numbers, caught, spawners = (np.array(column) for column in zip(*years, strict=True))
    assert pick(series, "profit") @ setting.weights == approx(value, rel=1e-10)
    assert pick(series, "spawners") == approx(spawners, rel=1e-9)
    workspace = fishery.workspace
    assert workspace.numbers == approx(numbers, rel=1e-9, abs=1e-9)
    assert workspace.numbers.min() >= 0
    assert workspace.caught * workspace.numbers == approx(caught, abs=1e-9)
    z = fishery.mortality + workspace.fishing
    died = fishery.mortality / z * (1 - np.exp(-z))
    assert workspace.survival + workspace.caught + died == approx(1, abs=1e-13)


@given(seed=st.integers(0, 999), limit=st.sampled_from([None, 0.3]))
def test_the_adjoint_equals_finite_differences(seed, limit):
    setting, random = own_setting(seed)
    future = FishingProblem(
        replace(setting, food_noise=1.0, recruit_noise=1.0).fisheries()[0], limit
    )
    controls = future.controls(random.uniform(0.01, 1, 20))
    prices = random.uniform(0, 1000, len(future.problem.penalties))
    assert_exact_gradient(kernels, future.problem.model, controls, prices)


@pytest.mark.parametrize("limit", [None, 0.1])
def test_slsqp_on_the_plain_model_finds_the_same_optimum_with_a_binding_floor(limit):
    params = Params(horizon=20, price_rule="constant", selectivity=3, cost=8000, blim=5)
    setting, k = params.setting(), limit or 0

    def slack(f):
        changes = np.r_[f[1:] - (1 - k) * f[:-1], (1 + k) * f[:-1] - f[1:]] if limit else []
        return np.r_[plain.run(setting, f)[1][-1][2] - 5, changes]

    slow = optimize.minimize(
        lambda f: -plain.run(setting, f)[0] / 1e4,
        np.full(20, 0.1),
        method="SLSQP",
        bounds=[(0, 10)] * 20,
        constraints={"type": "ineq", "fun": slack},
        tol=1e-9,
    )
    series = Work().get(Optimum(setting, limit, "full")).series[0]
    assert pick(series, "profit") @ setting.weights == approx(-1e4 * slow.fun, rel=2e-5)
    assert pick(series, "spawners")[-1] == approx(5, rel=1e-5)


@given(params=SCENARIOS)
def test_an_optimum_keeps_its_rules_and_beats_every_constant(params):
    work = Work.remembering()
    solution, figures = work.get(params.optimum()), summarise(params, work)
    levels = np.outer(np.geomspace(1e-3, 10, 30), np.ones(params.horizon))
    held = follow(params.setting().fisheries()[0], levels)
    allowed = pick(held, "spawners")[:, -1] >= params.blim
    if solution.infeasible:
        assert not allowed.any()
        return
    f = pick(solution.series[0], "f")
    assert figures.converged
    assert 0 <= f.min() <= f.max() <= 10
    assert pick(solution.series[0], "spawners")[-1] >= params.blim
    if params.max_change:
        assert (np.abs(np.diff(f)) <= params.max_change * f[:-1] * (1 + 1e-9)).all()
    constants = pick(held, "profit")[allowed] @ params.setting().weights
    assert all(value <= figures["constant_value"] + 1e-6 for value in constants)
    assert figures["value"] + figures.errors["value"] >= (
        figures.values["constant_value"] or -np.inf
    )


@settings(max_examples=12)
@given(params=SCENARIOS)
def test_a_harder_problem_is_worth_no_more(params):
    def worth(**changes):
        figures = summarise(params.replace(**changes), Work.remembering())
        value = figures.values["value"]
        return -np.inf if value is None else value, figures.errors["value"]

    value, error = worth()
    for changes in [
        {"max_change": max(0.02, (params.max_change or 1) / 2)},
        {"blim": params.blim + 2},
        {"cost": min(params.cost + 3000, 50_000)},
        {"price": max(0.5, params.price - 0.2)},
    ]:
        assert worth(**changes)[0] <= value + error + 1e-6


def test_price_and_cost_together_scale_the_value(source):
    doubled = summarise(Params(price=2, cost=46_000), source)
    assert doubled["value"] == approx(2 * summarise(Params(), source)["value"], rel=1e-6)


@pytest.mark.parametrize(
    ("noisy", "noiseless"), [("DR", "DF"), ("SF", "DF"), ("SR", "DF"), ("SC", "DC")]
)
def test_no_volatility_is_no_noise(noisy, noiseless):
    assert Params(scenario=noisy, volatility=0).optimum() == Params(scenario=noiseless).optimum()
    faint = Params(scenario=noisy, volatility=1e-9, futures=10).setting().fisheries()[3]
    f = [np.full(100, 0.1)]
    assert follow(faint, f) == approx(
        follow(Params(scenario=noiseless).setting().fisheries()[0], f)
    )


def test_no_shift_is_the_table():
    table = Params().biology().selectivity(100, 0.0)
    assert [tuple(table[34]), tuple(table[35])] == [curve for _, curve in GEAR["observed"]]


def test_the_draws_depend_on_the_seed_alone():
    def draws(**changes):
        fisheries = Params(**{"scenario": "SR", "futures": 10} | changes).setting().fisheries()
        return np.array([[f.recruits[:20], f.weight[:20, 5]] for f in fisheries[:10]])

    moved = draws(discount=0.1, price=2, selectivity=1, horizon=20, futures=30, max_change=0.1)
    assert (moved == draws()).all()
    assert not np.allclose(draws(seed=2), draws())
    assert draws(volatility=0.2) - draws(volatility=0.1) == approx(
        draws(volatility=0.3) - draws(volatility=0.2), abs=1e-9
    )


def test_food_is_reflected_at_its_bounds():
    fisheries = Params(scenario="SC", volatility=1.5).setting().fisheries()
    food = np.array([fishery.fertility for fishery in fisheries]) / 6370
    assert food[:, 0] == approx(1)
    assert 0.6 <= food.min() < 0.61 < 1.39 < food.max() <= 1.4
    assert np.diff(food).std() == approx(0.03, rel=0.03)


def test_the_answer_does_not_depend_on_what_was_solved_before():
    params, work = Params(gear="knife-edge", discount=0.07), Work.remembering()
    for discount in (0.2, 0.1, 0.07):
        summarise(params.replace(discount=discount, search="quick"), work)
    assert summarise(params, work) == summarise(params, Work())
