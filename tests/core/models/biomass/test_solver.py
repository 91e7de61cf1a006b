"""The solvers against plain methods, and the model's invariants on random scenarios."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from core.errors import InputError
from core.jobs import Work
from core.models.biomass import equilibria
from core.models.biomass.cycles import values_of
from core.models.biomass.model import recruits
from core.models.biomass.parameters import GROWTH, BiomassParams
from core.models.biomass.report import report
from core.models.biomass.solver import Feedback
from core.models.biomass.summary import summarise
from core.parameters import STANDARD_SLIDERS
from tests.support.drawing import anywhere

NAMES = [*STANDARD_SLIDERS, "mortality", "cost_share", "stock_elasticity", "effort_elasticity"]
scenarios = st.builds(
    BiomassParams,
    **anywhere(BiomassParams, *NAMES),
    growth=st.sampled_from(list(GROWTH)),
    peak_recruitment=st.floats(np.log(0.53), np.log(100)).map(np.exp),
    stock=st.floats(10, 1200),
    grid=st.just(400),
)


def value_of(params):
    """The feedback rule's value, and how far it may be off: the stated error and a little more."""
    figures = summarise(params, Work.remembering())
    assert figures.converged
    value = figures["value"] / params.money
    return value, figures.errors["value"] / params.money + 0.001 * value + 1e-5


# The slides' forms, with our halibut fits: g(s), and the peak and unfished stock that they imply.
FORMS = {
    "bh": (lambda s: 0.748 / (1 + 0.003733 * s), 0.748, 1067.95),
    "ricker": (lambda s: 0.5065 * np.exp(-0.001251 * s), 0.5065, 972.73),
    "bh_allee": (lambda s: 0.007824 * s / (1 + 5.656e-5 * s**2), 0.52017, 902.62),
    "ricker_allee": (lambda s: 0.003572 * s * np.exp(-0.003625 * s), 0.3625, 819.8),
}


def fitted(growth, **settings):
    _, peak, capacity = FORMS[growth]
    return BiomassParams(growth=growth, peak_recruitment=peak, capacity=capacity, **settings)


def plain_profit(p, stock, catch):
    effort = (catch / (0.1 * p.capacity)) / (
        p.selectivity * stock / p.capacity
    ) ** p.stock_elasticity
    cost = p.cost_share * 0.1 * p.capacity * effort ** (1 / p.effort_elasticity)
    return p.base_price * (p.price * catch - cost)


@pytest.mark.parametrize("growth", FORMS)
def test_theta_of_one_gives_the_published_forms(growth):
    params = fitted(growth)
    for left in (10, 200, 700, 1500):
        ours = recruits(params.biology().curve(), left / params.capacity)
        assert ours == approx(FORMS[growth][0](left), rel=0.002)


@pytest.mark.parametrize(
    ("growth", "settings"),
    [
        ("bh", {"volatility": 0.8, "selectivity": 0.3, "price": 2}),
        ("ricker", {"volatility": 0.3, "effort_elasticity": 1.2, "stock_elasticity": 0.3}),
        ("bh_allee", {"volatility": 0.5, "cost_share": 0.6}),
    ],
)
def test_feedback_agrees_with_plain_value_iteration(growth, settings):
    params = fitted(growth, discount=0.12, stock=500, **settings)
    x = np.linspace(1e-6, 2500, 300)[:, None]
    catch = x * np.linspace(0, params.selectivity, 201)
    left, shocks = x - catch, 1 + params.volatility * np.linspace(-1, 1, 19)[1::2]
    after = [left * (0.85 + shock * FORMS[growth][0](left)) for shock in shocks]
    profit, value = plain_profit(params, x, catch), np.zeros(300)
    for _ in range(80):
        later = np.mean([np.interp(stock, x[:, 0], value) for stock in after], axis=0)
        value = (profit + later / 1.12).max(axis=1)
    assert params.money * value_of(params)[0] == approx(np.interp(500, x[:, 0], value), rel=0.002)


def test_a_cycles_value_agrees_with_a_plain_sum():
    params, total, stock = fitted("bh_allee", stock=300), 0, 300
    for year, fraction in zip(range(600), itertools.cycle([0.05, 0, 0.3]), strict=False):
        total += plain_profit(params, stock, fraction * stock) / 1.05**year
        stock = (left := (1 - fraction) * stock) * (0.85 + FORMS["bh_allee"][0](left))
    ours = values_of(params.biology(), params.economy(), params.share, [[0.05, 0, 0.3]])
    assert params.money * ours == approx([total], rel=1e-4)
    trial = Work().get(params.replace(volatility=0).trial((0.05, 0, 0.3)))
    assert params.money * trial.value == approx(total, rel=1e-4)


@given(scenarios)
def test_k_is_an_equilibrium_and_g_is_the_peak(params):
    biology = params.biology()
    assert equilibria.after(biology, (0.0,), [0, 1]) == approx([0, 1])
    assert recruits(biology.curve(), biology.curve().peak_at) == approx(biology.peak)


@given(st.floats(0.01, 4), st.floats(1, 200))
def test_the_logistic_form_keeps_its_msy(theta, msy):
    params = BiomassParams(growth="logistic", theta=theta, msy=msy)
    assert 820 * equilibria.largest_yield(params.biology())[0] == approx(msy, rel=1e-5)


