"""The solver against plain methods, and the model's invariants on random scenarios."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from core.jobs import Work
from core.models.seasonal.model import shock_quadrature
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.paths import Policy, draw_shocks
from core.models.seasonal.solver import Optimum, solve
from core.models.seasonal.summary import policy_for, project
from tests.core.models.seasonal import plain
from tests.support.drawing import anywhere

SLACK = 2.0  # million NOK: twice the stopping tolerance


NAMES = ["discount", "price", "selectivity", "theta", "maturing_share", "price_decay"]
(VOLATILITY,) = anywhere(SeasonalParams, "volatility").values()
scenarios = st.builds(
    SeasonalParams,
    **anywhere(SeasonalParams, *NAMES, "cost_first", "cost_second"),
    volatility=st.just(0) | VOLATILITY,
    spacing=st.sampled_from(["graded", "uniform"]),
    grid=st.just(50),
)


def solved(params, **changes):
    solution = Work().get(Optimum.of(params, **changes))
    assert solution.converged
    return solution


@pytest.mark.parametrize(
    "settings",
    [
        {"discount": 0.05},
        {"discount": 0.11, "price": 2, "theta": 1 / 12},
        {"discount": 0.08, "selectivity": 0.4, "volatility": 0.6, "spacing": "uniform"},
        {"discount": 0.15, "selectivity": 1, "theta": 0.75, "closed": "first"},
    ],
)
def test_agrees_with_plain_value_iteration(settings):
    params = SeasonalParams(**settings)
    ours = solved(params, grid=14, catch_step=40.0, tolerance=0.01)
    assert ours.value == approx(plain.value_iteration(params, ours.nodes, 40.0), abs=0.03)


@given(scenarios)
def test_no_catch_anywhere_is_better_than_the_one_found(params):
    ours = solved(params, grid=24, catch_step=10.0)
    best = plain.bellman(params, 0, ours.nodes, ours.value[1], 10.0)
    assert ours.value[0] == approx(best, abs=1e-6)
    best = plain.bellman(params, 1, ours.nodes, ours.value[0], 10.0)
    assert ours.value[1] == approx(best, abs=params.discount)  # the last change in V1


def test_agrees_with_a_catch_sequence_optimised_without_a_grid(source):
    params = SeasonalParams(discount=0.07, selectivity=0.3, theta=0.4, stock=(1500, 1200))
    value, first, second = plain.best_sequence(params, years=70)
    ours = project(params, policy_for(params, source)).figures
    assert ours["value"] == approx(value, rel=0.002)
    assert [ours["catch_first"], ours["catch_second"]] == approx([first, second], abs=1.5)


@given(scenarios)
def test_value_starts_at_zero_and_never_falls_with_the_stock(params):
    value = solved(params).value
    assert value[:, 0, 0] == approx(0, abs=1e-9)
    assert value.min() >= -SLACK
    assert np.diff(value, axis=1).min() >= -SLACK
    assert np.diff(value, axis=2).min() >= -SLACK


@given(scenarios, st.sampled_from(["first", "second"]))
def test_value_rises_with_patience_price_and_freedom(params, closed):
    value = solved(params).value
    assert (solved(params, discount=params.discount * 1.2).value <= value + SLACK).all()
    assert (solved(params, price=params.price * 1.2).value >= value - SLACK).all()
    shut = solved(params, closed=closed)
    assert (shut.value <= value + SLACK).all()
    assert not shut.catch[["first", "second"].index(closed)].any()


@given(scenarios)
def test_catches_keep_their_bounds_and_stop_where_fishing_cannot_pay(params):
    ours = solved(params)
    x, y = np.meshgrid(ours.nodes, ours.nodes, indexing="ij")
    for season, catch in enumerate(ours.catch):
        assert catch.min() >= 0
        assert (catch <= plain.catch_limit(params, season, x, y) + 1e-9).all()
    too_dear = params.cost_second >= 25 * params.price * sum(plain.grown(params, x, y))
    assert not ours.catch[1][too_dear].any()
    assert params.selectivity == 1 or not ours.catch[1][:, 0].any()
    assert not solved(params, cost_first=18 * params.price).catch[0].any()


@given(scenarios)
def test_the_unit_of_money_changes_no_catch(params):
    money = {name: 4 * getattr(params, name) for name in ("price", "cost_first", "cost_second")}
    ours, scaled = solved(params), solved(params, **money, tolerance=4.0)
    assert scaled.value == approx(4 * ours.value)
    assert (scaled.catch == ours.catch).all()


@given(scenarios)
def test_a_tiny_volatility_gives_the_deterministic_answer(params):
    calm = solved(params, volatility=0)
    assert solved(params, volatility=1e-6).value == approx(calm.value, abs=SLACK)


@given(scenarios, scenarios)
def test_warm_and_cold_starts_agree(params, other):
    warm = solve(Optimum.of(params), solved(other), Work())
    assert warm.value[0] == approx(solved(params).value[0], abs=SLACK)


@given(scenarios, st.tuples(st.floats(300, 4000), st.floats(300, 4000)))
def test_a_path_earns_the_value_at_its_start(params, stock):
    problem = Optimum.of(params, volatility=0, grid=100, spacing="graded")
    policy = Policy(problem, Work().get(problem))
    earned = policy.present_value(policy.follow(stock, int(12 / params.discount)))
    assert earned[0] == approx(policy.worth(0, stock), rel=0.008, abs=10)


def test_noisy_paths_earn_the_value_on_average(source):
    policy = policy_for(SeasonalParams(volatility=0.4), source)
    earned = policy.present_value(policy.follow((2000, 2000), 350, draw_shocks(0.4, 1, 350, 600)))
    assert earned.mean() == approx(policy.worth(0, (2000, 2000)), rel=0.003)


@pytest.mark.parametrize("change", [{}, {"price": 1.5}, {"selectivity": 1}, {"theta": 0.5}])
def test_a_one_season_cycle_grows_at_the_discount_rate_whatever_the_market(source, change):
    params = SeasonalParams(**change)
    ours = project(params, policy_for(params, source)).figures
    stock, catch = np.array([ours["cycle_mature"], ours["cycle_immature"]]), ours["cycle_catch"]

    def year(start):
        return np.array(plain.grown(params, *plain.first_season(params, *start, catch)[1:]))

    jacobian = np.array([year(stock + step) - year(stock - step) for step in np.eye(2)]).T / 2
    assert np.linalg.eigvals(jacobian).real.max() == approx(1 / 0.97, abs=0.001)
    assert catch == approx(61.9, abs=2.5)


@given(VOLATILITY)
def test_shocks_have_mean_one_and_the_lognormal_variance(volatility):
    shocks, weights = shock_quadrature(volatility)
    assert weights @ shocks == approx(1, abs=1e-12)
    assert weights @ shocks**2 == approx(np.exp(volatility**2), rel=1e-3)


def test_a_solve_cut_short_says_so_and_its_bound_holds():
    problem = Optimum.of(SeasonalParams(grid=50))
    short = solve(replace(problem, max_iterations=2), None, Work())
    assert not short.converged
    assert 1 < np.abs(short.value[0] - Work().get(problem).value[0]).max() <= short.error_bound
