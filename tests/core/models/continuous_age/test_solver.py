"""The kernels against a plain model, and what must hold of any optimum."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize

from core.jobs import Work
from core.models.continuous_age import kernels, steady
from core.models.continuous_age.model import MOST_RECRUITS, printed_start
from core.models.continuous_age.parameters import ContinuousAgeParams as Params
from core.models.continuous_age.solver import follow
from tests.support.drawing import anywhere
from tests.support.gradients import assert_exact_gradient

NAMES = ("discount", "price", "demand_slope", "cost", "selectivity", "max_effort")
SCENARIOS = st.builds(
    Params, horizon=st.integers(20, 30), **anywhere(Params, *NAMES, "juvenile_mortality")
)


def plain_value(p, efforts):
    """The scheme, from its equations. It shares no code with the kernels."""
    a = np.arange(25) / 2
    b, value = a[:-1] + 0.25, 0.0
    u, k = 800 * np.exp(2.7 / (a + 1)) * (a + 1) ** -1.5, np.clip((b - p.selectivity) / 12, 0, 1)
    for n, effort in enumerate(efforts):
        eggs = 25 * np.exp(-6 / (a + 1)) * u
        u[0] = 20000 * (1 - math.exp(-(eggs[1:24].sum() + eggs[24] / 2) / 2 / 20000))
        young = p.juvenile_mortality / 0.67 * (np.exp(-0.67 * a[:-1]) - np.exp(-0.67 * a[1:]))
        z = 0.1 + young + effort * k / 2
        h = effort / 2 * (k * 90 * np.exp(-24 / (b + 1)) * u[:-1] * (1 - np.exp(-z)) / z).sum()
        profit = (p.price + p.demand_slope * (200 - h)) * h - p.cost * effort
        value += math.exp(-p.discount * (n + 0.5) / 2) * profit / 2
        u[1:] = u[:-1] * np.exp(-z)
    return value


def fishery_of(params):
    return params.setting().fishery(printed_start(params.biology().nodes))


@given(params=SCENARIOS, seed=st.integers(0, 99))
def test_a_path_follows_the_plain_model_and_its_adjoint_finite_differences(params, seed):
    fishery = fishery_of(params)
    effort = np.random.default_rng(seed).uniform(0, params.max_effort, 2 * params.horizon)
    assert follow(fishery, effort[None])[0] == approx(plain_value(params, effort), rel=1e-9)
    density = fishery.ledger.density
    assert density.min() >= 0
    assert density[:, 0].max() < MOST_RECRUITS
    assert_exact_gradient(kernels, fishery, effort)


def test_scipy_on_the_plain_model_finds_the_same_path():
    params = Params(horizon=20, demand_slope=0.005)
    slow = optimize.minimize(
        lambda effort: -plain_value(params, effort) / 1e3, np.full(40, 0.1), bounds=[(0, 0.5)] * 40
    )
    solution = Work().get(params.optimum())
    assert solution.value == approx(-1e3 * slow.fun, rel=1e-7)
    assert solution.effort == approx(slow.x, abs=1e-3)


@given(params=SCENARIOS, effort=st.floats(0, 2))
def test_steady_states_stay_and_growth_has_the_sign_of_the_surplus(params, effort):
    biology, efforts = params.biology(), np.array([effort, effort + 0.1])
    output, growth = steady.egg_output(biology, efforts), steady.growth_rate(biology, efforts)
    assert output[1] < output[0]
    assert growth[1] < growth[0]
    assert (np.sign(growth) == np.sign(output - 1)).all()
    start = steady.density(biology, efforts)[0]
    fishery = params.setting().fishery(start)
    _, (catch,) = follow(fishery, np.full((1, 2 * params.horizon), effort))
    assert fishery.ledger.density[-1] == approx(start, rel=1e-10)
    assert catch == approx(steady.catch(biology, efforts)[0], rel=1e-10)


@given(params=SCENARIOS)
def test_an_optimum_beats_every_constant_and_every_harder_problem(params):
    solution = Work().get(params.optimum())
    levels = np.linspace(0, params.max_effort, 50)
    held = follow(fishery_of(params), np.outer(levels, np.ones(2 * params.horizon)))[0]
    assert solution.converged
    assert 0 <= solution.effort.min() <= solution.effort.max() <= params.max_effort
    assert solution.value + 1e-9 >= solution.constant_value >= held.max() - 1e-9 >= -1e-9
    for changes in [
        {"cost": min(params.cost + 2000, 40_000)},
        {"price": max(2, params.price - 1)},
        {"max_effort": max(0.05, params.max_effort / 2)},
    ]:
        harder = Work().get(params.replace(**changes).optimum())
        assert harder.value <= solution.value + solution.error


@given(params=SCENARIOS)
def test_no_steady_effort_beats_the_best(params):
    profit = Work().get(params.steady()).figures["steady_profit"] or 0.0
    efforts = np.linspace(0, params.max_effort, 500)
    profits = params.market().profit(steady.catch(params.biology(), efforts), efforts)
    assert profits.max() <= profit * (1 + 1e-9) + 1e-9


def test_price_slope_and_cost_together_scale_the_value(source):
    doubled = Params(price=20, demand_slope=0.001, cost=20_000)
    assert source.get(doubled.optimum()).value == approx(2 * source.get(Params().optimum()).value)
