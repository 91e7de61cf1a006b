"""Values printed by Ni and Sandal, and converged ones: V1 and h1 from a 600-year catch sequence
optimised with no grid, V2 and h2 from grids of up to 401 nodes."""

import itertools

import numpy as np
import pytest
from pytest import approx

from core.models.seasonal.cycle import exact_cycle
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.published import Published
from core.models.seasonal.report import report
from core.models.seasonal.solver import Optimum
from core.models.seasonal.summary import policy_for, project
from core.parameters import STANDARD_SLIDERS
from tests.core.models.seasonal import plain

# stock: {selectivity: (V1, h1, V2, h2)}
CONVERGED = {
    (200, 0): {0: (8159, 0, 6798, 0), 1: (8159, 0, 6798, 0), 0.5: (8159, 0)},
    (500, 500): {0: (23539, 70.0, 22454, 0), 1: (23539, 70.0, 22454, 0), 0.5: (23539, 70.0)},
    (1000, 1000): {0: (35796, 172.8, 33858, 20.8), 1: (35810, 169.7, 33880, 30.2),
                   0.5: (35804, 170.9)},
    (2000, 2000): {0: (57151, 160.7, 53056, 168.1), 1: (56079, 186.0, 52371, 174.7),
                   0.5: (56719, 170.0)},
    (3000, 500): {0: (51073, 158.8, 42979, 63.4), 1: (50989, 170.5, 43311, 117.6),
                  0.5: (51100, 161.8)},
    (500, 3000): {0: (49697, 146.0, 50532, 194.3), 1: (48822, 168.4, 49518, 159.9),
                  0.5: (49301, 154.4)},
}  # fmt: skip
# grid: tolerances of V, of V at (200, 0), and of h
TOLERANCES = {200: (0.002, 0.02, 1.5), 100: (0.008, 0.08, 4)}


def figures(source, **settings):
    params = SeasonalParams(**settings)
    return project(params, policy_for(params, source)).figures


@pytest.mark.parametrize("grid", TOLERANCES)
@pytest.mark.parametrize("selectivity", [0, 1, 0.5])
@pytest.mark.parametrize("stock", CONVERGED)
def test_converged_values(source, stock, selectivity, grid):
    policy = policy_for(SeasonalParams(selectivity=selectivity, grid=grid), source)
    usual, sparse, kt = TOLERANCES[grid]
    for season, (value, catch) in enumerate(np.reshape(CONVERGED[stock][selectivity], (-1, 2))):
        ours, _, worth = policy.decide(season, stock)
        assert worth[0] == approx(value, rel=sparse if stock == (200, 0) else usual)
        assert ours[0] == approx(catch, abs=kt)


@pytest.mark.parametrize("selectivity", [0, 1, 0.5])
@pytest.mark.parametrize("stock", CONVERGED)
def test_the_stated_error_covers_the_converged_value(source, stock, selectivity):
    result = report(SeasonalParams(stock=stock, selectivity=selectivity), source)
    value, catch = CONVERGED[stock][selectivity][:2]
    assert result.summary["value"] == approx(value, abs=result.errors["value"])
    assert result.summary["catch_first"] == approx(catch, abs=result.errors["catch_first"])


@pytest.mark.parametrize(
    ("change", "value", "catch"),
    [
        ({"theta": 1 / 6}, 54192, 70.6),
        ({"theta": 1 / 2}, 58592, 258.0),
        ({"price": 1.5}, 102921, 206.4),
        ({"discount": 1 / 0.95 - 1}, 43672, 234.6),
        ({"volatility": 0.4}, 56913, 164.4),
        ({"closed": "first"}, 47653, 0),
        ({"closed": "second"}, 50858, 408.4),
    ],
)
def test_one_change_at_a_time(source, change, value, catch):
    ours = figures(source, stock=(2000, 2000), **change)
    assert ours["value"] == approx(value, rel=0.002)
    assert ours["catch_first"] == approx(catch, abs=1.5)


