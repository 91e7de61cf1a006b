"""The one-stock page draws the right numbers on the right axes."""

import re

import numpy as np
import pytest
from pytest import approx

from tests.support.replies import figures, height, trace, words


@pytest.fixture
def see(ask):
    return lambda query="": ask(query, "biomass")


def test_the_rule_as_a_curve_and_as_a_map(see):
    curves, sheet = figures(see("volatility=0&view.across=volatility"))
    catches = [np.interp(820, *trace(curves, name)) for name in ("Best rule", "Your harvest")]
    assert catches == approx([381.2, 0.1277 * 820], rel=0.005)
    assert height(sheet, 820, 0) == approx(381.2, rel=0.005)


def test_the_value_surface_runs_over_the_chosen_parameter(see):
    surface = figures(see("volatility=0&view=value&view.across=price"))[0]
    assert [height(surface, 170, price) for price in (0.25, 4)] == approx([67.8, 16867], rel=0.01)


def test_the_verdict(see):
    reply = see("view=verdict&volatility=0")
    assert re.search(r"Best constant share: 9\.39% 16\.0 2\s180( ± 10)? 77", words(reply))
    assert "4.8 points under that. Today's stock is 9% above the tipping point" in words(reply)
    cycles, risks = figures(reply)
    assert height(cycles, 6.67, 12.31) == approx(2190.7, rel=0.005)
    shares, _, collapses = trace(cycles, "Collapses")
    rest, pulse = 0, abs(shares - 25.54).argmin()
    assert [collapses[pulse, rest], collapses[rest, pulse]] == [0, 1]
    assert np.interp([0, 50, 100], *trace(risks, "Your harvest")) == approx([0, 37, 64], abs=4)


def test_the_bifurcation_diagram(see):
    stocks, catches = figures(see("view=tipping"))
    assert np.interp([0, 12.77, 18], *trace(stocks, "Long run")) == approx([820, 561.6, 0], 0.005)
    shares, thresholds = trace(stocks, "Tipping point")
    assert np.interp(12.77, shares[::-1], thresholds[::-1]) == approx(155.6, rel=0.005)
    assert trace(catches, "Long run")[1].max() == approx(74.51, rel=0.005)
    shares, _ = trace(figures(see("view=tipping&preset=salmon"))[0], "Boom and bust")
    assert [shares.min(), shares.max()] == approx([31.7, 84.2], abs=0.5)


def test_paths_have_bands_only_under_noise(see):
    assert len(figures(see("view=time"))[0]["data"]) == 6
    stock = figures(see("view=time&volatility=0&view.years=100"))[0]
    assert len(stock["data"]) == 2
    assert trace(stock, "Your harvest")[1][[0, -1]] == approx([170, 561.6], rel=0.005)


@pytest.mark.parametrize(
    ("preset", "unit", "origin"),
    [
        ("halibut", "million lb", "Halibut Commission"),
        ("cod", "kt", "NOAA"),
        ("salmon", "units", "slide 18"),
    ],
)
def test_a_preset_brings_its_units_and_says_where_it_comes_from(see, preset, unit, origin):
    reply = see(f"preset={preset}")
    assert figures(reply)[0]["layout"]["xaxis"]["title"]["text"] == f"Stock ({unit})"
    assert origin in words(reply)
    assert "stock units" not in words(reply)


def test_a_baseline_in_other_units_is_warned_of(see):
    assert "other units" in words(see("pinned.units=kt"))
