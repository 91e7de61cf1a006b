"""The reference values and invariants of the salmon model."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import brentq

from core.jobs import Work
from core.models.salmon import kernels
from core.models.salmon.family import SALMON
from core.models.salmon.model import ALIKE
from core.models.salmon.parameters import SalmonParams
from tests.support.drawing import anywhere

USUAL = SalmonParams().model()


def solve(**changes):
    return SALMON.report(SalmonParams(**changes), Work.remembering())


@pytest.mark.parametrize(
    ("changes", "regime", "young", "old", "spawners", "revenue"),
    [
        ({}, "some old", 0, 0.89725, 1462.36, 68_213.4),
        ({"discount": 0}, "some old", 0, 0.80600, 1872.98, 70_161.3),
        ({"discount": 0.12}, "all old", 0, 1, 1000, 60_000),
        ({"discount": 0.2}, "all old, some young", 0.07407, 1, 777.78, 52_266.7),
        ({"price": 60}, "all young, some old", 1, 0.15509, 1802.11, 49_273.5),
        ({"price": 30}, "all young", 1, 0, 2500, 50_000),
        ({"price": 60, "productivity": 25}, "some young", 0.71204, 0, 234.95, 2807.0),
        ({"price": 90}, "tie: either class", 0, 0.89725, 1462.36, 68_213.4 * 0.75),
        ({"selectivity": 0.5}, "some old, with bycatch", 0.33666, 0.67332, 1460.08, 63_928.5),
        ({"selectivity": 0}, "both classes alike", 0.53876, 0.53876, 1459.31, 61_364.4),
    ],
)
def test_steady_states(changes, regime, young, old, spawners, revenue):
    report = solve(**changes)
    summary = report.summary
    assert (report.regime.name, report.warnings) == (regime, [])
    assert [summary["young_fraction"], summary["old_fraction"]] == pytest.approx(
        [young, old], abs=6e-6
    )
    assert summary["spawning_stock"] == pytest.approx(spawners, abs=0.006)
    assert summary["revenue"] == pytest.approx(revenue, abs=0.06)


@pytest.mark.parametrize(("before", "discount"), [(1, 0.118), (2, 0.161), (3, 0.384)])
def test_where_the_regimes_change(before, discount):
    def past(rate):
        return 0.5 - (0 < replace(USUAL, discount=rate).steady().code <= before)

    assert brentq(past, 0, 1) == pytest.approx(discount, abs=6e-4)


def test_the_path_from_the_unfished_river():
    params, report = SalmonParams(), solve()
    spawners = params.optimum().run(Work()).ledger[:, kernels.SPAWNERS]
    assert USUAL.spawners(0, 0) == pytest.approx(5500)
    assert USUAL.ages(USUAL.recruits(5500)) == pytest.approx(params.stock)
    assert report.summary["value"] == pytest.approx(1_807_633, abs=1)
    assert spawners == pytest.approx([1983] * 4 + [1494] * 4 + [1462.36] * 32, abs=0.6)
    assert report.summary["rule_loss"] == pytest.approx(0.0051, abs=5e-5)


def test_a_run_down_river_is_closed_for_nine_years():
    path = SalmonParams(stock_share=0.05).optimum().run(Work())
    assert path.value == pytest.approx(830_636, abs=1)
    assert np.flatnonzero(path.ledger[:, kernels.REVENUE] > 1)[0] == 9


def test_pulses_beat_the_steady_state_in_a_weak_stock():
    report = solve(productivity=25, price=240, selectivity=0)
    assert report.summary["pulse_gain"] == pytest.approx(0.088, abs=5e-4)
    assert "pulses earns 8.8% more" in str(report.warnings[0])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"productivity": 20, "price": 60}, "fishes the stock to extinction"),
        ({"productivity": 15}, "dies out even unfished"),
    ],
)
def test_depletion_is_said_plainly(changes, words):
    report = solve(**changes)
    assert report.regime.name == "depletion"
    assert words in str(report.warnings[0])
    assert (report.summary["spawning_stock"], report.summary["old_fraction"]) == (0, None)
    assert report.summary["value"] > 0


def test_without_discounting_there_is_no_value():
    assert solve(discount=0).summary["value"] is None


@given(**anywhere(SalmonParams, "discount", "price", "productivity", "early_share"))
def test_scaling(**values):
    usual = solve(**values).summary
    stock = tuple(3 * fish for fish in SalmonParams().stock)
    larger = solve(**values, capacity=6000, stock=stock).summary
    model = SalmonParams(**values).model()
    dearer = replace(model, price=2 * model.price, young_price=60).steady()
    assert dearer.spawners == pytest.approx(usual["spawning_stock"])
    assert dearer.revenue == pytest.approx(2 * usual["revenue"])
    for name in ("value", "spawning_stock", "revenue"):
        assert larger[name] == pytest.approx(3 * usual[name], rel=1e-6)
    assert larger["old_fraction"] == pytest.approx(usual["old_fraction"])


@given(**anywhere(SalmonParams, "selectivity", "productivity", "early_share"))
def test_the_spawning_stock_is_continuous_and_falls_with_the_discount_rate(**values):
    model = SalmonParams(**values).model()
    by_price = replace(model, price=np.linspace(30, 240, 20_001)).steady().spawners
    by_discount = replace(model, discount=np.linspace(0, 0.3, 20_001)).steady().spawners
    assert np.abs(np.diff(by_price)).max() < 3
    assert -3 < np.diff(by_discount).min() <= np.diff(by_discount).max() <= 1e-9


@given(**anywhere(SalmonParams, "discount", "price", "productivity", "early_share"))
def test_a_path_begun_at_the_steady_state_stays_there(**values):
    params = SalmonParams(**values)
    path, steady = params.optimum(from_steady=True).run(Work()), params.model().steady()
    assert path.ledger[:, kernels.SPAWNERS] == pytest.approx(float(steady.spawners), rel=1e-6)
    assert abs(path.gain) < 1e-7


@given(**anywhere(SalmonParams, "discount", "price", "productivity"))
def test_better_selectivity_never_lowers_the_value(**values):
    paths = [SalmonParams(**values, selectivity=e).optimum().run(Work()) for e in (0, 0.5, 1)]
    assert all(a.value <= b.value + b.error for a, b in pairwise(paths))


def test_the_map_holds_every_regime():
    prices, discounts = np.meshgrid(np.linspace(30, 240, 50), np.linspace(0.01, 0.3, 50))
    maps = [
        replace(USUAL, productivity=r).regimes(price=prices, discount=discounts) for r in (25, 60)
    ]
    assert np.unique(maps).tolist() == list(range(ALIKE))
