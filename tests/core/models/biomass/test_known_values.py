"""Reference values, computed apart from this code. Volatility is 0 unless it is given."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize

from core.models.biomass import equilibria
from core.models.biomass.family import BIOMASS
from core.models.biomass.parameters import GROWTH, BiomassParams
from core.parameters import STANDARD_SLIDERS

BH_HALIBUT = {"growth": "bh", "peak_recruitment": 0.748, "capacity": 1068}


def scenario(**settings):
    return BIOMASS.scenario({"volatility": 0} | settings)


@pytest.fixture
def solve(source):
    return lambda **settings: BIOMASS.report(scenario(**settings), source)


def settled(params, *cycle, years=1):
    return params.capacity * equilibria.long_run(params.biology(), [cycle], 1.01, years)[0]


@pytest.mark.parametrize(
    ("preset", "capacity", "fractions", "amounts"),
    [
        ("halibut", 820, (0.1753, 0.1492, 0.0939, 0.0667, 0.1231),
         (74.51, 2175.4, 2190.7, 2834.0, 2832.5, 381.2)),
        ("cod", 97, (0.6248, 0.5586, 0.4757, 0.4321, 0.5244),
         (47.64, 1154.2, 1161.3, 1326.5, 1352.2, 56.1)),
    ],
)  # fmt: skip
def test_reference_values(solve, preset, capacity, fractions, amounts):
    ours = solve(preset=preset).summary
    names = "critical_fraction msy_fraction best_fraction best_cycle_first best_cycle_second"
    assert [ours[name] for name in names.split()] == approx(fractions, abs=0.002)
    assert [
        *(ours[name] for name in ("msy", "best_fraction_value", "best_cycle_value", "value")),
        solve(preset=preset, volatility=0.5).summary["value"],
        solve(preset=preset, stock=capacity).summary["catch"],
    ] == approx(amounts, rel=0.005)
    assert ours["catch"] == 0


@pytest.mark.parametrize(
    ("change", "fraction", "value"),
    [
        ({"discount": 0.01}, 0.113, 17542),
        ({"discount": 0.3}, 0.073, 186.8),
        ({"discount": 0.3, "cost_share": 0}, 1, 680),
        ({"price": 0.25}, 0.016, 67.8),
        ({"price": 4}, 0.108, 16867),
        ({"selectivity": 0.1}, 0.0005, 8.8),
        ({"volatility": 1}, 0.094, 2805),
        ({"theta": 0.2}, 0.069, 1181),
        ({"theta": 4}, 0.002, 1640),
    ],
)
def test_slider_extremes(solve, change, fraction, value):
    ours = solve(**change).summary
    assert ours["best_fraction"] == approx(fraction, abs=0.002)
    assert ours["value"] == approx(value, rel=0.005)


def test_pulses_pay_when_effort_has_rising_returns(solve):
    ours = solve(effort_elasticity=1.25).summary
    values = [ours[name] for name in ("best_fraction_value", "best_cycle_value", "value")]
    assert values == approx([2068, 2429, 3356], rel=0.005)
    assert [ours["best_cycle_first"], ours["best_cycle_second"]] == approx([0, 0.206], abs=0.002)


@pytest.mark.parametrize(
    ("search_cost", "volatility", "expected"),
    [(0, 0, 250.2), (0, 0.5, 250.2), (0.1, 0, 355.8), (0.1, 0.5, 354.5)],
)
def test_reeds_constant_escapement(source, search_cost, volatility, expected):
    def margin(left):
        """What leaving one more fish gains next year, less what it would earn now."""
        u = left * (0.748 / 0.15 - 1)

        def gain(shock):
            stock = left * (0.85 + shock * 0.748 / (1 + u))
            return (1 - search_cost / stock) * (0.85 + shock * 0.748 / (1 + u) ** 2)

        mean = integrate.quad(lambda z: gain(1 + volatility * z), -1, 1)[0] / 2
        return mean / 1.05 - (1 - search_cost / left)

    assert 1068 * optimize.brentq(margin, 0.15, 1) == approx(expected, abs=0.1)
    problem = scenario(**BH_HALIBUT, cost_share=0, volatility=volatility).feedback()
    problem = replace(problem, economy=problem.economy._replace(search_cost=float(search_cost)))
    for stock in (0.5, 0.8, 1.4):
        left = stock - problem.decide(source.get(problem), stock)[0]
        assert 1068 * left == approx(expected, rel=0.005)
    assert problem.decide(source.get(problem), 0.2)[0] == 0


def test_a_smooth_decline():
    params = scenario(**BH_HALIBUT)
    assert [settled(params, a)[0] for a in (0.1277, 0.16)] == approx([467.9, 381.7], rel=0.005)
    assert equilibria.critical_fraction(params.biology()) == approx(0.3742, abs=0.0001)
    assert [equilibria.threshold(params.biology(), (a,)) for a in (0.374, 0.375)] == [0, None]


def test_the_fold(solve, source):
    params = scenario()
    for fraction, low, high in [(0, 50.4, 820), (0.1277, 155.6, 561.6), (0.16, 225.5, 459.0)]:
        assert solve(fractions=fraction).summary["threshold"] == approx(low, rel=0.005)
        assert settled(params, fraction) == approx([high], rel=0.005)
    for branch in equilibria.branches(params.biology()):
        assert [branch.fraction[0], 820 * branch.stock[0]] == approx([0.17526, 334.6], rel=0.005)
    assert solve(fractions=0.1754).summary["threshold"] is None
    assert [solve(fractions=a).summary["collapse_risk"] for a in (0.1363, 0.1366)] == [0, 1]
    path = source.get(scenario(stock=820).trial((0.2,))).stock[1]
    assert (path < 0.01).argmax() == 46
    assert 820 * equilibria.threshold(scenario(theta=4).biology(), (0,)) == approx(166.7, rel=0.005)


def period(params, *cycle):
    path = settled(params, *cycle, years=128)
    return next((p for p in range(1, 33) if np.allclose(path[p:], path[:-p], rtol=1e-4)), None)


def test_the_bubble():
    salmon = scenario(preset="salmon")
    assert [period(salmon, a) for a in (0.314, 0.320, 0.840, 0.845)] == [1, 2, 2, 1]
    assert sorted(settled(salmon, 0.6, years=2)) == approx([5.60, 14.80], rel=0.005)
    assert settled(salmon, 0.9) == approx([17.81], rel=0.005)
    assert equilibria.critical_fraction(salmon.biology()) == approx(0.9819, abs=0.0001)
    wilder, shares = (
        salmon.replace(peak_recruitment=148.4, capacity=6.609),
        (0.1, 0.3, 0.45, 0.55, 0.7, 0.9),
    )
    assert [period(wilder, a) for a in shares] == [1, 2, 4, None, 4, 2]
    assert [period(wilder, a, 0.9 * a) for a in shares] == [2, 2, 8, 20, 8, 2]
    assert period(wilder, 0.55, 0.5) is None  # 0.495 lies in a narrow periodic window


def test_a_periodic_harvest(solve):
    stocks = settled(scenario(), 0, 0.2554, years=2)
    assert stocks == approx([498.6, 569.5], rel=0.005)
    assert 0.2554 * stocks[1] / 2 == approx(72.73, rel=0.005)
    risks = [
        solve(fractions=cycle).summary["collapse_risk"] for cycle in [(0, 0.2554), (0.2554, 0)]
    ]
    assert risks == [0, 1]
    assert [settled(scenario(), a, 0)[0] > 0 for a in (0.317, 0.320)] == [True, False]


@pytest.mark.parametrize(
    ("settings", "risk"),
    [
        *(
            ({"volatility": s}, r)
            for s, r in [(0, 0), (0.1, 0.001), (0.25, 0.14), (0.5, 0.37), (1, 0.64)]
        ),
        ({"fractions": 0.16}, 1),
        ({"fractions": 0.16, "volatility": 0.75}, 0.96),
        ({"stock": 560, "volatility": 0.1}, 0),
    ],
)
def test_collapse_risk(solve, settings, risk):
    assert solve(**settings).summary["collapse_risk"] == approx(risk, abs=0.03)


@pytest.mark.parametrize(("volatility", "limit"), [(0, 0.3742), (0.5, 0.3684), (1, 0.3492)])
def test_without_an_allee_effect_a_sparse_stock_just_holds_at_the_persistence_limit(
    source, volatility, limit
):
    params = scenario(**BH_HALIBUT, volatility=volatility, grid=3200).replace(theta=4, stock=50)
    median = source.get(params.trial((limit,))).stock[1]
    assert np.log(median[8] / median[0]) / 8 == approx(0, abs=0.008)


ENDS = [BiomassParams.fields()[name].span for name in STANDARD_SLIDERS]


@pytest.mark.parametrize("growth", GROWTH)
def test_every_corner_of_the_sliders_solves(solve, growth):
    for corner in itertools.product(*ENDS):
        result = solve(growth=growth, grid=400, **dict(zip(STANDARD_SLIDERS, corner, strict=True)))
        assert result.converged, corner
        figures = {name: x for name, x in result.summary.items() if x is not None}
        assert np.isfinite(figures.pop("own_value")), corner  # it may run at a loss
        assert all(0 <= x < np.inf for x in figures.values()), corner


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"selectivity": 0.1}, "held to 10%"),
        ({"discount": 0.3, "cost_share": 0}, "takes the whole stock at once"),
        ({"stock": 40}, "even with no fishing"),
        ({"stock": 5, "growth": "bh"}, "it has collapsed"),
        ({"fractions": 0.2}, "No stock can bear your harvest"),
        ({"fractions": 0.15}, "below the tipping point of"),
        ({"volatility": 1}, "constant share is not safe"),
        (
            {
                "theta": 2,
                "peak_recruitment": 15,
                "selectivity": 0.1,
                "mortality": 0.5,
                "stock": 800,
            },
            "chaotic",
        ),
        ({"selectivity": 0.1}, "runs at a loss"),
        ({"msy": 50}, "msy is ignored"),
        ({"price": 0.25, "cost_share": 1, "effort_elasticity": 1}, "hardly pays"),
    ],
)
def test_warnings(solve, settings, words):
    assert words in " ".join(map(str, solve(**settings).warnings))


def test_a_fraction_above_the_gears_reach_is_held_to_it(solve):
    above, held = (solve(selectivity=0.1, fractions=cycle) for cycle in [(0.5, 0.05), (0.1, 0.05)])
    assert above.summary == held.summary
    assert "held to" not in " ".join(map(str, held.warnings))
