"""The stock as an assessment counts it, against closed forms and plain methods."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from core.errors import InputError
from core.jobs import Work
from core.models.biomass import equilibria
from core.models.biomass.cycles import values_of
from core.models.biomass.family import BIOMASS
from core.models.biomass.parameters import BiomassParams
from core.models.biomass.report import Say, report
from core.models.biomass.summary import summarise

SCHAEFER = BiomassParams(
    growth="logistic", timing="year-start", capacity=1000, msy=150, stock=700, base_price=1,
    fractions=(0.3,), volatility=0, grid=400,
)  # fmt: skip


def grown(stock, r=0.6, theta=1.0):
    share = stock / 1000
    room = (1 - share**theta) / theta if theta else -np.log(share)
    return np.where(share < 0.01, stock, np.maximum(stock + r * stock * room, 0))


def plain_profit(p, stock, catch):
    effort = catch / 100 / (p.selectivity * stock / 1000) ** p.stock_elasticity
    return p.price * catch - p.cost_share * 100 * effort ** (1 / p.effort_elasticity)


def codes(params):
    found = report(params, Work.remembering())
    return {each.code for each in (*found.warnings, *found.notes)}


def test_a_share_of_fmsy_settles_at_bmsy_and_yields_msy():
    paths = SCHAEFER.trial((0.3,)).run(Work())
    assert 1000 * paths.stock[1, :2] == approx([700, 700 + 126 - 210])
    assert 1000 * paths.stock[1, -1] == approx(500)
    assert 1000 * paths.catch[1, -1] == approx(150)
    upper, lower = equilibria.branches(SCHAEFER.biology())
    assert upper.stock == approx(1 - upper.fraction / 0.6)
    assert not len(lower.stock)


@pytest.mark.parametrize(
    ("theta", "bmsy"), [(0, 1 / math.e), (1e-12, 1 / math.e), (1, 0.5), (2, 3**-0.5)]
)
def test_reference_points_are_the_assessments(theta, bmsy):
    fmsy = 0.4 / (1 + theta)
    biology = SCHAEFER.replace(theta=theta, msy=1000 * bmsy * fmsy).biology()
    assert biology.peak == approx(0.4, rel=1e-10)
    assert equilibria.largest_yield(biology) == approx((bmsy * fmsy, fmsy), rel=1e-10)
    assert equilibria.long_run(biology, [[fmsy]], 1.0) == approx(bmsy, rel=1e-10)


@pytest.mark.parametrize("theta", [0, 1])
def test_the_critical_share_parts_survival_from_collapse(theta):
    biology = SCHAEFER.replace(theta=theta, msy=40).biology()
    under, over = equilibria.critical_fraction(biology) * np.array([0.995, 1.005])
    ends = equilibria.long_run(biology, [[under], [over]], 1.0, skip=20_000)[:, -1]
    assert ends[0] > 0.01
    assert ends[1] == 0
    assert [equilibria.threshold(biology, (share,)) for share in (under, over)] == [0, None]


@pytest.mark.parametrize("sigma", [0, 0.002, 0.08])
def test_with_no_cost_the_rule_leaves_the_golden_escapement(sigma):
    """One more fish left gives 1 + discount next year, on average over the lognormal."""
    mean, square = math.exp(sigma**2 / 2), math.exp(2 * sigma**2)
    left = 1000 * (1.6 * mean - 1.05) / (1.2 * square)
    yearly = 1.6 * left * mean - 0.6 * left**2 * square / 1000 - left
    figures = summarise(SCHAEFER.replace(cost_share=0, volatility=sigma), Work.remembering())
    for name, exact in {"catch": 826 - left, "value": 826 - left + yearly / 0.05}.items():
        assert abs(figures[name] - exact) <= figures.errors[name] + 1e-6 < 1e-4 * exact


def plain_value(p):
    """Value iteration with straight lines, 150 catches to choose from and 300 shocks."""
    stocks, shocks = np.geomspace(5, 4000, 900), stats.norm.ppf((np.arange(300) + 0.5) / 300)
    ahead = np.outer(stocks, np.exp(p.volatility * shocks / shocks.std()))
    whole = grown(stocks, p.biology().peak, p.theta)[:, None]
    catch = np.minimum(p.selectivity * stocks[:, None], whole) * np.linspace(0, 1, 150) ** 2
    profit, value = plain_profit(p, stocks[:, None], catch), np.zeros(len(stocks))
    for _ in range(round(12 / p.discount)):
        later = np.interp(ahead, stocks, value).mean(axis=1) / (1 + p.discount)
        value = (profit + np.interp(whole - catch, stocks, later)).max(axis=1)
    return stocks, value


@pytest.mark.parametrize(
    "changes",
    [
        {"volatility": 0.25},
        {"volatility": 0.1, "theta": 0, "selectivity": 0.3},
        {"volatility": 0.15, "theta": 2, "effort_elasticity": 1.2},
    ],
)
def test_the_rule_matches_plain_value_iteration(changes):
    params = SCHAEFER.replace(discount=0.15, **changes)
    stocks, value = plain_value(params)
    solution = Work().get(problem := params.feedback())
    for stock in (200, 500, 900, 1300):
        ours = 1000 * problem.decide(solution, stock / 1000)[1]
        assert ours == approx(np.interp(stock, stocks, value), rel=5e-4)


@pytest.mark.parametrize(
    "changes", [{"volatility": 0.5, "stock": 15}, {"volatility": 0.2, "theta": 0, "msy": 30}]
)
def test_the_stated_error_covers_a_finer_grid_and_the_simulated_rule(changes):
    params, work = SCHAEFER.replace(**changes), Work.remembering()
    figures, fine = summarise(params, work), replace(params.feedback(), grid=1600)
    value, error = figures["value"] / 1000, figures.errors["value"] / 1000
    assert abs(fine.decide(work.get(fine), params.share)[1] - value) < error < 0.005 * value
    score = work.get(params.trial(params.feedback()))
    assert abs(score.value - value) < 1.5 * score.value_error + error


def test_shocks_act_on_the_whole_stock_with_no_bias_correction():
    score = SCHAEFER.replace(volatility=0.4).trial((0.3,)).run(Work())
    stocks = 616 * np.exp(0.4 * np.random.default_rng(SCHAEFER.seed).standard_normal(1000))
    assert 1000 * score.stock[:, 1] == approx(np.percentile(stocks, [10, 50, 90]))


def test_a_cycle_is_worth_its_plain_sum_and_takes_no_more_than_there_is():
    for start, cycle in [(700, (0.1, 0.45)), (2000, (0.9,)), (9, (0.2,))]:
        params, stock, total = SCHAEFER.replace(stock=start, discount=0.15), start, 0.0
        for year in range(400):
            if stock > 1e-6:
                catch = min(cycle[year % len(cycle)] * stock, grown(stock))
                total += plain_profit(params, stock, catch) / 1.15**year
                stock = grown(stock) - catch
        value = values_of(params.biology(), params.economy(), params.share, [cycle])
        assert 1000 * value == approx([total], rel=1e-5)
        score = params.trial(cycle).run(Work())
        assert score.value == approx(total / 1000, rel=1e-5)


def test_a_collapsed_stock_never_comes_back():
    score = SCHAEFER.replace(stock=9.9, volatility=0.5).trial((0.0,)).run(Work())
    assert score.risk == 1
    assert score.stock == approx(0.0099)


def test_mortality_and_peak_recruitment_play_no_part():
    for params in (SCHAEFER, SCHAEFER.replace(msy=None)):
        other = params.replace(mortality=0.5, peak_recruitment=0)
        assert other.feedback() == params.feedback()
    assert {Say.NO_PART, Say.USUAL_YIELD} <= codes(other)


def test_the_report_gives_bmsy_and_warns_of_fast_growth():
    assert codes(SCHAEFER.replace(capacity=820, volatility=0.08)) == {Say.AS_ASSESSED}
    (note,) = report(SCHAEFER.replace(theta=0), Work.remembering()).notes
    assert "Bmsy is 368 million lb and Fmsy is 40.8%" in str(note)
    assert Say.TAKEN_AS_KNOWN in codes(SCHAEFER.replace(uncertainty=(0.2, 0.2, 0.2, 0, 0, 0)))
    assert {Say.OVERCROWDED, Say.MSY_OUT_OF_REACH} <= codes(SCHAEFER.replace(msy=600, stock=1500))


def test_the_tables_are_on_the_same_scale():
    paths = BIOMASS.table("paths", SCHAEFER, Work.remembering())
    last = paths[(paths["policy"] == "own") & (paths["year"] == 100)]
    assert [*last["stock"], *last["catch"]] == approx([500, 150])


def test_settings_of_the_other_timing_are_refused():
    with pytest.raises(InputError, match="timing can be year-start only if growth is logistic"):
        SCHAEFER.replace(growth="ricker")
    with pytest.raises(InputError, match=r"theta must be from 0\.01 to 4 unless timing is year-"):
        SCHAEFER.replace(timing="before-catch", theta=0)
