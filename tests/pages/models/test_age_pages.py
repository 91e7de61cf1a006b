"""What the mackerel and cod pages draw, against the figures that they report."""

import numpy as np
from pytest import approx

import harvestlab
from tests.support.replies import figures, height, trace, words

MACKEREL, COD = "age-structured", "continuous-age"


def test_the_drawn_path_costs_what_the_summary_says(ask):
    years, f = trace(figures(ask("", MACKEREL))[0], "Best path")
    cost = harvestlab.solve(MACKEREL).summary["fishing_cost"]
    assert 23_000 * f @ 1.05**-years == approx(cost, rel=1e-5)


def test_a_random_scenario_has_bands_a_bound_and_a_live_volatility_slider(ask):
    slider = {"key": "volatility", "widget": "slider"}
    assert next(x for key, x in ask("", MACKEREL)["units"] if key == slider)["disabled"]
    reply = ask("scenario=SR&futures=10", MACKEREL)
    assert not next(x for key, x in reply["units"] if key == slider)["disabled"]
    assert "Upper bound on the value" in words(reply)
    names = [line["name"] for line in figures(reply)[2]["data"]]
    assert {"With foresight, 5th percentile", "Best constant", "Blim"} <= set(names)


def test_the_value_maps_pass_through_the_best_constant(ask):
    for model, level, age in [(MACKEREL, "best_constant_f", 4.5), (COD, "best_constant_effort", 7)]:
        summary = harvestlab.solve(model, selectivity=1).summary
        for figure in figures(ask("view=value&selectivity=1", model)):
            drawn = 1000 * height(figure, age, summary[level])
            assert drawn == approx(summary["constant_value"], rel=3e-3)


def test_the_age_maps_add_up_to_the_biomass(ask):
    *_, table = trace(figures(ask("view=ages", MACKEREL))[0], "Biomass")
    mean = harvestlab.solve(MACKEREL).summary["mean_biomass"]
    assert table[:, 17:90].sum(axis=0).mean() == approx(1000 * mean, rel=1e-5)
    _, ages, table = trace(figures(ask("view=ages", COD))[0], "Biomass")
    mean = harvestlab.solve(COD).summary["mean_biomass"]
    assert np.trapezoid(table[:, 20:80], ages, axis=0).mean() == approx(mean, rel=1e-5)


def test_the_eight_cases_are_labelled_with_their_values(ask):
    reply = ask("view=cases", MACKEREL)
    left, right = (
        [note["text"] for note in figure["layout"]["annotations"]] for figure in figures(reply)
    )
    assert left[0] == "Observed gear, mortality 0.15: smooth, worth 10.2"
    assert right[3] == "Knife-edge, mortality by age: closes, worth 5.92"
    assert "Constant price (worth in billion " in str(reply)


def test_a_case_that_cannot_reach_the_floor_has_no_value(ask):
    left, _ = figures(ask("view=cases&blim=5&horizon=20", MACKEREL))
    assert left["layout"]["annotations"][2]["text"] == "Observed gear, mortality by age: infeasible"


def test_history_and_the_cost_of_stability(ask):
    reply = ask("preset=history&view=history", MACKEREL)
    assert trace(figures(reply)[0], "As fished")[1][[0, 23, 39]] == approx([0.166, 0.462, 0.19])
    assert "As fished 15.1 46.5" in words(reply)
    figure = figures(ask("preset=history&view=stability", MACKEREL))[0]
    limits, lost = trace(figure, "Best path within the limit")
    known = 100 * (1 - np.array([27628.1, 27283.3, 26822.6, 26135.3]) / 28884.6)
    assert (limits[1:], lost[1:]) == (approx([25, 10, 5, 2]), approx(known, abs=0.01))


def test_cod_shades_the_last_years_and_owns_up_to_its_substitute(ask):
    reply = ask("", COD)
    assert "kills the stock" in words(reply)
    for figure in figures(reply):
        assert [(box["x0"], box["x1"]) for box in figure["layout"]["shapes"]] == [(40, 50)]
    assert trace(figures(reply)[0], "Best steady state")[1] == approx(0.088268, rel=1e-4)


def test_the_panel_shows_how_little_pulses_gain(ask):
    reply = ask("view=pulses", COD)
    assert [len(figure["data"]) for figure in figures(reply)] == [3, 3, 3]
    assert "pulses earn 0.14% more" in words(reply)


def test_collapse_is_shaded_from_where_the_curves_cross(ask):
    output, growth = figures(ask("view=collapse", COD))
    critical = output["layout"]["shapes"][0]["x0"]
    assert np.interp(critical, *trace(output, "Egg output")) == approx(1, abs=1e-4)
    assert np.interp(critical, *trace(growth, "Growth")) == approx(0, abs=1e-3)
    assert "no steady state" in words(ask("view=steady&juvenile_mortality=3", COD))