def test_published_values_are_reproduced_but_for_the_cycle_catch_and_eigenvalues(source):
    checks = source.get(Published()).checks
    reproduced = [(c.published, c.tolerance) for c in checks if c.verdict == "reproduced"]
    assert reproduced == [
        (1274, 3), (972, 3), (174, 2), (152, 2), (3, 1.5), (5, 1.5), (3, 1.5), (4, 1.5),
        (0, 0), (0, 0.5),
    ]  # fmt: skip
    assert [c.published for c in checks if c.verdict == "not reproduced"] == [57, 0.58, 0.97]


def test_published_gear_gap_at_half_the_grid(source):
    young, adult = (
        source.get(Optimum.of(SeasonalParams(selectivity=s, grid=100, spacing="uniform"))).value
        for s in (0, 1)
    )
    assert (young - adult).mean(axis=(1, 2)) == approx([1274, 972], abs=7)


@pytest.mark.parametrize("spacing", ["graded", "uniform"])
def test_the_optimal_cycle(source, spacing):
    ours = figures(source, spacing=spacing)
    assert ours["cycle_catch_first"] == approx(61.9, abs=2.5)
    assert ours["cycle_catch_second"] == 0
    assert [ours["cycle_mature"], ours["cycle_immature"]] == approx([315.5, 602.1], rel=0.06)


def test_the_cycle_from_its_first_order_conditions(source):
    policy = policy_for(SeasonalParams(), source)
    cycle = exact_cycle(policy.problem)
    assert [*cycle.stock, cycle.catch] == approx([315.5, 602.1, 61.92], abs=0.06)
    assert cycle.eigenvalues == approx([0.632, 0.937], abs=0.001)
    assert policy.worth(0, cycle.stock) == approx(22613, rel=0.002)
    assert policy.follow(cycle.stock, 1).stock[0, 0, 1] == approx([253.6, 626.6], rel=0.06)


def test_the_unfished_cycle(source):
    stock = policy_for(SeasonalParams(), source).unfished((1000, 1000), 600).stock[0, -1]
    assert stock.ravel() == approx([2830.6, 2799.9, 2830.6, 3538.3], abs=0.1)


def test_a_pulse_beats_the_peak_that_a_local_search_finds(source):
    params = SeasonalParams(discount=1 / 0.9 - 1, price=2, theta=1 / 12, stock=(3200, 3200))
    policy = policy_for(params, source)
    assert policy.decide(0, params.stock)[0][0] == 3200

    catches = np.append(np.arange(0.0, 600, 5), 3200)
    profit, *left = plain.first_season(params, 3200, 3200, catches)
    worth = profit + policy.decide(1, np.column_stack(np.broadcast_arrays(*left)))[2]
    peak = (np.diff(worth) < 0).argmax()
    assert catches[peak] == approx(180, abs=15)
    assert worth[-1] / worth[peak] - 1 == approx(0.029, abs=0.002)


ENDS = [(kind.low, kind.high) for kind in map(SeasonalParams.fields().get, STANDARD_SLIDERS)]


@pytest.mark.parametrize("corner", list(itertools.product(*ENDS)))
def test_every_corner_of_the_sliders_solves(source, corner):
    result = report(SeasonalParams(**dict(zip(STANDARD_SLIDERS, corner, strict=True))), source)
    assert result.converged
    assert np.isfinite([*result.summary.values(), *result.errors.values()]).all()
    assert min(result.summary.values()) >= 0


def test_a_patient_owner_opens_both_seasons(source):
    ours = figures(source, discount=1 / 0.99 - 1)
    assert [ours["cycle_mature"], ours["cycle_immature"]] == approx([1139, 1413], rel=0.06)
    assert [ours["cycle_catch_first"], ours["cycle_catch_second"]] == approx([49.3, 34], abs=2.5)


def test_a_low_price_swaps_the_seasons(source):
    ours = figures(source, price=0.4)
    assert ours["cycle_catch_first"] == 0
    assert ours["cycle_catch_second"] == approx(64.7, abs=2.5)
