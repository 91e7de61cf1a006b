"""The seasonal page draws the right numbers on the right axes."""

import re

import numpy as np
from pytest import approx

from tests.support.replies import figures, height, trace, words


def test_policy_maps(ask):
    first, second = figures(ask("stock=3000,500"))
    assert [height(first, 3000, 500), height(first, 500, 3000)] == approx([158.8, 146], abs=3)
    assert [height(second, 3000, 500), height(second, 500, 3000)] == approx([63.4, 194.3], abs=3)
    assert np.ravel(trace(first, "Today")) == approx([3000, 500])
    assert np.ravel(trace(first, "Long run")) == approx([315.5, 602.1], rel=0.06)
    assert np.ravel(trace(second, "Long run")) == approx([253.6, 626.6], rel=0.06)


def test_only_no_catch_at_all_takes_the_closed_colour(ask):
    contour = figures(ask())[1]["data"][0]
    assert 0 < contour["contours"]["start"] < 0.001
    assert contour["colorbar"]["ticktext"][0] == "closed"


def test_a_pulse_does_not_wash_out_the_colours(ask):
    contour = figures(ask("discount=0.11&price=2&theta=1/12"))[0]["data"][0]
    assert contour["zmax"] < 1000
    assert contour["colorbar"]["ticktext"][-1] == "up to 4000"


def test_value_surfaces(ask):
    first, second = figures(ask("view=value"))
    assert [height(first, 3000, 500), height(first, 500, 3000)] == approx([51.07, 49.7], rel=0.005)
    assert height(second, 3000, 500) == approx(42.98, rel=0.005)


def test_a_pinned_baseline_turns_maps_into_differences(ask):
    query = "selectivity=1&pinned.selectivity=0"
    assert height(figures(ask(query))[0], 2000, 2000) == approx(186 - 160.7, abs=3)
    surface = figures(ask(f"{query}&view=value"))[0]
    assert height(surface, 2000, 2000) == approx(56.079 - 57.151, abs=0.03)


def test_the_zoom(ask):
    figure = figures(ask("view.zoom=near"))[0]
    assert figure["layout"]["xaxis"]["range"] == [0, 1500]
    assert figure["layout"]["uirevision"] != figures(ask())[0]["layout"]["uirevision"]


def test_regimes_and_the_first_seasons_share(ask):
    regimes, share = figures(ask("view.policy=seasons"))
    for name, stock in {"Both closed": 100, "Spawning only": 500, "Both open": 2000}.items():
        nodes, _, inside = trace(regimes, name)
        assert inside.diagonal()[abs(nodes - stock).argmin()] == 1
    assert height(share, 500, 500) == 100
    assert np.isnan(height(share, 100, 100))


def test_the_valley_is_there_until_the_season_is_long(ask):
    reply = ask("view.policy=valley")
    sizes, catches = trace(figures(reply)[0], "Spawning season")
    assert np.interp([960, 1500], sizes, catches) == approx([174, 152], abs=2)
    assert "In the valley" in words(reply)
    assert "no valley" in words(ask("view.policy=valley&theta=0.6"))


def test_the_fan_holds_nine_years_in_ten(ask):
    catches = figures(ask("view=time&view.years=300&volatility=0.4"))[0]
    edges = [trace(catches, f"Spawning season, {p}th percentile")[1][150:].mean() for p in (5, 95)]
    assert edges == approx([43, 81], abs=2.5)


def test_the_papers_paths_end_in_the_two_cycles(ask):
    fished, unfished = figures(ask("view=time&view.paths=paper"))
    assert np.transpose(trace(fished, "Long run")) == approx(np.tile([315.5, 602.1], (4, 1)), 0.06)
    assert np.transpose(trace(unfished, "Long run")) == approx(np.tile([2831, 2800], (4, 1)), 0.001)


def test_closures(ask):
    reply = ask("view=closures&stock=2000,2000")
    losses = [height(figure, 2000, 2000) for figure in figures(reply)]
    assert losses == approx([100 - 47653 / 571.51, 100 - 50858 / 571.51], abs=0.2)
    (loss,) = re.findall(r"Spawning season ([\d.]+) ±", words(reply))
    assert float(loss) == approx(57.151 - 47.653, abs=0.02)


def test_sensitivity_says_when_a_slider_changes_nothing(ask):
    query = "view=sensitivity&view.against=selectivity&stock=500,500&grid=50"
    assert "Selectivity makes no clear difference" in words(ask(query))


def test_the_model_tab_lists_the_catch_that_is_not_reproduced(ask):
    assert "57 61.9 ± 2.5 not reproduced" in words(ask("view=model"))