@given(scenarios)
def test_catches_keep_their_bounds_and_no_shock_leaves_the_grid(params):
    solution = Work().get(params.feedback())
    x = solution.nodes
    assert solution.value[0] == 0
    assert solution.catch.min() >= 0
    assert (solution.catch <= params.selectivity * x * (1 + 1e-12)).all()
    survivors = (1 - params.mortality) * x
    newcomers = equilibria.after(params.biology(), (0.0,), x) - survivors
    assert (survivors + (1 + params.volatility) * newcomers).max() <= x[-1]


@given(scenarios, st.integers(2, 4))
def test_without_noise_feedback_beats_a_cycle_which_beats_a_constant(params, period):
    params = params.replace(volatility=0)
    cycle, constant = (Work().get(params.best_cycle(k)) for k in (period, 1))
    value, slack = value_of(params)
    assert value + slack >= cycle.value >= constant.value * (1 - 1e-4) >= 0
    same = values_of(
        params.biology(), params.economy(), params.share, [constant.fractions * period]
    )
    assert same == approx([constant.value], rel=1e-4, abs=1e-9)


@given(scenarios.filter(lambda params: params.peak_recruitment < 20))
def test_no_cycle_on_a_dense_grid_beats_the_one_found(params):
    is_rough = Work().get(params.best_cycle(1)).is_rough
    for period, points in [(1, 3000), (2, 70)]:
        cycles = list(itertools.product(np.linspace(0, params.selectivity, points), repeat=period))
        most = values_of(params.biology(), params.economy(), params.share, cycles).max()
        best = Work().get(params.best_cycle(period))
        assert best.value + best.value_error >= (0.98 if is_rough else 0.998) * most - 1e-5


@given(scenarios)
def test_simulating_the_rule_earns_its_value(params):
    score = Work.remembering().get(params.trial(params.feedback()))
    value, slack = value_of(params)
    assert score.value == approx(value, abs=2 * score.value_error + 4 * slack)


@given(scenarios)
def test_value_rises_with_price_reach_and_patience(params):
    value, slack = value_of(params)
    for name, factor in [("price", 0.8), ("selectivity", 0.8), ("discount", 1.25)]:
        setting = np.clip(factor * getattr(params, name), *params.fields()[name].span)
        less, other_slack = value_of(params.replace(**{name: setting}))
        assert less - other_slack <= value + slack


def test_the_unit_of_stock_changes_only_the_scale(source):
    small = BiomassParams(growth="logistic", msy=60, stock=600, grid=200)
    large = small.replace(capacity=820e3, msy=60e3, stock=600e3)
    ours, scaled = report(small, source).summary, report(large, source).summary
    for name in ("catch", "value", "best_cycle_value", "own_value", "msy"):
        assert scaled[name] == approx(1000 * ours[name])
    assert all(scaled[name] == approx(ours[name]) for name in ("best_fraction", "collapse_risk"))


@pytest.mark.parametrize("growth", GROWTH)
def test_a_collapsed_stock_stays_collapsed(source, growth):
    params = BiomassParams(growth=growth, peak_recruitment=20, stock=8, volatility=1, grid=200)
    for policy in [(0.0,), params.feedback()]:
        score = source.get(params.trial(policy))
        assert score.risk == 1
        assert (np.diff(score.stock) <= 0).all()
    assert report(params, source).summary["value"] < 8 * params.base_price


def test_below_the_tipping_point_only_the_standing_stock_has_value():
    def value(stock):
        return 820 * value_of(BiomassParams(stock=stock, volatility=0, cost_share=0))[0]

    assert value(50.3) == approx(50.3)
    assert value(60) > 150


def test_an_unconverged_solve_is_not_to_be_quoted():
    def hasty(job, work):
        return (replace(job, max_iterations=1) if isinstance(job, Feedback) else job).run(work)

    result = report(BiomassParams(grid=200), Work(hasty))
    assert not result.converged
    assert "Do not quote" in str(result.warnings[0])


@pytest.mark.parametrize(
    ("text", "fractions"),
    [("12.5", (0.125,)), ("0; 25", (0, 0.25)), ("0, 25 %", (0, 0.25)), ("1,5; 2", (0.015, 0.02))],
)
def test_a_cycle_can_be_typed(text, fractions):
    assert BiomassParams.fields()["fractions"].read_typed(text) == fractions


@pytest.mark.parametrize(
    ("text", "mend"),
    [("10,20", "two ways"), ("", "1 to 4 numbers"), ("5; 500", "from 0 to 100"), ("x", "a number")],
)
def test_a_mistyped_cycle_is_explained(text, mend):
    with pytest.raises(InputError, match=f"Your harvest.*{mend}"):
        BiomassParams.fields()["fractions"].read_typed(text)


def test_a_link_with_too_little_recruitment_keeps_the_rest():
    params, problems = BiomassParams.salvage({"mortality": "0.5", "price": "2"})
    assert params == BiomassParams(price=2)
    assert set(problems) == {"mortality", "peak_recruitment"}
