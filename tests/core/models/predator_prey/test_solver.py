"""The solver against a plain one and against simulation, and the model's invariants."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.sparse.linalg import expm_multiply

from core.jobs import Work
from core.models.predator_prey.parameters import PLANS, PredatorPreyParams
from core.models.predator_prey.paths import Futures, simulate
from core.models.predator_prey.plans import Policy, excess_catch
from core.models.predator_prey.report import report
from core.models.predator_prey.solver import Optimum
from core.numerics.accuracy import sampling_error
from tests.support.drawing import anywhere
from tests.support.predator_prey_plain import Plain

SLACK = 0.2  # million NOK: twice the stopping tolerance
NAMES = ["discount", "price", "prey_price", "theta", "predation", "plan_threshold", "plan_stop"]
scenarios = st.builds(
    PredatorPreyParams,
    **anywhere(PredatorPreyParams, *NAMES, "prey_volatility", "predator_volatility"),
    plan=st.sampled_from(list(PLANS)),
    box=st.sampled_from(["paper", "wide"]),
    grid=st.just(50),
)


def solved(params, **changes):
    solution = Work().get(Optimum.of(params, **changes))
    assert solution.converged
    return solution


def plain_for(problem):
    x, y = problem.nodes()
    prices = (problem.prey_price, problem.price)
    noise = (problem.prey_volatility, problem.predator_volatility)
    return Plain(
        (len(x), len(y)), (x[-1], y[-1]), problem.discount, prices, noise, problem.predation
    )


@given(scenarios)
def test_agrees_with_plain_policy_iteration(params):
    problem = Optimum.of(params, grid=30)
    value, _ = plain_for(problem).solve()
    np.testing.assert_allclose(Work().get(problem).value.ravel(), value, rtol=0, atol=SLACK)


@given(scenarios)
def test_no_other_catch_does_better(params):
    problem = Optimum.of(params, grid=20)
    plain, solution = plain_for(problem), Work().get(problem)
    value = solution.value.ravel()
    for species, catch in enumerate(solution.catch):
        tried = np.linspace(0, 3000, 301)[:, None] * (plain.stocks()[species] > 0)
        best = plain.gain(species, catch.ravel(), value)
        assert (plain.gain(species, tried, value) <= best + 1e-5).all()


@given(scenarios)
def test_the_chain_is_one_that_stays_in_its_box_and_keeps_the_extinct_extinct(params):
    rates = Optimum.of(params).rates(solved(params).catch)
    assert rates.min() >= 0
    assert not rates[0, :, :2].any() and not rates[:, 0, 2:].any()
    assert not rates[-1, :, 1].any() and not rates[:, -1, 3].any()


@given(scenarios)
def test_value_rises_with_patience_and_prices(params):
    value = solved(params).value
    assert value[0, 0] == approx(0, abs=1e-9)
    assert value.min() >= -SLACK
    assert (solved(params, discount=params.discount * 1.3).value <= value + SLACK).all()
    assert (solved(params, price=params.price + 1).value >= value - SLACK).all()
    dearer = solved(params, prey_price=params.prey_price + 0.5, prey_volatility=0.1).value
    assert dearer[0] == approx(value[0], abs=SLACK)  # with no capelin, neither matters
    assert (solved(params, prey_price=params.prey_price + 0.5).value >= value - SLACK).all()


@given(scenarios)
def test_the_unit_of_money_changes_no_catch(params):
    problem = Optimum.of(params)
    names = ["prey_price", "prey_cost", "price", "demand_slope", "predator_cost", "tolerance"]
    ours, scaled = solved(params), solved(params, **{n: 4 * getattr(problem, n) for n in names})
    np.testing.assert_allclose(scaled.value, 4 * ours.value)
    np.testing.assert_allclose(scaled.catch, ours.catch)


@given(scenarios)
def test_stocks_that_do_not_meet_are_two_fisheries(params):
    problem = Optimum.of(params, predation=0.0, food_benefit=0.0, tolerance=1e-3)
    solution = Work().get(problem)
    value = solution.value
    np.testing.assert_allclose(value, value[:, :1] + value[:1], rtol=0, atol=0.003)
    assert excess_catch(problem, solution).max() < 0.01


@given(scenarios)
def test_a_plan_never_gains_value_and_its_chances_are_chances(params):
    work = Work.remembering()
    for policy in (Policy.of(params), Policy.of(params).unplanned()):
        outcome = work.get(policy)
        recovery, collapse, _ = outcome.chances
        assert outcome.loss.min() >= 0
        assert not recovery[0].any()
        assert (recovery + collapse).max() <= 1.001
        assert not outcome.area[:, 0].any() and not outcome.area[0].any()


def test_a_plans_loss_and_chances_agree_with_plain_linear_algebra(source):
    policy = Policy.of(PredatorPreyParams(theta=1.7))
    policy = replace(policy, optimum=replace(policy.optimum, grid=35, prey_volatility=0.15))
    outcome, best = source.get(policy), source.get(policy.optimum)
    plain, area = plain_for(policy.optimum), outcome.area.ravel()
    usual, forced = best.catch.reshape(2, -1), best.catch.reshape(2, -1) * [[0], [1.7]]
    chain = plain.generator(usual).multiply(1 - area[:, None])
    chain += plain.generator(forced).multiply(area[:, None])
    profits = [plain.profit(0, catch[0]) + plain.profit(1, catch[1]) for catch in (usual, forced)]
    profit = (1 - area) * profits[0] + area * profits[1]
    value = np.linalg.solve(0.05 * np.eye(len(area)) - chain.toarray(), profit)
    assert outcome.loss.ravel() == approx(best.value.ravel() - value, abs=SLACK)
    recovered = (0.5 + (plain.stocks()[0] - 4000) / (10000 / 34)).clip(0, 1)
    gaps = abs(outcome.chances[0].ravel() - expm_multiply(20 * chain, recovered))
    assert gaps.mean() < 0.001
    assert gaps.max() < 0.02  # so coarse a grid takes only 12 steps in time


def test_at_the_defaults_more_capelin_is_better_and_more_theta_does_more(source):
    params = PredatorPreyParams(grid=100)
    assert np.diff(source.get(Optimum.of(params)).value, axis=0).min() >= -SLACK
    assert np.diff(source.get(Policy.of(params).unplanned()).chances[0], axis=0).min() >= -0.001
    plans = [report(params.replace(theta=theta), source).summary for theta in (1, 1.2, 1.5, 2, 2.5)]
    assert np.diff([[plan["plan_gain"], plan["plan_loss"]] for plan in plans], axis=0).min() > 0


@pytest.mark.parametrize("settings", [{}, {"volatility": 0.35, "stock": (4000, 1500), "theta": 2}])
def test_the_backward_equation_agrees_with_simulation(source, settings):
    params = PredatorPreyParams(grid=100, **settings)
    for policy in (Policy.of(params), Policy.of(params).unplanned()):
        events = source.get(Futures(policy, params.stock, 1, 8000)).events
        for sample, table in zip(events, source.get(policy).chances, strict=True):
            chance = policy.optimum.table(table).at(*params.stock)
            assert sample.mean() == approx(chance, abs=0.005 + 1.5 * sampling_error(sample))


def test_simulated_profit_agrees_with_the_value(source):
    problem = Optimum.of(PredatorPreyParams(grid=100, discount=0.1))
    solution, starts = source.get(problem), [(2500, 3000)] * 2000
    _, worth = simulate(problem.system(), solution.catch, starts, 80, seed=1, discount=0.1)
    value = problem.table(solution.value).at(2500, 3000)
    assert worth.mean() == approx(value, abs=1.5 * sampling_error(worth))


def test_moving_theta_or_the_stock_does_not_solve_the_optimum_again():
    ran, remembering = [], Work.remembering()
    work = Work(lambda job, work: ran.append(job) or remembering.fetch(job, work))
    report(PredatorPreyParams(grid=50), work)
    known = set(ran)
    report(PredatorPreyParams(grid=50, stock=(100, 100), plan_threshold=0.5), work)
    assert set(ran) == known
    report(PredatorPreyParams(grid=50, theta=2), work)
    assert {(type(job), job.theta) for job in set(ran) - known} == {(Policy, 2)}


def test_each_stocks_volatility_follows_the_common_one_unless_set():
    problem = Optimum.of(PredatorPreyParams(volatility=0.3, predator_volatility=0))
    assert (problem.prey_volatility, problem.predator_volatility) == (0.3, 0)


def test_an_unconverged_solve_is_not_to_be_quoted():
    def hasty(job, work):
        return (replace(job, max_iterations=2) if isinstance(job, Optimum) else job).run(work)

    result = report(PredatorPreyParams(grid=50), Work(hasty))
    assert not result.converged
    assert "Do not quote" in str(result.warnings[0])
