"""The reference values and invariants of the clam model."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from core.jobs import Work
from core.models.escapement.family import ESCAPEMENT
from core.models.escapement.parameters import EscapementParams
from core.models.regimes import Depletion
from tests.support.drawing import anywhere

USUAL, UNFISHED = EscapementParams().model(), (12.892, 30.942, 62.743)
BIOLOGY = anywhere(
    EscapementParams, "a11", "a21", "a22", "a31", "a32", "a33", "b1", "discount", "price"
)
BIOLOGY["recruitment"] = st.sampled_from(["beverton-holt", "logistic"])


def solve(**changes):
    return ESCAPEMENT.report(EscapementParams(**changes), Work.remembering())


@pytest.mark.parametrize(
    ("changes", "regime", "figures"),
    [
        (
            {},
            "some immatures, no adults",
            {"immature_escapement": 4.6459, "immature_catch": 9.4132, "revenue": 20.7090},
        ),
        (
            {"price": 0.4},
            "adults only",
            {
                "adult_escapement": 9.9437,
                "adult_catch": 11.2958,
                "revenue": 6.2127,
                "noise_shift": 0,
            },
        ),
        ({"price": 0.6}, "adults only", {"immature_catch": 0}),
        ({"a31": 0.5}, "all immatures, no adults", {"adult_escapement": 18.8571, "adult_catch": 0}),
        ({"a31": 0.5, "price": 0.7}, "all immatures, some adults", {"adult_escapement": 13.2209}),
        (
            {"price": 0.62},
            "some immatures, no adults",
            {"adult_target": 10.1502, "adult_cap": 10.6717},
        ),
        ({"a31": 0}, "some immatures, no adults", {"adult_catch": 0}),
        ({"b1": 0.197}, "depletion", {"adult_escapement": 0, "revenue": 0}),
    ],
)
def test_steady_states(changes, regime, figures):
    report = solve(**changes)
    assert report.regime.name == regime
    assert {name: report.summary[name] for name in figures} == pytest.approx(figures, abs=6e-5)
    assert (Depletion.OPTIMAL() in report.warnings) == (regime == "depletion")


def test_the_default_bed():
    assert np.array(USUAL.steady().stock) == pytest.approx([9.7801, 14.0590, 9.9437], abs=6e-5)
    assert USUAL.unfished() == pytest.approx(UNFISHED, abs=6e-4)
    assert solve().summary["mean_immature_escapement"] == pytest.approx(4.64983, abs=6e-6)


@pytest.mark.parametrize(
    ("name", "low", "high", "border"),
    [("a31", 0, 0.6, 0.340), ("b1", 0.15, 1, 0.1975), ("discount", 0.3, 1, 0.724)],
)
def test_where_the_regime_ends(name, low, high, border):
    found = brentq(lambda x: (replace(USUAL, **{name: x}).steady().code == 2) - 0.5, low, high)
    assert found == pytest.approx(border, rel=1.5e-3)


@pytest.mark.parametrize(
    ("changes", "calm", "noisy"),
    [
        ({"discount": 0.01}, 11.80489, 11.81897),
        ({}, 9.94371, 9.95046),
        ({"discount": 0.2}, 5.45929, 5.45174),
        ({"recruitment": "logistic"}, 1.83541, 1.81724),
        ({"volatility": 0}, 9.94371, 9.94371),
    ],
)
def test_noise_moves_the_target(changes, calm, noisy):
    summary = solve(**changes).summary
    assert summary["adult_escapement"] == pytest.approx(calm, abs=6e-6)
    assert summary["adult_escapement"] + summary["noise_shift"] == pytest.approx(noisy, abs=6e-6)


def test_where_the_effect_of_noise_changes_sign():
    def shifts(discount):
        model = replace(USUAL, discount=discount)
        spared = model.mean_immature_escapement(model.target()) - model.steady().immature_escapement
        return model.target() - model.golden_stock(), spared

    signs = [brentq(lambda d, i=i: shifts(d)[i], 0.05, 0.2) for i in (0, 1)]
    assert signs == pytest.approx([0.1011, 0.1146], abs=6e-5)


@given(volatility=st.floats(0, 0.11))
def test_logistic_noise_divides_the_target_by_one_plus_the_variance(volatility):
    model = replace(USUAL, recruitment="logistic", volatility=volatility)
    assert model.target() == pytest.approx(model.golden_stock() / (1 + volatility**2), rel=1e-9)


@pytest.mark.parametrize(
    ("changes", "value", "rule", "bound"),
    [
        ({}, 436.897, 436.897, 436.897),
        ({"volatility": 0}, 437.859, 437.859, 437.859),
        ({"price": 0.4}, 119.416, 119.416, 119.416),
        ({"price": 0.4, "volatility": 0}, 119.416, 119.416, 119.416),
        ({"volatility": 0, "stock": (2, 2, 2)}, 348.985, 348.985, 357.466),
        ({"volatility": 0, "stock": UNFISHED}, 534.112, 533.895, 561.554),
    ],
)
def test_values(changes, value, rule, bound):
    summary = solve(**changes).summary
    found = [summary[name] for name in ("value", "rule_value", "upper_bound")]
    assert found == pytest.approx([value, rule, bound], abs=6e-4)


def test_strong_noise_clips_the_rule_and_the_page_says_so():
    report = solve(volatility=0.3)
    assert report.summary["upper_bound"] == pytest.approx(428.50, abs=0.006)
    assert report.summary["rule_value"] == pytest.approx(427.5, abs=0.2)
    assert report.summary["value"] + report.errors["value"] == pytest.approx(428.50, abs=0.006)
    assert report.summary["clipped_share"] == pytest.approx(0.3, abs=0.01)
    assert "approximate" in str(report.warnings[0])
    assert solve(volatility=0.2).summary["clipped_share"] == pytest.approx(0.02, abs=0.005)


@given(**BIOLOGY)
def test_the_bound_at_a_steady_state_is_its_revenue_for_ever(**values):
    steady = EscapementParams(**values).model().steady()
    summary = solve(**values, volatility=0, stock=np.array(steady.stock)).summary
    for_ever = float(steady.revenue) * (1 + 1 / values["discount"])
    assert [summary["upper_bound"], summary["value"]] == pytest.approx([for_ever] * 2, rel=1e-6)


@given(**BIOLOGY)
def test_the_golden_stock_ignores_prices_and_falls_with_the_discount_rate(**values):
    model = EscapementParams(**values).model()
    assert replace(model, price=1, adult_price=7).golden_stock() == model.golden_stock()
    assert replace(model, discount=model.discount + 0.01).golden_stock() <= model.golden_stock()


@given(**BIOLOGY | {"price": st.floats(0.3, 2)})
def test_scaling(**values):
    values["search"] = "quick"
    usual = solve(**values)
    dearer = solve(**values | {"price": 2 * values["price"]}, adult_price=1.1).summary
    larger = solve(**values, b2=0.125, stock=(20, 30, 20)).summary
    value, stock = usual.summary["value"], usual.summary["adult_escapement"]
    assert [dearer["value"], larger["value"]] == pytest.approx([2 * value] * 2, rel=1e-4)
    assert [2 * dearer["adult_escapement"], larger["adult_escapement"]] == pytest.approx(
        [2 * stock] * 2
    )


@given(stage=st.integers(0, 2), **BIOLOGY)
def test_the_value_rises_with_each_stage(stage, **values):
    more = np.add((10, 15, 10), np.eye(3)[stage])
    before, after = (solve(**values, volatility=0, stock=s) for s in [(10, 15, 10), more])
    assert after.summary["value"] > before.summary["value"] - after.errors["value"]
