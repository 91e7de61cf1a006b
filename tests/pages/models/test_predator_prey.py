"""The cod and capelin page draws the right numbers on the right axes."""

import re

import numpy as np
import pytest
from pytest import approx

from tests.support.replies import figures, height, trace, words


@pytest.fixture
def see(ask):
    return lambda query="": ask(f"grid=100&{query}", "predator-prey")


def inside(figure, name, x, y):
    xs, ys, table = trace(figure, name)
    return table[abs(ys - y).argmin(), abs(xs - x).argmin()] > 0.5


def test_policy_maps_outline_the_valley_and_the_super_harvest(see):
    capelin, cod = figures(see())
    assert [height(capelin, 1000, 3000), height(cod, 3000, 1000)] == approx([126, 96.7], abs=4)
    stocks = (1000, 2500, 7000)
    assert [inside(capelin, "Moratorium valley", x, 3000) for x in stocks] == [False, True, False]
    assert [inside(cod, "Super-harvest", x, 3000) for x in stocks] == [False, True, False]
    assert np.array(trace(cod, "Without noise"))[:, 0] == approx([2500, 3000])


def test_slices_set_the_best_catch_beside_the_myopic_one_and_the_plans(see):
    cod = figures(see("view.policy=slice"))[1]
    catches = [np.interp(2500, *trace(cod, name)) for name in ("Best", "Short-sighted", "Plan")]
    assert catches == approx([670.9, 599.1, 1.2 * 670.9], abs=4)
    assert height(figures(see("view.policy=myopic"))[0], 2610, 2050) == approx(183, abs=4)


def test_value_and_risk_maps(see):
    assert [height(f, 4000, 2000) for f in figures(see("view=value"))] == approx([52.79] * 2, 0.002)
    assert [height(f, 2500, 3000) for f in figures(see("view=risk"))] == approx([35.4, 63.8], abs=1)


def test_the_plans_table_and_maps(see):
    reply = see("view=plans&theta=1.5")
    gains = re.findall(
        r"\([SR]H\): \D+(?:4000 kt )?0 [\d\s]+± \d+ \d+ ± \d+ ([\d.]+)", words(reply)
    )
    assert [float(gain) for gain in gains] == approx([28.78, 28.07], abs=0.7)
    assert [inside(figures(reply)[0], "Plan", x, 3000) for x in (0, 2500, 4500)] == [
        False,
        True,
        False,
    ]
    gain, loss = figures(see("view=plans&view.plans=maps&theta=1.5"))
    assert [height(gain, 2500, 3000), height(loss, 4000, 2000)] == approx([28.78, 1.04], rel=0.03)


def test_gain_against_loss_as_theta_runs(see):
    loss, gain = trace(figures(see("view=plans&view.plans=theta"))[0], "Simple (SH)")
    assert [gain[2], loss[2], gain[-1], loss[-1]] == approx([12.81, 1.12, 55, 27], rel=0.04)


def test_a_pinned_theta_leaves_the_best_policys_maps_as_they_are(see):
    assert figures(see("pinned.theta=2"))[1]["data"][0]["name"] == "Catch"
    assert figures(see("pinned.price=9"))[1]["data"][0]["name"] == "Change in catch"


def test_maps_at_low_volatility_are_labelled_approximate(see):
    assert "best policy (approximate)" in words(see("view=risk&volatility=0.05"))
    assert "approximate" not in words(see("view=risk&volatility=0.1"))


def test_the_wall_is_explained_in_the_papers_box_only(see):
    assert "holds capelin under" in words(see())
    assert "holds capelin under" not in words(see("box=wide"))
